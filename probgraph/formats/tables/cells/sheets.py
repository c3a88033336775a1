"""A CSV file, or a sheet of a workbook, as rows of text."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.formats.tables.cells import csv_text


class Origin(NamedTuple):
    """Where the cells of a row stand, once a step of a mapping has moved them."""

    sheet: "Sheet"
    spots: Mapping[int | str, tuple[int | None, int]]
    """For the key of each column that moved: its cell's row, if that is another, and column."""


class Line(NamedTuple):
    number: int
    cells: list[str]
    """Still escaped: see `csv_text`."""
    origin: Origin | None = None

    @property
    def is_lone(self) -> bool:
        """Whether only one of its cells holds anything."""
        return len(self.cells) - self.cells.count("") == 1

    @property
    def first(self) -> str:
        """The first cell that holds anything."""
        return next(filter(None, self.cells), "")

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        return csv_text.unescape(self.cell(column))

    def with_cell(self, column: int, cell: str) -> "Line":
        """Return a copy with one cell set, which may lie past its end."""
        cells = self.cells + [""] * (column + 1 - len(self.cells))
        cells[column] = cell
        return Line(self.number, cells, self.origin)


Merge = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last cell, each as its row and column from 0."""
Spot = tuple[int, int]
"""A row's number, from 1, and a column, from 0."""


@dataclass
class Looks:
    """What a person sees on a sheet, beyond the values of its cells."""

    are_unknown: bool = False
    """In .xls and .xlsb, none of this can be seen."""
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)
    percentages: set[Spot] = field(default_factory=set)
    padded: dict[Spot, int] = field(default_factory=dict)
    """The width to which zeros fill a number."""


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str | None
    """None for a CSV file."""
    lines: list[Line]
    """Those that hold anything."""
    looks: Looks = field(default_factory=Looks)
    file: str = ""
    """The name of its file, with no folder."""
    label: str = ""
    """Its file as an error names it, or nothing if the error will name that anyway."""
    path: str | None = None
    """Its file, if that is one of text and an option can name it."""
    file_kind: str | None = None
    """What the option that brought its file says of it, as `--rules` does."""

    def source(self, line: Line) -> str:
        """Say where a row is, for an answer that may be read long after the import."""
        return f"{self.file}, {self.place(line)}" if self.file else self.place(line)

    def place(self, line: Line, column: int | None = None) -> str:
        if self.name is None:
            return f"line {line.number}" + ("" if column is None else f", column {letters(column)}")
        spot = f"row {line.number}" if column is None else f"cell {letters(column)}{line.number}"
        return f"sheet {quote(self.name)}, {spot}"

    def check_width(self, line: Line, header: Line) -> None:
        """In CSV, a cell past the header is a piece of one that should have been quoted."""
        if self.name is None and any(line.cells[len(header.cells) :]):
            raise InputError(
                f"{self.place(line)}: {len(line.cells)} cells under {len(header.cells)} columns. "
                "Put a cell that holds the separator in double quotes."
            )


def letters(column: int) -> str:
    """Name a column as a spreadsheet does.

    >>> letters(0), letters(27)
    ('A', 'AB')
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_of(name: str) -> int:
    """Return the column with these letters, from 0.

    >>> column_of("A"), column_of("AB")
    (0, 27)
    """
    number = 0
    for letter in name:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
