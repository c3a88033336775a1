"""What reserves are worth."""

from typing import NotRequired

from typing_extensions import TypedDict


class BundleRisk(TypedDict):
    reserves: list[str]
    cost: float
    unsolvable_probability: float
    unsolvable_interval: list[float]
    """With 95% confidence, those of all the bundles hold at once. It takes in what is undecided."""
    undecided_probability: float
    least_risk: NotRequired[float]
    """Only at short notice."""
    tied_with: list[str] | None
    """A bundle that costs no more, and from which the outcomes cannot tell this one."""


class ReserveRisks(TypedDict):
    run: int | None
    notice: int | None
    held: list[str]
    """What the run has already. Every bundle comes on top of that."""
    exact: bool
    samples: int
    is_sampled: bool
    cut_short: bool
    time_limit: float
    bundle_count: int
    """How many were judged. Reserves that are alike count as a number."""
    is_complete: bool
    """No bundle was left out."""
    alike: list[list[str]]
    items: list[BundleRisk]
    """Each reserve alone."""
    bundles: list[BundleRisk]
    """Those that no cheaper one matches, the empty one first."""
    matched: list[BundleRisk]
    """All the others."""
    target: float | None
    cheapest: BundleRisk | None
    text: str


class SavedBy(TypedDict):
    """The reserves with which an impossible repair would be possible."""

    reserves: list[str]
    cost: float
    is_cheapest: bool
