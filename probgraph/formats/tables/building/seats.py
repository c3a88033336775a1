"""Seats and rooms, as counts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables.building.attributes import naming_columns
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import EVENTS, ROOMS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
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


def number_at(table: Table, row: Line, column: int) -> Number:
    with located(table.place(row, column)):
        return number(row.cell(column))


def column_numbers(domains: Domains, name: str, columns: Mapping[Relation, int]) -> Number:
    """Return an event's number. `columns` has its column in each table of events that has one."""
    rows = [
        (events.table, row, columns[events])
        for events, row in domains.rows[name]
        if events in columns
    ]
    if not rows:
        raise domains.rows[name][0][0].table.refusal(
            "this table lacks a column that the other has."
        )
    filled = [cell for cell in rows if cell[1].cell(cell[2])] or rows[:1]
    if len(found := {number_at(*cell) for cell in filled}) > 1:
        table, row, at = filled[-1]
        raise InputError(
            f"{table.place(row, at)}: {quote(name)} has different numbers in its rows."
        )
    return found.pop()


def sizes_of(
    relations: Relations, domains: Domains, sitters: Counter[str]
) -> tuple[Sizes, str] | None:
    """Return each event's size, and what it counts: a column, or else the students enrolled."""
    columns = {events: at for events in relations.of(EVENTS) for at in events.columns("size")}
    if not columns:
        return ({name: sitters[name] for name in domains.of}, "candidates") if sitters else None
    sizes: dict[str, Number] = dict.fromkeys(domains.of, 0)
    for name in sizes:
        with relations.faults.at(""):
            sizes[name] = column_numbers(domains, name, columns)
    return sizes, _unit(next(iter(columns)).label("size"), "candidates")


def _unit(header: str, usual: str) -> str:
    return header.lower() if re.fullmatch(r"[A-Za-z]+s", header) else usual


def hall_column(relations: Relations) -> int | None:
    """Return the column of the slots that names the room of each row."""
    for slots in relations.of(SLOTS):
        if (
            slots.has("seats")
            and relations.of(ROOMS)
            and slots.table.is_unique(*naming_columns(slots))
        ):
            return None  # The slots only limit what the rooms seat in all.
        return slots.column("room")
    return None


def halls_have_seats(relations: Relations) -> bool:
    """Tell whether the table of slots gives both the rooms of each slot and their seats."""
    return hall_column(relations) is not None and relations.of(SLOTS)[0].has("seats")


def seat_counts(
    relations: Relations,
    domains: Domains,
    sized: tuple[Sizes, str],
    use: str,
    rooms: Rooms | None,
    seats: Sequence[Number],
) -> Iterator[Count]:
    """Yield the counts of the seats, but not of those `rooms` that say more than counts can.

    `seats` has those of each room in the tables of rooms.
    """
    every = dict.fromkeys(value for own in domains.of.values() for value in own)
    are_named = rooms is not None and not rooms.is_counted
    has_halls = halls_have_seats(relations)
    if not (are_named and has_halls):
        for slots in relations.of(SLOTS):
            halls: dict[Value, list[Number]] = defaultdict(list)
            for at, (row, value) in product(slots.columns("seats"), domains.value_rows):
                with relations.faults.at(""):
                    halls[value].append(number_at(slots.table, row, at))
            meaning = SHARED if hall_column(relations) is None and relations.of(ROOMS) else use
            for value in filter(every.__contains__, halls):
                yield from _counts(domains, value, halls[value], meaning, *sized)
    if seats and (has_halls or not are_named):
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
