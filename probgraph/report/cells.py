"""The cells of a table as text, the same in a terminal and on a page."""

import re
from collections.abc import Callable, Sequence

from probgraph.feedback import figure, percent

_MOST_PLACES = 4


def column(cells: Sequence[object], is_share: bool = False) -> list[str]:
    """Give a column's numbers the same decimals, except those that would lose their meaning.

    >>> column([5.0, 25 / 14, None]), column([0.5, 0.00125, 1e-9], is_share=True)
    (['5.000', '1.786', ''], ['50.000%', '0.125%', '1.0e-9'])
    """
    show: Callable[[float], str] = percent if is_share else figure
    shown = {cell: show(cell) for cell in cells if isinstance(cell, float)}
    places = {cell: _places(text) for cell, text in shown.items()}
    if not is_share:
        places |= {cell: min(n, _MOST_PLACES) for cell, n in places.items() if abs(cell) >= 0.001}
    common = max((count for count in places.values() if count <= _MOST_PLACES), default=0)

    def text(cell: object) -> str:
        if not isinstance(cell, float):
            return "" if cell is None else str(cell)
        if places[cell] > common:
            return shown[cell]
        return f"{100 * cell:.{common}f}%" if is_share else f"{cell:,.{common}f}"

    return list(map(text, cells))


def _places(text: str) -> int:
    return _MOST_PLACES + 1 if "e" in text else len(text.rstrip("%").partition(".")[2])


def on_the_point(texts: Sequence[str], space: str = " ") -> list[str]:
    """Pad numbers on the right, so that their decimal points line up when set flush right.

    >>> on_the_point(["12.5", "3", "0.125"])
    ['12.5  ', '3    ', '0.125']
    """
    tails = [len(re.sub(r"^[-+]?[\d,]*", "", text)) for text in texts]
    longest = max(tails, default=0)
    return [t + space * (longest - tail) if t else t for t, tail in zip(texts, tails, strict=True)]
