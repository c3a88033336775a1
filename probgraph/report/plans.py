"""What a plan will need, and the sturdiest one, in words and tables."""

from probgraph.feedback import counted, figure, percent, plural
from probgraph.model.nouns import Nouns
from probgraph.report import placings
from probgraph.report.answers import Answer
from probgraph.results.intervals import Z
from probgraph.results.plans import (
    PlanFigures,
    Sturdiest,
)


def plan_answer(figures: PlanFigures, nouns: Nouns) -> str:
    intact = f"The plan loses nothing with a chance of {percent(figures.intact_probability)}."
    if figures.expected_moves is None:
        return f"{intact} No outcome was repaired, so there is no mean of moves."
    mean, least = f"{figures.expected_moves:.3g}", f"{figures.least_expected:.3g}"
    if mean != least:
        mean = f"{least} to {mean}"
    elif figures.is_sampled or figures.expected_moves != figures.least_expected:
        mean = f"about {mean}"
    error = f" (within {Z * figures.standard_error:.2g}, at 95%)" if figures.standard_error else ""
    moves = "move" if mean == "1" else "moves"
    said = [
        intact,
        f"Where a {nouns.solution} is left, a repair takes {mean} {moves} on average{error}.",
    ]
    if figures.expected_moves != figures.least_expected:
        said.append("Not every repair is proved the best.")
    if figures.expected_penalty or not figures.is_penalty_proved:
        said += _penalty_after(figures)
    if not figures.is_complete:
        said.append("Only the outcomes that were repaired in time are counted.")
    return " ".join(said)


def _penalty_after(figures: PlanFigures) -> list[str]:
    if figures.expected_penalty is None:
        return []
    said = [f"After the repair, the penalty is {figure(figures.expected_penalty)} on average."]
    if not figures.is_penalty_proved:
        said.append("That is of the repairs that were found in the time.")
    return said


def sturdiest_text(found: Sturdiest, nouns: Nouns) -> str:
    new, old = found["expected_moves"], found["given_expected_moves"]
    if new is None:
        cause = "No repair was found for any outcome"
        if not found["is_complete"]:
            cause = "Time ran out before any outcome was repaired"
        return f"{cause}, so no plans were compared. This one may not be the sturdiest."
    if not found["is_sampled"] and not found["is_complete"]:
        return _cut_short(found)
    which = "The sturdiest plan" if found["is_best"] else "The sturdiest plan found"
    said = f"{which} takes {figure(new)} moves on average."
    if penalty := found.get("penalty"):
        said += f" Its penalty is {placings.amount(penalty)}, which played no part in the choice."
    if found["distance"] == 0:
        said += (
            " It is the given plan." if found["is_best"] else " None found beats the given plan."
        )
    elif old is not None:
        gain = f", so this saves {1 - new / old:.0%}" if old > new else ""
        differ = f"{found['distance']:,} of the {plural(nouns.variable)}"
        said += f" The given plan takes {figure(old)}{gain}. They differ in {differ}."
    if found["is_sampled"]:
        return f"{said} This was judged on {counted(found['outcomes'], 'new sample')}."
    return said + " Not every repair is proved the best, so each figure may be lower." * (
        not found["is_exact"]
    )


def _cut_short(found: Sturdiest) -> str:
    """The likeliest outcomes are the mildest, so a mean over them alone is too low."""
    which = "the given plan"
    if found["distance"] != 0:
        which = "the best plan found"
    return (
        f"Time ran out after the {counted(found['outcomes'], 'likeliest outcome')}, so this is "
        f"only {which}, and may not be the sturdiest. Over those it takes "
        f"{figure(found['expected_moves'] or 0)} moves on average, and over all it may take more."
    )


def sturdiest_answer(found: Sturdiest, nouns: Nouns) -> Answer:
    table = placings.solution_table("The plan", found["solution"], found, nouns)
    return Answer([found["text"], table], list(table.headings), table.records)
