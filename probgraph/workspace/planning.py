"""Questions about plans, with no database."""

import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from probgraph.errors import InputError, NotFoundError, quote
from probgraph.feedback import counted, note
from probgraph.formats.input.sources import Readable
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, as_path, one_or_many
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, constraint_graph, kept_values
from probgraph.model.losses.draws import Draws, resolve, resolve_certain
from probgraph.model.losses.hypothesis import ValueFinder, variables_named
from probgraph.model.losses.items import Items
from probgraph.model.losses.labels import attribute_named
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.plans import plan_from, values_of
from probgraph.questions.compute import compute
from probgraph.questions.settings import Settings
from probgraph.report import plans as words
from probgraph.results.plans import Move, Repair, Sturdiest
from probgraph.results.result import Result

GivenPlan = Readable | Mapping[Any, Any] | None
OWN = "own"


def plan_for(network: Network, given: Any, encoding: str | None = None) -> dict[str, Value]:
    if given is None or given is True or (isinstance(given, str) and given == OWN):
        if network.plan is None:
            cause = network.reading.plan_fault or "this network came with no plan."
            raise InputError(cause, Hint("Give one with {}.", Option("plan")))
        return dict(network.plan)
    if hasattr(given, "items") and not hasattr(given, "columns"):
        is_answer = "solution" in given and "solution" not in network.domains
        plan = plan_from((given["solution"] or {}) if is_answer else given, network)
    else:
        from probgraph.formats.plan_file import read_plan

        plan = read_plan(given, network, encoding)
    if not plan:
        raise InputError("the plan gives no variable a value.")
    return plan


def repaired(
    network: Network,
    plan: dict[str, Value],
    losses: list[Loss],
    now: Value | None,
    keep: str | Iterable[str],
    weight: str | None,
    seconds: float,
) -> Repair:
    from probgraph.questions.plans import checking, repair

    graph, past = constraint_graph(network), _before(network, now)
    lost = resolve_certain(network, losses, "repair")
    left = kept_values(graph, [lost.takes])
    pinned = {x for x in variables_named(network, map(as_name, one_or_many(keep))) if x in plan}
    weights, rules = _weights(network, weight, plan), checking.Rules(graph)
    found = repair.repair(repair.left_to(graph, left, plan, past, pinned), plan, weights, seconds)
    hit = {x for x in left if (at := rules.position(x, plan.get(x))) >= 0 and not left[x][at]}
    moves = list(rules.moves(plan, found.solution, hit)) if found.solution else []
    is_solved, conflict = found.solution is not None, found.conflict
    record: Repair = {
        "network": None,
        "repair": None,
        "solvable": is_solved if is_solved or conflict else None,
        "solution": found.solution,
        "move_count": len(moves) if is_solved else None,
        "least_moves": None if conflict else found.least_moves,
        "is_best": found.is_best,
        "cost": float(sum(weights[m["variable"]] if weights else 1 for m in moves))
        if is_solved
        else None,
        "least_cost": float(found.least_cost) if is_solved else None,
        "weight": weight,
        "moves": moves,
        "placed": [name for name in found.solution or () if name not in plan],
        "broken": list(rules.broken(plan)),
        "lost": lost_to_all(network, lost),
        "conflict": conflict and conflict.variables,
        "limits": list(conflict.limits) if conflict else [],
        "pinned": [
            x
            for x in (conflict.variables if conflict else ())
            if x in pinned or plan.get(x) in past
        ],
        "interrupted": found.is_interrupted,
    }
    said = words.worded(record, conflict, network.nouns, bool(network.left_out), bool(losses))
    said["asked"] = words.loss_in_words(losses, network)
    if conflict and past:
        said["text"] += f" Nothing may move to before {now}."
    return said


def lost_to_all(network: Network, lost: Draws) -> list[Value]:
    every = [value for domain in network.domains.values() for value in domain]
    gone = set(lost.takes.tolist())
    kept = {value for at, value in enumerate(every) if at not in gone}
    return [value for value in dict.fromkeys(every) if value not in kept]


def _before(network: Network, now: Value | None) -> set[Value]:
    if now is None:
        return set()
    values = values_of(network)
    if not (named := ValueFinder(values, network.attributes.of_values).named(as_name(now))):
        raise NotFoundError(f"{quote(now)} is no value of this network, and no label of one.")
    return set(values[: next(at for at, value in enumerate(values) if str(value) in named)])


def _weights(
    network: Network, attribute: str | None, plan: Mapping[str, Value]
) -> dict[str, Fraction] | None:
    if attribute is None:
        return None
    from probgraph.formats.tables.building.seats import number

    labels = attribute_named(attribute, network.attributes.of_variables, "variables")
    weights = {str(x): Fraction(str(number(label))) for label, own in labels.items() for x in own}
    for name in (name for name in plan if name not in weights):
        raise InputError(f"{quote(name)} has no {quote(attribute)} to weigh its move by.")
    return weights


def computed(
    graph: Graph, draws: Draws, settings: Settings, plan: dict[str, Value] | None
) -> Result:
    """With a plan, the risk may take half the time, and the moves have the rest."""
    if plan is None:
        return compute(graph, draws, settings)
    from probgraph.questions.plans.checking import Rules
    from probgraph.questions.plans.expected_moves import plan_figures
    from probgraph.questions.protection.outcomes import experiment_of

    if broken := list(Rules(graph).broken(plan)):
        note(
            f"The plan breaks {counted(len(broken), 'rule')} as it is, "
            "so it needs moves even with no loss."
        )
    start, items = time.monotonic(), Items(draws)
    result = compute(graph, draws, replace(settings, time_limit=settings.seconds / 2))
    left = max(settings.seconds - (time.monotonic() - start), settings.seconds / 2) * 0.95
    outcomes = experiment_of(items, result.simulation, 0)
    return replace(
        result, planned=plan_figures(graph, items, plan, outcomes, result.solvability, left)
    )


def sturdiest_of(network: Network, result: Result, seconds: float) -> Sturdiest:
    from probgraph.questions.plans.sturdiest import sturdiest
    from probgraph.questions.protection.outcomes import experiment_of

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
    from probgraph.formats.plan_file import check_output

    check_output(path := Path(as_path("output", output)))
    return path


def write(
    path: Path | None,
    plan: Mapping[str, Value] | None,
    nouns: Nouns,
    moves: list[Move] | None = None,
) -> None:
    if path and plan is None:
        note(f"There is no {nouns.solution} to write to {path}.")
    elif path and plan is not None:
        from probgraph.formats.plan_file import write_plan

        header = [nouns.variable, nouns.value, *["moved from", "why"] * (moves is not None)]
        write_plan(
            path, plan, header, {one["variable"]: [one["from"], one["why"]] for one in moves or ()}
        )
