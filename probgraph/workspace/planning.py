"""A hypothesis in a situation: its risk, its plan's moves, and a sturdier plan. No database."""

import time
from dataclasses import replace

import numpy as np

from probgraph.errors import InputError
from probgraph.feedback import counted, note
from probgraph.hints import Command, Hint, Option
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, constraint_graph, extras_of
from probgraph.model.losses.draws import Draws
from probgraph.model.losses.items import Items
from probgraph.model.network import Network
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.withholding import check_reserves
from probgraph.questions.compute import compute
from probgraph.questions.settings import Settings
from probgraph.report import cautions, notices
from probgraph.report import plans as words
from probgraph.results.changes import changes_between
from probgraph.results.placing import placed
from probgraph.results.plans import Sturdiest
from probgraph.results.result import Result
from probgraph.workspace.situations import graph_to_ask, own_plan, situation_of_run

# The days that a morning's closure would break are an aside, and get this much time at most.
_SECONDS_FOR_MORNINGS = 2.0
# Of a run at short notice. The replays get the rest.
_SHARE_FOR_THE_FORESEEN = 0.2


def computed(
    network: Network,
    graph: Graph,
    outlook: Outlook,
    draws: Draws,
    settings: Settings,
    with_moves: bool,
    with_mornings: bool = True,
) -> Result:
    """Analyze a hypothesis, whose `draws` are the outlook's. `graph` is the whole network's."""
    graph = graph_to_ask(graph, outlook, draws.losses, settings.max_penalty)
    if not settings.solve:
        result = compute(graph, draws, settings)
    elif settings.notice is None:
        result = _foreseen(graph, outlook, draws, settings, with_moves, with_mornings)
    else:
        result = _at_short_notice(graph, outlook, draws, settings)
    if with_mornings:
        cautions.about_the_missed(outlook)
    situation = outlook.situation
    if not outlook.is_whole or situation.plan != own_plan(network) or situation.held:
        result = replace(result, situation=situation)
    return result if outlook.is_whole else _of_the_whole_network(result, outlook)


def _of_the_whole_network(result: Result, outlook: Outlook) -> Result:
    """Put the values that are over back in, each with a probability of 0."""
    domains, plan = outlook.network.domains, outlook.situation.plan

    def widened(name: str, narrow: np.ndarray, filler: object) -> np.ndarray:
        wide = np.full(len(domains[name]), filler, narrow.dtype)
        if name not in outlook.stranded:
            added = len(outlook.possible_absences.get(name, ()))
            wide[outlook.keep.get(name, slice(None))] = narrow[added:]
        return wide

    planned = result.planned and replace(result.planned, plan=plan.values, seating=plan.seating)
    return replace(
        result,
        domains=domains,
        affected={name: widened(name, own, 0.0) for name, own in result.affected.items()},
        consistent={name: widened(name, own, True) for name, own in result.consistent.items()},
        planned=planned,
    )


def _foreseen(
    graph: Graph,
    outlook: Outlook,
    draws: Draws,
    settings: Settings,
    with_moves: bool,
    with_mornings: bool,
) -> Result:
    """With the moves, the risk may take half the time. A valid plan is a solution to start from."""
    from probgraph.questions.plans.checking import Rules
    from probgraph.questions.plans.expected_moves import plan_figures
    from probgraph.questions.plans.goals import as_searched
    from probgraph.questions.plans.mornings import unrepairable_days
    from probgraph.questions.protection.gains import experiment_of

    start, rules, plan, days = time.monotonic(), Rules(graph), outlook.plan, list[str]()
    seating = rules.seating(plan)
    if seating is not None:
        positions = as_searched(graph, Plan(plan.values, seating)).positions
        settings = replace(settings, plan=positions.tolist())
        if with_mornings and outlook.network.schedule.calendar.slots_by_day:
            seconds = min(_SECONDS_FOR_MORNINGS, settings.seconds / 20)
            planned = positions[: len(graph)]
            days = unrepairable_days(graph, draws, planned, outlook.timeline, seconds)
    elif with_moves and (broken := rules.breaches(plan)):
        note(
            f"The plan breaks {counted(len(broken), 'rule')} as it is, "
            "so it needs moves even with no loss."
        )
    if not with_moves:
        return replace(compute(graph, draws, settings), unrepairable_days=tuple(days))

    items = Items(draws)
    result = compute(graph, draws, replace(settings, time_limit=settings.seconds / 2))
    left = max(settings.seconds - (time.monotonic() - start), settings.seconds / 2) * 0.95
    outcomes, solved = experiment_of(items, result.simulation, 0), result.solvability
    figures = plan_figures(graph, items, plan, outcomes, solved, left, settings.jobs)
    return replace(result, planned=figures, unrepairable_days=tuple(days))


def check_notice(network: Network, plan: Plan) -> None:
    """Say what a question at short notice lacks, if anything."""
    if not network.schedule.calendar.days:
        raise InputError(
            "notice is counted in days, and this network has none. Give its slots dates or a "
            "column 'Day', or in a roster, give its variables one."
        )
    if not plan.values:
        cause = "a risk at short notice is that of a plan, and there is none."
        hint = Hint("Give one with {}, or make one with {}.", Option("plan"), Command("solve"))
        raise InputError(network.reading.plan_fault or cause, hint)


def _at_short_notice(graph: Graph, outlook: Outlook, draws: Draws, settings: Settings) -> Result:
    from probgraph.questions.notice.risk import at_short_notice
    from probgraph.questions.plans.checking import Rules
    from probgraph.questions.plans.goals import not_replayable

    plan, start, seconds = outlook.plan, time.monotonic(), settings.seconds
    check_reserves(outlook.network, outlook.situation)
    if any(plan.values.get(name) != value for name, value in outlook.absent_values.items()):
        raise InputError(
            "a certain absence takes a planned shift, so the plan cannot be replayed as it is.",
            Hint(
                "First cover that with {}.", Command("repair", (), {"absent": "...", "use": True})
            ),
        )
    if len(plan.values) < len(graph) or Rules(graph).breaches(plan):
        raise not_replayable()
    penalty = penalty_of(extras_of(graph), plan.values, plan.seating)
    if settings.max_penalty is not None and penalty > exact(settings.max_penalty):
        raise InputError(
            f"the plan's own penalty is {as_number(penalty):,}, which is above the "
            f"{settings.max_penalty:,.15g} allowed. So it cannot be replayed.",
            Hint(
                "Raise {}, or lower the penalty with {}.", Option("max_penalty"), Command("solve")
            ),
        )
    first = replace(settings, notice=None, time_limit=_SHARE_FOR_THE_FORESEEN * seconds)
    foreseen = _foreseen(graph, outlook, draws, first, with_moves=False, with_mornings=False)
    left = 0.95 * max(seconds - (time.monotonic() - start), seconds / 2)
    return at_short_notice(graph, Items(draws), plan, outlook.timeline, foreseen, settings, left)


def sturdiest_of(network: Network, result: Result, seconds: float) -> Sturdiest:
    from probgraph.questions.notice.sturdiest import SturdierPlan
    from probgraph.questions.plans.sturdiest import sturdiest
    from probgraph.questions.protection.gains import experiment_of

    outlook = Outlook(network, situation_of_run(network, result))
    items, given = Items(outlook.draws(result.losses)), outlook.situation.plan
    graph = graph_to_ask(constraint_graph(network), outlook, result.losses, result.max_penalty)
    if result.notice:
        found = SturdierPlan(graph, items, outlook.plan, result, outlook.timeline, seconds).search()
        found["given_penalty"] = as_number(penalty_of(network.extras, given.values, given.seating))
    else:
        outcomes = experiment_of(items, result.simulation, 0)
        found = sturdiest(graph, items, outlook.plan, outcomes, result.solvability, seconds)
    seating = outlook.with_real_rooms(found.get("seats"))
    found = {
        **found,
        **placed(
            extras_of(graph) if outlook.absent else network.extras, found["solution"], seating
        ),
    }
    found["solution"] = outlook.as_declared(found["solution"])
    if outlook.absent:
        found["absent"] = outlook.absent
    if result.notice:
        found["text"] = notices.sturdiest_text(found, network)
    else:
        found["text"] = words.sturdiest_text(found, network.nouns)
    if given.values:
        found["changes"] = changes_between(given.values, given.seating, found["solution"], seating)
    return found
