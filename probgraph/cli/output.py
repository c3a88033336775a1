"""Data on standard output, as a table, JSON or CSV."""

import io
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from probgraph.cli.options import Format
from probgraph.cli.table import print_table
from probgraph.cli.terminal import printable, wrapped

Record = Mapping[str, Any]


def say(text: str = "") -> None:
    print(wrapped(text, sys.stdout))


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def print_csv(records: Iterable[Record], columns: Sequence[str]) -> None:
    from probgraph.formats.tables.cells.csv_text import escape, write_rows

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    kept = "" if sys.stdout.isatty() else "\n\t"

    def cell(value: object) -> object:
        if isinstance(value, str):
            return escape(printable(value, keep=kept))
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
