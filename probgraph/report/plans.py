"""Repairs and plans, in words and tables."""

from collections.abc import Sequence

from probgraph.feedback import counted, figure, listed, percent, plural
from probgraph.model.days import Past
from probgraph.model.losses.loss import Loss
from probgraph.model.losses.wording import whom
from probgraph.model.network import Network
from probgraph.model.nouns import DUTY, Named, Nouns
from probgraph.report.answers import Answer
from probgraph.report.assumptions import not_checked
from probgraph.report.item_names import ItemNames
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
    found: Repair, conflict: Conflict | None, network: Network, losses: Sequence[Loss], past: Past
) -> Repair:
    """Add the sentences to a repair: what it comes to, and then what it takes for granted."""
    nouns = network.nouns
    for move in found["moves"]:
        move["why"] = _why(move, nouns)
    for breach in found["broken"]:
        breach["text"] = _breach(breach)
    said = []
    if conflict:
        said.append(f"No repair is possible: {conflict_in_words(conflict, nouns)}.")
        if found["pinned"]:
            said.append(f"Pinned to the plan: {listed(found['pinned'])}.")
    elif found["solvable"] is None:
        said.append("Undecided: the time ran out with no repair found, and no proof of none.")
    else:
        said.append(_moves_needed(found, nouns, bool(losses)))
        if found["placed"]:
            placed = counted(len(found["placed"]), nouns.variable)
            said.append(f"{placed} that the plan lacked found a place.")
        if network.left_out:
            said.append(PARTIAL)
        said += not_checked(found["not_checked"])
    said += _what_is_over(found, past, nouns)
    found["text"], found["asked"] = " ".join(said), loss_in_words(losses, network)
    return found


def _moves_needed(found: Repair, nouns: Nouns, has_loss: bool) -> str:
    if not found["move_count"]:
        if found["lost_in_the_past"]:
            return "Nothing moves, since all that the plan loses is taken to be over."
        rules = "every rule that was read" if found["not_checked"] else "every rule"
        if has_loss:
            return f"The plan keeps {rules}, and loses nothing. Nothing moves."
        return f"The plan keeps {rules}. Nothing moves."
    said = f"The repair moves {counted(found['move_count'], nouns.variable)}"
    least = f"{found['least_moves']:,}"
    if found["weight"]:
        said += f", with {found['cost']:,.10g} in {found['weight']!r}"
        least = f"{found['least_cost']:,.10g}"
    if found["is_best"]:
        return f"{said}. No repair {'costs less' if found['weight'] else 'moves fewer'}."
    when = "before you stopped it" if found["interrupted"] else "in the time"
    return f"{said}. That is the best found {when}: every repair takes at least {least}."


def _what_is_over(found: Repair, past: Past, nouns: Nouns) -> list[str]:
    if past.now is None:
        return []
    over = past.days or past.values
    if not over:
        return [f"Nothing comes before {past.now}, so nothing was taken to be over."]
    unit = "day" if past.days else nouns.value
    if len(over) == 1:
        which = f"the {unit} {over[0]}"
    else:
        which = f"the {counted(len(over), unit)} from {over[0]} to {over[-1]}"
    planned = counted(len(found["over"]), nouns.variable)
    said = [f"Taken to be over: {which}, before {past.now}, with {planned} as planned."]
    if found["lost_in_the_past"]:
        said.append(f"Lost in that past, and not made up for: {listed(found['lost_in_the_past'])}.")
    return said


def _why(move: Move, nouns: Nouns) -> str:
    if nouns.variable == DUTY and move["reason"] == DISPLACED:
        return f"makes up for {listed(move['by'], 3)}"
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
    mean, least = f"{figures.expected_moves:.3g}", f"{figures.least_expected:.3g}"
    if mean != least:
        mean = f"{least} to {mean}"
    elif figures.is_sampled or figures.expected_moves != figures.least_expected:
        mean = f"about {mean}"
    error = f" (within {Z * figures.standard_error:.2g}, at 95%)" if figures.standard_error else ""
    said = [
        intact,
        f"Where a {nouns.solution} is left, a repair takes {mean} moves on average{error}.",
    ]
    if figures.expected_moves != figures.least_expected:
        said.append("Not every repair is proved the best.")
    if not figures.is_complete:
        said.append("Only the outcomes that were repaired in time are counted.")
    return " ".join(said)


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
    if not found["is_sampled"] and not found["is_complete"]:
        return _cut_short(found)
    which = "The sturdiest plan" if found["is_best"] else "The sturdiest plan found"
    said = f"{which} takes {figure(new)} moves on average."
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
    rows = [{"variable": name, "value": value} for name, value in found["solution"].items()]
    table = Table("The plan", {"variable": nouns.variable, "value": nouns.value}, rows)
    return Answer([found["text"], table], ("variable", "value"), rows)
