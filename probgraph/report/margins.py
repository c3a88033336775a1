"""How many of something can go, in words."""

from collections.abc import Sequence

from probgraph.errors import UsageError
from probgraph.feedback import counted
from probgraph.model.losses.loss import SHARED
from probgraph.report import sentences
from probgraph.results.result import risk_bounds
from probgraph.results.run import Run


def amount_of(run: Run) -> int:
    amounts = [loss.remove for loss in run.losses if loss.remove is not None]
    if not run.solvability or len(amounts) != 1 or not isinstance(amounts[0], int):
        raise UsageError(f"run {run.run} is not about losing some number of things.")
    return amounts[0]


def margin_in_words(runs: Sequence[Run]) -> tuple[str, list[str]]:
    """Return the number that can surely go, and what happens past it. Runs come by amount."""
    nouns = runs[0].nouns
    loss = next(loss for loss in runs[0].losses if loss.remove is not None)
    unit = "band" if loss.width else (loss.by or nouns.value).lower()
    whose = "" if loss.mode == SHARED else f" for each {nouns.variable}"
    safe = max((amount_of(run) for run in runs if not risk_bounds(run)[1]), default=0)
    past = [run for run in runs if amount_of(run) > safe][:1]
    is_the_most = all(risk_bounds(run)[0] for run in past)
    if safe:
        answer = f"Any {counted(safe, unit)} can go{whose}, and a {nouns.solution} is still left."
    elif is_the_most:
        answer = f"None can go safely: losing one {unit}{whose} may leave no {nouns.solution}."
    else:
        answer = f"It is not proved that even one {unit} can go{whose}."
    said = [f"With {counted(amount_of(run), unit)} lost: {sentences.answer(run)}" for run in past]
    if safe and not is_the_most:
        said.append("More may be safe too, but that is not proved.")
    return answer, said
