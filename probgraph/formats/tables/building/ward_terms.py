"""A ward's paid hours, contracts, leave, requests and wishes, from the tables beside its roster."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import slot_rows
from probgraph.formats.tables.building.lengths import HOURS, parse_length
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.seats import number, penalty_in
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.mapping.fields import REQUESTS, SLOTS, WISHES
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.domain import Domain
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.roster import rest_between
from probgraph.model.schedule.ward import Contract, Request, Ward

_TERMS = {
    "hours": "most_minutes",
    "least_hours": "least_minutes",
    "rest": "rest_minutes",
    "shortest_run": "shortest_run",
    "shortest_break": "shortest_break",
    "weekends": "most_weekends",
}
"""The part of a contract that each field gives."""
_WISHES = {
    **{name: name for name in (*terms.USUAL_WISHES, *terms.RULES)},
    "nights": terms.NIGHTS,
    "weekends": terms.WEEKENDS,
    "max in a row": terms.LONGEST_RUN,
    "most in a row": terms.LONGEST_RUN,
    "max shifts": terms.MOST_SHIFTS,
    "min shifts": terms.FEWEST_SHIFTS,
    "max weekends": terms.MOST_WEEKENDS,
    "overtime": terms.CONTRACT,
}
_AGAINST = re.compile(r"(?:no|not|avoid|never)\s+(.+)|(.+?)\s+(?:off|not wanted)", re.IGNORECASE)


def wish_named(text: str) -> str | None:
    key = " ".join(text.casefold().split())
    return _WISHES.get(key) or _WISHES.get(f"{key}s")


def ward_of(relations: Relations, roster: Roster, calendar: Calendar) -> Ward:
    days = roster.days
    shifts = [slot for slot in calendar.slots if slot.value in roster.work]
    ward = terms.bare_ward(days.numbers, list(map(days.weekday_of, days.names)), shifts)
    places = {day: place for place, day in enumerate(days.names)}
    leave = {
        person: tuple(sorted(map(places.__getitem__, own))) for person, own in roster.leave.items()
    }
    ward = replace(
        ward, paid_minutes={**ward.paid_minutes, **_paid(relations, roster)}, leave=leave
    )

    lacking = dict[str, str]()
    if unpaid := [quote(shift) for shift in roster.work if str(shift) not in ward.paid_minutes]:
        cause = f"the shifts' table gives no paid hours, and no start and end, for {listed(unpaid)}"
        lacking |= dict.fromkeys(("hours", "least_hours"), cause)
    if untimed := [quote(shift.value) for shift in shifts if rest_between(shift, shift) is None]:
        lacking["rest"] = f"the shifts' table gives no start and end for {listed(untimed)}"
    if not all(map(days.weekday_of, days.names)):
        lacking["weekends"] = "the roster's days have no dates or weekdays"
    contracts = _contracts(relations, roster, ward, lacking)
    requests = [
        request
        for table in relations.of(REQUESTS)
        for request in _requests(relations, roster, table)
    ]
    has_wishes = requests or any(own.most_minutes is not None for own in contracts.values())
    wishes = {**(terms.USUAL_WISHES if has_wishes else {}), **_wishes(relations)}
    return replace(ward, contracts=contracts, requests=tuple(requests), wishes=wishes)


def _minutes(cell: str) -> float:
    if re.fullmatch(r"0+([.,:]0+)*", cell):
        return 0
    if clock := re.fullmatch(r"(\d{3,4}):([0-5]\d)(:00)?", cell):
        return 60 * int(clock[1]) + int(clock[2])
    length = parse_length(cell, HOURS)
    if length.is_in_slots:
        raise InputError(f"{quote(cell)} is no number of hours.")
    return length.amount


def _paid(relations: Relations, roster: Roster) -> dict[str, int]:
    paid = {}
    for shifts in relations.of(SLOTS):
        for row, name in slot_rows(shifts):
            if cell := shifts.cell(row, "paid").strip("-"):
                with relations.faults.at(shifts.place(row, "paid")):
                    paid[str(roster.shifts(name)[0])] = round(_minutes(cell))
    return paid


def _contracts(
    relations: Relations, roster: Roster, ward: Ward, lacking: dict[str, str]
) -> dict[str, Contract]:
    """`lacking` says why a field cannot be used."""
    given: dict[str, dict[str, Any]] = {}
    for staff in roster.staff:
        fields = {name: at for name in _TERMS if (at := staff.column(name)) is not None}
        for name in sorted(fields.keys() & lacking.keys()):
            at = fields.pop(name)
            relations.warn(
                f"{staff.table.place(None, at)}: the column {staff.table.title(at)} is not kept "
                f"to, since {lacking[name]}.",
                staff.table.choice(("attribute", at)),
            )
        if not fields:
            continue
        for person, row in roster.rows_of(staff):
            days_at_work = len(roster.days.names) - len(ward.leave.get(person, ()))
            for name, at in fields.items():
                if row.cell(at) in ("", "-"):
                    continue
                with relations.faults.at(staff.table.place(row, at)):
                    period = 7 if staff.taken(at).per == "week" else len(roster.days.names)
                    own = given.setdefault(person, {"place": staff.table.source(row)})
                    amount = _amount(name, row.cell(at), days_at_work / period)
                    if own.setdefault(_TERMS[name], amount) != amount:
                        raise InputError(f"another row gives {person} something else for this.")
    return {person: Contract(**given[person]) for person in roster.people if person in given}


def _amount(field: str, cell: str, periods: float) -> int:
    if field == "rest":
        return round(_minutes(cell))
    if field in ("hours", "least_hours"):
        return int(round(_minutes(cell) * periods, 6))
    if not isinstance(amount := number(cell), int):
        raise InputError(f"{quote(cell)} is no whole number.")
    return amount


def _requests(relations: Relations, roster: Roster, table: Relation) -> Iterator[Request]:
    """A row that cannot be used is reported, and the others hold."""
    for row in table.table.rows:
        try:
            yield from _requests_in(roster, table, row)
        except InputError as error:
            relations.doubt(f"{table.table.place(row)}: {error.cause} This request is passed over.")


def _requests_in(roster: Roster, table: Relation, row: Line) -> list[Request]:
    name = table.text(row, "person")
    if (person := roster.person_named(table.cell(row, "person"))) is None:
        raise InputError(f"{quote(name)} is not on the roster.{suggest(name, roster.people)}")
    days = roster.days_in(row, table.columns("day"))
    if not days:
        raise InputError(f"the roster has no day {quote(table.text(row, 'day'))}.")
    at_work = [day for day in days if day not in roster.leave.get(person, ())]
    if not at_work:
        raise InputError(f"{person} is on leave on {listed(days)}.")
    shifts, is_wanted = _asked_for(roster, table.cell(row, "request"))
    answer = table.cell(row, "wanted").casefold()
    is_a_day_off = shifts == tuple(roster.work) and not is_wanted
    if answer in words.NOT_WANTED | words.NO - {""} and not (answer == "off" and is_a_day_off):
        is_wanted = not is_wanted
    elif answer and answer not in words.WANTED | words.YES | {"off"}:
        raise InputError(f"{quote(answer)} says neither that it is wanted nor that it is not.")
    cell = table.cell(row, "penalty")
    penalty = penalty_in(cell) if cell else None
    places = map(roster.days.names.index, at_work)
    return [Request(person, place, shifts, is_wanted, penalty) for place in places]


def _asked_for(roster: Roster, cell: str) -> tuple[Domain, bool]:
    """Read "Early", "No nights" or "Off" as some shifts, and whether they are wanted."""
    if not cell or not roster.is_work(cell) or cell.casefold() in ("days off", "not working"):
        return tuple(roster.work), False
    against = _AGAINST.fullmatch(cell)
    texts = [(cell, True)] + ([(against[1] or against[2], False)] if against else [])
    for text, is_wanted in texts:
        plain = re.sub(r"(?i)^(prefers?|wants?) | shifts?$", "", text)
        for spelling in (text, plain, plain.removesuffix("s"), re.sub("ies$", "y", plain)):
            with suppress(InputError):
                shifts = roster.shifts(spelling)
                if all(shift in roster.work for shift in shifts):
                    return tuple(shifts), is_wanted
    raise InputError(f"{quote(cell)} is no request. Write a shift, 'no' and a shift, or 'off'.")


def _wishes(relations: Relations) -> dict[str, Number]:
    wishes = {}
    for table in relations.of(WISHES):
        for row in table.table.rows:
            text, cell = table.text(row, "wish"), table.cell(row, "penalty")
            with relations.faults.at(table.table.place(row)):
                if (name := wish_named(text)) is None:
                    every = [*terms.USUAL_WISHES, *terms.RULES]
                    hint = suggest(text, every) or f" There are {listed(every, len(every))}."
                    raise InputError(f"{quote(text)} is no wish or rule of a roster.{hint}")
                if cell:
                    wishes[name] = penalty_in(cell)
    return wishes
