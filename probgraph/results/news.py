"""What differs between two handouts, and for whom. All that tells people builds on this."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from probgraph.model.schedule.schedule import EventId
from probgraph.results.changes import Change, changes_between
from probgraph.results.handouts import Handout, Person, Sitting, Sittings


class Difference(NamedTuple):
    """One event as it was and as it is. It is None where it is not planned."""

    event: EventId
    was: Sitting | None
    is_now: Sitting | None

    @property
    def latest(self) -> Sitting:
        sitting = self.is_now or self.was
        assert sitting is not None
        return sitting

    def as_change(self) -> Change:
        was, is_now = self.was, self.is_now
        return {
            "variable": self.latest.name,
            "from": was.slot if was else None,
            "to": is_now.slot if is_now else None,
            "from_rooms": list(was.seats) if was else [],
            "to_rooms": list(is_now.seats) if is_now else [],
        }


class News(NamedTuple):
    differences: Sequence[Difference]
    told: Mapping[Person, Sequence[Difference]]
    """Exactly those of whom an event, a time or a room differs."""


def news_between(before: Handout, after: Handout) -> News:
    differences = _differences(before.sittings, after.sittings)
    changed, told = {difference.event for difference in differences}, {}
    for person in {**after.people, **before.people}:
        events = after.people.get(person, {})
        may_differ = events != before.people.get(person, {}) or not changed.isdisjoint(events)
        if may_differ and (own := _differences(before.of(person), after.of(person))):
            told[person] = own
    return News(differences, told)


def _differences(before: Sittings, after: Sittings) -> list[Difference]:
    same = {event for event, sitting in before.items() if after.get(event) == sitting}
    events = {str(event): event for event in (*after, *before) if event not in same}
    changes = changes_between(*_as_told(before, same), *_as_told(after, same))
    changed = (events[change["variable"]] for change in changes)
    return [Difference(event, before.get(event), after.get(event)) for event in changed]


def _as_told(
    sittings: Sittings, but_for: set[EventId]
) -> tuple[dict[str, str], dict[str, Mapping[str, int]]]:
    """Return a plan whose values are all that a person must know, and its seats.

    Where the clock is known it decides, since a slot may keep its name and change its time.
    """
    values, seating = {}, {}
    for event, sitting in sittings.items():
        if event in but_for:
            continue
        day, start, end = sitting.when
        slot = None if day and start is not None and not sitting.is_a_duty else sitting.slot
        clock = [None if time is None else float(time) for time in (start, end)]
        values[str(event)] = str((sitting.name, slot, day, clock, bool(sitting.seats)))
        seating[str(event)] = sitting.seats
    return values, seating


def with_cancellations(before: Handout, after: Handout, news: News) -> Handout:
    """Cancel what is no longer held. It stays cancelled, for whoever has missed an edition."""
    cancelled = {person: dict(own) for person, own in before.cancelled.items()}
    for person, differences in [(None, news.differences), *news.told.items()]:
        own = cancelled.setdefault(person, {})
        for event, was, is_now in differences:
            if is_now and is_now.is_held:
                own.pop(event, None)
            elif was and was.is_held:
                own[event] = was
    return replace(after, cancelled={person: own for person, own in cancelled.items() if own})
