"""Going through the rows of a relation that names events, and keeping the place of each fault."""

from collections.abc import Callable, Iterable, Sequence

from probgraph.errors import InputError, located
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.faults import Faults
from probgraph.formats.tables.mapping.relation import Relation


class RowReader:
    def __init__(self, relation: Relation, domains: Domains, faults: Faults) -> None:
        self.table, self.domains, self._faults = relation.table, domains, faults
        self.column: int | None = None
        """The cell being read, for a fault to name."""

    def each(self, read: Callable[[Line], None], columns: Sequence[int]) -> None:
        """Read the rows that have something in some columns, and go on after a fault."""
        for row in self.table.rows:
            self.column = None
            if not any(map(row.cell, columns)):
                self.table.skipped.append(row)
                continue
            try:
                read(row)
            except InputError as error:
                is_placed = error.cause.startswith(self.table.place(row, self.column))
                self._faults.add("" if is_placed else self.table.place(row, self.column), error)

    def declare_the_headers(self, columns: Iterable[int]) -> None:
        """Declare the events across the top of a grid first, as they stand on the sheet."""
        table = self.table
        for at in columns:
            if table.key(at) in table.from_headers:
                firsts = {row.cell(at): row for row in table.rows}
                for cell, row in firsts.items():
                    with located(table.place(row, at)):
                        self.variables(at, cell)

    def variable(self, row: Line, column: int) -> str:
        self.column = column
        return self.domains.variable(row.cell(column))

    def variables(self, column: int, cell: str) -> list[str]:
        self.column = column
        return self.domains.variables(cell)
