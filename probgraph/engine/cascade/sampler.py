"""Running batches of samples on one constraint graph."""

import copy
import threading
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from probgraph.engine.cascade import layout
from probgraph.engine.cascade.supports import flatten
from probgraph.engine.cascade.tally import MOST_WIPED_BATCHES, Tally
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import lanes_of, new_masks
from probgraph.engine.sampling.layout import GIVEN, PARTS, SAMPLES, SAMPLING, WEIGHING
from probgraph.model.consistency import arc_consistent_part, arc_consistent_values
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.graphs import Graph, domains_of, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import first_values, owners


class Outcomes(NamedTuple):
    masks: np.ndarray
    """For each batch, each item's mask."""
    wiped: Flags
    weights: Floats


class Sampler:
    """A constraint graph made ready for any number of experiments. Threads can share it.

    The kernel sees only the arc-consistent closure. Whatever is outside it is arc-inconsistent in
    every sample, because removing more values never brings a support back.
    """

    def __init__(self, graph: Graph) -> None:
        keep = arc_consistent_values(graph)
        self.closure = arc_consistent_part(graph)
        self._supports = flatten(self.closure)
        self._numbers = {name: number for number, name in enumerate(graph)}
        self._declared = np.array(sizes_of(graph), np.int64)
        self._sizes = np.diff(self._supports.first_value)
        self.consistent = np.ones(self._declared.sum(), np.bool_)
        first = first_values(domains_of(graph))
        for name, flags in keep.items():
            self.consistent[first[name] : first[name] + len(flags)] = flags
        self.component = np.zeros(len(graph), np.int64)
        for number, names in enumerate(nx.connected_components(graph)):
            self.component[[self._numbers[name] for name in names]] = number
        # With no neighbour to lack support in, a lone variable's values are never marked.
        self._markable = self._sizes * (np.diff(self._supports.first_arc) > 0)
        self._marked_if_wiped = np.bincount(self.component, self._markable).astype(np.int64)
        self._closure_place = np.cumsum(self.consistent) - 1
        self._owner = owners(self._sizes)
        self._local = threading.local()
        self._lock = threading.Lock()
        self._taken_by_draws: WeakKeyDictionary[Draws, tuple[Any, Any, Integers]] = (
            WeakKeyDictionary()
        )

    def twin(self) -> "Sampler":
        """Return a sampler of the same graph, with working memory of its own."""
        twin = copy.copy(self)
        twin._local = threading.local()
        return twin

    def run(self, experiment: Experiment, batches: range) -> Tally:
        counts = self._run(experiment, experiment.mode, batches, experiment.samples)
        return self._tally(counts, experiment, batches)

    def run_and_keep(self, experiment: Experiment, batches: range) -> tuple[Tally, Outcomes]:
        """Outcomes of unequal weight must be asked for a batch at a time."""
        counts = self._run(experiment, experiment.mode, batches, experiment.samples, keep=True)
        tally = self._tally(counts, experiment, batches)
        kept = counts.outcomes.reshape(len(batches), -1, PARTS)
        wiped = ~lanes_of(kept[:, -1]).ravel()[: tally.samples] | (not self._sizes.all())
        weights = np.resize(self._local.batch.weights, tally.samples)
        return tally, Outcomes(kept[:, :-1], wiped, weights)

    def wipeouts(self, draws: Draws, masks: np.ndarray, lanes: int) -> Flags:
        """Tell which samples wipe out, given the samples in which each item is lost."""
        self._run_given(draws, masks, lanes)
        return ~lanes_of(self._scratch().intact[0])[:lanes] | (not self._sizes.all())

    def survive_everything(self, draws: Draws) -> Flags:
        """Flag the components that keep a value in each domain even if every item is lost."""
        counts = self._run_given(draws, ~new_masks(draws.item_count), 1)
        survive = np.ones(len(self._marked_if_wiped), np.bool_)
        survive[self._local.components] = counts.component_wipeouts == 0
        return survive

    def first_empty(self, experiment: Experiment, batches: Iterable[int]) -> Floats:
        """Return each variable's share of the batches' wipe-outs in which it empties first."""
        from probgraph.engine.cascade.rounds import count_first_empty
        from probgraph.engine.runtime.compiler import compiled

        counts, mass = np.zeros(len(self._sizes)), 0.0
        for number in batches:
            self._run(experiment, experiment.mode, range(number, number + 1), experiment.samples)
            removals, batch, lanes = (
                self._local.removals,
                self._local.batch,
                experiment.lanes(number),
            )
            compiled(count_first_empty)(
                self._supports, removals, self._scratch(), batch, lanes, counts
            )
            mass += batch.weights[:lanes][~lanes_of(self._scratch().intact[0])[:lanes]].sum()
        return np.minimum(counts / (mass or 1), 1)

    def _run_given(self, draws: Draws, masks: np.ndarray, lanes: int) -> layout.Counts:
        given = Experiment(draws, SAMPLES, False, -1)
        self._prepare(given)
        self._local.batch.masks[:] = masks
        return self._run(given, GIVEN, range(1), lanes)

    def _run(
        self, experiment: Experiment, mode: int, batches: range, samples: int, keep: bool = False
    ) -> layout.Counts:
        from probgraph.engine.cascade.batches import run_batches
        from probgraph.engine.runtime.compiler import compiled

        self._prepare(experiment)
        removals, batch = self._local.removals, self._local.batch
        counts = layout.Counts(
            values=np.zeros(self._supports.first_value[-1]),
            variable_squares=np.zeros(len(self._sizes), np.int64),
            component_wipeouts=np.zeros(len(removals.components)),
            batches=np.zeros((len(batches), 4), np.int64),
            weights=np.zeros(3),
            outcomes=new_masks(len(batches) * (len(batch.order) + 1) if keep else 0),
        )
        key = experiment.key if mode == SAMPLING else np.uint64(0)
        compiled(run_batches)(
            self._supports,
            removals,
            self._scratch(),
            batch,
            counts,
            mode,
            key,
            batches.start,
            samples,
        )
        return counts

    def _prepare(self, experiment: Experiment) -> None:
        """Lay an experiment out for this thread, unless it was the last one."""
        draws, local = experiment.draws, self._local
        identity = draws, experiment.enumerated, experiment.seed
        if getattr(local, "identity", None) == identity:
            return
        takers, takes, seeds = self._taken(draws)
        seeds = seeds[np.argsort(self.component[seeds], kind="stable")]
        local.components, firsts, lengths = np.unique(
            self.component[seeds], return_index=True, return_counts=True
        )
        spans = np.stack([firsts, firsts + lengths, self._marked_if_wiped[local.components]], 1)
        local.removals = layout.Removals(takers, takes, seeds, spans)
        local.batch = experiment.new_batch()
        local.identity = identity

    def _scratch(self) -> layout.Scratch:
        """Return this thread's memory, which the kernel always leaves clean."""
        if not hasattr(self._local, "scratch"):
            variables, values = len(self._sizes), int(self._sizes.sum())
            largest = int(self._declared.max(initial=0)) + 1
            self._local.scratch = layout.Scratch(
                lost=new_masks(values),
                stranded=new_masks(values),
                changed=new_masks(variables),
                lost_before=new_masks(largest),
                lost_from=new_masks(largest),
                spare=new_masks(1),
                intact=new_masks(1),
                planes=new_masks(layout.PLANES),
                total_planes=new_masks(layout.PLANES),
                queue=np.zeros(variables + 1, np.int64),
                is_queued=np.zeros(variables, np.bool_),
                touched=np.zeros(variables, np.int64),
                is_touched=np.zeros(variables, np.bool_),
            )
        scratch: layout.Scratch = self._local.scratch
        return scratch

    def _tally(self, counts: layout.Counts, experiment: Experiment, batches: range) -> Tally:
        """Add what the kernel leaves out: wiped-out components, and values outside the closure."""
        last = min(batches.stop * SAMPLES, experiment.samples)
        samples = last - batches.start * SAMPLES
        total, total_squares, wipeouts, intact_total = map(sum, counts.batches.T.tolist())
        intact = samples - wipeouts
        if experiment.mode == WEIGHING:
            wipeouts, intact, intact_total = counts.weights.tolist()
        mass = wipeouts + intact
        if not self._sizes.all():
            wipeouts, intact, intact_total = mass, 0, 0
        by_component = np.zeros(len(self._marked_if_wiped))
        by_component[self._local.components] = counts.component_wipeouts
        wiped = np.where(self._sizes == 0, mass, by_component[self.component])
        values = counts.values + np.repeat(wiped * (self._markable > 0), self._sizes)
        unsupported = self._declared - self._sizes
        if always := int(unsupported.sum()):
            inside, values = values, np.full(len(self.consistent), float(mass))
            values[self.consistent] = inside
        squares = counts.variable_squares + wiped.astype(np.int64) * self._markable**2
        seen = np.flatnonzero(squares)
        wiped_batches = np.flatnonzero(counts.batches[:, layout.WIPEOUTS]) + batches.start
        return Tally(
            samples=samples,
            intact=intact,
            wipeouts=wipeouts,
            values=values,
            variable_squares=Counter(dict(zip(seen.tolist(), squares[seen].tolist(), strict=True))),
            variable_wipeouts=wiped,
            total=total + always * samples,
            total_squares=total_squares + 2 * always * total + always**2 * samples,
            total_without_wipeout=intact_total + always * intact,
            wiped_batches=wiped_batches[:MOST_WIPED_BATCHES].tolist(),
            unsupported=unsupported,
        )

    def _taken(self, draws: Draws) -> tuple[Any, Any, Integers]:
        """Return the items and the arc-consistent values that they take, ordered by value, and
        the variables that these belong to. All threads share them.
        """
        with self._lock:
            if draws not in self._taken_by_draws:
                counts, takers = draws.among(len(self.consistent)).by_value
                is_inside = self.consistent[: len(counts)]
                if counts[~is_inside].any():
                    takers = takers[np.repeat(is_inside, counts)]
                values = np.flatnonzero(is_inside & (counts > 0))
                places = self._closure_place[values]
                takes = np.repeat(places.astype(np.int32), counts[values])
                self._taken_by_draws[draws] = takers, takes, np.unique(self._owner[places])
            return self._taken_by_draws[draws]
