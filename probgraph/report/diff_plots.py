"""The plots that compare runs."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from probgraph.model.domain import Floats
from probgraph.report.canvas import COLOURS, MARKERS, Panel, label, say_nothing_to_show
from probgraph.results.diff import Diff
from probgraph.results.run import Run

_MOST_BARS = 12
_GRID = 200


def _name(run: Run) -> str:
    return f"run {run.run} ({label(run.label) + ', ' if run.label else ''}{run.method})"


def _runs_shown(diff: Diff) -> str:
    return f" It shows the first {len(COLOURS)} runs." if len(diff.runs) > len(COLOURS) else ""


def changes_panel(diff: Diff) -> Panel:
    changed = [str(record["variable"]) for record in diff.records("variable")]
    caption = "The variables whose expected loss changes most." + _runs_shown(diff)
    part = ""
    if len(changed) > _MOST_BARS:
        part = f": {_MOST_BARS} of {len(changed):,} variables"
        caption += f" It leaves out {len(changed) - _MOST_BARS:,} with smaller changes."
    return Panel(
        partial(_draw_changes, diff, changed[:_MOST_BARS], f"Largest changes{part}"), caption
    )


def _draw_changes(diff: Diff, names: list[str], title: str, axes: Axes) -> None:
    if not names:
        say_nothing_to_show(axes, "No variable's expected loss changes.")
        return
    runs = diff.runs[: len(COLOURS)]
    height = 0.8 / len(runs)
    for number, (run, colour) in enumerate(zip(runs, COLOURS, strict=False)):
        losses = [run.expected(name) if name in run.domains else 0 for name in names]
        rows = np.arange(len(names)) + (number + 0.5) * height - 0.4
        axes.barh(rows, losses, height, color=colour, label=_name(run))
    axes.set_yticks(range(len(names)), [label(name) for name in names])
    axes.invert_yaxis()
    axes.set(title=title, xlabel="expected loss (values)", ylabel="variable")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2, fontsize=8)


def scatter_panel(diff: Diff) -> Panel:
    caption = (
        "Each value's probability in the first run, against the others. A point above the line is "
        "a value that the first run rates lower. Values at zero in both are left out."
    )
    return Panel(partial(_draw_scatter, diff), caption + _runs_shown(diff))


def _paired(first: Run, other: Run) -> Floats:
    pairs = []
    for name in first.affected.keys() | other.affected.keys():
        if name in first.domains and name in other.domains:
            theirs = dict(
                zip(map(str, other.domains[name]), other.probabilities(name), strict=True)
            )
            ours = zip(map(str, first.domains[name]), first.probabilities(name), strict=True)
            pairs += [(p, theirs[v]) for v, p in ours if v in theirs and (p or theirs[v])]
    return np.array(pairs).reshape(-1, 2)


def _draw_scatter(diff: Diff, axes: Axes) -> None:
    first, *others = diff.runs[: len(COLOURS)]
    clouds = [_paired(first, other) for other in others]
    top = max(cloud.max(initial=0) for cloud in clouds) or 1.0
    for other, cloud, colour, marker in zip(others, clouds, COLOURS[1:], MARKERS, strict=False):
        # Points that would print on the same spot are drawn once, which bounds the file's size.
        spots = np.unique(np.rint(cloud * (_GRID / top)), axis=0) * (top / _GRID)
        axes.scatter(
            spots[:, 0],
            spots[:, 1],
            s=22,
            c=colour,
            marker=marker,
            alpha=0.9,
            linewidths=0,
            label=_name(other),
            rasterized=len(spots) > 1000,
        )
    axes.plot(
        [0, top], [0, top], color="0.5", linewidth=0.8, linestyle="--", label="equal", zorder=0
    )
    axes.set(
        title="One run against the other",
        xlabel=f"probability in {_name(first)}",
        ylabel=f"probability in {_name(others[0]) if len(others) == 1 else 'the other runs'}",
    )
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2, fontsize=8)
