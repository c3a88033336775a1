"""From what a caller says to a situation, and from a situation to what a question asks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from probgraph.errors import InputError, UsageError
from probgraph.feedback import listed, note
from probgraph.formats.input.sources import Readable
from probgraph.formats.tables.unchecked import unchecked_columns
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.absences import on_their_events
from probgraph.model.losses.hypothesis import variables_named
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.losses.resolving import check_certain
from probgraph.model.lowering import as_asked
from probgraph.model.network import Network
from probgraph.model.plans import with_their_rooms
from probgraph.model.schedule.reserves import reserves_named
from probgraph.model.situation.absence import is_more_than_a_day_off
from probgraph.model.situation.by_hand import Moves, Swaps, decisions
from probgraph.model.situation.graph_ahead import graph_ahead
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.sick_cells import plan_in, with_its_absences
from probgraph.model.situation.situation import Plan, Situation
from probgraph.model.situation.withholding import check_reserves
from probgraph.results.result import Result

PlanArgument = Readable | Mapping[Any, Any] | None
OWN = "own"
NOTHING_YET = Situation()


def own_plan(network: Network) -> Plan:
    """Return the plan that came with a network. It is empty if none did."""
    return Plan(dict(network.plan or {}), network.plan_rooms, unchecked_columns(network.reading))


def is_own(given: object) -> bool:
    return given is True or (isinstance(given, str) and given == OWN)


def plan_for(network: Network, given: Any, encoding: str | None = None) -> Plan:
    """Read the plan that a question is about: a file, a mapping, or else the network's own."""
    from probgraph.formats.plan_file import read_plan

    if given is None or is_own(given):
        if network.plan is None:
            cause = network.reading.plan_fault or "this network came with no plan."
            raise InputError(cause, Hint("Give one with {}.", Option("plan")))
        return own_plan(network)
    if isinstance(given, Plan):
        plan = given
    elif hasattr(given, "items") and not hasattr(given, "columns"):
        is_answer = "solution" in given and "solution" not in network.domains
        plan = plan_in(with_their_rooms(given) if is_answer else given, network)
        plan = replace(plan, absent=given.get("absent") or {}) if is_answer else plan
    else:
        plan = read_plan(given, network, encoding)
    if not plan.values:
        raise InputError("the plan gives no variable a value.")
    if plan.withdrawn:
        note(f"Taken to be withdrawn, since only the plan has it: {listed(plan.withdrawn)}.")
    not_checked = [*unchecked_columns(network.reading, with_own_plan=False), *plan.not_checked]
    return replace(plan, not_checked=list(dict.fromkeys(not_checked)))


def situation_for(
    network: Network,
    losses: Sequence[Loss],
    plan: PlanArgument = None,
    now: Value | None = None,
    keep: str | Iterable[str] = (),
    encoding: str | None = None,
    before: Situation = NOTHING_YET,
    with_reserves: str | Iterable[str] = (),
) -> Situation:
    """Add what a caller says to the situation `before`. Of the losses, it takes the certain ones.

    With no plan in either, it is about the network's own.
    """
    named = variables_named(network, map(as_name, one_or_many(keep)))
    given = before.plan if plan is None and before.plan.values else plan
    needs_a_plan = given is not None or now is not None or named
    start = plan_for(network, given, encoding) if needs_a_plan else own_plan(network)
    certain = [loss for loss in with_those_before(before, losses) if loss.is_certain]
    if given is not before.plan and (start.absent or before.plan.absent):
        start, shown = with_its_absences(network, start, before.plan, certain)
        certain += shown
    held = reserves_named(network.extras.reserves, map(as_name, one_or_many(with_reserves)))
    situation = Situation(
        start,
        before.now if now is None else as_name(now),
        certain,
        frozenset(start.values.keys() & {*named, *before.pinned}),
        may_be_absent=_left_to_chance(network, losses),
        held=before.held | held,
    )
    if needs_a_plan:
        check_reserves(network, situation)
    return situation


def _left_to_chance(network: Network, losses: Sequence[Loss]) -> list[Loss]:
    absences = [loss for loss in losses if loss.mode == ABSENT and not loss.is_certain]
    return absences if absences and is_more_than_a_day_off(network) else []


def with_those_before(before: Situation, losses: Sequence[Loss]) -> list[Loss]:
    return [*(loss for loss in before.losses if loss not in losses), *losses]


def on_people(network: Network, losses: Sequence[Loss]) -> list[Loss]:
    """In a timetable, an absence takes slots from a person's events. The network has its people."""
    if all(loss.mode != ABSENT for loss in losses) or network.schedule.roster:
        return list(losses)
    read = (on_their_events(network, loss) if loss.mode == ABSENT else [loss] for loss in losses)
    return list(chain.from_iterable(read))


def situation_to_repair(
    network: Network,
    losses: Sequence[Loss],
    plan: PlanArgument,
    now: Value | None,
    keep: str | Iterable[str],
    make_up: bool = False,
    move: Moves = (),
    swap: Swaps = (),
    encoding: str | None = None,
    before: Situation = NOTHING_YET,
    with_reserves: str | Iterable[str] = (),
) -> Situation:
    """A decision by hand takes the place of an earlier pin."""
    keep = list(one_or_many(keep))
    given = OWN if plan is None and not before.plan.values else plan
    situation = situation_for(network, losses, given, now, keep, encoding, before, with_reserves)
    check_certain(losses, "repair")
    if make_up and situation.now is None:
        hint = Hint("Say what is over with {}.", Option("now"))
        raise UsageError("nothing is over, so nothing was missed.", hint)
    moved = decisions(network, situation.plan.values, move, swap)
    lifted = moved.keys() - variables_named(network, map(as_name, keep))
    situation = replace(situation, pinned=situation.pinned - lifted, make_up=make_up, moved=moved)
    check_reserves(network, situation)
    return situation


def situation_of_run(network: Network, result: Result) -> Situation:
    """A run keeps its situation only where that is more than the network's own plan."""
    certain = [loss for loss in result.losses if loss.is_certain]
    not_checked = unchecked_columns(network.reading, with_own_plan=False)
    situation = result.situation or Situation(own_plan(network))
    if result.situation is None and result.planned is not None:
        situation = Situation(Plan(dict(result.planned.plan), result.planned.seating))
    if result.situation or result.planned:
        situation = replace(situation, plan=replace(situation.plan, not_checked=not_checked))
    return replace(situation, losses=certain)


def graph_to_ask(
    graph: Graph, outlook: Outlook, losses: Sequence[Loss], max_penalty: float | None
) -> Graph:
    ahead = graph_ahead(graph, outlook, keeps_cover=any(loss.mode == ABSENT for loss in losses))
    return as_asked(ahead, any(loss.closed for loss in losses), max_penalty)


def graph_of_run(network: Network, result: Result) -> Graph:
    """Return the graph that a later question about a run must ask."""
    outlook = Outlook(network, situation_of_run(network, result))
    return graph_to_ask(constraint_graph(network), outlook, result.losses, result.max_penalty)
