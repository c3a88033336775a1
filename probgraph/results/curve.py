"""Risk against the size of the loss."""

from typing_extensions import TypedDict


class CurvePoint(TypedDict):
    remove: int | str
    method: str
    run: int
    risk: float | None
    low: float | None
    high: float | None
    undecided_probability: float | None
    expected_inconsistent: float


class Passing(TypedDict):
    risk: float
    remove: int | str | None
    """The least amount tried at which the risk may be that high, if there is one."""
    after: int | str | None
    """The amount tried before it."""
    surely: int | str | None
    """The least amount tried at which all of the interval is that high."""


class RiskCurve(TypedDict):
    network: str
    shared: bool
    risk: str | None
    """The key of a run that the points' `risk` is."""
    points: list[CurvePoint]
    passes: list[Passing]
