"""What an update has changed, in words."""

from collections.abc import Collection, Iterator

from probgraph.feedback import counted, listed
from probgraph.model.network import Network
from probgraph.model.versions.carrying import Carried
from probgraph.model.versions.differences import Differences
from probgraph.model.versions.matching import Match
from probgraph.report.repairs import one_loss_in_words


def update_in_words(
    version: int, old: Network, new: Network, match: Match, found: Differences, kept: Carried
) -> str:
    noun, said = new.nouns.variable, []
    changed = [f"{name} ({', '.join(facts)})" for name, facts in found.changed.items()]
    for word, names in ("New", found.added), ("Withdrawn", found.removed), ("Changed", changed):
        if names:
            how_many = f"{counted(len(names), noun)}, " if len(names) > 5 else ""
            said.append(f"{word}: {how_many}{listed(names)}.")
    said += _of_the_rest(old, new, match)
    if not said:
        is_read_anew = old.reading.mapping != new.reading.mapping
        said.append("Its reading has changed." if is_read_anew else f"No {noun} has changed.")
    if kept.moved_in_the_files:
        said.append(f"Moved as the files now have it: {listed(kept.moved_in_the_files)}.")
    for loss in kept.dropped_losses:
        lost = one_loss_in_words(loss, old)
        said.append(f"No longer counted as lost, since the files now lack it: {lost}.")
    return " ".join([f"Version {version} was stored.", *said])


def _of_the_rest(old: Network, new: Network, match: Match) -> Iterator[str]:
    """Word what has changed of the slots, the rooms, the people and the other rules."""
    before, after, slot = old.schedule.calendar, new.schedule.calendar, new.nouns.value
    kept = set(match.slots.values())
    added = [value for value in after.values if value not in kept]
    yield from _come_and_gone(slot, added, [x for x in before.values if x not in match.slots])
    retimed = [
        other
        for value, other in match.slots.items()
        if before.by_value[value][1:4] != after.by_value[other][1:4]
    ]
    if retimed:
        yield f"At other times: {counted(len(retimed), slot)} ({listed(retimed, 3)})."
    seats, new_seats = (own.extras.rooms.seats if own.extras.rooms else {} for own in (old, new))
    yield from _come_and_gone("room", *_only_in_each(new_seats, seats))
    if resized := [room for room in seats if new_seats.get(room, seats[room]) != seats[room]]:
        yield f"With other seats: {listed(resized)}."
    reserves, new_reserves = old.extras.reserves, new.extras.reserves
    yield from _come_and_gone("reserve", *_only_in_each(new_reserves, reserves))
    if other := [name for name, own in reserves.items() if new_reserves.get(name, own) != own]:
        yield f"Changed among the reserves: {listed(other)}."
    for kind in {**old.extras.people, **new.extras.people}:
        people = (own.extras.people.get(kind, {}) for own in (new, old))
        yield from _come_and_gone(kind.lower(), *_only_in_each(*people))
    # Limits and preferences name events and people, and so change whenever those do.
    has_the_same_events = old.domains == new.domains and old.extras.people == new.extras.people
    rules, new_rules = ((own.non_binary, own.extras.preferences) for own in (old, new))
    if has_the_same_events and rules != new_rules:
        yield "Limits or preferences have changed."


def _only_in_each(first: Collection[str], second: Collection[str]) -> tuple[list[str], list[str]]:
    return [x for x in first if x not in second], [x for x in second if x not in first]


def _come_and_gone(noun: str, added: Collection[object], gone: Collection[object]) -> Iterator[str]:
    for things, word in (added, "more"), (gone, "fewer"):
        if things:
            number, name = counted(len(things), noun).split(" ", 1)
            yield f"{number} {word} {name}: {listed(things, 3)}."
