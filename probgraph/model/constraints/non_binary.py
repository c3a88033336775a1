"""What holds for non-binary constraints of any kind."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from probgraph.model.constraints.count import Count, stored_twin
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import pattern_count_of
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.constraints.trees import unspelled
from probgraph.model.domain import Domain


class Definition:
    """A stored `definition`, read once for all the constraints that share it."""

    def __init__(self, text: str) -> None:
        self._fields = fields = json.loads(text)
        self._shared: Any = None
        self._counts: dict[int, Count] = {}
        """One for each number of variables."""
        if "expression" in fields:
            self._shared = unspelled(fields["expression"])
        elif "values" not in fields and "patterns" not in fields:
            ((key, rows),) = fields.items()
            self._shared = Rows(tuple(map(tuple, rows)), key == "allowed")

    def on(self, scope: tuple[str, ...], kind: str, name: str | None) -> NonBinary:
        if "patterns" in self._fields:
            return pattern_count_of(self._fields, scope, name)
        if isinstance(self._shared, Rows):
            return TupleTable(scope, self._shared, name)
        if self._shared is None:
            if len(scope) not in self._counts:
                first = self._counts[len(scope)] = Count(scope, **self._fields)
                _ = first.definition, first.counted  # Its twins then have these too.
            return stored_twin(self._counts[len(scope)], scope, name)
        return Expression(scope, self._shared, kind, name)


def within(
    constraints: Iterable[NonBinary], domains: Mapping[str, Domain]
) -> tuple[NonBinary, ...]:
    """Drop from each count the values that none of its variables has any longer."""

    def narrowed(count: Count) -> Count:
        distinct = {id(domains[name]): domains[name] for name in count.scope}.values()
        left = tuple(v for v in count.counted if any(v in domain for domain in distinct))
        return count if left == count.counted else replace(count, values=left)

    return tuple(narrowed(one) if isinstance(one, Count) else one for one in constraints)


def counts_in(constraint: NonBinary, domains: Mapping[str, Domain]) -> list[Count] | None:
    """Return counts that say the same as a constraint, or None."""
    if isinstance(constraint, Expression):
        return constraint.as_counts(domains)
    return [constraint] if isinstance(constraint, Count) else None
