"""Going through the rows of a table of rules or groups, and keeping the place of each fault."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from probgraph.errors import InputError, placed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.faults import Faults


class RowReader:
    def __init__(self, table: FoundTable, domains: Domains, faults: Faults) -> None:
        self.table, self.domains, self._faults = table, domains, faults
        self.column: int | None = None
        """The cell being read, for a fault to name."""

    def each(self, rows: Iterable[Line], read: Callable[[Line], None]) -> None:
        """Read the rows, and go on after one that has a fault."""
        for row in rows:
            self.column = None
            try:
                read(row)
            except InputError as error:
                self._faults.add(self.table.place(row, self.column), error)

    def across(self, columns: Iterable[int]) -> dict[int, str]:
        """Return the variables that head some columns."""
        header = self.table.header
        try:
            return {at: self.variable(header, at) for at in columns}
        except InputError as error:
            raise placed(self.table.place(header, self.column), error) from None

    def variable(self, row: Line, column: int) -> str:
        self.column = column
        return self.domains.variable(row.cell(column))

    def variables(self, column: int, cell: str) -> list[str]:
        self.column = column
        return self.domains.variables(cell)

    def without_remarks(self, columns: Sequence[int]) -> Iterator[Line]:
        """Yield the rows that name variables in some columns. The others join those skipped."""
        knows = self.domains.knows
        for row in self.table.rows:
            cells = [*filter(None, map(row.cell, columns))]
            if any(map(knows, cells)) or (cells and not _is_remark(self.table, row)):
                yield row
            else:
                self.table.skipped.append(row)


def _is_remark(table: FoundTable, row: Line) -> bool:
    first, filled = row.first, sum(map(bool, row.cells))
    is_alone = filled == 1 and (len(first.split()) > 1 or not words.words(first))
    is_note = words.is_note(first) and filled < 4 and row.number not in table.ordinary_rows
    return is_alone or words.is_total(first) or is_note
