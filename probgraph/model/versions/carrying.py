"""Carrying a situation over to the next version: its plan, what is over, its losses and pins."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from probgraph.errors import InputError, NotFoundError
from probgraph.feedback import listed
from probgraph.model.domain import Value
from probgraph.model.event_times import When
from probgraph.model.losses.absences import absent_days, absent_people
from probgraph.model.losses.closures import rooms_named
from probgraph.model.losses.hypothesis import ValueFinder, variables_named
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.network import Network
from probgraph.model.situation.past import Past, past_of
from probgraph.model.situation.situation import Plan, Situation
from probgraph.model.versions.matching import Match


class Carried(NamedTuple):
    situation: Situation
    moved_in_the_files: list[str]
    dropped_losses: list[Loss]
    """Those of which the new files have nothing left to lose."""


def carried(old: Network, new: Network, match: Match, situation: Situation) -> Carried:
    plan, moved = _plan(old, new, match, situation.plan)
    past = past_of(old, situation.plan.values, situation.now)
    _check_what_is_over(new, match, past, plan)
    losses = [(loss, _loss(old, new, match, loss)) for loss in situation.losses]
    pinned = {match.events[name] for name in situation.pinned if name in match.events}
    kept = Situation(
        plan,
        _now(new, match, past),
        [loss for _, loss in losses if loss is not None],
        frozenset(pinned & plan.values.keys()),
        held=situation.held.intersection(new.extras.reserves),
    )
    return Carried(kept, moved, [loss for loss, left in losses if left is None])


def _plan(old: Network, new: Network, match: Match, plan: Plan) -> tuple[Plan, list[str]]:
    """An event stays where the plan in use has it, unless the files' own plan has moved it.

    A slot or a room that has gone stays in the plan too, so that a repair says why the event moves.
    """
    former = {other: name for name, other in match.events.items()}
    before, after = Plan(old.plan or {}, old.plan_rooms), Plan(new.plan or {}, new.plan_rooms)

    def differs(other: Plan, was: str | None, name: str) -> bool:
        """Tell whether the new files give an event a place, and not the one of an earlier plan."""
        if name not in after.values:
            return False
        slot, rooms = other.values.get(was or ""), other.seating.get(was or "", {})
        has_other_rooms = after.seating.get(name, rooms).keys() != rooms.keys()
        return slot is None or match.slots.get(slot) != after.values[name] or has_other_rooms

    values, seating, moved = {}, {}, []
    for name in new.domains:
        was = former.get(name)
        if differs(before, was, name):
            slot, seats = after.values.get(name), after.seating.get(name)
            if was is not None and differs(plan, was, name):
                moved.append(name)
        else:
            slot, seats = plan.values.get(was or ""), plan.seating.get(was or "")
            slot = None if slot is None else _slot(old, new, match, slot)
        if slot is not None:
            values[name] = slot
            if seats and new.extras.rooms:
                seating[name] = dict(seats)
    _fit_the_sizes(new, values, seating)
    absent = {
        match.events[name]: shift for name, shift in plan.absent.items() if name in match.events
    }
    return Plan(values, seating, absent=absent), moved


def _slot(old: Network, new: Network, match: Match, slot: Value) -> Value:
    """The name of a slot that has gone may now be another's."""
    if slot in match.slots:
        return match.slots[slot]
    if slot in old.schedule.calendar.by_value and slot in new.schedule.calendar.by_value:
        return f"the former {slot}"
    return slot


def _fit_the_sizes(
    new: Network, values: Mapping[str, Value], seating: dict[str, dict[str, int]]
) -> None:
    """Seat late enrolments where most seats are free, and keep everyone else where they are."""
    rooms = new.extras.rooms
    if rooms is None:
        return

    def free(room: str, slot: Value) -> int:
        taken = sum(own.get(room, 0) for name, own in seating.items() if values[name] == slot)
        return rooms.open.get(slot, {}).get(room, 0) - taken

    for name, seats in seating.items():
        if len(seats) == 1:
            seats[next(iter(seats))] = rooms.sizes[name]
    for name, seats in seating.items():
        while sum(seats.values()) > rooms.sizes[name]:
            seats[max(seats, key=seats.__getitem__)] -= 1
        while sum(seats.values()) < rooms.sizes[name]:
            seats[max(seats, key=lambda room: free(room, values[name]))] += 1
        for room in [room for room, number in seats.items() if not number][: len(seats) - 1]:
            del seats[room]


def _check_what_is_over(new: Network, match: Match, past: Past, plan: Plan) -> None:
    """With its slot gone, an event that was held would be placed a second time."""
    over = (match.events[name] for name in sorted(past.variables) if name in match.events)
    slots = new.schedule.calendar.by_value
    homeless = [name for name in over if name in plan.values and plan.values[name] not in slots]
    if homeless and not past.calendar.has_duties:
        raise InputError(
            f"the new files lack the slots of what is over: {listed(homeless)}. Keep those slots "
            "in the files, or take out what was held in them too."
        )


def _now(new: Network, match: Match, past: Past) -> str | None:
    """Keep the planner's own words where they still mean the same moment."""
    if past.now is None:
        return None
    over = set(past.values)
    ahead = [slot for slot in past.calendar.slots if slot.value not in over]
    texts = [past.now]
    if ahead and ahead[0].date and not past.calendar.has_duties:
        texts.append(f"{ahead[0].date} {When(None, ahead[0].start, None).hours}".strip())
    texts += [str(match.slots[slot.value]) for slot in ahead if slot.value in match.slots]
    readable = []
    for text in texts:
        with suppress(NotFoundError):
            is_over = set(past_of(new, {}, text).values).__contains__
            if all(is_over(match.slots[slot]) == (slot in over) for slot in match.slots):
                return text
            readable.append(text)
    if readable:
        return readable[0]
    if past.variables & match.events.keys():
        raise InputError(f"all before {past.now} is over, and the new files have no such time.")
    return None


def _loss(old: Network, new: Network, match: Match, loss: Loss) -> Loss | None:
    """Keep a loss as it was said where that still covers it, and else list what is left of it."""
    if loss.mode == ABSENT:
        return _absence(old, new, loss)

    def of_events(network: Network) -> list[str]:
        return variables_named(network, loss.patterns)

    def of_rooms(network: Network) -> list[str]:
        return rooms_named(network.extras.rooms, loss.closed) if network.extras.rooms else []

    events = _as_said(loss.patterns, of_events, old, new, match.events)
    reach = new.extras.reach(new.domains)
    possible = {slot for name in variables_named(new, events) for slot in reach[name]}
    slots = None if loss.listed is None else _slots_as_said(old, new, match, loss.listed, possible)
    rooms = None
    if loss.closed:
        names = {room: room for room in (new.extras.rooms.seats if new.extras.rooms else ())}
        rooms = _as_said(loss.closed, of_rooms, old, new, names)
    if not events or slots == () or rooms == ():
        return None
    if (events, slots, rooms or ()) == (loss.patterns, loss.listed, loss.closed):
        return loss
    return replace(loss, variables=events, values=slots, rooms=rooms, typed="")


def _absence(old: Network, new: Network, loss: Loss) -> Loss | None:
    before, after = old.schedule.roster, new.schedule.roster
    if before is None or after is None:
        return None
    was = absent_people(old, before, loss), absent_days(old, before, loss)
    people, days = [x for x in was[0] if x in after.people], [x for x in was[1] if x in after.days]
    with suppress(NotFoundError):
        if (absent_people(new, after, loss), absent_days(new, after, loss)) == (people, days):
            return loss
    return replace(loss, variables=people, values=days, typed="") if people and days else None


def _as_said(
    patterns: tuple[str, ...],
    named: Callable[[Network], list[str]],
    old: Network,
    new: Network,
    names: Mapping[str, str],
) -> tuple[str, ...]:
    left = tuple(names[name] for name in named(old) if name in names)
    with suppress(NotFoundError):
        if (now_named := set(named(new))) and now_named >= set(left):
            return patterns
    return left


def _slots_as_said(
    old: Network, new: Network, match: Match, texts: tuple[str, ...], possible: set[Value]
) -> tuple[str, ...]:
    before, after = old.schedule.calendar, new.schedule.calendar
    was_lost, _ = _named(old, before.values, texts)
    lost, spared = [], set()
    for slot, other in match.slots.items():
        is_on_its_day = before.by_value[slot].date == after.by_value[other].date
        if str(slot) in was_lost and is_on_its_day and other in possible:
            lost.append(str(other))
        elif str(slot) not in was_lost and is_on_its_day:
            spared.add(str(other))
    is_lost, is_readable = _named(new, after.in_order(possible), texts)
    if is_readable and is_lost >= set(lost) and is_lost.isdisjoint(spared):
        return texts
    return tuple(lost)


def _named(network: Network, slots: list[Value], texts: tuple[str, ...]) -> tuple[set[str], bool]:
    finder = ValueFinder(slots, network.attributes.of_values)
    with suppress(NotFoundError):
        return {slot for text in texts for slot in finder.named(text)}, not finder.missing
    return set(), False
