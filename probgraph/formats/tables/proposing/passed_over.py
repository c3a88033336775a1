"""Warning of what looks like a rule and was not read as one, table by table."""

import re
from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Parts,
    SquareTable,
)
from probgraph.formats.tables.proposing.group_tables import group_columns
from probgraph.formats.tables.proposing.leftovers import values_in
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.formats.tables.proposing.plan_tables import is_single
from probgraph.formats.tables.proposing.rule_tables import holding_variables, paired_columns
from probgraph.formats.tables.proposing.unused_columns import warn_of_column
from probgraph.formats.tables.proposing.value_tables import day_and_period, day_and_time
from probgraph.model.reading import DOMAINS, LIMITS, RULES, SKIP

_SEATS = re.compile(r"\d ?(seats|places|desks)\b|\b(seats|capacity)\W+\d", re.IGNORECASE)
_ABLE = frozenset(("qualified", "eligible", "can", "possible", "preferred"))
_SAMPLE = 200


def warn_of_the_rest(parts: Parts, tables: Sequence[FoundTable], known: set[str]) -> None:
    values = Mentions(values_in(parts.domains), [parts.values.table] if parts.values else [])
    in_limits = {
        folded(piece)
        for one in parts.limits
        for row in one.table.rows
        for cell in row.cells
        for piece in cell.split(",")
    }
    for table in tables:
        own = [one for one in parts.every if one.table.name == table.name]
        if not own:
            _warn_of_table(parts, table, known, values)
            continue
        own.sort(key=lambda part: part is parts.values)  # The slots may be made from its rows.
        roles = {at: role for one in own for at, role in one.roles.items()}
        for at in sorted({*table.columns, *table.details}):
            is_used = roles.get(at, "attribute") != "attribute"
            if not is_used and table.cells[at] and folded(table.header.cell(at)) not in in_limits:
                warn_of_column(parts, own[0], at, known, values)
    _warn_of_plans(parts, known)
    _warn_of_gaps_in_squares(parts)
    _warn_of_qualifications(parts)
    if not parts.rooms and not parts.limits and not (parts.values and parts.values.seats):
        _warn_of_seats_in_titles(parts)


def _warn_of_gaps_in_squares(parts: Parts) -> None:
    for one in (one for one in parts.pair_rules if isinstance(one, SquareTable)):
        table = one.table
        is_named = words.words(f"{table.name} {table.header.cell(one.side)}") & words.GAP
        cells = [
            row.cell(at)
            for row in table.rows
            for at in one.across
            if folded(row.cell(one.side)) != folded(table.header.cell(at))
        ]
        if (
            is_named
            and not table.kind
            and any(cell.isdecimal() and int(cell) > 1 for cell in cells)
        ):
            parts.warn(
                f"{table.place()}: these numbers look like gaps, and count only as 'different'. "
                "For gaps, write a row for each pair, with a column 'gap'.",
                table.taken_as(RULES),
            )


def _warn_of_qualifications(parts: Parts) -> None:
    """Who could teach a course need not be the one who does."""
    for part in parts.pair_rules:
        if not isinstance(part, GroupTable):
            continue
        table = part.table
        for at in table.headed(_ABLE):
            if at in (*part.groups, *part.members) and at not in table.chosen and not table.kind:
                parts.warn(
                    f"{table.place(None, at)}: {table.title(at)} is taken to say who is there, "
                    "and not only who could be. Choosing among people is not supported.",
                    table.choice((part.roles[at], at))._replace(label="That is right"),
                    table.choice(("ignore", at)) if at in part.groups else table.taken_as(SKIP),
                )


def _warn_of_seats_in_titles(parts: Parts) -> None:
    for table in (one.table for one in parts.every):
        for line in table.sheet.lines[:5]:
            if line.number < table.header.number and _SEATS.search(" ".join(line.cells)):
                parts.warn(
                    f"{table.place(line)}: the seats in this title limit nothing. "
                    "Give the table of values a column 'Seats'."
                )
                return


def _warn_of_plans(parts: Parts, known: set[str]) -> None:
    for one in (one for one in parts.plans if not one.is_a_column):
        name, table = words.words(one.table.name), one.table
        is_whole = table.names[one.variable] >= known - _remarks(parts)
        if not table.kind and (name & words.FIXED or not (name & words.PLAN or is_whole)):
            parts.warn(
                f"{table.place()}: this table is taken for a plan, so its values are not fixed. "
                "To fix one, make it the variable's whole domain.",
                table.taken_as("plan"),
            )
    if parts.domains and all(map(is_single, parts.domains)) and not parts.domains[0].table.kind:
        _warn_of_single_values(parts, parts.domains[0])


def _warn_of_single_values(parts: Parts, one: DomainTable) -> None:
    table = one.table
    cells = {folded(" ".join(map(row.cell, one.values))) for row in table.filled_rows}
    cause = f"{table.place(None, one.values[0])}: each variable has one value, so nothing can move."
    if table.pinned("values") or "" in cells:
        return
    if own := parts.values:
        listed = {folded(" ".join(map(row.cell, own.values))) for row in own.table.rows}
        if one.values[1:] or cells <= listed:
            options = (
                table.choice(*((role, at) for at in one.values)) for role in ("plan", "values")
            )
            parts.warn(f"{cause} This may be a plan.", *options)
    elif words.words(table.name) & words.PLAN:
        parts.warn(
            f"{cause} If this is a plan, add a table of values.",
            table.taken_as(DOMAINS),
            table.choice(*(("plan", at) for at in one.values)),
        )
    elif len(table.filled_rows) > 1:
        parts.doubt(
            cause,
            table.taken_as(DOMAINS)._replace(label="That is right: each is fixed"),
            table.choice(*(("attribute", at) for at in one.values)),
            table.choice(*(("plan", at) for at in one.values)),
        )


def _remarks(parts: Parts) -> set[str]:
    rows = ((one, row) for one in parts.domains for row in one.table.rows)
    return {folded(row.cell(one.variable)) for one, row in rows if sum(map(bool, row.cells)) < 2}


def _warn_of_table(parts: Parts, table: FoundTable, known: set[str], values: Mentions) -> None:
    is_for_one = folded(table.name) in known  # Such as a sheet with one exam's students.
    if (len(table.columns) < 2 and not is_for_one) or not table.filled_rows:
        return
    settings = [row.first for row in table.rows[:_SAMPLE] if any(map(str.isdigit, row.cells[1:3]))]
    headers = " ".join([table.name, *table.header.cells, *settings * (len(table.columns) < 4)])
    ruling = words.FORBIDDEN | words.SEATS | words.CLASH | words.FIXED | words.RULE | words.GAP
    grouping = group_columns(table)
    names_variables = holding_variables(table, known) and (
        grouping or table.headed(words.VALUE | words.ALLOWED)
    )
    is_headed_so = bool(
        is_for_one
        or words.words(headers) & ruling
        or words.is_bound(headers)
        or paired_columns(table)
        or (grouping and set(table.headed(words.VARIABLE - words.VAGUE)) - set(grouping))
    )
    first = table.columns[0]
    is_of_people = first in table.keys and not is_for_one and first in table.headed(words.PERSON)
    if is_of_people and not (words.words(headers) & ruling or words.is_bound(headers)):
        is_headed_so = False  # It only describes those whom another table names.
    is_of_times = first in table.headed(words.PRESENT) and bool(table.headed(words.WHEN))
    if is_of_times and not is_headed_so and not names_variables:
        when = day_and_period(table) or day_and_time(table) or table.headed(words.WHEN)[:1]
        parts.warn(
            f"{table.place()}: these may be the times when each {table.title(first)} is free, or "
            "is not. They were passed over.",
            *(table.choice(*((role, at) for at in when)) for role in ("unavailable", "values")),
            table.taken_as(SKIP),
        )
    elif is_headed_so or names_variables or any(values.fill(table, at) for at in table.columns):
        parts.warn(
            f"{table.place()}: this table looks like a rule, and was passed over.",
            *(table.choice(("group", at)) for at in grouping[:1] if names_variables),
            *([table.taken_as(LIMITS)] if words.is_bound(headers) else []),
            table.taken_as(SKIP),
        )
