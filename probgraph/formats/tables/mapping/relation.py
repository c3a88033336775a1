"""A tidy relation: a table after its steps, with the field of each column."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from probgraph.errors import InputError
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.table import Key, Table
from probgraph.formats.tables.mapping.data import TableMapping, Taken
from probgraph.formats.tables.mapping.references import all_named
from probgraph.formats.tables.mapping.steps import name_of


class Use(NamedTuple):
    """The columns that give a field one entry, and what the mapping says of them."""

    columns: tuple[int, ...]
    taken: Taken


@dataclass(eq=False)
class Relation:
    holds: str
    table: Table
    uses: Mapping[str, Sequence[Use]]
    mapping: TableMapping = field(default_factory=TableMapping)
    elsewhere: Collection[Key] = ()
    """The columns that another relation reads from the same table."""
    sources: Sequence[tuple[Table, "Relation"]] = ()
    """Each table that went into it as it stands on its sheet, with the relation that it gave."""

    def columns(self, *fields: str) -> list[int]:
        return [at for name in fields for use in self.uses.get(name, ()) for at in use.columns]

    def column(self, name: str) -> int | None:
        return next(iter(self.columns(name)), None)

    def has(self, *fields: str) -> bool:
        return any(name in self.uses for name in fields)

    def cell(self, row: Line, name: str) -> str:
        """Return what a row has in a field, still escaped. Several columns are joined."""
        return " ".join(filter(None, map(row.cell, self.columns(name))))

    def text(self, row: Line, name: str) -> str:
        return " ".join(filter(None, map(row.text, self.columns(name))))

    def place(self, row: Line, name: str) -> str:
        return self.table.place(row, self.column(name))

    def label(self, name: str) -> str:
        """Return what the user calls a field: the header of its column."""
        at = self.column(name)
        return "" if at is None else self.table.header.text(at)

    def taken(self, column: int) -> Taken:
        every = (use for uses in self.uses.values() for use in uses)
        return next((use.taken for use in every if column in use.columns), Taken(()))

    def separator(self, column: int, usual: Sequence[str] = lists.USUAL) -> str:
        """Return the pattern between the entries of a list in a column's cells."""
        at = self.taken(column).at
        return lists.pattern_of(usual if at is None else at)

    def other_columns(self, *fields: str) -> list[int]:
        """Return the columns that describe a row: all with a header, but those of some fields."""
        table, own = self.table, set(self.columns(*fields, "ignore", "reserve", "cost"))
        in_a_field = set(self.columns(*self.uses))
        return [
            at
            for at in table.columns
            if at not in own and table.header.cell(at) and not table.is_of_a_grid(at)
            if at in in_a_field or table.key(at) not in self.elsewhere
        ]

    def unused_columns(self) -> list[int]:
        """Return the columns that have cells and no field."""
        table, used = self.table, set(self.columns(*self.uses))
        keys = {*map(table.key, used), *self.elsewhere, *self._read_by_steps()}
        return [at for at in table.columns if table.cells(at) and table.key(at) not in keys]

    def _read_by_steps(self) -> Iterator[Key]:
        for step in self.mapping.steps:
            if name_of(step) in ("join", "keep", "drop"):
                with suppress(InputError):  # A later step may have taken the column away.
                    yield from map(self.table.key, all_named(self.table, step[name_of(step)]))

    def with_uses(self, **columns: Sequence[int]) -> "Relation":
        """Return a copy in which some fields have other columns, or none."""
        uses = dict(self.uses)
        for name, own in columns.items():
            uses[name] = [Use((at,), Taken(())) for at in own]
        return replace(self, uses={name: own for name, own in uses.items() if own})

    def one_row_each(self) -> list[Line]:
        """Return the first of the rows that steps made of each row of the sheet."""
        if not self.table.from_cells:
            return self.table.rows
        firsts: dict[tuple[Sheet, int], Line] = {}
        for row in self.table.rows:
            firsts.setdefault(self.table.row_key(row), row)
        return list(firsts.values())
