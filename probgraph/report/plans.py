"""Repairs and plans, in words and tables."""

from collections.abc import Sequence

from probgraph.feedback import counted, figure, listed, percent, plural
from probgraph.model.losses.loss import Loss
from probgraph.model.nouns import Named, Nouns
from probgraph.report.answers import Answer
from probgraph.report.item_names import ItemNames
from probgraph.report.losses import whom
from probgraph.report.sentences import PARTIAL
from probgraph.report.tables import Table
from probgraph.report.verdicts import conflict_in_words
from probgraph.results.intervals import Z
from probgraph.results.plans import (
    BROKE,
    DISPLACED,
    LOST,
    NOT_ALLOWED,
    Breach,
    Move,
    PlanFigures,
    Repair,
    Sturdiest,
)
from probgraph.results.verdict import Conflict

_MOST_BREACHES = 8


def worded(
    found: Repair, conflict: Conflict | None, nouns: Nouns, is_partial: bool, has_loss: bool
) -> Repair:
    for move in found["moves"]:
        move["why"] = _why(move, nouns)
    for breach in found["broken"]:
        breach["text"] = _breach(breach)
    if conflict:
        pinned = f" Pinned to the plan: {listed(found['pinned'])}." * bool(found["pinned"])
        found["text"] = f"No repair is possible: {conflict_in_words(conflict, nouns)}.{pinned}"
    elif found["solvable"] is None:
        found["text"] = "Undecided: the time ran out with no repair found, and no proof of none."
    else:
        found["text"] = _moves_needed(found, nouns, has_loss) + f" {PARTIAL}" * is_partial
    return found


def _moves_needed(found: Repair, nouns: Nouns, has_loss: bool) -> str:
    count, placed = found["move_count"] or 0, len(found["placed"])
    added = f" {counted(placed, nouns.variable)} that the plan lacked found a place." * bool(placed)
    if not count:
        return f"The plan keeps every rule{', and loses nothing' * has_loss}. Nothing moves.{added}"
    said, least = f"The repair moves {counted(count, nouns.variable)}", f"{found['least_moves']:,}"
    if found["weight"]:
        said += f", with {found['cost']:,.15g} in {found['weight']!r}"
        least = f"{found['least_cost']:,.15g}"
    if found["is_best"]:
        return f"{said}. No repair {'costs less' if found['weight'] else 'moves fewer'}.{added}"
    when = "before you stopped it" if found["interrupted"] else "in the time"
    return f"{said}. That is the best found {when}: every repair takes at least {least}.{added}"


def _why(move: Move, nouns: Nouns) -> str:
    return {
        LOST: f"its {nouns.value} is lost",
        NOT_ALLOWED: f"its {nouns.value} is not allowed",
        DISPLACED: f"displaced by {listed(move['by'], 3)}",
        BROKE: "it broke a rule",
    }.get(move["reason"], "it makes room")


def _breach(one: Breach) -> str:
    placed = listed(
        f"{x} ({value})" for x, value in zip(one["variables"], one["values"], strict=True)
    )
    if one["kind"] == "domain":
        return f"{one['variables'][0]} may not take {one['values'][0]}"
    if one["kind"] == "rule":
        return f"{placed} break the rule between them"
    name = one["name"] or f"a {one['kind']}"
    if one["load"] is None or one["bound"] is None:
        return f"{placed} break {name}"
    if one["load"] < one["bound"]:
        return f"{name}: {one['load']:,.15g}, and at least {one['bound']:,.15g} needed"
    load = f"{one['load']:,.15g} for {listed(one['variables'])}"
    return f"{name}: {load}, and at most {one['bound']:,.15g} allowed"


def loss_in_words(losses: Sequence[Loss], network: Named) -> str:
    said = (
        f"{listed(one.listed or ['everything'], 8)}, for {whom(one, network)}" for one in losses
    )
    return f"Lost: {'; '.join(said)}." if losses else "Nothing was taken as lost."


def breaches(found: Repair) -> list[str]:
    texts = [one["text"] for one in found["broken"]]
    more = f"; and {len(texts) - _MOST_BREACHES:,} more" * (len(texts) > _MOST_BREACHES)
    return [
        f"As given, the plan breaks {counted(len(texts), 'rule')}: "
        f"{'; '.join(texts[:_MOST_BREACHES])}{more}."
    ] * bool(texts)


def moves_table(found: Repair, nouns: Nouns) -> Table:
    headings = {"variable": nouns.variable, "from": "from", "to": "to", "why": "why"}
    moves = sorted(found["moves"], key=lambda move: move["reason"] != LOST)
    return Table("The moves", headings, moves, prose=("why",))


def repair_answer(found: Repair, nouns: Nouns) -> Answer:
    blocks = [found["text"], *breaches(found), moves_table(found, nouns)]
    return Answer(blocks, ("variable", "from", "to", "why"), found["moves"])  # type: ignore[arg-type]


def plan_answer(figures: PlanFigures, nouns: Nouns) -> str:
    intact = f"The plan loses nothing with a chance of {percent(figures.intact_probability)}."
    if figures.expected_moves is None:
        return f"{intact} No outcome was repaired, so there is no mean of moves."
    is_proved = figures.expected_moves == figures.least_expected
    mean = f"{'' if is_proved else 'at most '}{figures.expected_moves:.3g} moves on average"
    mean += f" (within {Z * figures.standard_error:.2g}, at 95%)" * bool(figures.standard_error)
    doubts = (
        f" Not every repair is proved the best: the least is {figures.least_expected:.3g} or more."
        * (not is_proved)
    )
    doubts += " Only the outcomes that were repaired in time are counted." * (
        not figures.is_complete
    )
    return f"{intact} Where a {nouns.solution} is left, a repair takes {mean}.{doubts}"


def costliest_table(figures: PlanFigures, names: ItemNames, top: int | None = None) -> Table:
    records = [
        {
            "loss": names.in_words([names.labels[int(item)]], brief=True),
            "moves": round(moves, 2) + 0.0,
        }
        for item, moves in figures.costliest[:top]
    ]
    headings = {"loss": "when this is lost", "moves": "moves on average"}
    return Table("The losses that cost the most moves", headings, records, prose=("loss",))


def sturdiest_text(found: Sturdiest, nouns: Nouns) -> str:
    new, old = found["expected_moves"], found["given_expected_moves"]
    if new is None:
        cause = "No repair was found for any outcome"
        if not found["is_complete"]:
            cause = "Time ran out before any outcome was repaired"
        return f"{cause}, so no plans were compared. This one may not be the sturdiest."
    which = "The sturdiest plan" if found["is_best"] else "The sturdiest plan found"
    said = f"{which} takes {figure(new)} moves on average."
    if found["distance"] == 0:
        said += " It is the given plan."
    elif old is not None:
        gain = f", so this saves {1 - new / old:.0%}" if old > new else ""
        differ = f"{found['distance']:,} of the {plural(nouns.variable)}"
        said += f" The given plan takes {figure(old)}{gain}. They differ in {differ}."
    if not found["is_sampled"] and not found["is_complete"]:
        return f"{said} That is over the {found['outcomes']:,} likeliest outcomes only."
    if found["is_sampled"]:
        return f"{said} This was judged on {counted(found['outcomes'], 'new sample')}."
    return said + " Not every repair is proved the best, so each figure may be lower." * (
        not found["is_exact"]
    )


def sturdiest_answer(found: Sturdiest, nouns: Nouns) -> Answer:
    rows = [{"variable": name, "value": value} for name, value in found["solution"].items()]
    table = Table("The plan", {"variable": nouns.variable, "value": nouns.value}, rows)
    return Answer([found["text"], table], ("variable", "value"), rows)
