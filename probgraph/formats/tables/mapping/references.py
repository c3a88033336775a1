"""How a mapping names columns: by a header, by letters, or as a range such as B:M."""

import re
from collections.abc import Sequence
from itertools import groupby

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.model.arguments import one_or_many

_LETTERS = re.compile(r"\$?([A-Z]{1,3})")
_HEADERS_SHOWN = 12


def columns_named(table: Table, reference: str) -> list[int]:
    """A header goes before the same letters, which are then written "$A"."""
    if (at := _headed(table, reference)) is not None:
        return [at]
    first, colon, last = reference.partition(":")
    if not colon:
        return [_one(table, reference)]
    start, end = _one(table, first), _one(table, last) if last else _last(table)
    if end < start:
        raise InputError(f"the columns {quote(reference)} end before they start.")
    return list(range(start, end + 1))


def all_named(table: Table, references: str | Sequence[str]) -> list[int]:
    return [at for reference in one_or_many(references) for at in columns_named(table, reference)]


def one_named(table: Table, reference: str) -> int:
    columns = columns_named(table, reference)
    if columns[1:]:
        raise InputError(f"this takes one column, and {quote(reference)} has {len(columns)}.")
    return columns[0]


def _last(table: Table) -> int:
    """Return the last column that stands on the sheet."""
    own = [at for at in table.columns if isinstance(table.key(at), int)]
    return max(own or table.columns or [0])


def _headed(table: Table, header: str) -> int | None:
    headers = [table.header.text(at) for at in range(len(table.header.cells))]
    found = [at for at, text in enumerate(headers) if text == header]
    found = found or [at for at, text in enumerate(headers) if _plain(text) == _plain(header)]
    if found[1:] and header:
        choice = listed(map(table.letter, found), word="or")
        raise InputError(f"several columns are headed {quote(header)}. Write its letter: {choice}.")
    return found[0] if found and header else None


def _plain(header: str) -> str:
    return " ".join(folded(header).split())


def _one(table: Table, reference: str) -> int:
    if (at := _headed(table, reference)) is not None:
        return at
    if lettered := _LETTERS.fullmatch(reference):
        for at in range(table.width):
            if table.letter(at) == lettered[1] and not table.is_of_a_grid(at):
                return at
    names = [table.header.text(at) or table.letter(at) for at in table.columns]
    raise InputError(
        f"the table at {table.place()} has no column {quote(reference)}."
        f"{suggest(reference, names)} It has {listed(map(quote, names), _HEADERS_SHOWN) or 'none'}."
    )


def reference_to(table: Table, column: int) -> str:
    """Name a column by its header where that is enough, so that it may move on its sheet."""
    header, letter = table.header.text(column), table.letter(column)
    headers = [_plain(table.header.text(at)) for at in range(len(table.header.cells))]
    if header and headers.count(_plain(header)) == 1:
        return header
    return f"${letter}" if _plain(letter) in headers else letter


def references_to(table: Table, columns: Sequence[int]) -> list[str]:
    """Name many columns as ranges. One that runs to the last column will take in any new ones."""
    headers = {_plain(cell) for cell in table.header.cells}
    references = []
    for _, entries in groupby(enumerate(columns), lambda entry: entry[1] - entry[0]):
        run = [at for _, at in entries]
        first, last = (table.letter(at) for at in (run[0], run[-1]))
        first, last = (f"${text}" if _plain(text) in headers else text for text in (first, last))
        if run[1:]:
            references.append(f"{first}:" if run[-1] == _last(table) else f"{first}:{last}")
        else:
            references.append(first)
    return references
