"""How a planner's tables were read: which table and which column plays which role."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NotRequired

from typing_extensions import TypedDict

from probgraph.feedback import note
from probgraph.hints import Option, either

KINDS = ("domains", "rules", "groups", "values", "rooms", "limits", "plan", "skip")
DOMAINS, RULES, GROUPS, VALUES, ROOMS, LIMITS, PLAN, SKIP = KINDS
LIMIT_ROLES = ("limit", "for each", "variables", "weight", "at least", "at most", "units")
ROLES = (
    *("variable", "other variable", "group", "values", "rule", "gap", "grid", "size", "seats"),
    *("room", "plan", *LIMIT_ROLES, "attribute", "ignore"),
)


class ColumnReading(TypedDict):
    letter: str
    header: str
    role: str | None
    """None if the column was passed over."""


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
    """What may make an answer wrong. Each answer repeats them."""
    plan_fault: str | None = None
    """Why the file's own plan could not be read."""


def repeat(warnings: Iterable[Caution]) -> None:
    for one in warnings:
        note(one["text"], either("To settle it, use", [Option(*o) for o in one.get("options", ())]))
