"""Hypotheses in CSV or JSON files."""

import os
import re

from probgraph.errors import InputError, located, quote
from probgraph.formats.input import sources
from probgraph.formats.input.encodings import decode
from probgraph.formats.input.json_text import expect, parse_json
from probgraph.formats.tables import csv_text
from probgraph.model.hypothesis import Amount


def read_hypothesis(
    path: str | os.PathLike[str], *, encoding: str | None = None
) -> list[tuple[str, str]]:
    """Return a file's patterns with their amounts, in order, as `analyze` takes them."""
    source = sources.one(path)
    with located(source.label):
        text = decode(source.load(), encoding, source.label)
        if text.lstrip().startswith(("{", "[")):
            entries = _from_json(text)
        else:
            entries = [
                (f"line {line}", csv_text.unescape(variable), csv_text.unescape(removed))
                for line, (variable, removed) in csv_text.read_table(text, ("variable", "removed"))
            ]
        return [_removal(*entry) for entry in entries]


def _from_json(text: str) -> list[tuple[str, str, object]]:
    document = parse_json(text)
    if isinstance(document, list):
        rows = [expect(row, dict, "an entry") for row in document]
        return [
            (f"entry {n}", expect(row.get("variable"), str, "'variable'"), row.get("removed"))
            for n, row in enumerate(rows, 1)
        ]
    for wrapper in ("remove", "hypothesis"):
        if isinstance(document.get(wrapper), dict):
            document = document[wrapper]
    return [(quote(pattern), pattern, amount) for pattern, amount in document.items()]


def _removal(place: str, pattern: str, amount: object) -> tuple[str, str]:
    # A spreadsheet may write 3 as 3.00, and 12.5% as 12,5 %.
    text = re.sub(r"^\+|[.,]00?$", "", str(amount).strip()).replace(",", ".")
    try:
        if not pattern:
            raise InputError("the variable is missing.")
        Amount.parse(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return pattern, text
