"""Tables with a row for each event: lessons, fixtures, or a published timetable.

Their people stand beside them, and where no column names an event, the row is the event.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.lists import has_lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Parts,
    PlanTable,
)
from probgraph.formats.tables.proposing.value_tables import day_and_period, day_and_time
from probgraph.model.reading import EVENTS, PLAN
from probgraph.model.spelling import spelled_out

# A school's week has some 50 periods, so a larger number is of something else.
_MOST_TIMES = 100
# "Speaker email" and "Class room" hold no people.
_ABOUT_A_PERSON = (
    words.ALLOWED - words.VALUE
    | words.FORBIDDEN
    | words.LENGTH
    | words.WHEN
    | {
        *("email", "mail", "phone", "bio", "type", "code", "title", "room", "score", "goals"),
    }
)


class Events(NamedTuple):
    domains: DomainTable
    people: list[int]
    planned: list[int]
    """The columns that say when each is held."""


def people_columns(table: FoundTable, variable: int | None = None) -> list[int]:
    """Return the columns of those who are at an event. The user's pick among them stands."""
    chosen = [at for at in table.pinned("group") if at in table.chosen]
    counts = table.headed(words.SIZE | words.AMOUNT | words.SEATS)
    headed = [
        at
        for at in table.headed(words.PRESENT | {"students", "groups", "group"})
        if at != variable and table.cells[at] and not (at in counts and table.has_numbers(at))
        if not words.words(table.header.cell(at)) & _ABOUT_A_PERSON
        if not words.says_how_often(table.header.cell(at))
    ]
    if set(chosen) & set(headed):
        return chosen
    return sorted([*chosen, *(at for at in headed if at not in table.chosen)])


def as_events(table: FoundTable, has_values: bool, has_enrolments: bool) -> Events | None:
    """Return the reading of a table whose rows are events, if no other guess would give it.

    `has_values` and `has_enrolments` say what the other tables hold.
    """
    if table.kind not in (None, EVENTS) or table.pinned("other variable") or not table.rows:
        return None
    times = _times_column(table)
    name = _name_column(table)
    people = people_columns(table, name)
    when = day_and_time(table)
    when = when if when[1:] or not day_and_period(table) else day_and_period(table)
    when = [at for at in when if at not in table.chosen and not has_lists(table, at)]
    when = when or _named_slots(table)
    places_each = name is not None and (has_enrolments or len(when) > 1)
    places_each = places_each or bool(table.kind) or _has_a_room_at_each_time(table, when)
    is_timetable = (bool(people) or places_each) and _is_timetable(table, when)
    if has_values and (name is not None or not (people or table.kind)):
        is_timetable = False  # It is a list of events or a plan, as the other tables show.
    is_of_sides = len([at for at in table.headed(words.SIDES) if at in people]) == 2
    is_told = len(table.pinned("group")) > 1 and name is None and not _naming_columns(table)
    is_told = is_told and not table.pinned("variable") and bool(table.chosen)
    is_told = is_told or ("plan" in table.chosen.values() and not has_values and _is_bare(table))
    is_of_titles = bool(people) and _title_column(table) is not None and _is_bare(table)
    is_plain = times is not None or is_timetable or is_of_sides or is_of_titles
    if not (table.kind or is_plain or is_told):
        return None
    naming = [name] if name is not None else _naming_columns(table, people)
    if name is not None and times is None:
        domains = DomainTable(table, name)
    else:
        table = _with_names(table, naming, times, " v " if naming == people[:2] else " ")
        domains = DomainTable(table, len(table.header.cells) - 1, times=times, named_by=naming)
    allowed = table.pinned("values") or table.headed(words.ALLOWED - words.VALUE)
    allowed = [at for at in allowed if at not in table.headed(words.FORBIDDEN) and table.cells[at]]
    allowed = [at for at in allowed if at in table.chosen or not _lists_people_or_rooms(table, at)]
    planned = [at for at, role in table.chosen.items() if role == "plan"]
    planned = planned or (when if is_timetable and times is None else [])
    return Events(replace(domains, values=allowed[:1]), people, planned)


def _lists_people_or_rooms(table: FoundTable, column: int) -> bool:
    """Tell "Eligible teachers" from "Teacher availability"."""
    return words.ends_with(spelled_out(table.header.cell(column)), words.PERSON | words.ROOM)


def _named_slots(table: FoundTable) -> list[int]:
    """Return the column of slots with no day or time, in a table that is named as a timetable."""
    if not words.words(table.name) & words.PLAN:
        return []
    headed = table.headed(words.SLOT - words.VAGUE - {"value", "values", "shift", "shifts"})
    return [at for at in headed if at not in table.chosen and not has_lists(table, at)][:1]


def _has_a_room_at_each_time(table: FoundTable, when: Sequence[int]) -> bool:
    """Tell whether its rows are sittings, each with its day, time and room."""
    events = table.headed(words.VARIABLE - words.VAGUE - words.PRESENT)[:1]
    return bool(when[1:] and events and table.headed(words.ROOM)) and table.is_unique(
        *events, *when
    )


def _is_bare(table: FoundTable) -> bool:
    """Tell whether no column says which values each row may take."""
    headed = table.headed(words.VALUE | words.ALLOWED | words.WHEN | words.SLOT)
    return not set(headed) - table.chosen.keys() and not table.pinned("values")


def _title_column(table: FoundTable) -> int | None:
    """Return the column of titles, if no other is headed as events. "Dr" and "Ms" repeat."""
    if table.headed(words.VARIABLE - words.VAGUE - words.PRESENT) or table.pinned("variable"):
        return None
    for at in table.headed(frozenset(("title", "titles"))):
        if at not in table.chosen and 2 * len(table.cells[at]) > len(table.filled_rows):
            return at
    return None


def take_events(parts: Parts, events: Events) -> None:
    table, variable = events.domains.table, events.domains.variable
    parts.domains.append(events.domains)
    if events.people:
        parts.pair_rules.append(GroupTable(table, events.people, [variable]))
        _doubt_sections(parts, events)
    if events.planned:
        own_rows = replace(table, skipped=[])
        parts.plans.append(PlanTable(own_rows, variable, events.planned, is_a_column=True))


def _doubt_sections(parts: Parts, events: Events) -> None:
    """A school's section is a class with many subjects. A college's is a part of one course."""
    table = events.domains.table
    for at in table.headed(frozenset(("section",))):
        if at in events.people and at not in table.chosen and table.headed(frozenset(("course",))):
            others = [("group", column) for column in events.people if column != at]
            parts.doubt(
                f"{table.place(None, at)}: one {table.title(at)} is taken for the same students "
                "in every course.",
                table.choice(("group", at), *others),
                table.choice(("attribute", at)),
            )


def _is_timetable(table: FoundTable, when: Sequence[int]) -> bool:
    """Tell whether it gives each event one day and time."""
    if table.headed(words.ALLOWED - words.VALUE | words.FORBIDDEN) or table.pinned("values"):
        return False
    if (
        words.words(table.name) & (words.ALLOWED - words.VALUE | words.FORBIDDEN)
        or table.kind == PLAN
    ):
        return False
    has_events = bool(table.headed(words.VARIABLE - words.VAGUE - words.PRESENT | words.SIDES))
    has_events = has_events or bool(table.pinned("variable"))
    return bool(when and has_events and not table.file_kind)


def _times_column(table: FoundTable) -> int | None:
    headed = [at for at in table.columns if words.says_how_often(table.header.cell(at))]
    headed = [at for at in headed if at not in table.chosen and _has_amounts(table, at)]
    headed = [at for at in headed if not words.is_bound(table.header.cell(at))]
    chosen = [at for at, role in table.chosen.items() if role == "times"]
    if not chosen and not _naming_columns(table) and _name_column(table) is None:
        return None
    return next(iter(chosen or headed), None)


def _has_amounts(table: FoundTable, column: int) -> bool:
    cells = table.cells[column]
    return 2 * sum(cell[0].isdigit() for cell in cells) > len(cells)


def _name_column(table: FoundTable) -> int | None:
    """Return the column that gives each row its own name, if one does."""
    if chosen := table.pinned("variable"):
        return chosen[0] if table.is_unique(chosen[0]) else None
    others = table.headed(
        words.PRESENT - {"class", "classes"} | words.ROOM | words.SLOT - words.VAGUE
    )
    headed = table.headed(words.VARIABLE | {"title", "match", "game"})
    for at in sorted(headed, key=lambda at: at not in table.keys):
        is_filled = table.cells[at].total() == len(table.filled_rows)
        is_amount = at in table.headed(words.AMOUNT) or words.says_how_often(table.header.cell(at))
        is_free = at not in others and at not in table.chosen and not is_amount
        if is_free and is_filled and table.is_unique(at):
            return at
    return None


def _naming_columns(table: FoundTable, people: Sequence[int] = ()) -> list[int]:
    """Return the columns that say what an event is, and as many of its people as tell it apart."""
    headed = table.headed(words.VARIABLE - words.VAGUE - words.PRESENT)
    headed = [at for at in headed if at not in table.chosen and not table.has_numbers(at)]
    naming = table.pinned("variable")[:1] or headed[:1]
    if not naming and (title := _title_column(table)) is not None:
        return [title]
    if not naming and len(sides := [at for at in table.headed(words.SIDES) if at in people]) == 2:
        return sides
    classes = table.headed(words.PRESENT - words.PERSON | {"students", "group"})
    for at in sorted(people, key=lambda at: at not in classes):
        if not naming or not table.is_unique(*naming):
            naming = [*naming, at]
    return naming


def _with_names(
    table: FoundTable, naming: Sequence[int], times: int | None, joint: str
) -> FoundTable:
    """Return the table with a last column of names, and a row for each time that one is held."""
    table.check_widths()
    column = max(len(line.cells) for line in (table.header, *table.rows))
    held: list[tuple[str, Line]] = []
    skipped = []
    for row in table.rows:
        if words.is_total(row.first) or sum(map(bool, row.cells)) < 2:
            skipped.append(row)
            continue
        name = joint.join(filter(None, map(row.text, naming))) or f"row {row.number}"
        held += [(name, row)] * _times_held(table, row, times)
    total, seen, rows = Counter(name for name, _ in held), Counter[str](), []
    for name, row in held:
        seen[name] += 1
        numbered = f"{name} ({seen[name]})" if total[name] > 1 else name
        rows.append(row.with_cell(column, str(csv_text.escape(numbered))))
    header = table.header.with_cell(column, "")
    return replace(table, header=header, rows=rows, skipped=skipped, made_column=column)


def _times_held(table: FoundTable, row: Line, column: int | None) -> int:
    if column is None or not row.cell(column):
        return 1
    text = row.cell(column)
    is_number = re.fullmatch(r"\d{1,3}(\.\d+)?([eE]\+?0?\d)?", text)
    if not is_number or not float(text).is_integer() or float(text) > _MOST_TIMES:
        raise InputError(
            f"{table.place(row, column)}: {quote(row.cell(column))} is no number of times "
            f"from 0 to {_MOST_TIMES}."
        )
    return int(float(text))
