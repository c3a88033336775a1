"""Taking out of the domains what is ruled out: for an event itself, or for one of its people."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import chain

from probgraph.errors import InputError, quote, suggest
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Members, group_key
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.times import Times
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.fields import EVENTS, PEOPLE, SLOTS
from probgraph.formats.tables.mapping.relation import Relation, Use
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import moments_of

# How alike two names must be for one to be taken for a slip.
_NEAR = 0.8


def restrict(relations: Relations, domains: Domains, groups: Mapping[str, Members]) -> None:
    people = [table for table in relations.of(PEOPLE) if table.has("free", "unavailable")]
    if not people and not any(events.has("unavailable", "type") for events in relations.of(EVENTS)):
        return
    times = Times(domains)
    for name, rows in domains.rows.items():
        for events, row in rows:
            for use in events.uses.get("unavailable", ()):
                with relations.faults.at(events.table.place(row, use.columns[0])):
                    slots = _slots_in(events.table, row, use.columns, times, times.touched)
                    _take_out(domains, [name], slots)
    _keep_to_their_types(relations, domains)
    for relation in people:
        events_of = _events_of(relation, groups) | _events_labelled(relation, domains)
        _pass_to_events(relations, relation, domains, times, events_of)


def _take_out(domains: Domains, names: Collection[str], slots: Collection[Value]) -> None:
    if not slots:
        return
    for name in names:
        domains.of[name] = {slot: None for slot in domains.of[name] if slot not in slots}


def _keep_to_their_types(relations: Relations, domains: Domains) -> None:
    """An event or a slot with no type fits any."""
    slots = relations.only(SLOTS)
    if slots is None or not slots.has("type"):
        return
    types: dict[Value, set[str]] = defaultdict(set)
    for row, slot in domains.value_rows:
        types[slot].update(map(folded, lists.pieces(slots.text(row, "type"), lists.WITH_COMMAS)))
    for name, rows in domains.rows.items():
        for events, row in rows:
            wanted = events.text(row, "type")
            others = {slot for slot, own in types.items() if own and folded(wanted) not in own}
            if wanted and len(others) == len(types):
                cause = f"no slot is for {quote(wanted)}.{suggest(wanted, chain(*types.values()))}"
                relations.faults.add(events.place(row, "type"), InputError(cause))
            elif wanted:
                _take_out(domains, [name], others)


def _events_of(people: Relation, groups: Mapping[str, Members]) -> dict[str, set[str]]:
    """Return each person's events. Teacher 7 is not class 7, so a number goes by its noun."""
    called = words.words(people.label("person")) - words.CODE
    events: dict[str, set[str]] = defaultdict(set)
    for kind, members in groups.items():
        is_alike = bool(called & words.words(kind))
        for person, names in members.items():
            if is_alike or not person.isdigit() or len(groups) == 1:
                events[group_key(person)].update(names)
    return dict(events)


def _events_labelled(people: Relation, domains: Domains) -> dict[str, set[str]]:
    """Return the events of each label, such as a department, that the user made no group of."""
    called = folded(people.label("person"))
    events: dict[str, set[str]] = {}
    for name, rows in domains.rows.items():
        for relation, row in rows:
            for at in relation.columns("details"):
                if folded(relation.table.header.text(at)) == called:
                    events.setdefault(group_key(row.cell(at)), set()).add(name)
    return events


def _pass_to_events(
    relations: Relations,
    people: Relation,
    domains: Domains,
    times: Times,
    events: Mapping[str, set[str]],
) -> None:
    table = people.table
    free: dict[str, set[Value]] = {}
    busy: dict[str, set[Value]] = defaultdict(set)
    rows: dict[str, Line] = {}
    for row in table.rows:
        person = people.cell(row, "person")
        if not person:
            table.skipped.append(row)
            continue
        rows.setdefault(person, row)
        if (slots := _free_slots(relations, people, row, times)) is not None:
            free[person] = free.get(person, set()) | slots
        for use in people.uses.get("unavailable", ()):
            busy[person] |= _said(relations, people, row, use, times, says_free=False)

    unlisted = events.keys() - set(map(group_key, rows))
    for person, row in rows.items():
        names = events.get(group_key(person))
        if names is None and domains.knows(person):
            names = set(domains.variables(person))
        if names is not None:
            ruled_out = set(times.every) - free[person] if person in free else set()
            _take_out(domains, names, ruled_out | busy[person])
        elif near := difflib.get_close_matches(group_key(person), unlisted, 1, _NEAR):
            relations.doubt(
                f"{people.place(row, 'person')}: {quote(person)} has no event, so these times "
                f"limit nothing. If {quote(near[0])} is meant, spell them alike."
            )
    has_any = not events.keys().isdisjoint(map(group_key, rows)) or any(map(domains.knows, rows))
    if rows and not has_any:
        relations.doubt(
            f"{table.place()}: none of these has an event, so their times limit nothing."
        )


def _free_slots(
    relations: Relations, people: Relation, row: Line, times: Times
) -> set[Value] | None:
    """Return None where the row does not say. Several columns, as days and hours, must all hold."""
    found = None
    for use in people.uses.get("free", ()):
        if any(map(row.cell, use.columns)):
            slots = _said(relations, people, row, use, times, says_free=True)
            found = slots if found is None else found & slots
    return found


def _said(
    relations: Relations, people: Relation, row: Line, use: Use, times: Times, says_free: bool
) -> set[Value]:
    """Return the slots of some cells. A mark is yes or no, a word such as "busy", or hours."""
    table, mark = people.table, people.column("mark")
    read = times.within if says_free else times.touched
    hours = [""]
    if mark is not None:
        word = row.cell(mark).casefold()
        if word in relations.settings.marks or word in words.MARKS:
            hours = [""] if relations.is_marked(people, row, mark) else []
        elif word in words.SAYS_FREE | words.SAYS_NOT_FREE:
            hours = [""] if (word in words.SAYS_FREE) == says_free else []
        else:
            hours = re.split("[;,]", row.cell(mark))
    with relations.faults.at(table.place(row, use.columns[0] if mark is None else mark)):
        if hours == [""]:
            return _slots_in(table, row, use.columns, times, read)
        return read(";".join(f"{_joined(row, use.columns)} {text.strip()}" for text in hours))
    return set()


def _slots_in(
    table: Table, row: Line, columns: Sequence[int], times: Times, read: Callable[[str], set[Value]]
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
