"""Evaluating an expression on whole domains at once, in exact integers."""

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from probgraph.errors import InputError
from probgraph.model import limits
from probgraph.model.constraints.checking import checker_of
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.magnitudes import magnitude
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term, check_arity
from probgraph.model.domain import MACHINE_BOUND, Flags, IndexedDomain

_BLOCK_PAIRS = 2**20


class Operand(NamedTuple):
    """Values that broadcast over the pairs."""

    data: Any
    bound: int | None
    """No absolute value exceeds it. None if some values are symbols."""
    undefined: Any = False
    """Where computing them divides by zero."""


class NotVectorisedError(Exception):
    """The expression has an operator that is evaluated one assignment at a time."""


class Formula(NamedTuple):
    """The rule of an expression whose parameters 0 and 1 are the two variables."""

    tree: Term

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        allowed = np.empty((len(rows), len(columns)), np.bool_)
        across = Operand(columns.array[None, :], columns.magnitude)
        step = max(1, _BLOCK_PAIRS // max(1, len(columns)))
        for start in range(0, len(rows), step):
            down = Operand(rows.array[start : start + step, None], rows.magnitude)
            allowed[start : start + step] = holds(self.tree, (down, across))
        return allowed


def satisfying(tree: Term, domain: IndexedDomain) -> Flags:
    """Flag the values for which an expression of one parameter holds."""
    return np.broadcast_to(holds(tree, [Operand(domain.array, domain.magnitude)]), len(domain))


def holds(tree: Term, scope: Sequence[Operand]) -> Any:
    try:
        answer = _evaluate(tree, scope)
    except NotVectorisedError:
        magnitude(tree, [operand.bound for operand in scope])
        test = checker_of(tree)
        columns = [operand.data.astype(object) for operand in scope] or [np.zeros(1)]
        return np.frompyfunc(lambda *row: test(row), len(columns), 1)(*columns).astype(np.bool_)
    truth = _truth(answer, "a constraint")
    return truth if answer.undefined is False else truth & np.logical_not(answer.undefined)


def _evaluate(term: Term, scope: Sequence[Operand]) -> Operand:
    if isinstance(term, Parameter):
        return scope[term.number]
    if isinstance(term, int):
        return Operand(np.array([term], _dtype(abs(term))), abs(term))
    if not isinstance(term, Call):
        return Operand(np.array([term], object), None)
    name, terms = term
    if name == SPAN:
        raise InputError("a range can only stand where a set of values does.")
    check_arity(term)
    if name in GLOBALS or name in ("element", "list"):
        raise NotVectorisedError
    if name in ("in", "notin"):
        return _membership(name, terms, scope)
    if name in ("and", "or", "imp"):
        return _guarded(name, terms, scope)
    operands = [_evaluate(operand, scope) for operand in terms]
    if name == "if":
        return _choice(*operands)
    if name in _ARITHMETIC:
        answer = _ARITHMETIC[name](*(_number(operand, name) for operand in operands))
    else:
        answer = Operand(_comparison(name, operands), 1)
    for operand in operands:
        if operand.undefined is not False:
            answer = answer._replace(undefined=answer.undefined | operand.undefined)
    return answer


def _dtype(bound: int) -> type:
    """Choose machine integers where they cannot overflow, and Python's where they might."""
    limits.INTEGER_BITS.check(bound.bit_length())
    return np.int64 if bound <= MACHINE_BOUND else object


class _Number(NamedTuple):
    data: Any
    bound: int

    def fit(self, bound: int) -> Any:
        return self.data.astype(_dtype(max(bound, self.bound)), copy=False)


def _number(operand: Operand, name: str) -> _Number:
    if operand.bound is None:
        raise InputError(f"{name} needs integers, not symbolic values.")
    data = operand.data
    return _Number(data.astype(np.int64) if data.dtype == np.bool_ else data, operand.bound)


def _truth(operand: Operand, name: str) -> Any:
    return operand.data if operand.data.dtype == np.bool_ else _number(operand, name).data != 0


def _folded(
    combine: Callable[[Any, Any], Any], grow: Callable[[int, int], int]
) -> Callable[..., Operand]:
    def step(a: _Number, b: _Number) -> _Number:
        bound = grow(a.bound, b.bound)
        return _Number(combine(a.fit(bound), b.fit(bound)), bound)

    return lambda *numbers: Operand(*reduce(step, numbers))


def _divide(a: _Number, b: _Number, remainder: bool) -> Operand:
    """Divide as XCSP3 does, toward zero, where NumPy would round down."""
    zero = b.data == 0
    dividend, divisor = a.fit(b.bound), np.where(zero, 1, b.fit(a.bound))
    quotient = abs(dividend) // abs(divisor)
    quotient = np.where((dividend < 0) != (divisor < 0), -quotient, quotient)
    data = dividend - quotient * divisor if remainder else quotient
    return Operand(data, min(a.bound, b.bound) if remainder else a.bound, zero.any() and zero)


def _power(base: _Number, exponent: _Number) -> Operand:
    """A negative exponent is a division, so it too rounds toward zero."""
    negative = exponent.data < 0
    largest_base = int(abs(base.data).max(initial=1))
    times = np.where(negative, exponent.data % 2, exponent.data)
    if largest_base == 1:
        times = np.where(times > 0, 2 - times % 2, 0)
    most = int(times.max(initial=1))
    limits.INTEGER_BITS.check((largest_base.bit_length() - 1) * most)
    bound = largest_base**most
    data = base.data.astype(_dtype(bound)) ** times.astype(_dtype(bound))
    data = np.where(negative & (abs(base.data) != 1), 0, data)
    return Operand(data, bound, negative & (base.data == 0))


_multiply = _folded(operator.mul, operator.mul)
_ARITHMETIC: dict[str, Callable[..., Operand]] = {
    "neg": lambda a: Operand(-a.data, a.bound),
    "abs": lambda a: Operand(abs(a.data), a.bound),
    "sqr": lambda a: _multiply(a, a),
    "add": _folded(operator.add, operator.add),
    "sub": _folded(operator.sub, operator.add),
    "dist": _folded(lambda a, b: abs(a - b), operator.add),
    "mul": _multiply,
    "min": _folded(np.minimum, max),
    "max": _folded(np.maximum, max),
    "div": lambda a, b: _divide(a, b, remainder=False),
    "mod": lambda a, b: _divide(a, b, remainder=True),
    "pow": _power,
}


def _comparison(name: str, operands: list[Operand]) -> Any:
    if name == "set":
        raise InputError("set(...) can only be the second operand of in or notin.")
    if name == "not":
        return ~_truth(operands[0], name)
    if name == "xor":
        return reduce(operator.xor, (_truth(operand, name) for operand in operands))
    if name == "iff":
        name, data = "eq", [_truth(operand, name) for operand in operands]
    elif name in ("eq", "ne"):
        data = [operand.data for operand in operands]
    else:
        data = [_number(operand, name).data for operand in operands]
    pairs = combinations(data, 2) if name == "ne" else pairwise(data)
    return reduce(operator.and_, (getattr(operator, name)(a, b) for a, b in pairs))


def _membership(name: str, terms: tuple[Term, ...], scope: Sequence[Operand]) -> Operand:
    element, members = _evaluate(terms[0], scope), terms[1]
    if isinstance(members, Call) and members.operator == SPAN:
        members = Call("set", (members,))
    if not isinstance(members, Call) or members.operator != "set":
        raise InputError(f"the second operand of {name} must be set(...).")
    found, undefined = np.zeros(1, np.bool_), element.undefined
    for term in members.operands:
        if isinstance(term, Call) and term.operator == SPAN:
            found = found | holds(Call("le", (term.operands[0], terms[0], term.operands[1])), scope)
            continue
        member = _evaluate(term, scope)
        found, undefined = found | (element.data == member.data), undefined | member.undefined
    return Operand(found if name == "in" else ~found, 1, undefined)


def _guarded(name: str, terms: tuple[Term, ...], scope: Sequence[Operand]) -> Operand:
    """Evaluate from left to right: a division by zero after the answer is known does no harm."""
    settled, undefined = np.zeros(1, np.bool_), False
    for position, term in enumerate(terms):
        operand = _evaluate(term, scope)
        if operand.undefined is not False:
            undefined = undefined | (operand.undefined & ~settled)
        truth = _truth(operand, name)
        settles_if_false = name == "and" or (name == "imp" and position == 0)
        settled = settled | (~truth if settles_if_false else truth)
    return Operand(~settled if name == "and" else settled, 1, undefined)


def _choice(condition: Operand, then: Operand, otherwise: Operand) -> Operand:
    truth = _truth(condition, "if")
    undefined = condition.undefined | np.where(truth, then.undefined, otherwise.undefined)
    if then.bound is None or otherwise.bound is None:
        bound = None
    else:
        bound = max(then.bound, otherwise.bound)
    return Operand(np.where(truth, then.data, otherwise.data), bound, undefined)
