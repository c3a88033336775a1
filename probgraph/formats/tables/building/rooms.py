"""The rooms of a planner's tables, and what each event needs of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.seats import (
    Sizes,
    hall_column,
    halls_have_seats,
    number_at,
    penalty_in,
)
from probgraph.formats.tables.building.times import Times
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.fields import ROOMS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model import declaring
from probgraph.model.attributes import Labels
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.reading import SKIP
from probgraph.model.schedule.lengths import cover_of
from probgraph.model.schedule.rooms import OWN, WHOLE, Booking, Rooms
from probgraph.model.spelling import tidy

_FEATURE = "Feature"


class RoomReader:
    def __init__(self, relations: Relations, domains: Domains, builder: Builder) -> None:
        self._relations, self._domains, self._builder = relations, domains, builder
        self._slots = tuple(declaring.calendar_of(builder).values)
        self.seats: dict[str, Number] = {}
        self.listed_seats: list[Number] = []
        """Of each room in the tables of rooms, if they have seats."""
        self.at_once: dict[str, int] = {}
        """How many events each shared room holds."""
        self._seats_in: dict[Booking, Number] = {}
        self._closed: dict[str, set[Value]] = defaultdict(set)
        self._penalties: dict[str, Number] = {}
        self._attributes: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))

        self._halls = hall_column(relations)
        for listing in relations.of(ROOMS):
            self._read_table(listing)
        if self._halls is not None:
            self._read_halls(relations.of(SLOTS)[0], self._halls)
        self._share(relations.settings.shared_rooms)

    def rooms(
        self, use: str, sizes: Sizes | None, kept: Mapping[str, Sequence[str]]
    ) -> Rooms | None:
        """Return the rooms. None if there are none, or they only limit the seats of each slot.

        `kept` has the rooms of the events that are pinned.
        """
        has_seats = all(listing.has("seats") for listing in self._relations.of(ROOMS))
        if self._halls is not None:
            has_seats = any(self.seats.values())
        sizes = sizes if has_seats else None
        if not self.seats or (sizes is None and use != OWN):
            return None
        amounts = [*self.seats.values(), *self._seats_in.values(), *(sizes or {}).values()]
        allowed = self._needs() | {name: tuple(rooms) for name, rooms in kept.items()}
        alone = self._alone()
        has_closures = not halls_have_seats(self._relations) and any(self._closed.values())
        has_more = self._builder.spans or allowed or alone or has_closures or use == WHOLE
        if not all(isinstance(amount, int) for amount in amounts):
            if has_more:
                raise InputError("the seats of rooms, and those that are needed, must be whole.")
            return None
        rooms = Rooms(
            use,
            {room: int(seats) for room, seats in self.seats.items()},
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

    def _read_halls(self, slots: Relation, column: int) -> None:
        """Read a table with a row for each room in each slot."""
        seats_column = slots.column("seats")
        if seats_column is not None:
            self.seats.clear()
            self._closed.clear()
        listed = {folded(room): seats for room, seats in self.seats.items()}
        is_open: dict[Booking, Number] = {}
        spellings = {folded(room): room for room in self.seats}
        for row, slot in self._domains.value_rows:
            name = tidy(row.text(column)) or f"the room of {slot}"
            room = spellings.setdefault(folded(name), name)
            with self._relations.faults.at(""):
                if seats_column is not None:
                    is_open[room, slot] = number_at(slots.table, row, seats_column)
                elif listed and folded(room) not in listed:
                    place = slots.table.place(row, column)
                    raise InputError(f"{place}: {quote(room)} is not in the table of rooms.")
                else:
                    is_open[room, slot] = listed.get(folded(room), 0)
                self.seats.setdefault(room, is_open[room, slot])
        for room, seats in self.seats.items():
            for slot in self._slots:
                if (room, slot) not in is_open:
                    self._closed[room].add(slot)
                elif is_open[room, slot] != seats:
                    self._seats_in[room, slot] = is_open[room, slot]

    def _read_table(self, listing: Relation) -> None:
        table, faults = listing.table, self._relations.faults
        if not table.rows:
            raise table.refusal("this table lists no rooms.", table.taken_as(SKIP))
        odd = []
        for row in table.rows:
            room = tidy(listing.text(row, "name")) or f"Room {len(self.seats) + 1}"
            lacking = [n for n in ("name", "seats") if listing.has(n) and not listing.cell(row, n)]
            if lacking:
                odd.append(
                    f"{listing.place(row, lacking[0])}: this room has no "
                    f"{lacking[0]}, and is left out."
                )
                table.skipped.append(row)
                continue
            if room in self.seats:
                self._relations.doubt(
                    f"{table.place(row)}: {quote(room)} comes twice, and is two rooms."
                )
                room = f"{room} (row {row.number})"
            self.seats[room] = 0
            for at in listing.columns("seats"):
                with faults.at(""):
                    self.seats[room] = number_at(table, row, at)
                    self.listed_seats.append(self.seats[room])
            self._read_details(listing, row, room)
        self._relations.doubt_each(odd)

    def _read_details(self, listing: Relation, row: Line, room: str) -> None:
        table, faults = listing.table, self._relations.faults
        if listing.cell(row, "penalty"):
            with faults.at(listing.place(row, "penalty")):
                self._penalties[room] = penalty_in(listing.cell(row, "penalty"))
        for at in listing.columns("closed", "open"):
            with faults.at(table.place(row, at)):
                says_open = at in listing.columns("open")
                self._closed[room] |= self._closed_by(row.cell(at), says_open, table, at)
        for at in listing.columns("shared"):
            if row.cell(at).isdecimal() and not table.has_marks(at):
                self.at_once[room] = max(int(row.cell(at)[:6]), 1)
            elif self._relations.is_marked(listing, row, at):
                self.at_once[room] = len(self._domains.of)
        for at in feature_columns(listing):
            if not table.has_marks(at):
                for label in lists.pieces(row.text(at), lists.WITH_COMMAS):
                    self._attributes[table.header.text(at)][label].append(room)
            elif row.cell(at).casefold() in words.YES:
                self._attributes[_FEATURE][table.header.text(at)].append(room)

    def _share(self, rooms: Iterable[str]) -> None:
        said = set(map(folded, rooms))
        self.at_once |= {room: len(self._domains.of) for room in self.seats if folded(room) in said}

    def _closed_by(self, cell: str, says_open: bool, table: Table, column: int) -> set[Value]:
        every = set(self._slots)
        if table.has_marks(column):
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
            rooms = set(self.seats)
            for events, row in rows:
                for at in events.columns("needs"):
                    with self._relations.faults.at(events.table.place(row, at)):
                        rooms &= self._rooms_for(events.table, row, at)
            if len(rooms) < len(self.seats):
                allowed[name] = tuple(filter(rooms.__contains__, self.seats))
        return allowed

    def _rooms_for(self, table: Table, row: Line, column: int) -> set[str]:
        cell, every = row.text(column), set(self.seats)
        if cell.casefold() in words.NO | words.EVERYTHING | words.NOTHING:
            return every
        if table.has_marks(column):
            return self._with_feature(" ".join(sorted(feature_in(table.header.cell(column)))))
        by_name = {folded(room): room for room in self.seats}
        texts = [cell] if folded(cell) in by_name else lists.pieces(cell, lists.WITH_COMMAS)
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
            hint = suggest(text, [*self.seats, *labels])
            raise InputError(f"{quote(text)} is no room, and no room has it.{hint}")
        return {room for rooms in found for room in rooms}

    def _alone(self) -> tuple[str, ...]:
        return tuple(
            name
            for name, rows in self._domains.rows.items()
            if any(
                self._relations.is_marked(events, row, at)
                for events, row in rows
                for at in events.columns("alone")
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
                self._relations.faults.add(place, InputError(cause))


def feature_columns(listing: Relation) -> list[int]:
    """Return the columns that say what a room has. Amounts, such as its floor, are none."""
    table = listing.table
    others = listing.other_columns(*listing.uses)
    return [
        at
        for at in others
        if table.cells(at) and (table.has_marks(at) or not table.has_numbers(at))
    ]


def feature_in(header: str) -> frozenset[str]:
    """Return the words of a feature: those of "Needs projector" and "Has projector" are alike."""
    return words.words(header) - words.NEEDS - {"has", "with", "a", "an"}
