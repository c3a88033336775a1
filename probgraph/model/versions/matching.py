"""Which event and which slot of one version is which in the next."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

from probgraph.model.domain import Value
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.schedule.calendar import Slot
from probgraph.model.schedule.schedule import EventId

_NUMBERED = re.compile(r"(.+) \(\d+\)")
# How much of their people, or of their names, two events share if one may be the other renamed.
_ALIKE = 0.8
# With more pairs than this, the files have changed too much for a likeness to mean anything.
_MOST_PAIRS = 40_000


class Match(NamedTuple):
    """Each has the old names of what is still there, with the new ones."""

    events: Mapping[str, str]
    slots: Mapping[Value, Value]


def match(old: Network, new: Network, renamed: Mapping[str, str]) -> Match:
    """Match events as the planner says, then by their ids, and then by their names."""
    slots, events = _slots(old, new), dict(renamed)
    taken = set(events.values())

    def add(pairs: Iterable[tuple[str, str | None]]) -> None:
        for name, other in pairs:
            if other and other in new.domains and name not in events and other not in taken:
                events[name] = other
                taken.add(other)

    by_id = {known_as: name for name, known_as in new.schedule.ids.items()}
    add((name, by_id.get(known_as)) for name, known_as in old.schedule.ids.items())
    repeats = _repeats(old, new)
    old_plan, new_plan = old.plan or {}, new.plan or {}
    for name, others in repeats.items():
        if name in old_plan and old_plan[name] in slots:
            add((name, other) for other in others if new_plan.get(other) == slots[old_plan[name]])
    add((name, name) for name in old.domains)
    add((name, other) for name, others in repeats.items() for other in others)
    return Match({name: events[name] for name in old.domains if events.get(name)}, slots)


def shares_almost_nothing(old: Network, new: Network) -> bool:
    return 4 * len(match(old, new, {}).events) < max(len(old.domains), len(new.domains))


def _repeats(old: Network, new: Network) -> dict[str, list[str]]:
    """An event that is held several times is numbered, and one more or fewer shifts the numbers."""

    def by_title(network: Network) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name in network.domains:
            numbered = _NUMBERED.fullmatch(name)
            found[numbered[1] if numbered else name].append(name)
        return found

    after = by_title(new)
    return {
        name: after[title]
        for title, names in by_title(old).items()
        if title in after and len(after[title]) != len(names)
        for name in names
    }


def _slots(old: Network, new: Network) -> dict[Value, Value]:
    """The clock decides, since one more slot may shift the numbers of the others."""
    before, after = old.schedule.calendar, new.schedule.calendar
    by_clock = {_clock(slot): slot.value for slot in reversed(after.slots)}
    slots = {}
    for slot in before.slots:
        namesake = after.by_value.get(slot.value)
        if namesake and _clock(namesake) == _clock(slot):
            slots[slot.value] = slot.value
        elif None not in _clock(slot) and _clock(slot) in by_clock:
            slots[slot.value] = by_clock[_clock(slot)]
    free = after.by_value.keys() - slots.values()
    return {value: value for value in before.values if value in free} | slots


def _clock(slot: Slot) -> tuple[object, object]:
    return slot.date, slot.start


def people_of_events(network: Network) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    for members in network.extras.people.values():
        for person, events in members.items():
            for name in events:
                found[name].add(person)
    return found


def likely_renamings(old: Network, new: Network, matched: Match) -> dict[str, str]:
    """Pair what is gone with what is new, where they have much the same people, or else name."""
    kept = set(matched.events.values())
    gone = [name for name in old.domains if name not in matched.events]
    added = [name for name in new.domains if name not in kept]
    if new.schedule.roster or len(gone) * len(added) > _MOST_PAIRS:
        return {}
    before, after = people_of_events(old), people_of_events(new)

    def likeness(name: str, other: str) -> float:
        if before[name] and after[other]:
            return len(before[name] & after[other]) / len(before[name] | after[other])
        return SequenceMatcher(None, name.casefold(), other.casefold()).ratio()

    found = {}
    for name in gone:
        likeliest = max(added, key=lambda other: likeness(name, other), default=None)
        if likeliest is not None and likeness(name, likeliest) >= _ALIKE:
            found[name] = likeliest
            added.remove(likeliest)
    return found


def with_lasting_ids(new: Network, ids: Mapping[str, EventId], version: int) -> Network:
    """Store every event's id, so that no later change of the files gives it another."""
    times, taken, every = EventTimes(new), set(ids.values()), {}
    for name in new.domains:
        known_as = ids.get(name) or times.id_of(name)
        if name not in ids and known_as in taken:  # A renamed event has the id of this name.
            known_as = known_as._replace(uid=f"{known_as.uid}-{version}")
        every[name] = known_as
    return replace(new, declared_schedule=replace(new.schedule, ids=every))
