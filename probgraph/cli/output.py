"""Data on standard output, as a table, JSON or CSV."""

import json
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from probgraph.cli.options import Format
from probgraph.cli.terminal import printable, wrapped
from probgraph.feedback import figure

Record = Mapping[str, Any]

# Rich takes about a millisecond a row. A longer table streams out with fixed columns.
_MOST_FITTED_ROWS = 500
_UNLIMITED_WIDTH = 10_000


def say(text: str = "") -> None:
    print(wrapped(text, sys.stdout))


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def print_csv(records: Iterable[Record], columns: Sequence[str]) -> None:
    from probgraph.formats.tables.csv_text import escape, write_rows

    def cell(value: object) -> object:
        if isinstance(value, str):
            return escape(value)
        return json.dumps(value) if isinstance(value, dict | list | bool) else value

    rows = ([cell(record.get(column)) for column in columns] for record in records)
    write_rows(sys.stdout, chain([list(map(cell, columns))], rows))


def print_records(output: Format, records: Iterable[Record], columns: Sequence[str]) -> None:
    """Print JSON or CSV as the records come."""
    if output is Format.csv:
        print_csv(records, columns)
        return
    opening = "["
    for record in records:
        sys.stdout.write(f"{opening}\n  {json.dumps(record)}")
        opening = ","
    print("[]" if opening == "[" else "\n]")


def print_listing(output: Format, records: Sequence[Record], headings: Mapping[str, str]) -> None:
    """Print the columns with a heading in a table, and all of them otherwise."""
    if output is not Format.table:
        print_records(output, records, list(records[0] if records else headings))
    elif records:
        print_table(records, headings)


def print_object(output: Format, record: Record) -> None:
    if output is Format.json:
        print_json(record)
    else:
        print_csv([record], list(record))


def print_table(
    records: Iterable[Record], headings: Mapping[str, str], number: Callable[[float], str] = figure
) -> None:
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    def cells(record: Record) -> list[str]:
        values = (record.get(key) for key in headings)
        return [
            "" if v is None else number(v) if isinstance(v, float) else printable(str(v))
            for v in values
        ]

    remaining = iter(records)
    first = list(islice(remaining, _MOST_FITTED_ROWS + 1))
    titles, rows = list(map(printable, headings.values())), list(map(cells, first))
    numeric = [any(isinstance(r.get(key), int | float) for r in first) for key in headings]
    widths = [max(map(cell_len, column)) for column in zip(titles, *rows, strict=True)]
    if len(first) > _MOST_FITTED_ROWS:
        for row in chain([titles], rows, map(cells, remaining)):
            padded = zip(row, widths, numeric, strict=True)
            print("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in padded).rstrip())
        return

    limited = sys.stdout.isatty() or "COLUMNS" in os.environ
    console = Console(width=shutil.get_terminal_size().columns if limited else _UNLIMITED_WIDTH)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    # Text folds before a number does, as long as that leaves the text some room.
    needed = sum(w if right else min(w, 6) for w, right in zip(widths, numeric, strict=True))
    if needed + 2 * len(widths) > console.width:
        _print_stacked(titles, rows or [[""] * len(titles)])
        return
    for title, right in zip(titles, numeric, strict=True):
        side: Any = "right" if right else "left"
        table.add_column(Text(title), justify=side, overflow="fold", no_wrap=right)
    for row in rows:
        table.add_row(*map(Text, row))
    with console.capture() as capture:
        console.print(table)
    print("\n".join(line.rstrip() for line in capture.get().splitlines()))


def _print_stacked(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Give each cell a line, where the columns cannot stand side by side."""
    width = max(map(len, titles))
    blocks = (
        "\n".join(
            f"{title:<{width}}  {cell}".rstrip() for title, cell in zip(titles, row, strict=True)
        )
        for row in rows
    )
    print("\n\n".join(blocks))
