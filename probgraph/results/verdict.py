"""One solution, or why there is none."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, NotRequired

from typing_extensions import TypedDict

from probgraph.model.domain import Value
from probgraph.model.schedule.rooms import Seating
from probgraph.results.roster_figures import PersonFigures


class Shortage(NamedTuple):
    """A proof by counting."""

    is_excess: bool
    """The variables weigh more than the limits allow. Else they weigh less than the limits need."""
    weight: float
    bound: float
    is_weighted: bool
    units: list[str] | None


class Lack(NamedTuple):
    """A proof by search: however the variables are placed, some limit is passed by this much."""

    amount: int
    unit: str | None
    """What the limits count, such as seats."""
    values: list[Value]
    """The values that the limits are on, if each is on one."""


class Conflict(NamedTuple):
    variables: list[str]
    value_count: int | None = None
    """If they must all differ: the values that they have between them."""
    limits: Sequence[str] = ()
    """The names of the non-binary constraints that take part."""
    shortage: Shortage | None = None
    lack: Lack | None = None


class Solved(NamedTuple):
    solution: dict[str, Value]
    seating: Seating
    least_penalty: int | Fraction | None = None
    is_interrupted: bool = False
    moves_priced: int = 0


class Harm(TypedDict):
    """What a plan pays under the name of one preference."""

    name: str
    penalty: float
    times: float
    """How often it is broken. For a rule between one person's events: for how many people."""
    people: str | None
    """Their kind, such as Student."""
    penalty_before: NotRequired[float]
    times_before: NotRequired[float]


class Placed(TypedDict, total=False):
    """What a solution has beside its values. Each is None where there is no solution, and
    the first two where the network has no rooms.
    """

    rooms: dict[str, list[str]] | None
    seats: dict[str, dict[str, int]] | None
    """The seats that each event takes in each of its rooms."""
    penalty: float | None
    penalties: dict[str, float] | None
    harms: list[Harm]
    least_penalty: float | None
    """A proved bound, where the least penalty was looked for."""
    absent: dict[str, Value]
    """Only in a roster with absences: those duties, each with what had been planned for it."""
    staff: list[PersonFigures]
    """Only of a new roster with contracts."""


class Verdict(Placed):
    network: str | None
    solvable: bool | None
    solution: dict[str, Value] | None
    conflict: list[str] | None
    limits: list[str]
    """The non-binary constraints that take part in the conflict."""
    text: str
    interrupted: NotRequired[bool]
    step: NotRequired[int | None]
    """The step that put it in use, if any did."""
