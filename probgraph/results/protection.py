"""What protecting each item gains. The keys that are not required are words from `report`."""

from typing import NotRequired

from typing_extensions import TypedDict


class Gain(TypedDict):
    item: str
    gain: float
    low: float
    high: float
    certain: bool
    text: NotRequired[str]
    brief: NotRequired[str]


class Step(TypedDict):
    item: str
    risk_left: float
    """Where outcomes are open, they count as fatal here, unless they were sampled."""
    low: NotRequired[float]
    high: NotRequired[float]
    text: NotRequired[str]
    brief: NotRequired[str]


class Protection(TypedDict):
    run: int | None
    exact: bool
    samples: int
    cut_short: bool
    time_limit: float
    unsolvable_probability: float
    undecided_probability: float
    item_count: int
    items: list[Gain]
    plan: list[Step]

    unsolvable_interval: NotRequired[list[float]]
    basis: NotRequired[str]
    """What the gains rest on: outcomes, samples, bounds or fatal sets. Not stored before 0.3."""
    has_too_few_samples: NotRequired[bool]
    """Some samples were fatal, but too few to tell any gain from chance."""
