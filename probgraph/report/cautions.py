"""Notes that keep an answer from misleading."""

from probgraph.errors import ProbgraphError, quote
from probgraph.feedback import counted, figure, note, percent
from probgraph.hints import Command, Hint, Option
from probgraph.model.consistency import closure, is_arc_consistent
from probgraph.model.graphs import Graph, constraints_of
from probgraph.model.losses.draws import Draws, resolve
from probgraph.questions.compute import compute
from probgraph.questions.methods import METHODS, SIMULATION, Method
from probgraph.questions.settings import Settings
from probgraph.results.result import Result, total_estimate

_CHECK_SAMPLES = 512
_TOLERANCE = 0.1


def about_losses(draws: Draws) -> None:
    if draws.untouched:
        note(
            f"A percentage is rounded down, so {counted(draws.untouched, 'variable')} "
            f"lose{'s' if draws.untouched == 1 else ''} nothing.",
            Hint("To give each value that chance instead, use {}.", Option("chance")),
        )
    elif not draws.draws:
        note("This hypothesis removes nothing.", Hint("Give a loss with {}.", Option("remove")))


def wipeout_cause(graph: Graph) -> str | None:
    """Say where arc consistency first empties a domain, if it does."""
    if (first := closure(graph).first_empty) is None:
        return None
    name, neighbour = first
    for pair, relation in constraints_of(graph).items() if neighbour else ():
        if not any(relation.bits):
            return f"the constraint between {quote(pair[0])} and {quote(pair[1])} allows no pair"
    if neighbour is None:
        return f"the domain of {quote(name)} is empty"
    return (
        "arc consistency wipes it out, starting at the constraint between "
        f"{quote(name)} and {quote(neighbour)}, which leaves {quote(name)} no value"
    )


def about_missing_rules(constraint_count: int, name: str) -> None:
    if not constraint_count:
        hint = Hint("If they are in another file, add it with {}.", Option("rules"))
        note(f"{name} has no rules, so nothing ties its variables together.", hint)


def about_import(graph: Graph, name: str) -> None:
    about_missing_rules(graph.number_of_edges(), name)
    if cause := wipeout_cause(graph):
        note(f"{name} has no solution to begin with: {cause}.")


def about_consistency(graph: Graph, name: str | None, method: Method) -> None:
    if cause := wipeout_cause(graph):
        note(f"{name or 'This network'} has no solution to begin with: {cause}.")
    elif not is_arc_consistent(graph):
        effect = "may count them as new losses" if method.estimates else "counts them each time"
        derive = Command("derive", (name or "NAME", f"{name or 'NAME'}-ac"), {"enforce_ac": True})
        note(
            f"{name or 'This network'} is not arc-consistent: some values already lack support, "
            f"and {method.name} {effect}.",
            Hint("To remove them first, use {}.", derive),
        )


def check_estimate(graph: Graph, result: Result) -> Result | None:
    """Simulate a few hundred samples, and speak up if they contradict the estimate."""
    if not METHODS[result.method].estimates or not result.hypothesis:
        return None
    settings = Settings(SIMULATION, _CHECK_SAMPLES, seed=1, jobs=1)
    try:
        cascade = compute(graph, resolve(result.domains, result.losses), settings)
    except ProbgraphError as error:
        note(f"The estimate was not checked: {error.cause}")
        return None
    ours, theirs = result.summary(), cascade.summary()
    _, low, high = total_estimate(cascade)
    estimate, before = ours["added_inconsistent"], theirs["lost_beforehand"]
    too_low = low - before > estimate * (1 + _TOLERANCE) + 1e-9
    too_high = high - before < estimate * (1 - _TOLERANCE) - 1e-9
    if too_low or too_high or theirs["wipeout_probability"]:
        basis = counted(theirs["samples"], "outcome" if theirs["exact"] else "sample")
        wiped = f", and a domain empties in {percent(theirs['wipeout_probability'])} of them"
        note(
            f"Do not rely on this estimate of {figure(result.expected_inconsistent)}. "
            f"Over {basis}, the whole cascade loses {figure(cascade.expected_inconsistent)} values"
            f"{wiped if theirs['wipeout_probability'] else ''}.",
            Hint("Use {}.", Option("method", SIMULATION.name)),
        )
    return cascade
