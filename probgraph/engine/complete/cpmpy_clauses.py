"""Non-binary constraints as clauses. CPMpy decomposes them, and Pindakaas encodes the sums."""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import Any, cast

import numpy as np
import pindakaas
from cpmpy.expressions.core import Comparison, Operator
from cpmpy.solvers.pindakaas import CPM_pindakaas

from probgraph.engine.complete.cpmpy_terms import LOCK, CpmpyTerms
from probgraph.engine.complete.encoding import Extra
from probgraph.engine.runtime.budget import Check
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.table import TupleTable
from probgraph.model.domain import Domain, Integers, Value
from probgraph.model.graphs import Graph, domains_of, non_binary_of
from probgraph.model.numbering import first_values

_CONSTRAINTS_BETWEEN_CHECKS = 10


# Adders, which stay small, encode a sum whose decision diagram could have more nodes than this.
_MOST_NODES = 2000


class _Clauses(pindakaas.CNF):  # type: ignore[misc]
    """Pindakaas's own choice of encoding can take millions of clauses for one weighted sum."""

    encoder: Any = None

    def add_encoding(self, constraint: Any, conditions: Any = None) -> None:
        try:
            super().add_encoding(constraint, self.encoder, conditions)
        except pindakaas.InvalidEncoder:  # It comes down to "at most one", which has its own.
            super().add_encoding(constraint, None, conditions)


class _Encoder(CPM_pindakaas):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        # This is how CPMpy's own to_cnf collects clauses. It then builds an object for each.
        self.pdk_solver = _Clauses()

    def transform(self, constraints: Any) -> Iterator[Any]:
        for constraint in super().transform(constraints):
            self.pdk_solver.encoder = pindakaas.Encoder.DECISION_DIAGRAM
            yield self._reduced(constraint)

    def _reduced(self, constraint: Any) -> Any:
        """Divide a weighted sum by its common factor, such as the minutes of a shift."""
        if constraint.name == "->":
            return Operator("->", [constraint.args[0], self._reduced(constraint.args[1])])
        if not isinstance(constraint, Comparison) or constraint.args[0].name not in ("sum", "wsum"):
            return constraint
        total, bound = constraint.args[0], int(constraint.args[1])
        weights, terms = total.args if total.name == "wsum" else ([1] * len(total.args), total.args)
        factor = gcd(*weights, *[bound] * (constraint.name == "==")) or 1
        weights = [weight // factor for weight in weights]
        if len(weights) * sum(map(abs, weights)) > _MOST_NODES:
            self.pdk_solver.encoder = pindakaas.Encoder.ADDER
        bound = bound // factor if constraint.name == "<=" else -(-bound // factor)
        return Comparison(constraint.name, Operator("wsum", [weights, terms]), bound)


def clauses_of(graph: Graph, merged: Integers, value_count: int, check: Check) -> Extra:
    """`merged` gives each declared value's number among the `value_count` that have a Boolean."""
    domains, every = domains_of(graph), non_binary_of(graph)
    constraints = [one for one in every if not _lists_rows(one)]
    with LOCK:
        terms, encoder = CpmpyTerms(domains, for_clauses=True), _Encoder()
        for start in range(0, len(constraints), _CONSTRAINTS_BETWEEN_CHECKS):
            check()
            some = constraints[start : start + _CONSTRAINTS_BETWEEN_CHECKS]
            encoder.add([one.posted(terms) for one in some])
        encoder.add(terms.definitions)
        used = {variable.name for variable in encoder.user_vars}
        for name, number in terms.numbers.items():
            check()
            if number.name not in used:
                continue
            codes = enumerate(map(terms.code, domains[name]))
            encoder.add([terms.flag(name, at) == (number == code) for at, code in codes])
        if encoder.unsatisfiable:
            return Extra([[]], 0)
        flags = {key: int(encoder.solver_var(flag)) for key, flag in terms.flags.items()}
        lines = encoder.pdk_solver.to_dimacs().splitlines()
    body = " ".join(line for line in lines if not line.startswith(("p", "c")))
    literals = np.array(body.split(), np.int64)
    count = max([int(abs(literals).max(initial=0)), *flags.values()])
    numbers, first, never = (
        np.arange(value_count, value_count + count + 1),
        first_values(domains),
        [],
    )
    numbers[0] = 0
    for (name, position), flag in flags.items():
        if (value := merged[first[name] + position]) >= 0:
            numbers[flag] = value + 1
        else:
            never.append([-int(numbers[flag])])
    flat, ends = (
        (np.sign(literals) * numbers[abs(literals)]).tolist(),
        np.flatnonzero(literals == 0),
    )
    clauses: list[Sequence[int]] = []
    for table in (one for one in every if isinstance(one, TupleTable) and _lists_rows(one)):
        check()
        booleans = [
            {
                v: int(merged[first[x] + at]) + 1
                for at, v in enumerate(domains[x])
                if merged[first[x] + at] >= 0
            }
            for x in table.scope
        ]
        clauses += _table_clauses(table, booleans, value_count + count + 1)
        count += len(table.rows.tuples)
    spans = zip([0, *(ends + 1).tolist()], ends.tolist(), strict=False)
    return Extra([*(flat[start:end] for start, end in spans), *never, *clauses], count)


def _lists_rows(one: NonBinary) -> bool:
    return isinstance(one, TupleTable) and one.rows.is_plain


def _table_clauses(
    table: TupleTable, booleans: list[dict[Value, int]], first: int
) -> Iterator[list[int]]:
    """Each row has a Boolean, and each value needs a row.

    CPMpy's decomposition of a table takes about sixty clauses a cell, and this one.
    """
    supports = [{value: [-boolean] for value, boolean in own.items()} for own in booleans]
    for number, row in enumerate(table.rows.tuples, first):
        if all(map(dict.__contains__, booleans, row)):
            for own, others, value in zip(booleans, supports, cast("Domain", row), strict=True):
                others[value].append(number)
                yield [-number, own[value]]
    yield from (clause for own in supports for clause in own.values())
