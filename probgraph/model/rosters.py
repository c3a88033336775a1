"""A roster has a variable for each person and day: a duty, whose values are the shifts."""

from collections.abc import Iterable
from typing import NamedTuple

from probgraph.model.nouns import DUTY, Named
from probgraph.model.schedule.moments import calendar_of, moments_of

DAY = "Day"
KIND, WORK, NO_WORK = "Kind", "work", "no work"
"""An attribute of the shifts, and its labels. Days off come before leave."""


def duty_name(person: str, day: str) -> str:
    return f"{person} on {day}"


class Grid(NamedTuple):
    """A roster's people and days, in their order."""

    person_header: str
    people: list[str]
    days: list[str]


def grid_of(network: Named) -> Grid | None:
    """Return the people and days of a roster, or None for any other network."""
    attributes = network.attributes.of_variables
    if network.nouns.variable != DUTY or DAY not in attributes:
        return None
    days = list(attributes[DAY])
    for header, people in attributes.items():
        names = {duty_name(person, day) for person in people for day in days}
        if names == network.domains.keys():
            return Grid(header, list(people), days)
    return None


def days_named(text: str, days: Iterable[str]) -> list[str]:
    """Return the days that a text stands for: a date, every Monday, or a range of dates."""
    days, text = list(days), text.strip()
    if same := [day for day in days if day.casefold() == text.casefold()]:
        return same
    first, dots, last = text.partition("..")
    if dots:
        starts, ends = days_named(first, days), days_named(last, days)
        if len(starts) != 1 or len(ends) != 1:
            return []
        return days[days.index(starts[0]) : days.index(ends[0]) + 1]
    readings = {
        tuple(str(day) for day, moment in calendar_of(list(days)).items() if wanted.holds(moment))
        for wanted in moments_of(text)
    } - {()}
    return list(readings.pop()) if len(readings) == 1 else []
