"""The shapes of the API's requests and answers, for its OpenAPI schema."""

from typing import Annotated, Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StrictInt

from probgraph.questions.methods import METHODS

T = TypeVar("T")
MethodName = Annotated[str, Field(json_schema_extra={"enum": [*METHODS]})]


NetworkName = Annotated[str, Field(description="A stored network's name. Never a path.")]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Search(_Request):
    top: int | None = None
    time_limit: float | None = None


class FatalSearch(Search):
    order: int | None = None


class Solving(_Request):
    network: NetworkName
    losses: Annotated[list[dict[str, Any]], Field(description="Each must be certain.")] = []
    time_limit: float | None = None


class _Series(_Request):
    network: NetworkName
    only: list[str] = []
    remove: Annotated[list[StrictInt | str], Field(max_length=100)] = []
    solve: bool = False
    samples: int | None = None
    seed: int | None = None


class Sweeping(_Series):
    method: MethodName | None = None


class Curving(_Series):
    shared: bool = False
    method: list[MethodName] = []
    time_limit: float | None = None


class Analysis(_Request):
    network: NetworkName
    remove: Annotated[
        dict[str, StrictInt | str],
        Field(description="Patterns and amounts.", examples=[{"harbour_tx": 5, "ridge*": "25%"}]),
    ] = {}
    losses: Annotated[
        list[dict[str, Any]],
        Field(
            description="Losses by their fields: variables, values, mode, remove, chance, name.",
            examples=[[{"variables": "*", "mode": "shared", "chance": 0.1}]],
        ),
    ] = []
    method: MethodName | None = None
    check: bool = False
    solve: bool = False
    time_limit: float | None = None
    label: str | None = None
    samples: int | None = None
    seed: int | None = None
    precision: float | None = None


class Query(BaseModel):
    query: Annotated[str, Field(examples=["SELECT * FROM runs"])]


class _Answer(BaseModel):
    """Has at least these keys, and the others that the command line prints as JSON."""

    model_config = ConfigDict(extra="allow")


class NetworkInfo(_Answer):
    network: str
    variable_count: int
    value_count: int
    constraint_count: int
    support_edge_count: int
    ac_value_count: int


class RunInfo(_Answer):
    run: int
    label: str | None
    network: str
    method: str
    expected_inconsistent: float


class SweepInfo(_Answer):
    sweep: int
    network: str
    method: str
    point_count: int


class Comparison(_Answer):
    runs: list[RunInfo]
    change: float
    hypotheses: list[dict[str, Any]]
    changes: list[dict[str, Any]]
    unmatched: list[dict[str, Any]]


class Explanation(_Answer):
    variable: str
    value: int | str | None
    causes: list[dict[str, Any]]
    chain: list[dict[str, Any]]
    text: list[str]


class Verdict(_Answer):
    solvable: bool | None
    solution: dict[str, int | str] | None
    conflict: list[str] | None


class FatalSets(_Answer):
    complete_up_to: int
    sets: list[dict[str, Any]]


class Protection(_Answer):
    items: list[dict[str, Any]]
    plan: list[dict[str, Any]]


class RiskCurve(_Answer):
    points: list[dict[str, Any]]
    passes: list[dict[str, Any]]


class JobInfo(BaseModel):
    job: str
    state: Annotated[str, Field(description="running, done, failed or cancelled")]
    step: str
    progress: Annotated[float | None, Field(description="Of the step, from 0 to 1.")]
    result: dict[str, Any] | None
    detail: str | None
    notes: list[str]


class Rows(BaseModel):
    columns: list[str]
    rows: list[dict[str, Any]]
    truncated: Annotated[bool, Field(description="The limit on rows or bytes cut the result.")]


class Page(BaseModel, Generic[T]):
    items: list[T]
    next_offset: Annotated[int | None, Field(description="Null on the last page.")]


class Refusal(BaseModel):
    detail: str
