"""The plan that will need the fewest moves.

It generalises the super solutions of Hebrard, Hnich and Walsh (2004), which bound the worst repair,
to the mean repair under a hypothesis.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np

from probgraph.engine.deciding.cheapest import Best
from probgraph.engine.deciding.session import borrowed_decider, search_network
from probgraph.engine.local.annealing import Rows, anneal
from probgraph.engine.problem import flattening
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.compiler import compiled
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.hints import Hint, Option
from probgraph.model.domain import Floats, Integers
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.numbering import starts
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.questions.plans.expected_moves import Moves, Weighed, judged
from probgraph.questions.plans.repair import positions_of, values_at
from probgraph.questions.plans.weighed_outcomes import Outcome, weighed_outcomes
from probgraph.questions.risk.resuming import resumed
from probgraph.results.plans import Sturdiest
from probgraph.results.solvability import Solvability

_MOST_ROWS, _MOST_CELLS = 256, 10_000_000
_SHARE_FOR_SEARCH, _SHARE_FOR_REPAIRS = 0.55, 0.25
_HOT, _COLD, _STAGES, _STEPS_A_CELL = 0.35, 0.08, 200, 100
_STEPS_AT_ONCE = 200_000
_MOST_CANDIDATES = 8


def sturdiest(
    graph: Graph,
    items: Items,
    given: Plan | None,
    experiment: Experiment,
    solved: Solvability | None,
    seconds: float,
) -> Sturdiest:
    """Find the plan with the fewest expected moves, and compare it with any given one."""
    context = GraphContext(graph)
    clock, searching = Clock(context, 0.95 * seconds), Clock(context, _SHARE_FOR_SEARCH * seconds)
    outcomes = weighed_outcomes(context, experiment, items)
    resumed(context, items, solved, context.stop_if_cancelled)
    is_solution = given is not None and Rules(graph).is_solution(given)
    is_whole = experiment.enumerated and len(outcomes) == experiment.samples
    found, means, repairs = None, None, dict[Outcome, Integers]()
    if (solutions := context.once(all_solutions)) is not None and len(solutions):
        with suppress(OutOfTimeError):
            means = _means_of_all(graph, items, solutions, outcomes, searching)
    if solutions is not None and means is not None:
        if is_whole and (is_solution or given is None):
            return _exactly(graph, solutions, means, given, len(outcomes))
        found = solutions[means.argmin()]
    if found is None:
        start = given if given and is_solution else _any_solution(context, items, clock)
        found, repairs = _searched(
            context, Moves(context, items, start), items, outcomes, searching
        )
    if not experiment.enumerated:
        outcomes = weighed_outcomes(context, replace(experiment, seed=experiment.seed + 1), items)
    plan = values_at(graph, found)
    plans = [Moves(context, items, one) for one in (plan, given) if one is not None]
    reached = judged(plans, outcomes, context, clock)
    for outcome, positions in repairs.items():
        if best := plans[0].repairs.get(outcome):
            plans[0].cheapest.offer(best, positions)
    new, *old = (one.mean(reached) for one in plans)
    if given and is_solution and (old[0].moves or 0) <= (new.moves or 0):
        plan, new = dict(given), old[0]
    is_complete = len(reached) == experiment.samples
    return {
        "run": None,
        "solution": plan,
        "expected_moves": new.moves,
        "given_expected_moves": old[0].moves if old else None,
        "distance": _distance(plan, given),
        "is_best": means is not None and is_whole and is_complete and new.moves is not None,
        "is_exact": is_whole and is_complete and not any(one.unproved(reached) for one in plans),
        "outcomes": len(reached),
        "is_complete": is_complete,
        "is_sampled": not experiment.enumerated,
    }


def _distance(plan: Plan, given: Plan | None) -> int | None:
    return None if given is None else sum(plan[name] != value for name, value in given.items())


def _exactly(
    graph: Graph, solutions: Integers, means: Floats, given: Plan | None, outcome_count: int
) -> Sturdiest:
    """Answer from the exact mean of every solution. In a tie, the given plan stays."""
    row, given_mean = int(means.argmin()), None
    if given is not None:
        given_row = int((solutions == positions_of(graph, given)).all(axis=1).argmax())
        given_mean = float(means[given_row])
        if given_mean <= means[row] * (1 + 1e-12):
            row = given_row
    plan = values_at(graph, solutions[row])
    return {
        "run": None,
        "solution": plan,
        "expected_moves": float(means[row]),
        "given_expected_moves": given_mean,
        "distance": _distance(plan, given),
        "is_best": True,
        "is_exact": True,
        "outcomes": outcome_count,
        "is_complete": True,
        "is_sampled": False,
    }


def _means_of_all(
    graph: Graph, items: Items, solutions: Integers, outcomes: Weighed, clock: Clock
) -> Floats | None:
    """Return each solution's expected moves, or None if no outcome leaves a solution."""
    values, weights = starts(sizes_of(graph))[:-1] + solutions, Counter[bytes]()
    value_count = sum(sizes_of(graph))
    for outcome, weight in outcomes:
        clock.check()
        alive = np.ones(value_count, np.bool_)
        alive[items.draws.taken_by_all(outcome)] = False
        weights[alive[values].all(axis=1).tobytes()] += weight  # type: ignore[assignment]
    distances, totals = np.zeros((len(solutions),) * 2, np.uint8), np.zeros(len(solutions))
    for column in solutions.T:
        distances += column[:, None] != column
    for left, weight in weights.items():
        clock.check()
        if any(left):
            totals += weight * distances[np.frombuffer(left, np.bool_)].min(axis=0).astype(float)
    repairable = sum(weight for left, weight in weights.items() if any(left))
    return np.asarray(totals / repairable) if repairable else None


def _any_solution(context: GraphContext, items: Items, clock: Clock) -> Plan:
    with suppress(OutOfTimeError), borrowed_decider(context, items.draws, clock.check) as decider:
        if not decider.decide_without_loss(clock.check):
            raise InputError("there is no solution to begin with, so no plan can be sturdy.")
        return values_at(context.graph, decider.network.positions_of(decider.latest()))
    raise InputError(
        "time ran out before any solution was found.", Hint("Raise {}.", Option("time_limit"))
    )


def _searched(
    context: GraphContext, moves: Moves, items: Items, outcomes: Weighed, clock: Clock
) -> tuple[Integers, dict[Outcome, Integers]]:
    """Search on the first outcomes. Returns the plan, and any repairs that came with it."""
    network, weights = search_network(context, context.stop_if_cancelled), Counter[Outcome]()
    most = min(_MOST_ROWS, _MOST_CELLS // int(network.conflicts.first_value[-1]) + 1)
    for outcome, weight in outcomes:
        if outcome not in weights and len(weights) == most:
            break
        weights[outcome] += weight  # type: ignore[assignment]
    with progress("Repairing each outcome"), suppress(OutOfTimeError):
        moves.reach(list(weights), Clock(context, _SHARE_FOR_REPAIRS * clock.left))
    known = moves.costs(moves.reached(list(weights.items())))
    if not network.has_only_counts or not known:
        return _best_of_the_repairs(context, moves, items, list(weights.items()), clock), {}
    found = _annealed(context, moves, known, clock)
    return found[0], dict(zip((outcome for outcome, *_ in known), found[1:], strict=True))


def _annealed(
    context: GraphContext, moves: Moves, known: list[tuple[Outcome, float, Best]], clock: Clock
) -> list[Integers]:
    network = search_network(context, context.stop_if_cancelled)
    arrays, alive = (
        (network.conflicts, network.count_arrays),
        [network.alive(np.zeros(0, np.int64))],
    )
    alive += (network.alive(np.flatnonzero(~best.alive)) for *_, best in known)
    solutions = [moves.start, *(best.found[1] for *_, best in known)]
    weight = np.array([0.0, *(weight for _, weight, _ in known)])
    # An outcome that takes nothing costs nothing, however likely, and must not set the scale.
    weight[1:][[best.alive.all() for *_, best in known]] = 0
    rows = Rows(
        choice=np.array([network.choices_of(np.asarray(one)) for one in solutions]),
        alive=np.array(alive),
        weight=weight / (weight.max() or 1),
        clashes=np.zeros((len(alive), len(alive[0])), np.int32),
        load=np.zeros((len(alive), len(arrays[1].most)), np.int64),
        reverse=flattening.reverse_arcs(network.conflicts),
    )
    step, sizes = compiled(anneal), np.bincount(network.declared.leader)
    step(*arrays, rows, 1.0, 0, 0)
    best, least, seconds = rows.choice.copy(), np.inf, max(clock.left, 1e-9)
    stages = max(_STEPS_A_CELL * rows.clashes.size * _STAGES // _STEPS_AT_ONCE // 3, _STAGES)
    with progress("Looking for a sturdier plan"), suppress(OutOfTimeError):
        for stage in range(stages):
            if (cost := rows.weight @ (rows.choice != rows.choice[0]) @ sizes) < least:
                best, least = rows.choice.copy(), cost
            clock.check()
            done = max(stage / stages, 1 - clock.left / seconds)
            step(*arrays, rows, _HOT * (_COLD / _HOT) ** done, _STEPS_AT_ONCE, stage)
    return list(map(network.positions_of, best))


def _best_of_the_repairs(
    context: GraphContext, moves: Moves, items: Items, outcomes: Weighed, clock: Clock
) -> Integers:
    """With constraints that annealing cannot see, try the repairs nearest to all the others."""
    best, reached = moves, moves.reached(outcomes)
    with progress("Looking for a sturdier plan"), suppress(OutOfTimeError):
        while known := best.costs(reached):
            repairs = np.array([one.found[1] for *_, one in known])
            weights, last = np.array([weight for _, weight, _ in known]), best
            distinct = np.unique(repairs, axis=0)
            totals = [weights @ (repairs != one).sum(axis=1) for one in distinct]
            for positions in distinct[np.argsort(totals)[:_MOST_CANDIDATES]]:
                other = Moves(context, items, values_at(context.graph, positions))
                other.reach([outcome for outcome, _ in reached], clock)
                if (other.mean(reached).moves or 0) < (best.mean(reached).moves or 0):
                    best = other
            if best is last:
                break
    return best.start
