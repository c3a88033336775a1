"""The signs between the entries of a draft's lists."""

from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    EVENTS,
    PLAN,
)
from probgraph.formats.tables.proposing.columns import Column, name_signs, people_signs
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known


def say_the_separators(draft: Draft, known: Known) -> None:
    for column, signs in separators_of(draft, known).items():
        if signs != list(lists.USUAL):
            used = tuple(
                sign for sign in signs if sign == ";" or any(sign in c for c in column.cells)
            )
            draft.said[column] = Taken((), used)


def separators_of(draft: Draft, known: Known) -> dict[Column, list[str]]:
    """Return the signs between the entries of each column that may hold lists."""
    layout = draft.layout
    who = draft.columns("students", "people")
    events = draft.columns("event") if draft.holds == ATTENDANCE else []
    found = {}
    for column in events:
        has_one_row = not who or (not any(c.is_made for c in who) and layout.is_unique(*who))
        found[column] = name_signs(column, known.listed, has_one_row) if not column.is_made else []
    has_one_row = draft.holds == EVENTS or (not draft.grids and layout.is_unique(*events))
    for column in who:
        found[column] = people_signs(column, has_one_row) if not column.is_made else []
    if draft.holds in (EVENTS, PLAN) and not known.has_rooms:
        for column in draft.columns("room"):
            found[column] = _signs_between_rooms(column)
    return found


def _signs_between_rooms(column: Column) -> list[str]:
    """Take "Hall, North campus" for one room, unless each part of it is a room by itself."""
    weak = []
    for sign in (",", "&", "/", " and "):
        parts = [cell.split(sign) for cell in column.cells if sign in cell]
        if any(column.names.issuperset(map(folded, own)) for own in parts):
            weak.append(sign)
    return [*lists.USUAL, "+", *weak] if weak else list(lists.USUAL)
