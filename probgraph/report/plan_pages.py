"""Cutting a large plan into pages of whole days."""

from collections import Counter
from typing import NamedTuple

from probgraph.model.domain import Assignment
from probgraph.model.network import Network
from probgraph.report.timetables import Marks, days_in_words

# A long event has an entry in each of its slots.
MOST_ENTRIES = 2100


class Pages(NamedTuple):
    titles: list[str]
    number: int
    days: list[str]
    """Those of the page that is shown. Slots with no day have the empty name."""


def pages_of(network: Network, plan: Assignment, marks: Marks, number: int | None) -> Pages | None:
    """Returns None if one page holds all. By default, open at the first fault, or else change."""
    calendar, roster = network.schedule.calendar, network.schedule.roster
    by_day = calendar.duties_by_day if roster else calendar.slots_by_day
    day_of = {member: day for day, own in by_day.items() for member in own}
    day_of_event = {x: day_of.get(x if roster else value, "") for x, value in plan.items()}
    entries = Counter[str]()
    for name, value in plan.items():
        entries[day_of_event[name]] += len(network.extras.cover(name, value))
    pages: list[list[str]] = [[]]
    size = 0
    for day in [*(roster.days if roster else by_day), *[""] * ("" in entries)]:
        if pages[-1] and size + entries[day] > MOST_ENTRIES:
            pages.append([])
            size = 0
        pages[-1].append(day)
        size += entries[day]
    if len(pages) == 1:
        return None
    if number is None:
        page_of = {day: page for page, days in enumerate(pages, 1) for day in days}
        marked = marks.at_fault or marks.changed or plan.keys() - marks.past.variables
        number = min((page_of[day_of_event[x]] for x in marked if x in plan), default=1)
    number, names = min(max(number, 1), len(pages)), {**days_in_words(calendar), "": "no day"}
    ends = [dict.fromkeys(names.get(day, day) for day in (own[0], own[-1])) for own in pages]
    return Pages([" to ".join(own) for own in ends], number, pages[number - 1])
