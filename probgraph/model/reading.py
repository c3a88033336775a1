"""How a planner's tables were read: which table and which column plays which role."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, NotRequired

from typing_extensions import TypedDict

from probgraph.doubts import Doubt, advice_of
from probgraph.feedback import note

KINDS = (
    *("domains", "rules", "groups", "values", "rooms", "limits", "plan"),
    *("events", "people", "roster", "cover", "target", "requests", "wishes", "skip"),
)
DOMAINS, RULES, GROUPS, VALUES, ROOMS, LIMITS, PLAN = KINDS[:7]
EVENTS, PEOPLE, ROSTER, COVER, TARGET, REQUESTS, WISHES, SKIP = KINDS[7:]
LIMIT_ROLES = ("limit", "for each", "variables", "weight", "at least", "at most", "units")
ROLES = (
    *("variable", "other variable", "group", "person", "values", "unavailable", "times"),
    *("rule", "gap", "grid", "size", "seats", "room", "plan", *LIMIT_ROLES, "in a row"),
    *("length", "needs", "alone", "penalty", "title", "day", "start", "end", "slot", "type"),
    *("cancelled", "pinned", "shared", "extra time", "zone"),
    *("hours", "least hours", "may work", "shortest run", "shortest break", "weekends", "rest"),
    *("leave", "paid", "reserve", "cost"),
    *("attribute", "ignore"),
)
# What a role rests on, the firmest first.
CHOICE, HEADER, ENTRIES, SHAPE = "choice", "header", "entries", "shape"


Contacts = dict[str, dict[str, dict[str, str]]]
"""For each kind of people and each person, what some columns say of them, such as an address."""


class ColumnReading(TypedDict):
    letter: str
    header: str
    role: str | None
    """None if the column was passed over."""
    evidence: NotRequired[str | None]
    """What the role rests on: the user's choice, the header, the entries, or the shape alone."""
    field: NotRequired[str | None]
    """Its field in the mapping."""
    is_doubted: NotRequired[bool]
    """It has no field, and could be a rule."""


class TableReading(TypedDict):
    table: str
    """Its sheet, or else its file, as the options `sheets` and `columns` name it."""
    kind: str
    summary: str
    row_count: int
    columns: list[ColumnReading]
    first_rows: list[list[str]]
    holds: NotRequired[str]
    """As a mapping says it."""
    is_doubted: NotRequired[bool]
    """All or a part of it was passed over, and could be a rule."""


class Caution(TypedDict):
    text: str
    options: NotRequired[list[tuple[str, Any]]]
    """Reading options, any one of which settles it."""


class TableFile(NamedTuple):
    """One of the files that a model was read from."""

    name: str
    content: bytes
    kind: str | None = None
    """What the option that brought it says of it, as `--rules` does."""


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
    mapping: str = ""
    """How the tables are laid out, as TOML."""
    options: dict[str, Any] = field(default_factory=dict)
    """What the user said of them, with which they can be read again."""
    guesses: dict[str, list[Doubt]] = field(default_factory=dict)
    """For each file, the doubts about what was proposed. A mapping that has it would hide them."""
    files: tuple[TableFile, ...] = field(default=(), repr=False)
    contacts: Contacts = field(default_factory=dict, repr=False)
    """Both only until they are stored. A network is loaded without them."""


def repeat(doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        note(doubt["text"], advice_of(doubt))
