"""Hypotheses in JSON files and in tables."""

import difflib
import re
from collections.abc import Iterator
from typing import Any

from probgraph.errors import InputError, located, quote
from probgraph.feedback import listed, note
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON, expect, parse_json
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.model.losses.loss import FIELDS, Loss, loss_of_fields

_SPELLINGS = {name: name for name in FIELDS} | {
    "variable": "variables",
    "value": "values",
    "room": "rooms",
    "covered_values": "values",
    "removed": "remove",
    "by_attribute": "by",
    "per_attribute": "per",
    "scenario": "during",
    "scenario_chance": "during_chance",
}

Entry = tuple[str, dict[str, Any]]
"""A place in the file, and the fields of the loss there."""


def read_hypothesis(
    path: sources.Readable, *, encoding: str | None = None
) -> list[tuple[str, str] | Loss]:
    """Return a file's losses in order, as `analyze` takes them.

    One that is only a pattern and an amount comes as that pair.

    Args:
        path: A JSON file or a table, as a path, an open file or a data frame.
        encoding: The code page of text that is not Unicode.
    """
    source = sources.one(path)
    with located(source.label):
        document = Document(source.label, source.load(), encoding)
        is_json = not document.is_workbook and STARTS_AS_JSON.match(document.text)
        entries = _from_json(document.text) if is_json else _from_tables(document)
        return [_loss(*entry) for entry in entries]


def _from_json(text: str) -> Iterator[Entry]:
    document = parse_json(text)
    if isinstance(document, dict):
        wrappers = (document.get(key) for key in ("losses", "remove", "hypothesis"))
        document = next((inner for inner in wrappers if isinstance(inner, dict | list)), document)
    is_keyed = isinstance(document, dict) and document.keys() & {"variables", "rooms"}
    if isinstance(document, dict) and is_keyed and document.keys() & FIELDS[1:5]:
        document = [document]
    if isinstance(document, dict):
        for pattern, amount in document.items():
            yield quote(pattern), {"variables": pattern, "remove": _amount(amount)}
        return
    for number, entry in enumerate(document, 1):
        with located(place := f"entry {number}"):
            fields = expect(entry, dict, "a loss")
            if "variable" in fields and "removed" in fields:
                # A run's own records are a hypothesis too, with all their other keys.
                _refuse_mistyped(list(fields))
                fields = {key: value for key, value in fields.items() if key in _SPELLINGS}
            fields = {_SPELLINGS.get(key, key): value for key, value in fields.items()}
            if fields.get("remove") is not None:
                fields["remove"] = _amount(fields["remove"])
        yield place, fields


def _refuse_mistyped(names: list[str]) -> None:
    for name in names:
        near = difflib.get_close_matches(name, _SPELLINGS, 1, 0.8)
        if near and name not in _SPELLINGS:
            raise InputError(f"{quote(name)} is no field of a loss. Did you mean {near[0]!r}?")


def _from_tables(document: Document) -> Iterator[Entry]:
    found = False
    for sheet in sheets_of(document):
        for place, line in enumerate(sheet.lines):
            names = list(map(csv_text.column_name, line.cells))
            fields = {_SPELLINGS.get(name) for name in names}
            if fields & {"variables", "rooms"} and fields & {"remove", "chance", "mode"}:
                found = True
                yield from _rows(document.label, sheet, names, sheet.lines[place:])
                break
    if not found:
        raise InputError(
            "line 1: found no header with the columns variables, and remove or chance."
        )


def _rows(label: str, sheet: Sheet, names: list[str], lines: list[Line]) -> Iterator[Entry]:
    header, *rows = lines
    columns = {_SPELLINGS[name]: at for at, name in enumerate(names) if name in _SPELLINGS}
    with located(sheet.place(header)):
        _refuse_mistyped(names)
        if len(columns) < sum(name in _SPELLINGS for name in names):
            raise InputError("a column appears twice.")
    if others := [quote(name) for name in names if name and name not in _SPELLINGS]:
        note(f"{label}: passed over the column{'s' if others[1:] else ''} {listed(others)}.")
    for line in rows:
        sheet.check_width(line, header)
        fields = {field: line.text(at) for field, at in columns.items() if line.text(at)}
        if not fields or list(map(csv_text.column_name, line.cells)) == names:
            continue
        if "remove" in fields:
            # A workbook keeps a cell that shows 25% as 0.25.
            is_shown = (line.number, columns["remove"]) in sheet.looks.percentages
            form = r"[\d.]+" if is_shown else r"0\.\d+"
            share = sheet.name is not None and re.fullmatch(form, fields["remove"])
            fields["remove"] = (
                f"{float(share[0]) * 100:.10g}%" if share else _amount(fields["remove"])
            )
            cells = (row.text(columns["remove"]) for row in rows)
            if fields["remove"] == "1" and any(cell.startswith("0.") for cell in cells):
                raise InputError(
                    f"{sheet.place(line, columns['remove'])}: among percentages, this 1 may be "
                    "one value or 100%. Format the column as text, and type the amounts again."
                )
        for key in fields.keys() & {"chance", "during_chance"}:
            fields[key] = fields[key].replace(",", ".")
        if "mode" in fields:
            fields["mode"] = fields["mode"].lower()
        lists = {
            key: [*filter(None, map(str.strip, fields[key].split(";")))]
            for key in ("variables", "values", "rooms")
            if ";" in fields.get(key, "")
        }
        yield sheet.place(line), fields | lists


def _amount(amount: object) -> str:
    # A spreadsheet may write 3 as 3.00, and 12.5% as 12,5 %.
    return re.sub(r"^\+|[.,]00?$", "", str(amount).strip()).replace(",", ".")


def _loss(place: str, fields: dict[str, Any]) -> tuple[str, str] | Loss:
    try:
        loss = loss_of_fields(fields)
    except InputError as error:  # In a file, this is no wrong usage of the command.
        raise InputError(f"{place}: {error.cause}") from None
    if loss.is_plain and len(loss.patterns) == 1 and loss.name is None:
        return loss.patterns[0], fields["remove"]
    return loss
