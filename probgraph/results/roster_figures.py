"""What a manager judges a roster by: each person's share of the work, and each day's cover."""

from collections.abc import Iterator, Sequence

from typing_extensions import TypedDict

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Assignment
from probgraph.model.network import Network
from probgraph.model.schedule.preferences import Preference
from probgraph.model.schedule.roster import Roster
from probgraph.model.schedule.ward import Ward, bare_ward, is_cover

HEADINGS = {
    "shifts": "shifts",
    "hours": "hours",
    "contract": "contract",
    "nights": "nights",
    "weekend_days": "weekend days",
    "refused": "requests refused",
}


class PersonFigures(TypedDict):
    person: str
    shifts: int
    hours: float | None
    """With the shifts that an absence took. None where the shifts' lengths are not known."""
    contract: float | None
    nights: int
    weekend_days: int
    refused: int
    """Of their requests."""


class CoverFigures(TypedDict):
    cover: str
    day: str
    on_duty: int
    needed: float


def ward_of(network: Network, roster: Roster) -> Ward:
    """A roster that an earlier release stored has only its calendar to go by."""
    if network.schedule.ward:
        return network.schedule.ward
    labels = network.attributes.of_variables.get("Weekday", {})
    weekday_of = {duty: weekday for weekday, duties in labels.items() for duty in duties}
    weekdays = [weekday_of.get(duty, "") for duty in roster.duties_of(roster.people[0])]
    shifts = [slot for slot in network.schedule.calendar.slots if slot.value in roster.worked]
    return bare_ward(range(len(weekdays)), weekdays, shifts)


def staff_figures(network: Network, plan: Assignment, absent: Assignment) -> list[PersonFigures]:
    """`absent` has the absent duties, each with what had been planned for it."""
    if (roster := network.schedule.roster) is None:
        return []
    ward = ward_of(network, roster)
    weekend, rows = {day for days in ward.weekends for day in days}, []
    has_hours = all(str(shift) in ward.paid_minutes for shift in roster.worked)
    for person in roster.people:
        duties, contract = roster.duties_of(person), ward.contracts.get(person)
        worked = {
            day: plan[x]
            for day, x in enumerate(duties)
            if plan.get(x) in roster.worked and x not in absent
        }
        credited = [*worked.values(), *(absent[x] for x in duties if x in absent)]
        minutes = sum(ward.paid_minutes.get(str(shift), 0) for shift in credited)
        most = contract.most_minutes if contract else None
        requests = [x for x in ward.requests if x.person == person and duties[x.day] not in absent]
        row: PersonFigures = {
            "person": person,
            "shifts": len(worked),
            "hours": round(minutes / 60, 2) if has_hours else None,
            "contract": None if most is None else round(most / 60, 2),
            "nights": sum(shift in ward.nights for shift in worked.values()),
            "weekend_days": len(weekend.intersection(worked)),
            "refused": sum(not x.is_granted(plan.get(duties[x.day])) for x in requests),
        }
        rows.append(row)
    return rows


def cover_figures(network: Network, plan: Assignment) -> Iterator[CoverFigures]:
    calendar = network.schedule.calendar
    wished = (x.constraint for x in network.extras.preferences if isinstance(x, Preference))
    for count in (*network.non_binary, *wished):
        if isinstance(count, Count) and is_cover(count) and calendar.has_duties:
            day = calendar.days[calendar.day_numbers[count.scope[0]]].name
            yield {
                "cover": (count.name or "cover").removesuffix(f" on {day}"),
                "day": day,
                "on_duty": sum(plan.get(name) in count.counted for name in count.scope),
                "needed": count.at_least or 0,
            }


def telling_figures(network: Network, staff: Sequence[PersonFigures]) -> dict[str, str]:
    """Return the heading of each figure that says something about this roster."""
    roster = network.schedule.roster
    assert roster is not None
    ward = ward_of(network, roster)
    has_hours = any(row["hours"] is not None for row in staff)
    is_telling = {
        "shifts": not has_hours,
        "hours": has_hours,
        "contract": any(row["contract"] is not None for row in staff),
        "nights": ward.nights,
        "weekend_days": ward.weekends,
        "refused": ward.requests,
    }
    return {key: HEADINGS[key] for key, tells in is_telling.items() if tells}
