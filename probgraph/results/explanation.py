"""Where a probability comes from."""

from typing import NotRequired

from typing_extensions import TypedDict

from probgraph.model.domain import Value


class Neighbour(TypedDict):
    neighbour: str
    domain_size: int
    removed: int


class NeighbourCost(Neighbour):
    expected_inconsistent: float


class Cause(Neighbour):
    supports: int
    probability: float
    share: NotRequired[float]


class Supports(TypedDict):
    neighbour: str
    supports: int


class Link(TypedDict):
    variable: str
    domain_size: int
    removed: int
    hypothesis: int
    expected_inconsistent: float


class Trace(TypedDict, total=False):
    probability: float
    causes: list[Cause]
    chain: list[Link]
    low: float
    high: float
    direct_probability: float
    wipeout_probability: float
    wipeout_share: float


class Explanation(Trace):
    run: int
    network: str
    method: str
    variable: str
    value: Value | None
    expected_inconsistent: NotRequired[float]
    neighbours: NotRequired[list[NeighbourCost]]
    thinnest: NotRequired[list[Supports]]
    """Where the formulas do not hold: the value's supports at each neighbour, fewest first."""
    text: list[str]
