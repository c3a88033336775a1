"""The fewest values that one variable must lose before a domain can empty."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.sampling.lanes import masks_of
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.feedback import checkpoint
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
        losses = (
            self.values[name][self.values[name] != spared]
            for name in names
            for spared in self.values[name]
        )
        while batch := list(islice(losses, SAMPLES)):
            yield batch


def least_losses(graph: Graph, names: Sequence[str]) -> list[Least]:
    """Count, for each variable, the values that it must lose before a domain empties.

    A wipe-out must take every value that survives alone. Usually that is also enough.
    """
    single, sampler = SingleValueLosses(graph), Sampler(graph)

    def wipeouts(batches: Iterator[list[Integers]]) -> Flags:
        found = [np.zeros(0, np.bool_)]
        for lost in batches:
            checkpoint()
            masks = masks_of(single.draws.item_count, lost)
            found.append(sampler.wipeouts(single.draws, masks, len(lost)))
        return np.concatenate(found)

    ends = np.cumsum([len(single.values[name]) for name in names])
    wiped = np.split(wipeouts(single.batches(names)), ends[:-1])
    needed = [single.values[name][~flags] for name, flags in zip(names, wiped, strict=False)]
    enough = wipeouts(needed[at : at + SAMPLES] for at in range(0, len(names), SAMPLES))
    losses = []
    for name, values, is_enough in zip(names, needed, enough, strict=True):
        if is_enough:
            losses.append(Least(len(values), True))
        else:
            losses.append(Least(len(values) + 1, len(values) + 2 == len(single.values[name])))
    return losses
