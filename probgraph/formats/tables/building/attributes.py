"""The rows of the slots, and the other columns of slots and events."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells.dates import check_date
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model import limits
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.lookalikes import loosely
from probgraph.model.schedule.moments import calendar_of, moments_of
from probgraph.model.schedule.slot_clock import ENDS
from probgraph.model.spelling import spelled_out, tidy


def naming_columns(slots: Relation) -> list[int]:
    return slots.columns("name") or slots.columns("day", "start")


def slot_rows(slots: Relation) -> list[tuple[Line, str]]:
    """Return each row with its slot's name."""
    table, columns, found = slots.table, naming_columns(slots), []
    for row in table.rows:
        cells = list(map(row.cell, columns))
        if not all(cells):
            raise InputError(
                f"{table.place(row, columns[cells.index('')])}: this row names no value."
            )
        found.append((row, " ".join(cells)))
    if not found:
        raise table.refusal("this table lists no value.")
    for at in columns:
        if any(map(moments_of, table.cells(at))):
            for row, _ in found:
                with located(table.place(row, at)):
                    check_date(row.cell(at))
    return found


def attributes_of_slots(slots: Relation, rows: Sequence[tuple[Line, Value]]) -> dict[str, Labels]:
    table, seen = slots.table, dict[tuple[Value, str], Line]()
    for row, value in rows:
        if (first := seen.setdefault((value, slots.cell(row, "room")), row)) is not row:
            raise InputError(
                f"{table.place(row)}: the slot {quote(value)} is also at "
                f"{table.sheet_of(first).place(first)}. Delete one, or add a column 'Room' if they "
                "are two rooms."
            )
    columns = _describing_columns(slots)
    found = _gathered((name, at, row, value) for at, name in columns for row, value in rows)
    for name, labels in found.items():
        days = calendar_of(list(labels))
        if len(days) == len(labels) and all(day.day and not day.time for day in days.values()):
            has_years = len({day.year for day in days.values()}) > 1
            renamed: dict[str, tuple[Value, ...]] = {}
            for label, members in labels.items():
                day = days[label].day_name(has_years)
                renamed[day] = renamed.get(day, ()) + members
            found[name] = renamed
    return found


def _describing_columns(slots: Relation) -> list[tuple[int, str]]:
    """Return the columns that are attributes, each with its name.

    The parts of a slot's name are too, but one with a date has that already. The calendar finds a
    slot's day and its end by their names, so those are called so, whatever their headers.
    """
    table, naming = slots.table, naming_columns(slots)
    left_out = set(naming if not naming[1:] else ())
    left_out.update(at for at in slots.columns("day") if at in naming and _has_days(table, at))
    if slots.has("room") and not table.is_unique(*naming):
        left_out.update(naming, slots.columns("seats", "room"))
    names = {at: table.header.text(at) for at in slots.other_columns() if at not in left_out}
    for at in slots.columns("end"):
        if not set(spelled_out(table.header.text(at)).split()) & ENDS:
            names[at] = "End"
    for at in slots.columns("day"):
        is_named_so = table.header.text(at).casefold() in ("day", "date")
        if at not in left_out and not is_named_so and not _has_days(table, at):
            names[at] = "Day"
    return list(names.items())


def _has_days(table: Table, column: int) -> bool:
    found = [moments[0].has_day for cell in table.cells(column) if (moments := moments_of(cell))]
    return 2 * sum(found) > len(table.cells(column))


def attribute_columns(events: Relation) -> list[int]:
    """Return the columns that describe an event. Its people, size and length do too."""
    return events.other_columns("name", "allowed", "mark", "unavailable", "times", *WHEN)


def attributes_of_events(rows: Mapping[str, Sequence[tuple[Relation, Line]]]) -> dict[str, Labels]:
    """Where an event has several rows, only a column in which they agree describes it."""
    columns = cache(
        lambda events: [(events.table.header.text(at), at) for at in attribute_columns(events)]
    )
    found = _gathered(
        (header, at, row, name)
        for name, own in rows.items()
        for events, row in own
        for header, at in columns(events)
    )
    return {
        name: labels
        for name, labels in found.items()
        if sum(map(len, labels.values())) == len(set().union(*labels.values()))
    }


def _gathered(cells: Iterable[tuple[str, int, Line, Value]]) -> dict[str, Labels]:
    found: dict[str, dict[str, dict[Value, None]]] = {}
    spellings: dict[tuple[str, str], str] = {}
    label_of = cache(_label)
    for header, at, row, member in cells:
        if label := label_of(row.text(at)):
            label = spellings.setdefault((header, loosely(label)), label)
            found.setdefault(label_of(header), {}).setdefault(label, {})[member] = None
    return {name: {k: tuple(v) for k, v in labels.items()} for name, labels in found.items()}


def _label(text: str) -> str:
    text = "".join(char if char.isprintable() else " " for char in tidy(text))
    return " ".join(text.split())[: limits.NAME_LENGTH.most]
