"""The dictionaries that cross a boundary. Their keys are those of the JSON output."""

from collections.abc import Mapping
from typing import Any, NotRequired

# Before Python 3.12, pydantic can describe only this TypedDict in the API's schema.
from typing_extensions import TypedDict

from probgraph.doubts import Doubt
from probgraph.model.domain import Value
from probgraph.model.reading import TableReading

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
    non_binary_count: int
    version: int


class NetworkInfo(NetworkRow):
    left_out: list[LeftOutRecord]
    run_count: int
    sweep_count: int
    is_new: NotRequired[bool]
    reading: list[TableReading]
    warnings: list[str]
    doubts: list[Doubt]
    understood: list[str]
    room_count: int
    preference_count: int
    mapping: str | None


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
    unsolvable_bounds: list[float]
    risk_basis: str
    intact_probability: float
    expected_moves: float | None
    moves_standard_error: float
    unrepairable_days: NotRequired[list[str]]
    moves_proved: bool
    max_penalty: float | None
    expected_penalty: float | None
    notice: int
    least_risk: float
    least_risk_interval: list[float]
    foreseen_probability: float
    foreseen_interval: list[float]
    now: str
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
    by: str | None
    width: float | None
    per: str | None
    rooms: NotRequired[list[str]]
    lasts: NotRequired[str]
    during: NotRequired[str]
    during_chance: NotRequired[float | None]


class ScenarioRisk(TypedDict):
    scenario: str
    chance: float
    risk_with: float
    """The risk if it comes."""
    interval_with: list[float]
    risk_without: float
    interval_without: list[float]


class Summary(_SimulationSummary):
    held: NotRequired[list[str]]
    scenarios: NotRequired[list[ScenarioRisk]]
    losses: list[LossRecord]
    removed_share: float
    lost_beforehand: int
    added_inconsistent: float
    method: str
    hypothesis: dict[str, int]
    value_count: int
    expected_inconsistent: float
    non_binary_count: int


class RunSummary(Summary):
    run: int
    label: str | None
    network: str
    created_at: str
    duration: float
    version: str
    network_version: int
    plan: int | None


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
    unsolvable_at_least: float | None
    unsolvable_at_most: float | None
    intact_probability: float | None
    expected_moves: float | None
    notice: int | None
    network_version: int
    plan: int | None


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


class FatalDifference(TypedDict):
    items: list[str]
    text: str
    runs: list[int]


class Upgrade(TypedDict):
    before: str | None
    after: str
