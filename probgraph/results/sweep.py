"""What a sweep finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from probgraph.results.records import ExposureRecord, PointRecord, RankRecord, SweepRow

# Exposures are summed as integers in this unit, so the order of the work cannot change them.
EXPOSURE_UNIT = 2**40


class Curve(NamedTuple):
    """The points of one variable, by ascending `removed`."""

    variable: str
    removed: Sequence[int]
    expected_inconsistent: Sequence[float]
    wipeout_probability: Sequence[float | None]
    tipping_point: int | None
    """The least `removed` at which the expected loss reaches one value."""


class Swept(NamedTuple):
    curve: Curve
    exposure: Mapping[str, int]
    """The share of each other domain that is lost, averaged over the curve's points."""


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The loss of the whole network when each variable alone loses values."""

    sweep: int
    network: str
    method: str
    created_at: str
    point_count: int
    planned_points: int
    """Above `point_count` if the sweep was interrupted."""
    samples: int | None
    seed: int | None
    domain_sizes: Mapping[str, int]
    curves: Sequence[Curve]
    summed_exposure: Mapping[str, float]

    def __repr__(self) -> str:
        return f"<Sweep {self.sweep}: {self.network}, {self.method}, {self.point_count} points>"

    def summary(self) -> SweepRow:
        """Return what was swept, how, and how far."""
        return {
            "sweep": self.sweep,
            "network": self.network,
            "method": self.method,
            "point_count": self.point_count,
            "planned_points": self.planned_points,
            "samples": self.samples,
            "seed": self.seed,
            "created_at": self.created_at,
        }

    def records(self) -> list[PointRecord]:
        """Return a flat dictionary per point."""
        return [
            {"variable": name, "removed": k, "expected_inconsistent": e, "wipeout_probability": w}
            for name, removed, expected, wipeouts, _ in self.curves
            for k, e, w in zip(removed, expected, wipeouts, strict=True)
        ]

    def ranking(self) -> list[RankRecord]:
        """Return the variables tried, the most damaging first.

        `damage` is the values lost for each value removed, over all of a variable's points. A sum
        or a mean of losses would favour large domains, which have more points and more to remove.
        """
        found: list[RankRecord] = [
            {
                "variable": curve.variable,
                "domain_size": self.domain_sizes[curve.variable],
                "damage": fsum(curve.expected_inconsistent) / sum(curve.removed),
                "worst_loss": max(curve.expected_inconsistent),
                "tipping_point": curve.tipping_point,
            }
            for curve in self.curves
        ]
        return sorted(found, key=lambda record: -round(record["damage"], 12))

    def exposure(self) -> list[ExposureRecord]:
        """Return the variables that others' losses reach, the most exposed first.

        `exposure` is the share of its domain that a variable loses when another variable, and then
        one of that variable's points, is picked at random.
        """
        tried = {curve.variable for curve in self.curves}
        found: list[ExposureRecord] = [
            {
                "variable": name,
                "domain_size": self.domain_sizes[name],
                "exposure": summed / (len(tried) - (name in tried)),
            }
            for name, summed in self.summed_exposure.items()
        ]
        return sorted(found, key=lambda record: -record["exposure"])
