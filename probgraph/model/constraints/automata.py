"""Automata and decision diagrams, as the operator `regular`."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from probgraph.model import limits
from probgraph.model.constraints.trees import Term, call, listed
from probgraph.model.domain import Value

Transition = tuple[Hashable, Value, Hashable]


def regular(
    word: Sequence[Term],
    transitions: Iterable[Transition],
    start: Hashable,
    finals: Iterable[Hashable],
) -> Term:
    """Number the states, and make the automaton deterministic by the subset construction."""
    following: dict[Hashable, dict[Value, set[Hashable]]] = defaultdict(lambda: defaultdict(set))
    order: dict[Value, None] = {}
    for before, letter, after in transitions:
        following[before][letter].add(after)
        order[letter] = None
    states, moves = [frozenset([start])], []
    numbers, accepting = {states[0]: 0}, set(finals)
    for state in states:
        for letter in order:
            reached = frozenset(after for one in state for after in following[one].get(letter, ()))
            if reached:
                if reached not in numbers:
                    numbers[reached] = len(states)
                    states.append(reached)
                moves.append(listed((numbers[state], letter, numbers[reached])))
                limits.TRANSITIONS.check(len(moves))
    ends = (number for state, number in numbers.items() if state & accepting)
    return call("regular", listed(word), listed(moves), 0, listed(ends))
