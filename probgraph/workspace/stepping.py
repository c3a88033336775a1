"""The steps that change the situation in use. Each is one transaction."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from probgraph.errors import ConflictError, DatabaseError, InputError, NotFoundError
from probgraph.feedback import listed, note
from probgraph.hints import Command, Hint, Option
from probgraph.model.losses.absences import absent_duties
from probgraph.model.network import Network
from probgraph.model.situation.past import past_of
from probgraph.model.situation.situation import Situation
from probgraph.model.situation.withholding import Withholding
from probgraph.report.assumptions import not_checked
from probgraph.report.plan_names import plan_name
from probgraph.report.repairs import one_loss_in_words
from probgraph.report.situations import use_in_words
from probgraph.results.changes import changes_between
from probgraph.results.kept_plans import (
    LIFT,
    REPAIR,
    RESTORED,
    SOLVED,
    USE,
    Circumstances,
    KeptPlan,
)
from probgraph.results.plans import Repair
from probgraph.results.verdict import Verdict
from probgraph.store import kept_plans, steps
from probgraph.store.database import Connection, Database
from probgraph.store.networks import Stored
from probgraph.workspace import situations
from probgraph.workspace.analyzing import Subject
from probgraph.workspace.in_use import InUse, Start, plan_of


def keep(
    connection: Connection,
    stored: Stored,
    kind: str,
    record: Mapping[str, Any],
    circumstances: Circumstances,
    base: KeptPlan,
) -> int:
    """Store a plan that is no repair, with how it differs from the one that it follows."""
    if base.values and record["solution"]:
        new = record["solution"], record.get("seats")
        record = {**record, "changes": changes_between(base.values, base.seating, *new)}
    return kept_plans.keep(connection, stored.id, kind, record, circumstances, base.number)


def record_of(situation: Situation, unplaced: Sequence[str] = ()) -> dict[str, Any]:
    plan = situation.plan
    record = {"solution": plan.values, "seats": plan.seating, "unplaced": unplaced, "text": ""}
    return record | ({"absent": plan.absent} if plan.absent else {})


def given_plan(
    network: Network,
    base: KeptPlan,
    given: situations.PlanArgument,
    encoding: str | None = None,
    with_reserves: str | Iterable[str] = (),
) -> tuple[dict[str, Any], Circumstances]:
    """Read a plan that is to follow `base`. What has happened to that one still holds."""
    situation = situations.situation_for(
        network, (), given, None, (), encoding, base.situation, with_reserves
    )
    name = given if isinstance(given, str | PurePath) else getattr(given, "name", "data")
    record = record_of(situation) | {
        "file": PurePath(str(name)).name.encode(errors="replace").decode(),
        "text": " ".join(not_checked(situation.plan.not_checked)),
    }
    return record, Circumstances.of(situation)


def can_be_in_use(plan: KeptPlan) -> bool:
    """A repair of an earlier release does not say what was lost, so the next would use it again."""
    return bool(plan.values) and (plan.kind != REPAIR or plan.circumstances is not None)


def use(
    connection: Connection,
    stored: Stored,
    network: Network,
    number: int,
    seen: int,
    may_forget: bool = True,
) -> int:
    """Put a stored plan in use, and return the last step. A second click takes none."""
    last, chosen = (
        plan_of(connection, stored, network),
        plan_of(connection, stored, network, number),
    )
    if chosen.number == last.number and not last.newest:
        return len(steps.history(connection, stored.id))
    steps.check_none_since(connection, stored.id, seen, USE)
    if not can_be_in_use(chosen):
        cause = "it does not say what was lost" if chosen.values else "it plans nothing"
        raise InputError(f"{plan_name(chosen)} cannot be put in use: {cause}.")
    text = use_in_words(chosen, last, network)
    if forgotten := _forgotten(last, chosen, network):
        if not may_forget and chosen.based_on != last.number:
            raise ConflictError(
                f"{plan_name(chosen)} was not made from {plan_name(last)}, which is now in use. "
                f"It does not know that {forgotten}. Repair again.",
                Hint("To forget that and use it, add {}.", Option("force", True)),
            )
        text += f" It no longer holds that {forgotten}."
        note(f"It no longer holds that {forgotten}.")
    kept_plans.outlive_its_run(connection, chosen)
    return steps.add(connection, stored.id, USE, chosen.number, text)


def _forgotten(last: KeptPlan, chosen: KeptPlan, network: Network) -> str:
    """Word what holds for the last plan, and not for the chosen one."""
    losses = [loss for loss in last.losses if loss not in chosen.losses]
    facts = [f"{one_loss_in_words(loss, network)} is lost" for loss in losses]
    facts += [f"{name} is pinned" for name in last.pinned if name not in chosen.pinned]
    facts += [f"{name} is held" for name in last.held if name not in chosen.held]
    if past_of(network, {}, chosen.now).time < past_of(network, {}, last.now).time:
        facts.append(f"all before {last.now} is over")
    return listed(facts, 8)


def can_be_used(found: Repair | Verdict) -> bool:
    """Tell whether an answer may be put in use at once, and say so if not."""
    if found["solution"] is None:
        note("Nothing was put in use.")
    elif found.get("interrupted"):
        note("The search was stopped, so its plan was not put in use.")
    return found["solution"] is not None and not found.get("interrupted")


def use_a_repair(database: Database, about: Subject, start: Start, number: int | None) -> int:
    if number is None:
        raise DatabaseError("the repair could not be stored, and so is not in use.")
    stored = about.store()
    with database.write() as connection:
        return use(connection, stored, about.network, number, start.step)


def use_a_solution(
    database: Database, about: Subject, start: Start, found: Verdict, asked: Circumstances
) -> int:
    stored = about.store()
    with database.write() as connection:
        base = plan_of(connection, stored, about.network)
        number = keep(connection, stored, SOLVED, found, asked, base)
        return use(connection, stored, about.network, number, start.step)


def lift(database: Database, current: InUse, number: int, seen: int) -> None:
    """Go on with the same plan, and one loss, pin or reserve fewer."""
    plan, situation = current.plan, current.plan.situation
    losses, pins, held = list(plan.losses), plan.pinned, plan.held
    with database.write() as connection:
        steps.check_none_since(connection, current.stored.id, seen, LIFT)
        if not 1 <= number <= len(losses) + len(pins) + len(held):
            hint = Hint("Their numbers are in {}.", Command("status", (current.stored.name,)))
            raise NotFoundError(f"no loss or pin has the number {number}.", hint)
        if number <= len(losses):
            text = f"No longer lost: {one_loss_in_words(losses.pop(number - 1), current.network)}."
        elif number <= len(losses) + len(pins):
            text = f"No longer pinned: {pins.pop(number - len(losses) - 1)}."
        else:
            reserve = held.pop(number - len(losses) - len(pins) - 1)
            _check_unused(current.network, situation, reserve)
            text = f"No longer held: {reserve}."
        asked = Circumstances.of(
            replace(situation, losses=losses, pinned=frozenset(pins), held=frozenset(held))
        )
        still = absent_duties(current.network, losses)
        absent = {name: shift for name, shift in situation.plan.absent.items() if name in still}
        lifted = replace(situation, plan=replace(situation.plan, absent=absent))
        record = record_of(lifted, plan.unplaced)
        kept = keep(connection, current.stored, RESTORED, record, asked, plan)
        steps.add(connection, current.stored.id, LIFT, kept, text)


def _check_unused(network: Network, situation: Situation, reserve: str) -> None:
    if users := [name for name, _ in Withholding(network, [reserve]).used_by(situation.plan)]:
        raise InputError(
            f"the plan uses {reserve} for {listed(users, 3)}. First repair it, with {reserve} lost."
        )
