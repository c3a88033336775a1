"""What a sweep finds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from math import fsum
from typing import NamedTuple

from probgraph.model.arguments import whole_number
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


class Least(NamedTuple):
    """The fewest values that a variable must lose to empty a domain, or to leave no solution."""

    removed: int
    is_exact: bool
    """If not, it takes at least that many."""


class Solved(NamedTuple):
    unsolvable_probability: Sequence[float]
    undecided_probability: Sequence[float]
    least: Least


class Swept(NamedTuple):
    curve: Curve
    exposure: Mapping[str, int]
    """The share of each other domain that is lost, averaged over the curve's points."""
    solved: Solved | None = None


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
    _: KW_ONLY
    solved: Mapping[str, Solved] = field(default_factory=dict)
    find_least: Callable[[Sequence[str]], Sequence[Least]] | None = None
    """Works out the least losses that empty a domain, which cost more than a quick sweep does."""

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
        found: list[PointRecord] = []
        for name, removed, expected, wipeouts, _ in self.curves:
            for at, k in enumerate(removed):
                record: PointRecord = {
                    "variable": name,
                    "removed": k,
                    "expected_inconsistent": expected[at],
                    "wipeout_probability": wipeouts[at],
                }
                if solved := self.solved.get(name):
                    record["unsolvable_probability"] = solved.unsolvable_probability[at]
                    record["undecided_probability"] = solved.undecided_probability[at]
                found.append(record)
        return found

    def ranking(self, top: int | None = None) -> list[RankRecord]:
        """Return the variables tried, the most damaging first. If solved: the most fragile.

        `damage` is the values lost for each value removed, over all of a variable's points. A sum
        or a mean of losses would favour large domains, which have more points and more to remove.
        """

        def damage(curve: Curve) -> float:
            return fsum(curve.expected_inconsistent) / sum(curve.removed)

        curves = sorted(self.curves, key=lambda curve: -round(damage(curve), 12))
        if self.solved:
            curves.sort(key=lambda curve: self.solved[curve.variable].least.removed)
        curves = curves[: whole_number("top", top, 0)]
        names = [curve.variable for curve in curves]
        least = {name: one.least for name, one in self.solved.items()}
        if self.find_least and not least:
            least = dict(zip(names, self.find_least(names), strict=False))
        return [
            {
                "variable": name,
                "domain_size": self.domain_sizes[name],
                "damage": damage(curve),
                "worst_loss": max(curve.expected_inconsistent),
                "tipping_point": curve.tipping_point,
                "least_loss": least[name].removed if name in least else None,
                "least_loss_is_exact": name in least and least[name].is_exact,
            }
            for name, curve in zip(names, curves, strict=True)
        ]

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
