"""What each of the three reports holds, in the order of its reader's questions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from probgraph.model.network import Network
from probgraph.questions.methods import METHODS
from probgraph.report import (
    assumptions,
    curve_plots,
    diff_plots,
    fatal_sets,
    finding_plots,
    grids,
    notices,
    placings,
    plans,
    protection,
    repairs,
    run_plots,
    sentences,
    sweep_plots,
    tables,
)
from probgraph.report.breaches import breaches_in_words
from probgraph.report.canvas import Panel, say_nothing_to_show
from probgraph.report.grids import Grid
from probgraph.report.item_names import names_of
from probgraph.report.reserve_plot import reserve_panels
from probgraph.report.reserves import reserves_tables
from probgraph.report.trade_off_plot import trade_off_panels
from probgraph.results.diff import Diff
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.plans import Repair
from probgraph.results.protection import Protection
from probgraph.results.reserves import ReserveRisks
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_MOST_ROWS = 500
_MOST_FINDINGS = 10
_MOST_RANKED = 50


class Section(NamedTuple):
    summary: str
    """What it says while it is folded. With none, it is open."""
    tables: Sequence[tables.Table]
    remarks: Sequence[str] = ()


class Document(NamedTuple):
    title: str
    answer: str
    asked: str
    """The hypothesis in words."""
    sections: Sequence[Section]
    """What comes before the plots."""
    facts: dict[str, str]
    panels: Sequence[Panel]
    details: Sequence[tables.Table]
    leading_panels: Sequence[Panel] = ()
    """A figure has these in place of the sections."""
    headline: sentences.Headline | None = None
    advice: Sequence[str] = ()
    warnings: Sequence[str] = ()
    grids: Sequence[Grid] = ()
    is_about_solutions: bool = False
    """The cascade is then a side matter, and is folded away."""

    @property
    def heading(self) -> list[str]:
        lead = " ".join([self.answer, *self.advice])
        return [lead, f"{self.title}. {self.asked}", *self.warnings]

    @property
    def figure(self) -> Sequence[Panel]:
        reason = "" if self.is_about_solutions else "No value loses its support."
        nothing = Panel("", partial(say_nothing_to_show, reason=reason), "", 0.6)
        return self.leading_panels or self.panels or [nothing]


def of_run(
    network: Network,
    run: Run,
    fatal: FatalSets | None,
    gains: Protection | None,
    with_the_cascade: bool = True,
) -> Document:
    sections, pictures, advice, names = [], [], [], names_of(run)
    advice += notices.side_by_side(run)
    if fatal:
        advice += fatal_sets.likeliest_cause(fatal, names)
        table = fatal_sets.fatal_table(fatal, _MOST_FINDINGS)
        sections.append(Section("The fatal losses", [table], fatal_sets.fatal_remarks(fatal)))
        pictures.append(grids.pairs_grid(fatal, names))
    if gains:
        advice += protection.best_remedy(gains)
        both = protection.gains_table(gains, _MOST_FINDINGS), protection.plan_table(gains)
        sections.append(Section("What to protect", both, protection.protection_remarks(gains, run)))
        pictures.insert(0, grids.gains_grid(network, gains, names))
    if run.planned:
        said = [plans.plan_answer(run.planned, run.nouns)]
        sections.insert(0, Section("", [], said))
    facts, shown = sentences.facts(run), [grid for grid in pictures if grid]
    asked = f"Hypothesis: {facts.pop('Hypothesis')}."
    panels, results = [], []
    if with_the_cascade:
        panels = run_plots.map_panels(network, run)
        results = [tables.results(run, by, _MOST_ROWS) for by in ("variable", "value")]
    return Document(
        sentences.title(run),
        sentences.answer(run),
        f"{asked} {assumptions.of_run(run) if run.solvability else METHODS[run.method].standing}",
        sections,
        facts,
        panels,
        results,
        list(map(finding_plots.grid_panel, shown)),
        sentences.headline(run),
        advice,
        _warnings([run]),
        shown,
        run.solvability is not None,
    )


def _warnings(runs: Sequence[Run]) -> list[str]:
    found = [doubt["text"] for run in runs for doubt in run.reading.doubts]
    return [*dict.fromkeys(found + [sentences.PARTIAL for run in runs if run.is_partial])]


def of_diff(diff: Diff) -> Document:
    *earlier, last = (run.label or str(run.run) for run in diff.runs)
    if is_curve := curve_plots.differ_only_in_amount(diff.runs):
        diff = replace(diff, runs=sorted(diff.runs, key=curve_plots.amount_of))
    hypotheses = tables.hypotheses(diff)
    overview = [tables.totals(diff), fatal_sets.fatal_differences(diff, _MOST_ROWS), hypotheses]
    asked = "" if hypotheses.records else sentences.same_hypothesis(diff)
    if is_curve:
        asked = f"They are of {diff.runs[0].network}, and differ in the amount of one loss."
    return Document(
        f"Runs {', '.join(earlier)} and {last} compared",
        " ".join([*sentences.results_compared(diff), *sentences.moves_compared(diff)]),
        asked,
        [] if is_curve else [Section("", overview)],
        {},
        curve_plots.curve_panels(diff.runs) if is_curve else diff_plots.comparison_panels(diff),
        [
            *(overview if is_curve else ()),
            tables.changes(diff, "variable", _MOST_ROWS),
            tables.changes(diff, "value", _MOST_ROWS),
            tables.unmatched(diff, _MOST_ROWS),
        ],
        warnings=_warnings(diff.runs),
    )


def of_sweep(sweep: Sweep) -> Document:
    return Document(
        sentences.sweep_title(sweep),
        sentences.sweep_remark(sweep),
        "Each variable loses values alone.",
        [],
        {},
        [sweep_plots.ranking_panel(sweep), sweep_plots.curves_panel(sweep)],
        [tables.ranking(sweep, _MOST_RANKED), tables.exposure(sweep, _MOST_ROWS)],
    )


def of_reserves(found: ReserveRisks, run: Run) -> Document:
    return Document(
        f"The reserves of {sentences.run_name(run)}, on {sentences.subject_of(run)}",
        found["text"],
        f"Hypothesis: {run.in_words}.",
        [Section("", reserves_tables(found))],
        {},
        reserve_panels(found),
        [],
        warnings=_warnings([run]),
    )


def of_repair(found: Repair, network: Network) -> Document:
    said = [*breaches_in_words(found["broken"]), *placings.harms_in_people(found)]
    moves, *costs = (
        repairs.moves_table(found, network.nouns),
        placings.harms_table(found),
        repairs.trade_off_table(found),
    )
    return Document(
        f"Repair {found['repair']} of {found['network']}",
        found["text"],
        found["asked"],
        [Section("", [*costs, moves], said)],
        {},
        trade_off_panels(found),
        [],
        warnings=[doubt["text"] for doubt in network.reading.doubts],
    )
