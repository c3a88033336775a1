"""Seats and rooms, as counts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import GroupTable, Parts, RoomTable, ValueTable
from probgraph.formats.tables.room_columns import halls_have_seats
from probgraph.hints import Option
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number, exact
from probgraph.model.schedule.preferences import as_penalty
from probgraph.model.schedule.rooms import OWN, SHARED, Rooms

Sizes = Mapping[str, Number]


def number(cell: str) -> Number:
    """Read a weight or a bound. Nobody has 1.2 seats, so 1,200 is no decimal here."""
    text = check_cell(cell).strip("'")
    if re.fullmatch(r"[1-9]\d{0,2}(?:[,\s'\u2019]\d{3})+(?:\.0+)?", text):
        text = re.sub(r"[,\s'\u2019]", "", text)
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        raise InputError(f"{quote(cell)} is ambiguous. Write a number in plain digits.")
    if not re.fullmatch(r"\d{1,18}(?:[.,]\d+)?(?:[eE][+-]?\d\d?)?", text):
        raise InputError(
            f"{quote(cell)} is no number of 0 or more." if cell else "a number is missing."
        )
    value = Decimal(text.replace(",", "."))
    return int(value) if value == int(value) else float(value)


def penalty_in(cell: str) -> Number:
    if re.match(r"[-\u2212]\d", cell):
        raise InputError(f"a penalty cannot be negative, and this is {cell}.")
    return as_penalty(number(cell))


def number_at(table: FoundTable, row: Line, column: int) -> Number:
    with located(table.place(row, column)):
        return number(row.cell(column))


def column_numbers(domains: Domains, name: str, columns: Mapping[int, int | None]) -> Number:
    """Return a variable's number. `columns` has its column in each table of domains, by `id`."""
    rows = [
        (one.table, row, at)
        for one, row in domains.rows[name]
        if (at := columns[id(one)]) is not None
    ]
    if not rows:
        raise domains.rows[name][0][0].table.doubt("this table lacks a column that the other has.")
    filled = [cell for cell in rows if cell[1].cell(cell[2])] or rows[:1]
    if len(found := {number_at(*cell) for cell in filled}) > 1:
        table, row, at = filled[-1]
        raise InputError(
            f"{table.place(row, at)}: {quote(name)} has different numbers in its rows."
        )
    return found.pop()


def sizes_of(parts: Parts, domains: Domains, sitters: Counter[str]) -> tuple[Sizes, str] | None:
    """Return each variable's size, and what it counts: a column, or else the students enrolled."""
    for one in (one for one in parts.domains if one.size is not None):
        columns = {id(other): other.size for other in parts.domains}
        sizes: dict[str, Number] = dict.fromkeys(domains.of, 0)
        for name in sizes:
            with parts.faults.at(""):
                sizes[name] = column_numbers(domains, name, columns)
        return sizes, _unit(one.table.header.text(one.size or 0), "candidates")
    return ({name: sitters[name] for name in domains.of}, "candidates") if sitters else None


def _unit(header: str, usual: str) -> str:
    return header.lower() if re.fullmatch(r"[A-Za-z]+s", header) else usual


def seat_counts(
    parts: Parts, domains: Domains, sized: tuple[Sizes, str] | None, use: str, rooms: Rooms | None
) -> Iterator[Count]:
    """Yield the counts of the seats, but not of those `rooms` that say more than counts can."""
    values = parts.values if parts.values and parts.values.seats is not None else None
    seating: list[ValueTable | RoomTable] = [*filter(None, [values]), *parts.rooms]
    for one in seating if sized is None else ():
        if one.seats is not None:
            _warn_of_no_size(parts, one.table, one.seats, use)
    if sized is None:
        return
    every = dict.fromkeys(value for own in domains.of.values() for value in own)
    are_named = rooms is not None and not rooms.is_counted
    has_halls = halls_have_seats(parts)
    if values and values.seats is not None and not (are_named and has_halls):
        halls: dict[Value, list[Number]] = defaultdict(list)
        for row, value in domains.value_rows:
            with parts.faults.at(""):
                halls[value].append(number_at(values.table, row, values.seats))
        meaning = SHARED if values.room is None and parts.rooms else use
        for value in filter(every.__contains__, halls):
            yield from _counts(domains, value, halls[value], meaning, *sized)
    if parts.rooms and (has_halls or not are_named):
        seats = []
        for one in parts.rooms:
            for row in one.table.filled_rows:
                if one.seats is not None and (one.room is None or row.cell(one.room)):
                    with parts.faults.at(""):
                        seats.append(number_at(one.table, row, one.seats))
        for value in sorted(every, key=lambda value: domains.places.get(value, 0)):
            yield from _counts(domains, value, seats, use, *sized)


def _counts(
    domains: Domains, value: Value, seats: Sequence[Number], meaning: str, sizes: Sizes, unit: str
) -> Iterator[Count]:
    takers = [name for name, own in domains.of.items() if value in own]
    if meaning != OWN:
        total, weights = float(sum(map(exact, seats))), [sizes[name] for name in takers]
        yield Count(
            takers,
            value,
            weights=weights,
            at_most=total,
            name=f"seats in {value}",
            units=(unit, "seats"),
        )
        return
    # By Hall's theorem: those too large for the k-th largest room must fit in the rooms before it.
    descending: list[Number] = [*sorted(seats, reverse=True), -1]
    for rooms, most in enumerate(descending):
        large = [name for name in takers if sizes[name] > most]
        if len(large) > rooms and most not in descending[:rooms]:
            name = f"rooms of over {most} seats in {value}" if most >= 0 else f"rooms in {value}"
            yield Count(large, value, at_most=rooms, name=name, units=("to seat", "rooms"))


def _warn_of_no_size(parts: Parts, table: FoundTable, seats: int, use: str) -> None:
    options = [
        one.table.choice(("size", at))
        for one in parts.domains
        for at in one.attributes
        if at in one.table.cells and one.table.has_numbers(at)
    ]
    cause = (
        f"{table.place(None, seats)}: no column says how many of these seats each variable needs"
    )
    if options:
        raise table.doubt(
            f"cannot tell which column of the domains needs the seats in {table.title(seats)}.",
            *options,
            table.choice(("ignore", seats)),
        )
    people = [
        one.table.choice(("person", at))
        for one in parts.pair_rules
        if isinstance(one, GroupTable)
        for at in one.groups
    ]
    own = Option("rooms", OWN, "Each needs a room of its own, whatever its seats")
    parts.warn(
        f"{cause}, so they limit nothing.",
        *([own] if parts.rooms and use != OWN else []),
        *people,
        table.choice(("ignore", seats)),
    )


def are_sitters(part: GroupTable, header: str) -> bool:
    """Tell whether each group under a header is one person, who needs a seat."""
    table = part.table
    if any(table.chosen.get(at) == "person" and table.caption(at) == header for at in part.groups):
        return True
    columns = [at for at in part.groups if table.caption(at) == header]
    headers = [words.words(table.heading(at)) for at in columns]
    is_a_cohort = any(found & {"set", "sets", "group", "groups"} for found in headers)
    return bool(headers) and all(found & words.SITTER for found in headers) and not is_a_cohort
