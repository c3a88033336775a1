"""Enrolments with no column of people: a row of events for each, or a grid of marks."""

from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import ATTENDANCE
from probgraph.formats.tables.proposing.columns import name_signs
from probgraph.formats.tables.proposing.drafts import BY_HEADER, Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, marked_columns
from probgraph.formats.tables.proposing.people import (
    needs_a_seat,
)
from probgraph.model.reading import ENTRIES, HEADER, SHAPE


def with_a_group_in_each_row(layout: Layout, known: Known, is_said: bool) -> Draft | None:
    """Recognise a table in which every column holds events, as each student's exams."""
    columns, chosen = (
        [column for column in layout.columns if column.all_names],
        layout.called("variable"),
    )
    if layout.called("group", "person") or not columns:
        return None
    widths = {len(row.cells) - row.cells.count("") for row in layout.table.rows}
    first, *others = columns
    if chosen:
        is_one = is_said and set(chosen) >= set(columns)
    elif not others:
        has_codes = not layout.table.has_header and name_signs(first, known.listed, True)[-1] == " "
        is_one = has_codes or (is_said and first.has_lists)
    elif layout.table.has_header:
        is_one = False
    elif not is_said:
        is_one = bool(others[1:]) and len(widths) > 1 and others[0].share(first.all_names) >= 0.25
    elif known.listed:
        is_one = first.share(known.listed) >= 0.5 and others[0].share(known.listed) >= 0.5
    else:
        could_be_ids = first.are_digits and len(widths) == 1
        is_one = first.share(set().union(*(c.names for c in others))) >= 0.5 and not could_be_ids
    if not is_one:
        return None
    draft = Draft(ATTENDANCE, layout, 2 * BY_HEADER)
    draft.take("event", columns, ENTRIES if known.holding_events(columns) else SHAPE)
    return draft


def as_a_grid(layout: Layout, known: Known, is_said: bool) -> Draft | None:
    """Recognise students against exams, either way round, with a mark for each enrolment."""
    across = marked_columns(layout, layout.columns)
    sides = [column for column in layout.columns if column not in across and column.cells]
    if len(across) < 2 or not sides:
        return None
    grid, draft = Grid(layout, across), Draft(ATTENDANCE, layout)
    groups, events = layout.called("group", "person"), layout.called("variable")
    headed = [column for column in sides if column.is_about(words.GROUP)]
    named = [column for column in sides if column.is_about(words.EVENT)]
    are_across = grid.header.share(known.listed) > 0.5
    is_chosen = across[0].role is not None
    about_them = words.REMARK | words.VAGUE | words.SIZE | words.DESCRIPTIONS
    is_a_list = sum(not column.says(about_them) for column in sides) > 1
    if (groups and events) or not (is_chosen or any(column.is_unique for column in sides)):
        return None
    if not are_across and not is_chosen and (is_a_list or (named and headed)):
        return None  # Groups and events, with some columns of yes and no.
    if not is_said and not (are_across and not grid.header.are_digits):
        return None
    if not groups and not events:
        if are_across or headed:
            groups = headed or sides
        else:
            events = known.holding_events(sides) or named
    if not groups and not events:
        options = (layout.choice((role, sides[0])) for role in ("group", "variable"))
        draft.refuse("either the rows or the columns of this grid could be the groups.", *options)
        groups = sides
    draft.grids.append(grid)
    grid.keeps_blanks = not known.listed
    if groups:
        draft.take("students" if needs_a_seat(groups[0]) else "people", groups[:1], HEADER, 1)
        draft.take("event", [grid.header], ENTRIES, 2)
    else:
        draft.take("event", events[:1], HEADER, 1)
        draft.take("people", [grid.header], ENTRIES)
    draft.take("mark", [grid.cells], ENTRIES)
    return draft
