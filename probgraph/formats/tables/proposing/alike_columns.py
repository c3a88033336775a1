"""Columns of enrolments that hold one kind of thing, and the questions that tell kinds apart."""

from collections.abc import Sequence
from itertools import chain, combinations

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import EVENTS
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.people import (
    needs_a_seat,
)
from probgraph.model.reading import SKIP

_MOST_COMPARED = 50


def without_twins(layout: Layout, kinds: list[list[Column]]) -> list[list[Column]]:
    """Two students may have one name, and one student's name may be typed in two ways."""

    def stands_for(kind: list[Column], other: list[Column]) -> bool:
        forwards, backwards = decides(layout, kind, other), decides(layout, other, kind)
        if kind[0].words & other[0].words & words.GROUP:
            return forwards or (backwards and kind[0].says(words.CODE))
        return forwards and backwards

    kept: list[list[Column]] = []
    for kind in sorted(
        kinds, key=lambda kind: (not kind[0].says(words.CODE), not needs_a_seat(kind[0]))
    ):
        if not any(stands_for(earlier, kind) for earlier in kept):
            kept.append(kind)
    return [kind for kind in kinds if kind in kept]


def alike_columns(layout: Layout, columns: Sequence[Column]) -> list[list[Column]]:
    """Gather columns such as "Exam 1" and "Exam 2", or two that hold the same people."""

    def stem(column: Column) -> frozenset[str]:
        return frozenset(word for word in column.words if not word.isdigit())

    kinds = {column: [column] for column in columns}
    for first, second in combinations(columns[:_MOST_COMPARED], 2):
        if kinds[first] is kinds[second]:
            continue
        is_numbered = stem(first) and stem(first) - words.PAIR == stem(second) - words.PAIR
        # One of a thousand students may have a teacher's name.
        overlap = len(first.names & second.names)
        are_shared = (
            20 * overlap > min(len(first.names), len(second.names)) and not first.are_digits
        )
        if is_numbered or (are_shared and _differ(layout, first, second)):
            joined = sorted(kinds[first] + kinds[second], key=lambda column: column.at)
            kinds |= dict.fromkeys(joined, joined)
    return list({id(kind): kind for kind in kinds.values()}.values())


def _differ(layout: Layout, first: Column, second: Column) -> bool:
    rows = (row for row in layout.rows if row.cell(first.at) in second.cells)
    return any(row.cell(first.at) != row.cell(second.at) for row in rows)


def decides(layout: Layout, kind: list[Column], other: list[Column]) -> bool:
    if kind is other or kind[1:] or other[1:]:
        return kind is other
    return layout.decides(kind[0], other[0])


def ask_for_the_groups(draft: Draft, kinds: list[list[Column]]) -> None:
    layout, table, events = draft.layout, draft.table, draft.columns("event")
    every = list(chain(*kinds))
    choices = [*kinds, every] if layout.is_unique(*events) or len(kinds) == 2 else kinds
    options = [
        layout.choice(*(("group", c) for c in kind), *(("variable", c) for c in events))
        for kind in choices
    ]
    if not any(column.says(words.SITTER) for column in layout.columns):
        options.append(table.taken_as(EVENTS))
    if not (table.is_alone or layout.kind or table.sheet.file_kind):
        options.append(table.taken_as(SKIP))
    titles = listed((column.title for column in every), word="or")
    draft.refuse(f"the groups could be in {titles}.", *options)


def ask_for_both(draft: Draft, likely: list[list[Column]], headed: Sequence[Column]) -> None:
    """Offer each way to give the two roles to different columns.

    In a wide table there are too many, so the events are asked for first.
    """
    layout, cause = draft.layout, "cannot tell which column holds the variables."
    every, chosen = alike_columns(layout, draft.free), draft.chosen("group", "person")
    likeliest_first = likely + [kind for kind in every if kind not in likely]
    if len(every) > 3 and not chosen:
        choices = [layout.choice(*(("variable", c) for c in kind)) for kind in likeliest_first]
        draft.refuse(cause, *choices[:29], draft.table.taken_as(EVENTS))
        return
    readings = [
        (events, groups)
        for events in likeliest_first
        for groups in ([chosen] if chosen else every)
        if not set(events) & set(groups)
    ]
    readings.sort(
        key=lambda reading: (
            reading[1][0] not in headed,
            len(reading[0]) == len(reading[1]) == 1 and reading[1][0].is_unique,
        )
    )
    options = (
        layout.choice(*(("variable", c) for c in events), *(("group", c) for c in groups))
        for events, groups in readings
    )
    draft.refuse(cause, *options)
