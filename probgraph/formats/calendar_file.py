"""Writing a plan as an iCalendar file (RFC 5545)."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event

from probgraph.errors import InputError
from probgraph.feedback import plural
from probgraph.model.domain import Assignment, Value
from probgraph.model.event_times import EventTimes, When
from probgraph.model.network import Network
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.roster import duty_name
from probgraph.model.schedule.schedule import EventId
from probgraph.model.schedule.zones import moment_in
from probgraph.results.changes import Change
from probgraph.version import __version__

# A calendar keeps the copy of an event with the higher sequence number. Seconds since this day
# grow from file to file with no count to keep, and fit that number's 32 bits for 68 years.
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def check_dates(network: Network) -> EventTimes:
    times = EventTimes(network)
    if not times.has_dates:
        which = "days" if network.schedule.roster else plural(network.nouns.value)
        raise InputError(
            f"a calendar needs dates, and not all of the {which} have one with its year, "
            "such as 2027-06-07. Write a workbook instead."
        )
    return times


def calendar_of_plan(
    plan: Assignment, seating: Seating, network: Network, changes: Sequence[Change]
) -> bytes:
    """Give each event an id that lasts, so that a new file updates it.

    Times are in UTC where the zone is known. Otherwise they are local wherever they are read.
    """
    times, now, titles = check_dates(network), datetime.now(UTC), _titles_of_duties(network)
    calendar = Calendar()
    calendar.add("prodid", f"-//probgraph//probgraph {__version__}//EN")
    calendar.add("version", "2.0")
    for name, slot, is_held in _entries(plan, network, changes):
        event = Event()
        _add_id(event, times.id_of(name))
        event.add("dtstamp", now)
        event.add("sequence", int((now - _EPOCH).total_seconds()))
        event.add("status", "CONFIRMED" if is_held else "CANCELLED")
        title = f"{network.nouns.variable.capitalize()} {name}" if name.isdecimal() else name
        title = network.schedule.titles.get(name, title)
        event.add("summary", f"{titles[name]}: {slot}" if name in titles else title)
        day_count = len({times.of_slot(own).day for own in network.extras.cover(name, slot)})
        _add_times(event, times.of_event(name, slot), network.schedule.calendar.zone, day_count)
        if is_held and seating.get(name):
            event.add("location", "; ".join(seating[name]))
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _titles_of_duties(network: Network) -> dict[str, str]:
    if (grid := network.schedule.roster) is None:
        return {}
    return {duty_name(person, day): person for person in grid.people for day in grid.days}


def _entries(
    plan: Assignment, network: Network, changes: Sequence[Change]
) -> Iterator[tuple[str, Value, bool]]:
    """Yield what is held, and as cancelled what an earlier calendar had and this plan has not."""
    roster = network.schedule.roster
    not_held = {None, *(roster.not_worked if roster else ())}
    former = {change["variable"]: change["from"] for change in changes}
    for name in network.domains:
        slots = plan.get(name), former.get(name), (network.plan or {}).get(name)
        held = [slot for slot in slots if slot is not None and slot not in not_held]
        if held:
            yield name, held[0], plan.get(name) not in not_held


def _add_id(event: Event, known_as: EventId) -> None:
    event.add("uid", known_as.uid)
    if known_as.occurrence is None:
        return
    first = datetime.fromisoformat(known_as.occurrence)
    if "T" not in known_as.occurrence:
        event.add("recurrence-id", first.date())
    else:
        event.add("recurrence-id", first.astimezone(UTC) if first.tzinfo else first)


def _add_times(event: Event, when: When, zone: str | None, day_count: int) -> None:
    """`day_count` is for an event with no time."""
    assert when.day is not None
    if when.start is None:
        event.add("dtstart", when.day)
        event.add("dtend", when.day + timedelta(days=day_count))
        return
    start = moment_in(zone, when.day, when.start)
    if zone is not None:
        start = start.astimezone(UTC)
    event.add("dtstart", start)
    if when.end is not None:
        event.add("dtend", start + timedelta(minutes=when.end - when.start))
