"""How a planner's tables were read: which table and which column plays which role."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NotRequired

from typing_extensions import TypedDict

from probgraph.doubts import Doubt, advice_of
from probgraph.feedback import note

KINDS = (
    *("domains", "rules", "groups", "values", "rooms", "limits", "plan"),
    *("events", "people", "roster", "cover", "target", "skip"),
)
DOMAINS, RULES, GROUPS, VALUES, ROOMS, LIMITS, PLAN = KINDS[:7]
EVENTS, PEOPLE, ROSTER, COVER, TARGET, SKIP = KINDS[7:]
LIMIT_ROLES = ("limit", "for each", "variables", "weight", "at least", "at most", "units")
ROLES = (
    *("variable", "other variable", "group", "person", "values", "unavailable", "times"),
    *("rule", "gap", "grid", "size", "seats", "room", "plan", *LIMIT_ROLES, "in a row"),
    *("length", "needs", "alone", "penalty"),
    *("attribute", "ignore"),
)
# What a role rests on, the firmest first.
CHOICE, HEADER, ENTRIES, SHAPE = "choice", "header", "entries", "shape"


class ColumnReading(TypedDict):
    letter: str
    header: str
    role: str | None
    """None if the column was passed over."""
    evidence: NotRequired[str | None]
    """What the role rests on: the user's choice, the header, the entries, or the shape alone."""


class TableReading(TypedDict):
    table: str
    """Its sheet, or else its file, as the options `sheets` and `columns` name it."""
    kind: str
    summary: str
    row_count: int
    columns: list[ColumnReading]
    first_rows: list[list[str]]


class Caution(TypedDict):
    text: str
    options: NotRequired[list[tuple[str, Any]]]
    """Reading options, any one of which settles it."""


@dataclass(frozen=True)
class Reading:
    tables: list[TableReading] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)
    """The doubts about what looks like a rule, or like a slip."""
    plan_fault: str | None = None
    """Why the file's own plan could not be read."""
    doubts: list[Doubt] = field(default_factory=list)
    """All that may make an answer wrong, the warnings too. Each answer repeats them."""
    understood: list[str] = field(default_factory=list)
    """A few sentences for a planner to check against what she knows."""
    notes: list[str] = field(default_factory=list)
    """What else the import warned of."""


def repeat(doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        note(doubt["text"], advice_of(doubt))
