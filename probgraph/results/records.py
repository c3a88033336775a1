"""The dictionaries that cross a boundary. Their keys are those of the JSON output."""

from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict

from probgraph.model.domain import Value

Cell = str | int | float | None
Row = dict[str, Cell]
"""A row whose columns only the query, or the runs compared, can tell."""
AnyRecord = Mapping[str, Any]
"""Any of the records here, for code that only lays them out."""


class LeftOutRecord(TypedDict):
    kind: str
    count: int
    first_line: int


class NetworkRow(TypedDict):
    network: str
    variable_count: int
    value_count: int
    constraint_count: int
    support_edge_count: int
    ac_value_count: int
    created_at: str
    source: str


class NetworkInfo(NetworkRow):
    left_out: list[LeftOutRecord]
    run_count: int
    sweep_count: int
    is_new: NotRequired[bool]


class _SimulationSummary(TypedDict, total=False):
    exact: bool
    samples: int
    seed: int
    standard_error: float
    interval: list[float]
    wipeout_probability: float
    wipeout_interval: list[float]
    expected_without_wipeout: float | None
    first_empty: dict[str, float]
    unsolvable_probability: float
    unsolvable_interval: list[float]
    undecided_probability: float
    solvable_before: bool | None
    cut_short: bool


class LossRecord(TypedDict):
    variables: list[str]
    values: list[str] | None
    mode: str
    remove: int | str | None
    chance: float | None
    name: str | None


class Summary(_SimulationSummary):
    losses: list[LossRecord]
    removed_share: float
    lost_beforehand: int
    added_inconsistent: float
    method: str
    hypothesis: dict[str, int]
    value_count: int
    expected_inconsistent: float


class RunSummary(Summary):
    run: int
    label: str | None
    network: str
    created_at: str
    duration: float
    version: str


class RunRow(TypedDict):
    run: int
    label: str | None
    network: str
    method: str
    removals: str
    created_at: str
    expected_inconsistent: float
    exact: bool | None
    samples: int | None
    seed: int | None
    standard_error: float | None
    wipeout_probability: float | None
    expected_without_wipeout: float | None
    removed_share: float
    unsolvable_probability: float | None
    undecided_probability: float | None


class Sampled(TypedDict, total=False):
    standard_error: float
    low: float
    high: float


class VariableRecord(Sampled):
    variable: str
    domain_size: int
    removed: int
    expected_inconsistent: float


class ValueRecord(Sampled):
    variable: str
    value: Value
    position: int
    probability: float


class Change(TypedDict):
    change: float
    within_sampling_error: bool


class Unmatched(TypedDict):
    variable: str
    value: Value | None
    runs: list[int]


class DiffSummary(Change):
    runs: list[RunSummary]
    hypotheses: list[Row]
    unmatched: list[Unmatched]
    fatal_sets: "list[FatalDifference] | None"


class SweepRow(TypedDict):
    sweep: int
    network: str
    method: str
    point_count: int
    planned_points: int
    samples: int | None
    seed: int | None
    created_at: str


class PointRecord(TypedDict):
    variable: str
    removed: int
    expected_inconsistent: float
    wipeout_probability: float | None
    unsolvable_probability: NotRequired[float]
    undecided_probability: NotRequired[float]


class RankRecord(TypedDict):
    variable: str
    domain_size: int
    damage: float
    worst_loss: float
    tipping_point: int | None
    least_loss: int | None
    least_loss_is_exact: bool


class ExposureRecord(TypedDict):
    variable: str
    domain_size: int
    exposure: float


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
    text: list[str]


class Verdict(TypedDict):
    network: str | None
    solvable: bool | None
    solution: dict[str, Value] | None
    conflict: list[str] | None
    text: str


class FatalSet(TypedDict):
    items: list[str]
    size: int
    probability: float
    text: str
    conflict: list[str] | None
    """None unless it was asked for: each costs a search of its own."""
    reason: str | None
    beyond_complete: bool


class FatalSets(TypedDict):
    run: int
    order: int
    complete_up_to: int
    largest_possible: int
    stopped: str | None
    time_limit: float
    guarantee: str
    set_count: int
    sets: list[FatalSet]


class Gain(TypedDict):
    item: str
    gain: float
    low: float
    high: float
    text: str
    certain: bool


class Step(TypedDict):
    item: str
    text: str
    risk_left: float


class Protection(TypedDict):
    run: int
    exact: bool
    samples: int
    cut_short: bool
    time_limit: float
    unsolvable_probability: float
    undecided_probability: float
    item_count: int
    items: list[Gain]
    plan: list[Step]


class FatalDifference(TypedDict):
    items: list[str]
    text: str
    runs: list[int]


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


class RiskCurve(TypedDict):
    network: str
    shared: bool
    risk: str | None
    """The key of a run that the points' `risk` is."""
    points: list[CurvePoint]
    passes: list[Passing]


class Upgrade(TypedDict):
    before: str | None
    after: str
