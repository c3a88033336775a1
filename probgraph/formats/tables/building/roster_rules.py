"""A roster's cover, each person's limits, and the runs of shifts that nobody may work."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.seats import number
from probgraph.formats.tables.building.shortfalls import with_shortfalls
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, RUNS, STAFF
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model import declaring, limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.rules import PairTable
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.domain import Value
from probgraph.model.schedule.labels import labelled
from probgraph.model.schedule.roster import duty_name, too_close_shifts
from probgraph.model.schedule.schedule import Source

RUN_JOINT = r"\s*(?:->|[,;>\u2192]|\b[Tt]hen\b)\s*"
"""What stands between the shifts of a run in one cell."""
_BOUNDS = ("at_least", "at_most", "in_a_row")


def post_rules(relations: Relations, roster: Roster, builder: Builder) -> None:
    for relation in relations.of(DUTIES, STAFF, COVER, RUNS):
        if relation.holds == COVER:
            _post_cover(relations, relation, roster, builder)
        elif relation.holds == RUNS:
            _post_runs(relations, relation, roster, builder)
        elif relation.has(*_BOUNDS):
            _post_limits(relations, relation, roster, builder)
    _keep_shifts_apart(roster, builder)


def _keep_shifts_apart(roster: Roster, builder: Builder) -> None:
    """Nobody starts a shift while the night before is still going on."""
    shifts = [slot for slot in declaring.calendar_of(builder).slots if slot.value in roster.work]
    overlapping = list(too_close_shifts(shifts))
    if not overlapping:
        return
    nights, mornings = map(list, zip(*overlapping, strict=True))
    rule, source = (
        PairTable(nights, mornings, allowed=False),
        Source("", "one shift ends before the next starts"),
    )
    for person, days in product(roster.people, roster.days.runs(2)):
        first, second = (duty_name(person, day) for day in days)
        builder.constrain(first, second, rule, "the shifts' hours")
        builder.sources.add(first, second, source)


def _post_cover(relations: Relations, cover: Relation, roster: Roster, builder: Builder) -> None:
    table = cover.table
    numbers = sorted((at, side) for side in ("at_least", "at_most") for at in cover.columns(side))
    covered: set[str] = set()
    counts: list[Count] = []
    for row in table.rows:
        if not table.from_cells and not any(row.cell(at) for at, _ in numbers):
            table.skipped.append(row)
            continue
        for at, side in numbers:
            with relations.faults.at(table.place(row, at)):
                days = roster.days.named(cover.text(row, "day"))
                covered.update(days)
                if row.cell(at) not in ("", "-"):
                    counts += _cover_counts(cover, roster, builder, row, at, side, days)
    for count in with_shortfalls(relations, cover, counts, roster.plan()):
        builder.count(count)
    if not covered:
        relations.doubt(
            f"{table.place()}: none of these days is on the roster, so no cover is asked."
        )
    elif bare := [day for day in roster.days.names if day not in covered]:
        relations.doubt(f"{table.place()}: no cover is asked for {listed(bare)}.")


def _cover_counts(
    cover: Relation,
    roster: Roster,
    builder: Builder,
    row: Line,
    column: int,
    side: str,
    days: Sequence[str],
) -> Iterator[Count]:
    code = cover.cell(row, "shift")
    if cover.has("shift") and not code:
        raise InputError("this row names no shift.")
    shifts = roster.shifts(code) if code else roster.work
    bound: dict[str, Any] = {side: number(row.cell(column))}
    if bound.get("at_least") == 0:
        return
    among = cover.text(row, "among")
    chosen = None
    if among and among.casefold() not in words.EVERYTHING:
        chosen = set(labelled(among, builder.attributes.of_variables))
        if not chosen:
            raise InputError(f"nobody on the roster is {quote(among)}.")
    for day in days:
        names = [duty_name(person, day) for person in roster.people]
        what = " ".join(filter(None, [among, "cover", code and f"of {listed(shifts, word='or')}"]))
        yield Count(
            [name for name in names if chosen is None or name in chosen],
            shifts,
            name=f"{what} on {day}"[: limits.NAME_LENGTH.most],
            units=("on duty", "needed" if side == "at_least" else "allowed"),
            **bound,
        )


def _post_limits(relations: Relations, staff: Relation, roster: Roster, builder: Builder) -> None:
    table = staff.table
    bounds = sorted((at, side) for side in _BOUNDS for at in staff.columns(side))
    for (person, row), (at, side) in product(roster.rows_of(staff), bounds):
        if row.cell(at) not in ("", "-"):
            with relations.faults.at(table.place(row, at)):
                title = table.header.text(at)
                for count in _limit_counts(
                    roster, person, side, staff.taken(at), row.cell(at), title
                ):
                    builder.count(count)
                    builder.sources.of_limits[count.name or title] = Source(table.source(row))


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
        elif amount and len(days) == longest:  # The days that a last week lacks may be worked.
            yield Count(names, shifts, at_least=amount, name=name, units=("shifts", "needed"))


def _post_runs(relations: Relations, forbidden: Relation, roster: Roster, builder: Builder) -> None:
    table, columns = forbidden.table, forbidden.columns("shifts")
    by_length: dict[int, list[tuple[Value, ...]]] = {}
    for row in table.rows:
        cells = [*filter(None, map(row.cell, columns))]
        if len(columns) == 1 and cells:
            cells = lists.pieces(cells[0], RUN_JOINT)
        if len(cells) < 2:
            if not forbidden.elsewhere:
                table.skipped.append(row)
            continue
        with relations.faults.at(table.place(row)):
            by_length.setdefault(len(cells), []).extend(product(*map(roster.shifts, cells)))

    source = Source(table.source(table.header), "nobody may work these in a row")
    for length, runs in by_length.items():
        pairs = PairTable([run[0] for run in runs], [run[1] for run in runs], allowed=False)
        rows = Rows(tuple(runs), allowed=False)
        for person, days in product(roster.people, roster.days.runs(length)):
            names = tuple(duty_name(person, day) for day in days)
            if length == 2:
                builder.constrain(names[0], names[1], pairs, table.place())
                builder.sources.add(names[0], names[1], source)
            elif builder.skips_non_binary:
                builder.leave_out("table", 0)
            else:
                name = f"a forbidden run of {counted(length, 'day')} for {person} from {days[0]}"
                builder.keep(TupleTable(names, rows, name[: limits.NAME_LENGTH.most]))
