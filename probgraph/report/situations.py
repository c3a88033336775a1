"""A situation in use and its steps, in words and tables."""

from collections.abc import Sequence

from probgraph.feedback import counted, listed
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report.answers import Answer
from probgraph.report.breaches import breaches_in_words
from probgraph.report.plan_names import plan_name
from probgraph.report.repairs import one_loss_in_words
from probgraph.report.tables import Table, titled
from probgraph.results.changes import Change
from probgraph.results.kept_plans import KeptPlan
from probgraph.results.life import Status, StepRecord

_MOST_CHANGES = 20


def situation_in_words(plan: KeptPlan, network: Network) -> list[str]:
    said = []
    if plan.now is not None:
        said.append(f"All before {plan.now} is over.")
    if plan.losses:
        lost = "; ".join(one_loss_in_words(loss, network) for loss in plan.losses)
        said.append(f"Still lost: {lost}.")
    if plan.pinned:
        said.append(f"Pinned: {listed(plan.pinned, 8)}.")
    if plan.held:
        said.append(f"Reserves held: {listed(plan.held, 8)}.")
    return said


def use_in_words(plan: KeptPlan, last: KeptPlan, network: Network) -> str:
    """Word the step that puts a plan in use in the place of `last`."""
    name = plan_name(plan)
    said = [f"{name[:1].upper()}{name[1:]} was put in use."]
    if new_losses := [loss for loss in plan.losses if loss not in last.losses]:
        lost = "; ".join(one_loss_in_words(loss, network) for loss in new_losses)
        said.append(f"Lost: {lost}.")
    moved = plan.circumstances.moved if plan.circumstances else {}
    if moved:
        said.append(f"Moved by hand: {listed(f'{x} to {plan.values[x]}' for x in moved)}.")
    if pins := [name for name in plan.pinned if name not in (*moved, *last.pinned)]:
        said.append(f"Pinned: {listed(pins)}.")
    if reserves := [name for name in plan.held if name not in last.held]:
        said.append(f"Reserves held: {listed(reserves)}.")
    if plan.now is not None and plan.now != last.now:
        said.append(f"All before {plan.now} is over.")
    return " ".join(said)


def standing_in_words(status: Status, nouns: Nouns, has_doubts: bool) -> list[str]:
    """Say what is wrong with a plan. Only one with no fault at all is said to keep the rules."""
    said = breaches_in_words(status["broken"], "It")
    if status["hit"]:
        said.append(f"It uses what is lost, for {listed(status['hit'], 8)}.")
    if status["unplanned"]:
        lacking = counted(len(status["unplanned"]), nouns.variable)
        said.append(f"It has no place for {lacking}: {listed(status['unplanned'], 8)}.")
    if status["missed"]:
        said.append(f"Missed, and not made up: {listed(status['missed'], 8)}.")
    return said or [f"It keeps every rule{' that was read' if has_doubts else ''}."]


def unpublished_in_words(edition: int | None, changes: int, people: int) -> str:
    if edition is None:
        return "Nothing has been published yet."
    if not changes and not people:
        return f"Nothing has changed since edition {edition}."
    told = f", and {people:,} {'person' if people == 1 else 'people'} to tell" if people else ""
    return f"Not yet published: {counted(changes, 'change')} since edition {edition}{told}."


def changes_table(title: str, changes: Sequence[Change], nouns: Nouns) -> Table:
    def place(slot: object, rooms: Sequence[str], otherwise: str) -> str:
        return otherwise if slot is None else ", ".join([str(slot), *rooms])

    rows = [
        {
            "variable": change["variable"],
            "was": place(change["from"], change["from_rooms"], "not planned"),
            "is": place(change["to"], change["to_rooms"], "not held"),
        }
        for change in changes[:_MOST_CHANGES]
    ]
    headings = {"variable": nouns.variable, "was": "was", "is": "is now"}
    return Table(titled(title, len(rows), len(changes)), headings, rows, prose=("was", "is"))


def status_answer(status: Status, nouns: Nouns) -> Answer:
    plan = status["solution"] or {}
    rows = [
        {"number": loss["number"], "what": f"Lost: {loss['text']}"} for loss in status["losses"]
    ]
    for number, name in enumerate(status["pinned"], len(rows) + 1):
        rows.append({"number": number, "what": f"Pinned: {name}, to {plan[name]}"})
    for number, name in enumerate(status["held"], len(rows) + 1):
        rows.append({"number": number, "what": f"Held: {name}"})
    standing = Table(
        "What still holds", {"number": "number", "what": "what"}, rows, prose=("what",)
    )
    changes = status["unpublished"] if status["edition"] else []
    unpublished = changes_table("Not yet published", changes, nouns)
    return Answer([status["text"], standing, unpublished], ["number", "what"], rows)


def history_answer(steps: Sequence[StepRecord]) -> Answer:
    rows = [{**step, "when": step["created_at"][:16].replace("T", " ")} for step in steps]
    headings = {"step": "step", "when": "when (UTC)", "version": "version", "text": "what"}
    blocks: list[str | Table] = [Table("Steps", headings, rows, prose=("text",))]
    if not steps:
        blocks = ["Nothing has happened since the files were imported."]
    return Answer(blocks, list(StepRecord.__annotations__), steps)
