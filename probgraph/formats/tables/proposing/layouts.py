"""A table as the proposer sees it: its columns, what the user said of it, and any grid in it."""

import re
from collections import Counter
from collections.abc import Collection, Sequence, Set
from functools import cache
from itertools import pairwise

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.data import TableMapping
from probgraph.formats.tables.mapping.edits import Said
from probgraph.formats.tables.proposing.columns import Column, Form
from probgraph.formats.tables.proposing.finding import heads_a_list
from probgraph.hints import Option
from probgraph.model.lookalikes import loosely
from probgraph.model.schedule.moments import moments_of

_MARKS = words.YES | words.NO
_NUMBERED_DAY = re.compile(r"(?:day|d)?[ _]?(\d{1,3})", re.IGNORECASE)


class Layout:
    def __init__(
        self,
        table: Table,
        mapping: TableMapping | None = None,
        said: Said | None = None,
        marks: Collection[str] = (),
    ) -> None:
        """`table` is as the steps of `mapping` leave it. `marks` are the user's."""
        self.table, self.mapping, self.said = table, mapping or TableMapping(), said or Said()
        self.marks = marks
        self.kind = self.said.kind
        self.name_words = words.words(table.name)
        has_one_column = len(table.columns) == 1
        is_total = cache(words.is_total)
        odd = [
            row for row in table.rows if (row.is_lone and not has_one_column) or is_total(row.first)
        ]
        self.rows = table.rows
        """Without totals, and without rows that hold one cell."""
        if odd:
            numbers = set(map(id, odd))
            self.rows = [row for row in table.rows if id(row) not in numbers]
        columns = table.columns
        if table.sheet.name is None and table.has_header and not heads_a_list(table.header):
            columns = [at for at in columns if at < len(table.header.cells)]  # Others are a fault.
        self.every = [self._column(at, odd) for at in columns]
        self.columns = [
            column for column in self.every if column.role not in ("ignore", "attribute")
        ]
        self.is_unique = cache(self._is_unique)
        self.decides = cache(self._decides)

    def _column(self, at: int, odd: Sequence[Line]) -> Column:
        cells = self.table.cells(at)
        if odd:
            cells = cells - Counter(row.cell(at) for row in odd)
        role = self.said.roles.get(at)
        return Column(self.table, at, self.table.header.cell(at), cells, len(self.rows), role)

    def _is_unique(self, *columns: Column) -> bool:
        """Tell whether no two rows have the same cells there."""
        if any(column.is_unique for column in columns):
            return True
        seen: set[tuple[str, ...]] = set()
        for count, row in enumerate(self.rows if columns[1:] else (), 1):
            seen.add(tuple(row.cell(column.at) for column in columns))
            if len(seen) < count:
                return False
        return bool(columns[1:])

    def _decides(self, first: Column, second: Column) -> bool:
        """Tell whether rows that agree in one column agree in the other."""
        plainly = cache(loosely)
        found: dict[str, str] = {}
        for row in self.rows:
            ours, theirs = row.cell(first.at), row.cell(second.at)
            if not ours or not theirs:
                continue
            if found.setdefault(plainly(ours), plainly(theirs)) != plainly(theirs):
                return False
        return True

    def is_named(self, vocabulary: Set[str]) -> bool:
        return not self.name_words.isdisjoint(vocabulary)

    def called(self, *roles: str) -> list[Column]:
        """Return the columns that were given a role, or else are headed by its very name."""
        chosen = [column for column in self.columns if column.role in roles]
        return chosen or [column for column in self.columns if column.is_called(roles[0])]

    def choice(self, *roles: tuple[str, Column]) -> Option:
        return self.table.choice(*((role, column.at) for role, column in roles))


class Grid:
    """Some columns that an `unpivot` turns into a column for each header row, and one of cells."""

    def __init__(self, layout: Layout, across: Sequence[Column], in_tiers: bool = False) -> None:
        table = layout.table
        self.across = across
        lines = table.tiers if in_tiers and table.tiers else [table.header]
        self.headers = [
            self._made(
                Counter(filter(None, (line.cell(column.at) for column in across))), len(across)
            )
            for line in lines
        ]
        cells: Counter[str] = Counter()
        for column in across:
            cells.update(column.cells)
        self.cells = self._made(cells, len(across) * len(layout.rows))
        self.keeps_blanks = True

    def _made(self, cells: Counter[str], count: int) -> Column:
        first = self.across[0]
        return Column(first.table, first.at, "", cells, count, is_made=True)

    @property
    def header(self) -> Column:
        return self.headers[-1]


def marked_columns(layout: Layout, among: Sequence[Column]) -> list[Column]:
    """Return the columns that hold mostly marks, if that makes a grid."""
    if chosen := [column for column in layout.columns if column.role == "grid"]:
        return chosen
    if layout.called("values") or not layout.columns:
        return []
    known = _MARKS | words.MAYBE | set(layout.marks)
    found: list[Column] = []
    has_marks = False
    for column in among:
        header = column.header
        is_remark = header.endswith("?") or words.is_total(header) or words.is_heading(header)
        is_remark = is_remark or (bool(column.words) and column.words <= words.DESCRIPTIONS)
        is_side = column is layout.columns[0] and column.form is not Form.MARKS
        if not header or is_side or column.role or (is_remark and not column.says(words.PAIR)):
            continue
        marks = sum(count for cell, count in column.cells.items() if cell.casefold() in known)
        if 2 * marks >= column.cells.total() - _is_a_lone_total(layout, column):
            found.append(column)
            has_marks = has_marks or any(
                cell.casefold() in known - words.NO for cell in column.cells
            )
        elif found and re.search(r"\d", header) and not column.says(words.WHO | words.EVENT):
            found.append(column)  # Its cells will be refused one by one.
    if not has_marks or _are_details(layout, found):
        return []
    is_lone = len(layout.columns) == 2 and not any(map(str.isdigit, found[0].cells))
    return found if found[1:] or is_lone else []


def _is_a_lone_total(layout: Layout, column: Column) -> bool:
    """A column of a poll that nobody ticked holds only its total."""
    last = layout.rows[-1].cell(column.at) if layout.rows[1:] else ""
    return last.isdigit() and last not in _MARKS and column.cells.total() == 1


def _are_details(layout: Layout, columns: Sequence[Column]) -> bool:
    """Tell whether they are a few columns of a wide table, such as "Lab required" and "Hours"."""
    may_be_slots = any(re.search(r"\d", c.header) or moments_of(c.header) for c in columns)
    return 2 * len(columns) < len(layout.columns) - 1 and not may_be_slots and not layout.kind


def is_day(text: str) -> bool:
    """A day of a roster may also be a number."""
    moments = moments_of(text)
    is_dated = bool(moments) and moments[0].has_day and not moments[0].time
    return is_dated or bool(_NUMBERED_DAY.fullmatch(text))


def day_columns(among: Sequence[Column], fewest: int) -> list[Column]:
    """Return the columns that are headed by days."""
    days = [column for column in among if is_day(column.header) and not column.role]
    numbers = [
        int(found[1]) for column in days if (found := _NUMBERED_DAY.fullmatch(column.header))
    ]
    follow_each_other = not numbers or 1 in {
        later - earlier for earlier, later in pairwise(numbers)
    }
    return days if len(days) >= fewest and follow_each_other else []
