"""Absences that are written into a plan, as "sick" is in a cell of a roster."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from probgraph.model.arguments import as_name
from probgraph.model.domain import Value
from probgraph.model.losses.absences import absent_duties
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.network import Network
from probgraph.model.plans import PlanNames, plan_from
from probgraph.model.schedule.roster import duty_name, says_absent
from probgraph.model.situation.absence import day_off
from probgraph.model.situation.situation import Plan


def is_written_absent(network: Network, duty: str, cell: object) -> bool:
    """Tell whether a cell says so, and is no leave that the files gave that duty."""
    if not isinstance(cell, str) or not says_absent(cell) or not network.schedule.roster:
        return False
    return all(str(value).casefold() != cell.casefold() for value in network.domains[duty])


def plan_in(given: Mapping[Any, Any], network: Network) -> Plan:
    """Read a mapping as `plan_from` does. In a roster, an entry may be an absence."""
    roster, entries, absent = network.schedule.roster, dict(given), {}
    for key, cell in given.items():
        if roster and isinstance(cell, str) and says_absent(cell):
            duty = PlanNames(network).variable(as_name(key))
            if is_written_absent(network, duty, cell):
                entries[key] = absent[duty] = day_off(network.domains[duty], roster)
    return Plan(*plan_from(entries, network), absent=absent)


def with_its_absences(
    network: Network, plan: Plan, before: Plan, losses: Sequence[Loss]
) -> tuple[Plan, list[Loss]]:
    """Find what each absence of a plan took, in the plan before it or else in the files' own.

    Where nobody has yet taken that shift over, it is still planned, and the absence takes it now.
    Also returns the absences that `losses` lack.
    """
    roster, earlier = network.schedule.roster, before.values or network.plan or {}
    assert roster is not None
    values, absent, new = dict(plan.values), dict(before.absent), []
    known = set(absent_duties(network, losses))

    def on_duty(rows: Mapping[str, Value], day: str, shift: Value) -> int:
        return sum(rows.get(duty) == shift for duty in roster.duties_on(day))

    for person in roster.people:
        days = [day for day in roster.days if duty_name(person, day) in plan.absent]
        for day in days:
            duty = duty_name(person, day)
            shift = plan.absent[duty]
            if shift not in roster.worked:
                shift = before.absent.get(duty, earlier.get(duty, shift))
            absent[duty] = shift
            if earlier.get(duty) == shift and on_duty(values, day, shift) < on_duty(
                earlier, day, shift
            ):
                values[duty] = shift
        if unknown := [day for day in days if duty_name(person, day) not in known]:
            new.append(Loss(person, values=unknown, mode=ABSENT))
    return replace(plan, values=values, absent=absent), new
