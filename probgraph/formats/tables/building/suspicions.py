"""Cells that a spreadsheet may have changed, or that do not say what a person sees."""

import re
from collections import Counter
from collections.abc import Sequence

from probgraph.errors import InputError, quote
from probgraph.feedback import listed, note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import Entry
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.parts import DomainTable, Part, Parts
from probgraph.model.reading import DOMAINS, ROOMS, VALUES
from probgraph.model.schedule.moments import moments_of


def check_domains(entries: Sequence[tuple[DomainTable, Entry]], parts: Parts) -> None:
    listed_cells = [(one, e.row, *cell) for one, e in entries if one.values for cell in e.values]
    whole = {text for *_, text in listed_cells if text.isdigit()}
    odd = [cell for cell in listed_cells if not cell[3].isdigit()]
    is_changed = [
        row.cell(at) == text and (_is_date(text) or set(text.split(".")) <= whole)
        for _, row, at, text in odd
    ]
    has_lists = any(entry.values[1:] for one, entry in entries if one.values)
    for one, row, at, text in odd[:1] if whole and has_lists and all(is_changed) else ():
        place = one.table.place(row, at)
        cause = f"{place}: {quote(text)} stands among whole numbers. It may be"
        if _is_date(text):
            raise InputError(f"{cause} a range such as 1-2. Write 1..2, or 1; 2.")
        parts.warn(f"{cause} a list. If so, write {text.replace('.', '; ')}.")
    rows: Counter[tuple[int, str]] = Counter()
    for one, entry in entries:
        rows[key := (id(one), folded(entry.name))] += bool(one.grid)
        if rows[key] == 2:
            parts.warn(
                f"{one.table.place(entry.row, one.variable)}: {quote(entry.name)} has a second "
                "row, and the two count as one. If they are two, give them different names."
            )
    for one in parts.domains:
        for row in one.table.skipped:
            if words.is_bound(row.first) and any(row.cell(at).isdigit() for at in one.grid):
                parts.warn(
                    f"{one.table.place(row)}: the row {quote(row.first)} looks like a rule, and "
                    "is not used as one. Write it in a table of limits."
                )


def _is_date(text: str) -> bool:
    return bool(re.search("[-/]", text)) and any(one.month for one in moments_of(text))


def check_looks(part: Part, parts: Parts, label: str) -> None:
    table, looks = part.table, part.table.sheet.looks
    used = {at for at, role in part.roles.items() if role != "attribute"}
    rows = {row.number: row for row in table.rows if row not in table.skipped}
    lines = rows | {table.header.number: table.header}
    struck = [(n, at) for n, at in sorted(looks.struck) if n in lines and at in used]
    for number, at in [(n, at) for n, at in struck if lines[n].cell(at)][:1]:
        cause = f"{table.place(lines[number], at)}: text is struck out here, and would still count."
        if part.kind in (DOMAINS, VALUES, ROOMS):
            raise InputError(f"{cause} Delete it, or take the line off.")
        parts.warn(
            f"{cause.replace('would still count', 'still counts')} Delete it if it should not."
        )
    hidden = ["the whole sheet"] * looks.is_hidden
    hidden += [f"column {letters(at)}" for at in sorted(used & looks.hidden_columns)]
    hidden += [f"row {number}" for number in sorted(looks.hidden_rows & rows.keys())]
    if hidden:
        note(f"{label} is read with what is hidden in it: {listed(hidden)}.")
