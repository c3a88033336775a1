"""What each of the three reports holds, in the order of its reader's questions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from probgraph.model.network import Network
from probgraph.questions.methods import METHODS
from probgraph.report import (
    curve_plots,
    diff_plots,
    fatal_sets,
    finding_plots,
    protection,
    run_plots,
    sentences,
    sweep_plots,
    tables,
)
from probgraph.report.canvas import Panel
from probgraph.results.diff import Diff
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.protection import Protection
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_MOST_ROWS = 500
_MOST_FINDINGS = 10
_MOST_RANKED = 50


class Section(NamedTuple):
    tables: Sequence[tables.Table]
    remarks: Sequence[str] = ()


class Document(NamedTuple):
    title: str
    answer: str
    asked: str
    """The hypothesis in words."""
    typed: str
    sections: Sequence[Section]
    """What comes before the plots."""
    facts: dict[str, str]
    panels: Sequence[Panel]
    details: Sequence[tables.Table]
    leading_panels: Sequence[Panel] = ()
    """A figure has these in place of the sections."""

    @property
    def heading(self) -> list[str]:
        typed = f"As typed: {self.typed}" if self.typed else ""
        return [self.answer, f"{self.title}. {self.asked}", typed]


def of_run(
    network: Network, run: Run, fatal: FatalSets | None, gains: Protection | None
) -> Document:
    sections, leading, advice = [], [], []
    if fatal:
        advice += fatal_sets.likeliest_cause(fatal)
        table = fatal_sets.fatal_table(fatal, _MOST_FINDINGS)
        sections.append(Section([table], fatal_sets.fatal_remarks(fatal)))
        leading += [finding_plots.fatal_panel(fatal)] if fatal["sets"] else []
    if gains:
        advice += protection.best_remedy(gains)
        both = protection.gains_table(gains, _MOST_FINDINGS), protection.plan_table(gains)
        sections.append(Section(both, protection.protection_remarks(gains, run.nouns)))
        leading += [finding_plots.gains_panel(gains)] if gains["items"] else []
    facts = sentences.facts(run)
    asked = f"Hypothesis: {facts.pop('Hypothesis')}."
    return Document(
        sentences.title(run),
        " ".join([sentences.answer(run), *advice]),
        asked if run.solvability else f"{asked} {METHODS[run.method].standing}",
        run.typed,
        sections,
        facts,
        run_plots.map_panels(network, run),
        [tables.results(run, by, _MOST_ROWS) for by in ("variable", "value")],
        leading,
    )


def of_diff(diff: Diff) -> Document:
    *earlier, last = (str(run.run) for run in diff.runs)
    if is_curve := curve_plots.differ_only_in_amount(diff.runs):
        diff = replace(diff, runs=sorted(diff.runs, key=curve_plots.amount_of))
    hypotheses = tables.hypotheses(diff)
    overview = [tables.totals(diff), fatal_sets.fatal_differences(diff, _MOST_ROWS), hypotheses]
    asked = "" if hypotheses.records else sentences.same_hypothesis(diff)
    if is_curve:
        asked = f"They are of {diff.runs[0].network}, and differ in the amount of one loss."
    return Document(
        f"Runs {', '.join(earlier)} and {last} compared",
        " ".join([sentences.risks_compared(diff), *sentences.moves_compared(diff)]),
        asked,
        f"{diff.runs[0].typed} to {diff.runs[-1].typed}" if is_curve else "",
        [] if is_curve else [Section(overview)],
        {},
        curve_plots.curve_panels(diff.runs) if is_curve else diff_plots.comparison_panels(diff),
        [
            *(overview if is_curve else ()),
            tables.changes(diff, "variable", _MOST_ROWS),
            tables.changes(diff, "value", _MOST_ROWS),
            tables.unmatched(diff, _MOST_ROWS),
        ],
    )


def of_sweep(sweep: Sweep) -> Document:
    return Document(
        sentences.sweep_title(sweep),
        sentences.sweep_remark(sweep),
        "Each variable loses values alone.",
        "",
        [],
        {},
        [sweep_plots.ranking_panel(sweep), sweep_plots.curves_panel(sweep)],
        [tables.ranking(sweep, _MOST_RANKED), tables.exposure(sweep, _MOST_ROWS)],
    )
