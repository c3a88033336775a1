"""The other columns of the tables of values and of domains."""

from collections.abc import Iterable, Mapping, Sequence

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.dates import check_date
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import DomainTable, ValueTable
from probgraph.model import limits
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.lookalikes import loosely
from probgraph.model.schedule.moments import calendar_of, moments_of
from probgraph.model.spelling import tidy


def value_rows(one: ValueTable) -> list[tuple[Line, str]]:
    """Return each row with its value's name. A blank date repeats the one above."""
    table, found, above = one.table, [], ""
    for row in table.rows:
        cells = [row.cell(at) for at in one.values]
        is_alone = sum(map(bool, row.cells)) == 1 and len(table.columns) > 1
        if words.is_total(row.first) or (is_alone and (words.is_note(row.first) or not all(cells))):
            table.skipped.append(row)
            continue
        cells[0] = above = cells[0] or (above if cells[1:] or one.room is not None else "")
        if not all(cells):
            place = table.place(row, one.values[cells.index("")])
            raise InputError(f"{place}: this row names no value.")
        found.append((row, " ".join(cells)))
    if not found:
        raise table.doubt("this table lists no value.")
    for at in one.values:
        if any(map(moments_of, table.cells.get(at, ()))):
            for row, _ in found:
                with located(table.place(row, at)):
                    check_date(row.cell(at))
    return found


def attributes_of_values(one: ValueTable, rows: Sequence[tuple[Line, Value]]) -> dict[str, Labels]:
    seen: dict[tuple[Value, str], Line] = {}
    for row, value in rows:
        room = "" if one.room is None else row.cell(one.room)
        if seen.setdefault((value, room), row) is not row:
            raise InputError(f"{one.table.place(row)}: the value {quote(value)} appears twice.")
    found = _gathered((one.table, at, row, value) for at in one.attributes for row, value in rows)
    for name, labels in found.items():
        days = calendar_of(list(labels))
        if len(days) == len(labels) and all(day.day and not day.time for day in days.values()):
            has_years = len({day.year for day in days.values()}) > 1
            renamed: dict[str, tuple[Value, ...]] = {}
            for label, own in labels.items():
                day = days[label].day_name(has_years)
                renamed[day] = renamed.get(day, ()) + own
            found[name] = renamed
    return found


def attributes_of_variables(
    rows: Mapping[str, Sequence[tuple[DomainTable, Line]]],
) -> dict[str, Labels]:
    """Where a variable has several rows, only a column in which they agree describes it."""
    found = _gathered(
        (one.table, at, row, name)
        for name, own in rows.items()
        for one, row in own
        for at in one.attributes
    )
    return {
        name: labels
        for name, labels in found.items()
        if sum(map(len, labels.values())) == len(set().union(*labels.values()))
    }


def _gathered(cells: Iterable[tuple[FoundTable, int, Line, Value]]) -> dict[str, Labels]:
    found: dict[str, dict[str, dict[Value, None]]] = {}
    spellings: dict[tuple[int, str], str] = {}
    for table, at, row, member in cells:
        if label := _label(row.text(at)):
            label = spellings.setdefault((at, loosely(label)), label)
            labels = found.setdefault(_label(table.header.text(at)), {})
            labels.setdefault(label, {})[member] = None
    return {name: {k: tuple(v) for k, v in labels.items()} for name, labels in found.items()}


def _label(text: str) -> str:
    text = "".join(char if char.isprintable() else " " for char in tidy(text))
    return " ".join(text.split())[: limits.NAME_LENGTH.most]
