"""Questions about plans, with no database."""

import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, note
from probgraph.formats.input.sources import Readable
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, as_path, one_or_many
from probgraph.model.days import days_of_values, past_of
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, constraint_graph, kept_values
from probgraph.model.losses.draws import Draws, resolve, resolve_certain
from probgraph.model.losses.hypothesis import variables_named
from probgraph.model.losses.items import Items
from probgraph.model.losses.labels import attribute_named
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.nouns import Named
from probgraph.model.plans import plan_from
from probgraph.questions.compute import compute
from probgraph.questions.settings import Settings
from probgraph.report import plans as words
from probgraph.results.plans import Move, Repair, Sturdiest
from probgraph.results.result import Result

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan

PlanArgument = Readable | Mapping[Any, Any] | None
OWN = "own"
# The days that a morning's closure would break are an aside, and get this much time at most.
_SECONDS_FOR_MORNINGS = 2.0


def plan_for(network: Network, given: Any, encoding: str | None = None) -> "GivenPlan":
    """Read the plan that a question is about: a file, a mapping, or else the network's own."""
    from probgraph.formats.plan_file import GivenPlan, read_plan
    from probgraph.formats.tables.unchecked import unchecked_columns

    if given is None or given is True or (isinstance(given, str) and given == OWN):
        if network.plan is None:
            cause = network.reading.plan_fault or "this network came with no plan."
            raise InputError(cause, Hint("Give one with {}.", Option("plan")))
        return GivenPlan(dict(network.plan), unchecked_columns(network.reading))
    not_checked = unchecked_columns(network.reading, with_own_plan=False)
    if hasattr(given, "items") and not hasattr(given, "columns"):
        is_answer = "solution" in given and "solution" not in network.domains
        values = plan_from((given["solution"] or {}) if is_answer else given, network)
    else:
        values, columns = read_plan(given, network, encoding)
        not_checked += [header for header in columns if header not in not_checked]
    if not values:
        raise InputError("the plan gives no variable a value.")
    return GivenPlan(values, not_checked)


def repaired(
    network: Network,
    given: "GivenPlan",
    losses: list[Loss],
    now: Value | None,
    keep: str | Iterable[str],
    weight: str | None,
    deadline: float,
    jobs: int | None = None,
) -> Repair:
    """Repair a plan by a `deadline`, which is a reading of `time.monotonic`."""
    from probgraph.questions.plans import checking, reasons, repair

    plan, graph = given.values, constraint_graph(network)
    past = past_of(network, plan, None if now is None else as_name(now))
    lost = resolve_certain(network, losses, "repair")
    kept = kept_values(graph, [lost.takes])
    pinned = plan.keys() & variables_named(network, map(as_name, one_or_many(keep)))
    weights, rules = _weights(network, weight, plan), checking.Rules(graph)
    broken = list(rules.broken(plan))
    hit = set()
    for name, flags in kept.items():
        position = rules.position(name, plan.get(name))
        if position >= 0 and not flags[position]:
            hit.add(name)

    left = repair.left_to(graph, kept, plan, past, pinned)
    found = repair.repair(left, plan, weights, deadline - time.monotonic(), jobs)
    conflict = found.conflict
    record: Repair = {
        "network": None,
        "repair": None,
        "solvable": False if conflict else None,
        "solution": found.solution,
        "move_count": None,
        "least_moves": None if conflict else found.least_moves,
        "is_best": found.is_best,
        "cost": None,
        "least_cost": None,
        "weight": weight,
        "moves": [],
        "placed": [name for name in found.solution or () if name not in plan],
        "broken": broken,
        "lost": lost_to_all(network, lost),
        "conflict": conflict.variables if conflict else None,
        "limits": list(conflict.limits) if conflict else [],
        "pinned": [],
        "interrupted": found.is_interrupted,
        "now": past.now,
        "over": [name for name in plan if name in past.variables],
        "lost_in_the_past": [name for name in plan if name in past.variables and name in hit],
        "not_checked": given.not_checked,
    }
    if conflict:
        fixed = pinned | past.variables
        record["pinned"] = [name for name in conflict.variables if name in fixed]
    if found.solution is not None:
        moves = reasons.explained_moves(rules, plan, found.solution, hit, broken)
        record["solvable"], record["moves"], record["move_count"] = True, moves, len(moves)
        record["cost"] = float(sum(weights[move["variable"]] if weights else 1 for move in moves))
        record["least_cost"] = float(found.least_cost)
    return words.worded(record, conflict, network, losses, past)


def lost_to_all(network: Network, lost: Draws) -> list[Value]:
    every = [value for domain in network.domains.values() for value in domain]
    gone = set(lost.takes.tolist())
    kept = {value for at, value in enumerate(every) if at not in gone}
    return [value for value in dict.fromkeys(every) if value not in kept]


def _weights(
    network: Network, attribute: str | None, plan: Mapping[str, Value]
) -> dict[str, Fraction] | None:
    if attribute is None:
        return None
    from probgraph.formats.tables.building.seats import number

    labels = attribute_named(attribute, network.attributes.of_variables, "variables")
    weights = {}
    for label, names in labels.items():
        weights.update(dict.fromkeys(map(str, names), Fraction(exact(number(label)))))
    for name in plan:
        if name not in weights:
            raise InputError(f"{quote(name)} has no {quote(attribute)} to weigh its move by.")
    return weights


def computed(
    network: Network,
    graph: Graph,
    draws: Draws,
    settings: Settings,
    plan: dict[str, Value] | None,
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
    from probgraph.questions.protection.gains import experiment_of

    start, rules = time.monotonic(), Rules(graph)
    published, days = plan or dict(network.plan or {}), []
    if rules.is_solution(published):
        positions = [rules.position(name, published[name]) for name in graph]
        settings = replace(settings, plan=positions)
        if with_mornings:
            seconds = min(_SECONDS_FOR_MORNINGS, settings.seconds / 20)
            days = unrepairable_days(graph, draws, published, days_of_values(network), seconds)
    elif plan and (broken := list(rules.broken(plan))):
        note(
            f"The plan breaks {counted(len(broken), 'rule')} as it is, "
            "so it needs moves even with no loss."
        )
    if plan is None:
        return replace(compute(graph, draws, settings), unrepairable_days=tuple(days))

    items = Items(draws)
    result = compute(graph, draws, replace(settings, time_limit=settings.seconds / 2))
    left = max(settings.seconds - (time.monotonic() - start), settings.seconds / 2) * 0.95
    outcomes = experiment_of(items, result.simulation, 0)
    figures = plan_figures(graph, items, plan, outcomes, result.solvability, left, settings.jobs)
    return replace(result, planned=figures, unrepairable_days=tuple(days))


def sturdiest_of(network: Network, result: Result, seconds: float) -> Sturdiest:
    from probgraph.questions.plans.sturdiest import sturdiest
    from probgraph.questions.protection.gains import experiment_of

    items, given = (
        Items(resolve(network, result.losses)),
        result.planned.plan if result.planned else network.plan,
    )
    outcomes, graph = experiment_of(items, result.simulation, 0), constraint_graph(network)
    found = sturdiest(
        graph, items, dict(given) if given else None, outcomes, result.solvability, seconds
    )
    return {**found, "text": words.sturdiest_text(found, network.nouns)}


def output_path(output: str | os.PathLike[str] | None) -> Path | None:
    """Check it before the work is done."""
    if output is None:
        return None
    from probgraph.formats.plan_writer import check_output

    check_output(path := Path(as_path("output", output)))
    return path


def write(
    path: Path | None,
    plan: Mapping[str, Value] | None,
    network: Named,
    moves: list[Move] | None = None,
) -> None:
    if path and plan is None:
        note(f"There is no {network.nouns.solution} to write to {path}.")
    elif path and plan is not None:
        from probgraph.formats.plan_writer import write_plan

        changes = None
        if moves is not None:
            changes = {move["variable"]: (move["from"], move["why"]) for move in moves}
        write_plan(path, plan, network, changes)
