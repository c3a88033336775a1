"""A whole plan as a planner pins it up: each day's slots with their rooms, or a roster's grid."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Assignment, Value
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.moments import day_name, moments_of
from probgraph.model.schedule.rooms import Booking, Seating
from probgraph.model.schedule.roster import ABSENCE, OFF, duty_name
from probgraph.model.situation.past import Past
from probgraph.results.roster_figures import cover_figures, staff_figures, telling_figures, ward_of

# A network with more values shows only those that are used or lost.
_MOST_EMPTY_SLOTS = 400


class Marks(NamedTuple):
    changed: Collection[str]
    at_fault: Collection[str]
    lost: Collection[Value]
    closed: Collection[Booking]
    past: Past
    absent: Assignment
    """The absent duties of a roster, each with what had been planned for it."""
    in_reserve: Collection[Value] = ()
    """The slots of the reserves that are not held."""


class Entry(NamedTuple):
    text: str
    is_changed: bool
    is_at_fault: bool
    is_faint: bool = False
    """It began in an earlier slot, or is a day off."""
    event: str | None = None
    """Its name, unless it is over."""


class RoomUse(NamedTuple):
    room: str
    """It is empty for the events that have none."""
    seats: str
    entries: list[Entry]
    is_closed: bool = False


class Slot(NamedTuple):
    title: str
    rooms: list[RoomUse]
    is_lost: bool
    is_over: bool
    is_in_reserve: bool


class RosterView(NamedTuple):
    person_header: str
    days: list[tuple[str, bool]]
    """Each with whether it is over."""
    rows: dict[str, list[Entry]]
    headings: list[str]
    figures: dict[str, list[str]]
    """Each person's, under those headings. They are of the whole roster."""
    cover: dict[str, list[Entry]]


def day_in_words(day: str) -> str:
    """Write "2027-03-01" as "Mon 1 Mar", and leave any other text as it is."""
    moments = moments_of(day)
    return moments[0].day_name() if len(moments) == 1 and moments[0].year else day


def days_in_words(calendar: Calendar) -> dict[str, str]:
    """Call a day "Mon 1 Mar" where its date is known, unless two days would then be alike."""
    names = {day.name: day_name(day.date) if day.date else day.name for day in calendar.days}
    return names if len(set(names.values())) == len(names) else {name: name for name in names}


def roster_view(
    network: Network, plan: Assignment, marks: Marks, only: Sequence[str] | None = None
) -> RosterView | None:
    if (grid := network.schedule.roster) is None:
        return None
    days_off, shown, ward = grid.not_worked, only or grid.days, ward_of(network, grid)
    rows: dict[str, list[Entry]] = {}
    for person in grid.people:
        names = [duty_name(person, day) for day in shown]
        leave = {duty_name(person, grid.days[day]) for day in ward.leave.get(person, ())}
        rows[person] = []
        for name in names:
            text, is_off = str(plan.get(name, "")), plan.get(name) in days_off
            if name in marks.absent and is_off:
                rows[person].append(_entry(name, ABSENCE, marks, False)._replace(event=None))
            else:
                is_on_leave = name in leave and text == OFF and bool(ward.wishes)
                rows[person].append(_entry(name, "leave" if is_on_leave else text, marks, is_off))
    titles = days_in_words(network.schedule.calendar)
    days = [(titles.get(day, day), day in marks.past.days) for day in shown]
    staff = staff_figures(network, plan, marks.absent)
    headings = telling_figures(network, staff)
    figures = {row["person"]: [_figure(row.get(key)) for key in headings] for row in staff}
    cover = _cover_view(network, plan, shown)
    return RosterView(grid.person_header, days, rows, list(headings.values()), figures, cover)


def _figure(number: object) -> str:
    return "" if number is None else f"{number:g}"


def _cover_view(network: Network, plan: Assignment, days: Sequence[str]) -> dict[str, list[Entry]]:
    cover: dict[str, dict[str, Entry]] = {}
    for row in cover_figures(network, plan):
        entry = Entry(
            f"{row['on_duty']} of {row['needed']:g}", False, row["on_duty"] < row["needed"]
        )
        cover.setdefault(row["cover"], {})[row["day"]] = entry
    nothing = Entry("", False, False)
    return {name: [own.get(day, nothing) for day in days] for name, own in cover.items()}


def _entry(name: str, text: str, marks: Marks, is_faint: bool) -> Entry:
    event = None if name in marks.past.variables else name
    return Entry(text, name in marks.changed, name in marks.at_fault, is_faint, event)


def day_view(
    network: Network,
    plan: Assignment,
    seating: Seating,
    marks: Marks,
    only: Sequence[str] | None = None,
) -> dict[str, list[Slot]]:
    """Return each day's slots, or `only` some days'. Those of no day are last, with no name."""
    holders: dict[Value, list[str]] = defaultdict(list)
    for name, start in plan.items():
        for slot in network.extras.cover(name, start):
            holders[slot].append(name)
    calendar = network.schedule.calendar
    slots = list(dict.fromkeys([*calendar.values, *holders]))
    if len(slots) > _MOST_EMPTY_SLOTS:
        slots = [slot for slot in slots if slot in holders or slot in marks.lost]
    day_of = {slot: day for day, own in calendar.slots_by_day.items() for slot in own}
    if only:
        slots = [slot for slot in slots if day_of.get(slot, "") in only]
    times, limits = EventTimes(network), _seat_limits(network)
    days: dict[str, list[Slot]] = defaultdict(list)
    for slot in sorted(slots, key=lambda slot: slot not in day_of):
        rooms = _room_uses(network, slot, holders[slot], plan, seating, marks)
        if slot in limits and len(rooms) == 1 and not rooms[0].room:
            rooms = [rooms[0]._replace(seats=_load_of(limits[slot], plan))]
        title = slot_title(network, slot, times.of_slot(slot).hours if slot in day_of else "")
        shown = Slot(
            title, rooms, slot in marks.lost, slot in marks.past.values, slot in marks.in_reserve
        )
        days[day_of.get(slot, "")].append(shown)
    titles = days_in_words(calendar)
    return {titles.get(day, day): own for day, own in days.items()}


def slot_title(network: Network, slot: Value, hours: str) -> str:
    name = f"{network.nouns.value} {slot}" if isinstance(slot, int) else slot
    if not hours:
        return name
    is_said = network.schedule.calendar.by_value[slot].is_named_by_its_time
    return hours if is_said else f"{hours} ({name})"


def _room_uses(
    network: Network,
    slot: Value,
    names: Sequence[str],
    plan: Assignment,
    seating: Seating,
    marks: Marks,
) -> list[RoomUse]:
    def entries(listed: Sequence[str]) -> list[Entry]:
        return [_entry(name, name, marks, plan[name] != slot) for name in listed]

    rooms, uses = network.extras.rooms, []
    in_room = defaultdict(list)
    for name in names:
        for room in seating.get(name, ()):
            in_room[room].append(name)
    for room in rooms.seats if rooms else ():
        assert rooms is not None
        inside, is_closed = in_room[room], (room, slot) in marks.closed
        if inside or is_closed:
            seats = rooms.open.get(slot, {}).get(room, 0)
            taken = sum(seating[name][room] for name in inside)
            text = f"{taken:,} of {seats:,} seats" if taken else ""
            title = f"Room {room}" if room.isdecimal() else room
            uses.append(RoomUse(title, text, entries(inside), is_closed))
    if without := [name for name in names if not seating.get(name)]:
        uses.append(RoomUse("", "", entries(without)))
    return uses


def _seat_limits(network: Network) -> dict[Value, Count]:
    limits: dict[Value, Count] = {}
    for limit in network.non_binary:
        if not isinstance(limit, Count) or len(limit.counted) != 1:
            continue
        if limit.at_most is not None and (limit.weights or limit.units):
            limits.setdefault(limit.counted[0], limit)
    return limits


def _load_of(count: Count, plan: Assignment) -> str:
    weights = count.weights or [1] * len(count.scope)
    pairs = zip(count.scope, weights, strict=True)
    load = float(sum(weight for name, weight in pairs if plan.get(name) in count.counted))
    return f"{load:,.12g} of {count.at_most:,} {count.units[1] if count.units else 'allowed'}"
