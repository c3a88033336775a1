"""The sentences that the terminal and the pages share."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from probgraph.feedback import between, chance, counted, figure, listed, percent, plural, span
from probgraph.hints import Command, Hint, Option
from probgraph.questions.methods import METHODS
from probgraph.results.diff import Diff
from probgraph.results.intervals import SMALLEST_RISK, within_sampling_error
from probgraph.results.notice import Notice
from probgraph.results.result import risk_bounds, risk_estimate, wipeout_estimate
from probgraph.results.run import Run, held_in, withheld_in
from probgraph.results.solvability import BOUNDS, SAMPLES, SPLITTING
from probgraph.results.sweep import Sweep

PARTIAL = "The import left constraints out, so a solution is one of the imported part only."
_MOST_NAMED = 3


def run_name(run: Run) -> str:
    return f"run {run.run}" + (f" ({run.label})" if run.label else "")


def method_of(run: Run) -> str:
    return f"{run.method} and solve" if run.solvability else run.method


def title(run: Run) -> str:
    return f"R{run_name(run)[1:]}: {method_of(run)} on {subject_of(run)}"


def subject_of(run: Run) -> str:
    """Name the version and the plan too, where there is more than one."""
    said = [run.network]
    if run.network_version > 1 and not run.network.endswith(f"@{run.network_version}"):
        said.append(f"version {run.network_version}")
    if run.plan_number:
        said.append(f"plan {run.plan_number}")
    return ", ".join(said)


def results_compared(diff: Diff) -> list[str]:
    if not any(run.solvability for run in diff.runs):
        return [_losses_compared(diff.runs), _risks_compared(diff)]
    return [_notices_compared(diff.runs) + _reserves_compared(diff.runs) + _risks_compared(diff)]


def _losses_compared(runs: Sequence[Run]) -> str:
    if len(runs) > 2:
        runs = sorted(runs, key=lambda run: run.expected_inconsistent)
    first, last = (
        f"{figure(run.expected_inconsistent)} in {run_name(run)}" for run in (runs[0], runs[-1])
    )
    return f"The expected loss goes from {first} to {last}."


def _risks_compared(diff: Diff) -> str:
    noun, solved = diff.runs[0].nouns.solution, [run for run in diff.runs if run.solvability]
    if len(solved) < 2:
        which = "Only one of these runs says" if solved else "These runs do not say"
        return f"{which} whether a {noun} is left."
    if len(solved) > 2:
        solved = sorted(solved, key=risk_estimate)
    first, last = solved[0], solved[-1]
    ends = risk_estimate(first), risk_estimate(last)
    is_open = any(map(_is_open, solved))
    before, after = (span(one.low, one.high) if is_open else percent(one.value) for one in ends)
    if is_open:
        overlap = " These overlap, so either may be the larger." * (
            max(one.low for one in ends) <= min(one.high for one in ends)
        )
        return (
            f"The chance that no {noun} is left is {before} in {run_name(first)}, and {after} in "
            f"{run_name(last)}, with all that is open taken in.{overlap}"
        )
    doubt = ", which is within sampling error" * within_sampling_error(*sorted(ends))
    return (
        f"The chance that no {noun} is left goes from {before} in {run_name(first)} to {after} in "
        f"{run_name(last)}{doubt}."
    )


def _is_open(run: Run) -> bool:
    """Tell whether its figure is only the low end of what the risk may be."""
    solved, (risk, _, high) = run.solvability, risk_estimate(run)
    assert solved
    is_unseen = solved.basis == SAMPLES and not solved.unsolvable_outcomes and high > risk
    return bool(solved.undecided_probability) or is_unseen


def moves_compared(diff: Diff) -> list[str]:
    known = [(run, run.planned) for run in diff.runs if run.planned]
    figures = [
        f"{'at most ' * (one.expected_moves != one.least_expected)}"
        f"{one.expected_moves:.3g} in {run_name(run)}"
        for run, one in known
        if one.expected_moves is not None
    ]
    return [f"The expected moves are {listed(figures, 8)}."] * (len(figures) > 1)


def same_hypothesis(diff: Diff) -> str:
    return f"The hypotheses are the same: {diff.runs[0].in_words}."


def sweep_title(sweep: Sweep) -> str:
    seed = "" if sweep.seed is None else f", seed {sweep.seed}"
    points = counted(sweep.point_count, "point")
    return f"Sweep {sweep.sweep}: {sweep.method} on {sweep.network}, {points}{seed}"


def sweep_remark(sweep: Sweep) -> str:
    missing = sweep.planned_points - sweep.point_count
    short = f" It is unfinished, {counted(missing, 'point')} short: run it again to resume it."
    fewest = min(((one.least, name) for name, one in sweep.solved.items()), default=None)
    if fewest:
        (count, is_exact), name = fewest
        amount = f"{'' if is_exact else 'at least '}{counted(count, 'value')}"
        remark = f"The least loss that can leave no solution is {amount}, of {name}."
    if not fewest:
        remark = f"{METHODS[sweep.method].standing} It does not say whether a solution is left."
    elif any(one.least == (0, True) for one in sweep.solved.values()):
        remark = "There is no solution to begin with, before any loss."
    elif undecided := sum(not one.least.is_exact for one in sweep.solved.values()):
        remark += f" Some outcomes of {counted(undecided, 'variable')} are undecided."
    return remark + (short if missing else "")


def notice_in_words(days: int) -> str:
    return f"learned of {counted(days, 'day')} ahead" if days else "learned of that morning"


def _at_short_notice(run: Run, notice: Notice) -> str:
    assert run.solvability and run.simulation
    (risk, low, high), undecided = risk_estimate(run), run.solvability.undecided_probability
    when = notice_in_words(notice.days)
    about = f"With each loss {when}, the chance that the plan cannot be repaired is"
    caveat = f" {PARTIAL}" if run.is_partial else ""
    if undecided:
        return f"{about} {between(low, high)}: {_what_is_open(run)}.{caveat}"
    least, most = risk_bounds(run)
    if run.simulation.exact or math.isclose(least, most):
        return f"{about} {chance(risk)}, exactly.{caveat}"
    if not risk:
        return f"{about} below {percent(high)}, with 95% confidence.{caveat}"
    return f"{about} {chance(risk)} ({interval((low, high))}).{caveat}"


def _notices_compared(runs: Sequence[Run]) -> str:
    whens = [
        notice_in_words(run.notice.days) if run.notice else "known from the start" for run in runs
    ]
    if len(set(whens)) == 1:
        return ""
    each = (f"{when} in {run_name(run)}" for run, when in zip(runs, whens, strict=True))
    return f"These runs differ in their notice: each loss is {listed(each, 8)}. "


def _reserves_compared(runs: Sequence[Run]) -> str:
    held = [listed(held_in(run)) or "none" for run in runs]
    if len(set(held)) == 1:
        return ""
    each = (f"{names} in {run_name(run)}" for run, names in zip(runs, held, strict=True))
    return f"These runs differ in the reserves held: {'; '.join(each)}. "


def expected_loss(run: Run) -> str:
    summary = run.summary()
    loss = f"{figure(run.expected_inconsistent)} of {counted(summary['value_count'], 'value')}"
    if run.simulation and not run.simulation.enumerated:
        loss += f" (95% interval {_span(*summary['interval'])})"
    return loss


def about_solutions(run: Run) -> str:
    """Say what little a run that solved nothing knows of the solutions."""
    noun, simulation = run.nouns.solution, run.simulation
    if any(not flags.any() for flags in run.consistent.values()) or not all(run.domains.values()):
        return f"There is no {noun} to begin with, before any loss."
    if simulation and simulation.wipeout_probability:
        share = percent(simulation.wipeout_probability)
        share += "" if simulation.exact else f" ({interval(wipeout_estimate(run)[1:])})"
        return (
            f"The chance that no {noun} is left is at least {share}: that often, some "
            f"{run.nouns.variable} runs out of {plural(run.nouns.value)}."
        )
    return f"This run does not say whether a {noun} is left."


def answer(run: Run) -> str:
    """Open with what the run computed. Only a proof may sound like an all-clear."""
    noun, simulation, solved = run.nouns.solution, run.simulation, run.solvability
    if solved is None or simulation is None:
        return f"The expected loss is {expected_loss(run)}. {about_solutions(run)}"
    if run.notice:
        return _at_short_notice(run, run.notice)
    if solved.solvable_before is False:
        return f"There is no {noun} to begin with, before any loss."
    caveat = f" {PARTIAL}" if run.is_partial else ""
    risk, low, high = risk_estimate(run)
    if solved.solvable_before is None:
        return f"Undecided: the time ran out before any {noun} was found, even with no loss."
    about, (least, most) = f"The chance that no {noun} is left is", risk_bounds(run)
    if 0 < most <= SMALLEST_RISK:
        return f"{about} below {SMALLEST_RISK:g}: too small to compute, but not ruled out.{caveat}"
    if solved.undecided_probability or (simulation.enumerated and not simulation.exact):
        return f"{about} {between(low, high)}: {_what_is_open(run)}.{caveat}"
    if not simulation.exact and not most:
        return f"Every outcome of this hypothesis leaves a {noun}, and that is proved.{caveat}"
    if not simulation.exact and solved.basis == BOUNDS:
        proved = "exactly" if least == most else f"proved to lie {between(least, most)}"
        proved = "as proved" if least != most and percent(least) == percent(most) else proved
        return f"{about} {chance(risk)}, {proved}.{caveat}"
    if not simulation.exact and solved.basis == SAMPLES and not solved.unsolvable_outcomes:
        floor = f", and at least {percent(least)}" if least else ""
        return (
            f"All {counted(simulation.samples, 'sample')} leave a {noun}. The chance that none is "
            f"left is below {percent(high)}, with 95% confidence{floor}.{caveat}"
        )
    if not simulation.exact:
        return f"{about} {chance(risk)} ({interval((low, high))}).{caveat}"
    if not solved.unsolvable_outcomes and not risk:
        return f"Every outcome of this hypothesis ({simulation.samples:,}) leaves a {noun}.{caveat}"
    if any(x.chance not in (None, 0, 1) or x.lasts or x.during for x in run.losses):
        return f"The chance that no {noun} is left is {chance(risk)}, exactly.{caveat}"
    return (
        f"{solved.unsolvable_outcomes:,} of {counted(simulation.samples, 'outcome')} "
        f"leave{'s' if solved.unsolvable_outcomes == 1 else ''} no {noun}: "
        f"a chance of {chance(risk)}, exactly.{caveat}"
    )


def _what_is_open(run: Run) -> str:
    assert run.solvability
    found, too_few = run.solvability.spare or (None, None)
    if found is None:
        return f"{percent(run.solvability.undecided_probability)} of the outcomes are undecided"
    by = {loss.by for loss in run.losses} - {None}
    unit = str(by.pop()).lower() if by else run.nouns.value
    few = (
        "fewer are undecided"
        if too_few is None
        else f"{too_few} {'is' if too_few == 1 else 'are'} too few"
    )
    return f"a {run.nouns.solution} was found for {counted(found, unit)}, and {few}"


class Headline(NamedTuple):
    figure: str
    meaning: str
    bounds: str


def headline(run: Run) -> Headline | None:
    """Return the risk as one large figure. A figure that is not proved never reads 0%."""
    solved, simulation = run.solvability, run.simulation
    if not solved or not simulation or not solved.solvable_before:
        return None
    (risk, low, high), (least, most) = risk_estimate(run), risk_bounds(run)
    meaning = f"chance that no {run.nouns.solution} is left"
    if run.notice:
        when = notice_in_words(run.notice.days)
        meaning = f"chance that the plan cannot be repaired, with each loss {when}"
    at_least = "at least " * run.is_partial
    if 0 < most <= SMALLEST_RISK:
        return Headline(f"below {SMALLEST_RISK:g}", meaning, "Too small to compute, but not 0.")
    if least == most:
        return Headline(at_least + chance(risk), meaning, "Exact." * (not run.is_partial))
    proved = f"Proved: {span(least, most)}."
    if solved.undecided_probability:
        reason = f"Open, as {_what_is_open(run)}."
        if run.notice and not simulation.enumerated:
            undecided = percent(solved.undecided_probability)
            reason = f"From {counted(run.notice.samples, 'sample')}, with {undecided} undecided."
        return Headline(span(low, high), meaning, reason)
    if solved.basis == BOUNDS:
        return Headline(at_least + chance(risk), meaning, proved)
    is_unseen = solved.basis == SAMPLES and not solved.unsolvable_outcomes
    shown = f"below {percent(high)}" if is_unseen else at_least + chance(risk)
    return Headline(shown, meaning, f"{interval((low, high))}. {proved}")


def risk_in_brief(run: Run) -> str:
    """Return the figure of a run's own page, for a list."""
    if found := headline(run):
        return found.figure
    if run.solvability is None:
        return "not asked"
    if run.solvability.solvable_before is None:
        return "undecided"
    return f"no {run.nouns.solution} to begin with"


def question_in_words(run: Run) -> str:
    question = run.in_words
    if question.startswith(("each ", "any ", "every ", "all ")):  # A name keeps its case.
        question = question[0].upper() + question[1:]
    if held_in(run):
        question += f", with {listed(held_in(run))}"
    if run.notice:
        return f"{question}, {notice_in_words(run.notice.days)}"
    return f"{question}, known before the start" if run.solvability else question


def next_step(run: Run) -> Hint | None:
    if not (solved := run.solvability):
        return Hint("To decide each outcome, use {}.", Option("solve", True))
    if solved.solvable_before is False:
        return Hint("To see why, use {}.", Command("solve", (run.network,)))
    if solved.cut_short and solved.undecided_probability:
        return Hint("To decide more, raise {}.", Option("time_limit"))
    if withheld_in(run) and solved.unsolvable_probability:
        return Hint("For what the reserves are worth, use {}.", Command("reserves", (run.run,)))
    if run.notice:
        ready, sturdier = (Command(name, (run.run,)) for name in ("contingencies", "sturdiest"))
        return Hint(
            "For a repair for each loss, use {}, and for a safer plan, {}.", ready, sturdier
        )
    if solved.unsolvable_probability:
        fatal, protect = (Command(name, (run.run,)) for name in ("fatal", "protect"))
        return Hint("For the causes, use {}, and for the remedies, {}.", fatal, protect)
    return None


def facts(run: Run) -> dict[str, str]:
    summary = run.summary()
    found = {"Expected loss": expected_loss(run), "Hypothesis": run.in_words}
    if run.non_binary_count:
        others = counted(run.non_binary_count, "non-binary constraint")
        found["Binary part only"] = f"the expected loss and the wipe-outs leave out {others}"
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
            wipeouts += f" ({interval(summary['wipeout_interval'])})"
        found["Wipe-outs"] = wipeouts
        if first := list(summary["first_empty"].items()):
            shares = (f"{name} ({percent(share)})" for name, share in first)
            found["First to empty, by share of the wipe-outs"] = listed(shares, _MOST_NAMED + 1)
        if simulation.wipeout_probability and simulation.expected_without_wipeout is not None:
            found["Loss without a wipe-out"] = figure(simulation.expected_without_wipeout)
        if solved := run.solvability:
            found["Undecided"] = f"{percent(solved.undecided_probability)} of the outcomes"
            if not simulation.enumerated:
                found["Proved bounds on the risk"] = span(*risk_bounds(run))
            if solved.basis == SPLITTING:
                basis += ". The risk is too rare for them, and was estimated by splitting"
            basis += ", cut short by the time limit" if solved.cut_short else ""
        if run.notice and not simulation.enumerated:
            basis = f"{counted(run.notice.samples, 'sample')}, seed {simulation.seed}"
        found["Based on"] = basis
    return found


def interval(ends: Sequence[float]) -> str:
    return f"95% interval {span(ends[0], ends[1])}"


def _span(low: float, high: float) -> str:
    """Show the ends of an interval with enough digits to tell them apart."""
    if figure(low) != figure(high):
        return f"{figure(low)} to {figure(high)}"
    places = next((n for n in range(1, 9) if high - low >= 3 * 10**-n), 9)
    return f"{low:,.{places}f} to {high:,.{places}f}"
