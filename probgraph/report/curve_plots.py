"""Runs that differ only in the amount, as curves."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from probgraph.feedback import percent, plural
from probgraph.model.losses.hypothesis import Amount
from probgraph.model.losses.loss import SHARED
from probgraph.report.canvas import COLOURS, MARKERS, Panel
from probgraph.results.intervals import Estimate
from probgraph.results.result import risk_estimate, total_estimate, wipeout_estimate
from probgraph.results.run import Run

Lines = dict[str, list[tuple[float, Estimate]]]


def amount_of(run: Run) -> tuple[str, float]:
    """Return the kind of a run's one amount, and its size."""
    (loss,) = run.losses
    if loss.remove is None:
        return "chance", float(loss.chance or 0)
    number, is_percentage = Amount.parse(loss.remove)
    return ("share", float(number) / 100) if is_percentage else ("count", float(number))


def differ_only_in_amount(runs: Sequence[Run]) -> bool:
    if any(len(run.losses) != 1 for run in runs):
        return False
    shapes = {
        (
            run.network,
            amount_of(run)[0],
            loss.patterns,
            loss.listed,
            loss.mode,
            loss.by,
            loss.width,
            loss.per,
            loss.closed,
            run.max_penalty,
            run.notice and run.notice.days,
        )
        for run in runs
        for loss in run.losses
    }
    return len(shapes) == 1 and len(set(map(amount_of, runs))) > 1


def curve_panels(runs: Sequence[Run]) -> list[Panel]:
    risks: Lines = defaultdict(list)
    losses: Lines = defaultdict(list)
    noun = runs[0].nouns.solution
    for run in sorted(runs, key=amount_of):
        amount = amount_of(run)[1]
        losses[run.method].append((amount, total_estimate(run)))
        if run.solvability:
            risks[f"no {noun} is left"].append((amount, risk_estimate(run)))
        if run.simulation:
            risks["a domain empties"].append((amount, wipeout_estimate(run)))
    bands = "Each point is a run. A bar is its 95% interval, and takes in what is undecided."
    if not any(run.solvability for run in runs):
        bands += f" It does not say whether a {noun} is left."
    lost = "The values that lose their support, with a line for each method."
    panels = [
        Panel("Risk against the size of the loss", partial(_draw, runs[0], risks, True), bands),
        Panel("Expected loss", partial(_draw, runs[0], losses, False), lost),
    ]
    return panels if risks else panels[1:]


def _draw(run: Run, lines: Lines, is_chance: bool, axes: Axes) -> None:
    for (name, points), colour, marker in zip(lines.items(), COLOURS, MARKERS, strict=False):
        amounts, ends = zip(*points, strict=True)
        middle = [end.value for end in ends]
        axes.plot(
            amounts, middle, color=colour, marker=marker, markersize=5, label=name, clip_on=False
        )
        axes.vlines(amounts, [end.low for end in ends], [end.high for end in ends], colour)
    kind, (loss,), values = amount_of(run)[0], run.losses, plural(run.nouns.value)
    values = "bands" if loss.width else plural(loss.by.lower()) if loss.by else values
    what = {"chance": "chance of each loss", "share": f"share of the {values} lost"}
    by = "for all at once" if loss.mode == SHARED else f"by each {run.nouns.variable}"
    axes.set_xlabel(f"{what.get(kind, f'{values} lost')}{'' if kind == 'chance' else f', {by}'}")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=kind == "count"))
    if kind != "count":
        axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylim(0, min(axes.get_ylim()[1], 1) if is_chance else None)
    axes.set_ylabel("chance" if is_chance else "values")
    if is_chance:
        axes.yaxis.set_major_formatter(lambda share, _: percent(share))
    axes.grid(axis="y", color="0.9")
    axes.tick_params(pad=6)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), ncols=3, fontsize=8)
