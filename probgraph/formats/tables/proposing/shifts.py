"""Drafting the shifts of a roster, and the runs of them that nobody may work."""

from collections.abc import Set

from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import (
    RULES,
    RUNS,
    SLOTS,
)
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.cover import cover_beside
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.roster_words import (
    SHIFT,
    holds_shifts,
    on_the_roster,
    shifts_in,
)
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import ENTRIES, SKIP

_FORBIDS = words.FORBIDDEN | {"cannot", "never", "no", "illegal", "prohibited"}
_FOLLOWS = frozenset(("then", "next", "followed", "second", "run", "runs", "sequence", "sequences"))


def draft_shifts(layout: Layout, known: Known) -> Draft | None:
    """Recognise a table with a row for each shift. It may say which cannot come the day after."""
    draft, shifts = Draft(SLOTS, layout, 6), on_the_roster(known, "shift")
    holding = [
        column for column in layout.columns if column.share(shifts) >= 0.5 and column.is_unique
    ]
    if not shifts - words.OFF - words.LEAVE:  # The roster is still blank.
        holding = [
            column for column in layout.columns if column.is_about(SHIFT) and column.is_unique
        ]
    holding = layout.called("values") or sorted(holding, key=lambda column: column.says(_FOLLOWS))
    if not holding or len(holding[0].all_names) < len(shifts - words.OFF - words.LEAVE):
        return None
    draft.take("name", holding[:1], ENTRIES)
    shifts = shifts_in(known) | holding[0].all_names
    followers = [c for c in draft.open_columns if holds_shifts(c, shifts) and not c.has_numbers]
    if followers and followers == [c for c in draft.open_columns if not c.says(words.PENALTY)]:
        return None
    when = when_among(draft.free)
    draft.take("start", [when.start], ENTRIES)
    draft.take("end", [when.end], ENTRIES)
    hours = [c for c in draft.free if c.says({"paid"}) or (c.says(words.HOURS) and c.has_numbers)]
    hours = [c for c in hours if c.says({"paid"}) or not c.says(words.LENGTH | {"rest", "break"})]
    draft.take_first("paid", "paid", sorted(hours, key=lambda column: not column.says({"paid"})))
    draft.take_first("length", "length", (c for c in draft.free if c.says(words.LENGTH)))
    if draft.has("end", "paid", "length") and (cover := cover_beside(draft, known)):
        draft.beside.append(cover)
        draft.score += 3
    for column in followers:
        if column.role == "rule" or (column.says(_FOLLOWS) and column.says(_FORBIDS)):
            runs = Draft(RUNS, layout)
            runs.take("shifts", [holding[0], column])
            draft.beside.append(runs)
    return draft


def run_columns(layout: Layout, shifts: Set[str]) -> list[Column]:
    columns = [column for column in layout.columns if holds_shifts(column, shifts)]
    return sorted(columns, key=lambda column: column.says(_FOLLOWS) and len(columns) == 2)


def draft_runs(layout: Layout, known: Known) -> Draft | None:
    """A run could as well be one that is wanted, so a word must say that it is forbidden."""
    table, columns = layout.table, run_columns(layout, shifts_in(known))
    if not columns:
        return None
    draft = Draft(RUNS, layout, 4)
    draft.take("shifts", columns, ENTRIES)
    draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))
    others = [cell for column in draft.free for cell in column.cells]
    title = [line.first for line in table.sheet.lines[:3] if line.number < table.header.number]
    said = words.words(" ".join([table.name, *title, *table.header.cells]))
    is_said_in_each_row = others and all(words.words(cell) & _FORBIDS for cell in others)
    is_backwards = said & {"after", "follow"} and not said & {"day", "next"}
    if (
        layout.kind
        or table.sheet.file_kind
        or ((said & _FORBIDS or is_said_in_each_row) and not is_backwards)
    ):
        return draft
    if others or is_backwards or not said & _FOLLOWS:
        return None
    draft.doubt(
        f"{table.place()}: these are taken for shifts that nobody may "
        "work one day after the other.",
        table.taken_as(RULES)._replace(label="That is right: they are forbidden runs"),
        table.taken_as(SKIP),
    )
    return draft
