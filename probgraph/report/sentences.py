"""The sentences that the terminal and the pages share."""

from collections.abc import Sequence

from probgraph.analysis.methods import METHODS
from probgraph.feedback import counted, figure, listed, percent
from probgraph.results.diff import Diff
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_MOST_NAMED = 3


def run_name(run: Run) -> str:
    return f"run {run.run}" + (f" ({run.label})" if run.label else "")


def title(run: Run) -> str:
    return f"R{run_name(run)[1:]}: {run.method} on {run.network}"


def same_hypothesis(diff: Diff) -> str:
    return f"The hypotheses are the same: {diff.runs[0].in_words}."


def sweep_title(sweep: Sweep) -> str:
    seed = "" if sweep.seed is None else f", seed {sweep.seed}"
    points = counted(sweep.point_count, "point")
    return f"Sweep {sweep.sweep}: {sweep.method} on {sweep.network}, {points}{seed}"


def sweep_remark(sweep: Sweep) -> str:
    missing = sweep.planned_points - sweep.point_count
    short = f" It is unfinished, {counted(missing, 'point')} short: run it again to resume it."
    return METHODS[sweep.method].standing + (short if missing else "")


def facts(run: Run) -> dict[str, str]:
    summary = run.summary()
    loss = f"{figure(run.expected_inconsistent)} of {counted(summary['value_count'], 'value')}"
    found = {"Hypothesis": run.in_words, "Expected loss": loss}
    if summary["lost_beforehand"]:
        found["Lost beforehand"] = (
            f"{counted(summary['lost_beforehand'], 'value')}, with no loss at all. "
            f"The hypothesis adds {figure(summary['added_inconsistent'])}"
        )
    if simulation := run.simulation:
        wipeouts = f"{percent(simulation.wipeout_probability)} chance that a domain empties"
        if simulation.enumerated:
            basis = f"every outcome ({simulation.samples:,})"
            basis += ", so the result is exact" if simulation.exact else ""
        else:
            basis = f"{counted(simulation.samples, 'sample')}, seed {simulation.seed}"
            low, high = summary["interval"]
            found["Expected loss"] += f" (95% interval {_span(low, high)})"
            wipeouts += f" ({interval(summary['wipeout_interval'])})"
        found["Wipe-outs"] = wipeouts
        if first := list(summary["first_empty"].items()):
            shares = (f"{name} ({percent(share)})" for name, share in first)
            found["First to empty, by share of the wipe-outs"] = listed(shares, _MOST_NAMED + 1)
        if simulation.wipeout_probability and simulation.expected_without_wipeout is not None:
            found["Loss without a wipe-out"] = figure(simulation.expected_without_wipeout)
        found["Based on"] = basis
    return found


def interval(ends: Sequence[float]) -> str:
    return f"95% interval {percent(ends[0])} to {percent(ends[1])}"


def _span(low: float, high: float) -> str:
    """Show the ends of an interval with enough digits to tell them apart."""
    if figure(low) != figure(high):
        return f"{figure(low)} to {figure(high)}"
    places = next((n for n in range(1, 9) if high - low >= 3 * 10**-n), 9)
    return f"{low:,.{places}f} to {high:,.{places}f}"
