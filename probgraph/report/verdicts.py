"""Asking for one solution, and saying in a planner's words why there is none."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from probgraph.errors import UsageError
from probgraph.feedback import counted, listed, plural, progress
from probgraph.model.graphs import Graph, subgraph_of_values
from probgraph.model.losses.draws import Draws, resolve
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.results.records import Verdict
from probgraph.results.solvability import PARTIAL

if TYPE_CHECKING:
    from probgraph.engine.search.conflict import Conflict

_MOST_NAMED = 12


def certain_draws(network: Network, losses: Sequence[Loss]) -> Draws:
    draws = resolve(network.domains, losses, network.nouns.order)
    for loss in losses:
        if loss.chance != 1:
            raise UsageError(
                f"{loss.place} leaves to chance what is lost. Name the values, with no chance."
            )
    return draws


def verdict(network: Network, graph: Graph, draws: Draws, seconds: float) -> Verdict:
    from probgraph.engine.search.conflict import Conflict, kept_values
    from probgraph.questions.solve import solve

    with progress("Solving"):
        found = solve(subgraph_of_values(graph, kept_values(graph, [draws.takes])), seconds)
    record: Verdict = {
        "network": None,
        "solvable": None,
        "solution": None,
        "conflict": None,
        "text": "",
    }
    noun = network.nouns.solution
    if found is None:
        record["text"] = f"Undecided: in {seconds:g} s, no {noun} was found, and no proof of none."
    elif isinstance(found, Conflict):
        record["solvable"], record["conflict"] = False, found.variables
        state = "is left" if draws.draws else "exists"
        record["text"] = f"No {noun} {state}: {conflict_in_words(found, network.nouns)}."
    else:
        record["solvable"], record["solution"] = True, dict(found)
        record["text"] = f"A {noun} {'is left' if draws.draws else 'exists'}."
        record["text"] += f" {PARTIAL}" if network.left_out else ""
    return record


def conflict_in_words(conflict: "Conflict", nouns: Nouns) -> str:
    names, count = listed(conflict.variables, _MOST_NAMED), conflict.value_count
    these = f"these {counted(len(conflict.variables), nouns.variable)}"
    if count == 0:
        return f"{names} has no {nouns.value}"
    if count is None:
        return f"no choice of {plural(nouns.value)} keeps the rules between {these} ({names})"
    return f"{these} all clash, and have {counted(count, nouns.value)} between them ({names})"
