"""The columns of lengths, rooms and penalties, once each table has its kind."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import DomainTable, Parts, RoomTable, RuleTable, SpreadTable
from probgraph.formats.tables.proposing.plan_tables import with_rooms
from probgraph.formats.tables.proposing.value_tables import day_and_time, lists_rooms
from probgraph.formats.tables.room_columns import ROOM_LIST, feature_in, hall_column, has_marks
from probgraph.formats.tables.spread_rules import spread_rule
from probgraph.model.spelling import spelled_out

_HOURS = frozenset(("hour", "hours", "hrs"))
_IN_SLOTS = re.compile(r"\b(slots|periods)\b", re.IGNORECASE)
# So many different cells show whether a column has rules. One of students has thousands.
_CELLS_TRIED = 200
_CLOSED = words.FORBIDDEN | {"closed", "closure", "closures"}
_OPEN = frozenset(("open", "available", "availability", "usable", "active"))
_FEATURES = frozenset(("feature", "features", "equipment", "facilities"))
_ALONE = re.compile(r"\b(alone|exclusive|own room|room to itself|separate room)\b")


def _column(table: FoundTable, role: str, vocabulary: frozenset[str]) -> int | None:
    """Return the column that was given a role, or else the first with such a header."""
    headed = [at for at in table.headed(vocabulary) if at not in table.chosen and table.cells[at]]
    return next(iter(table.pinned(role) or headed), None)


def penalty_column(table: FoundTable) -> int | None:
    return _column(table, "penalty", words.PENALTY)


def as_spreads(table: FoundTable) -> SpreadTable | None:
    """Recognise a table whose rules hold for each person, and so name no two variables."""
    people = _column(table, "for each", frozenset(("each", "every", "who", "group", "people")))
    for at in table.columns if table.kind in (None, "rules") else ():
        cells = list(islice(table.cells[at], _CELLS_TRIED))
        rules = [found[0] for found in map(spread_rule, cells) if found]
        is_of_people = people is not None or set(rules) - {"apart"}
        if 2 * len(rules) > len(cells) and is_of_people:
            gap, penalty = _column(table, "gap", words.GAP), penalty_column(table)
            has_bounds = any(words.is_bound(table.header.cell(other)) for other in table.columns)
            if not has_bounds:
                return SpreadTable(table, at, people, None if gap == at else gap, penalty)
    return None


def with_details_set_aside(tables: Sequence[FoundTable], has_values: bool) -> list[FoundTable]:
    """Mark the columns of a list of events that might be taken for a grid or for domains."""
    first_words = [words.words(table.heading(table.columns[0])) for table in tables]
    has_slots = has_values or any(found & (words.SLOT | words.WHEN) for found in first_words)
    has_rooms = has_slots and any(found & words.ROOM for found in first_words)
    features = {
        folded(table.header.cell(at))
        for table in tables
        if has_rooms and lists_rooms(table)
        for at in table.columns[1:]
        if has_marks(table, at)
    }
    marked = []
    for table, found in zip(tables, first_words, strict=True):
        lists_events = found & words.VARIABLE - words.SLOT and table.is_unique(table.columns[0])
        details = [
            at
            for at in table.columns[1:]
            if _is_a_detail(table, at, has_rooms)
            or (folded(table.header.cell(at)) in features and has_marks(table, at))
        ]
        marked.append(
            replace(table, details=frozenset(details)) if lists_events and details else table
        )
    return marked


def _is_a_detail(table: FoundTable, column: int, has_rooms: bool) -> bool:
    header = words.words(table.header.cell(column))
    if column in table.chosen or not table.cells[column]:
        return table.chosen.get(column) in ("length", "needs", "alone")
    if header & words.LENGTH and _IN_SLOTS.search(table.header.cell(column)):
        return True
    if has_rooms and has_marks(table, column):
        return bool(header & words.NEEDS or _ALONE.search(spelled_out(table.header.cell(column))))
    return has_rooms and bool(header & words.ROOM and header & words.ALLOWED)


def complete(parts: Parts) -> None:
    parts.rooms = list(map(_of_rooms, parts.rooms))
    parts.pair_rules = [
        replace(part, penalty=penalty_column(part.table)) if isinstance(part, RuleTable) else part
        for part in parts.pair_rules
    ]
    if parts.values and parts.values.room is None:
        parts.values = replace(parts.values, penalty=penalty_column(parts.values.table))
    parts.domains = [replace(part, length=_length(parts, part)) for part in parts.domains]
    if parts.rooms or hall_column(parts) is not None:
        parts.plans = list(map(with_rooms, parts.plans))
        parts.domains = [_with_needs(parts, part) for part in parts.domains]


def _length(parts: Parts, part: DomainTable) -> int | None:
    """Minutes say nothing where the slots have no times, so the column is then an attribute."""
    table = part.table
    chosen = [at for at, role in table.chosen.items() if role == "length"]
    if chosen:
        return chosen[0]
    for at in part.attributes:
        header = words.words(table.header.cell(at))
        is_a_length = header & words.LENGTH or (header and header <= _HOURS)
        if is_a_length and at not in table.chosen and at != part.size:
            cells = [table.header.cell(at), *table.cells[at]]
            if _has_timed_slots(parts) or any(map(_IN_SLOTS.search, cells)):
                return at
    return None


def _has_timed_slots(parts: Parts) -> bool:
    if parts.values is None:
        return False
    table = parts.values.table
    has_clocks = any(
        re.search(r"\d:\d\d", cell) for at in day_and_time(table) for cell in table.cells[at]
    )
    return has_clocks or bool(table.headed(words.LENGTH))


def _of_rooms(part: RoomTable) -> RoomTable:
    table = part.table
    free = [at for at in table.columns if at not in part.roles and at not in table.chosen]
    free = [at for at in free if table.cells[at] and table.header.cell(at)]
    closed = table.pinned("unavailable") or [at for at in table.headed(_CLOSED) if at in free]
    is_open = [at for at in table.headed(_OPEN) if at in free and at not in closed]
    is_open = table.pinned("values") or [at for at in is_open if not _are_amounts(table, at)]
    penalty, room = penalty_column(table), part.room
    rest = [at for at in free if at not in (*closed, *is_open, penalty)]
    if room is None:
        room = next((at for at in rest if table.is_unique(at)), None)
    features = [at for at in rest if at != room and not _are_amounts(table, at)]
    return replace(part, room=room, closed=closed, open=is_open, penalty=penalty, features=features)


def _are_amounts(table: FoundTable, column: int) -> bool:
    return table.has_numbers(column) and not has_marks(table, column)


def _with_needs(parts: Parts, part: DomainTable) -> DomainTable:
    table, marked, named = part.table, set[frozenset[str]](), set[str]()
    for rooms in parts.rooms:
        if rooms.room is not None:
            named.update(_names(rooms.table, rooms.room))
        for at in rooms.features:
            if has_marks(rooms.table, at):
                marked.add(feature_in(rooms.table.header.cell(at)))
                named.add(folded(rooms.table.header.cell(at)))
            else:
                named.update(_names(rooms.table, at))
    if parts.values and (halls := hall_column(parts)) is not None:
        named.update(_names(parts.values.table, halls))
    planned = [plan.room for plan in parts.plans if plan.table.name == table.name]
    needs, alone = (
        [at for at, role in table.chosen.items() if role == own] for own in ("needs", "alone")
    )
    for at in [at for at in part.attributes if at not in (*table.chosen, *needs, *planned)]:
        header = table.header.cell(at)
        feature = feature_in(header)
        if has_marks(table, at) and _ALONE.search(spelled_out(header)):
            alone.append(at)
        elif has_marks(table, at):
            needs += [at] if feature in marked or " ".join(feature) in named else []
        elif words.words(header) & (words.ROOM | words.NEEDS | _FEATURES):
            is_a_demand = bool(words.words(header) - words.ROOM - words.CODE)
            is_ruled_out = words.words(header) & (words.FORBIDDEN | {"preferred"})
            if is_a_demand and not is_ruled_out and named & _names(table, at):
                needs.append(at)
    return replace(part, needs=needs, alone=alone[0] if alone else None)


def _names(table: FoundTable, column: int) -> set[str]:
    return {
        folded(name) for cell in table.cells[column] for name in [cell, *pieces(cell, ROOM_LIST)]
    }
