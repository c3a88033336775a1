"""One solution, or why there is none."""

from typing import NamedTuple

from typing_extensions import TypedDict

from probgraph.model.domain import Value


class Conflict(NamedTuple):
    variables: list[str]
    value_count: int | None = None
    """If they must all differ: the values that they have between them."""


class Verdict(TypedDict):
    network: str | None
    solvable: bool | None
    solution: dict[str, Value] | None
    conflict: list[str] | None
    text: str
