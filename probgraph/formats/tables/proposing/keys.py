"""Finding the columns by which one table refers to the rows of another."""

from collections.abc import Sequence
from itertools import permutations

from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.model.spelling import spelled_out


def mark_keys(tables: Sequence[FoundTable]) -> None:
    """Fill each table's `keys`. The same header tells a number from one that matches by chance."""
    for table, other in permutations(tables, 2):
        theirs = {_header(other, at): at for at in other.columns}
        for at in table.columns:
            header = _header(table, at)
            if not header or header not in theirs or at in table.keys:
                continue
            if other.share(theirs[header], table.names[at]) >= 0.5 and table.is_unique(at):
                table.keys.add(at)


def _header(table: FoundTable, column: int) -> str:
    return spelled_out(table.heading(column)) or folded(table.header.cell(column))
