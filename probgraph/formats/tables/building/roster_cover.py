"""A roster's cover: how many must be on duty, of all the staff or of those with a skill."""

from collections.abc import Iterator, Mapping
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.seats import number, penalty_in
from probgraph.formats.tables.building.shortfalls import with_shortfalls
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model import limits
from probgraph.model.attributes import Labels
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Value
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.labels import labelled
from probgraph.model.schedule.roster import duty_name
from probgraph.model.ward_rules import WardRules
from probgraph.model.ward_wishes import Need, shortages


def post_cover(
    relations: Relations, cover: Relation, roster: Roster, rules: WardRules
) -> list[Need]:
    table, covered = cover.table, set[str]()
    numbers = sorted((at, side) for side in ("at_least", "at_most") for at in cover.columns(side))
    counts, needs, firm_needs = list[Count](), list[Need](), list[Need]()
    for row in table.rows:
        if not table.from_cells and not any(row.cell(at) for at, _ in numbers):
            table.skipped += [] if cover.elsewhere else [row]
            continue
        for at, side in numbers:
            with relations.faults.at(table.place(row, at)):
                days = roster.days.named(cover.text(row, "day"))
                if some := cover.taken(at).days:
                    days = [day for day in roster.days.named(some) if day in days]
                covered.update(days)
                cell = cover.cell(row, "penalty")
                own = rules.with_penalty(terms.COVER, penalty_in(cell) if cell else None)
                for count, need in _cover_in(cover, roster, rules, row, at, side, days):
                    needs += [need] if count.at_least else []
                    if terms.COVER in own.ward.wishes:
                        own.post(terms.COVER, count)
                    else:
                        counts.append(count)
                        firm_needs += [need] if count.at_least else []
    if not roster.is_blank:
        counts = with_shortfalls(relations, cover, counts, roster.plan())
    for count in counts:
        rules.post(terms.COVER, count)
    if not cover.mapping.target:
        for text in shortages(rules.ward, firm_needs):
            relations.doubt(f"{table.place()}: {text}")
    if not covered:
        relations.doubt(
            f"{table.place()}: none of these days is on the roster, so no cover is asked."
        )
    elif bare := [day for day in roster.days.names if day not in covered]:
        relations.doubt(f"{table.place()}: no cover is asked for {listed(bare)}.")
    return needs


def _cover_in(
    cover: Relation,
    roster: Roster,
    rules: WardRules,
    row: Line,
    column: int,
    side: str,
    days: list[str],
) -> Iterator[tuple[Count, Need]]:
    if row.cell(column) in ("", "-"):
        return
    code = cover.cell(row, "shift")
    if cover.has("shift") and not code:
        raise InputError("this row names no shift.")
    shifts = roster.shifts(code) if code else roster.work
    bound: dict[str, Any] = {side: number(row.cell(column))}
    if bound.get("at_least") == 0:
        return
    among, people = cover.taken(column).among or cover.text(row, "among"), roster.people
    skill = "" if among.casefold() in words.EVERYTHING else among
    if skill:
        chosen = _duties_of(skill, rules.builder.attributes.of_variables)
        people = [x for x in people if duty_name(x, roster.days.names[0]) in chosen]
        if not people:
            raise InputError(f"nobody on the roster is {quote(skill)}.")
    what = " ".join(filter(None, [among, "cover", code and f"of {listed(shifts, word='or')}"]))
    for day in days:
        count = Count(
            [duty_name(person, day) for person in people],
            shifts,
            name=f"{what} on {day}"[: limits.NAME_LENGTH.most],
            units=(terms.ON_DUTY, "needed" if side == "at_least" else "allowed"),
            **bound,
        )
        yield count, Need(roster.days.names.index(day), tuple(shifts), bound[side], skill, people)


def _duties_of(skill: str, attributes: Mapping[str, Labels]) -> set[Value]:
    """A skill is a label, one of a list in a label, or a column of yes and no."""
    found, key = set(labelled(skill, attributes)), folded(skill).removesuffix("s")
    for header, labels in attributes.items():
        for label, duties in labels.items():
            entries = {folded(entry).removesuffix("s") for entry in lists.pieces(label, "[;,|/]")}
            is_marked = folded(header).removesuffix("s") == key and label.casefold() in words.YES
            if key in entries or is_marked:
                found.update(duties)
    return found
