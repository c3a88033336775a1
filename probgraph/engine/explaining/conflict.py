"""A small set of variables that have no solution between them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import compress

import networkx as nx
import numpy as np

from probgraph.engine.complete.encoding import CONFLICT_WORK, Formula
from probgraph.engine.explaining.narrowing import Narrowing
from probgraph.engine.problem.flattening import joined
from probgraph.engine.proofs.cliques import crowded, tight_cliques
from probgraph.engine.proofs.counting import Counting
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.errors import InputError
from probgraph.model.consistency import closure
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.non_binary import counts_in
from probgraph.model.constraints.relation import restricted
from probgraph.model.domain import Domain, Flags
from probgraph.model.graphs import Graph, domains_of, graph_of, non_binary_of, subgraph_of_values
from probgraph.model.numbering import first_values
from probgraph.results.verdict import Conflict

THOROUGH, BRIEF = 1.5, 0.06
"""The effort for the one conflict that a user waits for, and for each of a long list."""

# The fatal sets of a large network often strike the same few variables, so these are tried first.
_EARLIER_TRIED = 4
# Once conflicts have been found without a clique, only the tightest are still tried.
_TIGHTEST = 30
# One try at dropping a variable may take this share of the effort.
_SHARE_FOR_A_DROP = 0.2


class Explainer:
    """Explains losses that are known to leave no solution. With less effort, sets are larger."""

    def __init__(self, graph: Graph, effort: float, budget: Budget) -> None:
        self._graph, self._effort, self._budget = graph, effort, budget
        self._conflicts = effort / CONFLICT_WORK
        self._cliques: list[list[str]] | None = None
        self._earlier: list[list[str]] = []
        self._is_hard = False

    def conflict(self, keep: Mapping[str, Flags]) -> Conflict:
        """Return the smallest conflict found, given the values left to those who lose some."""
        domains = domains_of(self._graph)
        domains |= {name: tuple(compress(domains[name], flags)) for name, flags in keep.items()}
        for name, domain in domains.items():
            if not domain:
                return Conflict([name], 0)
        smallest = Conflict(list(domains))
        # The solver may also refuse a network for its size.
        with suppress(OutOfTimeError, InputError):
            for conflict in self._smaller_and_smaller(domains, keep):
                smallest = conflict
        return smallest

    def _smaller_and_smaller(
        self, domains: Mapping[str, Domain], keep: Mapping[str, Flags]
    ) -> Iterator[Conflict]:
        members = self._crowded(domains)
        if members:
            values = {value for name in members for value in domains[name]}
            yield Conflict([name for name in domains if name in members], len(values))
        elif non_binary_of(self._graph):
            yield from self._with_limits(keep)
        else:
            yield from map(Conflict, self._between_pairs(keep))

    def _between_pairs(self, keep: Mapping[str, Flags]) -> Iterator[list[str]]:
        for names in self._earlier:
            if 4 * len(names) < len(self._graph):
                core = self._core(self._formula(names, keep), names)
                if core:
                    yield core
                    return
        for names in self._narrowing(keep):
            yield names
        if len(names) < len(self._graph) and names not in self._earlier:
            self._earlier = [names, *self._earlier][:_EARLIER_TRIED]

    @cached_property
    def _counting(self) -> Counting:
        domains, counts = domains_of(self._graph), list[Count]()
        for constraint in non_binary_of(self._graph):
            counts += counts_in(constraint, domains) or ()
        return Counting(domains, counts)

    def _with_limits(self, keep: Mapping[str, Flags]) -> Iterator[Conflict]:
        first = first_values(domains_of(self._graph))
        lost = joined(first[name] + np.flatnonzero(~flags) for name, flags in keep.items())
        shortage = self._counting.shortage(lost)
        if shortage:
            yield shortage
            return
        narrowing = Narrowing(subgraph_of_values(self._graph, keep))
        yield narrowing.conflict
        narrowing.narrow(self._effort, self._budget)
        yield narrowing.conflict
        if self._effort >= THOROUGH:
            yield narrowing.conflict._replace(lack=narrowing.lack(self._effort, self._budget))

    def _crowded(self, domains: Mapping[str, Domain]) -> list[str] | None:
        if self._cliques is None:
            self._cliques = tight_cliques(self._graph, self._budget)
        for place, clique in enumerate(self._cliques[: _TIGHTEST if self._earlier else None]):
            self._budget.check()
            if members := crowded(clique, domains):
                self._cliques.insert(0, self._cliques.pop(place))
                return members
        return None

    def _narrowing(self, keep: Mapping[str, Flags]) -> Iterator[list[str]]:
        """Yield smaller and smaller sets that have no solution."""
        names = self._around_a_wipeout(keep) or list(self._graph)
        yield names
        is_hopeless = self._is_hard and len(names) == len(self._graph)
        core = None if is_hopeless else self._core(self._formula(names, keep), names)
        if not core:
            self._is_hard = True
            return
        yield core
        formula = self._formula(core, keep)
        for name in core[::-1]:
            if name in core and formula.solver.conflicts < self._conflicts:
                others = [other for other in core if other != name]
                core = self._core(formula, others, _SHARE_FOR_A_DROP) or core
                yield core

    def _part(self, names: Sequence[str], keep: Mapping[str, Flags]) -> Graph:
        inside, graph = set(names), self._graph
        constraints = {
            (name, other): edge["relation"]
            for name in names
            for other, edge in graph[name].items()
            if other in inside and edge["first"] == name
        }
        domains = {name: graph.nodes[name]["domain"] for name in names}
        return graph_of(
            *restricted(domains, constraints, {x: keep[x] for x in inside & keep.keys()})
        )

    def _formula(self, names: Sequence[str], keep: Mapping[str, Flags]) -> Formula:
        return Formula(self._part(names, keep), switches=True)

    def _around_a_wipeout(self, keep: Mapping[str, Flags]) -> list[str] | None:
        """Return the nearest variables among which arc consistency still empties a domain."""
        near: set[str] = set()
        first = closure(self._part(list(self._graph), keep)).first_empty
        for layer in nx.bfs_layers(self._graph, [name for name in first or () if name]):
            self._budget.check()
            near.update(layer)
            names = [name for name in self._graph if name in near]
            if closure(self._part(names, keep)).first_empty:
                return names
        return None

    def _core(self, formula: Formula, names: list[str], share: float = 1) -> list[str] | None:
        assumed = [-formula.switches[name] for name in names]
        if formula.solve(assumed, share * self._conflicts, self._budget) is not False:
            return None
        core = set(formula.solver.core())
        return [name for name in names if -formula.switches[name] in core]
