"""The words for a rule between two events of one person."""

import re

from probgraph.model.schedule.preferences import APART, IN_A_ROW, ON_ONE_DAY
from probgraph.model.spelling import spelled_out

_NUMBERS = [
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
_NOT = r"(?:not|no|never|avoid)(?: two| 2)?(?: \w+)??"
_FORMS = {
    IN_A_ROW: rf"{_NOT} (?:in a row|back to back|consecutive)(?: \w+)?",
    ON_ONE_DAY: rf"{_NOT} (?:(?:on |in )?(?:one|a|the same)|same) day",
    APART: rf"(?:at least )?(?:(\d{{1,4}}|{'|'.join(_NUMBERS)}) )?(?:(?:slot|period)s? )?apart",
}


def spread_rule(text: str) -> tuple[str, int | None] | None:
    """Return the rule that a cell names, and any gap in it.

    >>> spread_rule("Not in a row"), spread_rule("at least five slots apart")
    (('not in a row', None), ('apart', 5))
    """
    for rule, form in _FORMS.items():
        if found := re.fullmatch(form, spelled_out(text)):
            gap = found[1] if rule == APART else None
            if gap in _NUMBERS:
                return rule, _NUMBERS.index(gap) + 1
            return rule, int(gap) if gap else None
    return None
