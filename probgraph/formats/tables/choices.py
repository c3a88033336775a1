"""Finding a model's tables, and marking on them what the user has chosen."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from probgraph.errors import InputError, UsageError, located, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells.finding import FoundTable, folded, tables_of
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.cells.sheets import Line, letters
from probgraph.model.reading import GROUPS, KINDS, LIMITS, ROLES, RULES, SKIP

_MOST_HEADER_LINES = 25


def chosen_tables(document: Document | None, options: ReadOptions) -> list[FoundTable]:
    kinds = dict(map(_sheet_choice, options.sheets))
    skipped = [name for name, kind in kinds.items() if kind == SKIP]
    tables = list(_tables(document, "", None, skipped)) if document else []
    own = len(tables)
    for kind in (RULES, GROUPS, LIMITS):
        for number, file in enumerate(getattr(options, kind), 1):
            source = sources.one(file)
            label = f"{kind} {number}" if hasattr(file, "columns") else source.label
            with located(label):
                other = Document(label, source.load(), options.encoding)
                if not (found := list(_tables(other, label, kind, skipped))):
                    raise InputError("the file is empty.")
            tables += found
    seen: Counter[str] = Counter()
    for table in tables:
        seen[folded(table.name)] += 1
        table.name += f"#{count}" if (count := seen[folded(table.name)]) > 1 else ""
    _choose_sheets(tables, own, kinds)
    tables = _with_columns(tables, options.columns)
    marks = dict(map(_mark_choice, options.marks))
    return [replace(table, marks=marks, is_alone=len(tables) == 1) for table in tables]


def _tables(
    document: Document, label: str, kind: str | None, skipped: Sequence[str]
) -> Iterator[FoundTable]:
    for sheet in sheets_of(document, skipped):
        unloaded = [FoundTable(label, sheet, Line(1, []), [])] * (sheet.name in skipped)
        for table in list(tables_of(label, sheet)) or unloaded:
            name = sheet.name or PurePath(document.label).name or "table"
            yield replace(table, name=name, file_kind=kind)


def _sheet_choice(text: str) -> tuple[str, str | None]:
    name, sign, kind = text.rpartition("=")
    if sign and kind.strip().casefold() not in KINDS:
        raise UsageError(f"{quote(kind)} is no kind of table. They are {listed(KINDS, 9)}.")
    return (name.strip(), kind.strip().casefold()) if sign else (text.strip(), None)


def _mark_choice(text: str) -> tuple[str, bool]:
    mark, _, answer = text.casefold().rpartition("=")
    if not mark or answer.strip() not in ("yes", "no"):
        raise UsageError(f"{quote(text)} does not explain a mark: write TEXT=yes or TEXT=no.")
    return mark.strip(), answer.strip() == "yes"


def _choose_sheets(tables: list[FoundTable], own: int, kinds: dict[str, str | None]) -> None:
    """A name with no kind asks for that sheet, and so skips those that are not named."""
    named = []
    for name, kind in kinds.items():
        found = [one for one in tables if folded(one.name) == folded(name)]
        if kind is None:
            found += [one for one in tables if folded(one.sheet.name or "") == folded(name)]
        if not found:
            names = [one.name for one in tables]
            hint = suggest(name, names) or f" There are {listed(map(quote, names), 8)}."
            raise InputError(f"no sheet is named {quote(name)}.{hint}")
        named += found
        for table in found:
            table.kind = kind or table.kind
    for table in tables[:own] if None in kinds.values() else ():
        table.kind = table.kind if table in named else SKIP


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
        (one, at) for one in tables if not tables[1:] for at in one.columns if letters(at) == name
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
