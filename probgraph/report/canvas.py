"""Matplotlib, set up for plots that print well and that treat names as plain text."""

import io
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from probgraph.feedback import percent

# Okabe and Ito's colours, and a scale of even lightness: colour-blind readers can tell both apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY = COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#8894a0"
SCALE = "YlGnBu"
MARKERS = "os^Dv<"

_PANEL_WIDTH = 5.0
_LINE_INCHES = 0.2
_CHARACTERS_AN_INCH = 11
_STYLE = {
    "text.parse_math": False,  # A $ in a name is a dollar sign.
    "text.usetex": False,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "probgraph",
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
}
# Matplotlib's settings are global.
_lock = threading.Lock()


class Panel(NamedTuple):
    title: str
    draw: Callable[[Axes], None]
    caption: str
    """What the panel shows, and what it leaves out."""
    height: float = 3.6


def height_for(rows: int) -> float:
    return 1.2 + 0.22 * max(rows, 4)


def label(text: object, longest: int = 20) -> str:
    shown = _printable(str(text))
    if len(shown) <= longest:
        return shown
    return f"{shown[: longest // 2]}\u2026{shown[1 - longest // 2 :]}"


def labels(texts: Iterable[object], longest: int = 20) -> list[str]:
    """Cut texts, but never two different ones to the same."""
    whole = list(map(str, texts))
    while len({label(text, longest) for text in whole}) < len(set(map(_printable, whole))):
        longest += 2
    return [label(text, longest) for text in whole]


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in text)


def say_nothing_to_show(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, reason, ha="center", va="center", transform=axes.transAxes)
    axes.set_axis_off()


def bars(
    axes: Axes,
    names: Sequence[str],
    shares: Sequence[float],
    meaning: str,
    ends: Sequence[tuple[float, float]] = (),
    has_rest: bool = False,
) -> None:
    """Draw a bar for each share, with any intervals. A last bar for all the rest is grey."""
    colours = [BLUE] * (len(names) - has_rest) + [GREY] * has_rest
    axes.barh(range(len(names)), shares, color=colours)
    for row, (low, high) in enumerate(ends):
        if low < high:
            axes.plot([low, high], [row, row], color="black", linewidth=1.2, marker="|")
    axes.set_yticks(range(len(names)), names)
    axes.set(xlabel=meaning, ylim=(max(len(names), 4) - 0.4, -0.6))
    axes.set_xlim(0, min(axes.get_xlim()[1], 1) if any(shares) else 1)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(lambda share, _: percent(share))


@contextmanager
def drawn(panels: Sequence[Panel], heading: Sequence[str] = ()) -> Iterator[Figure]:
    """Lay panels out, two to a row. With a heading, it is a whole figure, and has the captions."""
    with _lock, matplotlib.style.context(_STYLE, after_reset=True), warnings.catch_warnings():
        # The reader's own fonts draw an SVG's text.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        columns = min(len(panels), 2)
        width = _PANEL_WIDTH * columns
        lines = [line for text in heading for line in _wrapped(text, width)]
        captions = [_wrapped(p.caption, 1.35 * _PANEL_WIDTH) if heading else [] for p in panels]
        needs = [p.height + 0.15 * len(own) for p, own in zip(panels, captions, strict=True)]
        heights = [max(needs[at : at + columns]) for at in range(0, len(panels), columns)]
        heights = [_LINE_INCHES * (len(lines) + 1)] * bool(lines) + heights
        figure = Figure((width, sum(heights)), layout="constrained")
        grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
        if lines:
            top, bold = figure.add_subfigure(grid[0, :]), len(_wrapped(heading[0], width))
            for number, line in enumerate(lines):
                weight = "bold" if number < bold else "normal"
                top.text(0.01, 1 - (number + 1) / (len(lines) + 1), line, size=10, weight=weight)
        for number, (panel, caption) in enumerate(zip(panels, captions, strict=True)):
            part = figure.add_subfigure(grid[bool(lines) + number // columns, number % columns])
            part.suptitle(panel.title, size=10, weight="bold")
            panel.draw(part.add_subplot())
            if caption:
                part.supxlabel("\n".join(caption), size=8, color="0.3")
        yield figure


def _wrapped(text: str, inches: float) -> list[str]:
    return textwrap.wrap(_printable(text), int(inches * _CHARACTERS_AN_INCH), max_lines=6)


def render(panels: Sequence[Panel], kind: str, heading: Sequence[str] = ()) -> bytes:
    """Draw as png, svg or pdf."""
    out = io.BytesIO()
    with drawn(panels, heading) as figure:
        figure.savefig(
            out, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else None
        )
    return out.getvalue()
