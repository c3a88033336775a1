"""What an answer takes for granted, and what it did not check."""

from collections.abc import Sequence

from probgraph.errors import quote
from probgraph.feedback import listed, plural
from probgraph.formats.tables.unchecked import unchecked_columns
from probgraph.model.nouns import Nouns
from probgraph.model.situation.situation import Situation
from probgraph.results.run import Run, held_in, withheld_in

_MOST_DAYS = 6


def foresight(nouns: Nouns, situation: Situation | None) -> str:
    """Return the condition on which every risk and every guarantee holds."""
    if situation is not None and situation.now is not None:
        return "every loss is known now"
    if nouns.solution == "timetable":
        return f"every loss is known before the first {nouns.variable}"
    return "every loss is known before any part of the plan is carried out"


def not_checked(headers: Sequence[str]) -> list[str]:
    if not headers:
        return []
    return [f"Not checked: any rule in {listed(map(quote, headers), 8)}."]


def _reserves_in_words(run: Run) -> list[str]:
    kinds = {"Reserves held": held_in(run), "Reserves left out": withheld_in(run)}
    return [f"{start}: {listed(names, 6)}." for start, names in kinds.items() if names]


def of_run(run: Run) -> str:
    """Say what a run's risk assumes. It is empty if the run gives none."""
    if not run.solvability:
        return ""
    bound = []
    if run.max_penalty is not None:
        solutions = plural(run.nouns.solution)
        bound = [f"Only {solutions} with a penalty of at most {run.max_penalty:,.15g} count."]
    if not run.solvability.solvable_before:
        return " ".join(bound)
    said = [*bound, f"This assumes that {foresight(run.nouns, run.situation)}."]
    if run.notice:
        said[-1] = (
            "This assumes that what is over stays, and that each repair moves as few as it can."
        )
        if any(loss.lasts for loss in run.losses):
            said.append("How long a spell lasts is taken to be learned with its start.")
    if run.situation and run.situation.now is not None:
        said.append(f"All before {run.situation.now} is over, and stays as planned.")
    if run.situation and run.situation.pinned:
        said.append(f"Pinned to the plan: {listed(sorted(run.situation.pinned))}.")
    said += _reserves_in_words(run)
    if run.unrepairable_days:
        days = listed(run.unrepairable_days, _MOST_DAYS, "or")
        said.append(f"If {days} closed on the morning itself, the plan could not be repaired.")
    said += not_checked(unchecked_columns(run.reading, with_own_plan=False))
    return " ".join(said)
