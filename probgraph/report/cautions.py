"""Notes that keep an answer from misleading."""

from collections.abc import Sequence

from probgraph.errors import quote
from probgraph.feedback import counted, figure, listed, note, percent, plural
from probgraph.hints import Command, Hint, Option
from probgraph.model.consistency import closure, is_arc_consistent
from probgraph.model.graphs import Graph, constraints_of, extras_of, non_binary_of
from probgraph.model.losses.draws import Draws
from probgraph.model.losses.loss import SHARED, Loss
from probgraph.model.nouns import Named
from probgraph.model.reading import Reading, repeat
from probgraph.model.schedule.roster import DAY, DUTY
from probgraph.model.situation.outlook import Outlook
from probgraph.model.spelling import number_of
from probgraph.questions.methods import SIMULATION, Method
from probgraph.results.result import Result


def about_network(reading: Reading, is_partial: bool) -> None:
    repeat(reading.doubts)
    if is_partial:
        note(
            "The import left constraints out. So a solution is one of the imported part only, "
            "and each risk is a lower bound."
        )


def about_losses(draws: Draws) -> None:
    if draws.untouched:
        note(
            f"A percentage is rounded down, so {counted(draws.untouched, 'variable')} "
            f"lose{'s' if draws.untouched == 1 else ''} nothing.",
            Hint("To give each value that chance instead, use {}.", Option("chance")),
        )
    elif not draws.draws and not any(loss.needs_solving for loss in draws.losses):
        note("This hypothesis removes nothing.", Hint("Give a loss with {}.", Option("remove")))


def about_the_missed(outlook: Outlook) -> None:
    missed = [name for name in outlook.situation.plan.values if name in outlook.missed]
    if not missed or outlook.situation.make_up:
        return
    hint = Hint("To place what was missed again, repair with {}.", Option("make_up", True))
    was = "was" if len(missed) == 1 else "were"
    note(
        f"{listed(missed)} {was} missed: lost in the past, and not held since.",
        None if outlook.past.calendar.has_duties else hint,
    )


def about_bands(losses: Sequence[Loss], network: Named) -> None:
    """Warn of a width that is more than all there is, as when MHz are typed for GHz."""
    values = {value for domain in set(network.domains.values()) for value in domain}
    numbers = [number for number in map(number_of, values) if number is not None]
    noun = plural(network.nouns.value)
    reach, unit = len(values) - 1, f"counts {noun}, and there are {len(values):,}"
    if numbers and len(numbers) == len(values):
        reach = int(max(numbers) - min(numbers))
        unit = f"is in the {noun}' own numbers, which run from {min(numbers)} to {max(numbers)}"
    for loss in losses:
        if loss.width and not loss.by and float(loss.width) >= reach + 1:
            note(f"A band {loss.width:g} wide takes all {noun} from its start on. A width {unit}.")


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


def about_missing_rules(constraint_count: int, name: str, reading: Reading) -> None:
    """Say that a network has no rules, unless what was understood of its tables has said so."""
    if not constraint_count and not (reading.understood and reading.doubts):
        hint = Hint("If they are in another file, add it with {}.", Option("rules"))
        note(f"{name} has no rules, so nothing ties its variables together.", hint)


def about_import(graph: Graph, name: str, reading: Reading) -> None:
    about_missing_rules(graph.number_of_edges() + len(non_binary_of(graph)), name, reading)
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


def about_binary_part(graph: Graph, method: Method, solves: bool) -> None:
    if (
        extras_of(graph).adds_rules
        and not non_binary_of(graph)
        and not solves
        and extras_of(graph).rooms
    ):
        note(
            f"{method.name} sees the slots only, and leaves out the rooms.",
            Hint("To take them into account, use {}.", Option("solve", True)),
        )
    if (count := len(non_binary_of(graph))) and not solves:
        note(
            f"{method.name} sees the binary part only, and leaves out "
            f"{counted(count, 'non-binary constraint')}.",
            Hint("To take every constraint into account, use {}.", Option("solve", True)),
        )


def about_run(graph: Graph, name: str | None, methods: Sequence[Method], solves: bool) -> None:
    about_binary_part(graph, methods[0], solves)
    estimate = next((method for method in methods if method.estimates), None)
    if estimate or wipeout_cause(graph):
        about_consistency(graph, name, estimate or methods[0])


def about_estimate(estimate: Result, cascade: Result) -> None:
    found = cascade.summary()
    basis = counted(found["samples"], "outcome" if found["exact"] else "sample")
    wiped = f", and a domain empties in {percent(found['wipeout_probability'])} of them"
    note(
        f"Do not rely on this estimate of {figure(estimate.expected_inconsistent)}. "
        f"Over {basis}, the whole cascade loses {figure(cascade.expected_inconsistent)} values"
        f"{wiped if found['wipeout_probability'] else ''}.",
        Hint("Use {}.", Option("method", SIMULATION.name)),
    )


def about_closed_shifts(losses: Sequence[Loss], network: Named) -> None:
    """Warn of a loss that reads like a nurse's illness, and takes a shift from the whole ward."""
    if network.nouns.variable != DUTY:
        return
    for loss in losses:
        is_of_all = loss.patterns == ("*",) and (loss.per or DAY).casefold() == DAY.casefold()
        if loss.mode == SHARED and is_of_all:
            note(
                f"{quote(loss.typed)} closes a shift for the whole ward. It is nobody's illness.",
                Hint("For that, use {}.", Option("absent", "*@3% by Day")),
            )
