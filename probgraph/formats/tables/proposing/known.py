"""What the other tables say, against which one table's entries are matched."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    DUTIES,
    EVENTS,
    PAIRS,
    PLAN,
    ROOMS,
    RULES,
    SLOTS,
)
from probgraph.formats.tables.proposing.columns import MOMENTS, Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.model.reading import SHAPE
from probgraph.model.schedule.moments import Moment, moments_of

_SAMPLE = 100


class SlotNames:
    """Tells whether a text speaks of a model's slots, before those have been read."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names = set(names)

    @cached_property
    def _moments(self) -> set[Moment]:
        return {moment for name in islice(self.names, 20 * _SAMPLE) for moment in moments_of(name)}

    def has(self, text: str) -> bool:
        """A day or another label counts too."""
        return folded(text) in self.names or any(
            moment.holds(other) or other.holds(moment)
            for moment in moments_of(text)
            for other in self._moments
            if moment.has_day == other.has_day
        )

    def fill(self, column: Column, with_numbers: bool = False) -> bool:
        """Tell whether slots fill most of a column. Numbers could do so by chance."""
        if not self.names or (column.has_numbers and not with_numbers):
            return False
        texts = [text for cell in column.sample[:_SAMPLE] for text in slot_texts(cell)]
        return 2 * sum(map(self.has, texts)) > len(texts)


def slot_texts(cell: str) -> list[str]:
    return lists.pieces(lists.without_date_commas(cell), r"[;,|\n]|\.\.")


def lists_several(column: Column, slots: SlotNames) -> bool:
    """Tell whether slots fill a column, with more than one in some cell."""
    has_several = any(len(re.split(r"[;|\n]", cell)) > 1 for cell in column.sample)
    return (has_several or column.has_lists) and slots.fill(column, with_numbers=True)


@dataclass
class Known:
    """All names are folded."""

    others: Sequence[Layout] = ()
    drafts: Sequence[Draft] = ()
    """The best so far of each other table."""
    values: Sequence[str] | None = None
    """Those that the user has listed."""

    def of(self, *holds: str) -> list[Draft]:
        return [draft for draft in self.drafts if draft.holds in holds]

    def _columns(self, holds: str, *fields: str) -> list[Column]:
        return [column for draft in self.of(holds) for column in draft.columns(*fields)]

    @cached_property
    def listed(self) -> set[str]:
        """The events of the tables that list them."""
        columns = (draft.column("name", "title") for draft in self.of(EVENTS))
        return set().union(*(column.all_names for column in columns if column))

    @cached_property
    def tied(self) -> set[str]:
        """The events that rules and enrolments name."""
        columns = self._columns(ATTENDANCE, "event") + self._columns(RULES, "first", "second")
        columns += self._columns(PAIRS, "first", "second")
        return set().union(*(column.names | column.entries for column in columns))

    @property
    def events(self) -> set[str]:
        return self.listed or self.tied

    @cached_property
    def used_slots(self) -> set[str]:
        """The slots that the events may take, unless only a column's place says so."""
        found: set[str] = set()
        for draft in self.of(EVENTS):
            for column in draft.columns("allowed"):
                is_long = any(name.repeats for name in draft.columns("name"))
                if draft.evidence[column] != SHAPE or column.has_lists or is_long:
                    found.update(folded(text) for cell in column.cells for text in slot_texts(cell))
        return found - words.EVERYTHING - words.NOTHING

    @cached_property
    def listed_slots(self) -> SlotNames:
        names = set(map(folded, self.values or ()))
        for draft in self.of(SLOTS):
            names.update(*(column.all_names for column in draft.layout.columns))
            when = [column.at for column in draft.columns("day", "start")]
            names.update(folded(" ".join(map(row.cell, when))) for row in draft.layout.rows)
        return SlotNames(names - {""})

    @cached_property
    def exact_slots(self) -> set[str]:
        """The names of whole slots, without their days and other labels."""
        names = set(map(folded, self.values or ())) | self.used_slots
        for draft in self.of(SLOTS):
            key = [column.at for column in draft.columns("name") or draft.columns("day", "start")]
            names.update(folded(" ".join(map(row.cell, key))) for row in draft.table.rows)
        return names

    @cached_property
    def slots(self) -> SlotNames:
        return SlotNames(self.listed_slots.names | self.used_slots)

    @property
    def lists_slots(self) -> bool:
        return self.values is not None or bool(self.of(SLOTS))

    @property
    def has_domains(self) -> bool:
        return bool(self.used_slots)

    @property
    def has_a_plan(self) -> bool:
        return bool(self.of(PLAN)) or any(draft.has(*WHEN) for draft in self.of(EVENTS))

    @cached_property
    def rooms(self) -> set[str]:
        columns = self._columns(ROOMS, "name") + self._columns(SLOTS, "room")
        return set().union(*(column.all_names for column in columns))

    @property
    def has_rooms(self) -> bool:
        return bool(self.of(ROOMS) or self.rooms)

    @property
    def has_seats(self) -> bool:
        return any(draft.has("seats") for draft in self.of(SLOTS, ROOMS))

    @property
    def has_timed_slots(self) -> bool:
        for draft in self.of(SLOTS):
            clocks = (
                ":" in cell for c in draft.layout.columns if c.form in MOMENTS for cell in c.sample
            )
            if draft.has("length", "start") or any(clocks):
                return True
        return any(draft.has("start") for draft in self.of(PLAN, EVENTS)) and not self.lists_slots

    @cached_property
    def other_columns(self) -> list[Column]:
        return [column for layout in self.others for column in layout.columns]

    def share_elsewhere(self, column: Column) -> float:
        """Return how much of a column another table has. Numbers count under the same header."""
        alike = [c for c in self.other_columns if not column.are_digits or c.words == column.words]
        return max((column.share(other.all_names) for other in alike), default=0)

    def is_key(self, column: Column) -> bool:
        """Tell whether another table refers to a column's rows, under the same header."""
        alike = (other for other in self.other_columns if other.words == column.words)
        return (
            column.is_unique
            and bool(column.words)
            and any(c.share(column.names) >= 0.5 for c in alike)
        )

    def mentions(self, cell: str) -> bool:
        name = folded(cell)
        is_a_header = any(folded(column.header) == name for column in self.other_columns)
        return is_a_header or any(name in column.names for column in self.other_columns)

    def holding_events(self, columns: Iterable[Column]) -> list[Column]:
        """Return the columns that name events. Numbers can do so by chance, so headers count."""
        unlikely = words.REMARK | words.GROUP | words.GAP | words.VALUE | words.PENALTY
        return [
            column
            for column in columns
            if column.share(self.events) >= 0.5
            if column.says(words.VARIABLE) or not column.says(unlikely) or not column.are_digits
        ]

    @property
    def roster(self) -> Draft | None:
        return next(iter(self.of(DUTIES)), None)
