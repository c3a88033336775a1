"""Absences: who is away on which days. In a roster that takes duties, and else people's slots."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.model.losses.hypothesis import ValueFinder, list_entries, matching
from probgraph.model.losses.loss import ABSENT, SHARED, TOGETHER, Loss
from probgraph.model.nouns import Named
from probgraph.model.schedule.labels import attribute_named, labelled
from probgraph.model.schedule.roster import Roster, days_named, duty_name


def people_named(patterns: Iterable[str], people: Sequence[str]) -> list[str]:
    """Return the people of some names, patterns and lists. Capitals make no difference."""
    by_key, found = {person.casefold(): person for person in people}, []
    for pattern in patterns:
        if pattern in people:
            found.append(pattern)
            continue
        try:
            keys = matching(dict.fromkeys(by_key, ()), pattern.casefold())
        except NotFoundError:
            unknown = next(
                (x for x in list_entries(pattern) if x.casefold() not in by_key), pattern
            )
            raise NotFoundError(
                f"nobody is called {quote(unknown)}.{suggest(unknown, people)}"
            ) from None
        found += map(by_key.__getitem__, keys)
    return list(dict.fromkeys(found))


def absent_people(network: Named, roster: Roster, loss: Loss) -> list[str]:
    """A label, such as a grade, stands for all who have it."""
    found = []
    for pattern in loss.patterns:
        try:
            found += people_named([pattern], roster.people)
        except NotFoundError:
            theirs = set(labelled(pattern, network.attributes.of_variables))
            people = [x for x in roster.people if theirs.issuperset(roster.duties_of(x))]
            if not people:
                raise
            found += people
    return list(dict.fromkeys(found))


def absent_days(network: Named, roster: Roster, loss: Loss) -> list[str]:
    wanted = set(roster.days if loss.listed is None else ())
    for text in loss.listed or ():
        if days := _days_of(network, roster, text):
            wanted.update(days)
            continue
        for entry in text.split(";" if ";" in text else ","):
            if not (days := _days_of(network, roster, entry)):
                raise NotFoundError(
                    f"{quote(entry.strip())} names no day of this roster, which runs from "
                    f"{roster.days[0]} to {roster.days[-1]}."
                )
            wanted.update(days)
    return [day for day in roster.days if day in wanted]


def _days_of(network: Named, roster: Roster, text: str) -> list[str]:
    if days := days_named(text, roster.days):
        return days
    duties = set(labelled(text.strip(), network.attributes.of_variables))
    return [day for day in roster.days if duties.issuperset(roster.duties_on(day))]


def absences_of(network: Named, loss: Loss) -> Iterator[tuple[str, str | None, list[str]]]:
    """Yield each item of a roster's absence: its person, its label under `by`, and its days."""
    roster = network.schedule.roster
    if roster is None:
        raise InputError("this network is no roster, and was loaded without its people.")
    days = absent_days(network, roster, loss)
    labels = loss.by and attribute_named(loss.by, network.attributes.of_variables, "variables")
    label_of = {duty: label for label, duties in (labels or {}).items() for duty in duties}
    for person in absent_people(network, roster, loss):
        groups: dict[str | None, list[str]] = {}
        for day in days:
            label = label_of.get(duty_name(person, day), day) if labels else None
            groups.setdefault(label, []).append(day)
        for label, own in groups.items():
            yield person, label, own


def absent_duties(network: Named, losses: Iterable[Loss]) -> list[str]:
    """Return the duties that some losses' absences are about."""
    duties: list[str] = []
    for loss in losses:
        if loss.mode == ABSENT and loss.chance:
            try:
                with located(loss.place):
                    # A spell may go on past the listed days.
                    reach = replace(loss, values=None) if loss.lasts else loss
                    for person, _, days in absences_of(network, reach):
                        duties += (duty_name(person, day) for day in days)
            except NotFoundError as error:
                raise NotFoundError(f"{loss.place}: {error.cause}") from None
    return list(dict.fromkeys(duties))


def on_their_events(network: Named, loss: Loss) -> list[Loss]:
    """Turn an absence in a timetable into a loss of slots for each person's events."""
    events: dict[str, tuple[str, ...]] = {}
    for members in network.extras.people.values():
        for person, own in members.items():
            events[person] = tuple(dict.fromkeys((*events.get(person, ()), *own)))
    if not events:
        raise InputError(f"{loss.place}: this network names no people, so nobody can be absent.")
    try:
        people = people_named(loss.patterns, list(events))
        slots = _slots_named(network, loss.listed)
    except NotFoundError as error:
        raise NotFoundError(f"{loss.place}: {error.cause}") from None
    reach, losses = network.extras.reach(network.domains), []
    for person in people:
        theirs = dict.fromkeys(str(slot) for event in events[person] for slot in reach[event])
        lost = [slot for slot in theirs if slots is None or slot in slots]
        if lost:
            name = f"{person} absent" + (f" on {', '.join(loss.listed)}" if loss.listed else "")
            on_events = replace(
                loss, variables=events[person], values=slots and lost, name=loss.name or name
            )
            losses.append(replace(on_events, mode=SHARED if loss.by else TOGETHER))
    return losses


def _slots_named(network: Named, texts: Iterable[str] | None) -> set[str] | None:
    if texts is None:
        return None
    finder = ValueFinder(network.schedule.calendar.values, network.attributes.of_values)
    slots = {slot for text in texts for slot in finder.named(text)}
    for text in finder.missing:
        raise NotFoundError(
            f"there is no day or slot {quote(text)}.{suggest(text, finder.by_text)}"
        )
    return slots
