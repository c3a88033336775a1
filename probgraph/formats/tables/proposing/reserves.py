"""Drafting the columns that make some slots, rooms or people a reserve."""

from probgraph.formats.tables.proposing.drafts import Draft

_RESERVE = frozenset(("reserve", "reserves"))
_BESIDE_IT = frozenset(("in", "is", "a", "name", "as", "on", "held"))
_COST = frozenset(("cost", "costs", "price", "fee"))


def take_reserves(draft: Draft) -> None:
    """A column of numbers, such as seats in reserve, names none. A cost alone is only a detail."""
    named = [
        column
        for column in draft.open_columns
        if column.role is None
        and column.words - _BESIDE_IT
        and column.words <= _RESERVE | _BESIDE_IT
        if column.has_marks or not column.has_numbers
    ]
    draft.take_first("reserve", "reserve", named)
    if draft.has("reserve"):
        costs = (c for c in draft.open_columns if c.role is None and c.says(_COST))
        draft.take_first("cost", "cost", costs)
