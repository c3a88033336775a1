"""Sharing out deciders, each of which keeps what it has learnt."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from threading import Semaphore
from typing import Any

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.deciding.decider import CONFLICTS, Decider
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.runtime.budget import Check
from probgraph.engine.runtime.pool import GraphContext
from probgraph.model import limits
from probgraph.model.domain import Flags
from probgraph.model.losses.draws import Draws
from probgraph.results.solvability import Known


def start_from(context: GraphContext, known: Known, draws: Draws | None = None) -> None:
    """Give each later decider these solutions, and those of `draws` the fatal sets too."""
    _given(context).update(known=known, draws=draws)


def _given(context: GraphContext) -> dict[str, Any]:
    return context.remember(Known, dict)


def new_decider(context: GraphContext, draws: Draws, check: Check) -> Decider:
    decider, given = Decider(search_network(context, check), draws), _given(context)
    decider.recall(given.get("known", {}), given.get("draws") is draws)
    return decider


def search_network(context: GraphContext, check: Check) -> SearchNetwork:
    return context.remember(
        SearchNetwork, lambda: SearchNetwork(context.graph, check, context.solver_threads)
    )


@contextmanager
def borrowed_decider(context: GraphContext, draws: Draws, check: Check) -> Iterator[Decider]:
    """Lend a decider that no other thread is using."""
    network = search_network(context, check)
    idle: list[Decider] = context.remember((Decider, draws), list)
    # Each decider may encode the whole network, so the limit on literals is for them all together.
    most = max(limits.SOLVER_LITERALS.most // (network.literals + 1), 1)
    seats = context.remember((Semaphore, draws), lambda: Semaphore(most))
    while not seats.acquire(timeout=0.1):
        check()
    with ExitStack() as stack:
        stack.callback(seats.release)
        try:
            decider = idle.pop()
        except IndexError:
            decider = new_decider(context, draws, check)
        stack.callback(idle.append, decider)
        yield decider


def verdicts_of(
    context: GraphContext,
    draws: Draws,
    masks: np.ndarray,
    lanes: int,
    check: Check,
    budget: float = CONFLICTS,
) -> tuple[Flags, Flags]:
    """Tell which outcomes of a made-up batch leave no solution, and which are undecided."""
    check()
    wiped = context.once(Sampler).wipeouts(draws, masks, lanes)
    with borrowed_decider(context, draws, check) as decider:
        decider.decide(masks[None], wiped, check, budget)
        return decider.fatal, decider.undecided
