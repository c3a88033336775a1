"""Telling whether a text speaks of a model's values, before those have been read."""

from collections.abc import Iterable
from itertools import islice

from probgraph.formats.tables.cells.lists import pieces, without_date_commas
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.proposing.value_tables import day_and_time
from probgraph.model.schedule.moments import moments_of

_SAMPLE = 100


class Mentions:
    def __init__(self, names: Iterable[str], listings: Iterable[FoundTable]) -> None:
        """`names` are folded values, and `listings` tables with a row for each value."""
        self._names = set(names)
        for table in listings:
            self._names.update(*table.names.values())
            when = day_and_time(table)
            self._names.update(" ".join(map(row.cell, when)) for row in table.filled_rows)
        self._moments = {one for name in self._names for one in moments_of(name)}

    def is_value(self, text: str) -> bool:
        """A day or another label counts too."""
        return folded(text) in self._names or any(
            one.holds(other) or other.holds(one)
            for one in moments_of(text)
            for other in self._moments
            if one.has_day == other.has_day
        )

    def fill(self, table: FoundTable, column: int, with_numbers: bool = False) -> bool:
        """Tell whether values fill most of a column. Numbers could do so by chance."""
        cells = map(without_date_commas, islice(table.cells[column], _SAMPLE))
        texts = [piece for cell in cells for piece in pieces(cell, r"[;,|\n]|\.\.")]
        if table.has_numbers(column) and not with_numbers:
            return False
        return 2 * sum(map(self.is_value, texts)) > len(texts)
