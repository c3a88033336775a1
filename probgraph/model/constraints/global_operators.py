"""Global constraints, as operators that any expression may use. Each has its test and its CPMpy.

Both get the operands as plain values or as CPMpy expressions, and `list(...)` as a list.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from probgraph.model.constraints import nested_globals


class Global(NamedTuple):
    shape: str
    """A letter for each operand: `n` a number, `l` a list, `c` a list of constants, `t` a list of
    such lists, `k` a constant."""
    holds: Callable[..., Any]
    posted: Callable[..., Any]
    """For where it must hold. Its first argument is the module `cpmpy`."""
    nested: Callable[..., Any] | None
    """For anywhere else, if `posted` will not do there. Its first argument is the `Terms`."""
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


def _is_circuit(successors: Sequence[int]) -> bool:
    all_leave = all(node != successor for node, successor in enumerate(successors))
    return all_leave and _is_subcircuit(successors)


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
    following = {(before, letter): after for before, letter, after in moves}
    transitions = [(*key, after) for key, after in following.items()]
    return cp.Regular(word, transitions, start, sorted(states & set(finals)))


def _precedes(chosen: Sequence[int], values: Sequence[int]) -> bool:
    """A value may first appear only after the one before it has."""
    return all(a in chosen[: chosen.index(b)] for a, b in pairwise(values) if b in chosen)


GLOBALS = {
    "alldifferent": Global(
        "l",
        lambda entries: len(set(entries)) == len(entries),
        lambda cp, entries: cp.AllDifferent(entries),
        nested_globals.all_different,
        takes_symbols=True,
    ),
    "nvalues": Global(
        "l",
        lambda entries: len(set(entries)),
        lambda cp, entries: cp.NValue(entries),
        None,
        takes_symbols=True,
    ),
    "table": Global(
        "lt",
        lambda entries, rows: entries in rows,
        lambda cp, entries, rows: cp.Table(entries, rows) if rows else cp.BoolVal(False),
        nested_globals.table,
        takes_symbols=True,
    ),
    "regular": Global(
        "ltkc", _accepts, _posted_regular, nested_globals.regular, takes_symbols=True
    ),
    "lex_lt": Global(
        "ll",
        operator.lt,
        lambda cp, firsts, seconds: cp.LexLess(firsts, seconds),
        nested_globals.lex_lt,
    ),
    "lex_le": Global(
        "ll",
        operator.le,
        lambda cp, firsts, seconds: cp.LexLessEq(firsts, seconds),
        nested_globals.lex_le,
    ),
    "precedence": Global(
        "lc",
        _precedes,
        lambda cp, entries, values: cp.Precedence(entries, values),
        nested_globals.precedence,
    ),
    "circuit": Global(
        "l",
        _is_circuit,
        lambda cp, successors: cp.Circuit(successors),
        nested_globals.circuit,
        suits_clauses=False,
    ),
    "subcircuit": Global(
        "l", _is_subcircuit, _posted_subcircuit, nested_globals.subcircuit, suits_clauses=False
    ),
    "cumulative": Global(
        "llln",
        _fits,
        lambda cp, starts, lengths, heights, most: cp.Cumulative(
            starts, lengths, None, heights, most
        ),
        nested_globals.cumulative,
        suits_clauses=False,
    ),
}
