"""The fewest values that one variable must lose before a domain can empty."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.lanes import masks_of
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.draws import every_value
from probgraph.model.numbering import starts
from probgraph.results.sweep import Least


class SingleValueLosses:
    """The losses that leave a variable one value."""

    def __init__(self, graph: Graph) -> None:
        first = starts(sizes_of(graph)).tolist()
        self.values = {name: np.arange(*first[n : n + 2]) for n, name in enumerate(graph)}
        self.draws = every_value(first[-1])

    def batches(self, names: Sequence[str]) -> Iterator[list[Integers]]:
        losses = (own[own != value] for own in map(self.values.__getitem__, names) for value in own)
        while batch := list(islice(losses, SAMPLES)):
            yield batch


def least_losses(graph: Graph, names: Sequence[str]) -> list[Least]:
    """A wipe-out must take every value that survives alone. Usually that is also enough."""
    context = GraphContext(graph)
    single, sampler = SingleValueLosses(graph), Sampler(graph)

    def wipeouts(batches: Iterator[list[Integers]]) -> Flags:
        found = [np.zeros(0, np.bool_)]
        for lost in batches:
            context.stop_if_cancelled()
            found.append(
                sampler.wipeouts(single.draws, masks_of(single.draws.item_count, lost), len(lost))
            )
        return np.concatenate(found)

    ends = np.cumsum([len(single.values[name]) for name in names])
    wiped = np.split(wipeouts(single.batches(names)), ends[:-1])
    needed = [single.values[name][~own] for name, own in zip(names, wiped, strict=False)]
    enough = wipeouts(needed[at : at + SAMPLES] for at in range(0, len(names), SAMPLES))
    return [
        Least(len(own) + (not suffices), bool(suffices or len(own) + 2 == len(single.values[name])))
        for name, own, suffices in zip(names, needed, enough, strict=True)
    ]
