"""Warning where the seats promise more than there is, or limit nothing."""

import re
from collections import Counter

from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, ROOMS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.hints import Option
from probgraph.model.schedule.rooms import OWN

_NO_SIZES = frozenset(("year", "level", "credits", "ects", "semester", "term", "hours", "minutes"))


def check_seats(relations: Relations, has_sizes: bool, sitters: Counter[str], use: str) -> None:
    for seating in relations.of(SLOTS, ROOMS):
        for at in seating.columns("seats"):
            if not has_sizes:
                _warn_of_no_size(relations, seating.table, at, use)
            _check_total(relations, seating.table, at)
    has_seats = any(seating.has("seats") for seating in relations.of(SLOTS, ROOMS))
    for events in relations.of(EVENTS):
        if has_seats and sitters and not events.has("size"):
            _check_sizes(relations, events)


def _warn_of_no_size(relations: Relations, table: Table, seats: int, use: str) -> None:
    options = [
        events.table.choice(("size", at))
        for events in relations.of(EVENTS)
        for at in events.unused_columns()
        if events.table.has_numbers(at)
    ]
    if options:
        raise table.refusal(
            f"cannot tell which column of the domains needs the seats in {table.title(seats)}.",
            *options,
            table.choice(("ignore", seats)),
        )
    people = [
        relation.table.choice(("person", at))
        for relation in relations.of(EVENTS, ATTENDANCE)
        for at in relation.columns("people")
    ]
    own = Option("rooms", OWN, "Each needs a room of its own, whatever its seats")
    relations.warn(
        f"{table.place(None, seats)}: no column says how many of these seats each variable needs, "
        "so they limit nothing.",
        *([own] if relations.of(ROOMS) and use != OWN else []),
        *people,
        table.choice(("ignore", seats)),
    )


def _check_total(relations: Relations, table: Table, seats: int) -> None:
    """A total in any language is a last row that adds up, and is not named as the others are."""
    rows = [row for row in table.rows if row.cell(seats).isdecimal()]
    if len(rows) < 3 or sum(int(row.cell(seats)) for row in rows) != 2 * int(rows[-1].cell(seats)):
        return
    if rows[3:] or not re.search(r"\d", rows[-1].first):
        relations.warn(
            f"{table.place(rows[-1], seats)}: these seats are the sum of those above, and count "
            "on top of them. If the row is a total, start it with 'Total'."
        )


def _check_sizes(relations: Relations, events: Relation) -> None:
    table = events.table
    no_sizes = words.END | words.CODE | words.VARIABLE | _NO_SIZES
    for at in filter(table.has_numbers, events.unused_columns()):
        header = words.words(table.header.cell(at))
        if not header <= no_sizes and not header & (_NO_SIZES | words.END):
            relations.warn(
                f"{table.place(None, at)}: the seats needed are counted from the enrolments, and "
                f"not taken from the column {table.title(at)}.",
                *(table.choice((role, at)) for role in ("size", "attribute")),
            )
