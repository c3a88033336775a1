"""Non-binary constraints that bound a sum with one term for each variable."""

from collections.abc import Iterator, Mapping
from operator import index
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.checking import function_of
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.trees import Call, Parameter, Term, walk
from probgraph.model.domain import Domain, Integers

_FAR = 2**40
_ENDS = {"le": (-_FAR, 0), "lt": (-_FAR, -1), "ge": (0, _FAR), "gt": (1, _FAR), "eq": (0, 0)}


class Sum(NamedTuple):
    terms: dict[str, Integers]
    """What each value of each variable adds."""
    least: int
    most: int


def as_sum(one: NonBinary, domains: Mapping[str, Domain]) -> Sum | None:
    if isinstance(one, Count):
        (weights, least, most, _), counted = one.scaled, set(one.counted)
        shares = (
            w * np.array([v in counted for v in domains[x]])
            for x, w in zip(one.scope, weights, strict=True)
        )
        return Sum(dict(zip(one.scope, shares, strict=True)), least, most)
    if not isinstance(one, Expression) or not isinstance(tree := one.tree, Call):
        return None
    if tree.operator not in _ENDS or len(tree.operands) != 2:
        return None
    terms, constant = {x: np.zeros(len(domains[x]), np.int64) for x in one.scope}, 0
    try:
        for sign, term in (*_terms(tree.operands[0], 1), *_terms(tree.operands[1], -1)):
            places = {part.number for part in walk(term) if isinstance(part, Parameter)}
            if len(places) > 1:
                return None
            own = [
                sign * index(function_of(term)([v] * len(one.scope)))
                for at in places
                for v in domains[one.scope[at]]
            ]
            if places:
                terms[one.scope[places.pop()]] += np.array(own, np.int32)
            else:
                constant += sign * index(function_of(term)([]))
    except (ArithmeticError, TypeError, ValueError):
        return None
    low, high = _ENDS[tree.operator]
    return Sum(terms, low - constant, high - constant) if abs(constant) < _FAR else None


def _terms(term: Term, sign: int) -> Iterator[tuple[int, Term]]:
    if isinstance(term, Call) and term.operator in ("add", "sub", "neg"):
        for place, operand in enumerate(term.operands):
            is_taken = term.operator == "neg" or (term.operator == "sub" and place > 0)
            yield from _terms(operand, -sign if is_taken else sign)
    else:
        yield sign, term
