"""Storing changed files as the next version of a name, with the situation in use."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from probgraph.doubts import Doubt, is_about_a_renaming
from probgraph.errors import ConflictError, InputError, UsageError, quote, suggest
from probgraph.feedback import counted, current_listener
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.reading import repeat
from probgraph.model.schedule.schedule import EventId
from probgraph.model.situation.by_hand import cuts_at
from probgraph.model.situation.situation import Plan, Situation
from probgraph.model.versions import matching
from probgraph.model.versions.carrying import carried
from probgraph.model.versions.differences import Differences, differences
from probgraph.report.updates import update_in_words
from probgraph.results.kept_plans import CARRIED, FROM_THE_FILES, UPDATE, Circumstances
from probgraph.results.life import Update
from probgraph.store import kept_plans, networks, steps, versions
from probgraph.store.database import Connection, Database
from probgraph.store.networks import Stored
from probgraph.workspace import importing, stepping
from probgraph.workspace.in_use import InUse, in_use
from probgraph.workspace.status import status_of

Renamings = str | Iterable[str] | Mapping[str, str | None]
"""Texts of the form OLD=NEW, or a dictionary."""


class Said(NamedTuple):
    """What a planner may say of an update, beside how its files are read."""

    renamed: Renamings = ()
    force: bool = False
    after: int | None = None


def last_version(database: Database, name: str) -> InUse:
    """Return what is in use, with the files that it was read from."""
    database.check_writable()
    with database.read() as connection:
        current = in_use(connection, name)
        versions.check_newest(connection, current.stored.id)
        return current._replace(network=networks.load_whole(connection, current.stored))


def update(database: Database, last: InUse, new: Network, source: str, said: Said) -> Update:
    old, renamed = last.network, _renamings(said.renamed, new)
    with database.read() as connection:
        version = versions.of(connection, last.stored.id)[-1].number + 1
        earlier = _from_earlier_versions(connection, last, renamed)
    if not said.force:
        _check_that_they_are_related(last, new)
    new, match = _matched(old, new, renamed)
    found = differences(old, new, match)
    if not earlier and _is_the_same(old, new):
        return _record(database, last.stored, found, "The files are as they were.", is_new=False)

    kept = carried(old, new, match, last.plan.situation)
    times = EventTimes(old)
    ids = {other: times.id_of(name) for name, other in match.events.items()}
    ids |= {name: former.known_as for name, former in earlier.items()}
    new = matching.with_lasting_ids(new, ids, version)
    situation = _with_their_former_places(kept.situation, earlier)
    unplaced = [match.events.get(name, name) for name in last.plan.unplaced]
    text = update_in_words(version, old, new, match, found, kept)
    unsaved = importing.unsaved(new, source)
    with database.write() as connection:
        seen = last.step if said.after is None else min(said.after, last.step)
        steps.check_none_since(connection, last.stored.id, seen, UPDATE)
        naming = versions.make_way(connection, last.stored.id)
        stored, number = networks.insert(database, connection, unsaved, **naming), FROM_THE_FILES
        if not _is_just_its_own_plan(situation, new):
            record = stepping.record_of(situation, unplaced)
            asked = Circumstances.of(situation)
            number = kept_plans.keep(connection, stored.id, CARRIED, record, asked, None)
        steps.add(connection, stored.id, UPDATE, number, text)
    return _record(database, stored, found, text, is_new=True)


def _is_just_its_own_plan(situation: Situation, network: Network) -> bool:
    if situation.losses or situation.pinned or situation.now is not None:
        return False
    plans = situation.plan, Plan(network.plan or {}, network.plan_rooms)
    kept, own = ((x.values, with_the_only_halls(network, x.values, x.seating)) for x in plans)
    return kept == own


def _renamings(given: Renamings, new: Network) -> dict[str, str]:
    """An empty new name says that the event is withdrawn, and not renamed."""
    if isinstance(given, Mapping):
        given = [f"{name}={other or ''}" for name, other in given.items()]
    renamed: dict[str, str] = {}
    for text in map(as_name, one_or_many(given)):
        cuts = cuts_at(text, "=")
        if not cuts:
            raise UsageError(f"the renaming {quote(text)} is not of the form OLD=NEW.")
        name, other = next((cut for cut in cuts if cut[1] in new.domains), cuts[-1])
        if other and other not in new.domains:
            raise InputError(f"the new files have no {quote(other)}.{suggest(other, new.domains)}")
        if other and other in renamed.values():
            raise UsageError(f"two events cannot both be renamed to {quote(other)}.")
        renamed[name] = other
    return renamed


class _Former(NamedTuple):
    name: str
    known_as: EventId
    plan: Plan


def _from_earlier_versions(
    connection: Connection, last: InUse, renamed: Mapping[str, str]
) -> dict[str, _Former]:
    """A renaming may be confirmed after its update. Find those events by their new names."""
    found, lacking = {}, {x: y for x, y in renamed.items() if x not in last.network.domains}
    for version in reversed(versions.of(connection, last.stored.id)[:-1]):
        if not lacking:
            break
        then = in_use(connection, version.name)
        for name in lacking.keys() & then.network.domains.keys():
            if other := lacking.pop(name):
                known_as = EventTimes(then.network).id_of(name)
                found[other] = _Former(name, known_as, then.plan.situation.plan)
    for name in lacking:
        raise InputError(f"no version has {quote(name)}.{suggest(name, last.network.domains)}")
    return found


def _with_their_former_places(situation: Situation, earlier: Mapping[str, _Former]) -> Situation:
    values, seating = dict(situation.plan.values), dict(situation.plan.seating)
    for name, former in earlier.items():
        if name not in values and former.name in former.plan.values:
            values[name] = former.plan.values[former.name]
            if former.name in former.plan.seating:
                seating[name] = former.plan.seating[former.name]
    return replace(situation, plan=replace(situation.plan, values=values, seating=seating))


def _check_that_they_are_related(last: InUse, new: Network) -> None:
    old = last.network
    if not matching.shares_almost_nothing(old, new):
        return
    shared = len(matching.match(old, new, {}).events)
    cause = (
        f"these files have {counted(len(new.domains), new.nouns.variable)}, and share "
        f"{shared or 'none'} of the {len(old.domains):,} that {quote(last.stored.name)} has."
    )
    doubt: Doubt = {
        "text": cause,
        "question": "Are they its next version?",
        "choices": [{"text": "Yes, and cancel all that they lack", "options": {"force": True}}],
    }
    if not _ask(doubt):
        hint = Hint("If they are its next version, add {}.", Option("force", True))
        raise UnrelatedError(f"{cause} Nothing was stored.", hint)


def _ask(doubt: Doubt) -> list[Option]:
    listener = current_listener()
    return listener.ask(doubt) if listener.can_ask else []


class UnrelatedError(ConflictError):
    """The files of an update may be those of another plan."""


def _matched(old: Network, new: Network, renamed: dict[str, str]) -> tuple[Network, matching.Match]:
    """Ask about each likely renaming. One that is left open is a doubt of the new version."""
    doubts = []
    if renamed:  # To answer one question is not to dismiss the others.
        for doubt in filter(is_about_a_renaming, old.reading.doubts):
            if not any(doubt["choices"][1]["options"]["renamed"] == f"{x}=" for x in renamed):
                doubts.append(doubt)
    renamed = {name: other for name, other in renamed.items() if name in old.domains}
    likely = matching.likely_renamings(old, new, matching.match(old, new, renamed))
    for name, other in likely.items():
        if name in renamed:
            continue
        doubt = {
            "text": f"{quote(name)} is taken to be withdrawn, and {quote(other)} to be new. "
            "They may be one, under a new name.",
            "question": "Was it renamed?",
            "choices": [
                {"text": f"Yes, {name} is now {other}", "options": {"renamed": f"{name}={other}"}},
                {"text": f"No, {name} is withdrawn", "options": {"renamed": f"{name}="}},
            ],
        }
        answer = _ask(doubt)
        if not answer:
            doubts.append(doubt)
        elif answer[0].value != f"{name}=":
            renamed[name] = other
    repeat(doubts)
    reading = replace(new.reading, doubts=[*new.reading.doubts, *doubts])
    return replace(new, reading=reading), matching.match(old, new, renamed)


def _is_the_same(old: Network, new: Network) -> bool:
    def content(network: Network) -> tuple[object, ...]:
        reading, schedule = network.reading, network.schedule
        return (
            *(network.attributes, network.plan, network.plan_rooms, network.extras.people),
            *(schedule.calendar, schedule.minutes, schedule.titles, reading.contacts),
            *(len(reading.doubts), sorted(file.content for file in reading.files)),
            tomllib.loads(reading.mapping),
        )

    return old == new and content(old) == content(new)


def _record(
    database: Database, stored: Stored, found: Differences, text: str, is_new: bool
) -> Update:
    with database.read() as connection:
        status = status_of(connection, in_use(connection, stored.name))
        info = networks.info(connection, stored)
    return {
        **info,
        "is_new": is_new,
        "added": found.added,
        "removed": found.removed,
        "changed": list(found.changed),
        "renamed": found.renamed,
        "broken": status["broken"],
        "needs_repair": status["needs_repair"],
        "what_changed": text,
        "text": f"{text} {status['text']}",
    }
