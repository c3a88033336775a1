"""The chance that a plan loses a value. No solution is left only then, so it bounds the risk."""

from collections import Counter

import numpy as np

from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws


def items_hitting(draws: Draws, values: Integers) -> Integers:
    """Return the items that take any of these values."""
    places = np.flatnonzero(np.isin(draws.takes, values))
    return np.unique(np.searchsorted(draws.first_take, places, "right") - 1)


def chance_of_hitting(draws: Draws, values: Integers) -> float:
    """Return the chance that some draw takes one of these values."""
    return draws.chance_of_any(Counter(draws.item_draws[items_hitting(draws, values)].tolist()))
