"""The chance of drawing at least one of the known fatal sets."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import perm

import numpy as np

from probgraph.engine.sampling.lanes import lanes_of
from probgraph.model.domain import Floats, Integers
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.bounds import Ends
from probgraph.questions.risk.population import Population, ScaledLosses

MOST_SETS = 3000
"""The lower bound compares every pair of them."""


class Union:
    """Holds the likeliest of the sets that can be drawn."""

    def __init__(self, draws: Draws, sets: Iterable[Sequence[int]]) -> None:
        self._draws, self._draw_of = draws, draws.item_draws.tolist()
        distinct = {tuple(sorted(items)) for items in sets}
        chances = {items: self._chance(items) for items in distinct}
        possible = [items for items in distinct if chances[items]]
        self.sets = sorted(possible, key=lambda items: (-chances[items], items))[:MOST_SETS]
        self.chances = np.array([chances[items] for items in self.sets])
        longest = max(map(len, self.sets), default=0)
        padded = [items + (draws.item_count,) * (longest - len(items)) for items in self.sets]
        self._padded = np.array(padded, np.int64).reshape(len(padded), longest)

    def _chance(self, items: Sequence[int]) -> float:
        chance = 1.0
        for number, lost in Counter(self._draw_of[item] for item in items).items():
            draw = self._draws.draws[number]
            if draw.chosen is None:
                chance *= draw.chance**lost
            else:
                chance *= perm(draw.chosen, lost) / perm(draw.size, lost)
        return chance

    @property
    def ends(self) -> Ends:
        """Bound the risk from below, by de Caen's inequality (1997).

        That is the sum of P(A) over the expected number of sets, given A. Given A, no other item
        is likelier than by itself, which bounds that number from above.
        """
        if not self.sets:
            return Ends()
        used, columns = np.unique(self._padded, return_inverse=True)
        holds = np.zeros((len(self.sets), len(used)))
        holds[np.arange(len(holds))[:, None], columns.reshape(self._padded.shape)] = 1
        logs = holds * np.log(np.append(self._draws.shares, 1))[used]
        together = np.exp(logs.sum(axis=1) - holds @ logs.T).sum(axis=1)
        return Ends(low=float(max((self.chances / together).sum(), self.chances[0])))

    def held(self, population: Population) -> Integers:
        """Count the sets that each outcome holds."""
        found = [np.zeros(0, np.int64)]
        for masks, lanes in population.batches(self._draws.item_count + 1):
            masks[-1] = ~masks.dtype.type(0)
            whole = np.bitwise_and.reduce(masks[self._padded], axis=1)
            found.append(lanes_of(whole[whole.any(axis=1)]).sum(axis=0, dtype=np.int64)[:lanes])
        return np.concatenate(found)

    def sample(self, size: int, generator: np.random.Generator) -> tuple[Population, Floats]:
        """Draw outcomes that hold a set, with weights that add up to about the union's chance.

        This is the method of Karp and Luby (1983), with the sets taken in their due proportions.
        """
        total, raised = self.chances.sum(), ScaledLosses(self._draws, generator)
        places = (np.arange(size) + generator.random()) / size * total
        numbers = np.minimum(np.searchsorted(np.cumsum(self.chances), places), len(self.sets) - 1)
        forced, rest = Population.of(self.sets).chosen(numbers), raised.drawn(size, 1)
        count = self._draws.item_count
        forced_pairs = forced.outcome * count + forced.item
        pairs = np.union1d(forced_pairs, rest.outcome * count + rest.item)
        found = raised.cut_to(
            Population(size, *np.divmod(pairs, count)), 1, np.isin(pairs, forced_pairs)
        )
        return found, np.asarray(total / size / self.held(found))
