"""Sharing out judges, each of which keeps what it has learnt."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Semaphore

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.runtime.pool import Prepared
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.search.decider import Check, Judge
from probgraph.engine.search.search_network import Puzzle
from probgraph.model import limits
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import graph_of
from probgraph.model.losses.draws import Draws, every_value


@cache
def warm_up() -> None:
    """Compile or load the kernels, which a time limit does not cover."""
    graph, draws = graph_of({"x": (0,)}, {}), every_value(1)
    Sampler(graph).first_empty(Experiment(draws, 1, False, 0), [0])
    Judge(Puzzle(graph, lambda: None), draws)


@contextmanager
def borrowed_judge(
    prepared: Prepared, draws: Draws, check: Check, solution: Integers | None = None
) -> Iterator[Judge]:
    """Lend a judge that no other thread is using. A new one starts from the solution."""
    puzzle = prepared.remember(Puzzle, lambda: Puzzle(prepared.graph, check))
    idle: list[Judge] = prepared.remember((Judge, draws), list)
    # Each judge may encode the whole network, so the limit on literals is for them all together.
    most = max(limits.SOLVER_LITERALS.most // (puzzle.literals + 1), 1)
    seats = prepared.remember((Semaphore, draws), lambda: Semaphore(most))
    while not seats.acquire(timeout=0.1):
        check()
    with ExitStack() as stack:
        stack.callback(seats.release)
        try:
            judge = idle.pop()
        except IndexError:
            judge = Judge(puzzle, draws)
            if solution is not None:
                judge.learn(solution)
        stack.callback(idle.append, judge)
        yield judge


def verdicts_of(
    prepared: Prepared, draws: Draws, masks: np.ndarray, lanes: int, check: Check
) -> tuple[Flags, Flags]:
    """Tell which outcomes of a made-up batch leave no solution, and which are undecided."""
    check()
    wiped = prepared.once(Sampler).wipeouts(draws, masks, lanes)
    with borrowed_judge(prepared, draws, check) as judge:
        judge.decide(masks[None], wiped, check)
        return judge.fatal, judge.undecided
