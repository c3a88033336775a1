"""Whom to ring, in words and tables."""

import re
from collections.abc import Collection, Mapping, Sequence

from probgraph.feedback import counted, listed
from probgraph.model.domain import Value
from probgraph.model.schedule.roster import Roster, duty_name
from probgraph.model.situation.outlook import Outlook
from probgraph.report.answers import Answer
from probgraph.report.assumptions import not_checked
from probgraph.report.breaches import breaches_in_words
from probgraph.report.tables import Table
from probgraph.results.plans import Breach, Repair
from probgraph.results.stand_ins import StandIns

_PHONE = re.compile(r"phone|mobile|\btel\b", re.IGNORECASE)
_MOST_CHANGES_TOLD = 4


def phone_in(details: Mapping[str, str]) -> str | None:
    return next((text for header, text in details.items() if _PHONE.search(header)), None)


def what_else_changes(repair: Repair, duty: str, absent: Collection[str]) -> str:
    moves = [move for move in repair["moves"] if move["variable"] not in absent]
    was = [f"Was {move['from']} that day." for move in moves if move["variable"] == duty]
    others = [f"{m['variable']}: {m['from']} to {m['to']}" for m in moves if m["variable"] != duty]
    told = others[:_MOST_CHANGES_TOLD]
    if others[_MOST_CHANGES_TOLD:]:
        told.append(f"and {len(others) - _MOST_CHANGES_TOLD:,} more")
    return " ".join([*was, f"Also {'; '.join(told)}." if told else "Nothing else changes."])


def why_never(person: str, day: str, shift: Value, outlook: Outlook) -> str:
    """Say why somebody cannot take a shift, whatever else changes."""
    duty, network, plan = duty_name(person, day), outlook.network, outlook.situation.plan.values
    roster, ward = network.schedule.roster, network.schedule.ward
    assert roster is not None
    if duty in outlook.absent:
        return "Absent too."
    if plan.get(duty) == shift:
        return f"Already on {shift} that day."
    if needed := outlook.withheld.needed_for(duty, shift):
        return f"Needs {listed(needed)}, a reserve that is not held."
    if ward and roster.days.index(day) in ward.leave.get(person, ()):
        return "On leave."
    if all(shift not in network.domains[other] for other in roster.duties_of(person)):
        return f"Does not work {shift}."
    if shift not in network.domains[duty]:
        return "Not available that day."
    if duty in outlook.situation.pinned:
        return f"Pinned to {plan[duty]} that day."
    return f"Cannot have {shift} that day, since that is lost."


def why_not(breaches: Sequence[Breach]) -> str:
    """Say why somebody has no repair, given what their taking the shift would break at once."""
    if not breaches:
        return "They could take it, but then no changes would keep all the other rules."
    broken = [breach["name"] or breach["text"] for breach in breaches]
    return f"No other changes make up for what that breaks: {listed(dict.fromkeys(broken), 2)}."


def stand_ins_text(
    found: StandIns,
    repairs: Mapping[str, Repair],
    roster: Roster,
    outlook: Outlook,
    broken: Sequence[Breach],
) -> str:
    rows = found["stand_ins"]
    able = [row for row in rows if row["solvable"]]
    still_open = [row["person"] for row in rows if row["solvable"] is None]
    said = [f"{found['absent']} was to work {found['shift']} on {found['day']}."]
    if able:
        first = able[0]
        phone = f" ({first['phone']})" if first["phone"] else ""
        moves = counted(first["move_count"] or 0, "move")
        said.append(f"Ring {first['person']}{phone} first: that takes {moves}, with the absence.")
        said.append(f"{len(able):,} of the {len(rows):,} others could take it.")
    elif not still_open:
        said.append("Nobody can take it and keep every rule. A repair says what going short takes.")
    if ahead := [breach for breach in broken if not breach["is_over"]]:
        said += breaches_in_words(ahead, "Each repair must also mend the plan, which")
    if still_open:
        said.append(f"Undecided in the time: {listed(still_open)}.")
    if not all(row["is_best"] for row in able):
        said.append("A number with a * is the fewest found in the time, so the order may be off.")
    earlier = {
        x for day in roster.days[: roster.days.index(found["day"])] for x in roster.duties_on(day)
    }
    changed = {move["variable"] for repair in repairs.values() for move in repair["moves"]}
    if outlook.past.now is None and earlier & changed:
        said.append(
            f"Some repairs change days before {found['day']}, since no day was said to be over."
        )
    return " ".join([*said, *not_checked(outlook.situation.plan.not_checked)])


def stand_ins_tables(found: StandIns) -> list[Table]:
    rows = found["stand_ins"]
    able = [
        {**row, "move_count": f"{row['move_count']:,}{'' if row['is_best'] else '*'}"}
        for row in rows
        if row["solvable"]
    ]
    headings = {"person": "ring", "phone": "phone", "move_count": "moves", "penalty": "penalty"}
    headings |= {"repair": "repair", "why": "what else changes"}
    headings = {key: text for key, text in headings.items() if any(row[key] for row in able)}
    others = [row for row in rows if not row["solvable"]]
    tables = [
        Table("Whom to ring", headings, able, prose=("why",)),
        Table("Who cannot", {"person": "who", "why": "why"}, others, prose=("why",)),
    ]
    return [table for table in tables if table.records]


def stand_ins_answer(found: StandIns) -> Answer:
    columns = ["person", "move_count", "penalty", "why", "repair", "phone"]
    return Answer([found["text"], *stand_ins_tables(found)], columns, found["stand_ins"])
