"""How the rooms are used, and what that adds to the network."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

from probgraph.errors import quote
from probgraph.feedback import counted
from probgraph.formats.room_sharing import by_the_count, doubt_of_sharing, most_at_once, seats_taken
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import naming_columns
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.lone_timetables import is_of_a_timetable
from probgraph.formats.tables.building.plans import PlanRows, rooms_in
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.rooms import RoomReader
from probgraph.formats.tables.building.seat_checks import check_seats
from probgraph.formats.tables.building.seats import seat_counts, sizes_of
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import is_error
from probgraph.formats.tables.mapping.fields import ROOMS, SLOTS
from probgraph.hints import Option
from probgraph.model import declaring
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.lookalikes import first_pair, loosely
from probgraph.model.nouns import Nouns
from probgraph.model.schedule.rooms import OWN, SHARED, WHOLE, Rooms
from probgraph.model.spelling import tidy

# Where an event is, and needs no room of the timetable's.
_NO_ROOM = words.UNKNOWN | {"online", "virtual", "remote", "zoom", "none"}
_TWO_ROOMS = (*lists.USUAL, "+")


def post_rooms(
    relations: Relations,
    domains: Domains,
    groups: Groups,
    builder: Builder,
    nouns: Nouns,
    planned: PlanRows,
    pinned: Collection[str],
) -> None:
    reader = RoomReader(relations, domains, builder)
    held = _held_rooms(planned, reader.seats)
    kept = {name: held[name] for name in pinned if held.get(name)}
    if not reader.seats and held and is_of_a_timetable(relations.only(SLOTS)):
        _post_rooms_of_timetable(relations, builder, nouns, planned, held, kept)
        return
    sized = sizes_of(relations, domains, groups.sitters)
    use = _use_of_rooms(relations, planned, held, sized is not None, nouns)
    rooms = reader.rooms(use, sized[0] if sized else None, kept)
    if rooms is not None and use == OWN:
        rooms = by_the_count(rooms, held, reader.at_once)
    if rooms is not None:
        declaring.give_rooms(builder, rooms)
    if sized is not None:
        for count in seat_counts(relations, domains, sized, use, rooms, reader.listed_seats):
            builder.count(count)
    check_seats(relations, sized is not None, groups.sitters, use)


def _held_rooms(planned: PlanRows, known: Collection[str]) -> dict[str, list[str]]:
    """Return each event's rooms in the plan. With none `known`, few signs stand between two."""
    spellings = {folded(room): room for room in known}
    held: dict[str, list[str]] = defaultdict(list)
    for event, plan, row in planned.room_cells:
        (column,) = plan.columns("room")
        if is_error(row.cell(column)):
            continue  # The plan names it.
        if known:
            found = list(rooms_in(plan, row, lambda text: folded(text) in spellings))
        else:
            found = lists.pieces(row.text(column), plan.separator(column, _TWO_ROOMS))
            found = [room for room in found if room.casefold() not in _NO_ROOM]
        for room in found:
            if not known:
                spellings.setdefault(folded(room), tidy(room))
            if (name := spellings.get(folded(room))) and name not in held[event]:
                held[event].append(name)
    return {event: rooms for event, rooms in held.items() if rooms}


def _use_of_rooms(
    relations: Relations,
    planned: PlanRows,
    held: Mapping[str, Sequence[str]],
    has_sizes: bool,
    nouns: Nouns,
) -> str:
    """Return how the rooms are used: as was said, or as the plan shows. Otherwise ask."""
    given, listings = relations.settings.rooms, relations.of(ROOMS)
    for slots in relations.of(SLOTS):
        if slots.has("room") and not slots.has("seats") and not listings:
            return given or OWN
        if slots.has("room") and not slots.table.is_unique(*naming_columns(slots)):
            listings = [slots, *listings]
    if given or not listings:
        return given or SHARED
    if any(not rooms.has("seats") or rooms.has("shared") for rooms in relations.of(ROOMS)):
        return OWN
    shown = _use_in_the_plan(planned.slots, held)
    options = [Option("rooms", use) for use in (SHARED, OWN, WHOLE)]
    if not has_sizes:
        return SHARED if shown is None else OWN
    table = listings[0].table
    if shown is None:
        raise table.refusal(
            "may rooms be shared and split, so that their seats add up, or does each "
            f"{nouns.variable} need a room of its own?",
            *options,
        )
    if shown != OWN or nouns.variable in ("exam", "variable"):
        does = {OWN: "has a room to itself", WHOLE: "has one room", SHARED: "may be split"}[shown]
        relations.doubt(
            f"{table.place()}: only the plan shows that each {nouns.variable} {does}.",
            *sorted(options, key=lambda option: option.value != shown),
        )
    return shown


def _use_in_the_plan(plan: Mapping[str, Value], held: Mapping[str, Sequence[str]]) -> str | None:
    if not held:
        return None
    if any(rooms[1:] for rooms in held.values()):
        return SHARED
    return WHOLE if _is_sharing_usual(plan, held) else OWN


def _is_sharing_usual(plan: Mapping[str, Value], held: Mapping[str, Sequence[str]]) -> bool:
    """A few that share a room are more likely a slip in the plan than the rule."""
    guests = Counter((room, plan[name]) for name, rooms in held.items() for room in rooms)
    sharing = sum(count for count in guests.values() if count > 1)
    return sharing > max(2, guests.total() / 10)


def _post_rooms_of_timetable(
    relations: Relations,
    builder: Builder,
    nouns: Nouns,
    planned: PlanRows,
    held: Mapping[str, Sequence[str]],
    kept: Mapping[str, Sequence[str]],
) -> None:
    """Take the rooms that a timetable uses for all that there are, and say so."""
    plan, settings = planned.room_cells[0].plan, relations.settings
    table, (column,) = plan.table, plan.columns("room")
    names = list(dict.fromkeys(room for rooms in held.values() for room in rooms))
    if ROOMS not in plan.mapping.complete:
        relations.doubt(
            f"{table.place(None, column)}: it uses {counted(len(names), 'room')}. No other is "
            "taken to exist, and each to be fit for any event. If not, add a table of rooms.",
            table.choice(("room", column))._replace(label="That is right"),
            table.choice(("ignore", column)),
        )
    if pair := first_pair(names, loosely):
        relations.doubt(
            f"{table.place(None, column)}: {quote(pair[0])} and {quote(pair[1])} are taken for two "
            "rooms. If they are one, spell them alike."
        )
    busiest = most_at_once(builder.spans, planned.slots, held)
    said = set(map(folded, settings.shared_rooms))
    at_once = {room: max(busiest[room], 2) for room in names if folded(room) in said}
    shared = [room for room in names if busiest[room] > 1 and room not in at_once]
    use = settings.rooms or (SHARED if _is_sharing_usual(planned.slots, held) else OWN)
    if shared and settings.rooms is None:
        relations.doubts.append(doubt_of_sharing(shared, nouns.variable, use))
    if use != OWN:
        at_once |= {room: busiest[room] for room in shared}

    everywhere = {name: held.get(name, ()) for name in planned.slots}
    slots, allowed = declaring.calendar_of(builder).values, {n: tuple(r) for n, r in kept.items()}
    rooms = Rooms(
        OWN,
        dict.fromkeys(names, 0),
        dict.fromkeys(builder.domains, 0),
        tuple(slots),
        allowed=allowed,
    )
    rooms = by_the_count(rooms, everywhere, at_once)
    declaring.give_rooms(builder, rooms)
    planned.known_rooms = {name: dict(own) for name, own in seats_taken(rooms, held).items()}
