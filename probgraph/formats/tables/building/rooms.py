"""The rooms of a planner's tables, and what each event needs of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.seats import Sizes, number_at, penalty_in
from probgraph.formats.tables.building.times import Times
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import Parts, RoomTable
from probgraph.formats.tables.room_columns import (
    ROOM_LIST,
    feature_in,
    hall_column,
    halls_have_seats,
    has_marks,
)
from probgraph.hints import Option
from probgraph.model import declaring
from probgraph.model.attributes import Labels
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.nouns import Nouns
from probgraph.model.schedule.lengths import cover_of
from probgraph.model.schedule.rooms import OWN, SHARED, WHOLE, Booking, Rooms
from probgraph.model.spelling import tidy

_FEATURE = "Feature"


def use_of_rooms(parts: Parts, given: str | None, has_sizes: bool, nouns: Nouns) -> str:
    """Return how the rooms are used: as was said, or as the plan shows. Otherwise ask."""
    tables = [part.table for part in parts.rooms]
    if parts.values and parts.values.room is not None:
        if parts.values.seats is None and not tables:
            return given or OWN
        tables.insert(0, parts.values.table)
    if given or not tables:
        return given or SHARED
    if any(part.seats is None for part in parts.rooms):
        return OWN
    shown, options = _use_in_the_plan(parts), [Option("rooms", use) for use in (SHARED, OWN, WHOLE)]
    if not has_sizes and shown != OWN:
        return SHARED
    if shown is None:
        raise tables[0].doubt(
            "may rooms be shared and split, so that their seats add up, or does each "
            f"{nouns.variable} need a room of its own?",
            *options,
        )
    if shown != OWN or nouns.variable in ("exam", "variable"):
        does = {OWN: "has a room to itself", WHOLE: "has one room", SHARED: "may be split"}[shown]
        parts.doubt(
            f"{tables[0].place()}: only the plan shows that each {nouns.variable} {does}.",
            *sorted(options, key=lambda option: option.value != shown),
        )
    return shown


def _use_in_the_plan(parts: Parts) -> str | None:
    guests: Counter[tuple[str, ...]] = Counter()
    rooms_of: dict[str, set[str]] = defaultdict(set)
    for plan in parts.plans:
        for row in plan.table.filled_rows if plan.room is not None and not plan.calendar else ():
            for room in pieces(row.cell(plan.room or 0), ";"):
                guests[room, *map(row.cell, [*plan.values, *plan.grid])] += 1
                rooms_of[row.cell(plan.variable)].add(room)
    if not guests:
        return None
    if any(len(rooms) > 1 for rooms in rooms_of.values()):
        return SHARED
    # A few that share a room are more likely a slip in the plan than the rule.
    sharing = sum(count for count in guests.values() if count > 1)
    return WHOLE if sharing > max(2, guests.total() / 10) else OWN


class RoomReader:
    def __init__(self, parts: Parts, domains: Domains, builder: Builder) -> None:
        self._parts, self._domains, self._builder = parts, domains, builder
        self._slots = tuple(declaring.calendar_of(builder).values)
        self._seats: dict[str, Number] = {}
        self._seats_in: dict[Booking, Number] = {}
        self._closed: dict[str, set[Value]] = defaultdict(set)
        self._penalties: dict[str, Number] = {}
        self._attributes: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))

    def rooms(self, use: str, sizes: Sizes | None) -> Rooms | None:
        """Return the rooms. None if there are none, or they only limit the seats of each slot."""
        halls = hall_column(self._parts)
        if halls is not None:
            self._read_halls(halls)
        for part in self._parts.rooms if halls is None else ():
            self._read_table(part)
        has_seats = all(part.seats is not None for part in self._parts.rooms)
        if halls is not None:
            has_seats = any(self._seats.values())
        sizes = sizes if has_seats else None
        if not self._seats or (sizes is None and use != OWN):
            return None
        amounts = [*self._seats.values(), *self._seats_in.values(), *(sizes or {}).values()]
        allowed, alone = self._needs(), self._alone()
        has_closures = not halls_have_seats(self._parts) and any(self._closed.values())
        has_more = self._builder.spans or allowed or alone or has_closures or use == WHOLE
        if not all(isinstance(amount, int) for amount in amounts):
            if has_more:
                raise InputError("the seats of rooms, and those that are needed, must be whole.")
            return None
        rooms = Rooms(
            use,
            {room: int(seats) for room, seats in self._seats.items()},
            {name: int((sizes or {}).get(name, 0)) for name in self._domains.of},
            self._slots,
            closed={
                room: tuple(filter(closed.__contains__, self._slots))
                for room, closed in self._closed.items()
                if closed
            },
            allowed=allowed,
            alone=alone,
            seats_in={booking: int(seats) for booking, seats in self._seats_in.items()},
            attributes=self._labels(),
            penalties=self._penalties,
            is_counted=sizes is not None and not has_more,
        )
        self._check_that_each_fits(rooms)
        return rooms

    def _read_halls(self, column: int) -> None:
        """Read a table with a row for each room in each slot."""
        values = self._parts.values
        assert values is not None
        listed = self._seats_of_listed_rooms() if values.seats is None else {}
        is_open: dict[Booking, Number] = {}
        spellings = {folded(room): room for room in self._seats}
        for row, slot in self._domains.value_rows:
            name = tidy(row.text(column)) or f"the room of {slot}"
            room = spellings.setdefault(folded(name), name)
            with self._parts.faults.at(""):
                if values.seats is not None:
                    is_open[room, slot] = number_at(values.table, row, values.seats)
                elif listed and folded(room) not in listed:
                    place = values.table.place(row, column)
                    raise InputError(f"{place}: {quote(room)} is not in the table of rooms.")
                else:
                    is_open[room, slot] = listed.get(folded(room), 0)
                self._seats.setdefault(room, is_open[room, slot])
        for room, seats in self._seats.items():
            for slot in self._slots:
                if (room, slot) not in is_open:
                    self._closed[room].add(slot)
                elif is_open[room, slot] != seats:
                    self._seats_in[room, slot] = is_open[room, slot]

    def _seats_of_listed_rooms(self) -> dict[str, Number]:
        """Read the tables of rooms, and return the seats under each folded name."""
        for part in self._parts.rooms:
            self._read_table(part)
        return {folded(room): seats for room, seats in self._seats.items()}

    def _read_table(self, part: RoomTable) -> None:
        table, faults = part.table, self._parts.faults
        for row in table.filled_rows:
            if part.room is not None and not row.cell(part.room):
                continue
            room = (
                f"Room {len(self._seats) + 1}" if part.room is None else tidy(row.text(part.room))
            )
            if room in self._seats:
                self._parts.doubt(
                    f"{table.place(row)}: {quote(room)} comes twice, and is two rooms."
                )
                room = f"{room} (row {row.number})"
            self._seats[room] = 0
            if part.seats is not None:
                with faults.at(""):
                    self._seats[room] = number_at(table, row, part.seats)
            if part.penalty is not None and row.cell(part.penalty):
                with faults.at(table.place(row, part.penalty)):
                    self._penalties[room] = penalty_in(row.cell(part.penalty))
            for at in (*part.closed, *part.open):
                with faults.at(table.place(row, at)):
                    self._closed[room] |= self._closed_by(row.cell(at), at in part.open, table, at)
            for attribute, label in _features(table, row, part):
                self._attributes[attribute][label].append(room)

    def _closed_by(self, cell: str, says_open: bool, table: FoundTable, column: int) -> set[Value]:
        every = set(self._slots)
        if has_marks(table, column):
            return every if (cell.casefold() in words.YES) != says_open else set()
        if not cell:
            return set()
        times = Times(self._domains)
        return every - times.within(cell) if says_open else times.touched(cell)

    def _labels(self) -> dict[str, Labels]:
        return {
            attribute: {label: tuple(rooms) for label, rooms in labels.items()}
            for attribute, labels in self._attributes.items()
        }

    def _needs(self) -> dict[str, tuple[str, ...]]:
        """An event may have any of the rooms that a cell names, and needs all of its features."""
        allowed = {}
        for name, rows in self._domains.rows.items():
            rooms = set(self._seats)
            for part, row in rows:
                for at in part.needs:
                    with self._parts.faults.at(part.table.place(row, at)):
                        rooms &= self._rooms_for(part.table, row, at)
            if len(rooms) < len(self._seats):
                allowed[name] = tuple(filter(rooms.__contains__, self._seats))
        return allowed

    def _rooms_for(self, table: FoundTable, row: Line, column: int) -> set[str]:
        cell, every = row.text(column), set(self._seats)
        if cell.casefold() in words.NO | words.EVERYTHING | words.NOTHING:
            return every
        if has_marks(table, column):
            return self._with_feature(" ".join(sorted(feature_in(table.header.cell(column)))))
        by_name = {folded(room): room for room in self._seats}
        texts = [cell] if folded(cell) in by_name else pieces(cell, ROOM_LIST)
        rooms = {by_name[folded(text)] for text in texts if folded(text) in by_name} or every
        for text in texts:
            if folded(text) not in by_name:
                rooms = rooms & self._with_feature(text)
        return rooms

    def _with_feature(self, text: str) -> set[str]:
        labels = {
            label: rooms for named in self._attributes.values() for label, rooms in named.items()
        }
        found = [
            rooms
            for label, rooms in labels.items()
            if folded(label) == folded(text) or feature_in(label) == feature_in(text) != frozenset()
        ]
        if not found:
            hint = suggest(text, [*self._seats, *labels])
            raise InputError(f"{quote(text)} is no room, and no room has it.{hint}")
        return {room for rooms in found for room in rooms}

    def _alone(self) -> tuple[str, ...]:
        return tuple(
            name
            for name, rows in self._domains.rows.items()
            if any(
                part.alone is not None and is_marked(part.table, row, part.alone)
                for part, row in rows
            )
        )

    def _check_that_each_fits(self, rooms: Rooms) -> None:
        """Where counts say all, the network is still whole, and only has no solution."""
        causes = []
        for name, domain in self._builder.values.items():
            covers = (cover_of(self._builder.spans, name, start) for start in domain)
            if cause := declaring.why_no_room(rooms, name, covers):
                rows = self._domains.rows.get(name)
                causes.append((rows[0][0].table.place(rows[0][1]) if rows else "", cause))
        for place, cause in causes[:1] if rooms.is_counted else causes:
            if rooms.is_counted:
                note(f"{place}: {cause}" if place else cause)
            else:
                self._parts.faults.add(place, InputError(cause))


def _features(table: FoundTable, row: Line, part: RoomTable) -> Iterator[tuple[str, str]]:
    for at in part.features:
        if not has_marks(table, at):
            yield from ((table.header.text(at), label) for label in pieces(row.text(at), ROOM_LIST))
        elif row.cell(at).casefold() in words.YES:
            yield _FEATURE, table.header.text(at)
