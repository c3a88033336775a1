"""The reserves that a mapping adds. Each gets copies of the rows of a day, a room or a person."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats.tables.building.attributes import naming_columns
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.csv_text import escape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Trial
from probgraph.formats.tables.mapping.fields import DUTIES, ROOMS, SLOTS, STAFF
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of
from probgraph.model.schedule.roster import days_named

# What is true of one person, and not of another like it.
_OF_ONE_PERSON = ("shift", "start", "end", "leave", "unavailable")


def add_the_trials(relations: Relations) -> None:
    for trial in relations.settings.reserves:
        with located(f"the reserve {quote(trial.name)}"):
            if trial.adds == "day":
                _add_a_day(relations, trial)
            elif trial.adds == "room":
                _add_a_copy(relations, trial, relations.of(ROOMS), "name")
            else:
                _add_a_copy(relations, trial, relations.of(DUTIES, STAFF), "person")


def _add_a_copy(relations: Relations, trial: Trial, tables: Sequence[Relation], key: str) -> None:
    known = {folded(x.text(row, key)): x.text(row, key) for x in tables for row in x.table.rows}
    if not known:
        raise InputError(f"the files have no table with a row for each {trial.adds}.")
    if folded(trial.name) in known:
        raise InputError(f"there is already a {trial.adds} of that name.")
    if folded(trial.like) not in known:
        hint = suggest(trial.like, known.values())
        raise InputError(f"there is no {trial.adds} {quote(trial.like)} to copy.{hint}")
    for relation in tables:
        rows = [
            x for x in relation.table.rows if folded(relation.text(x, key)) == folded(trial.like)
        ]
        others = relation.uses.keys() - {key, "details", "ignore"}
        if relation.holds == STAFF and others and others.issubset(_OF_ONE_PERSON):
            continue  # A table of leave.
        cells = dict.fromkeys(relation.columns(key, *_OF_ONE_PERSON), "")
        cells[relation.columns(key)[0]] = _cell(trial.name)
        if trial.seats is not None:
            cells |= dict.fromkeys(relation.columns("seats"), str(trial.seats))
        _append(relations, relation, [_with_cells(row, cells) for row in rows], trial)


def _add_a_day(relations: Relations, trial: Trial) -> None:
    slots = relations.only(SLOTS)
    if slots is None or relations.of(DUTIES):
        raise InputError("the files have no table with a row for each slot.")
    naming, table = naming_columns(slots), slots.table
    column = [*slots.columns("day"), *naming][0]
    days = [day for day in table.cells(column) if _is_on(day, trial.like, table.cells(column))]
    rows = [row for row in table.rows if row.cell(column) in days]
    if not rows:
        raise InputError(f"the table of slots has no day {quote(trial.like)} to copy.")
    moments = calendar_of(list(table.cells(column)))
    new_day = _written_like(trial.name, moments.get(days[0]))
    if any(_is_on(day, new_day, table.cells(column)) for day in table.cells(column)):
        raise InputError("there is already a day of that name.")

    def name_of(row: Line) -> str:
        return " ".join(map(row.cell, naming))

    names, copies = list(dict.fromkeys(map(name_of, rows))), []
    for row in rows:
        cells = {at: _on_another_day(row.cell(at), new_day) for at in table.columns}
        cells |= dict.fromkeys(slots.columns("day"), _cell(new_day))
        if all(cells[at] == row.cell(at) for at in naming):
            cells[naming[0]] = _cell(f"{trial.name} ({names.index(name_of(row)) + 1})")
        copies.append(_with_cells(row, cells))
        relations.copied_slots[name_of(copies[-1])] = name_of(row)
    _append(relations, slots, copies, trial)


def _written_like(day: str, original: Moment | None) -> str:
    """Among dates, a day needs its own. A weekday is the next such day after the original."""
    if original is None or not (original.day and original.month):
        return day
    new = calendar_of([day]).get(day)
    if new is None or not new.has_day or not (new.month or original.year):
        raise InputError("the other days have dates, so give it one, such as 23 January.")
    if not original.year:
        return day
    after = date(original.year, original.month, original.day)
    if not (new.day and new.month):
        return str(after + timedelta(((new.weekday or 0) - after.weekday() - 1) % 7 + 1))
    # With no year, it is the nearest such date.
    year = new.year or original.year + round((original.month - new.month) / 12)
    try:
        return str(date(year, new.month, new.day))
    except ValueError:
        raise InputError("there is no such date.") from None


def _is_on(cell: str, day: str, column: Iterable[str]) -> bool:
    return cell in days_named(day, column) or folded(cell).startswith(f"{folded(day)} ")


def _on_another_day(cell: str, day: str) -> str:
    """Rewrite a cell that tells its day, such as "Fri", "22 January" or "Fri 09:00"."""
    old = next(iter(moments_of(cell)), None)
    if old is None or not old.has_day:
        return cell
    new = calendar_of([day]).get(day)
    named = day if old.day or new is None else new.day_name().split()[0]
    return _cell(f"{named} {old.time}" if old.time else named)


def _cell(text: str) -> str:
    return str(escape(text))


def _with_cells(row: Line, cells: dict[int, str]) -> Line:
    for at, cell in cells.items():
        row = row.with_cell(at, cell)
    return row


def _append(relations: Relations, relation: Relation, rows: Sequence[Line], trial: Trial) -> None:
    """Add rows below a table, with the reserve's name and its cost."""
    if not rows:
        return
    table, columns, header = relation.table, {}, relation.table.header
    for offset, name in enumerate(("reserve", "cost")):
        columns[name] = relation.columns(name) or [table.width + offset]
        if not relation.has(name):
            header = header.with_cell(table.width + offset, name.capitalize())
    cells = {columns["reserve"][0]: _cell(trial.name), columns["cost"][0]: str(trial.cost)}
    below = max(row.number for row in table.rows) + 1 - min(row.number for row in rows)
    added = [_with_cells(row, cells)._replace(number=row.number + below) for row in rows]
    longer = replace(table, header=header, rows=[*table.rows, *added])
    relations.swap(relation, replace(relation.with_uses(**columns), table=longer))
