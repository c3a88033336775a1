"""The text files of Curtois and Qu's shift scheduling benchmark.

Days are named by their numbers, from 0, which is a Monday. The objective is the penalty. See
Curtois and Qu, "Computational results on new staff scheduling benchmark instances" (2014).
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.model import declaring, limits
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.moments import WEEKDAYS
from probgraph.model.schedule.preferences import Preference
from probgraph.model.schedule.roster import DAY, DUTY, KIND, NO_WORK, OFF, WORK, Roster
from probgraph.model.schedule.schedule import Source
from probgraph.model.schedule.ward import Contract, Request, Ward
from probgraph.model.ward_rules import WardRules

# The number of entries in a line of each section, where that is fixed.
_SECTIONS = {
    "HORIZON": 1,
    "SHIFTS": 3,
    "STAFF": 8,
    "DAYS_OFF": None,
    "SHIFT_ON_REQUESTS": 4,
    "SHIFT_OFF_REQUESTS": 4,
    "COVER": 5,
}
_SATURDAY = 5


class _Line(NamedTuple):
    place: str
    cells: list[str]

    def number(self, text: str) -> int:
        if not re.fullmatch("[0-9]{1,9}|-0+", text):
            raise InputError(f"{self.place}: {quote(text)} is no whole number of 0 or more.")
        return int(text)

    def one_of(self, text: str, known: Collection[str], noun: str) -> str:
        if text not in known:
            raise InputError(f"{self.place}: {quote(text)} is no {noun}.{suggest(text, known)}")
        return text

    def day(self, text: str, day_count: int) -> int:
        if (day := self.number(text)) >= day_count:
            raise InputError(f"{self.place}: the days go from 0 to {day_count - 1}, not to {day}.")
        return day


def is_roster(document: Document) -> bool:
    if document.is_workbook or b"SECTION_HORIZON" not in document.data[:6000].replace(b"\0", b""):
        return False
    return bool(re.search(r"(?m)^\s*SECTION_HORIZON\s*$", document.text[:6000]))


def _sections(text: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    name = None
    for number, whole in enumerate(text.splitlines(), 1):
        content = whole.partition("#")[0].strip()
        line = _Line(f"line {number}", [cell.strip() for cell in content.split(",")])
        if content.startswith("SECTION_"):
            name = line.one_of(content.removeprefix("SECTION_"), _SECTIONS, "section")
            sections.setdefault(name, [])
        elif content and name is None:
            raise InputError(f"{line.place}: this stands before the first section.")
        elif content and name is not None:
            if name == "SHIFTS" and len(line.cells) == 2:
                line.cells.append("")
            if _SECTIONS[name] not in (None, len(line.cells)):
                raise InputError(f"{line.place}: {_SECTIONS[name]} entries are needed here.")
            sections[name].append(line)
    for name in ("HORIZON", "SHIFTS", "STAFF", "COVER"):
        if not sections.get(name):
            raise InputError(f"SECTION_{name} is missing or empty. Is the file cut short?")
    return {name: sections.get(name, []) for name in _SECTIONS}


def _by_name(lines: list[_Line]) -> dict[str, _Line]:
    found: dict[str, _Line] = {}
    for line in lines:
        if not line.cells[0] or found.setdefault(line.cells[0], line) is not line:
            raise InputError(f"{line.place}: each line of this section needs a name of its own.")
    return found


def read_roster(document: Document, options: ReadOptions) -> Network:
    sections = _sections(document.text)
    shifts, staff = _by_name(sections["SHIFTS"]), _by_name(sections["STAFF"])
    horizon = sections["HORIZON"][0]
    day_count = horizon.number(horizon.cells[0])
    limits.VARIABLES.check(day_count * len(staff))
    if not day_count or OFF in shifts:
        raise InputError(f"a roster needs a day, and no shift may be called {quote(OFF)}.")
    days = list(map(str, range(day_count)))
    roster = Roster("Employee", list(staff), days, tuple(shifts), (OFF,))
    ward = Ward(
        tuple(range(day_count)),
        tuple(tuple(range(day, min(day + 2, day_count))) for day in range(_SATURDAY, day_count, 7)),
        {name: line.number(line.cells[1]) for name, line in shifts.items()},
        contracts={name: _contract(line, shifts) for name, line in staff.items()},
        leave=_days_off(sections["DAYS_OFF"], roster),
        requests=tuple(_requests(sections, roster)),
    )
    builder = Builder(options.skip_non_binary)
    _declare(builder, roster, ward)
    rules = WardRules(builder, roster, ward)
    pairs = [
        (name, line.one_of(follower.strip(), shifts, "shift"))
        for name, line in shifts.items()
        for follower in filter(None, line.cells[2].split("|"))
    ]
    source = Source("SECTION_SHIFTS", "nobody may work these in a row")
    rules.forbid_after(terms.FORBIDDEN_RUNS, roster.people, pairs, source)
    for person, contract in ward.contracts.items():
        rules.post_contract(person, contract)
    rules.post_requests()
    covered = {_post_cover(builder, roster, line) for line in sections["COVER"]}
    for day, shift in product(days, shifts):
        if (day, shift) not in covered:
            raise InputError(
                f"SECTION_COVER has no line for {shift} on day {day}. Is it cut short?"
            )
    network = replace(builder.build(), nouns=Nouns(DUTY, "shift", (*shifts, OFF)))
    schedule = replace(labelled_schedule(network), sources=builder.sources, ward=ward)
    return replace(network, declared_schedule=schedule)


def _contract(line: _Line, shifts: Collection[str]) -> Contract:
    most_of = {}
    for entry in filter(None, line.cells[1].split("|")):
        shift, _, most = map(str.strip, entry.partition("="))
        most_of[line.one_of(shift, shifts, "shift")] = line.number(most)
    most_minutes, least_minutes, longest, shortest, shortest_break, weekends = map(
        line.number, line.cells[2:]
    )
    runs = longest, shortest, shortest_break
    return Contract(most_minutes, least_minutes, most_of, *runs, weekends, place=line.place)


def _days_off(lines: list[_Line], roster: Roster) -> dict[str, tuple[int, ...]]:
    days_off: dict[str, tuple[int, ...]] = {}
    for line in lines:
        person = line.one_of(line.cells[0], roster.people, "employee")
        days = (line.day(cell, len(roster.days)) for cell in line.cells[1:] if cell)
        days_off[person] = tuple(sorted({*days_off.get(person, ()), *days}))
    return days_off


def _requests(sections: dict[str, list[_Line]], roster: Roster) -> Iterator[Request]:
    shifts = list(map(str, roster.worked))
    for section, is_wanted in ("SHIFT_ON_REQUESTS", True), ("SHIFT_OFF_REQUESTS", False):
        for line in sections[section]:
            person, day, shift, penalty = line.cells
            yield Request(
                line.one_of(person, roster.people, "employee"),
                line.day(day, len(roster.days)),
                (line.one_of(shift, shifts, "shift"),),
                is_wanted,
                line.number(penalty),
            )


def _declare(builder: Builder, roster: Roster, ward: Ward) -> None:
    off = builder.domain(roster.not_worked)
    for person, contract in ward.contracts.items():
        allowed = [shift for shift in roster.worked if contract.most_of.get(str(shift)) != 0]
        usual, days_off = builder.domain([*allowed, OFF]), ward.leave.get(person, ())
        for day, duty in enumerate(roster.duties_of(person)):
            builder.declare(duty, off if day in days_off else usual)
    weeks: dict[str, tuple[str, ...]] = {}
    weekdays: dict[str, tuple[str, ...]] = {}
    by_day = {day: roster.duties_on(day) for day in roster.days}
    for number, duties in enumerate(by_day.values()):
        for labels, label in (weeks, f"week {number // 7 + 1}"), (weekdays, WEEKDAYS[number % 7]):
            labels[label] = labels.get(label, ()) + duties
    of_duties = {
        roster.person_header: {person: roster.duties_of(person) for person in roster.people},
        DAY: by_day,
        "Week": weeks,
        "Weekday": weekdays,
    }
    builder.attributes = Attributes({KIND: {WORK: roster.worked, NO_WORK: (OFF,)}}, of_duties)


def _post_cover(builder: Builder, roster: Roster, line: _Line) -> tuple[str, str]:
    """Return the day and the shift."""
    day = roster.days[line.day(line.cells[0], len(roster.days))]
    shift = line.one_of(line.cells[1], list(map(str, roster.worked)), "shift")
    needed, under, over = map(line.number, line.cells[2:])
    duties, name = roster.duties_on(day), f"cover of {shift} on {day}"
    with located(line.place):
        if under and needed:
            units = terms.ON_DUTY, "needed"
            count = Count(duties, shift, at_least=needed, name=name, units=units)
            declaring.add_preference(builder, Preference(terms.COVER, under, count))
        if over:
            units = terms.ON_DUTY, "allowed"
            count = Count(duties, shift, at_most=needed, name=name, units=units)
            declaring.add_preference(builder, Preference(terms.SPARE_STAFF, over, count))
    return day, shift
