"""ProbAC, the paper's estimate of the cascade."""

from collections import Counter
from fractions import Fraction

import numpy as np

from probgraph.model.constraints.relation import Counts
from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph, arcs_of, sizes_of
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.model.numbering import starts
from probgraph.paper.first_step.probability import exact_probabilities
from probgraph.paper.probac import algorithm
from probgraph.paper.results import result_of
from probgraph.results.result import Result

# Python does this many look-ups in about the time that Numba takes to load a cached kernel.
_UNCOMPILED_BUDGET = 1_000_000
_COMPILED_BUDGET = 50_000_000


def propagate(graph: Graph, hypothesis: Hypothesis) -> Result:
    """Algorithm 1, ProbAC: estimate the cascade by passing on expected losses as removals.

    Each value keeps its largest probability by Proposition 1 over its neighbours. When their sum
    `E` over a domain has `floor(E)` above the removals assumed there, `floor(E)` is assumed
    instead. For `x = y = z` on ten values, removing one of `x` gives `E[y] = 10 * 1/10 = 1`, which
    reaches `z`. The floor is exact, so the fixpoint does not depend on the order of the queue.

    Balafrej, Lorca and Truchet, "A Probabilistic-Based Model for Binary CSP", arXiv:1606.03894.
    """
    flat = FlatGraph(graph)
    propagation = Propagation(flat)
    propagation.reach_fixpoint(hypothesis)
    found = {flat.names[variable]: propagation.of(variable) for variable in propagation.touched()}
    return result_of("propagate", graph, hypothesis, found)


class FlatGraph:
    """A constraint graph as the arrays that ProbAC's kernel takes. Threads can share it.

    Arcs with one relation share their support counts, except in a search, which changes them.
    """

    def __init__(self, graph: Graph, shares_counts: bool = True) -> None:
        self.names: list[str] = list(graph)
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.sizes = sizes_of(graph)
        self.neighbours = arcs_of(graph)
        # Equal relations are one object, and its identity is far quicker to look up than its bits.
        placed: tuple[dict[int, int], ...] = {}, {}
        counts = [np.zeros(0, np.int32)]
        length = 0
        target, fewest, first_count = [], [], []
        for arcs in self.neighbours.values():
            for name, relation, side in arcs:
                start = placed[side].get(id(relation))
                if start is None or not shares_counts:
                    start = placed[side][id(relation)] = length
                    counts.append(relation.support_counts(side))
                    length += relation.shape[side]
                target.append(self.numbers[name])
                fewest.append(relation.fewest_supports(side))
                first_count.append(start)
        first_arc = starts(map(len, self.neighbours.values()))
        self.arcs = algorithm.Arcs(
            first_value=starts(self.sizes),
            first_arc=first_arc,
            target=np.array(target, np.int64),
            fewest_supports=np.array(fewest, np.int64),
            first_count=np.array(first_count, np.int64),
            support_counts=np.concatenate(counts),
            size=np.array(self.sizes, np.int64),
            is_alive=np.ones(sum(self.sizes), np.bool_),
        )

    def values(self, variable: int) -> slice:
        return slice(*self.arcs.first_value[variable : variable + 2])

    def support_counts(self, source: int, target: int) -> Counts:
        """Return how many supports each value of `target` has in its neighbour `source`."""
        first, end = self.arcs.first_arc[source : source + 2]
        arc = first + np.flatnonzero(self.arcs.target[first:end] == target)[0]
        counts: Counts = self.arcs.support_counts[self.arcs.first_count[arc] :]
        return counts[: self.sizes[target]]


class Propagation:
    """The state of ProbAC, and the arithmetic in fractions that its kernel leaves to Python.

    Without `cascade` it stops after one step, with the values that have no support at all counted
    from the start. That is `bound`, and for one variable also `direct`.
    """

    def __init__(self, flat: FlatGraph, cascade: bool = True) -> None:
        self.flat = flat
        self.cascade = cascade
        variables, values = len(flat.names), sum(flat.sizes)
        initial = np.zeros(values)
        if not cascade:
            for arc in np.flatnonzero(flat.arcs.fewest_supports == 0):
                target, start = flat.arcs.target[arc], flat.arcs.first_count[arc]
                counts = flat.arcs.support_counts[start : start + flat.sizes[target]]
                initial[flat.values(target)][counts == 0] = 1.0
        self.unsupported = int(initial.sum())
        self.state = algorithm.State(
            removed=np.zeros(variables, np.int64),
            probability=initial.copy(),
            expected=np.zeros(variables),
            initial=initial,
            cause=np.zeros(values, np.int32),
            cause_supports=np.zeros(values, np.int32),
            table=np.ones(max(flat.sizes, default=0) + 1),
            queue=np.zeros(variables, np.int64),
            is_queued=np.zeros(variables, np.bool_),
            touched=np.zeros(variables, np.int64),
            is_touched=np.zeros(variables, np.bool_),
            is_doubtful=np.zeros(variables, np.bool_),
            counters=np.zeros(4, np.int64),
        )

    def reach_fixpoint(self, hypothesis: Hypothesis) -> None:
        # Python indexes a memoryview several times faster than an array.
        arcs = algorithm.Arcs._make(map(memoryview, self.flat.arcs))
        state = algorithm.State._make(map(memoryview, self.state))
        for name, removed in hypothesis.items():
            algorithm.remove(state, self.flat.numbers[name], removed)
        while algorithm.run(arcs, state, self.cascade, _UNCOMPILED_BUDGET):
            if not self.settle_doubts():
                return
        from probgraph.engine.runtime.compiler import compiled

        run = compiled(algorithm.run, runs_uncompiled=True)
        while True:
            finished = run(self.flat.arcs, self.state, self.cascade, _COMPILED_BUDGET)
            if finished and not self.settle_doubts():
                return

    def settle_doubts(self) -> bool:
        """Take the exact floor where the kernel could not, and tell whether it must run again."""
        for variable in np.flatnonzero(self.state.is_doubtful).tolist():
            algorithm.remove(self.state, variable, int(self.exact_expected(variable)))
        self.state.is_doubtful[:] = False
        self.state.counters[algorithm.DOUBTS] = 0
        return bool(self.state.counters[algorithm.WAITING])

    def exact_expected(self, variable: int) -> Fraction:
        """Return the kernel's `expected` for the present removals, with no rounding."""
        arcs, best = self.flat.arcs, [Fraction(0)] * self.flat.sizes[variable]
        is_alive = arcs.is_alive[self.flat.values(variable)]
        for name, _, _ in self.flat.neighbours[self.flat.names[variable]]:
            source = self.flat.numbers[name]
            if removed := int(self.state.removed[source]):
                table = exact_probabilities(int(arcs.size[source]), removed)
                counts = self.flat.support_counts(source, variable)
                for position in np.flatnonzero(is_alive & (counts <= removed)).tolist():
                    best[position] = max(best[position], table[counts[position]])
        total = sum((p * times for p, times in Counter(best).items()), Fraction(0))
        return total - int(self.state.initial[self.flat.values(variable)].sum())

    def touched(self) -> list[int]:
        return list(self.state.touched[: self.state.counters[algorithm.TOUCHED]].tolist())

    def of(self, variable: int) -> Floats:
        return np.array(self.state.probability[self.flat.values(variable)])
