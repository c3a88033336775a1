"""Warning of the tables and columns that look like a rule, and were not read as one."""

import re
from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.guessing.group_tables import group_columns
from probgraph.formats.tables.guessing.leftovers import values_in
from probgraph.formats.tables.guessing.mentions import Mentions
from probgraph.formats.tables.guessing.plan_tables import is_single
from probgraph.formats.tables.guessing.rule_tables import holding_variables, paired_columns
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Part,
    Parts,
    RoomTable,
    RuleTable,
    SquareTable,
    ValueTable,
)
from probgraph.model.reading import DOMAINS, LIMITS, RULES, SKIP, VALUES

_PLACES = frozenset(("site", "sites", "mast", "masts"))
_DEMANDS = frozenset(("earliest", "latest", "deadline", "due", "only", "must", "needs", "requires"))
_REMARKS = frozenset(
    f"{word}{ending}"
    for word in ("note", "comment", "remark", "constraint", "requirement", "restriction")
    for ending in ("", "s")
)
_DEMAND = re.compile(
    r"\b(must|only|cannot|can't|avoid|before|after|same (day|slot|time)"
    r"|not (on|with|mon|tue|wed|thu|fri))",
    re.IGNORECASE,
)
_SEATS = re.compile(r"\d ?(seats|places|desks)\b|\b(seats|capacity)\W+\d", re.IGNORECASE)
_CLOSED = frozenset(("closed", "unavailable", "blocked", "cancelled", "canceled", "holiday"))
_COUNTED = words.VARIABLE - words.VAGUE - words.VALUE | words.STAFF | words.GROUP - _PLACES
_REMEDIES = {
    DOMAINS: " Only the allowed values and the tables of rules restrict a variable.",
    VALUES: " Every row of this table counts as a value that can be used.",
}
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
        roles = {at: role for one in own for at, role in one.roles.items()}
        for at in table.columns:
            is_used = roles.get(at, "attribute") != "attribute"
            if not is_used and table.cells[at] and folded(table.header.cell(at)) not in in_limits:
                _warn_of_column(parts, own[0], at, known, values)
    _warn_of_plans(parts, known)
    _warn_of_gaps_in_squares(parts)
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
        parts.warn(f"{cause} If this is a plan, add a table of values.", table.taken_as(DOMAINS))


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
    is_headed_so = (
        is_for_one
        or words.words(headers) & ruling
        or words.is_bound(headers)
        or paired_columns(table)
        or (grouping and set(table.headed(words.VARIABLE - words.VAGUE)) - set(grouping))
    )
    if is_headed_so or names_variables or any(values.fill(table, at) for at in table.columns):
        parts.warn(
            f"{table.place()}: this table looks like a rule, and was passed over.",
            *(table.choice(("group", at)) for at in grouping[:1] if names_variables),
            *[table.taken_as(LIMITS)] * words.is_bound(headers),
            table.taken_as(SKIP),
        )


def _warn_of_column(parts: Parts, part: Part, at: int, known: set[str], values: Mentions) -> None:
    table = part.table
    header = words.words(table.header.cell(at))
    is_rule = bool(header & (words.FORBIDDEN | words.CLASH | words.FIXED | words.SEATS))
    is_rule |= table.has_numbers(at) and words.is_bound(table.header.cell(at))
    roles = None
    if isinstance(part, DomainTable):
        roles = _rule_among_domains(parts, part, at, known, values)
    elif isinstance(part, ValueTable):
        roles = [] if _names_variables(table, at, known) else _rule_among_values(parts, part, at)
    elif isinstance(part, RoomTable):
        is_rule = (
            bool(header & words.FORBIDDEN) or _closes_some(table, at) or values.fill(table, at)
        )
    else:
        is_rule = isinstance(part, RuleTable | GroupTable) and bool(header & words.SEATS)
    if is_rule or roles is not None:
        parts.warn(
            f"{table.place(None, at)}: the column {table.title(at)} looks like a rule, "
            f"and is not used as one.{_REMEDIES.get(part.kind, '') * (roles == [])}",
            *(table.choice((role, at)) for role in (*(roles or ()), "ignore")),
        )


def _rule_among_domains(
    parts: Parts, part: DomainTable, at: int, known: set[str], values: Mentions
) -> list[str] | None:
    """Return None for a plain attribute, or else the roles that would make a rule of it."""
    table = part.table
    header, is_number = words.words(table.header.cell(at)), table.has_numbers(at)
    cells = _pieces(table, at)
    shares = len(set(cells)) < len(cells) and table.is_unique(part.variable)
    if header & (words.GROUP - _PLACES | words.ROOM) and shares and not is_number:
        is_planned = any(one.table.name == table.name for one in parts.plans)
        return None if is_planned and header & words.ROOM else ["group"]
    names_values = table.is_unique(part.variable) and values.fill(table, at)
    is_headed_so = header & (words.ALLOWED - words.VALUE | _DEMANDS)
    is_in_words = header & _REMARKS and any(map(_DEMAND.search, table.cells[at]))
    is_rule = _names_variables(table, at, known) or names_values or is_headed_so or is_in_words
    return [] if is_rule else None


def _pieces(table: FoundTable, at: int) -> list[str]:
    return [folded(p) for cell in table.cells[at].elements() for p in pieces(cell, "[;,]")]


def _names_variables(table: FoundTable, at: int, known: set[str]) -> bool:
    cells = _pieces(table, at)
    return not table.has_numbers(at) and 2 * sum(cell in known for cell in cells) > len(cells)


def _closes_some(table: FoundTable, at: int) -> bool:
    cells = words.words(" ".join(list(table.cells[at])[:_SAMPLE]))
    differs = len({row.cell(at).casefold() for row in table.rows}) > 1
    return differs and bool(at in table.headed(words.OPEN) or cells & _CLOSED)


def _rule_among_values(parts: Parts, part: ValueTable, at: int) -> list[str] | None:
    table = part.table
    header = words.words(table.header.cell(at))
    if not table.has_numbers(at):
        return [] if _closes_some(table, at) else None
    if header & (words.VALUE | words.END | words.REMARK) and not header & _COUNTED:
        return None
    has_sizes = any(one.table.has_numbers(n) for one in parts.domains for n in one.attributes)
    roles = ["seats"] * (part.seats is None and has_sizes and not header & _COUNTED - words.SIZE)
    if header & (_COUNTED | words.OPEN) or words.is_bound(table.header.cell(at)):
        return roles + ["at most", "at least"] * (part.room is None)
    return roles or None
