"""Decisions by hand: an event is moved to some slots, or two events swap theirs."""

from collections.abc import Iterable, Iterator, Mapping

from probgraph.errors import InputError, NotFoundError, UsageError, quote, suggest
from probgraph.feedback import listed, plural
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.domain import Assignment, Domain
from probgraph.model.losses.hypothesis import ValueFinder, in_time_order, variables_named
from probgraph.model.network import Network

Moves = str | Iterable[str] | Mapping[str, object]
"""Texts such as "Art=Thursday", or for each event a value, a label or a list of them."""
Swaps = str | Iterable[str | Iterable[str]]
"""Texts such as "Art,Law", or pairs of events."""


def decisions(network: Network, plan: Assignment, move: Moves, swap: Swaps) -> dict[str, Domain]:
    """Return the values that each event which was decided by hand may still take."""
    decided: dict[str, Domain] = {}
    for name, values in (*_moves(network, move), *_swaps(network, plan, swap)):
        if name in decided:
            raise UsageError(f"{name} is moved twice.")
        decided[name] = tuple(value for value in network.domains[name] if str(value) in values)
        if not decided[name]:
            source = network.schedule.sources.of_events.get(name)
            where = f" (its row is {source.place})" if source else ""
            raise InputError(
                f"{name} may not take {listed(values, word='or')}{where}. It may take "
                f"{listed(network.domains[name], word='or')}."
            )
    return decided


def _moves(network: Network, move: Moves) -> Iterator[tuple[str, list[str]]]:
    if isinstance(move, Mapping):
        wishes = [
            (event_named(network, as_name(name)), one_or_many(own)) for name, own in move.items()
        ]
    else:
        wishes = [_move_in(network, as_name(text)) for text in one_or_many(move)]
    if not wishes:
        return
    ordered = in_time_order(network, network.domains.values())
    finder = ValueFinder(ordered, network.attributes.of_values)
    for name, texts in wishes:
        found = {value for text in texts for value in finder.named(as_name(text))}
        if finder.missing or not found:
            text = next(iter(finder.missing), "")
            raise NotFoundError(
                f"{quote(text)} is none of the {plural(network.nouns.value)}, so {name} cannot "
                f"move there.{suggest(text, finder.by_text)}"
            )
        yield name, [text for text in finder.by_text if text in found]


def _move_in(network: Network, text: str) -> tuple[str, list[str]]:
    cuts = [(event, values) for event, values in cuts_at(text, "=") if event and values]
    if not cuts:
        raise UsageError(f"the move {quote(text)} is not of the form EVENT=VALUES.")
    event, values = next((cut for cut in cuts if cut[0] in network.domains), cuts[0])
    return event_named(network, event), [values]


def _swaps(network: Network, plan: Assignment, swap: Swaps) -> Iterator[tuple[str, list[str]]]:
    for given in one_or_many(swap):
        cuts = cuts_at(given, ",") if isinstance(given, str) else [tuple(one_or_many(given))]
        if not cuts or len(cuts[0]) != 2:
            raise UsageError(f"the swap {quote(str(given))} does not name two events, as A,B does.")
        pair = next((cut for cut in cuts if network.domains.keys() >= set(cut)), cuts[0])
        first, second = (event_named(network, as_name(text)) for text in pair)
        for name, other in ((first, second), (second, first)):
            if other not in plan:
                raise InputError(f"the plan lacks {other}, so it has nothing to swap.")
            yield name, [str(plan[other])]


def cuts_at(text: str, sign: str) -> list[tuple[str, ...]]:
    """Return each way to cut a text in two at a sign, which a name may have too."""
    places = [place for place, character in enumerate(text) if character == sign]
    return [(text[:place].strip(), text[place + 1 :].strip()) for place in places]


def event_named(network: Network, text: str) -> str:
    names = variables_named(network, [text])
    if len(names) != 1:
        raise UsageError(f"{quote(text)} stands for {listed(names)}. Move one at a time.")
    return names[0]
