"""The chance of drawing at least one of the known fatal sets."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import perm, prod

import numpy as np

from probgraph.engine.sampling.lanes import lanes_of
from probgraph.model.domain import Floats, Integers
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.population import Population, ScaledLosses

MOST_SETS = 3000


class Union:
    """Holds the likeliest of the sets that can be drawn."""

    def __init__(self, draws: Draws, sets: Iterable[Sequence[int]]) -> None:
        self._draws, self._draw_of = draws, draws.item_draws.tolist()
        chances = {one: self._chance(one) for one in {tuple(sorted(own)) for own in sets}}
        ranked = sorted(filter(chances.__getitem__, chances), key=lambda one: (-chances[one], one))
        self.sets = ranked[:MOST_SETS]
        self.chances = np.array([chances[one] for one in self.sets])
        longest = max(map(len, self.sets), default=0)
        padded = [one + (draws.item_count,) * (longest - len(one)) for one in self.sets]
        self._padded = np.array(padded, np.int64).reshape(len(padded), longest)

    def _chance(self, items: Sequence[int]) -> float:
        counts = Counter(self._draw_of[item] for item in items)
        own = ((self._draws.draws[number], k) for number, k in counts.items())
        return prod(
            draw.chance**k if draw.chosen is None else perm(draw.chosen, k) / perm(draw.size, k)
            for draw, k in own
        )

    def lower_bound(self) -> float:
        """De Caen's inequality (1997): the sum of P(A) over the expected number of sets, given A.

        Given A, no other item is likelier than by itself, which bounds that number from above.
        """
        if not self.sets:
            return 0.0
        used, columns = np.unique(self._padded, return_inverse=True)
        holds = np.zeros((len(self.sets), len(used)))
        holds[np.arange(len(holds))[:, None], columns.reshape(self._padded.shape)] = 1
        logs = holds * np.log(np.append(self._draws.shares, 1))[used]
        together = np.exp(logs.sum(axis=1) - holds @ logs.T).sum(axis=1)
        return float(max((self.chances / together).sum(), self.chances[0]))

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
        own = forced.outcome * count + forced.item
        pairs = np.union1d(own, rest.outcome * count + rest.item)
        found = raised.cut_to(Population(size, *np.divmod(pairs, count)), 1, np.isin(pairs, own))
        return found, np.asarray(total / size / self.held(found))
