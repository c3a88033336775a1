"""The steps that change what cells say, or which rows there are."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import PurePath

from probgraph.errors import InputError
from probgraph.formats.tables.cells import clocks, lists
from probgraph.formats.tables.cells.areas import area_of
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.data import Step
from probgraph.formats.tables.mapping.references import all_named, one_named
from probgraph.formats.tables.mapping.reshaping import with_new_columns
from probgraph.model import limits
from probgraph.model.arguments import one_or_many
from probgraph.model.schedule.calendar import MINUTES_A_DAY

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


def skip(table: Table, step: Step) -> Table:
    """Pass over the rows that start with one of some texts, such as totals and notes."""
    starts = set(map(folded, one_or_many(step["skip"])))
    is_skipped = cache(lambda cell: folded(unescape(cell)) in starts)
    return _without(table, lambda row: is_skipped(row.first))


def keep(table: Table, step: Step) -> Table:
    """Keep only the rows that have one of some texts in a column, or else anything there."""
    has_it = _test(table, step["keep"], step.get("is"))
    return _without(table, lambda row: not has_it(row))


def drop(table: Table, step: Step) -> Table:
    return _without(table, _test(table, step["drop"], step.get("is")))


def _test(table: Table, column: str, texts: str | Sequence[str] | None) -> Callable[[Line], bool]:
    at = one_named(table, column)
    if texts is None:
        return lambda row: bool(row.cell(at))
    wanted = set(map(folded, one_or_many(texts)))
    return lambda row: folded(row.text(at)) in wanted


def _without(table: Table, is_dropped: Callable[[Line], bool]) -> Table:
    rows, skipped = [], list(table.skipped)
    for row in table.rows:
        if is_dropped(row):
            skipped.append(row)
        else:
            rows.append(row)
    return replace(table, rows=rows, skipped=skipped)


def fill_down(table: Table, step: Step) -> Table:
    """Let a blank cell repeat the one above it."""
    above = dict.fromkeys(all_named(table, step["fill_down"]), "")
    rows = []
    for row in table.rows:
        filled = row
        for at in above:
            if row.cell(at):
                above[at] = row.cell(at)
            elif above[at]:
                filled = filled.with_cell(at, above[at])
        rows.append(filled)
    return replace(table, rows=rows)


def headings(table: Table, step: Step) -> Table:
    """Make a column of the rows that hold one text, and so head those below them."""
    heading = table.above.first if table.above and is_a_heading(table.above) else ""
    rows, cells = [], []
    for row in table.rows:
        if is_a_heading(row):
            heading = row.first
        else:
            rows.append(row)
            cells.append([heading])
    return with_new_columns(replace(table, rows=rows), [step["headings"]], cells)


def is_a_heading(row: Line) -> bool:
    """A heading that was merged across the table stands in each of its cells."""
    return len(set(row.cells) - {""}) == 1


def add(table: Table, step: Step) -> Table:
    """Add a column with one text. In it, {sheet}, {file} and a cell such as {A1} are filled in."""
    sheet = table.sheet

    def filled_in(found: re.Match[str]) -> str:
        if found[1] in ("sheet", "file"):
            name = sheet.name if found[1] == "sheet" else None
            return name or PurePath(sheet.file).stem
        area = area_of(found[1])
        return "".join(line.text(area.left) for line in sheet.lines if line.number == area.top)

    text = _PLACEHOLDER.sub(filled_in, step["text"])
    return with_new_columns(table, [step["add"]], [[text]] * len(table.rows))


def join(table: Table, step: Step) -> Table:
    columns, joint = all_named(table, step["join"]), step.get("with", " ")
    cells = ([joint.join(filter(None, map(row.cell, columns)))] for row in table.rows)
    return with_new_columns(table, [step["into"]], cells, like=columns[0])


def split(table: Table, step: Step) -> Table:
    """Give each entry of a list a row, or with `into` or `like`, each part of a text a column."""
    at = one_named(table, step["split"])
    if "like" in step:
        parts = _PLACEHOLDER.split(step["like"])
        if not parts[1:] or not all(parts[2:-1:2]):
            raise InputError('write each part in braces, with a sign between: "{code} - {title}".')
        cells = (_parts_like(row.cell(at), parts[::2]) for row in table.rows)
        return with_new_columns(table, parts[1::2], cells, like=at)
    separator = lists.pattern_of(one_or_many(step.get("at", lists.USUAL)))
    if "into" in step:
        names = one_or_many(step["into"])
        cells = (_parts_at(row.cell(at), separator, len(names)) for row in table.rows)
        return with_new_columns(table, names, cells, like=at)
    rows: list[Line] = []
    for row in table.rows:
        rows += [
            row.with_cell(at, entry) for entry in lists.pieces(row.cell(at), separator) or [""]
        ]
        limits.WORKBOOK_CELLS.check(len(rows))
    return replace(table, rows=rows)


def _parts_at(cell: str, separator: str, count: int) -> list[str]:
    parts = re.split(separator, cell, maxsplit=count - 1) if count > 1 else [cell]
    return [part.strip() for part in parts] + [""] * (count - len(parts))


def _parts_like(cell: str, signs: Sequence[str]) -> list[str]:
    """Cut a text at some signs in turn. Where one is missing, the later parts are blank."""
    rest, parts = cell.removeprefix(signs[0]), []
    for sign in signs[1:-1]:
        part, _, rest = rest.partition(sign)
        parts.append(part.strip())
    return [*parts, rest.removesuffix(signs[-1]).strip()]


def replace_texts(table: Table, step: Step) -> Table:
    """Respell whole cells, such as the days of the week in another language."""
    new = {folded(old): text for old, text in step["with"].items()}
    rows = table.rows
    for at in all_named(table, step["replace"]):
        rows = [row.with_cell(at, new.get(folded(row.text(at)), row.cell(at))) for row in rows]
    return replace(table, rows=rows)


def divide(table: Table, step: Step) -> Table:
    """Cut the hours from a start to an end into a row for every so many minutes."""
    columns, minutes = all_named(table, step["divide"]), step["every"]
    if len(columns) != 2 or not 1 <= minutes <= MINUTES_A_DAY:
        raise InputError('this takes a start and an end, and minutes: ["From", "To"], every = 30.')
    rows = []
    for row in table.rows:
        start, end = (clocks.minutes_in(clocks.respelled(row.cell(at))) for at in columns)
        if start is None or end is None or (end or MINUTES_A_DAY) <= start:
            raise InputError(f"{table.place(row)} has no start with a later end.")
        for first in range(start, (end or MINUTES_A_DAY) - minutes + 1, minutes):
            begun = row.with_cell(columns[0], clocks.clock_of(first))
            rows.append(begun.with_cell(columns[1], clocks.clock_of(first + minutes)))
        limits.DOMAIN_SIZE.check(len(rows))
    return replace(table, rows=rows)
