"""A table that fits the terminal, without splitting a name or a number."""

import os
import shutil
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from probgraph.cli.terminal import printable
from probgraph.report import cells

# Rich takes about a millisecond a row. A longer table streams out with fixed columns.
_MOST_FITTED_ROWS = 500
_UNLIMITED_WIDTH = 10_000
_NARROWEST_PROSE = 18
_GAP = 2
_BLANK = "\N{BRAILLE PATTERN BLANK}"


class _Column(NamedTuple):
    title: str
    texts: list[str]
    is_numeric: bool
    is_prose: bool
    narrowest: int


def print_table(
    records: Iterable[Mapping[str, Any]],
    headings: Mapping[str, str],
    *,
    percents: Collection[str] = (),
    prose: Collection[str] = (),
    raw: bool = False,
) -> None:
    """Only headings and `prose` columns wrap. `raw` numbers keep six digits, whatever they mean."""
    remaining = iter(records)
    first = list(islice(remaining, _MOST_FITTED_ROWS + 1))
    if raw and len(first) > _MOST_FITTED_ROWS:
        _stream(first, remaining, headings)
        return
    first += remaining
    columns = [
        _column(title, [record.get(key) for record in first], key in percents, key in prose, raw)
        for key, title in headings.items()
    ]
    limited = sys.stdout.isatty() or "COLUMNS" in os.environ
    width = shutil.get_terminal_size().columns if limited else _UNLIMITED_WIDTH
    if len(first) > _MOST_FITTED_ROWS:
        rows = list(zip(*([column.title, *column.texts] for column in columns), strict=True))
        _print_plainly(rows, rows, [column.is_numeric for column in columns])
    elif raw and _width(columns) > width:
        _print_stacked(columns)
    else:
        print("\n\n".join(_drawn(block, width) for block in _blocks(columns, width)))


def _raw(cell: object) -> str:
    if cell is None:
        return ""
    return f"{cell:.6g}" if isinstance(cell, float) else printable(str(cell))


def _column(title: str, values: list[Any], is_share: bool, is_prose: bool, raw: bool) -> _Column:
    from rich.cells import cell_len

    texts = list(map(_raw, values) if raw else map(printable, cells.column(values, is_share)))
    is_numeric = any(isinstance(value, int | float) for value in values)
    if not any(isinstance(value, str) for value in values):
        texts = cells.on_the_point(texts)
    title, widest = printable(title), max(map(cell_len, texts), default=0)
    words = title.split() + ([word for text in texts for word in text.split()] if is_prose else [])
    least = min(widest, _NARROWEST_PROSE) if is_prose else widest
    return _Column(title, texts, is_numeric, is_prose, max([least, *map(cell_len, words)]))


def _width(columns: Sequence[_Column]) -> int:
    return sum(column.narrowest + _GAP for column in columns) - _GAP


def _blocks(columns: list[_Column], width: int) -> Iterator[list[_Column]]:
    """Continue a wide table below itself, with the first column again."""
    block = columns[:2]
    for column in columns[2:]:
        if _width([*block, column]) > width:
            yield block
            block = columns[:1]
        block.append(column)
    yield block


def _drawn(columns: list[_Column], width: int) -> str:
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    spare = max(width - _width(columns), 0)
    widths = [column.narrowest for column in columns]
    for at in sorted(range(len(columns)), key=lambda at: columns[at].is_prose):
        wanted = max(map(cell_len, [columns[at].title, *columns[at].texts])) - widths[at]
        more = min(wanted, spare) if columns[at].is_prose or wanted <= spare else 0
        widths[at], spare = widths[at] + more, spare - more
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for column, own in zip(columns, widths, strict=True):
        side: Any = "right" if column.is_numeric else "left"
        table.add_column(Text(column.title), justify=side, width=own)
    # Rich would trim the spaces that line the decimals up.
    texts = ([t.replace(" ", _BLANK) if c.is_numeric else t for t in c.texts] for c in columns)
    for row in zip(*texts, strict=True):
        table.add_row(*map(Text, row))
    # Without a height, Rich would cut the table at 80 columns on a dumb terminal.
    console = Console(width=_UNLIMITED_WIDTH, height=1)
    with console.capture() as capture:
        console.print(table)
    return "\n".join(line.replace(_BLANK, " ").rstrip() for line in capture.get().splitlines())


def _stream(
    first: list[Mapping[str, Any]], rest: Iterable[Mapping[str, Any]], headings: Mapping[str, str]
) -> None:
    def texts(record: Mapping[str, Any]) -> list[str]:
        return [_raw(record.get(key)) for key in headings]

    start = [list(map(printable, headings.values())), *map(texts, first)]
    numeric = [any(isinstance(r.get(key), int | float) for r in first) for key in headings]
    _print_plainly(start, chain(start, map(texts, rest)), numeric)


def _print_plainly(
    measured: Sequence[Sequence[str]], rows: Iterable[Sequence[str]], numeric: list[bool]
) -> None:
    widths = [max(map(len, column)) for column in zip(*measured, strict=True)]
    for row in rows:
        padded = zip(row, widths, numeric, strict=True)
        print("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in padded).rstrip())


def _print_stacked(columns: list[_Column]) -> None:
    """Give each cell a line, where a query's columns cannot stand side by side."""
    width = max(len(column.title) for column in columns)
    lines = ([f"{c.title:<{width}}  {text}".rstrip() for text in c.texts or [""]] for c in columns)
    print("\n\n".join(map("\n".join, zip(*lines, strict=True))))
