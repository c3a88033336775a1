"""The tables that the terminal and the pages share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from probgraph.feedback import figure, percent, span
from probgraph.questions.methods import METHODS
from probgraph.report import sentences
from probgraph.report.sentences import subject_of
from probgraph.results.diff import Diff
from probgraph.results.intervals import wilson
from probgraph.results.records import AnyRecord, RunRow
from probgraph.results.result import Level, added, value_records, variable_record
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_NOISE = "~"


class Table(NamedTuple):
    title: str
    headings: dict[str, str]
    records: Sequence[AnyRecord]
    footnote: str = ""
    percents: tuple[str, ...] = ()
    """The columns that hold probabilities or shares."""
    prose: tuple[str, ...] = ()
    """The columns that may wrap."""
    legend: tuple[str, ...] = ()


def titled(title: str, shown: int, total: int) -> str:
    return f"{title} ({shown:,} of {total:,})" if shown < total else title


def _cut(
    title: str, headings: dict[str, str], records: Sequence[AnyRecord], top: int | None
) -> Table:
    return Table(titled(title, len(records[:top]), len(records)), headings, records[:top])


def results(run: Run, by: Level, top: int | None) -> Table:
    """Rank by what the hypothesis adds: what was lost beforehand says nothing about it."""
    sampled = run.simulation and not run.simulation.enumerated
    records: list[AnyRecord]
    if by == "variable":
        title = "Variables hit hardest"
        adds = {name: more for name in run.affected if (more := added(run, name))}
        total, names = len(adds), sorted(adds, key=lambda name: -adds[name])[:top]
        records = [
            {
                **variable_record(run, name),
                "added": adds[name],
                "share": adds[name] / len(run.domains[name]),
            }
            for name in names
        ]
        headings = {"variable": "variable", "domain_size": "values"}
        headings |= {"expected_inconsistent": "expected loss"}
        headings |= {"added": "added"} if run.consistent else {}
        headings |= {"share": "share added" if run.consistent else "share lost"}
    else:
        title = "Values most at risk"
        kept = {name: own * run.consistent.get(name, True) for name, own in run.affected.items()}
        total = sum(int(np.count_nonzero(own)) for own in kept.values())
        # The largest values lie among the variables with the largest maxima.
        names = sorted(kept, key=lambda name: -kept[name].max())[:top]
        records = [r for x in names for r in value_records(run, x) if kept[x][r["position"]]]
        records = sorted(records, key=lambda record: -record["probability"])[:top]
        headings = {"variable": "variable", "value": "value", "probability": "probability"}
    if sampled:
        show = figure if by == "variable" else percent
        records = [{**r, "interval": f"{show(r['low'])} to {show(r['high'])}"} for r in records]
        headings["interval"] = "95% interval" + (" of the loss" if by == "variable" else "")
    return Table(
        titled(title, len(records), total),
        headings,
        records,
        "Values that were lost beforehand do not count toward the rank." if run.consistent else "",
        percents=("share", "probability"),
    )


def _per_run(diff: Diff) -> dict[str, str]:
    return {f"run_{run.run}": f"run {run.run}" for run in diff.runs}


def risk_cell(run: AnyRecord) -> float | str:
    """Show the chance of no solution in a list, where a blank or a 0% could pass for a proof."""
    proved, undecided = run.get("unsolvable_probability"), run.get("undecided_probability")
    if proved is None:
        return "not solved"
    if undecided:
        return span(proved, min(proved + undecided, 1))
    least, most = run.get("unsolvable_bounds") or (
        run["unsolvable_at_least"],
        run["unsolvable_at_most"],
    )
    # With no fatal sample and no estimate, the figure is only the lower bound.
    if proved == least and most > 1.01 * least and proved * run["samples"] < 1:
        return f"under {percent(min(float(wilson(0, run['samples'])[1]), most))}"
    return float(proved)


def runs(found: Sequence[RunRow]) -> Table:
    records = [{**r, "risk": risk_cell(r)} for r in found]
    headings = {"run": "run", "risk": "no solution", "label": "label", "network": "network"}
    if not any(record["label"] for record in found):
        del headings["label"]
    if any(record["plan"] for record in found):
        headings["plan"] = "plan"
    headings |= {"method": "method", "removals": "hypothesis"}
    headings |= {"expected_inconsistent": "expected loss"}
    return Table(
        "Runs", headings, records, "", ("risk", "wipeout_probability"), ("removals", "label")
    )


def totals(diff: Diff) -> Table:
    summary = diff.summary()
    headings = {"run": "run"}
    if any(run.solvability for run in diff.runs):
        headings["risk"] = f"no {diff.runs[0].nouns.solution}"
    if any(run.planned for run in diff.runs):
        headings["expected_moves"] = "expected moves"
    if any(run.label for run in diff.runs):
        headings["label"] = "label"
    headings |= {"network": "network", "method": "method", "expected_inconsistent": "expected loss"}
    if any(run.simulation for run in diff.runs):
        headings["wipeout_probability"] = "wipe-outs"
    records = [
        {**record, "risk": risk_cell(record), "network": subject_of(run)}
        for record, run in zip(summary["runs"], diff.runs, strict=True)
    ]
    change = summary["change"]
    footnote = (
        f"The expected loss changes by {'+' if change > 0 else ''}{figure(change)}"
        if len(diff.runs) == 2
        else f"The expected losses span {figure(abs(change))}"
    )
    footnote += ", which is within sampling error." if summary["within_sampling_error"] else "."
    if any(METHODS[run.method].estimates for run in diff.runs):
        footnote += " propagate is an estimate."
    return Table("Totals", headings, records, footnote, ("wipeout_probability", "risk"))


def hypotheses(diff: Diff) -> Table:
    """It has no rows if all the runs share one hypothesis."""
    records = [{"run": run.run, "hypothesis": run.in_words} for run in diff.runs]
    same = all(
        (run.losses, run.in_words) == (diff.runs[0].losses, diff.runs[0].in_words)
        for run in diff.runs
    )
    headings = {"run": "run", "hypothesis": "hypothesis"}
    return Table("Hypotheses", headings, [] if same else records, prose=("hypothesis",))


def changes(diff: Diff, by: Level, top: int | None) -> Table:
    what = "expected loss" if by == "variable" else "probability"
    headings = {"variable": "variable", by: by} | _per_run(diff) | {"change": "change"}
    table = _cut(f"Largest changes in {what}", headings, diff.records(by), top)
    table = table._replace(percents=() if by == "variable" else (*_per_run(diff), "change"))
    if not any(record["within_sampling_error"] for record in table.records):
        return table
    marked = [{**r, "noise": _NOISE if r["within_sampling_error"] else ""} for r in table.records]
    footnote = f"{_NOISE} marks a change that is within sampling error (95%)."
    return table._replace(headings=headings | {"noise": _NOISE}, records=marked, footnote=footnote)


def unmatched(diff: Diff, top: int | None) -> Table:
    names = {run.run: sentences.run_name(run) for run in diff.runs}
    records = [
        {
            **entry,
            "value": "(all)" if entry["value"] is None else entry["value"],
            "runs": ", ".join(names[run] for run in entry["runs"]),
        }
        for entry in diff.summary()["unmatched"]
    ]
    headings = {"variable": "variable", "value": "value", "runs": "only in"}
    return _cut("On one side only", headings, records, top)


def ranking(sweep: Sweep, top: int | None) -> Table:
    records = [
        {**r, "least": r["least_loss"] if r["least_loss_is_exact"] else _at_least(r["least_loss"])}
        for r in sweep.ranking(top)
    ]
    headings = {"variable": "variable", "domain_size": "values"}
    headings |= {"least": "least fatal loss" if sweep.solved else "least loss to a wipe-out"}
    headings |= {"damage": "damage", "worst_loss": "worst loss"}
    title = "Most fragile variables" if sweep.solved else "Most damaging variables"
    harm = "leave no solution" if sweep.solved else "empty a domain"
    footnote = (
        f"The least loss is the fewest of its values whose loss can {harm}. "
        "Damage is the values lost for each value removed."
    )
    return Table(titled(title, len(records), len(sweep.curves)), headings, records, footnote)


def _at_least(count: int | None) -> str | None:
    return None if count is None else f"{count} or more"


def exposure(sweep: Sweep, top: int | None) -> Table:
    headings = {"variable": "variable", "domain_size": "values", "exposure": "exposure"}
    return _cut("Most exposed variables", headings, sweep.exposure(), top)._replace(
        footnote="Exposure is the mean share of its domain lost when another variable is hit.",
        percents=("exposure",),
    )
