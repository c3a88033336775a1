"""The limits on input. Each is checked before the memory that it protects is taken."""

from typing import NamedTuple

from probgraph.errors import InputError


class Limit(NamedTuple):
    name: str
    most: int

    def check(self, amount: int) -> None:
        if amount > self.most:
            raise InputError(f"past the limit on {self.name}: at most {self.most:,} are allowed.")


DOMAIN_SIZE = Limit("domain size (values of one variable)", 1_000_000)
VARIABLES = Limit("variables", 1_000_000)
VALUES = Limit("values in all domains", 10_000_000)
CONSTRAINTS = Limit("constraints (counted as pairs of variables)", 2_000_000)
CONSTRAINT_PAIRS = Limit("value pairs in one constraint", 100_000_000)
RELATION_PAIRS = Limit("value pairs in all distinct relations", 4_000_000_000)
NON_BINARY = Limit("non-binary constraints", 500_000)
ARITY = Limit("variables in one constraint", 100_000)
SCOPES = Limit("variables in all non-binary constraints", 5_000_000)
TABLE_CELLS = Limit("cells in a table of three variables or more", 5_000_000)
PREDICATE_CALLS = Limit("combinations for a predicate of three variables or more", 2_000_000)
TRANSITIONS = Limit("transitions of an automaton, once it is deterministic", 250_000)
TOTAL_WEIGHT = Limit("a count's total weight, in its smallest unit", 10**15)
PENALTY = Limit("penalties, which are added exactly in their smallest unit", 10**14)
SOLVER_NUMBER = Limit("the size of a number in a non-binary constraint", 2**62)
EXPRESSION_DEPTH = Limit("expression depth (levels)", 200)
INTEGER_BITS = Limit("integer size (bits)", 4096)
NAME_LENGTH = Limit("the length of a name or value (characters)", 500)
PROGRAMME_EVENTS = Limit("events in a programme, with each repeat", 5_000)
FILE_BYTES = Limit("file size, after any decompression (bytes)", 256 * 2**20)
WORKBOOK_BYTES = Limit("a workbook's unpacked bytes", 128 * 2**20)
WORKBOOK_CELLS = Limit("cells in a workbook's used ranges", 4_000_000)
WRITTEN_EDGES = Limit("support edges in a micro-structure or an export", 20_000_000)
SOLVER_LITERALS = Limit("literals in the solver's clauses", 24_000_000)
BAND_VALUES = Limit("values in all the bands of one loss", 20_000_000)
FATAL_SETS = Limit("fatal sets of one run", 100_000)
SAMPLES = Limit("samples", 10**12)
