"""What all the threads that solve one network share."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from probgraph.engine.complete.encoding import Extra, literal_count
from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import NONE, Cliques, Counts
from probgraph.engine.problem.merging import merge
from probgraph.engine.proofs.cliques import tight_cliques
from probgraph.engine.proofs.counting import Counting
from probgraph.engine.runtime.budget import Check
from probgraph.model.constraints.non_binary import counts_in
from probgraph.model.constraints.relation import means_different
from probgraph.model.domain import Flags, Integers, Value
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of
from probgraph.model.numbering import numbered

if TYPE_CHECKING:
    from probgraph.engine.complete.cp_model import CpModel

# Past this guess at their number, the clauses of non-binary constraints are not worth making.
_MOST_CLAUSES = 600_000


class SearchNetwork:
    def __init__(self, graph: Graph, check: Check, solver_threads: int | None = None) -> None:
        self.solver_threads = solver_threads
        self.graph, self.domains = graph, domains_of(graph)
        merged = merge(graph, check)
        self.merged = merged.graph
        self.conflicts = flattening.conflicts(merged.graph, check)
        check()
        self.declared = flattening.declared(graph, merged)
        self.literals = literal_count(merged.graph)
        self.non_binary = non_binary_of(graph)
        found = [(one, counts_in(one, self.domains)) for one in self.non_binary]
        self.counts = [count for _, counts in found for count in counts or ()]
        self.has_only_counts = all(counts is not None for _, counts in found)
        """True of a binary network too. Tabu search knows no other non-binary constraint."""
        clauses = sum(one.clause_count(self.domains) for one in self.non_binary)
        self.extra_clause_count = clauses
        self.suits_clauses = clauses <= _MOST_CLAUSES
        if self.non_binary:
            self.conflicts = self.conflicts._replace(colours=0)
            self.literals += 3 * int(min(clauses, _MOST_CLAUSES))
        self._cliques: Cliques | None = None
        self._extra: Extra | None = None
        self._cp_model: CpModel | None = None

    @cached_property
    def is_colouring(self) -> bool:
        """Every binary constraint says "different", so any renaming of the values keeps them."""
        numbers, distinct = numbered(self.domains), list(dict.fromkeys(self.domains.values()))
        kinds = {
            (one, numbers[x], numbers[y]) for (x, y), one in constraints_of(self.graph).items()
        }
        return all(means_different(one, distinct[x], distinct[y]) for one, x, y in kinds)

    @cached_property
    def counting(self) -> Counting:
        return Counting(self.domains, self.counts)

    @cached_property
    def count_arrays(self) -> Counts:
        return flattening.counts(self.graph, self.counts, self.declared, self.conflicts.first_value)

    @cached_property
    def labels(self) -> tuple[list[Value], Integers]:
        """All distinct values, and the place among them of each variable's each value."""
        numbers: dict[Value, int] = {}
        own = {
            d: [numbers.setdefault(v, len(numbers)) for v in d]
            for d in dict.fromkeys(self.domains.values())
        }
        return list(numbers), np.fromiter(
            chain.from_iterable(map(own.__getitem__, self.domains.values())), np.int64
        )

    def positions_of(self, choices: Integers) -> Integers:
        """Return each declared variable's position in a solution of the merged ones."""
        declared = self.declared
        return np.asarray(declared.choices[declared.first_choice[:-1] + choices[declared.leader]])

    def choices_of(self, positions: Integers) -> Integers:
        """The other way round. A position that no solution can have gives `NONE`."""
        declared, first = self.declared, self.conflicts.first_value
        values = declared.merged[declared.first_value[:-1] + positions]
        choices = np.full(len(first) - 1, NONE)
        known = (positions >= 0) & (values >= 0)
        choices[declared.leader[known]] = (values - first[declared.leader])[known]
        return choices

    def alive(self, lost: Integers) -> Flags:
        """Flag the merged values that are left. One more flag, at `NONE`, is always off."""
        flags = np.ones(self.conflicts.first_value[-1] + 1, np.bool_)
        flags[self.declared.merged[lost]] = flags[NONE] = False
        return flags

    def extra_clauses(self, check: Check) -> Extra | None:
        if self.non_binary and self._extra is None:
            from probgraph.engine.complete.cpmpy_clauses import clauses_of

            values = int(self.conflicts.first_value[-1])
            self._extra = clauses_of(self.graph, self.declared.merged, values, check)
        return self._extra

    def cp_model(self, check: Check) -> "CpModel":
        from probgraph.engine.complete.cp_model import CpModel

        self._cp_model = self._cp_model or CpModel(self.graph, check)
        return self._cp_model

    def cliques(self, check: Check) -> Cliques:
        """Find them only when a local search has failed. Many networks never need them."""
        if self._cliques is None:
            found = tight_cliques(self.graph, check)
            self._cliques = flattening.cliques(self.graph, found, self.declared)
        return self._cliques


def values_that_must_be_used(cliques: Cliques) -> Iterator[list[int]]:
    """Where a clique has no value to spare, yield for each the merged values that would use it."""
    for clique in range(len(cliques.order)):
        first, last = cliques.first_member[clique : clique + 2]
        options = slice(cliques.first_option[first], cliques.first_option[last])
        if len(set(labels := cliques.labels[options].tolist())) == last - first:
            users = defaultdict(list)
            for label, value in zip(labels, cliques.values[options].tolist(), strict=True):
                users[label].append(value)
            yield from users.values()
