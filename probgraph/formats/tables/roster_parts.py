"""The tables of a roster: who works when, each person's limits, the cover, and forbidden runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.model import reading
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import tidy

_BETWEEN_PEOPLE = r"[;,/&\n]"
RUN_JOINT = r"\s*(?:->|[,;>\u2192]|\b[Tt]hen\b)\s*"
"""What stands between the shifts of a run in one cell."""


class Duty(NamedTuple):
    """One person's day, and the cell that has its shift."""

    person: str
    day: str
    row: Line
    column: int


@dataclass(frozen=True)
class RosterTable:
    """A row for each person, for each day, or for each duty."""

    kind: ClassVar[str] = reading.ROSTER
    table: FoundTable
    person: int | None
    day: int | None
    shifts: Sequence[int]
    """The columns of shifts. Their headers are the days or the people, whichever has no column."""
    post: int | None = None
    """In a roster with a row for each shift, the column that names it. The cells have people."""

    @property
    def roles(self) -> dict[int, str]:
        if self.post is not None:
            return {self.post: "values"} | dict.fromkeys(self.shifts, "grid")
        sides = {self.person: "person", self.day: "day"}
        shifts = dict.fromkeys(self.shifts, "grid" if None in sides else "plan")
        return {at: role for at, role in sides.items() if at is not None} | shifts

    @property
    def has_a_row_for_each_duty(self) -> bool:
        return self.person is not None and self.day is not None

    @property
    def person_header(self) -> str:
        header = "" if self.person is None else tidy(self.table.header.text(self.person))
        return header or "Person"

    def rows(self) -> list[Line]:
        """Return those of people or days, without totals, headings and a second row of days."""
        side = next(at for at in (self.person, self.day, self.post) if at is not None)
        return [row for row in self.table.rows if self._has_duties(row, side)]

    def _has_duties(self, row: Line, side: int) -> bool:
        cells = [*filter(None, map(row.cell, self.shifts))]
        if not any(map(str.isalnum, row.cell(side))) or words.is_total(row.first):
            return False
        if not cells:
            return not words.is_note(row.first) and len(row.cell(side).split()) < 5
        return not self._has_days(row)

    def _has_days(self, row: Line) -> bool:
        cells = [*filter(None, map(row.cell, self.shifts))]
        return bool(cells) and all(
            moments_of(cell) and moments_of(cell)[0].has_day for cell in cells
        )

    def _rows_under_headers(self) -> Iterator[tuple[Line, dict[int, str]]]:
        """Weeks may stand one below the other, each under a row of its own dates."""
        headers = dict(zip(self.shifts, self.headers(), strict=True))
        kept, has_begun = {row.number for row in self.rows()}, False
        for row in self.table.rows:
            if row.number in kept:
                has_begun = True
                yield row, headers
            elif has_begun and self.day is None and self._has_days(row):
                days = {at: tidy(row.text(at)) for at in self.shifts if row.cell(at)}
                if all(moments_of(day)[0].day for day in days.values()):
                    headers = days

    def duties(self) -> Iterator[Duty]:
        for row, headers in self._rows_under_headers():
            for at, header in headers.items():
                if self.post is not None:
                    for person in pieces(row.text(at), _BETWEEN_PEOPLE):
                        yield Duty(tidy(person), header, row, self.post)
                    continue
                person = header if self.person is None else tidy(row.text(self.person))
                day = header if self.day is None else tidy(row.text(self.day))
                yield Duty(person, day, row, at)

    def headers(self) -> list[str]:
        """Return the days across the top. A second Monday is "Mon week 2"."""
        texts = [tidy(self.table.header.text(at)) for at in self.shifts]
        if self.day is not None or len(set(texts)) == len(texts):
            return texts
        by_week = [f"{text} week {place // 7 + 1}" for place, text in enumerate(texts)]
        if len(set(by_week)) == len(texts):
            return by_week
        return [f"day {place}" for place in range(1, len(texts) + 1)]

    def summary(self) -> str:
        return "a roster, whose shifts are the plan"


class Bound(NamedTuple):
    """What a column of numbers says of each person's shifts."""

    role: str
    """`at least`, `at most`, `exactly` or `in a row`."""
    is_weekly: bool = False
    shift: str = ""
    """The one shift that it counts, such as "night". Otherwise it counts all work."""


@dataclass(frozen=True)
class StaffTable:
    kind: ClassVar[str] = reading.PEOPLE
    table: FoundTable
    person: int
    allowed: Sequence[int]
    unavailable: Sequence[Sequence[int]]
    """Days off. Two columns together are the first day and the last."""
    bounds: Mapping[int, Bound]
    attributes: Sequence[int]

    @property
    def roles(self) -> dict[int, str]:
        return {
            **dict.fromkeys(self.attributes, "attribute"),
            self.person: "person",
            **dict.fromkeys(self.allowed, "values"),
            **{at: "unavailable" for columns in self.unavailable for at in columns},
            **{at: bound.role for at, bound in self.bounds.items()},
        }

    def summary(self) -> str:
        used = [at for at, role in self.roles.items() if role not in ("person", "attribute")]
        if not used:
            return "the people"
        return f"each person's limits, in {listed(map(self.table.title, used), 8)}"


@dataclass(frozen=True)
class CoverTable:
    """How many are needed. With no column of days or of shifts, the headers may be those."""

    kind: ClassVar[str] = reading.COVER
    table: FoundTable
    day: int | None
    shift: int | None
    numbers: Mapping[int, str]
    """Each column with its role: `at least` or `at most`."""
    across: str | None = None
    """What heads the columns of numbers, if it is `days` or `shifts`."""
    among: int | None = None
    """A column that says of whom, such as a grade."""

    @property
    def roles(self) -> dict[int, str]:
        sides = (self.day, "day"), (self.shift, "values"), (self.among, "variables")
        return {at: role for at, role in sides if at is not None} | dict(self.numbers)

    def summary(self) -> str:
        if "at most" in self.numbers.values():
            return "cover: how many may work each shift"
        return "cover: the fewest who must work each shift"


@dataclass(frozen=True)
class RunTable:
    """Shifts that nobody may work on days that follow each other."""

    kind: ClassVar[str] = reading.RULES
    table: FoundTable
    columns: Sequence[int]
    """One for each day of a run, or one that has the whole run."""

    @property
    def roles(self) -> dict[int, str]:
        return dict.fromkeys(self.columns, "rule")

    def summary(self) -> str:
        return "runs of shifts that nobody may work"
