"""A solution's slots, rooms and penalties, in words and tables."""

from collections.abc import Mapping

from probgraph.feedback import plural
from probgraph.model.domain import Value
from probgraph.model.nouns import Nouns
from probgraph.report.tables import Table
from probgraph.results.records import AnyRecord
from probgraph.results.verdict import Harm, Placed

_MOST_HARMS = 12


def amount(number: float) -> str:
    return f"{number:,.15g}"


def rooms_in_words(seats: Mapping[str, int]) -> str:
    """Name an event's room, or where it is split, each room with its seats."""
    if len(seats) == 1:
        return next(iter(seats))
    return "; ".join(f"{room} ({number})" for room, number in seats.items())


def solution_table(title: str, solution: Mapping[str, Value], found: Placed, nouns: Nouns) -> Table:
    headings, seats = {"variable": nouns.variable, "value": nouns.value}, found.get("seats")
    rows: list[dict[str, Value]] = [{"variable": x, "value": v} for x, v in solution.items()]
    if seats:
        headings["room"] = "room"
        for name, row in zip(solution, rows, strict=True):
            row["room"] = rooms_in_words(seats[name])
    return Table(title, headings, rows)


def least_penalty(found: Placed, among: str, is_interrupted: bool) -> str:
    """Say what is proved of a penalty. `among` names the solutions that it was compared with."""
    penalty, least = found["penalty"] or 0, found["least_penalty"]
    if least is not None and least >= penalty:
        return f"That is the least of {among}."
    when = "before you stopped it" if is_interrupted else "in the time"
    bound = f" None is below {amount(least)}." if least else ""
    return f"That is the lowest found {when}, and a lower one may exist.{bound}"


def harms_in_people(found: Placed) -> list[str]:
    """Return a line such as "Students with two exams in a row: 19 before, 25 after." for each."""
    lines = []
    for harm in found.get("harms", ()):
        if harm["people"] and (harm["times"] or harm.get("times_before")):
            count = amount(harm["times"])
            if "times_before" in harm:
                count = f"{amount(harm['times_before'])} before, {count} after"
            people = plural(harm["people"].lower()).capitalize()
            lines.append(f"{people} with {harm['name']}: {count}.")
    return lines


def harms_table(found: Placed) -> Table:
    harms = [
        harm for harm in found.get("harms", ()) if harm["penalty"] or harm.get("penalty_before")
    ]
    harms.sort(key=_importance, reverse=True)
    headings = {"name": "preference", "penalty": "penalty"}
    if any("penalty_before" in harm for harm in harms):
        headings = {"name": "preference", "penalty_before": "penalty before", "penalty": "after"}
    shown: list[AnyRecord] = [*harms[:_MOST_HARMS]]
    footnote = f"{len(harms) - len(shown):,} more are in the JSON." if harms[_MOST_HARMS:] else ""
    return Table("What it costs", headings, shown, footnote, prose=("name",))


def _importance(harm: Harm) -> tuple[float, float]:
    return abs(harm["penalty"] - harm.get("penalty_before", 0)), harm["penalty"]
