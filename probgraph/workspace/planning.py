"""Questions about plans, with no database."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from probgraph.errors import InputError
from probgraph.feedback import counted, note
from probgraph.formats.input.sources import Readable
from probgraph.hints import Command, Hint, Option
from probgraph.model.days import calendar_for
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.draws import Draws, resolve
from probgraph.model.losses.items import Items
from probgraph.model.lowering import as_asked, searched_graph, with_helpers
from probgraph.model.mornings import Calendar
from probgraph.model.network import Network
from probgraph.model.plans import plan_from, with_their_rooms
from probgraph.questions.compute import compute
from probgraph.questions.settings import Settings
from probgraph.report import notices
from probgraph.report import plans as words
from probgraph.results.changes import changes_between
from probgraph.results.plans import Sturdiest
from probgraph.results.result import Result

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan

PlanArgument = Readable | Mapping[Any, Any] | None
OWN = "own"
# The days that a morning's closure would break are an aside, and get this much time at most.
_SECONDS_FOR_MORNINGS = 2.0
# Of a run at short notice. The replays get the rest.
_SHARE_FOR_THE_FORESEEN = 0.2


def plan_for(network: Network, given: Any, encoding: str | None = None) -> "GivenPlan":
    """Read the plan that a question is about: a file, a mapping, or else the network's own."""
    from probgraph.formats.plan_file import GivenPlan, read_plan
    from probgraph.formats.tables.unchecked import unchecked_columns

    if given is None or given is True or (isinstance(given, str) and given == OWN):
        if network.plan is None:
            cause = network.reading.plan_fault or "this network came with no plan."
            raise InputError(cause, Hint("Give one with {}.", Option("plan")))
        return GivenPlan(dict(network.plan), unchecked_columns(network.reading), network.plan_rooms)
    not_checked = unchecked_columns(network.reading, with_own_plan=False)
    if hasattr(given, "items") and not hasattr(given, "columns"):
        is_answer = "solution" in given and "solution" not in network.domains
        values, seating = plan_from(with_their_rooms(given) if is_answer else given, network)
    else:
        values, columns, seating = read_plan(given, network, encoding)
        not_checked += [header for header in columns if header not in not_checked]
    if not values:
        raise InputError("the plan gives no variable a value.")
    return GivenPlan(values, not_checked, seating)


def computed(
    network: Network,
    graph: Graph,
    draws: Draws,
    settings: Settings,
    plan: "GivenPlan | None",
    with_mornings: bool = True,
) -> Result:
    """Analyze a hypothesis. With a plan, the risk may take half the time, and the moves the rest.

    A valid plan, the given one or else the network's own, is a solution to start from.
    """
    if not settings.solve:
        return compute(graph, draws, settings)
    from probgraph.questions.plans.checking import Rules
    from probgraph.questions.plans.expected_moves import plan_figures
    from probgraph.questions.plans.mornings import unrepairable_days
    from probgraph.questions.plans.repair import positions_of
    from probgraph.questions.protection.gains import experiment_of

    graph = as_asked(graph, draws.closes_rooms, settings.max_penalty)
    if settings.notice is not None:
        return _at_short_notice(network, graph, draws, settings, plan)
    start, rules, days = time.monotonic(), Rules(graph), []
    published = plan.values if plan else dict(network.plan or {})
    given_rooms = plan.seating if plan else network.plan_rooms
    seating = rules.seating(published, given_rooms)
    if seating is not None:
        searched = searched_graph(graph)
        positions = positions_of(searched, with_helpers(searched, published, seating))
        settings = replace(settings, plan=positions.tolist())
        if with_mornings:
            seconds = min(_SECONDS_FOR_MORNINGS, settings.seconds / 20)
            days = unrepairable_days(
                graph, draws, published, network.schedule.calendar.slots_by_day, seconds
            )
    elif plan and (
        broken := [*rules.broken(published), *rules.broken_in_rooms(published, given_rooms)]
    ):
        note(
            f"The plan breaks {counted(len(broken), 'rule')} as it is, "
            "so it needs moves even with no loss."
        )
    if plan is None:
        return replace(compute(graph, draws, settings), unrepairable_days=tuple(days))

    items = Items(draws)
    result = compute(graph, draws, replace(settings, time_limit=settings.seconds / 2))
    left = max(settings.seconds - (time.monotonic() - start), settings.seconds / 2) * 0.95
    outcomes, solved = experiment_of(items, result.simulation, 0), result.solvability
    figures = plan_figures(
        graph, items, published, given_rooms, outcomes, solved, left, settings.jobs
    )
    return replace(result, planned=figures, unrepairable_days=tuple(days))


def check_notice(network: Network, plan: "GivenPlan | None") -> tuple["GivenPlan", Calendar]:
    """Return what a run at short notice needs, or say what to add."""
    calendar = calendar_for(network)
    if calendar is None:
        raise InputError(
            "notice is counted in days, and this network has none. Give its slots dates or a "
            "column 'Day', or in a roster, give its variables one."
        )
    if plan is None and network.plan is None and not network.reading.plan_fault:
        hint = Hint("Give one with {}, or make one with {}.", Option("plan"), Command("solve"))
        raise InputError("a risk at short notice is that of a plan, and there is none.", hint)
    return plan or plan_for(network, None), calendar


def _at_short_notice(
    network: Network, graph: Graph, draws: Draws, settings: Settings, given: "GivenPlan | None"
) -> Result:
    from probgraph.questions.notice.risk import at_short_notice
    from probgraph.questions.plans.checking import Rules

    plan, calendar = check_notice(network, given)
    rules, start, seconds = Rules(graph), time.monotonic(), settings.seconds
    if not rules.is_solution(plan.values) or any(rules.broken_in_rooms(plan.values, plan.seating)):
        hint = Hint("See what it breaks, and mend it, with {}.", Command("repair"))
        raise InputError("only a plan that is whole and keeps every rule can be replayed.", hint)
    first = replace(settings, notice=None, time_limit=_SHARE_FOR_THE_FORESEEN * seconds)
    published = replace(network, plan=plan.values, plan_rooms=plan.seating)
    foreseen = computed(published, graph, draws, first, None, with_mornings=False)
    left = 0.95 * max(seconds - (time.monotonic() - start), seconds / 2)
    both = plan.values, plan.seating
    return at_short_notice(graph, Items(draws), both, calendar, foreseen, settings, left)


def graph_of_run(network: Network, result: Result) -> Graph:
    """Return the graph that a later question about a run must ask."""
    closes_rooms = any(loss.closed for loss in result.losses)
    return as_asked(constraint_graph(network), closes_rooms, result.max_penalty)


def sturdiest_of(network: Network, result: Result, seconds: float) -> Sturdiest:
    from probgraph.questions.plans.sturdiest import sturdiest
    from probgraph.questions.protection.gains import experiment_of

    items, planned = Items(resolve(network, result.losses)), result.planned
    given = dict(planned.plan if planned else network.plan or {})
    seating = planned.seating if planned else network.plan_rooms
    if result.notice:
        from probgraph.questions.notice.sturdiest import SturdierPlan

        calendar = calendar_for(network)
        assert calendar is not None
        found = SturdierPlan(
            graph_of_run(network, result), items, result, calendar, seconds
        ).search()
        found["text"] = notices.sturdiest_text(found, network)
    else:
        outcomes, graph = experiment_of(items, result.simulation, 0), graph_of_run(network, result)
        solved = result.solvability
        found = sturdiest(graph, items, given or None, seating, outcomes, solved, seconds)
        found["text"] = words.sturdiest_text(found, network.nouns)
    if given:
        found["changes"] = changes_between(given, seating, found["solution"], found.get("rooms"))
    return found
