"""Publishing the plan in use as the next edition, against the last one."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import cast

from probgraph.errors import InputError, NotFoundError, quote
from probgraph.feedback import note
from probgraph.formats.publication import Publication
from probgraph.hints import Command, Hint, Option
from probgraph.model.event_times import EventTimes
from probgraph.report.editions import edition_in_words
from probgraph.report.repairs import reasons_of
from probgraph.results.handouts import Handout
from probgraph.results.kept_plans import FROM_THE_FILES, PUBLISH, REPAIR, standing_steps
from probgraph.results.life import Edition
from probgraph.results.plans import Repair
from probgraph.store import contacts, editions, kept_plans, networks, steps, versions
from probgraph.store.database import Connection, Database
from probgraph.store.editions import StoredEdition
from probgraph.store.networks import Stored
from probgraph.workspace import publishing
from probgraph.workspace.in_use import InUse, in_use, plan_of
from probgraph.workspace.reviewing import review


def next_edition(connection: Connection, current: InUse) -> tuple[int, Publication]:
    """Return the number of the last edition, or 0, and what would be published now."""
    last = editions.load(connection, current.stored.id)
    return last.number if last else 0, _following(connection, current, last)


def _following(connection: Connection, current: InUse, last: StoredEdition | None) -> Publication:
    network, plan = current.network, current.plan
    known = last.handout if last else _withdrawn_before_any_edition(connection, current)
    left_out = [name for name in network.domains if name not in plan.values]
    absent = plan.situation.plan.absent
    return Publication(
        network, plan.values, plan.seating, left_out=left_out, known=known, absent=absent
    )


def _withdrawn_before_any_edition(connection: Connection, current: InUse) -> Handout:
    """To a first edition all is new. But people may know the plan of the first files."""
    if versions.of(connection, current.stored.id)[0].id == current.stored.id:
        return Handout()
    first = publishing.first_plan(connection, current.stored)
    held = set(map(EventTimes(current.network).id_of, current.plan.values))
    gone = {event: sitting for event, sitting in first.sittings.items() if event not in held}
    people = {
        person: {event: room for event, room in own.items() if event in gone}
        for person, own in first.people.items()
    }
    return Handout(gone, people)


def _with_contacts(
    connection: Connection, published: Publication, stored: Stored, last: StoredEdition | None
) -> Publication:
    """Someone who has left the files is told at the address that the last edition had."""
    earlier = last.network.id if last else versions.of(connection, stored.id)[0].id
    known = contacts.load(connection, stored.id)
    if earlier != stored.id:
        for kind, people in contacts.load(connection, earlier).items():
            known[kind] = people | known.get(kind, {})
    return replace(published, contacts=known)


def _reasons_since_the_last(connection: Connection, stored: Stored) -> dict[str, str]:
    history, reasons = steps.history(connection, stored.id), dict[str, str]()
    published = max((step.step for step in history if step.action == PUBLISH), default=0)
    for step in standing_steps(history):
        if step.step > published and step.plan != FROM_THE_FILES:
            plan = kept_plans.load(connection, step.plan)
            if plan.kind == REPAIR:
                reasons |= reasons_of(cast("Repair", plan.record))
    return reasons


def publish(
    database: Database, current: InUse, seen: int, folder: Path | None, force: bool
) -> Edition:
    from probgraph.formats.calendar_file import next_sequence

    stored, network, plan, _ = current
    _check_the_plan(current, force)
    with database.read() as connection:
        steps.check_none_since(connection, stored.id, seen, PUBLISH)
        last = editions.load(connection, stored.id)
        reasons = _reasons_since_the_last(connection, stored) if last else {}
        published = replace(
            _with_contacts(connection, _following(connection, current, last), stored, last),
            why=reasons,
            once_held=publishing.once_held(connection, stored, network),
        )
    number, sequence = (last.number + 1, last.sequence) if last else (1, 0)
    edition = StoredEdition(
        number, stored, plan.number, published.handout, next_sequence(sequence), reasons
    )
    drafting = _drafted(folder, stored.name, edition, published)
    with drafting as put_in_place, database.write() as connection:
        steps.check_none_since(connection, stored.id, seen, PUBLISH)
        record = _record(connection, edition, published, folder)
        editions.save(connection, edition, published.news)
        steps.add(connection, stored.id, PUBLISH, plan.number, record["text"])
        # Should this stop before the commit, the next edition tells the same people again.
        put_in_place()
    return record


def _check_the_plan(current: InUse, force: bool) -> None:
    name = current.stored.name
    if not current.plan.values:
        hint = Hint("Find one with {}.", Command("solve", (name,), {"use": True}))
        raise InputError("there is no plan to publish.", hint)
    found = review(current.network, current.plan)
    if not found.needs_repair:
        return
    faults = [*found.breaches, *(f"{event} uses what is lost" for event in found.hit)]
    faults += [f"{event} has no place" for event in found.lacking]
    said = "; ".join(faults[:3]) + (f"; and {len(faults) - 3:,} more" if faults[3:] else "")
    if not force:
        repair = Command("repair", (name,), {"use": True})
        raise InputError(
            f"this plan needs a repair, so it was not published: {said}.",
            Hint("Mend it with {}, or publish it as it is with {}.", repair, Option("force", True)),
        )
    note(f"This edition has a plan that needs a repair: {said}.")


def stored_edition(
    connection: Connection, name: str, number: int
) -> tuple[StoredEdition, Publication]:
    owner = networks.find(connection, name).id
    edition = editions.load(connection, owner, number)
    if edition is None:
        raise NotFoundError(f"{quote(name)} has no edition {number}.")
    last, then = (
        editions.load(connection, owner, number - 1),
        in_use(connection, edition.network.name),
    )
    then = then._replace(plan=plan_of(connection, then.stored, then.network, edition.plan))
    published = _with_contacts(connection, _following(connection, then, last), then.stored, last)
    return edition, replace(published, why=edition.reasons, as_stored=edition.handout)


def write_again(database: Database, name: str, number: int, folder: Path | None) -> Edition:
    with database.read() as connection:
        edition, published = stored_edition(connection, name, number)
        record = _record(connection, edition, published, folder)
    with _drafted(folder, record["network"], edition, published) as put_in_place:
        put_in_place()
    return record


def _drafted(
    folder: Path | None, name: str, edition: StoredEdition, published: Publication
) -> AbstractContextManager[Callable[[], None]]:
    if folder is None:
        return nullcontext(lambda: None)
    from probgraph.formats.edition_folder import drafted
    from probgraph.report.edition_files import EditionFiles

    files = EditionFiles(name, edition.number, edition.sequence, published)
    return drafted(folder, name, edition.number, files.every())


def _record(
    connection: Connection, edition: StoredEdition, published: Publication, folder: Path | None
) -> Edition:
    every, news = versions.of(connection, edition.network.id), published.news
    return {
        "network": every[-1].name,
        "edition": edition.number,
        "version": next(own.number for own in every if own.id == edition.network.id),
        "changes": [difference.as_change() for difference in news.differences],
        "people": list(dict.fromkeys(person.name for person in news.told)),
        "folder": None if folder is None else str(folder),
        "text": edition_in_words(edition.number, published),
    }
