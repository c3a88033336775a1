"""Risk against cost."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

from probgraph.report.canvas import COLOURS, Panel
from probgraph.results.reserves import ReserveRisks


def reserve_panels(found: ReserveRisks) -> list[Panel]:
    caption = "The line gives the least risk that each cost buys. Grey bundles are no better."
    if not found["exact"]:
        caption += " Each bar is an interval."
    return [Panel("Risk against cost", partial(_draw, found), caption)]


def _draw(found: ReserveRisks, axes: Axes) -> None:
    best, matched = found["bundles"], found["matched"]
    costs = [risk["cost"] for risk in best]
    risks = [risk["unsolvable_probability"] for risk in best]
    lows, highs = zip(*(risk["unsolvable_interval"] for risk in best), strict=True)
    axes.scatter(
        [risk["cost"] for risk in matched],
        [risk["unsolvable_probability"] for risk in matched],
        color="0.75",
        s=14,
    )
    axes.step(costs, risks, where="post", color=COLOURS[0], marker="o", zorder=3)
    axes.vlines(costs, lows, highs, color=COLOURS[0], linewidth=1)
    if found["target"] is not None:
        axes.axhline(found["target"], color=COLOURS[1], linestyle=":", label="the target")
        if chosen := found["cheapest"]:
            point = [chosen["cost"]], [chosen["unsolvable_probability"]]
            axes.scatter(*point, s=160, color=COLOURS[1], label="the cheapest within it")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), fontsize=8, ncols=2)
    axes.set_xlabel("cost")
    axes.set_ylabel("risk")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y", color="0.9")
