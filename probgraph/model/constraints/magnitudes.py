"""Checking that an expression is well formed, and bounding the numbers in it."""

from collections.abc import Sequence
from math import prod

from probgraph.errors import InputError
from probgraph.model import limits
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term, check_arity

Bound = int | None
"""No absolute value exceeds it. None if some values are symbols."""


def magnitude(term: Term, scope: Sequence[Bound]) -> Bound:
    if isinstance(term, Parameter):
        return scope[term.number]
    if not isinstance(term, Call):
        return abs(term) if isinstance(term, int) else None
    name, operands = term
    if name in (SPAN, "set", "list"):
        raise InputError("a range, a set or a list stands where one value is needed.")
    check_arity(term)
    if name in GLOBALS:
        return _of_global(term, scope)
    if name in ("in", "notin"):
        own = magnitude(operands[0], scope)
        for member in members_of(operands[1]):
            if isinstance(member, Call) and member.operator == SPAN:
                _numbers(name, [own])
            else:
                magnitude(member, scope)
        return 1
    if name == "element":
        _numbers(name, [magnitude(operands[1], scope)])
        return _widest([magnitude(entry, scope) for entry in _entries(name, operands[0])])
    bounds = [magnitude(operand, scope) for operand in operands]
    if name == "if":
        _numbers(name, bounds[:1])
        return _widest(bounds[1:])
    return 1 if name in ("eq", "ne") else _of_numbers(name, _numbers(name, bounds))


def _of_numbers(name: str, bounds: list[int]) -> int:
    if name == "pow":
        limits.INTEGER_BITS.check((bounds[0].bit_length() - 1) * bounds[1])
        return int(max(bounds[0], 1) ** bounds[1])
    if name in ("mul", "sqr"):
        return prod(bounds * (2 if name == "sqr" else 1))
    if name in ("add", "sub", "dist"):
        return sum(bounds)
    return max(bounds) if name in ("neg", "abs", "min", "max", "div", "mod") else 1


def members_of(term: Term) -> tuple[Term, ...]:
    if not isinstance(term, Call) or term.operator not in ("set", SPAN):
        raise InputError("the second operand of in and notin must be set(...).")
    return term.operands if term.operator == "set" else (term,)


def _of_global(term: Call, scope: Sequence[Bound]) -> int:
    name, about, lengths = term.operator, GLOBALS[term.operator], set()
    for letter, operand in zip(about.shape, term.operands, strict=True):
        rows = _entries(name, operand) if letter == "t" else [operand]
        for row in rows:
            entries = (row,) if letter in "nk" else _entries(name, row)
            if letter in "ckt" and not all(isinstance(entry, int | str) for entry in entries):
                raise InputError(f"{name} needs constants, and has a variable among them.")
            bounds = [magnitude(entry, scope) for entry in entries]
            if not about.takes_symbols:
                _numbers(name, bounds)
            if letter == "l" or (letter, name) == ("t", "table"):
                lengths.add(len(entries))
            elif letter == "t" and len(entries) != 3:
                raise InputError("a transition is a state, a value and the next state.")
    if len(lengths) > 1 or min(lengths) < (2 if "circuit" in name else 1):
        raise InputError(f"the lists of {name} are too short, or differ in length.")
    return max(lengths)


def _entries(name: str, term: Term) -> tuple[Term, ...]:
    if not isinstance(term, Call) or term.operator != "list":
        raise InputError(f"{name} needs a list(...).")
    return term.operands


def _widest(bounds: Sequence[Bound]) -> Bound:
    return None if None in bounds else max(filter(None, bounds), default=0)


def _numbers(name: str, bounds: Sequence[Bound]) -> list[int]:
    if None in bounds:
        raise InputError(f"{name} needs integers, not symbolic values.")
    return [bound or 0 for bound in bounds]
