"""The days of a network: those of its values, or in a roster those of its variables."""

from dataclasses import dataclass, field

import numpy as np

from probgraph.errors import NotFoundError, quote, suggest
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.losses.hypothesis import ValueFinder
from probgraph.model.mornings import Calendar
from probgraph.model.network import Network
from probgraph.model.numbering import starts
from probgraph.model.plans import Plan
from probgraph.model.schedule.moments import calendar_of, moments_of


@dataclass(frozen=True)
class Past:
    """What is over. What was planned in it has happened, and nothing can move there."""

    now: str | None = None
    values: tuple[Value, ...] = ()
    variables: frozenset[str] = field(default_factory=frozenset)
    """Those that stay as planned, whatever is lost."""
    days: tuple[str, ...] = ()
    """In a roster, the days that are over. No value is then in the past."""


def past_of(network: Network, plan: Plan, now: str | None) -> Past:
    """Return what lies before `now`: a value or a label of values, or in a roster a day."""
    if now is None:
        return Past()
    roster_days = (
        {} if network.schedule.calendar.slots_by_day else network.schedule.calendar.duties_by_day
    )
    today = _day_named(now, roster_days)
    if today is not None:
        over = list(roster_days)[: list(roster_days).index(today)]
        variables = {str(name) for day in over for name in roster_days[day]}
        return Past(today, (), frozenset(variables & plan.keys()), tuple(over))
    values = network.schedule.calendar.values
    named = ValueFinder(values, network.attributes.of_values).named(now)
    if roster_days and not named:
        raise NotFoundError(f"{quote(now)} is no day of this roster.{suggest(now, roster_days)}")
    if not named:
        raise NotFoundError(f"{quote(now)} is no value of this network, and no label of one.")
    earlier = values[: next(place for place, value in enumerate(values) if str(value) in named)]
    is_over = set(earlier).__contains__
    return Past(now, tuple(earlier), frozenset(name for name in plan if is_over(plan[name])))


def _day_named(text: str, days: Labels) -> str | None:
    for day in days:
        if day.casefold() == text.strip().casefold():
            return day
    calendar = calendar_of(list(days))
    matches = [
        str(day)
        for day, moment in calendar.items()
        if any(wanted.holds(moment) for wanted in moments_of(text))
    ]
    if len(matches) > 1:
        raise NotFoundError(f"{quote(text)} could be {len(matches)} days. Write its date.")
    return matches[0] if matches else None


def calendar_for(network: Network) -> Calendar | None:
    """Return the days of a network's values, or else of its variables. None if it has neither."""
    of_values = network.schedule.calendar.slots_by_day
    days = of_values or network.schedule.calendar.duties_by_day
    if not days:
        return None
    numbers = {member: number for number, day in enumerate(days) for member in days[day]}
    never, rooms = len(days), network.extras.rooms
    value_days = [
        numbers.get(value if of_values else name, never)
        for name, domain in network.domains.items()
        for value in domain
    ]
    bookings = rooms.bookings if rooms else []
    closures = [numbers.get(slot, never) if of_values else never for _, slot in bookings]
    return Calendar(
        tuple(days),
        starts(map(len, network.domains.values())),
        np.array(value_days, np.int64),
        np.repeat(np.array(closures, np.int64), 2),
        is_roster=not of_values,
    )
