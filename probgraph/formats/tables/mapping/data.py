"""A mapping, as plain data: for each table its place, its steps, and the field of each column."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.mapping.fields import NOTHING

Step = Mapping[str, Any]
"""Its first key says what it does, and to which columns: see `steps`."""


class Taken(NamedTuple):
    """What a field takes: a column, or several that are read together, as a day and its hours."""

    columns: tuple[str, ...]
    at: tuple[str, ...] | None = None
    """What stands between the entries of a list in one cell."""
    unit: str | None = None
    per: str | None = None
    shift: str | None = None
    """A person's limit may hold `per` week, and may count one `shift`."""
    days: str | None = None
    among: str | None = None
    """A column of cover may hold on some `days`, such as weekends, and be of one skill."""


@dataclass(frozen=True)
class Passage:
    """Some lines of a mapping's text, by which a mistake is named."""

    label: str = ""
    first: int = 1
    lines: Sequence[str] = ()

    def place(self, *clues: str) -> str:
        """Name the line with the last of some texts, each of which follows the one before."""
        if not self.lines:
            return self.label
        at = 0
        for clue in clues:
            whole = re.compile(rf"(?<![\w-]){re.escape(clue)}(?![\w-])")
            later = (
                number
                for number, line in enumerate(self.lines[at:], at)
                if whole.search(line) and not line.lstrip().startswith("#")
            )
            at = next(later, at)
        return f"{self.label}, line {self.first + at}"


@dataclass(frozen=True)
class TableMapping:
    file: str = "*"
    sheets: tuple[str, ...] = ()
    """Names or patterns. With none, it is every sheet."""
    areas: tuple[Area, ...] = (Area(),)
    header_rows: int = 1
    steps: tuple[Step, ...] = ()
    holds: str | None = None
    """With none, or with no fields, what it holds is left to be proposed."""
    fields: Mapping[str, tuple[Taken, ...]] = field(default_factory=dict)
    complete: tuple[str, ...] = ()
    """Whether the `slots` and the `rooms` that its plan uses are all that there are."""
    target: bool | None = None
    """Whether its cover is only a target, which a roster that is short may go on missing."""
    passage: Passage = field(default=Passage(), compare=False)

    @property
    def is_whole(self) -> bool:
        return self.holds == NOTHING or (self.holds is not None and bool(self.fields))


class Trial(NamedTuple):
    """A reserve that no table has: one more day, room or person, made `like` one that is there."""

    name: str
    adds: str
    like: str
    cost: float
    seats: int | None = None


TRIALS = "day", "room", "person"


@dataclass(frozen=True)
class ModelMapping:
    """Beside the tables, it has the options that are about all of them."""

    tables: tuple[TableMapping, ...] = ()
    values: tuple[str, ...] | None = None
    rooms: str | None = None
    shared_rooms: tuple[str, ...] = ()
    zone: str | None = None
    group_gap: str | None = None
    marks: Mapping[str, bool] = field(default_factory=dict)
    withdrawn: tuple[str, ...] = ()
    """Events that are gone, and that a plan may still list."""
    reserves: tuple[Trial, ...] = ()
