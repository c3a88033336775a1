"""A roster's rules: each person's limits, the runs that nobody may work, and the ward's terms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from probgraph.errors import InputError, quote
from probgraph.feedback import counted
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.roster_cover import post_cover
from probgraph.formats.tables.building.seats import number, penalty_in
from probgraph.formats.tables.building.ward_terms import ward_of
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, RUNS, STAFF
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model import declaring, limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule import ward as terms
from probgraph.model.schedule.roster import Roster as Grid
from probgraph.model.schedule.roster import duty_name, too_close_shifts
from probgraph.model.schedule.schedule import Source
from probgraph.model.schedule.ward import Ward
from probgraph.model.ward_rules import WardRules
from probgraph.model.ward_wishes import Need, post_wishes

RUN_JOINT = r"\s*(?:->|[,;>\u2192]|\b[Tt]hen\b)\s*"
"""What stands between the shifts of a run in one cell."""
_BOUNDS = {
    "at_least": terms.FEWEST_SHIFTS,
    "at_most": terms.MOST_SHIFTS,
    "in_a_row": terms.LONGEST_RUN,
}


def post_rules(relations: Relations, roster: Roster, builder: Builder, bank: Sequence[str]) -> Ward:
    """Those in the `bank` are reserves. They are owed no work, and have no fair share."""
    calendar = declaring.calendar_of(builder)
    ward = replace(ward_of(relations, roster, calendar), bank=tuple(bank))
    grid = Grid("", roster.people, roster.days.names, tuple(roster.work), roster.not_worked)
    rules, needs = WardRules(builder, grid, ward), list[Need]()
    for relation in relations.of(DUTIES, STAFF, COVER, RUNS):
        if relation.holds == COVER:
            needs += post_cover(relations, relation, roster, rules)
        elif relation.holds == RUNS:
            _post_runs(relations, relation, roster, rules)
        elif relation.has(*_BOUNDS):
            _post_limits(relations, relation, roster, rules)
    overlapping = too_close_shifts([slot for slot in calendar.slots if slot.value in roster.work])
    source = Source("", "one shift ends before the next starts")
    rules.forbid_after("", roster.people, list(overlapping), source)
    for person, contract in ward.contracts.items():
        owed = None if person in bank else contract.least_minutes
        rules.post_contract(person, replace(contract, least_minutes=owed))
    if ward.wishes:
        post_wishes(rules, needs)
    return ward


def _post_limits(relations: Relations, staff: Relation, roster: Roster, rules: WardRules) -> None:
    table = staff.table
    bounds = sorted((at, side) for side in _BOUNDS for at in staff.columns(side))
    for (person, row), (at, side) in product(roster.rows_of(staff), bounds):
        is_waived = side == "at_least" and person in rules.ward.bank
        if row.cell(at) not in ("", "-") and not is_waived:
            with relations.faults.at(table.place(row, at)):
                title = table.header.text(at)
                for count in _limit_counts(
                    roster, person, side, staff.taken(at), row.cell(at), title
                ):
                    rules.post(_BOUNDS[side], count, table.source(row))


def _limit_counts(
    roster: Roster, person: str, side: str, taken: Taken, cell: str, title: str
) -> Iterator[Count]:
    shifts = roster.shifts(taken.shift) if taken.shift else roster.work
    amount = number(cell)
    if not isinstance(amount, int):
        raise InputError(f"{quote(cell)} is no whole number of shifts.")
    if side == "in_a_row":
        spans = {f"from {days[0]}": days for days in roster.days.runs(amount + 1)}
    elif taken.per == "week":
        spans = {f"in {week}": days for week, days in roster.days.weeks().items()}
    else:
        spans = {"": roster.days.names}
    longest = max(map(len, spans.values()), default=0)
    for when, days in spans.items():
        names = [duty_name(person, day) for day in days]
        name = f"{title} of {person} {when}".strip()[: limits.NAME_LENGTH.most]
        if side != "at_least":
            yield Count(names, shifts, at_most=amount, name=name, units=("shifts", "allowed"))
        elif len(days) == longest:  # The days that a last week lacks may be worked.
            # The grid no longer says what a sick day took, so it counts as a shift.
            needed = amount - len(roster.sick.intersection(names))
            if needed > 0:
                yield Count(names, shifts, at_least=needed, name=name, units=("shifts", "needed"))


def _post_runs(relations: Relations, forbidden: Relation, roster: Roster, rules: WardRules) -> None:
    table, columns = forbidden.table, forbidden.columns("shifts")
    alike: dict[tuple[int, Number | None], list[tuple[Value, ...]]] = {}
    for row in table.rows:
        cells = [*filter(None, map(row.cell, columns))]
        if len(columns) == 1 and cells:
            cells = lists.pieces(cells[0], RUN_JOINT)
        if len(cells) < 2:
            if not forbidden.elsewhere:
                table.skipped.append(row)
            continue
        with relations.faults.at(table.place(row)):
            cell = forbidden.cell(row, "penalty")
            key = len(cells), penalty_in(cell) if cell else None
            alike.setdefault(key, []).extend(product(*map(roster.shifts, cells)))

    source = Source(table.source(table.header), "nobody may work these in a row")
    for (length, penalty), runs in alike.items():
        own, rows = rules.with_penalty(terms.FORBIDDEN_RUNS, penalty), Rows(tuple(runs), False)
        if length == 2:
            own.forbid_after(terms.FORBIDDEN_RUNS, roster.people, runs, source)
            continue
        for person, days in product(roster.people, roster.days.runs(length)):
            names = tuple(duty_name(person, day) for day in days)
            name = f"a forbidden run of {counted(length, 'day')} for {person} from {days[0]}"
            own.post(terms.FORBIDDEN_RUNS, TupleTable(names, rows, name[: limits.NAME_LENGTH.most]))
