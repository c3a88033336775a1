"""What a timetable costs, counted from nothing. No search shares this code."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.checking import function_of
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.domain import Assignment, Flags, Integers
from probgraph.model.exact_numbers import Number, exact
from probgraph.model.schedule import preferences as kinds
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.lengths import touches
from probgraph.model.schedule.preferences import GroupPreference, Objective, Preference
from probgraph.model.schedule.room_check import occupants
from probgraph.model.schedule.rooms import Seating

Exact = int | Fraction


class Harm(NamedTuple):
    """What is paid under one name."""

    penalty: Exact = 0
    times: Exact = 0
    """How often it is broken, or for a rule between one person's events, for how many people."""
    people: str | None = None
    """Their kind."""


def harms_of(extras: Extras, plan: Assignment, seating: Seating) -> dict[str, Harm]:
    """Price a plan, name by name. What concerns an event that it lacks costs nothing."""
    found: dict[str, Harm] = defaultdict(Harm)
    for name, harm in _each_harm(extras, plan, seating):
        earlier = found[name]
        found[name] = Harm(earlier.penalty + harm.penalty, earlier.times + harm.times, harm.people)
    return dict(found)


def penalty_of(extras: Extras, plan: Assignment, seating: Seating) -> Exact:
    return sum(harm.penalty for harm in harms_of(extras, plan, seating).values())


def as_number(amount: Exact) -> Number:
    return int(amount) if amount.denominator == 1 else float(amount)


def _each_harm(extras: Extras, plan: Assignment, seating: Seating) -> Iterator[tuple[str, Harm]]:
    for preference in extras.preferences:
        if isinstance(preference, GroupPreference):
            yield preference.name, _among_people(preference, extras, plan)
        elif isinstance(preference, Objective):
            yield preference.name, Harm(_value_of(preference, plan))
        else:
            times = _times_broken(preference, extras, plan)
            yield preference.name, Harm(times * exact(preference.penalty), times)
    rooms = extras.rooms
    if rooms and any(rooms.penalties.values()):
        paid = [exact(rooms.penalties.get(room, 0)) for own in seating.values() for room in own]
        yield kinds.ROOM_PENALTY, Harm(sum(paid), sum(map(bool, paid)))
    if rooms and rooms.mixing_penalty:
        together = occupants(extras.spans, plan, seating).values()
        extra = sum(len({rooms.minutes.get(name) for name in names}) - 1 for names in together)
        yield kinds.MIXING_PENALTY, Harm(extra * exact(rooms.mixing_penalty), extra)


def _value_of(objective: Objective, plan: Assignment) -> int:
    if not all(name in plan for name in objective.scope):
        return 0
    try:
        return int(function_of(objective.tree)([plan[name] for name in objective.scope]))
    except (ArithmeticError, TypeError):
        return 0  # Only a plan that breaks a rule leaves it undefined.


def _times_broken(preference: Preference, extras: Extras, plan: Assignment) -> Exact:
    constraint = preference.constraint
    if isinstance(constraint, Count):
        load = _load_of(constraint, extras, plan)
        over = 0 if constraint.at_most is None else load - exact(constraint.at_most)
        return max(over, exact(constraint.at_least or 0) - load, 0)
    if not all(name in plan for name in constraint.scope):
        return 0
    if isinstance(constraint, PatternCount):
        return constraint.excess(constraint.load([plan[name] for name in constraint.scope]))
    return int(not constraint.checker()([plan[name] for name in constraint.scope]))


def _load_of(count: Count, extras: Extras, plan: Assignment) -> Exact:
    slots = set(count.counted)
    if count.weights is None and not extras.spans:
        return sum(map(slots.__contains__, map(plan.get, count.scope)))
    weights = count.weights or [1] * len(count.scope)
    return sum(
        exact(weight)
        for name, weight in zip(count.scope, weights, strict=True)
        if touches(extras.spans, name, plan.get(name), slots)
    )


def _among_people(preference: GroupPreference, extras: Extras, plan: Assignment) -> Harm:
    slots = [(slot, day) for day, own in enumerate(extras.days) for slot in own]
    places = {slot: (place, day) for place, (slot, day) in enumerate(slots)}
    names, people, first, second = extras.pairs_of_events[preference.people]
    held = np.full((len(names), 3), -1)
    for number, name in enumerate(names):
        if name in plan and (slot := plan[name]) in places:
            held[number] = *places[slot], places[extras.cover(name, slot)[-1]][0]
    start, day, end = held.T
    distance = np.where(
        start[first] < start[second], start[second] - end[first], start[first] - end[second]
    )
    is_broken = _breaks(preference, distance, day[first] == day[second])
    is_broken &= (start[first] >= 0) & (start[second] >= 0)
    pairs, people_count = int(is_broken.sum()), len(np.unique(people[is_broken]))
    return Harm(pairs * exact(preference.penalty), people_count, preference.people)


def _breaks(preference: GroupPreference, distance: Integers, are_on_one_day: Flags) -> Flags:
    """`distance` goes from the last slot of the one to the first of the other."""
    if preference.rule == kinds.IN_A_ROW:
        return np.asarray(are_on_one_day & (distance == 1))
    if preference.rule == kinds.LATER_THAT_DAY:
        return are_on_one_day & (distance > 1)
    if preference.rule == kinds.ON_ONE_DAY:
        return are_on_one_day & (distance > 0)
    return (distance > 0) & (distance < preference.gap)
