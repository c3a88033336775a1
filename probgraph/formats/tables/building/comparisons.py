"""The rules that a planner writes: different, before, 2 apart."""

import difflib
import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from probgraph.errors import InputError, quote
from probgraph.hints import Hint, Option
from probgraph.model.domain import MACHINE_BOUND, Flags, IndexedDomain, Value
from probgraph.model.spelling import number_of, tidy

EQUALITIES = {"different": operator.ne, "same": operator.eq}
ORDERS = {"before": operator.lt, "after": operator.gt, "<=": operator.le, ">=": operator.ge}
DISTANCES = {"apart": operator.ge, "within": operator.le, "exactly": operator.eq}
SPELLINGS = {name: name for name in EQUALITIES | ORDERS | DISTANCES} | {
    **dict.fromkeys(
        ("!=", "<>", "\u2260", "differ", "clash", "not equal", "conflict"), "different"
    ),
    **dict.fromkeys(("not with", "not same", "not same as", "not together"), "different"),
    **dict.fromkeys(("=", "==", "equal", "same as"), "same"),
    "not after": "<=",
    "not before": ">=",
    "<": "before",
    ">": "after",
    "\u2264": "<=",
    "\u2265": ">=",
    "at least": "apart",
    "at least apart": "apart",
    "at most": "within",
    "at most apart": "within",
    "exactly apart": "exactly",
}
_GAP = re.compile(r"[0-9]{1,18}(?:[.,][0-9]{1,18})?|\.[0-9]{1,18}")


@dataclass(frozen=True)
class Comparison:
    name: str
    gap: Decimal | None = None
    places: Mapping[Value, int] = field(default_factory=dict, compare=False)
    """The order of the values that are not numbers."""
    unit: str = ""
    """What the places count, if not values."""

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        if self.name in EQUALITIES:
            codes = [rows.positions.get(value, -1) for value in columns.values]
            return _outer(EQUALITIES[self.name], np.arange(len(rows)), np.array(codes))
        numbers = [*self._numbers((*rows.values, *columns.values)), Fraction(self.gap or 0)]
        unit = lcm(*(number.denominator for number in numbers))
        whole = [int(number * unit) for number in numbers]
        every = np.array(whole, np.int64 if max(map(abs, whole)) <= MACHINE_BOUND else object)
        down, across = every[: len(rows)], every[len(rows) : -1]
        if self.name in ORDERS:
            return _outer(ORDERS[self.name], down, across)
        return _outer(lambda a, b: DISTANCES[self.name](abs(a - b), every[-1]), down, across)

    def _numbers(self, values: tuple[Value, ...]) -> list[Fraction]:
        numbers = [number for value in values if (number := number_of(value)) is not None]
        if len(numbers) == len(values):
            return list(map(Fraction, numbers))
        for value in values:
            if value not in self.places and number_of(value) is None:
                raise InputError(
                    f"{quote(self.name)} needs an order, and {quote(value)} is no number.",
                    Hint("Make the domains a grid, or list the values with {}.", Option("values")),
                )
        if self.gap is not None and self.gap != int(self.gap):
            raise InputError(f"these values are counted in places, so {self.gap} is no gap.")
        if not all(value in self.places for value in values):
            raise InputError(f"{quote(self.name)} cannot compare numbers with other values.")
        return [Fraction(self.places[value]) for value in values]


def _outer(holds: Any, down: Any, across: Any) -> Flags:
    allowed = np.empty((len(down), len(across)), np.bool_)
    step = max(1, 2**20 // max(1, len(across)))
    for start in range(0, len(down), step):
        allowed[start : start + step] = holds(down[start : start + step, None], across[None, :])
    return allowed


def rule_name(text: str) -> str | None:
    return SPELLINGS.get(" ".join(_GAP.sub(" ", tidy(text).casefold()).split()))


def _near_spelling(text: str) -> str:
    """Suggest a rule only for a slip of the hand. Another word may turn the meaning round."""
    typed = " ".join(_GAP.sub(" ", tidy(text).casefold()).split())
    as_long = [spelling for spelling in SPELLINGS if len(spelling.split()) == len(typed.split())]
    for near in difflib.get_close_matches(typed, as_long, n=1, cutoff=0.75):
        if near[0] == typed[0] and abs(len(near) - len(typed)) < 2 and near[0].isalpha():
            return f" Did you mean {quote(near)}?"
    return ""


def parse_rule(text: str, gap: str = "") -> tuple[str, Decimal | None]:
    """Read a rule's two cells. The gap may also stand in the first.

    >>> parse_rule("", ""), parse_rule("", "0,5"), parse_rule("At least 2 apart")
    (('different', None), ('apart', Decimal('0.5')), ('apart', Decimal('2')))
    """
    gaps = [*_GAP.findall(text), *filter(None, [gap])]
    if len(gaps) > 1:
        raise InputError(f"the rule {quote(text)} has two gaps.")
    if gaps and not _GAP.fullmatch(gaps[0]):
        raise InputError(f"the gap {quote(gap)} is not a number of 0 or more, in plain digits.")
    if gaps and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", gaps[0]):
        raise InputError(f"the gap {quote(gaps[0])} is ambiguous. Write it with no comma.")
    size = Decimal(gaps[0].replace(",", ".")) if gaps else None
    name = rule_name(text) if text else "different" if size is None else "apart"
    if name is None:
        every = f" The rules are {', '.join(EQUALITIES | ORDERS | DISTANCES)}."
        raise InputError(f"{quote(text)} is no rule.{_near_spelling(text) or every}")
    if name in DISTANCES and size is None:
        raise InputError(f"the rule {quote(text)} needs a gap, in a column headed 'gap'.")
    if name not in DISTANCES and size:
        raise InputError(f"the rule {quote(text)} takes no gap. Add a row with 'apart' for that.")
    return name, size if name in DISTANCES else None
