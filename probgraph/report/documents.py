"""What each of the three reports holds."""

from typing import NamedTuple

from probgraph.analysis.methods import METHODS
from probgraph.model.network import Network
from probgraph.report import diff_plots, run_plots, sentences, sweep_plots, tables
from probgraph.report.canvas import Panel
from probgraph.results.diff import Diff
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep

_MOST_ROWS = 500


class Document(NamedTuple):
    title: str
    facts: dict[str, str]
    remark: str
    overview: list[tables.Table]
    """Tables that come before the plots."""
    panels: list[Panel]
    details: list[tables.Table]


def of_run(network: Network, run: Run) -> Document:
    return Document(
        sentences.title(run),
        sentences.facts(run),
        METHODS[run.method].standing,
        [],
        [run_plots.graph_panel(network, run), run_plots.heat_panel(run)],
        [
            tables.results(run, "variable", _MOST_ROWS),
            tables.results(run, "value", _MOST_ROWS),
        ],
    )


def of_diff(diff: Diff) -> Document:
    *earlier, last = (str(run.run) for run in diff.runs)
    hypotheses = tables.hypotheses(diff)
    return Document(
        f"Runs {', '.join(earlier)} and {last} compared",
        {},
        "" if hypotheses.records else sentences.same_hypothesis(diff),
        [tables.totals(diff), hypotheses],
        [diff_plots.changes_panel(diff), diff_plots.scatter_panel(diff)],
        [
            tables.changes(diff, "variable", _MOST_ROWS),
            tables.changes(diff, "value", _MOST_ROWS),
            tables.unmatched(diff, _MOST_ROWS),
        ],
    )


def of_sweep(sweep: Sweep) -> Document:
    return Document(
        sentences.sweep_title(sweep),
        {},
        sentences.sweep_remark(sweep),
        [],
        [sweep_plots.ranking_panel(sweep), sweep_plots.curves_panel(sweep)],
        [tables.ranking(sweep, _MOST_ROWS), tables.exposure(sweep, _MOST_ROWS)],
    )
