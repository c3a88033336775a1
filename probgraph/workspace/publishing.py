"""Writing the plan of an answer to a file."""

import os
from dataclasses import replace
from pathlib import Path
from typing import cast

from probgraph.feedback import listed, note
from probgraph.formats.publication import Publication
from probgraph.hints import Command, Hint, Option
from probgraph.model.arguments import as_path
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.situation.situation import Plan
from probgraph.report.repairs import changes_of, reasons_of
from probgraph.results.handouts import Handout, handout_of
from probgraph.results.plans import Repair, Sturdiest
from probgraph.results.verdict import Verdict
from probgraph.store import contacts, editions, kept_plans, networks, steps, versions
from probgraph.store.database import Connection, Database
from probgraph.store.networks import Stored


def output_path(
    output: str | os.PathLike[str] | None, network: Network | None = None
) -> Path | None:
    """Check it before the work is done."""
    if output is None:
        return None
    from probgraph.formats.plan_writer import check_output

    check_output(path := Path(as_path("output", output)), network)
    return path


def publication_of(
    connection: Connection,
    found: Verdict | Repair | Sturdiest,
    stored: Stored,
    network: Network,
    based_on: int | None,
    for_a_calendar: bool,
) -> tuple[Publication, str | None]:
    """Return an answer's plan beside what people know, and that in words.

    People know the last edition. Before the first they know the plan from the files, or with none,
    the plan that the answer was made from.
    """
    network = networks.with_people(connection, stored, network)
    published = Publication(
        network,
        found["solution"] or {},
        found.get("seats") or {},
        cast("Sturdiest", found).get("changes"),
        contacts=contacts.load(connection, stored.id),
        absent=found.get("absent", {}),
    )
    if "moves" in found:
        repair = cast("Repair", found)
        published = replace(
            published,
            changes=changes_of(repair),
            reasons=reasons_of(repair),
            left_out=[name for name in repair.get("unplaced", ()) if name in network.domains],
        )
    if for_a_calendar:
        published = replace(published, once_held=once_held(connection, stored, network))
    if last := editions.load(connection, stored.id):
        return replace(published, known=last.handout), f"edition {last.number}"
    has_a_history = bool(based_on or steps.history(connection, stored.id))
    if has_a_history and (first := first_plan(connection, stored)).sittings:
        return replace(published, known=first), "the plan from your first files"
    return published, None


def first_plan(connection: Connection, stored: Stored) -> Handout:
    first = versions.of(connection, stored.id)[0]
    owner = Stored(first.id, first.name)
    network = networks.load_with_people(connection, owner)
    return handout_of(network, Plan(network.plan or {}, network.plan_rooms))


def once_held(connection: Connection, stored: Stored, network: Network) -> dict[str, Value]:
    roster, slots = network.schedule.roster, network.schedule.calendar.values
    held = kept_plans.once_held(connection, stored.id, roster.not_worked if roster else ())
    by_text = {str(slot): slot for slot in slots}
    return {name: by_text[text] for name, text in held.items() if text in by_text}


def write(
    database: Database,
    path: Path | None,
    found: Verdict | Repair | Sturdiest,
    stored: Stored,
    network: Network,
    based_on: int | None = None,
) -> None:
    if path is None:
        return
    if found["solution"] is None:
        note(f"There is no {network.nouns.solution} to write to {path}.")
        return
    from probgraph.formats.plan_writer import write_plan

    is_a_calendar = path.suffix.lower() == ".ics"
    with database.read() as connection:
        published, known = publication_of(
            connection, found, stored, network, based_on, is_a_calendar
        )
    if path.suffix.lower() == ".xlsx":
        _say_what_it_is_compared_with(published, known)
    write_plan(path, published)


def _say_what_it_is_compared_with(published: Publication, known: str | None) -> None:
    if known:
        note(f"The workbook's changes and its people to tell are all those since {known}.")
        return
    own, changed = published.network.plan or {}, {x["variable"] for x in published.changes or ()}
    untold = [x for x, slot in own.items() if published.plan.get(x) != slot and x not in changed]
    if published.changes is not None and untold:
        note(
            f"The plan that was given differs from that of the files in {listed(untold)}, and the "
            "workbook's changes leave that out.",
            Hint("To tell everyone, add {}, and {}.", Option("use", True), Command("publish")),
        )
