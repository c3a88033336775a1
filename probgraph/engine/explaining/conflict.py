"""A small set of variables that have no solution between them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import compress

import networkx as nx
import numpy as np

from probgraph.engine.complete.encoding import Formula
from probgraph.engine.explaining.narrowing import narrowed
from probgraph.engine.problem.flattening import joined
from probgraph.engine.proofs.cliques import crowded, tight_cliques
from probgraph.engine.proofs.counting import Counting
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.errors import InputError
from probgraph.model.consistency import closure
from probgraph.model.constraints.non_binary import counts_in
from probgraph.model.constraints.relation import restricted
from probgraph.model.domain import Domain, Flags
from probgraph.model.graphs import Graph, domains_of, graph_of, non_binary_of, subgraph_of_values
from probgraph.model.numbering import first_values
from probgraph.results.verdict import Conflict

_EARLIER_TRIED = 4
_TIGHTEST = 30


class Explainer:
    """Explains losses that are known to leave no solution. With less effort, sets are larger."""

    def __init__(self, graph: Graph, conflicts: int, check: Check) -> None:
        self._graph, self._budget, self._check = graph, conflicts, check
        self._cliques: list[list[str]] | None = None
        self._earlier: list[list[str]] = []
        self._is_hard = False

    def conflict(self, keep: Mapping[str, Flags]) -> Conflict:
        """`keep` flags the values left to the variables that lose some."""
        domains = domains_of(self._graph)
        domains |= {name: tuple(compress(domains[name], flags)) for name, flags in keep.items()}
        for name in (name for name, domain in domains.items() if not domain):
            return Conflict([name], 0)
        found = list(domains)
        # The solver may also refuse a network for its size.
        with suppress(OutOfTimeError, InputError):
            if members := self._crowded(domains):
                values = {value for name in members for value in domains[name]}
                return Conflict([name for name in domains if name in members], len(values))
            if non_binary_of(self._graph):
                return self._with_limits(keep)
            # The fatal sets of a large network often strike the same few variables.
            for names in (names for names in self._earlier if 4 * len(names) < len(domains)):
                if core := self._core(self._formula(names, keep), names):
                    return Conflict(core)
            for found in self._narrowing(keep):  # noqa: B007 (the last one is wanted)
                pass
        if len(found) < len(domains) and found not in self._earlier:
            self._earlier = [found, *self._earlier][:_EARLIER_TRIED]
        return Conflict(found)

    @cached_property
    def _counting(self) -> Counting:
        domains = domains_of(self._graph)
        counts = (counts_in(one, domains) or () for one in non_binary_of(self._graph))
        return Counting(domains, [count for own in counts for count in own])

    def _with_limits(self, keep: Mapping[str, Flags]) -> Conflict:
        first = first_values(domains_of(self._graph))
        lost = joined(first[name] + np.flatnonzero(~flags) for name, flags in keep.items())
        return self._counting.shortage(lost) or narrowed(
            subgraph_of_values(self._graph, keep), self._budget, self._check
        )

    def _crowded(self, domains: Mapping[str, Domain]) -> list[str] | None:
        if self._cliques is None:
            self._cliques = tight_cliques(self._graph, self._check)
        for place, clique in enumerate(self._cliques[: _TIGHTEST if self._earlier else None]):
            self._check()
            if members := crowded(clique, domains):
                self._cliques.insert(0, self._cliques.pop(place))
                return members
        return None

    def _narrowing(self, keep: Mapping[str, Flags]) -> Iterator[list[str]]:
        """Yield smaller and smaller sets that have no solution."""
        yield (near := self._around_a_wipeout(keep) or list(self._graph))
        is_hopeless = self._is_hard and len(near) == len(self._graph)
        found = None if is_hopeless else self._core(self._formula(near, keep), near)
        if not found:
            self._is_hard = True
            return
        yield found
        formula = self._formula(found, keep)
        for name in found[::-1]:
            if name in found and formula.solver.conflicts < self._budget:
                yield (found := self._core(formula, [x for x in found if x != name], 5) or found)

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
            self._check()
            near.update(layer)
            names = [name for name in self._graph if name in near]
            if closure(self._part(names, keep)).first_empty:
                return names
        return None

    def _core(self, formula: Formula, names: list[str], parts: int = 1) -> list[str] | None:
        assumed = [-formula.switches[name] for name in names]
        if formula.solve(assumed, self._budget // parts, self._check) is not False:
            return None
        core = set(formula.solver.core())
        return [name for name in names if -formula.switches[name] in core]
