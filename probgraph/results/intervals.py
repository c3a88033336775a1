"""95% intervals for sampled results."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from probgraph.model.domain import Floats

SMALLEST_RISK = 1e-300
"""A double cannot hold much less, so a smaller risk is given as lying between 0 and this."""
Z = 1.959963984540054


class Estimate(NamedTuple):
    """A number with its interval, which is the number itself unless it was sampled."""

    value: float
    low: float
    high: float


def wilson(proportion: ArrayLike, samples: int, z: float = Z) -> tuple[Floats, Floats]:
    """Return Wilson's score interval, which keeps a width when nothing, or everything, was seen."""
    p = np.asarray(proportion, np.float64)
    pull = z * z / samples
    centre = (p + pull / 2) / (1 + pull)
    half = np.sqrt(pull * p * (1 - p) + pull * pull / 4) / (1 + pull)
    return np.where(p == 0, 0.0, centre - half), np.where(p == 1, 1.0, centre + half)


def mean_interval(mean: float, standard_error: float, samples: int, most: int) -> Estimate:
    """Return the normal interval for a mean count of values between 0 and `most`.

    When all samples agree, it allows for Wilson's share of unseen outcomes, at either extreme.
    """
    if not standard_error:
        unseen = Z * Z / (samples + Z * Z)
        return Estimate(mean, mean * (1 - unseen), mean + (most - mean) * unseen)
    half = Z * standard_error
    return Estimate(mean, max(mean - half, 0.0), min(mean + half, float(most)))


def unseen_share(proportion: ArrayLike, samples: int) -> tuple[Floats, Floats]:
    """Return how far Wilson's interval reaches below and above the normal one."""
    p = np.asarray(proportion, np.float64)
    low, high = wilson(p, samples)
    half = Z * np.sqrt(p * (1 - p) / samples)
    return np.maximum(p - half - low, 0), np.maximum(high - p - half, 0)


def within_sampling_error(lower: Estimate, upper: Estimate) -> bool:
    """Tell whether the 95% interval of the difference holds zero, by Newcombe's method."""
    margin = math.hypot(lower.high - lower.value, upper.value - upper.low)
    return margin > 0 and upper.value - lower.value <= margin
