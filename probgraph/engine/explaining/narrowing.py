"""A few non-binary constraints, and a few variables, that have no solution between them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from probgraph.engine.complete.cp_process import solve_model
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.graphs import Graph, constraints_of, domains_of, graph_of, non_binary_of
from probgraph.results.verdict import Conflict

T = TypeVar("T")
_SECONDS_A_TRIAL = 0.2
# For each conflict of the budget: the variables and constraints that all trials together may build.
_SIZE_A_CONFLICT = 5


def narrowed(graph: Graph, budget: int, check: Check) -> Conflict:
    """Leave out what CP-SAT can refute without, in ever smaller parts, while the budget lasts."""
    from probgraph.engine.complete.cp_model import CpModel

    domains, relations = domains_of(graph), constraints_of(graph)
    limits, names, left = list(non_binary_of(graph)), list(graph), _SIZE_A_CONFLICT * budget

    def is_refuted(some: Sequence[NonBinary], variables: Sequence[str]) -> bool:
        nonlocal left
        inside = {name: domains[name] for name in variables}
        pairs = {
            pair: one for pair, one in relations.items() if pair[0] in inside and pair[1] in inside
        }
        if (
            left := left - 20 - len(inside) - len(pairs) - 2 * sum(len(one.scope) for one in some)
        ) < 0:
            raise OutOfTimeError
        model = CpModel(graph_of(inside, pairs, some), check).model
        reply = solve_model(model, {"max_deterministic_time": _SECONDS_A_TRIAL}, check)
        return reply.is_solvable is False

    with suppress(OutOfTimeError):
        _shrink(limits, lambda some: is_refuted(some, list(graph)))
        needed = {name for one in limits for name in one.scope}
        names = [name for name in graph if name not in needed]
        try:
            _shrink(names, lambda some: is_refuted(limits, [*needed, *some]))
        finally:
            names += needed
    chosen = set(names)
    called = [one.name or f"a {one.kind}" for one in limits]
    return Conflict([name for name in graph if name in chosen], None, called)


def _shrink(members: list[T], suffices: Callable[[list[T]], bool]) -> None:
    size = len(members)
    while size:
        start = 0
        while start < len(members):
            if suffices(rest := members[:start] + members[start + size :]):
                members[:] = rest
            else:
                start += size
        size = (min(size, len(members)) + 1) // 2 if size > 1 else 0
