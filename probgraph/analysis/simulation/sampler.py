"""Running batches of samples, and summing what they find in exact integers."""

import threading
from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from math import comb
from typing import NamedTuple

import networkx as nx
import numpy as np

from probgraph.analysis.simulation import layout
from probgraph.analysis.simulation.supports import flatten
from probgraph.model.consistency import arc_consistent_values
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, sizes_of, subgraph_of_values
from probgraph.model.hypothesis import Hypothesis

_CACHE_LINE = 64


class Experiment(NamedTuple):
    hypothesis: Hypothesis
    samples: int
    """With `exact`, the number of outcomes."""
    exact: bool
    seed: int


@dataclass
class Tally:
    """Sums over samples. They are integers, so the order of adding tallies changes nothing."""

    samples: int
    values: Integers
    """How often each value of the network was arc-inconsistent."""
    variable_squares: Counter[int]
    """By variable, the sum of the squared number of its arc-consistent values that were lost."""
    variable_wipeouts: Integers
    total: int
    total_squares: int
    wipeouts: int
    total_without_wipeout: int
    unsupported: Integers
    """By variable, the values that arc consistency removes under any hypothesis. Not a sum."""

    def add(self, other: "Tally") -> "Tally":
        self.samples += other.samples
        self.values += other.values
        self.variable_squares.update(other.variable_squares)
        self.variable_wipeouts += other.variable_wipeouts
        self.total += other.total
        self.total_squares += other.total_squares
        self.wipeouts += other.wipeouts
        self.total_without_wipeout += other.total_without_wipeout
        return self


class Sampler:
    """A constraint graph made ready for any number of experiments. Threads can share it.

    The kernel sees only the arc-consistent closure. Whatever is outside it is arc-inconsistent in
    every sample, because removing more values never brings a support back.
    """

    def __init__(self, graph: Graph) -> None:
        keep = arc_consistent_values(graph)
        self._supports = flatten(subgraph_of_values(graph, keep))
        self._numbers = {name: number for number, name in enumerate(graph)}
        self._declared = np.array(sizes_of(graph), np.int64)
        self._sizes = np.diff(self._supports.first_value)
        self._consistent = np.ones(self._declared.sum(), np.bool_)
        ends = np.cumsum(self._declared)
        for name, flags in keep.items():
            end = ends[self._numbers[name]]
            self._consistent[end - len(flags) : end] = flags
        self._component = np.zeros(len(graph), np.int64)
        for number, names in enumerate(nx.connected_components(graph)):
            self._component[[self._numbers[name] for name in names]] = number
        # With no neighbour to lack support in, a lone variable's values are never marked.
        self._markable = self._sizes * (np.diff(self._supports.first_arc) > 0)
        self._marked_if_wiped = np.bincount(self._component, self._markable).astype(np.int64)
        self._local = threading.local()

    def run(self, experiment: Experiment, batches: range) -> Tally:
        from probgraph.analysis.runtime.compiler import compiled
        from probgraph.analysis.simulation.batches import run_batches

        draws, components = self._draws(experiment)
        counts = layout.Counts(
            values=np.zeros(self._supports.first_value[-1], np.int64),
            variable_squares=np.zeros(len(self._sizes), np.int64),
            component_wipeouts=np.zeros(len(components), np.int64),
            batches=np.zeros((len(batches), 4), np.int64),
        )
        key = np.random.SeedSequence(experiment.seed).generate_state(1, np.uint64)[0]
        compiled(run_batches)(
            self._supports,
            draws,
            self._scratch(),
            counts,
            experiment.exact,
            key,
            batches.start,
            experiment.samples,
        )
        last = min(batches.stop * layout.SAMPLES, experiment.samples)
        return self._tally(counts, components, last - batches.start * layout.SAMPLES)

    def _draws(self, experiment: Experiment) -> tuple[layout.Draws, list[int]]:
        chosen = sorted(
            (int(self._component[self._numbers[name]]), self._numbers[name], removed)
            for name, removed in experiment.hypothesis.items()
        )
        variables: list[tuple[int, ...]] = []
        spans, components, stride = [], [], 1
        for component, members in groupby(chosen, key=lambda entry: entry[0]):
            start = len(variables)
            for _, variable, removed in members:
                size = int(self._declared[variable])
                outcomes = comb(size, removed) if experiment.exact else 1
                variables.append((variable, size, removed, outcomes, stride))
                stride *= outcomes
            spans.append((start, len(variables), self._marked_if_wiped[component]))
            components.append(component)
        draws = layout.Draws(
            np.array(variables, np.int64).reshape(-1, 5), np.array(spans, np.int64).reshape(-1, 3)
        )
        return draws, components

    def _scratch(self) -> layout.Scratch:
        """Return this thread's memory, which the kernel always leaves clean."""
        if not hasattr(self._local, "scratch"):
            variables, values = len(self._sizes), int(self._sizes.sum())
            largest = int(self._declared.max(initial=0)) + 1
            self._local.scratch = layout.Scratch(
                lost=_masks(values),
                stranded=_masks(values),
                changed=_masks(variables),
                lost_before=_masks(largest),
                lost_from=_masks(largest),
                drawn=_masks(largest),
                spare=_masks(layout.PARTS),
                generator=_masks(4),
                planes=_masks(layout.PLANES),
                total_planes=_masks(layout.PLANES),
                queue=np.zeros(variables + 1, np.int64),
                is_queued=np.zeros(variables, np.bool_),
                touched=np.zeros(variables, np.int64),
                is_touched=np.zeros(variables, np.bool_),
            )
        scratch: layout.Scratch = self._local.scratch
        return scratch

    def _tally(self, counts: layout.Counts, components: list[int], samples: int) -> Tally:
        """Add what the kernel leaves out: wiped-out components, and values outside the closure."""
        by_component = np.zeros(len(self._marked_if_wiped), np.int64)
        by_component[components] = counts.component_wipeouts
        wiped = np.where(self._sizes == 0, samples, by_component[self._component])
        values = np.full(len(self._consistent), samples, np.int64)
        values[self._consistent] = counts.values + np.repeat(
            wiped * (self._markable > 0), self._sizes
        )
        squares = counts.variable_squares + wiped * self._markable**2
        seen = np.flatnonzero(squares)
        total, total_squares, wipeouts, intact_total = map(sum, counts.batches.T.tolist())
        if not self._sizes.all():
            wipeouts, intact_total = samples, 0
        unsupported = self._declared - self._sizes
        always = int(unsupported.sum())
        return Tally(
            samples=samples,
            values=values,
            variable_squares=Counter(dict(zip(seen.tolist(), squares[seen].tolist(), strict=True))),
            variable_wipeouts=wiped,
            total=total + always * samples,
            total_squares=total_squares + 2 * always * total + always**2 * samples,
            wipeouts=wipeouts,
            total_without_wipeout=intact_total + always * (samples - wipeouts),
            unsupported=unsupported,
        )


def _masks(count: int) -> np.ndarray:
    """Allocate empty masks, each on a cache line of its own."""
    memory = np.zeros((count + 1) * layout.PARTS, np.uint32)
    start = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
    return memory[start : start + count * layout.PARTS].reshape(count, layout.PARTS)
