"""Rows of a CSV file that a line break in a long text has cut in two."""

from probgraph.formats.tables.cells.sheets import Line


def rejoined(header: Line, rows: list[Line]) -> tuple[list[Line], list[Line]]:
    """Return the rows with the pieces of each put together, and the later pieces.

    Pieces are short lines that together have the header's width, and meet in a text of words.
    """
    width = len(header.cells)
    whole: list[Line] = []
    later: list[Line] = []
    at = 0
    while at < len(rows):
        row, end = rows[at], at + 1
        while len(row.cells) < width and end < len(rows) and _goes_on(row, rows[end], width):
            joint = f"{row.cells[-1]} {rows[end].cells[0]}"
            row = Line(row.number, [*row.cells[:-1], joint, *rows[end].cells[1:]])
            end += 1
        if end > at + 1 and len(row.cells) == width:
            whole.append(row)
            later += rows[at + 1 : end]
            at = end
        else:
            whole.append(rows[at])
            at += 1
    return whole, later


def _goes_on(row: Line, below: Line, width: int) -> bool:
    fits = len(row.cells) > 1 and len(row.cells) + len(below.cells) - 1 <= width
    return fits and len(f"{row.cells[-1]} {below.cells[0]}".split()) > 4
