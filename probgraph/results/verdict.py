"""One solution, or why there is none."""

from collections.abc import Sequence
from typing import NamedTuple

from typing_extensions import TypedDict

from probgraph.model.domain import Value


class Shortage(NamedTuple):
    """A proof by counting."""

    is_excess: bool
    """The variables weigh more than the limits allow. Else they weigh less than the limits need."""
    weight: float
    bound: float
    is_weighted: bool
    units: list[str] | None


class Conflict(NamedTuple):
    variables: list[str]
    value_count: int | None = None
    """If they must all differ: the values that they have between them."""
    limits: Sequence[str] = ()
    """The names of the non-binary constraints that take part."""
    shortage: Shortage | None = None


class Verdict(TypedDict):
    network: str | None
    solvable: bool | None
    solution: dict[str, Value] | None
    conflict: list[str] | None
    limits: list[str]
    """The non-binary constraints that take part in the conflict."""
    text: str
