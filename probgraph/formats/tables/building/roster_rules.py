"""A roster's cover, each person's limits, and the runs of shifts that nobody may work."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.seats import number
from probgraph.formats.tables.building.shortfalls import with_shortfalls
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.parts import Parts
from probgraph.formats.tables.roster_parts import RUN_JOINT, Bound, CoverTable, RunTable, StaffTable
from probgraph.model import declaring, limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.rules import PairTable
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.domain import Value
from probgraph.model.schedule.labels import labelled
from probgraph.model.schedule.roster import duty_name, overlapping_shifts
from probgraph.model.schedule.schedule import Source


def post_rules(parts: Parts, roster: Roster, builder: Builder) -> None:
    for part in parts.roster:
        if isinstance(part, CoverTable):
            _post_cover(parts, part, roster, builder)
        elif isinstance(part, StaffTable):
            _post_limits(parts, part, roster, builder)
        elif isinstance(part, RunTable):
            _post_runs(parts, part, roster, builder)
    _keep_shifts_apart(roster, builder)


def _keep_shifts_apart(roster: Roster, builder: Builder) -> None:
    """Nobody starts a shift while the night before is still going on."""
    shifts = [slot for slot in declaring.calendar_of(builder).slots if slot.value in roster.work]
    overlapping = list(overlapping_shifts(shifts))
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


def _post_cover(parts: Parts, cover: CoverTable, roster: Roster, builder: Builder) -> None:
    table = cover.table
    covered: set[str] = set()
    counts: list[Count] = []
    day_cell = ""
    for row in table.rows:
        if words.is_total(row.first) or not any(map(row.cell, cover.numbers)):
            table.skipped.append(row)
            continue
        if cover.day is not None:
            day_cell = row.text(cover.day) or day_cell
        for at, role in cover.numbers.items():
            with parts.faults.at(table.place(row, at)):
                days = roster.days.named(
                    table.header.text(at) if cover.across == "days" else day_cell
                )
                covered.update(days)
                if row.cell(at) not in ("", "-"):
                    counts += _cover_counts(cover, roster, builder, row, at, role, days)
    for count in with_shortfalls(parts, table, counts, roster.plan()):
        builder.count(count)
    if not covered:
        parts.doubt(f"{table.place()}: none of these days is on the roster, so no cover is asked.")
    elif bare := [day for day in roster.days.names if day not in covered]:
        parts.doubt(f"{table.place()}: no cover is asked for {listed(bare)}.")


def _cover_counts(
    cover: CoverTable,
    roster: Roster,
    builder: Builder,
    row: Line,
    column: int,
    role: str,
    days: Sequence[str],
) -> Iterator[Count]:
    code = "" if cover.shift is None else row.cell(cover.shift)
    if cover.across == "shifts":
        code = cover.table.header.cell(column)
    elif cover.shift is not None and not code:
        raise InputError("this row names no shift.")
    shifts = roster.shifts(code) if code else roster.work
    bound: dict[str, Any] = {role.replace(" ", "_"): number(row.cell(column))}
    if bound.get("at_least") == 0:
        return
    among = "" if cover.among is None else row.text(cover.among)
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
            units=("on duty", "needed" if role == "at least" else "allowed"),
            **bound,
        )


def _post_limits(parts: Parts, staff: StaffTable, roster: Roster, builder: Builder) -> None:
    for (person, row), (at, bound) in product(roster.rows_of(staff), staff.bounds.items()):
        if row.cell(at) not in ("", "-"):
            with parts.faults.at(staff.table.place(row, at)):
                title = staff.table.header.text(at)
                for count in _limit_counts(roster, person, bound, row.cell(at), title):
                    builder.count(count)
                    source = Source(staff.table.sheet.source(row))
                    builder.sources.of_limits[count.name or title] = source


def _limit_counts(
    roster: Roster, person: str, bound: Bound, cell: str, title: str
) -> Iterator[Count]:
    shifts = roster.shifts(bound.shift) if bound.shift else roster.work
    amount = number(cell)
    if not isinstance(amount, int):
        raise InputError(f"{quote(cell)} is no whole number of shifts.")
    if bound.role == "in a row":
        spans = {f"from {days[0]}": days for days in roster.days.runs(amount + 1)}
    elif bound.is_weekly:
        spans = {f"in {week}": days for week, days in roster.days.weeks().items()}
    else:
        spans = {"": roster.days.names}
    longest = max(map(len, spans.values()), default=0)
    for when, days in spans.items():
        names = [duty_name(person, day) for day in days]
        name = f"{title} of {person} {when}".strip()[: limits.NAME_LENGTH.most]
        if bound.role != "at least":
            yield Count(names, shifts, at_most=amount, name=name, units=("shifts", "allowed"))
        elif amount and len(days) == longest:  # The days that a last week lacks may be worked.
            yield Count(names, shifts, at_least=amount, name=name, units=("shifts", "needed"))


def _post_runs(parts: Parts, part: RunTable, roster: Roster, builder: Builder) -> None:
    table = part.table
    by_length: dict[int, list[tuple[Value, ...]]] = {}
    for row in table.rows:
        cells = [*filter(None, map(row.cell, part.columns))]
        if len(part.columns) == 1 and cells and not words.is_note(row.first):
            cells = pieces(cells[0], RUN_JOINT)
        if len(cells) < 2:
            if row not in table.skipped and not any(
                table is one.table for one in parts.every if one is not part
            ):
                table.skipped.append(row)
            continue
        with parts.faults.at(table.place(row)):
            by_length.setdefault(len(cells), []).extend(product(*map(roster.shifts, cells)))
    source = Source(table.sheet.source(table.header), "nobody may work these in a row")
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
