"""Non-binary constraints as clauses. CPMpy decomposes them, and Pindakaas encodes the sums."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import gcd
from typing import Any, cast

import numpy as np
import pindakaas
from cpmpy.expressions.core import Comparison, Operator
from cpmpy.solvers.pindakaas import CPM_pindakaas

from probgraph.engine.complete.cpmpy_terms import LOCK, CpmpyTerms
from probgraph.engine.complete.encoding import Extra
from probgraph.engine.runtime.budget import Budget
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
        factor = gcd(*weights, bound if constraint.name == "==" else 0) or 1
        weights = [weight // factor for weight in weights]
        if len(weights) * sum(map(abs, weights)) > _MOST_NODES:
            self.pdk_solver.encoder = pindakaas.Encoder.ADDER
        bound = bound // factor if constraint.name == "<=" else -(-bound // factor)
        return Comparison(constraint.name, Operator("wsum", [weights, terms]), bound)


def clauses_of(graph: Graph, merged: Integers, value_count: int, budget: Budget) -> Extra:
    """Encode a graph's non-binary constraints.

    `merged` gives each declared value's number among the `value_count` that have a Boolean.
    """
    domains, first = domains_of(graph), first_values(domains_of(graph))
    tables, others = [], []
    for constraint in non_binary_of(graph):
        if isinstance(constraint, TupleTable) and constraint.rows.is_plain:
            tables.append(constraint)
        else:
            others.append(constraint)
    encoded = _encode(domains, others, budget)
    if encoded is None:
        return Extra([[]], 0)
    literals, flags = encoded

    # The encoder's Booleans come after the values', except those that stand for a value.
    boolean_count = max([int(abs(literals).max(initial=0)), *flags.values()])
    numbers = np.arange(value_count, value_count + boolean_count + 1)
    numbers[0] = 0
    impossible: list[Sequence[int]] = []
    for (name, position), flag in flags.items():
        value = merged[first[name] + position]
        if value >= 0:
            numbers[flag] = value + 1
        else:
            impossible.append([-int(numbers[flag])])
    renumbered = (np.sign(literals) * numbers[abs(literals)]).tolist()
    ends = np.flatnonzero(literals == 0).tolist()
    clauses = [renumbered[before + 1 : end] for before, end in pairwise([-1, *ends])] + impossible

    for table in tables:
        budget.check()
        booleans = [_booleans(domains[name], merged[first[name] :]) for name in table.scope]
        clauses += _table_clauses(table, booleans, value_count + boolean_count + 1)
        boolean_count += len(table.rows.tuples)
    return Extra(clauses, boolean_count)


def _encode(
    domains: Mapping[str, Domain], constraints: Sequence[NonBinary], budget: Budget
) -> tuple[Integers, dict[tuple[str, int], int]] | None:
    """Return the clauses as in DIMACS, and each value's Boolean. None: they can never hold."""
    with LOCK:
        terms, encoder = CpmpyTerms(domains, for_clauses=True), _Encoder()
        for start in range(0, len(constraints), _CONSTRAINTS_BETWEEN_CHECKS):
            budget.check()
            some = constraints[start : start + _CONSTRAINTS_BETWEEN_CHECKS]
            encoder.add([constraint.posted(terms) for constraint in some])
        encoder.add(terms.definitions)
        used = {variable.name for variable in encoder.user_vars}
        for name, number in terms.numbers.items():
            budget.check()
            if number.name in used:
                codes = enumerate(map(terms.code, domains[name]))
                encoder.add([terms.flag(name, at) == (number == code) for at, code in codes])
        if encoder.unsatisfiable:
            return None
        flags = {key: int(encoder.solver_var(flag)) for key, flag in terms.flags.items()}
        lines = encoder.pdk_solver.to_dimacs().splitlines()
    body = " ".join(line for line in lines if not line.startswith(("p", "c")))
    return np.array(body.split(), np.int64), flags


def _booleans(domain: Domain, merged: Integers) -> dict[Value, int]:
    numbers = merged[: len(domain)].tolist()
    return {value: number + 1 for value, number in zip(domain, numbers, strict=True) if number >= 0}


def _table_clauses(
    table: TupleTable, booleans: list[dict[Value, int]], first: int
) -> Iterator[list[int]]:
    """Give each row a Boolean, and let each value need a row.

    CPMpy's decomposition of a table takes about sixty clauses a cell, and this takes one.
    """
    supports = [{value: [-boolean] for value, boolean in column.items()} for column in booleans]
    for number, row in enumerate(table.rows.tuples, first):
        if all(map(dict.__contains__, booleans, row)):
            for column, needs, value in zip(booleans, supports, cast("Domain", row), strict=True):
                needs[value].append(number)
                yield [-number, column[value]]
    for needs in supports:
        yield from needs.values()
