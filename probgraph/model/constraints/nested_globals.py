"""Global constraints as CPMpy expressions that are true exactly when the constraint holds.

A solver's own global constraint, and some of CPMpy's decompositions, can only be required. Under
`not`, `or` or a comparison, each needs a form whose helper variables are functions of its operands,
whether or not it holds.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

from probgraph.model.constraints.kind import Terms


def all_different(terms: Terms, entries: Sequence[Any]) -> Any:
    return _all(terms, [first != second for first, second in combinations(entries, 2)])


def table(terms: Terms, entries: Sequence[Any], rows: Sequence[Sequence[int]]) -> Any:
    matches = []
    for row in rows:
        cells = zip(entries, row, strict=True)
        matches.append(_all(terms, [entry == cell for entry, cell in cells]))
    return _any(terms, matches)


def regular(
    terms: Terms,
    word: Sequence[Any],
    moves: Sequence[Sequence[int]],
    start: int,
    finals: Sequence[int],
) -> Any:
    """Follow the automaton, with a Boolean for each state that it may be in after each letter."""
    following = {(before, letter): after for before, letter, after in moves}
    is_in = {start: terms.cp.BoolVal(True)}
    for entry in word:
        ways_into: dict[int, list[Any]] = {}
        for (before, letter), after in following.items():
            if before in is_in:
                ways_into.setdefault(after, []).append(is_in[before] & (entry == letter))
        is_in = {state: _named(terms, _any(terms, ways)) for state, ways in ways_into.items()}
    return _any(terms, [is_in[state] for state in finals if state in is_in])


def lex_lt(terms: Terms, firsts: Sequence[Any], seconds: Sequence[Any]) -> Any:
    return _lex(terms, firsts, seconds, if_equal=False)


def lex_le(terms: Terms, firsts: Sequence[Any], seconds: Sequence[Any]) -> Any:
    return _lex(terms, firsts, seconds, if_equal=True)


def _lex(terms: Terms, firsts: Sequence[Any], seconds: Sequence[Any], if_equal: bool) -> Any:
    rest_holds = terms.cp.BoolVal(if_equal)
    for first, second in zip(reversed(firsts), reversed(seconds), strict=True):
        rest_holds = _named(terms, (first < second) | ((first == second) & rest_holds))
    return rest_holds


def precedence(terms: Terms, entries: Sequence[Any], values: Sequence[int]) -> Any:
    conditions = []
    for earlier, later in pairwise(values):
        for place, entry in enumerate(entries):
            is_preceded = _any(terms, [other == earlier for other in entries[:place]])
            conditions.append((entry != later) | is_preceded)
    return _all(terms, conditions)


def subcircuit(terms: Terms, successors: Sequence[Any]) -> Any:
    """Walk from the first node that does not succeed itself, and require it to reach all such."""
    cp, size = terms.cp, len(successors)
    in_range = [(successor >= 0) & (successor < size) for successor in successors]
    clamped = [cp.Minimum([cp.Maximum([successor, 0]), size - 1]) for successor in successors]
    stays = [successor == node for node, successor in enumerate(successors)]
    first_away = cp.Minimum([node + (size - 1 - node) * stays[node] for node in range(size)])
    walk = [_numbered(terms, first_away, size)]
    for _ in range(size - 1):
        walk.append(_numbered(terms, cp.Element(clamped, walk[-1]), size))
    reached = [stays[node] | _any(terms, [step == node for step in walk]) for node in range(size)]
    return _all(terms, [*in_range, all_different(terms, successors), *reached])


def circuit(terms: Terms, successors: Sequence[Any]) -> Any:
    leaves = [successor != node for node, successor in enumerate(successors)]
    return _all(terms, [subcircuit(terms, successors), *leaves])


def cumulative(
    terms: Terms, starts: Sequence[Any], lengths: Sequence[Any], heights: Sequence[Any], most: Any
) -> Any:
    """The load is highest at some task's start, so only those moments are checked."""
    conditions = [amount >= 0 for amount in (*lengths, *heights)]
    for moment in starts:
        loads = [
            height * ((start <= moment) & (moment < start + length))
            for start, length, height in zip(starts, lengths, heights, strict=True)
        ]
        conditions.append(terms.cp.sum(loads) <= most)
    return _all(terms, conditions)


def _all(terms: Terms, conditions: list[Any]) -> Any:
    return terms.cp.all(conditions) if conditions else terms.cp.BoolVal(True)


def _any(terms: Terms, conditions: list[Any]) -> Any:
    return terms.cp.any(conditions) if conditions else terms.cp.BoolVal(False)


def _named(terms: Terms, condition: Any) -> Any:
    """Give a condition a Boolean of its own, so that long chains do not nest."""
    flag = terms.cp.boolvar()
    terms.definitions.append(flag == condition)
    return flag


def _numbered(terms: Terms, node: Any, size: int) -> Any:
    number = terms.cp.intvar(0, size - 1)
    terms.definitions.append(number == node)
    return number
