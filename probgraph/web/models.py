"""The shapes of the API's requests, and of the answers that `results` does not describe."""

from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StrictInt

from probgraph.questions.methods import ALIASES, METHODS
from probgraph.results.records import DiffSummary, ExposureRecord, RankRecord, Row, SweepRow

T = TypeVar("T")
MethodName = Annotated[str, Field(json_schema_extra={"enum": [*METHODS, *ALIASES]})]


NetworkName = Annotated[str, Field(description="A stored network's name. Never a path.")]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class MayReadAFile(_Request):
    """The request of a question whose Python method would also take a path."""


class Search(_Request):
    top: int | None = None
    time_limit: float | None = None


class FatalSearch(Search):
    order: int | None = None


class _AfterALoss(MayReadAFile):
    network: NetworkName
    losses: Annotated[list[dict[str, Any]], Field(description="Each must be certain.")] = []
    time_limit: float | None = None


_Value = StrictInt | float | str | None
_Rooms = StrictInt | str | list[StrictInt | str] | dict[str, StrictInt] | None
Plan = Annotated[
    dict[str, _Value | tuple[_Value, _Rooms]] | Literal["own"] | None,
    Field(
        description="Each variable's value, or a pair of its value and its rooms. "
        "Or 'own' for the plan that came with the network."
    ),
]


class _InASituation(MayReadAFile):
    plan: Plan = None
    now: StrictInt | str | None = None
    keep: list[str] = []
    with_reserves: list[str] = []


class Solving(_AfterALoss, _InASituation):
    best: bool = False
    use: bool = False


class Repairing(_AfterALoss, _InASituation):
    weight: str | None = None
    only_later: bool = False
    max_changes: int | None = None
    partial: bool = False
    make_up: bool = False
    move: list[str] = []
    swap: list[str] = []
    use: bool = False


class StandingIn(_AfterALoss, _InASituation):
    pass


class Placing(_AfterALoss, _InASituation):
    event: str


class Stepping(_Request):
    network: NetworkName
    after: Annotated[
        int | None, Field(description="The `step` of a status. If another has followed, it is 409.")
    ] = None


class Using(Stepping):
    repair: int | None = None
    plan: Plan = None
    with_reserves: list[str] = []
    force: bool = False


class Lifting(Stepping):
    number: int


class Publishing(Stepping):
    force: bool = False


class Timed(_Request):
    time_limit: float | None = None


class Weighing(Timed):
    target: Annotated[float | str | None, Field(examples=["5%"])] = None


class _Series(_Request):
    network: NetworkName
    only: list[str] = []
    remove: Annotated[list[StrictInt | str], Field(max_length=100)] = []
    solve: bool = False
    samples: int | None = None
    seed: int | None = None


class Sweeping(_Series):
    method: MethodName | None = None


class Curving(_Series, _InASituation):
    losses: Annotated[list[dict[str, Any]], Field(description="Each must be certain.")] = []
    shared: bool = False
    method: list[MethodName] = []
    time_limit: float | None = None


class Analysis(_InASituation):
    network: NetworkName
    remove: Annotated[
        dict[str, StrictInt | str],
        Field(description="Patterns and amounts.", examples=[{"harbour_tx": 5, "ridge*": "25%"}]),
    ] = {}
    losses: Annotated[
        list[dict[str, Any]],
        Field(
            description="Losses by their fields: variables, values, mode, remove, chance, name, "
            "by, width, per, rooms, lasts, during, during_chance.",
            examples=[[{"variables": "*", "mode": "shared", "chance": 0.1}]],
        ),
    ] = []
    method: MethodName | None = None
    check: bool = False
    solve: bool = False
    max_penalty: float | None = None
    notice: int | None = None
    time_limit: float | None = None
    label: str | None = None
    samples: int | None = None
    seed: int | None = None
    precision: float | None = None


class Query(BaseModel):
    query: Annotated[str, Field(examples=["SELECT * FROM runs"])]


class Comparison(DiffSummary):
    changes: list[Row]


class RankedSweep(SweepRow):
    ranking: list[RankRecord]
    exposure: list[ExposureRecord]


class JobInfo(BaseModel):
    job: str
    state: Annotated[str, Field(description="running, done, failed or cancelled")]
    step: str
    progress: Annotated[float | None, Field(description="Of the step, from 0 to 1.")]
    result: dict[str, Any] | None
    detail: str | None
    notes: list[str]
    seconds: Annotated[int, Field(description="Since it started.")]


class Rows(BaseModel):
    columns: list[str]
    rows: list[dict[str, Any]]
    truncated: Annotated[bool, Field(description="The limit on rows or bytes cut the result.")]


class Page(BaseModel, Generic[T]):
    items: list[T]
    next_offset: Annotated[int | None, Field(description="Null on the last page.")]


class Refusal(BaseModel):
    detail: str
