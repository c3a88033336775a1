"""Domains and relations, in each of the forms that a Python caller may give them."""

from collections.abc import Awaitable, Callable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from enum import Enum
from itertools import islice, product
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from probgraph.errors import InputError, quote
from probgraph.model import limits
from probgraph.model.arguments import one_or_many
from probgraph.model.constraints.relation import Relation
from probgraph.model.constraints.rules import Matrix, PairTable, Rule
from probgraph.model.domain import Flags, IndexedDomain, Value, as_value
from probgraph.model.integers import integers

Allowed = Callable[..., object] | NDArray[Any] | Relation | Iterable[Any]
"""A predicate, a Boolean matrix over the two domains as they were given, or the allowed pairs."""

_FORMS = "give a predicate, a Boolean matrix or pairs of values."
_NO_ANSWER = (Iterator, Awaitable, type(NotImplemented))


class GivenDomain(NamedTuple):
    """A domain in the caller's order."""

    values: IndexedDomain
    arguments: tuple[object, ...]
    """For a predicate: the caller's own enum members and decimals, or plain values."""


def given_domain(values: object) -> GivenDomain:
    if isinstance(values, str):
        try:
            values = integers(values)
        except InputError as error:
            raise InputError(f"{error} Give a list of values, or text such as '1..4 8'.") from None
    if not isinstance(values, Iterable) or isinstance(values, bytes):
        raise InputError(f"{quote(values)} is not a collection of values.")
    listed = list(islice(values, limits.DOMAIN_SIZE.most + 1))
    limits.DOMAIN_SIZE.check(len(listed))
    if isinstance(values, set | frozenset):  # Its own order changes from one process to the next.
        listed.sort(key=_rank)
    plain = tuple(map(as_value, listed))
    arguments = (
        own if isinstance(own, Enum | float | np.floating | Decimal) else value
        for own, value in zip(listed, plain, strict=True)
    )
    return GivenDomain(IndexedDomain(plain), tuple(arguments))


def _rank(member: object) -> tuple[bool, Decimal | str]:
    value = as_value(member)
    is_text = isinstance(member.value if isinstance(member, Enum) else member, str)
    return is_text, str(value) if is_text else Decimal(value)


def given_rule(allowed: Allowed, rows: GivenDomain, columns: GivenDomain) -> Rule:
    if isinstance(allowed, Relation):
        allowed = allowed.matrix()
    elif callable(allowed):
        allowed = _evaluated(allowed, rows, columns)
    elif hasattr(allowed, "columns"):
        raise InputError(
            "a data frame could be a matrix or pairs. Pass .to_numpy() or .values.tolist()."
        )
    elif isinstance(allowed, Mapping):
        if not all(_is_truth(answer) or answer in (0, 1) for answer in allowed.values()):
            raise InputError("a dictionary must give True or False for each pair of values.")
        _pairs(allowed, rows.values, columns.values)
        allowed = [pair for pair, holds in allowed.items() if holds]
    elif isinstance(allowed, list | tuple) and allowed and all(map(_is_row_of_truths, allowed)):
        if len(set(map(len, allowed))) > 1:
            raise InputError("the rows of the matrix have different lengths.")
        allowed = np.array(allowed, np.bool_)
    if isinstance(allowed, np.ndarray):
        return _matrix(allowed, rows.values, columns.values)
    pairs = _pairs(allowed, rows.values, columns.values)
    return PairTable([a for a, _ in pairs], [b for _, b in pairs], allowed=True)


def _is_truth(cell: object) -> bool:
    return isinstance(cell, bool | np.bool_)


def _is_row_of_truths(row: object) -> bool:
    return isinstance(row, list | tuple | np.ndarray) and all(map(_is_truth, row))


def given_rows(
    allowed: Any, domains: Sequence[GivenDomain]
) -> tuple[list[tuple[Value, ...]], bool]:
    """Return the tuples of a relation on any number of variables, and whether they are allowed."""
    every = product(*(domain.values.values for domain in domains))
    if callable(allowed):
        limits.PREDICATE_CALLS.check(prod(len(domain.values) for domain in domains))
        answers = [_truth(allowed(*row)) for row in product(*(d.arguments for d in domains))]
        fewer = 2 * sum(answers) <= len(answers)
        return [row for row, answer in zip(every, answers, strict=True) if answer == fewer], fewer
    if not isinstance(allowed, Iterable) or isinstance(allowed, str | Mapping):
        raise InputError("give a predicate, or the allowed tuples of values.")
    rows = [tuple(map(as_value, one_or_many(row))) for row in allowed]
    for row in rows:
        if len(row) != len(domains):
            raise InputError(f"{quote(row)} does not have {len(domains)} values.")
        if any(v not in domain.values.positions for v, domain in zip(row, domains, strict=True)):
            raise InputError(f"the tuple {quote(row)} is outside the domains.")
    return rows, True


def _truth(answer: object) -> bool:
    if answer is True or answer is False:
        return answer
    if isinstance(answer, _NO_ANSWER) or callable(answer) or getattr(answer, "size", 1) != 1:
        raise InputError(f"a predicate must return True or False, not {quote(answer)}.")
    return bool(answer)


def _evaluated(holds: Callable[..., object], rows: GivenDomain, columns: GivenDomain) -> Flags:
    shape = len(rows.arguments), len(columns.arguments)
    limits.CONSTRAINT_PAIRS.check(shape[0] * shape[1])
    answers = (holds(a, b) for a in rows.arguments for b in columns.arguments)
    truths = (answer if answer is True or answer is False else _truth(answer) for answer in answers)
    return np.fromiter(truths, np.bool_).reshape(shape)


def _matrix(cells: NDArray[Any], rows: IndexedDomain, columns: IndexedDomain) -> Matrix:
    if cells.shape != (len(rows), len(columns)):
        raise InputError(
            f"the matrix has the shape {cells.shape}, not {(len(rows), len(columns))}. "
            "To give pairs, pass a list."
        )
    if cells.dtype != np.bool_ and not np.isin(cells, (0, 1)).all():
        raise InputError("the matrix must hold only 0 and 1. To give pairs, pass a list.")
    return Matrix(np.array(cells, np.bool_), rows, columns)


def _pairs(given: Any, rows: IndexedDomain, columns: IndexedDomain) -> list[tuple[Value, Value]]:
    try:
        listed = list(given)
        if isinstance(given, str) or any(isinstance(pair, str | Set) for pair in listed):
            raise TypeError
        pairs = [(as_value(a), as_value(b)) for a, b in listed]
    except (TypeError, ValueError):
        raise InputError(_FORMS) from None
    for pair in pairs:
        if pair[0] not in rows.positions or pair[1] not in columns.positions:
            raise InputError(f"the pair {pair} is outside the domains.")
    return pairs
