"""The plots that compare runs."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from probgraph.model.domain import Floats
from probgraph.report.canvas import (
    BLUE,
    Panel,
    bars,
    height_for,
    labels,
    say_nothing_to_show,
)
from probgraph.report.run_plots import heat_map
from probgraph.results.diff import Diff
from probgraph.results.intervals import Estimate
from probgraph.results.result import risk_estimate, wipeout_estimate
from probgraph.results.run import Run

_MOST_ROWS = 12
_GRID = 200


def _name(run: Run, runs: Sequence[Run]) -> str:
    """A label stands alone if no other run has it."""
    given = [one.label or "" for one in runs]
    text = labels(given, 24)[given.index(run.label or "")]
    return text if text and given.count(run.label or "") == 1 else f"{text} run {run.run}".strip()


def comparison_panels(diff: Diff) -> list[Panel]:
    panels = [_risks_panel(diff)] if any(map(_has_a_risk, diff.runs)) else []
    panels.append(_changes_panel(diff))
    if len(diff.runs) == 2:
        caption = (
            "Each value's chance of losing its support, in one run against the other. "
            "Values at zero in both are left out."
        )
        panels.append(
            Panel("Value by value", partial(_draw_scatter, diff.runs[0], diff.runs[1]), caption)
        )
    return panels


def _has_a_risk(run: Run) -> bool:
    return bool(run.solvability or (run.simulation and run.simulation.wipeout_probability))


def _risks_panel(diff: Diff) -> Panel:
    solved = any(run.solvability for run in diff.runs)
    known = [bool(run.solvability if solved else run.simulation) for run in diff.runs]
    estimate, nothing = risk_estimate if solved else wipeout_estimate, Estimate(0, 0, 0)
    pairs = list(zip(diff.runs, known, strict=True))
    risks = [estimate(run) if is_known else nothing for run, is_known in pairs]
    names = [_name(run, diff.runs) + ("" if is_known else ": not known") for run, is_known in pairs]
    what = f"no {diff.runs[0].nouns.solution} is left" if solved else "a domain empties"
    shares, ends = [risk.value for risk in risks], [risk[1:] for risk in risks]
    draw = partial(bars, names=names, shares=shares, meaning=f"chance that {what}", ends=ends)
    caption = "Every run, with its 95% interval if it was sampled."
    return Panel("Risk" if solved else "Wipe-outs", draw, caption, height_for(len(names)))


def _changes_panel(diff: Diff) -> Panel:
    changed = [str(record["variable"]) for record in diff.records("variable")]
    names, caption = changed[:_MOST_ROWS], "The variables whose expected loss changes most."
    if not names:
        nothing = partial(say_nothing_to_show, reason="No variable's expected loss changes.")
        return Panel("Largest changes", nothing, caption, 1.2)
    if changed[_MOST_ROWS:]:
        caption += f" It leaves out {len(changed) - _MOST_ROWS:,} with smaller changes."
    cells = [
        [
            run.expected(x) / len(run.domains[x]) if run.domains.get(x) else np.nan
            for run in diff.runs
        ]
        for x in names
    ]
    draw = partial(
        heat_map,
        cells=np.array(cells),
        rows=names,
        heads=[run.run for run in diff.runs],
        across="run",
        meaning="share of its values lost",
    )
    return Panel("Largest changes", draw, caption, height_for(len(names) + 3))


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


def _draw_scatter(first: Run, other: Run, axes: Axes) -> None:
    # Points that would print on the same spot are drawn once, which bounds the file's size.
    x, y = np.unique(np.rint(_paired(first, other) * _GRID), axis=0).T / _GRID
    axes.scatter(x, y, s=18, c=BLUE, linewidths=0, clip_on=False, rasterized=len(x) > 1000)
    axes.plot([0, 1], [0, 1], color="0.5", linewidth=0.8, linestyle="--", zorder=0)
    for axis, run in ((axes.xaxis, first), (axes.yaxis, other)):
        axis.set_label_text(f"{_name(run, (first, other))}, {run.method}")
        axis.set_major_formatter(PercentFormatter(1))
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.tick_params(pad=6)
