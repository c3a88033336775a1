"""The figures of a risk, from proved bounds or from an estimate that they hem in."""

from typing import NamedTuple

import numpy as np

from probgraph.questions.risk.bounds import Ends
from probgraph.results.intervals import SMALLEST_RISK, wilson
from probgraph.results.solvability import BOUNDS, SAMPLES


class Figures(NamedTuple):
    """The fields of a `Solvability` that depend on how the risk was found."""

    unsolvable_probability: float
    undecided_probability: float
    bounds: list[float]
    interval: list[float]
    basis: str


class Estimated(NamedTuple):
    fatal: float
    fatal_or_undecided: float
    low: float
    high: float

    @classmethod
    def from_samples(cls, fatal: float, fatal_or_undecided: float, samples: int) -> "Estimated":
        lows, highs = wilson([fatal, fatal_or_undecided], samples)
        return cls(fatal, fatal_or_undecided, float(lows[0]), float(highs[1]))


def proved(ends: Ends, basis: str = BOUNDS) -> Figures:
    if 0 < ends.high <= SMALLEST_RISK:
        return Figures(0.0, 0.0, [0.0, SMALLEST_RISK], [0.0, SMALLEST_RISK], basis)
    return Figures(ends.low, ends.high - ends.low, list(ends), list(ends), basis)


def estimated(estimate: Estimated, ends: Ends, basis: str = SAMPLES) -> Figures:
    fatal, most, low, high = np.clip(estimate, *ends).tolist()
    return Figures(
        fatal, most - fatal, list(ends), [low, high] if low < high else list(ends), basis
    )
