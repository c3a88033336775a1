"""A calendar as the plan of a network, such as one that probgraph wrote and a planner edited."""

from datetime import date, datetime

from probgraph.errors import InputError, located
from probgraph.formats.programmes.programme import Event, Programme
from probgraph.model.domain import Value
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.plans import NamedRooms, PlanNames, seating_of
from probgraph.model.schedule.zones import zone_named
from probgraph.model.situation.situation import Plan


def plan_of(programme: Programme, network: Network) -> Plan:
    """Know each event by its id, or else by its title. In a roster, no event is a day off."""
    for fault in programme.faults[:1]:
        raise InputError(fault)
    times, names, roster = EventTimes(network), PlanNames(network), network.schedule.roster
    by_id = {times.id_of(name): name for name in network.domains}
    values: dict[str, Value] = {}
    rooms: NamedRooms = {}
    for event in programme.events:
        with located(event.place):
            name = by_id[event.id] if event.id in by_id else names.variable(event.title)
            if name in values:
                raise InputError(f"{name} is planned twice.")
            values[name] = _value(name, event, network, names, times)
            if names.has_rooms:
                rooms[name] = {names.room(room): None for room in event.rooms}
    if roster is not None:
        for name, domain in network.domains.items():
            for day_off in [shift for shift in roster.not_worked if shift in domain][:1]:
                values.setdefault(name, day_off)
    return Plan(values, seating_of(network, values, rooms))


def _value(name: str, event: Event, network: Network, names: PlanNames, times: EventTimes) -> Value:
    """Find the slot that starts when an event does. A shift is named in its title."""
    assert event.start is not None
    start, zone = event.start, network.schedule.calendar.zone
    if start.tzinfo is not None and zone is None:
        raise InputError("its time has a zone, and the slots have none. Import them with --zone.")
    if start.tzinfo is not None and zone is not None:
        start = start.astimezone(zone_named(zone))
    values = network.schedule.calendar.values
    if network.schedule.roster is not None:
        values = [names.value(event.title.rpartition(": ")[2])]
    when = _when(start, event.is_all_day)
    matching = [value for value in values if times.of_event(name, value)[:2] == when]
    allowed = [value for value in matching if value in network.domains[name]]
    if len(allowed or matching) != 1:
        which = "several slots start" if matching else "no slot starts"
        raise InputError(f"{name} is at {start:%Y-%m-%d %H:%M}, and {which} then.")
    return (allowed or matching)[0]


def _when(start: datetime, is_all_day: bool) -> tuple[date, float | None]:
    return start.date(), None if is_all_day else 60 * start.hour + start.minute
