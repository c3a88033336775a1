"""Evaluating an expression on one assignment, in plain Python: the check of a solution."""

import operator
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import prod
from typing import Any

from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.kind import Checker
from probgraph.model.constraints.magnitudes import members_of
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term

Function = Callable[[Sequence[Any]], Any]


def checker_of(tree: Term) -> Checker:
    """A division by zero, or an index out of range, makes the whole constraint false.

    >>> from probgraph.model.constraints.trees import unspelled
    >>> check = checker_of(unspelled("ne(div(%0,%1),3)"))
    >>> check([-7, -2]), check([7, -2]), check([7, 0])
    (False, True, False)
    """
    function = function_of(tree)

    def holds(chosen: Sequence[Any]) -> bool:
        try:
            return bool(function(chosen))
        except ArithmeticError:
            return False

    return holds


def _divide(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _element(entries: Sequence[Any], index: int) -> Any:
    if not 0 <= index < len(entries):
        raise ArithmeticError
    return entries[index]


def _chained(compare: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    return lambda *values: all(compare(a, b) for a, b in pairwise(values))


_STRICT: dict[str, Callable[..., Any]] = {
    "neg": operator.neg,
    "abs": abs,
    "sqr": lambda a: a * a,
    "not": operator.not_,
    "sub": operator.sub,
    "dist": lambda a, b: abs(a - b),
    "div": _divide,
    "mod": lambda a, b: a - _divide(a, b) * b,
    "pow": lambda a, b: a**b if b >= 0 else _divide(1, a**-b),
    "add": lambda *values: sum(values),
    "mul": lambda *values: prod(values),
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "xor": lambda *values: sum(map(bool, values)) % 2,
    "iff": lambda *values: len(set(map(bool, values))) == 1,
    "ne": lambda *values: len(set(values)) == len(values),
    **{name: _chained(getattr(operator, name)) for name in ("eq", "lt", "le", "gt", "ge")},
    "list": lambda *values: list(values),
    "element": _element,
    **{name: one.holds for name, one in GLOBALS.items()},
}


@lru_cache(4096)
def function_of(term: Term) -> Function:
    if isinstance(term, Parameter):
        return operator.itemgetter(term.number)
    if not isinstance(term, Call):
        return lambda _: term
    name, operands = term
    if name in ("in", "notin"):
        return _membership(operands[0], members_of(operands[1]), name == "in")
    if name == "list" and all(isinstance(operand, int | str) for operand in operands):
        constants = list(operands)
        return lambda _: constants
    parts = list(map(function_of, operands))
    if name in ("and", "or"):
        gather = all if name == "and" else any
        return lambda chosen: gather(part(chosen) for part in parts)
    if name == "imp":
        return lambda chosen: not parts[0](chosen) or bool(parts[1](chosen))
    if name == "if":
        return lambda chosen: parts[1 if parts[0](chosen) else 2](chosen)
    if name in ("eq", "ne", "lt", "le", "gt", "ge") and len(parts) == 2:
        compare, (left, right) = getattr(operator, name), parts
        return lambda chosen: compare(left(chosen), right(chosen))
    apply = _STRICT[name]
    return lambda chosen: apply(*[part(chosen) for part in parts])


def _membership(subject: Term, members: Sequence[Term], wanted: bool) -> Function:
    spans: list[Any] = [m.operands for m in members if isinstance(m, Call) and m.operator == SPAN]
    others = [function_of(m) for m in members if not (isinstance(m, Call) and m.operator == SPAN)]
    own = function_of(subject)

    def is_member(chosen: Sequence[Any]) -> bool:
        value, listed = own(chosen), [other(chosen) for other in others]
        return (value in listed or any(low <= value <= high for low, high in spans)) == wanted

    return is_member
