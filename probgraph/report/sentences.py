"""The sentences that the terminal and the pages share."""

from probgraph.analysis.methods import METHODS
from probgraph.feedback import counted, figure
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_MOST_NAMED = 3


def run_name(run: Run) -> str:
    return f"run {run.run}" + (f" ({run.label})" if run.label else "")


def title(run: Run) -> str:
    return f"R{run_name(run)[1:]}: {run.method} on {run.network}"


def sweep_title(sweep: Sweep) -> str:
    seed = "" if sweep.seed is None else f", seed {sweep.seed}"
    points = counted(sweep.point_count, "point")
    return f"Sweep {sweep.sweep}: {sweep.method} on {sweep.network}, {points}{seed}"


def sweep_remark(sweep: Sweep) -> str:
    missing = sweep.planned_points - sweep.point_count
    short = f" It is unfinished, {counted(missing, 'point')} short: run it again to resume it."
    return METHODS[sweep.method].standing + (short if missing else "")


def hypothesis(run: Run) -> str:
    removals = run.hypothesis
    if len(removals) > _MOST_NAMED:
        return f"{len(removals):,} variables lose {counted(sum(removals.values()), 'value')}"
    parts = [f"{name} loses {k} of {len(run.domains[name])}" for name, k in removals.items()]
    return ", ".join(parts) or "nothing is removed"


def facts(run: Run) -> dict[str, str]:
    summary = run.summary()
    loss = f"{figure(run.expected_inconsistent)} of {counted(summary['value_count'], 'value')}"
    found = {"Hypothesis": hypothesis(run), "Expected loss": loss}
    if simulation := run.simulation:
        wipeouts = f"{figure(100 * simulation.wipeout_probability)}% of outcomes"
        if simulation.exact:
            basis = f"every outcome ({simulation.samples:,}), so the result is exact"
        else:
            basis = f"{counted(simulation.samples, 'sample')}, seed {simulation.seed}"
            low, high = summary["interval"]
            found["Expected loss"] += f" (95% interval {_span(low, high)})"
            low, high = summary["wipeout_interval"]
            wipeouts += f" (95% interval {figure(100 * low)}% to {figure(100 * high)}%)"
        found["Wipe-outs"] = wipeouts
        if simulation.wipeout_probability and simulation.expected_without_wipeout is not None:
            found["Loss without a wipe-out"] = figure(simulation.expected_without_wipeout)
        found["Based on"] = basis
    return found


def _span(low: float, high: float) -> str:
    """Show the ends of an interval with enough digits to tell them apart."""
    if figure(low) != figure(high):
        return f"{figure(low)} to {figure(high)}"
    places = next((n for n in range(1, 9) if high - low >= 3 * 10**-n), 9)
    return f"{low:,.{places}f} to {high:,.{places}f}"
