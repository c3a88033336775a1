"""Applying a mapping to sheets. Nothing is guessed, and what does not fit is refused."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from probgraph.errors import InputError, located, quote
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.areas import Area, cut
from probgraph.formats.tables.cells.sheets import Sheet
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping import reshaping
from probgraph.formats.tables.mapping.data import TableMapping, Taken
from probgraph.formats.tables.mapping.fields import (
    DUTIES,
    EVENTS,
    HOLDINGS,
    NOTHING,
    PLAN,
    SLOTS,
    check_fields,
)
from probgraph.formats.tables.mapping.references import all_named
from probgraph.formats.tables.mapping.relation import Relation, Use
from probgraph.formats.tables.mapping.steps import after_steps
from probgraph.model.reading import TableFile

# One file often has these on a sheet for each day or month, and they are then one table.
_CONTINUED = (DUTIES, PLAN, SLOTS)
_CLOCK_FIELDS = ("start", "end")


class Sheets:
    """The sheets of a model's files. Each table is cut out of them once, and has one name."""

    def __init__(self, sheets: Sequence[Sheet], files: Sequence[TableFile] = ()) -> None:
        self.every, self.files = sheets, files
        self._tables: dict[tuple[Sheet, Area, int], Table] = {}

    def table(self, sheet: Sheet, area: Area, header_rows: int) -> Table:
        if (sheet, area, header_rows) not in self._tables:
            table = self._tables[sheet, area, header_rows] = cut(sheet, area, header_rows)
            table.name = sheet.name or sheet.file
        return self._tables[sheet, area, header_rows]

    def tables_of(self, mapping: TableMapping) -> list[Table]:
        return [
            self.table(sheet, area, mapping.header_rows)
            for sheet in self.named_by(mapping)
            for area in mapping.areas
        ]

    def named_by(self, mapping: TableMapping) -> list[Sheet]:
        """Return the sheets that a mapping means. That of one file fits it under any name."""
        files = list(dict.fromkeys(sheet.file for sheet in self.every))
        wanted = _matching(mapping.file, files) or (files if len(files) == 1 else [])
        if not wanted and mapping.holds != NOTHING:
            raise InputError(
                f"{mapping.passage.place('file')}: no file is named {quote(mapping.file)}. "
                f"There are {listed(map(quote, files), 8)}."
            )
        sheets = [sheet for sheet in self.every if sheet.file in wanted]
        if not mapping.sheets:
            return sheets
        names, found = [sheet.name or "" for sheet in sheets], []
        for pattern in mapping.sheets:
            own = _matching(pattern, names)
            if not own and mapping.holds != NOTHING:
                there = listed(map(quote, filter(None, names)), 8)
                raise InputError(
                    f"{mapping.passage.place('sheet')}: no sheet is named {quote(pattern)}. "
                    + (f"There are {there}." if there else "A CSV file has none: leave this out.")
                )
            found += [sheet for sheet in sheets if (sheet.name or "") in own and sheet not in found]
        return found


def _matching(pattern: str, names: Sequence[str]) -> list[str]:
    if pattern in names:
        return [pattern]
    wanted = folded(pattern)
    return [name for name in names if folded(name) == wanted or fnmatchcase(folded(name), wanted)]


def relations_of(mappings: Sequence[TableMapping], sheets: Sheets) -> list[Relation]:
    """Return the tidy relations. Tables that continue each other are one."""
    for mapping in mappings:
        check_fields(mapping.holds or NOTHING, mapping.fields, mapping.passage.place("fields"))
    parts = [
        (table, relation_of(mapping, table))
        for mapping in mappings
        if mapping.holds != NOTHING
        for table in sheets.tables_of(mapping)
    ]
    groups: dict[Hashable, list[tuple[Table, Relation]]] = {}
    for table, relation in parts:
        siblings = [other for own, other in parts if own is table and other is not relation]
        relation.elsewhere = {
            other.table.key(at) for other in siblings for at in other.columns(*other.uses)
        }
        _check_widths(table, [relation, *siblings])
        groups.setdefault(_continuation(relation), []).append((table, relation))
    return list(map(_as_one, groups.values()))


def relation_of(mapping: TableMapping, table: Table) -> Relation:
    assert mapping.holds is not None
    table = after_steps(table, mapping.steps, mapping.passage)
    uses: dict[str, list[Use]] = {}
    for name, every in mapping.fields.items():
        with located(mapping.passage.place("fields", name)):
            uses[name] = [use for taken in every for use in _uses(table, taken)]
            count = sum(len(use.columns) for use in uses[name])
            if count > 1 and not HOLDINGS[mapping.holds].fields[name].takes_several:
                raise InputError(f"the field {name} takes one column. Join these with a step.")
    relation = Relation(mapping.holds, table, uses, mapping)
    for at in relation.columns(*_CLOCK_FIELDS):
        relation.table = _with_clock_times(relation.table, at)
    return relation


def _uses(table: Table, taken: Taken) -> list[Use]:
    """A list of columns is read together, and a range one by one."""
    columns = all_named(table, taken.columns)
    if taken.columns[1:]:
        return [Use(tuple(columns), taken)]
    return [Use((at,), taken) for at in columns]


def _with_clock_times(table: Table, column: int) -> Table:
    new = {cell: clocks.respelled(cell) for cell in table.cells(column)}
    if all(cell == clock or (cell.isdigit() and len(cell) < 3) for cell, clock in new.items()):
        return table  # Small whole numbers alone may count periods.
    rows = [row.with_cell(column, new.get(row.cell(column), "")) for row in table.rows]
    return replace(table, rows=rows)


def _check_widths(table: Table, relations: Sequence[Relation]) -> None:
    """In CSV, a cell past the header is a piece of one that should have been quoted."""
    width = len(table.header.cells)
    if table.sheet.name is not None or table.width <= width:
        return
    keys = {
        relation.table.key(at) for relation in relations for at in relation.columns(*relation.uses)
    }
    if keys.isdisjoint(range(width, table.width)):
        skipped = {row.number for row in relations[0].table.skipped}
        with located(table.sheet.label):
            for row in table.rows:
                if row.number not in skipped and not words.is_note(row.first):
                    table.sheet.check_width(row, table.header)


def _continuation(relation: Relation) -> Hashable:
    """Return what a relation shares with those that continue it."""
    is_planned = relation.holds == EVENTS and relation.has("day", "start", "slot")
    if relation.holds not in _CONTINUED and not is_planned:
        return id(relation.mapping)
    return relation.holds, *((name, len(relation.columns(name))) for name in _fields(relation))


def _fields(relation: Relation) -> list[str]:
    return sorted(relation.uses.keys() - {"details", "ignore"})


def _as_one(parts: Sequence[tuple[Table, Relation]]) -> Relation:
    first, *others = (relation for _, relation in parts)
    if not others:
        first.sources = parts
        return first
    fields = _fields(first)
    alike = [
        dict(zip(relation.columns(*fields), first.columns(*fields), strict=False))
        for relation in (first, *others)
    ]
    table = reshaping.stacked([relation.table for relation in (first, *others)], alike)
    return replace(first, table=table, sources=parts)
