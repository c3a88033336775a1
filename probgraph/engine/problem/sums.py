"""Non-binary constraints that bound a sum with one term for each variable."""

from collections.abc import Iterator, Mapping, Sequence
from operator import index
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.checking import function_of
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.trees import Call, Parameter, Term, walk
from probgraph.model.domain import Domain, Integers

# Stands for an open end. Each term fits in 32 bits, so a sum of 500 stays below it.
_FAR = 2**40
_ENDS = {"le": (-_FAR, 0), "lt": (-_FAR, -1), "ge": (0, _FAR), "gt": (1, _FAR), "eq": (0, 0)}


class Sum(NamedTuple):
    terms: dict[str, Integers]
    """What each value of each variable adds."""
    least: int
    most: int


def as_sum(constraint: NonBinary, domains: Mapping[str, Domain]) -> Sum | None:
    """Return the sum that a count or an expression bounds, if it is no more than that."""
    if isinstance(constraint, Count):
        return _of_count(constraint, domains)
    if not isinstance(constraint, Expression):
        return None
    tree = constraint.tree
    if not isinstance(tree, Call) or tree.operator not in _ENDS or len(tree.operands) != 2:
        return None
    try:
        return _of_comparison(tree, constraint.scope, domains)
    except (ArithmeticError, TypeError, ValueError):  # A partial function, or a symbol.
        return None


def _of_count(count: Count, domains: Mapping[str, Domain]) -> Sum:
    weights, least, most, _ = count.scaled
    counted = set(count.counted)
    terms = {
        name: np.array([weight if value in counted else 0 for value in domains[name]], np.int64)
        for name, weight in zip(count.scope, weights, strict=True)
    }
    return Sum(terms, least, most)


def _of_comparison(tree: Call, scope: Sequence[str], domains: Mapping[str, Domain]) -> Sum | None:
    terms = {name: np.zeros(len(domains[name]), np.int64) for name in scope}
    constant = 0
    for sign, term in (*_terms(tree.operands[0], 1), *_terms(tree.operands[1], -1)):
        places = {part.number for part in walk(term) if isinstance(part, Parameter)}
        if len(places) > 1:
            return None
        evaluate = function_of(term)
        if not places:
            constant += sign * index(evaluate([]))
            continue
        name = scope[places.pop()]
        amounts = [sign * index(evaluate([value] * len(scope))) for value in domains[name]]
        terms[name] += np.array(amounts, np.int32)
    if abs(constant) >= _FAR:
        return None
    low, high = _ENDS[tree.operator]
    return Sum(terms, low - constant, high - constant)


def _terms(term: Term, sign: int) -> Iterator[tuple[int, Term]]:
    if isinstance(term, Call) and term.operator in ("add", "sub", "neg"):
        for place, operand in enumerate(term.operands):
            is_taken = term.operator == "neg" or (term.operator == "sub" and place > 0)
            yield from _terms(operand, -sign if is_taken else sign)
    else:
        yield sign, term
