"""The plots of a sweep."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from probgraph.report.canvas import (
    BLUE,
    COLOURS,
    MARKERS,
    Panel,
    height_for,
    labels,
    say_nothing_to_show,
)
from probgraph.results.records import RankRecord
from probgraph.results.sweep import Sweep

_MOST_BARS = 20


def _part(shown: int, sweep: Sweep) -> str:
    return f": {shown} of {len(sweep.curves):,} variables" if shown < len(sweep.curves) else ""


def ranking_panel(sweep: Sweep) -> Panel:
    ranked = sweep.ranking(_MOST_BARS)
    part = _part(len(ranked), sweep)
    caption = f"The damage that each variable's losses do, for those ranked first{part}."
    return Panel("Damage", partial(_draw_ranking, ranked), caption, height_for(len(ranked)))


def _draw_ranking(ranked: list[RankRecord], axes: Axes) -> None:
    axes.barh(range(len(ranked)), [record["damage"] for record in ranked], color=BLUE)
    axes.set_yticks(range(len(ranked)), labels(record["variable"] for record in ranked))
    axes.invert_yaxis()
    axes.set(xlabel="values lost for each value removed")
    axes.set_xlim(left=0)


def curves_panel(sweep: Sweep) -> Panel:
    names = [record["variable"] for record in sweep.ranking(len(COLOURS))]
    part = _part(len(names), sweep)
    caption = f"The network's expected loss as each of the first loses more values{part}."
    return Panel("Loss against k", partial(_draw_curves, sweep, names), caption, 4.2)


def _draw_curves(sweep: Sweep, names: list[str], axes: Axes) -> None:
    if not names:
        say_nothing_to_show(axes, "No point is stored yet.")
        return
    curves = {curve.variable: curve for curve in sweep.curves}
    for number, (name, colour, marker) in enumerate(zip(names, COLOURS, MARKERS, strict=False)):
        curve = curves[name]
        # Markers are staggered, so that a curve that lies on another can still be seen.
        spacing = max(1, len(curve.removed) // 7)
        axes.plot(
            curve.removed,
            curve.expected_inconsistent,
            color=colour,
            marker=marker,
            markersize=7 - 0.6 * number,
            markevery=(number % spacing, spacing),
            label=labels(names)[number],
        )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="k, the values removed", ylabel="expected loss (values)")
    axes.set_ylim(bottom=0)
    axes.legend(
        handles=axes.lines,
        labels=labels(names, 16),
        fontsize=8,
        loc="lower center",
        bbox_to_anchor=(0.5, 1.02),
        ncols=3,
    )
