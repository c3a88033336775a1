"""Finding a model's tables, and marking on them what the user has chosen."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from probgraph.doubts import doubt_of
from probgraph.errors import InputError, UsageError, located, quote, suggest
from probgraph.feedback import counted, listed
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells.broken_lines import rejoined
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.cells.sheets import Line, Sheet, letters
from probgraph.formats.tables.cells.stamps import on_one_clock
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.proposing import first_row
from probgraph.formats.tables.proposing.finding import tables_of
from probgraph.hints import Option
from probgraph.model.reading import GROUPS, KINDS, LIMITS, ROLES, RULES, SKIP

_MOST_HEADER_LINES = 25


class _File(NamedTuple):
    document: Document
    label: str
    """Empty for the main file, whose name is put before any error."""
    kind: str | None
    sheets: list[Sheet]


def chosen_tables(document: Document | None, options: ReadOptions) -> list[FoundTable]:
    """Return the tables of all files, with their times on the clock of one zone."""
    kinds = dict(map(_sheet_choice, options.sheets))
    skipped = [name for name, kind in kinds.items() if kind == SKIP]
    files = _files(document, options, skipped)
    every = [sheet for file in files for sheet in file.sheets]
    sheets, zone = on_one_clock(every, options.zone)
    tables: list[FoundTable] = []
    for file in files:
        own, sheets = sheets[: len(file.sheets)], sheets[len(file.sheets) :]
        with located(file.label):
            found = _tables(file._replace(sheets=own), skipped)
            if file.label and not found:
                raise InputError("the file is empty.")
        tables += found
    seen: Counter[str] = Counter()
    for table in tables:
        seen[folded(table.name)] += 1
        table.name += f"#{count}" if (count := seen[folded(table.name)]) > 1 else ""
    _choose_sheets(tables, list(map(_sheet_choice, options.sheets)))
    _choose_headers(tables, options)
    tables = _with_columns(tables, options.columns)
    marks = dict(map(_mark_choice, options.marks))
    return [replace(table, marks=marks, is_alone=len(tables) == 1, zone=zone) for table in tables]


def _files(document: Document | None, options: ReadOptions, skipped: Sequence[str]) -> list[_File]:
    def opened(document: Document, label: str, kind: str | None) -> _File:
        name = PurePath(document.label).name
        sheets = [replace(sheet, file=name) for sheet in sheets_of(document, skipped)]
        return _File(document, label, kind, sheets)

    files = []
    for option, kind in (("tables", None), (RULES, RULES), (GROUPS, GROUPS), (LIMITS, LIMITS)):
        for number, file in enumerate(getattr(options, option), 1):
            source = sources.one(file)
            label = f"{option} {number}" if hasattr(file, "columns") else source.label
            with located(label):
                other = Document(label, source.load(), options.encoding, source.is_on_disk)
                files.append(opened(other, label, kind))
            if document and document.label == label and not document.is_workbook:
                document = None  # The option says what the main file holds.
    return [opened(document, "", None), *files] if document else files


def _tables(file: _File, skipped: Sequence[str]) -> list[FoundTable]:
    document, label, kind, sheets = file
    tables = []
    for sheet in sheets:
        found = list(tables_of(label, sheet))
        if not found and sheet.name in skipped:
            found = [FoundTable(label, sheet, Line(1, []), [])]
        for table in found:
            table.name = sheet.name or PurePath(document.label).name or "table"
            table.file_kind = kind
            if sheet.name is None:
                _rejoin_rows(table)
        tables += found
    if len(tables) == 1 and document.is_on_disk and not document.is_workbook:
        tables[0].path = document.label
    return tables


def _rejoin_rows(table: FoundTable) -> None:
    table.rows, later = rejoined(table.header, table.rows)
    if later:
        others = f", and so are {counted(len(later) - 1, 'more line')}" if later[1:] else ""
        table.doubts.append(
            doubt_of(
                f"{table.place(later[0])}: this line is read as the rest of the one above{others}. "
                "To be sure, put a text that has line breaks in double quotes."
            )
        )


def _choose_headers(tables: list[FoundTable], options: ReadOptions) -> None:
    """Read the first row as any other where the user says so, or where it looks like them."""
    if options.no_header is False:
        return
    texts = (text.partition("=")[2].rpartition("!")[2] for text in options.columns)
    named = {folded(text) for text in texts if text != "" and not text.isupper()}
    for table in tables:
        if table.kind == SKIP or not table.header.cells:
            continue
        if options.no_header:
            if len(tables) == 1 or not first_row.has_header_words(table):
                first_row.without_header(table)
        elif named.isdisjoint(map(folded, table.header.cells)) and first_row.looks_like_a_row(
            table
        ):
            if not _is_named_elsewhere(table, tables):
                text = f"{table.place()}: this row is like those below it, so it is not a header."
                answers = [Option("no_header", True), Option("no_header", False)]
                table.doubts.append(doubt_of(text, answers))
            first_row.without_header(table)


def _is_named_elsewhere(table: FoundTable, tables: Sequence[FoundTable]) -> bool:
    """Tell whether a name in the first row stands in a row of another table."""
    names = {cell for cell in table.header.cells if cell and not cell.isdigit()}
    rows = (row for other in tables if other is not table for row in other.rows)
    return any(not names.isdisjoint(row.cells) for row in rows)


def _sheet_choice(text: str) -> tuple[str, str | None]:
    name, sign, kind = text.rpartition("=")
    if sign and kind.strip().casefold() not in KINDS:
        raise UsageError(
            f"{quote(kind)} is no kind of table. They are {listed(KINDS, len(KINDS))}."
        )
    return (name.strip(), kind.strip().casefold()) if sign else (text.strip(), None)


def _mark_choice(text: str) -> tuple[str, bool]:
    mark, _, answer = text.casefold().rpartition("=")
    if not mark or answer.strip() not in ("yes", "no"):
        raise UsageError(f"{quote(text)} does not explain a mark: write TEXT=yes or TEXT=no.")
    return mark.strip(), answer.strip() == "yes"


def _choose_sheets(tables: list[FoundTable], choices: list[tuple[str, str | None]]) -> None:
    """Give tables their kinds. A name with none skips its file's sheets that are not named."""
    named, narrowed_files = [], set()
    for name, kind in choices:
        found = [table for table in tables if folded(table.name) == folded(name)]
        if kind is None:
            found += [table for table in tables if folded(table.sheet.name or "") == folded(name)]
        if not found:
            names = [table.name for table in tables]
            hint = suggest(name, names) or f" There are {listed(map(quote, names), 8)}."
            raise InputError(f"no sheet is named {quote(name)}.{hint}")
        named += found
        for table in found:
            table.kind = kind or table.kind
            if kind is None:
                narrowed_files.add(table.label)
    for table in tables:
        if table.label in narrowed_files and table not in named:
            table.kind = SKIP


def _with_columns(tables: list[FoundTable], texts: Sequence[str]) -> list[FoundTable]:
    for text in texts:
        role, sign, header = (part.strip() for part in text.partition("="))
        role = role.casefold().replace("_", " ").replace("-", " ")
        role = "values" if role == "value" else role
        if not sign or role not in ROLES:
            raise UsageError(
                f"{quote(text)} gives no column a role: write ROLE=HEADER. "
                f"The roles are {listed(ROLES, len(ROLES))}."
            )
        within = [one for one in tables if folded(header).startswith(f"{folded(one.name)}!")]
        header = header[len(within[0].name) + 1 :] if within else header
        pool = within or [one for one in tables if one.kind != SKIP]
        found = _headed(pool, header) or _lettered(pool, header) or _headed_elsewhere(pool, header)
        if not found:
            headers = [cell for one in pool for cell in one.header.cells if cell]
            hint = suggest(header, headers) or f" There are {listed(map(quote, headers), 8)}."
            raise InputError(f"no column is headed {quote(header)}.{hint}")
        for table, at in found:
            table.chosen[at] = role
    return tables


def _headed(tables: list[FoundTable], header: str) -> list[tuple[FoundTable, int]]:
    cells = ((one, at) for one in tables for at in range(len(one.header.cells)))
    return [
        (one, at) for one, at in cells if header and folded(one.header.text(at)) == folded(header)
    ]


def _lettered(tables: list[FoundTable], name: str) -> list[tuple[FoundTable, int]]:
    return [
        (one, at)
        for one in tables
        if not tables[1:]
        for at in range(max(len(line.cells) for line in (one.header, *one.rows)))
        if letters(at) == name
    ]


def _headed_elsewhere(tables: list[FoundTable], header: str) -> list[tuple[FoundTable, int]]:
    """The user knows the header better than the guess of which row it is."""
    for table in tables:
        last = table.rows[-1].number if table.rows else 0
        for line in table.sheet.lines[:_MOST_HEADER_LINES]:
            if folded(header) in map(folded, filter(None, line.cells)) and line.number < last:
                rows = [one for one in table.sheet.lines if line.number < one.number <= last]
                table.header, table.rows = line, rows
                return _headed([table], header)
    return []
