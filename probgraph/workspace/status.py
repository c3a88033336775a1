"""The status of a plan in use: what it breaks, and what people have not been told."""

from probgraph.feedback import counted
from probgraph.formats.tables.unchecked import unchecked_columns
from probgraph.report.assumptions import not_checked
from probgraph.report.plan_names import plan_name
from probgraph.report.repairs import one_loss_in_words
from probgraph.report.situations import standing_in_words, unpublished_in_words
from probgraph.results.kept_plans import FROM_THE_FILES
from probgraph.results.life import Status
from probgraph.results.result import loss_record
from probgraph.store import versions
from probgraph.store.database import Connection
from probgraph.workspace.editions import next_edition
from probgraph.workspace.in_use import InUse
from probgraph.workspace.reviewing import review


def status_of(connection: Connection, current: InUse) -> Status:
    stored, network, plan, step = current
    every = versions.of(connection, stored.id)
    version = next(version.number for version in every if version.id == stored.id)
    found, (last, coming) = review(network, plan), next_edition(connection, current)
    rooms = {name: list(seats) for name, seats in plan.seating.items()}
    status: Status = {
        "network": stored.name,
        "version": version,
        "step": step,
        "plan": plan.number if plan.values else None,
        "solution": dict(plan.values) or None,
        "rooms": rooms or None,
        "now": plan.now,
        "losses": [
            {**loss_record(loss), "number": number, "text": one_loss_in_words(loss, network)}
            for number, loss in enumerate(plan.losses, 1)
        ],
        "pinned": plan.pinned,
        "held": plan.held,
        "broken": found.broken,
        "hit": found.hit,
        "unplanned": found.lacking,
        "missed": found.missed,
        "needs_repair": found.needs_repair,
        "edition": last or None,
        "unpublished": [difference.as_change() for difference in coming.news.differences],
        "text": "",
    }
    if not plan.values:
        return {**status, "unplanned": [], "text": "There is no plan yet."}
    said = [f"In use with version {version}: {plan_name(plan)}."]
    if plan.newest:
        said = [f"Version {len(every)} is the newest. This one ended with {plan_name(plan)}."]
    unchecked = unchecked_columns(network.reading, plan.number == FROM_THE_FILES)
    said += standing_in_words(status, network.nouns, bool(unchecked or network.reading.doubts))
    if found.without_rooms:
        events = counted(len(found.without_rooms), network.nouns.variable)
        said.append(f"It names no room for {events}, so those rooms are not checked.")
    said += not_checked(unchecked)
    if plan.now is not None:
        said.append(f"All before {plan.now} is over.")
    said.append(
        unpublished_in_words(last or None, len(status["unpublished"]), len(coming.news.told))
    )
    return {**status, "text": " ".join(said)}
