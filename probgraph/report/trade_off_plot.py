"""The penalty of a repair against the changes that it may make."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from probgraph.report.canvas import COLOURS, Panel
from probgraph.results.plans import Repair


def trade_off_panels(found: Repair) -> list[Panel]:
    if not found.get("trade_off"):
        return []
    caption = "A filled point is proved to be the least. A hollow one is the lowest that was found."
    return [Panel("What more changes would buy", partial(_draw, found), caption)]


def _draw(found: Repair, axes: Axes) -> None:
    points = found["trade_off"]
    changes, penalties = ([point[key] for point in points] for key in ("changes", "penalty"))
    axes.plot(changes, penalties, color=COLOURS[0], linestyle=":", zorder=1)
    faces = [COLOURS[0] if point["is_least"] else "white" for point in points]
    axes.scatter(changes, penalties, facecolors=faces, edgecolors=COLOURS[0], zorder=2)
    if (before := found["penalty_before"]) is not None:
        axes.axhline(before, color="0.5", linewidth=1, label="the plan, before the loss")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), fontsize=8)
    axes.set_xlabel("changes of slot or room, at most")
    axes.set_ylabel("penalty")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axes.grid(axis="y", color="0.9")
