"""Runs, comparisons and sweeps, laid out for a terminal."""

from probgraph.cli.options import Format
from probgraph.cli.output import print_json, print_records, say
from probgraph.cli.table import print_table
from probgraph.cli.terminal import Terminal, tell
from probgraph.questions.methods import METHODS
from probgraph.report import assumptions, fatal_sets, notices, plans, sentences, tables
from probgraph.report.answers import Answer
from probgraph.results.diff import Diff
from probgraph.results.records import RankRecord
from probgraph.results.result import Level
from probgraph.results.run import Run
from probgraph.results.sweep import Sweep


def show_table(table: tables.Table, titled: bool = True) -> None:
    if table.records:
        if titled:
            say()
            say(table.title)
        print_table(table.records, table.headings, percents=table.percents, prose=table.prose)
        for line in filter(None, (*table.legend, table.footnote)):
            say(line)


def print_answer(answer: Answer, output: Format) -> None:
    """Beside CSV, the sentences go to standard error."""
    blocks = [block for block in answer.blocks if isinstance(block, str) or block.records]
    if output is Format.csv:
        print_records(output, answer.rows, answer.columns)
    for place, block in enumerate(blocks):
        if output is Format.csv:
            if isinstance(block, str):
                tell(block)
        elif not isinstance(block, str):
            show_table(block, titled=place > 0)
        else:
            if place and not isinstance(blocks[place - 1], str):
                say()
            say(block)


def print_headline(run: Run, is_brief: bool = False) -> None:
    say(sentences.title(run))
    if not run.solvability:
        _print_facts(run)
        say(METHODS[run.method].standing)
        say(sentences.about_solutions(run))
        _print_next_step(run)
        return
    say(sentences.answer(run))
    for line in notices.side_by_side(run):
        say(line)
    if assumed := assumptions.of_run(run):
        say(assumed)
    if is_brief:
        say(f"Hypothesis: {run.in_words}.")
    if run.planned:
        say(plans.plan_answer(run.planned, run.nouns))
    _print_next_step(run)
    if is_brief:
        say(f"For the cascade and the other figures, use `probgraph show {run.run}`.")
        return
    say()
    _print_facts(run)


def _print_facts(run: Run) -> None:
    for name, fact in sentences.facts(run).items():
        say(f"{name}: {fact}")


def _print_next_step(run: Run) -> None:
    if step := sentences.next_step(run):
        say(step.worded(Terminal.terms))


def print_results(run: Run, by: Level, top: int | None) -> None:
    show_table(tables.results(run, by, top))


def print_diff(diff: Diff, by: Level, top: int | None, output: Format) -> None:
    if output is Format.json:
        print_json({**diff.summary(), "changes": diff.records(by, top)})
    elif output is Format.csv:
        columns = [*dict.fromkeys(["variable", by]), *(f"run_{r.run}" for r in diff.runs)]
        print_records(output, diff.records(by, top), [*columns, "change", "within_sampling_error"])
    else:
        for sentence in (*sentences.results_compared(diff), *sentences.moves_compared(diff)):
            say(sentence)
        say()
        show_table(tables.totals(diff), titled=False)
        _print_fatal_differences(diff, top)
        hypotheses, changes = tables.hypotheses(diff), tables.changes(diff, by, top)
        if not hypotheses.records:
            say(sentences.same_hypothesis(diff))
        if not changes.records:
            say(f"No {by} that the runs share has changed.")
        for table in (hypotheses, changes, tables.unmatched(diff, top)):
            show_table(table)


def _print_fatal_differences(diff: Diff, top: int | None) -> None:
    if not all(diff.fatal):
        if any(diff.fatal):
            say("To compare the fatal sets too, use `probgraph fatal` on each run.")
    elif (table := fatal_sets.fatal_differences(diff, top)).records:
        show_table(table)
        say()
    else:
        say("The fatal sets found are the same.")


def print_sweep(sweep: Sweep, top: int | None, output: Format) -> None:
    if output is Format.json:
        ranked = {"ranking": sweep.ranking(top), "exposure": sweep.exposure()[:top]}
        print_json({**sweep.summary(), **ranked})
    elif output is Format.csv:
        print_records(output, sweep.ranking(top), list(RankRecord.__annotations__))
    else:
        say(sentences.sweep_title(sweep))
        say(sentences.sweep_remark(sweep))
        if not sweep.solved:
            say("To decide each outcome, use --solve.")
        show_table(tables.ranking(sweep, top))
        show_table(tables.exposure(sweep, top))
