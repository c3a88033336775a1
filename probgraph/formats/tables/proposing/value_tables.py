"""Guessing at the tables that name no variables: values, rooms and limits."""

import re
from collections.abc import Collection

from probgraph.errors import InputError, quote
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import LimitTable, RoomTable, ValueTable
from probgraph.model.reading import LIMITS, ROOMS, SKIP, VALUES
from probgraph.model.schedule.moments import Moment, moments_of

_SAMPLE = 200
_DAYS = frozenset(("day", "date", "weekday"))
_PERIODS = frozenset(("period", "session", "sitting", "slot", "timeslot", "hour", "time"))
_NEEDS = frozenset(("needed", "required", "used", "taken"))
_IS_CAPACITY = re.compile(r"\b(max|at most|up to|limit|room|hall)", re.IGNORECASE)
_LIMIT_HEADERS = {
    "at least": r"at least|min|minimum|lower( bound| limit)?|no fewer than|least",
    "at most": r"at most|max|maximum|upper( bound| limit)?|no more than|most",
    "for each": r"(for )?(each|every)|foreach|per|by",
    "weight": r"weights?|weighted by|weigh|sum of",
    "variables": r"variables?",
    "values": r"values?",
    "limit": r"limits?|name|rule|description|constraint|label|limit name",
    "units": r"units",
    "penalty": r"penalty|penalties",
}
_ONLY_SLOTS = frozenset(("slot", "slots", "timeslot", "timeslots", "period", "periods"))


def _moments(table: FoundTable) -> dict[int, list[Moment]]:
    """Return the columns that hold days or times."""
    found = {}
    for at in table.columns:
        cells = list(table.cells[at])[:_SAMPLE]
        own = [one[0] for cell in cells if (one := moments_of(cell))]
        if 2 * len(own) > len(cells):
            found[at] = own
    return found


def day_and_time(table: FoundTable, among: Collection[int] | None = None) -> list[int]:
    """Return the column of dates, or else of weekdays, and then that of starting times."""
    found = {at: own for at, own in _moments(table).items() if among is None or at in among}
    days = [at for at, own in found.items() if own[0].has_day]
    ends = table.headed(words.END)
    days.sort(key=lambda at: (not found[at][0].day, at in ends, not found[at][0].time))
    day = days[:1]
    times = [at for at in found if at not in days and at not in ends]
    times.sort(key=lambda at: min(one.time or "" for one in found[at]))
    if day and found[day[0]][0].time:
        return day
    if times and not day:
        day = [
            at for at in _days_by_header(table) if at not in times and (not among or at in among)
        ]
    return day[:1] + times[:1]


def is_dated(table: FoundTable, column: int) -> bool:
    """Tell whether a column has days of the calendar or the week."""
    moments = _moments(table).get(column)
    return bool(moments and moments[0].has_day)


def _days_by_header(table: FoundTable) -> list[int]:
    """Return the columns of days that no calendar has, such as "Day 1" or "Lundi"."""
    return [
        at
        for at in table.headed(_DAYS)
        if at not in table.chosen and table.cells[at] and not has_lists(table, at)
        if words.words(table.heading(at)) - words.CODE - words.VARIABLE <= _DAYS
    ]


def day_and_period(table: FoundTable, among: Collection[int] | None = None) -> list[int]:
    """Return a column of days and one that numbers the periods of each, or nothing."""
    if among is None:
        among = [at for at in table.columns if at not in table.chosen]
    days = [at for at in table.headed(_DAYS) if at in among]
    periods = [at for at in table.headed(_PERIODS) if at not in days and at in among]
    periods = [at for at in periods if not table.is_unique(at) and not has_lists(table, at)]
    periods = [at for at in periods if not words.says_how_often(table.header.cell(at))]
    return [days[0], periods[0]] if days and periods and not has_lists(table, days[0]) else []


def _has_only_days_and_periods(table: FoundTable) -> bool:
    """Tell whether it lists the periods of each day, with or without a number for each row."""
    when = day_and_period(table)
    about_others = words.VARIABLE | words.GROUP | words.PRESENT | words.STAFF | words.ALLOWED
    others = set(table.headed(about_others))
    return bool(when) and table.is_unique(*when) and not others - set(when)


def lists_slots_or_seats(table: FoundTable) -> bool:
    """Tell whether its headers and dates alone show that it is about values or rooms."""
    if not table.pinned("variable") and (
        _has_only_days_and_periods(table)
        or _dates_its_slots(table)
        or _offers_rooms_at_times(table)
    ):
        return True
    named = set(table.headed(words.VARIABLE - words.VAGUE)) - {
        *_seat_columns(table),
        *_moments(table),
    }
    if named or table.headed(words.ALLOWED - words.VALUE):
        return bool(_seat_columns(table)) and not named
    when = day_and_time(table)
    if table.pinned("variable") or any(has_lists(table, at) for at in table.headed(words.STAFF)):
        return False
    is_calendar = when and table.is_unique(*when) and not table.headed(words.GROUP | words.VAGUE)
    return bool(_seat_columns(table) or is_calendar)


def _dates_its_slots(table: FoundTable) -> bool:
    """Tell whether it names each slot once and only says when that is, if only as day 1 or 2."""
    first, *others = table.columns
    is_of_slots = first in table.headed(_ONLY_SLOTS) and table.is_unique(first)
    when = table.headed(words.WHEN | {"week"})
    about_slots = {*when, *table.headed(words.END | words.COSTS)}
    return is_of_slots and bool(set(when) & set(others)) and about_slots.issuperset(others)


def lists_rooms(table: FoundTable) -> bool:
    """Tell whether it has a row for each room, with its seats, and no header is a time."""
    first, *others = table.columns
    headers = [table.header.cell(at) for at in others]
    has_times = any(moments_of(header) or re.search(r"\d", header) for header in headers)
    is_of_rooms = first == _room(table) and table.is_unique(first)
    return is_of_rooms and bool(_seat_columns(table)) and not has_times


def _offers_rooms_at_times(table: FoundTable) -> bool:
    """Tell whether it has a row for each room in each slot, and says nothing of who is there."""
    when, room = day_and_time(table), _room(table)
    about_others = words.VARIABLE - words.VAGUE | words.GROUP | words.PRESENT | words.STAFF
    if not when or room is None or table.headed(about_others | {"title"}):
        return False
    rest = [at for at in table.columns if at != room and at not in _moments(table)]
    names_each_row = any(table.is_unique(at) for at in rest if at not in table.headed(words.SLOT))
    return table.is_unique(*when, room) and not names_each_row


def has_a_row_for_each_slot(table: FoundTable) -> bool:
    first = table.columns[0]
    return first in table.headed(words.SLOT) and table.is_unique(first)


def _seat_columns(table: FoundTable) -> list[int]:
    free = [at for at in table.columns if at not in table.chosen and table.has_numbers(at)]
    free = [at for at in free if at not in table.headed(_NEEDS | words.COSTS)]
    headed = [at for at in table.headed(words.SEATS) if at in free]
    about_others = table.headed(words.VARIABLE - words.VAGUE | words.GROUP - words.SIZE)
    if not headed and (sized := [at for at in table.headed(words.SIZE) if at in free]):
        is_about_slots = set(about_others) <= set(_moments(table))
        headed = [
            at for at in sized if is_about_slots and _IS_CAPACITY.search(table.header.cell(at))
        ]
    return table.pinned("seats") or headed


def _seats(table: FoundTable) -> int | None:
    if len(found := _seat_columns(table)) > 1:
        raise table.doubt(
            f"the seats could be in {listed(map(table.title, found), word='or')}.",
            *(table.choice(("seats", at)) for at in found),
        )
    return found[0] if found else None


def _room(table: FoundTable) -> int | None:
    headed = [at for at in table.headed(words.ROOM) if at not in _seat_columns(table)]
    return next(iter(table.pinned("room") or headed), None)


def as_rooms_with_times(table: FoundTable) -> RoomTable | None:
    """Recognise a list of rooms that says when each is open, and so might pass for slots."""
    room, times = _room(table), table.headed(words.ROOM_TIMES)
    if table.kind not in (None, ROOMS) or room != table.columns[0] or not times:
        return None
    if not table.is_unique(table.columns[0]) or set(_moments(table)) - set(times):
        return None
    seats = _seats(table)
    return None if seats is None else RoomTable(table, room, seats)


def as_values_or_rooms(table: FoundTable, used: Collection[str]) -> ValueTable | RoomTable | None:
    """`used` has the folded values of the domains."""
    seats, room = _seats(table), _room(table)
    free = [at for at in table.columns if at != seats and table.cells[at]]
    if lists_rooms(table) and not free:
        raise table.doubt("this table lists no rooms.", table.taken_as(SKIP))
    holding = [at for at in free if table.share(at, used) >= 0.5 or _covers(table, at, used)]
    holding = [at for at in holding if not table.is_numeric(at) or at == free[0]]
    if lists_rooms(table) and table.is_numeric(free[0]) and free[0] in table.headed(words.CODE):
        holding = [at for at in holding if at != free[0]]  # Row numbers match by chance.
    slots = [at for at in table.headed(words.SLOT) if at in free and at != room]
    when, sheet = day_and_time(table), words.words(table.name)
    is_rooms = (room is not None or sheet & words.ROOM) and not (holding or slots or when)
    if table.kind == ROOMS or (table.kind != VALUES and is_rooms and not table.pinned("values")):
        if seats is not None:
            return RoomTable(table, room, seats)
        if table.kind == ROOMS:
            numbers = [table.choice(("seats", at)) for at in free if table.has_numbers(at)]
            if not numbers:
                return RoomTable(table, room, None)
            raise table.doubt("cannot tell which column holds the seats.", *numbers)
        return None
    keys = [[at] for at in holding if at not in when]
    if when and when[0] == free[0] and free[0] in table.headed(words.CODE):
        keys.append(free[:1])  # A code such as MON_09 only looks like a day.
    if not used:
        keys += [[at] for at in slots[:1] if at in table.keys and at == free[0]]
    keys += [when] * bool(when)
    keys += [[at] for at in slots] + [[*when, at] for at in slots if when and at not in when]
    keys += [day_and_period(table)] * bool(day_and_period(table))
    keys += [[at] for at in free[:1] if table.kind == VALUES or (seats is not None and not keys)]
    keys = [chosen] if (chosen := table.pinned("values")) else keys
    key = next((key for key in keys if table.is_unique(*key)), None)
    if key is None and room is not None:
        by_room = next((key for key in keys if table.is_unique(*key, room)), None)
        if by_room:
            taken = [*by_room, room] if seats is None else [*by_room, seats, room]
            return ValueTable(table, by_room, seats, room, _rest(table, taken))
    if key is None and not chosen:
        if when[1:] and (table.kind == VALUES or seats is not None) and room is None:
            _refuse_repeated_slot(table, when)
        if table.kind == VALUES or seats is not None:
            options = [table.choice(("values", at)) for at in free if table.is_unique(at)]
            raise table.doubt("no column names each value once.", *options, table.taken_as(SKIP))
        return None
    key = key or chosen
    # The parts of a value's name are attributes too, but a dated value has its date already.
    parts = [at for at in key if not key[1:] or (at in when[:1] and is_dated(table, at))]
    return ValueTable(table, key, seats, None, _rest(table, parts))


def _refuse_repeated_slot(table: FoundTable, when: list[int]) -> None:
    """Name the row, if a slot comes again and no column that is left tells the two apart."""
    if any(table.is_unique(at) and not table.has_numbers(at) for at in table.columns):
        return
    first: dict[tuple[str, ...], Line] = {}
    for row in table.filled_rows:
        earlier = first.setdefault(tuple(map(row.cell, when)), row)
        if earlier is not row and row.cell(when[0]):
            slot = quote(" ".join(map(row.text, when)))
            raise InputError(
                f"{table.place(row)}: the slot {slot} is also at {table.sheet.place(earlier)}. "
                "Delete one, or add a column 'Room' if they are two rooms."
            )


def _covers(table: FoundTable, column: int, used: Collection[str]) -> bool:
    return bool(used) and 2 * len(table.names[column].intersection(used)) > len(used)


def _rest(table: FoundTable, taken: Collection[int]) -> list[int]:
    chosen = [at for at, role in table.chosen.items() if role == "attribute"]
    return sorted(
        at for at in (*table.columns, *chosen) if at not in taken and table.header.cell(at)
    )


def as_limits(table: FoundTable) -> LimitTable | None:
    roles = {at: role for at, role in table.chosen.items() if role in _LIMIT_HEADERS}
    for at in (at for at in table.columns if at not in table.chosen):
        header = re.sub(r"[\W_]+", " ", table.header.cell(at).casefold()).strip()
        role = next((r for r, form in _LIMIT_HEADERS.items() if re.fullmatch(form, header)), None)
        if role and role not in roles.values():
            roles[at] = role
    found = set(roles.values())
    is_said = LIMITS in (table.kind, table.file_kind) or "limits" in words.words(table.name)
    is_plain = found & {"for each", "weight"} or any(
        map(table.pinned, ("at least", "at most", "limit"))
    )
    is_about_slots = has_a_row_for_each_slot(table) or lists_slots_or_seats(table)
    if (
        table.chosen
        and is_about_slots
        and not is_said
        and found <= {"at least", "at most", "limit", "penalty"}
    ):
        return None  # A table of values with a bound for each.
    if not found & {"at least", "at most"}:
        if LIMITS in (table.kind, table.file_kind) or (
            not table.kind and "for each" in found and len(found) > 2
        ):
            free = [at for at in table.columns if at not in roles]
            free = [at for at in free if table.has_numbers(at)] or free
            options = (table.choice((role, at)) for at in free for role in ("at most", "at least"))
            raise table.doubt("a table of limits needs a column 'at least' or 'at most'.", *options)
        return None
    if table.kind not in (None, LIMITS) or not (is_said or is_plain):
        return None
    remarks = table.headed(words.REMARK - words.AMOUNT)
    for at in [at for at in table.columns if at not in roles and at not in remarks]:
        if table.cells[at]:  # It may narrow the limit, so it cannot be passed over.
            missing = [role for role in _LIMIT_HEADERS if role not in found and role != "units"]
            options = (table.choice((role, at)) for role in (*missing, "ignore"))
            raise table.doubt(f"cannot tell what {table.title(at)} says of a limit.", *options)
    return LimitTable(table, roles)
