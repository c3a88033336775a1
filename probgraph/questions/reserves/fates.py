"""The fate of each outcome under each bundle, and the figures that follow from those."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from probgraph.model.domain import Floats
from probgraph.model.schedule.reserves import Bundle, Reserves, cost_of
from probgraph.results.intervals import Z, wilson
from probgraph.results.reserves import BundleRisk

OPEN, SAFE, FATAL = range(3)
_ROUNDING = 1e-12


class Fates(NamedTuple):
    bundles: Sequence[Bundle]
    """The cheapest first."""
    states: np.ndarray
    """A row for each bundle, and a column for each distinct outcome."""
    shares: Floats
    """Of the probability, or of the samples."""
    samples: int
    is_sampled: bool
    at_once: np.ndarray | None = None
    """At short notice: the states if the first news brought all the rest."""

    def share_of(self, flags: np.ndarray) -> float:
        return 1.0 if flags.all() else min(float(self.shares[flags].sum()), 1.0)


def ranked(fates: Fates, reserves: Reserves) -> tuple[list[BundleRisk], list[BundleRisk]]:
    """Return the bundles that no cheaper one matches, and the others."""
    risks = [_risk(fates, row, reserves) for row in range(len(fates.bundles))]
    order = sorted(range(1, len(risks)), key=lambda row: (risks[row]["cost"], _most(risks[row])))
    best, matched = [0], []
    for row in order:
        safest = min(best, key=lambda other: _most(risks[other]))
        if not _differ(fates, safest, row):
            risks[row]["tied_with"] = risks[safest]["reserves"]
        least = risks[row]["unsolvable_probability"]
        if _most(risks[safest]) <= least * (1 + _ROUNDING):
            matched.append(row)
        else:
            best.append(row)
    return [risks[row] for row in best], [risks[row] for row in matched]


def _most(risk: BundleRisk) -> float:
    return min(risk["unsolvable_probability"] + risk["undecided_probability"], 1.0)


def _risk(fates: Fates, row: int, reserves: Reserves) -> BundleRisk:
    """The cheapest that seems safe is picked from many, so all the intervals must hold at once."""
    states, bundle = fates.states[row], fates.bundles[row]
    low, high = fatal, most = fates.share_of(states == FATAL), fates.share_of(states != SAFE)
    if fates.is_sampled:
        z = NormalDist().inv_cdf(1 - 0.025 / len(fates.bundles))
        (low, _), (_, high) = (ends.tolist() for ends in wilson([fatal, most], fates.samples, z))
    risk: BundleRisk = {
        "reserves": list(bundle),
        "cost": cost_of(reserves, bundle),
        "unsolvable_probability": fatal,
        "unsolvable_interval": [low, high],
        "undecided_probability": most - fatal,
        "tied_with": None,
    }
    if fates.at_once is not None:
        risk["least_risk"] = fates.share_of(fates.at_once[row] == FATAL)
    return risk


def _differ(fates: Fates, first: int, second: int) -> bool:
    """Tell whether one is clearly safer, by McNemar's test. What is open counts against it."""
    for worse, better in (fates.states[[first, second]], fates.states[[second, first]]):
        saved = fates.share_of((worse == FATAL) & (better == SAFE))
        lost = fates.share_of((worse != FATAL) & (better != SAFE))
        margin = _ROUNDING * saved
        if fates.is_sampled:
            margin = (Z * math.sqrt((saved + lost) * fates.samples) + 1) / fates.samples
        if saved - lost > margin:
            return True
    return False
