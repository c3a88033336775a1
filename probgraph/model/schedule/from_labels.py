"""Reading a calendar and a roster from the names and labels of values and variables.

Tables, JSON and `build` all say when a slot is by its name or by its attributes. This is where that
is read, once. Everything later asks the `Schedule`.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from probgraph.model.attributes import Attributes, Labels
from probgraph.model.domain import Domain, Value
from probgraph.model.schedule import zones
from probgraph.model.schedule.calendar import MINUTES_A_DAY, Calendar, Day, Slot
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of
from probgraph.model.schedule.roster import DAY, DUTY, KIND, NO_WORK, WORK, Roster, duty_name
from probgraph.model.schedule.schedule import Schedule
from probgraph.model.schedule.slot_clock import SlotClock
from probgraph.model.spelling import in_order, number_of

# With no days, a slot that is listed after an evening and starts before this is after midnight.
_END_OF_THE_NIGHT, _NOON = 6 * 60, 12 * 60
_LEAP_YEAR, _DAYS_IN_IT = 2000, 366


class Stated(NamedTuple):
    """What the files say beside the labels."""

    year: int | None = None
    """Of dates whose labels leave it out."""
    slot_minutes: Mapping[str, float] = {}
    zone: str | None = None


def schedule_from_labels(
    reach: Mapping[str, Domain],
    attributes: Attributes,
    order: Domain = (),
    variable_noun: str = "",
    stated: Stated = Stated(),  # noqa: B008 (it is immutable)
) -> Schedule:
    """`reach` has the slots in which each event may be, and `order` the values as listed."""
    values = in_order([order, *reach.values()], order)
    calendar = calendar_from_labels(values, attributes.of_values, stated)
    if not calendar.days and (days := _days_of_duties(attributes.of_variables, stated.year)):
        shifts = tuple(calendar.by_value[value]._replace(instant=None) for value in values)
        calendar = Calendar(shifts, days, has_duties=True, zone=calendar.zone)
    roster = _roster(reach, attributes) if variable_noun == DUTY else None
    return Schedule(calendar, roster=roster)


def calendar_from_labels(
    values: Sequence[Value], attributes: Mapping[str, Labels], stated: Stated
) -> Calendar:
    """Put the values, which come as they were listed, in the order of their times."""
    if not attributes and not any(isinstance(value, str) for value in values):
        return Calendar(tuple(map(Slot, values)), zone=stated.zone)
    clock = SlotClock(values, attributes, stated.zone)
    days = _day_labels(ValueLabels(values, attributes).attributes)
    known = set(values)
    days = {name: own for name, own in days.items() if own and known.issuperset(own)}
    numbers = _day_numbers(values, days, clock)
    slots = [_slot(value, clock, numbers.get(value), stated) for value in values]
    if len(numbers) == len(values):
        slots = _by_the_clock(slots, numbers, clock)
    places = {slot.value: place for place, slot in enumerate(slots)}
    listed = []
    for name, own in days.items():
        members = tuple(sorted(own, key=places.__getitem__))
        listed.append(Day(name, members, slots[places[members[0]]].date))
    listed.sort(key=lambda day: places[day.members[0]])
    return Calendar(tuple(slots), tuple(listed), zone=clock.zone)


def _day_labels(attributes: Mapping[str, Labels]) -> Labels:
    """Dates come first, since a weekday can stand for several."""
    by_name = {name.casefold(): labels for name, labels in attributes.items()}
    return by_name.get("date") or by_name.get("day") or {}


def _date(moment: Moment | None, year: int | None) -> date | None:
    if moment and (year := moment.year or year) and moment.month and moment.day:
        with suppress(ValueError):  # The 29th of February, in another year.
            return date(year, moment.month, moment.day)
    return None


def _slot(value: Value, clock: SlotClock, day_number: int | None, stated: Stated) -> Slot:
    day, (start, end) = _date(clock.days.get(value), stated.year), clock.hours(value)
    minutes, instant = stated.slot_minutes.get(str(value)), None
    if start is not None:
        ahead = zones.minutes_ahead(clock.zone, day, start)
        if day_number is not None:
            instant = day_number * MINUTES_A_DAY + start - ahead
        if minutes is None and end is not None:
            end += MINUTES_A_DAY if end <= start else 0
            minutes = end - start + ahead - zones.minutes_ahead(clock.zone, day, end)
    named = moments_of(value)
    is_named_by_its_time = bool(named) and (start is not None or not named[0].time)
    return Slot(value, day, start, minutes, instant, is_named_by_its_time)


def _day_numbers(values: Sequence[Value], days: Labels, clock: SlotClock) -> dict[Value, int]:
    """Number each slot's day, so that tomorrow is one more. Slots with no day may be left out."""
    moments = [clock.days.get(value) for value in values]
    if all(moment and moment.month and moment.day for moment in moments):
        return dict(zip(values, _numbers_of_dates(list(filter(None, moments))), strict=True))
    if not days:
        return {} if any(moments) else _over_one_midnight(values, clock)
    places = {value: place for place, value in enumerate(values)}
    numbers: dict[Value, int] = {}
    number, weekday_before = 0, None
    for own in sorted(days.values(), key=lambda own: min(map(places.__getitem__, own))):
        weekday = clock.days.get(own[0], Moment()).weekday
        if weekday is None or weekday_before is None:
            number += 1
        else:
            number += (weekday - weekday_before) % 7 or 7
        numbers |= dict.fromkeys(own, number)
        weekday_before = weekday
    return numbers


def _numbers_of_dates(moments: Sequence[Moment]) -> list[int]:
    """Dates with no year may run past New Year, so they begin after their longest gap."""
    if all(moment.year for moment in moments):
        return [date(m.year or 1, m.month or 1, m.day or 1).toordinal() for m in moments]
    numbers = [date(_LEAP_YEAR, m.month or 1, m.day or 1).toordinal() for m in moments]
    distinct = sorted(set(numbers))
    gaps = pairwise([distinct[-1] - _DAYS_IN_IT, *distinct])
    _, first = max(gaps, key=lambda gap: gap[1] - gap[0])
    return [number + _DAYS_IN_IT * (number < first) for number in numbers]


def _over_one_midnight(values: Sequence[Value], clock: SlotClock) -> dict[Value, int]:
    numbers, has_had_an_evening = {}, False
    for value in values:
        start, _ = clock.hours(value)
        if start is None:
            return {}
        numbers[value] = int(has_had_an_evening and start < _END_OF_THE_NIGHT)
        has_had_an_evening = has_had_an_evening or start >= _NOON
    return numbers


def _by_the_clock(slots: list[Slot], numbers: Mapping[Value, int], clock: SlotClock) -> list[Slot]:
    """Sort by day. A day goes by its starts, else by morning and afternoon, else as listed."""
    by_day: dict[int, list[Slot]] = {}
    for slot in slots:
        by_day.setdefault(numbers[slot.value], []).append(slot)
    ordered = []
    for _, day in sorted(by_day.items()):
        if all(slot.instant is not None for slot in day):
            day.sort(key=lambda slot: (slot.instant, slot.minutes or 0))
        elif all(slot.value in clock.parts_of_the_day for slot in day):
            day.sort(key=lambda slot: clock.parts_of_the_day[slot.value])
        ordered += day
    return ordered


def _days_of_duties(attributes: Mapping[str, Labels], year: int | None) -> tuple[Day, ...]:
    """Return the days of the variables: in the order of dates or numbers, or else as listed."""
    labels = _day_labels(attributes)
    moments, names = calendar_of(list(labels)), list(labels)
    if all(number_of(name) is not None for name in names):
        names.sort(key=float)
    elif len(moments) == len(names) and all(moment.year for moment in moments.values()):
        names.sort(key=lambda name: moments[name][:3])
    return tuple(Day(name, labels[name], _date(moments.get(name), year)) for name in names)


def _roster(reach: Mapping[str, Domain], attributes: Attributes) -> Roster | None:
    days, kinds = list(attributes.of_variables.get(DAY, ())), attributes.of_values.get(KIND, {})
    for header, people in attributes.of_variables.items():
        if len(people) * len(days) != len(reach):
            continue
        if {duty_name(person, day) for person in people for day in days} == reach.keys():
            return Roster(header, list(people), days, kinds.get(WORK, ()), kinds.get(NO_WORK, ()))
    return None
