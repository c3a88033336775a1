"""Global constraints, as operators that any expression may use. Each has its test and its CPMpy.

Both get the operands as plain values or as CPMpy expressions, and `list(...)` as a list.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple


class Global(NamedTuple):
    shape: str
    """A letter for each operand: `n` a number, `l` a list, `c` a list of constants, `t` a list of
    such lists, `k` a constant."""
    holds: Callable[..., Any]
    posted: Callable[..., Any]
    """Its first argument is the module `cpmpy`."""
    takes_symbols: bool = False
    suits_clauses: bool = True


def _is_subcircuit(successors: Sequence[int]) -> bool:
    """Those that do not succeed themselves form one cycle, if there are any."""
    if sorted(successors) != list(range(len(successors))):
        return False
    away = [node for node, successor in enumerate(successors) if node != successor]
    cycle = away[:1]
    while cycle and successors[cycle[-1]] != cycle[0]:
        cycle.append(successors[cycle[-1]])
    return len(cycle) == len(away)


def _posted_subcircuit(cp: Any, successors: list[Any]) -> Any:
    from cpmpy.tools.xcsp3.globals import SubCircuit

    return SubCircuit(successors)


def _fits(starts: Sequence[int], lengths: Sequence[int], heights: Sequence[int], most: int) -> bool:
    tasks = list(zip(starts, lengths, heights, strict=True))
    loads = (sum(h for start, length, h in tasks if start <= at < start + length) for at in starts)
    return min(0, *lengths, *heights) == 0 and max(loads, default=0) <= most


def _accepts(word: Sequence[Any], moves: Sequence[Any], state: int, finals: Sequence[int]) -> bool:
    following = {(before, letter): after for before, letter, after in moves}
    for letter in word:
        if (state, letter) not in following:
            return False
        state = following[state, letter]
    return state in finals


def _posted_regular(
    cp: Any, word: list[Any], moves: list[Any], start: int, finals: list[int]
) -> Any:
    states = {state for before, _, after in moves for state in (before, after)}
    if start not in states or not states & set(finals):
        return cp.BoolVal(False)
    return cp.Regular(word, list(map(tuple, moves)), start, sorted(states & set(finals)))


def _precedes(chosen: Sequence[int], values: Sequence[int]) -> bool:
    """A value may first appear only after the one before it has."""
    return all(a in chosen[: chosen.index(b)] for a, b in pairwise(values) if b in chosen)


GLOBALS = {
    "alldifferent": Global(
        "l", lambda xs: len(set(xs)) == len(xs), lambda cp, xs: cp.AllDifferent(xs), True
    ),
    "nvalues": Global("l", lambda xs: len(set(xs)), lambda cp, xs: cp.NValue(xs), True),
    "table": Global(
        "lt",
        lambda xs, rows: xs in rows,
        lambda cp, xs, rows: cp.Table(xs, rows) if rows else cp.BoolVal(False),
        True,
    ),
    "regular": Global("ltkc", _accepts, _posted_regular, True),
    "lex_lt": Global("ll", lambda xs, ys: xs < ys, lambda cp, xs, ys: cp.LexLess(xs, ys)),
    "lex_le": Global("ll", lambda xs, ys: xs <= ys, lambda cp, xs, ys: cp.LexLessEq(xs, ys)),
    "precedence": Global("lc", _precedes, lambda cp, xs, values: cp.Precedence(xs, values)),
    "circuit": Global(
        "l",
        lambda xs: _is_subcircuit(xs) and all(node != to for node, to in enumerate(xs)),
        lambda cp, xs: cp.Circuit(xs),
        suits_clauses=False,
    ),
    "subcircuit": Global("l", _is_subcircuit, _posted_subcircuit, suits_clauses=False),
    "cumulative": Global(
        "llln",
        _fits,
        lambda cp, starts, lengths, heights, most: cp.Cumulative(
            starts, lengths, None, heights, most
        ),
        suits_clauses=False,
    ),
}
