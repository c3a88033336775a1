"""What a ward would like of a roster, beyond its rules, and what its contracts cannot give.

Each fair share is a band from the whole number below it to the one above. Being further out costs
more for each step, so that an unevenness is spread, and does not fall on one person.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.ward import Ward
from probgraph.model.ward_rules import WardRules

# Each step beyond the first outside a band costs so many times as much again.
_FURTHER_OUT = 3


class Need(NamedTuple):
    """The fewest of some people who must work one of some shifts on one day."""

    day: int
    shifts: Domain
    needed: int
    skill: str = ""
    people: Sequence[str] = ()
    """Those who have the skill, or with none everybody."""


def post_wishes(rules: WardRules, needs: Sequence[Need]) -> None:
    ward, roster = rules.ward, rules.roster
    rules.post_requests()
    staff = [person for person in roster.people if person not in ward.bank]
    minutes = {
        person: contract.most_minutes
        for person, contract in ward.contracts.items()
        if contract.most_minutes and person in staff
    }
    longest = max((ward.paid_minutes.get(str(shift), 0) for shift in roster.worked), default=0)
    for person, most in minutes.items():
        rules.prefer(terms.HOURS, rules.hours_of(person, most, None))
        if most > longest:
            rules.prefer(terms.HOURS, rules.hours_of(person, most - longest, None), _FURTHER_OUT)
    for person in staff:
        rules.prefer(terms.LONE_SHIFTS, rules.short_runs_of(person, 2))

    days = range(len(roster.days))
    needed = [_staff_needed(needs, day, roster.worked) for day in days]
    spare = 0.0
    if len(minutes) == len(staff) and any(needed):
        paid = _minutes_needed(ward, [need for need in needs if not need.skill])
        spare = max(
            sum(minutes.values()) * sum(needed) / (paid or math.inf) - sum(needed), 0
        ) / len(days)
        for day in days:
            duties = roster.duties_on(roster.days[day])
            _keep_near(rules, terms.SPARE_STAFF, duties, roster.worked, needed[day] + spare)
    if ward.nights:
        nights = sum(_staff_needed(needs, day, ward.nights) for day in days)
        _share_out(rules, terms.NIGHTS, days, ward.nights, nights)
    weekend = [day for own in ward.weekends for day in own]
    _share_out(
        rules, terms.WEEKENDS, weekend, roster.worked, sum(needed[d] + spare for d in weekend)
    )


def _staff_needed(needs: Sequence[Need], day: int, shifts: Domain) -> int:
    """A need of several shifts, or of a skill, may be met by the same people as another."""
    own = [need for need in needs if need.day == day and set(need.shifts) <= set(shifts)]
    each = (max((n.needed for n in own if n.shifts == (shift,)), default=0) for shift in shifts)
    return max([sum(each), *(need.needed for need in own)])


def _minutes_needed(ward: Ward, needs: Sequence[Need]) -> int:
    """Return a bound on the paid minutes that some needs take."""
    by_day: dict[int, dict[Domain, int]] = {}
    for day, shifts, needed, *_ in needs:
        minutes = needed * min(ward.paid_minutes.get(str(shift), 0) for shift in shifts)
        own = by_day.setdefault(day, {})
        own[shifts] = max(own.get(shifts, 0), minutes)
    return sum(
        max(sum(minutes for shifts, minutes in own.items() if len(shifts) == 1), *own.values())
        for own in by_day.values()
    )


def _share_out(
    rules: WardRules, wish: str, days: Sequence[int], shifts: Domain, total: float
) -> None:
    """Share some duties among those who can work any of them, in proportion to their hours."""
    ward, roster, domains = rules.ward, rules.roster, rules.builder.domains
    known = [own.most_minutes for own in ward.contracts.values() if own.most_minutes is not None]
    shares: dict[tuple[str, ...], int] = {}
    for person in roster.people:
        duties = tuple(roster.duties_of(person)[day] for day in days)
        contract = ward.contracts.get(person)
        if not known:
            share = len(roster.days) - len(ward.leave.get(person, ()))
        else:
            share = (contract and contract.most_minutes) or 0
        is_able = any(shift in domains[duty].positions for duty in duties for shift in shifts)
        if share and is_able and person not in ward.bank:
            shares[duties] = share
    for duties, share in shares.items() if total else ():
        _keep_near(rules, wish, duties, shifts, total * share / sum(shares.values()))


def _keep_near(
    rules: WardRules, wish: str, duties: Sequence[str], shifts: Domain, target: float
) -> None:
    low, high = math.floor(round(target, 6)), math.ceil(round(target, 6))
    rules.prefer(wish, Count(duties, shifts, at_least=low, at_most=high))
    wider = Count(duties, shifts, at_least=max(low - 1, 0), at_most=high + 1)
    rules.prefer(wish, wider, _FURTHER_OUT)


def shortages(ward: Ward, needs: Sequence[Need]) -> Iterator[str]:
    """Say where the cover takes more hours than the contracts give, in all and for each skill."""
    skills: Mapping[str, Sequence[str]] = {need.skill: need.people for need in needs}
    for skill, people in skills.items():
        staff = [person for person in people if person not in ward.bank]
        hours = [ward.contracts[x].most_minutes if x in ward.contracts else None for x in staff]
        if None in hours or terms.CONTRACT in ward.wishes:
            continue
        needed = _minutes_needed(ward, [need for need in needs if skill in ("", need.skill)]) / 60
        given = sum(filter(None, hours)) / 60
        if needed > given:
            whose = f"the contracts of those who are {skill}" if skill else "the contracts"
            yield (
                f"the {f'{skill} cover' if skill else 'cover'} takes {needed:,.6g} hours, and "
                f"{whose} give {given:,.6g} after leave. That is {needed - given:,.6g} hours short."
            )
