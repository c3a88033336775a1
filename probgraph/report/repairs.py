"""A repair, in words and tables."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from probgraph.feedback import counted, listed
from probgraph.model.domain import Assignment, Domain
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.losses.wording import absence_in_words, closure_in_words, whom
from probgraph.model.network import Network
from probgraph.model.nouns import Named, Nouns
from probgraph.model.schedule.roster import ABSENCE, DUTY
from probgraph.model.situation.past import Past
from probgraph.report import placings
from probgraph.report.answers import Answer
from probgraph.report.assumptions import not_checked
from probgraph.report.breaches import breaches_in_words
from probgraph.report.sentences import PARTIAL
from probgraph.report.tables import Table
from probgraph.report.verdicts import conflict_in_words
from probgraph.results.changes import Change, changes_between
from probgraph.results.plans import (
    BROKE,
    BY_HAND,
    DISPLACED,
    LOST,
    NOT_ALLOWED,
    ROOM_CLOSED,
    STANDS_IN,
    Move,
    Repair,
)
from probgraph.results.records import AnyRecord
from probgraph.results.verdict import Conflict


class Remarks(NamedTuple):
    """What a repair's sentences say beside its record."""

    has_loss: bool
    serving: Sequence[str] = ()
    """The variables that only compute the objective."""
    going_on: Sequence[str] = ()
    """The events that have begun, and lose a part that is still to come."""
    moved: Mapping[str, Domain] = {}
    """The values that were chosen by hand."""
    is_short_by_choice: bool = False
    stand_in: str | None = None
    """The duty that had to take a lost shift."""


def worded(
    found: Repair,
    conflict: Conflict | None,
    network: Network,
    plan: Assignment,
    past: Past,
    remarks: Remarks,
) -> Repair:
    """Add the sentences to a repair: what it comes to, and then what it takes for granted."""
    nouns, serving = network.nouns, remarks.serving
    for move in found["moves"]:
        move["why"] = _why(move, nouns)
    said = []
    if conflict:
        said += _no_repair(found, conflict, network, plan)
        said += _in_the_way(conflict, remarks.moved, plan)
    elif found["least_changes"] is not None:
        said.append(_too_many_changes(found))
    elif found["solvable"] is None and not remarks.is_short_by_choice:
        said.append("Undecided: the time ran out with no repair found, and no proof of none.")
    if found["solution"] is not None:
        if found["unplaced"]:
            said += _left_out(found, network, remarks.is_short_by_choice)
        else:
            said.append(_moves_needed(found, nouns, remarks))
        if network.extras.has_penalties:
            said += _penalty(found)
        if found["placed"]:
            placed = counted(len(found["placed"]), nouns.variable)
            said.append(f"{placed} that the plan lacked found a place.")
        if serving:
            said.append(f"No move, since it only computes the objective: {listed(serving, 3)}.")
        if network.left_out:
            said.append(PARTIAL)
        said += not_checked(found["not_checked"])
    said += _what_is_over(found, past, nouns)
    if remarks.going_on:
        said.append(
            f"Going on, and so not moved, though the rest is lost: {listed(remarks.going_on)}."
        )
    found["text"] = " ".join(said)
    return found


def _no_repair(found: Repair, conflict: Conflict, network: Network, plan: Assignment) -> list[str]:
    pins = [name for name in found["pinned"] if name not in found["over"]]
    held = [name for name in found["pinned"] if name in found["over"]]
    pinned = listed(f"{name} to {plan[name]}" for name in pins)
    if pins and conflict.variables == pins and conflict.value_count == 0:
        return [
            f"No repair is possible: {pins[0]} is pinned to {plan[pins[0]]}, which it can no "
            "longer have. Lift that pin."
        ]
    said = [f"No repair is possible: {conflict_in_words(conflict, network.nouns)}."]
    if pins:
        said.append(f"Pinned, and so in the way: {pinned}.")
    if held and not conflict.shortage:
        said.append(f"Over, and so fixed: {listed(held)}.")
    return said


def _in_the_way(conflict: Conflict, moved: Mapping[str, Domain], plan: Assignment) -> list[str]:
    """Name the decisions by hand that a conflict rests on, and the others that it has."""
    decided = [name for name in conflict.variables if name in moved]
    if not decided:
        return []
    said = "; ".join(f"{name} to {listed(moved[name], 3, word='or')}" for name in decided)
    others = [name for name in conflict.variables if name not in moved]
    where = listed(f"{name} ({plan[name]})" if name in plan else name for name in others)
    return [f"Moved by hand: {said}.", *([f"In the way: {where}."] if others else [])]


def could_be_saved_in_part(found: Repair) -> bool:
    """Tell whether leaving something out is worth a try. What is pinned is never left out."""
    conflict = found["conflict"]
    if found.get("partial") or found["solution"] is not None or found["solvable"] is None:
        return False
    return not conflict or conflict != found["pinned"]


def _left_out(found: Repair, network: Network, is_by_choice: bool) -> list[str]:
    nouns, unplaced = network.nouns, Counter(found["unplaced"])
    if unplaced.keys() <= network.domains.keys():
        how_many = counted(len(unplaced), nouns.variable)
        said = f"Left out, with their rules: {how_many} ({listed(unplaced, 12)})."
    else:
        short = (f"{name} by {count}" for name, count in unplaced.items())
        said = f"The cover falls short by {unplaced.total():,}: {listed(short, 12)}."
    least = found["least_unplaced"] or 0
    if is_by_choice:
        proved = "That is to save moves: another repair leaves it less short."
    elif found["weight"]:
        proved = f"No less than {least:,.10g} in {found['weight']!r} can be left out."
    elif least >= unplaced.total():
        proved = "No less would do."
    else:
        proved = f"That is the least found in the time, and it is at least {least:,.10g}."
    moves = f"For the rest, {counted(found['move_count'] or 0, nouns.variable)} will move"
    if found["room_changes"]:
        moves += f", and {found['room_changes']:,} get another room"
    return [said, proved, f"{moves}."]


def _too_many_changes(found: Repair) -> str:
    most = counted(found["max_changes"] or 0, "change")
    if found["solvable"] is False:
        return f"No repair keeps to {most}: each takes at least {found['least_changes']:,}."
    return f"Undecided: no repair with at most {most} was found in the time, and no proof of none."


def _penalty(found: Repair) -> list[str]:
    before, after = (placings.amount(found[key] or 0) for key in ("penalty_before", "penalty"))
    said = [
        f"The penalty is {after}."
        if before == after
        else f"The penalty goes from {before} to {after}."
    ]
    most = found["max_changes"]
    if most is not None:
        among = f"any repair with at most {counted(most, 'change')}"
        among += " that leaves out as little" if found["unplaced"] else ""
        said.append(placings.least_penalty(found, among, found["interrupted"]))
    elif found["move_count"] or found["room_changes"] or found["unplaced"]:
        among = "any repair that changes so little"
        said.append(placings.least_penalty(found, among, found["interrupted"]))
    return said


def _moves_needed(found: Repair, nouns: Nouns, remarks: Remarks) -> str:
    if not found["move_count"] and not found["room_changes"]:
        if found["lost_in_the_past"]:
            missed = counted(len(found["lost_in_the_past"]), nouns.variable)
            return f"Nothing moves, but the plan has missed {missed}."
        if remarks.going_on or found["broken"]:
            return "Nothing moves."
        rules = "every rule that was read" if found["not_checked"] else "every rule"
        if remarks.has_loss:
            return f"The plan keeps {rules}, and loses nothing. Nothing moves."
        return f"The plan keeps {rules}. Nothing moves."
    said = f"The repair moves {counted(found['move_count'] or 0, nouns.variable)}"
    least = f"{found['least_moves']:,}"
    if found["room_changes"]:
        said += f", and gives {found['room_changes']:,} another room in the same {nouns.value}"
    if found["weight"]:
        said += f", with {found['cost']:,.10g} in {found['weight']!r}"
        least = f"{found['least_cost']:,.10g}"
    if found["max_changes"] is not None:
        return f"{said}."
    which = f"repair with {remarks.stand_in} standing in" if remarks.stand_in else "repair"
    proved = f"No {which} {'costs less' if found['weight'] else 'moves fewer'}"
    if found["is_best"] and found["room_changes"]:
        return f"{said}. {proved}, and none of those changes fewer rooms."
    if found["is_best"]:
        return f"{said}. {proved}."
    when = "before you stopped it" if found["interrupted"] else "in the time"
    if (
        found["room_changes"]
        and not found["weight"]
        and found["least_moves"] == found["move_count"]
    ):
        return f"{said}. {proved}. The room changes are the fewest found {when}."
    return f"{said}. That is the best found {when}: every {which} takes at least {least}."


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
        said.append(f"Missed, and not made up: {listed(found['lost_in_the_past'])}.")
    return said


def _why(move: Move, nouns: Nouns) -> str:
    if nouns.variable == DUTY and move["reason"] == DISPLACED:
        return f"makes up for {listed(move['by'], 3)}"
    return {
        LOST: f"its {nouns.value} is lost",
        NOT_ALLOWED: f"its {nouns.value} is not allowed",
        DISPLACED: f"displaced by {listed(move['by'], 3)}",
        BROKE: "it broke a rule",
        ROOM_CLOSED: "its room is closed",
        BY_HAND: "moved by hand",
        ABSENCE: "absent",
        STANDS_IN: "stands in",
    }.get(move["reason"], "it makes room")


def one_loss_in_words(loss: Loss, network: Named) -> str:
    if loss.name:
        return loss.name
    if loss.mode == ABSENT:
        return absence_in_words(loss, network)
    if loss.closed:
        return closure_in_words(loss)
    return f"{listed(loss.listed or ['everything'], 8)}, for {whom(loss, network)}"


def loss_in_words(losses: Sequence[Loss], network: Named) -> str:
    said = "; ".join(one_loss_in_words(loss, network) for loss in losses)
    return f"Lost: {said}." if losses else "Nothing was taken as lost."


def _moves_with_rooms(found: Repair) -> list[AnyRecord]:
    """Return the moves and then the room changes, each with the rooms that it ends in."""
    seats, solution = found.get("seats"), found["solution"] or {}
    rows: list[dict[str, object]] = [dict(move) for move in found["moves"]]
    for change in found.get("room_moves", ()):
        name, value = change["variable"], solution[change["variable"]]
        why = f"it leaves {listed(change['from'])}"
        rows.append({"variable": name, "from": value, "to": value, "reason": "", "why": why})
    for shift in found.get("changes", ()):
        if "from_seats" in shift:
            place = {"variable": shift["variable"], "from": shift["from"], "to": shift["to"]}
            why = f"its seats shift, from {placings.rooms_in_words(shift['from_seats'])}"
            rows.append({**place, "reason": "", "why": why})
    for row in rows if seats else ():
        row["room"] = placings.rooms_in_words((seats or {})[str(row["variable"])])
    return [*rows]


def reasons_of(found: Repair) -> dict[str, str]:
    """Return why each variable changed."""
    return {row["variable"]: row["why"] for row in _moves_with_rooms(found)}


def changes_of(found: Repair) -> list[Change]:
    """Return what a repair changes. One that was stored before 0.4 has its moves alone."""
    if "changes" in found:
        return found["changes"]
    before = {move["variable"]: move["from"] for move in found["moves"]}
    return changes_between(before, None, {m["variable"]: m["to"] for m in found["moves"]}, None)


def moves_table(found: Repair, nouns: Nouns) -> Table:
    headings = {"variable": nouns.variable, "from": "from", "to": "to"}
    if found.get("seats"):
        headings["room"] = "room"
    moves = sorted(
        _moves_with_rooms(found), key=lambda move: move["reason"] not in (LOST, BY_HAND, ABSENCE)
    )
    return Table("The moves", headings | {"why": "why"}, moves, prose=("why",))


def trade_off_table(found: Repair) -> Table:
    rows = [
        {**point, "is_least": "the least" if point["is_least"] else "the lowest found"}
        for point in found.get("trade_off", ())
    ]
    headings = {"changes": "changes, at most", "penalty": "penalty", "is_least": "that is"}
    if any(row.get("repair") for row in rows):
        headings |= {"repair": "repair", "told": "it takes"}
    return Table("What more changes would buy", headings, rows if rows[1:] else [], prose=("told",))


def going_short_table(found: Repair) -> Table:
    rows = [
        {**row, "is_least": "the fewest" if row["is_least"] else "the fewest found"}
        for row in found.get("going_short", ())
    ]
    headings = {"short": "short by", "move_count": "moves", "is_least": "that is"}
    if any(row.get("repair") for row in rows):
        headings["repair"] = "repair"
    return Table(
        "What going short would save", headings | {"where": "where"}, rows, prose=("where",)
    )


def tables_of(found: Repair, nouns: Nouns) -> list[Table]:
    tables = [moves_table(found, nouns), placings.harms_table(found)]
    tables += [going_short_table(found), trade_off_table(found)]
    return [table for table in tables if table.records]


def repair_answer(found: Repair, nouns: Nouns) -> Answer:
    said = [found["text"], *breaches_in_words(found["broken"]), *placings.harms_in_people(found)]
    columns = ["variable", "from", "to", "why", *(["room"] if found.get("seats") else [])]
    return Answer([*said, *tables_of(found, nouns)], columns, _moves_with_rooms(found))
