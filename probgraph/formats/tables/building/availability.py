"""Taking out of the domains what is ruled out: for an event itself, or for one of its people."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Members, group_key
from probgraph.formats.tables.building.times import Times
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import Parts, PeopleTable
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import moments_of

_MARKS = words.YES | words.NO | words.MAYBE
# How alike two names must be for one to be taken for a slip.
_NEAR = 0.8


def restrict(parts: Parts, domains: Domains, groups: Mapping[str, Members]) -> None:
    if not parts.people and not any(one.unavailable for one in parts.domains):
        return
    times = Times(domains)
    for name, rows in domains.rows.items():
        for one, row in rows:
            for at in filter(row.cell, one.unavailable):
                with parts.faults.at(one.table.place(row, at)):
                    _take_out(domains, [name], times.touched(row.cell(at)))
    for people in parts.people:
        events = _events_of(people, groups) | _events_labelled(people, domains)
        _pass_to_events(parts, people, domains, times, events)


def _take_out(domains: Domains, names: Collection[str], slots: Collection[Value]) -> None:
    for name in names:
        domains.of[name] = {slot: None for slot in domains.of[name] if slot not in slots}


def _events_of(people: PeopleTable, groups: Mapping[str, Members]) -> dict[str, set[str]]:
    """Return each person's events. Teacher 7 is not class 7, so numbers go by their header."""
    table = people.table
    header = words.words(table.header.cell(people.person)) - words.CODE
    events: dict[str, set[str]] = defaultdict(set)
    for kind, members in groups.items():
        is_alike = bool(header & words.words(kind))
        for person, names in members.items():
            if is_alike or not person.isdigit() or len(groups) == 1:
                events[group_key(person)].update(names)
    return dict(events)


def _events_labelled(people: PeopleTable, domains: Domains) -> dict[str, set[str]]:
    """Return the events of each label, such as a department, that the user made no group of."""
    header = folded(people.table.header.cell(people.person))
    events: dict[str, set[str]] = {}
    for name, rows in domains.rows.items():
        for part, row in rows:
            for at, role in part.table.chosen.items():
                if role == "attribute" and folded(part.table.header.cell(at)) == header:
                    events.setdefault(group_key(row.cell(at)), set()).add(name)
    return events


def _pass_to_events(
    parts: Parts,
    people: PeopleTable,
    domains: Domains,
    times: Times,
    events: Mapping[str, set[str]],
) -> None:
    table = people.table
    free: dict[str, set[Value]] = {}
    busy: dict[str, set[Value]] = defaultdict(set)
    rows: dict[str, Line] = {}
    person = ""
    for row in table.rows:
        cell = row.cell(people.person)
        is_note = sum(map(bool, row.cells)) == 1 and group_key(cell) not in events
        if is_note or words.is_total(row.first):
            table.skipped.append(row)
            continue
        person = cell or person
        rows.setdefault(person, row)
        if (slots := _free_slots(parts, people, row, times)) is not None:
            free[person] = free.get(person, set()) | slots
        for columns in people.unavailable:
            with parts.faults.at(table.place(row, columns[0])):
                busy[person] |= _slots_in(table, row, columns, times, times.touched)
        if not people.marks_mean_free:
            busy[person] |= _marked_slots(parts, people, row, times)
    unlisted = events.keys() - set(map(group_key, rows))
    for person, row in rows.items():
        names = events.get(group_key(person))
        if names is None and domains.knows(person):
            names = {domains.variable(person)}
        if names is not None:
            ruled_out = set(times.every) - free[person] if person in free else set()
            _take_out(domains, names, ruled_out | busy[person])
        elif near := difflib.get_close_matches(group_key(person), unlisted, 1, _NEAR):
            parts.doubt(
                f"{table.place(row, people.person)}: {quote(person)} has no event, so these times "
                f"limit nothing. If {quote(near[0])} is meant, spell them alike."
            )
    if (
        rows
        and events.keys().isdisjoint(map(group_key, rows))
        and not any(map(domains.knows, rows))
    ):
        parts.doubt(f"{table.place()}: none of these has an event, so their times limit nothing.")


def _free_slots(parts: Parts, people: PeopleTable, row: Line, times: Times) -> set[Value] | None:
    """Return None where the row does not say. Several columns, as days and hours, must all hold."""
    found = None
    if people.grid and people.marks_mean_free:
        found = _marked_slots(parts, people, row, times)
    for columns in people.free:
        if any(map(row.cell, columns)):
            with parts.faults.at(people.table.place(row, columns[0])):
                slots = _slots_in(people.table, row, columns, times, times.within)
                found = slots if found is None else found & slots
    return found


def _slots_in(
    table: FoundTable,
    row: Line,
    columns: Sequence[int],
    times: Times,
    read: Callable[[str], set[Value]],
) -> set[Value]:
    """Read the cells that say one time together. Day 1 and period 2 are no list of two slots."""
    cells = {table.header.cell(at): row.cell(at) for at in columns if row.cell(at)}
    if len(columns) > 1 and cells and all(map(str.isdigit, cells.values())):
        return times.numbered(cells)
    return read(_joined(row, columns))


def _joined(row: Line, columns: Sequence[int]) -> str:
    """Join a day, a start and an end as "Mon 09:00-12:00", and two days as "Mon..Wed"."""
    cells = [*filter(None, map(row.cell, columns))]
    if len(cells) > 1 and all(":" in cell and len(cell) < 9 for cell in cells[-2:]):
        return " ".join([*cells[:-2], "-".join(cells[-2:])])
    if len(cells) == 2 and moments_of(cells[1]) and moments_of(cells[1])[0].has_day:
        return "..".join(cells)
    return " ".join(cells)


def _marked_slots(parts: Parts, people: PeopleTable, row: Line, times: Times) -> set[Value]:
    """Read a row of a grid. A cell is a mark, a word such as "busy", or the hours of that day."""
    table, found = people.table, set()
    read = times.within if people.marks_mean_free else times.touched
    for at in people.grid:
        header, word = table.header.cell(at), row.cell(at).casefold()
        if word in table.marks or word in _MARKS:
            text = header if is_marked(table, row, at) else ""
        elif word in words.SAYS_FREE | words.SAYS_NOT_FREE:
            text = header if (word in words.SAYS_FREE) == people.marks_mean_free else ""
        else:
            text = ";".join(f"{header} {hours.strip()}" for hours in re.split("[;,]", row.cell(at)))
        try:
            found |= read(text)
        except InputError as error:
            parts.faults.add(table.place(row, at), error)
    return found
