"""The columns and tables that are left once the main roles are given.

They are sizes and attributes, or they are passed over, with a warning if they look like a rule.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.lists import has_lists, pieces, without_date_commas
from probgraph.formats.tables.guessing.domain_tables import CHOSEN, strength
from probgraph.formats.tables.guessing.group_tables import group_columns
from probgraph.formats.tables.guessing.rule_tables import holding_variables
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Part,
    Parts,
    RuleTable,
    ValueTable,
)
from probgraph.model.reading import DOMAINS, LIMITS, SKIP

_BOUND = re.compile(r"\b(max|min|at most|at least|limit|quota|needed|required)", re.IGNORECASE)
_PLACES = frozenset(("site", "sites", "mast", "masts"))


def values_in(domains: Sequence[DomainTable]) -> set[str]:
    """Return roughly the values that the domains name, folded."""
    cells = [one.table.header.cell(at) for one in domains for at in one.grid]
    cells += [cell for one in domains for at in one.values for cell in one.table.cells[at]]
    found = {
        folded(p) for cell in cells for p in pieces(without_date_commas(cell), r"[;,|\n]|\.\.")
    }
    return found - words.EVERYTHING - words.NOTHING


def refuse_exclusions(one: DomainTable) -> None:
    table = one.table
    if strength(one) == CHOSEN:
        return
    header = table.header.cell(one.values[0] if one.values else one.variable)
    if words.words(f"{header} {table.name}") & words.FORBIDDEN:
        raise table.doubt("this seems to list what is ruled out. List what is allowed.")
    headers = " ".join(table.header.cells).casefold()
    has_ends = any(
        re.search(rf"\b{low}", headers) and re.search(rf"\b{high}", headers)
        for low, high in (("min", "max"), ("low", "high"), ("lower", "upper"))
    )
    is_single = one.values and table.is_unique(one.variable) and not has_lists(table, one.values[0])
    if has_ends and strength(one) < 3 and is_single:
        raise table.doubt(
            "this seems to list bands, and gives each row only one value. If those are the "
            "domains, say so.",
            table.taken_as(DOMAINS),
        )


def complete(parts: Parts, tables: Sequence[FoundTable], known: set[str]) -> None:
    has_seats = bool(parts.rooms or (parts.values and parts.values.seats is not None))
    parts.domains = [_with_attributes(one, has_seats) for one in parts.domains]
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
            _warn_of_table(parts, table, known)
            continue
        roles = {at: role for one in own for at, role in one.roles.items()}
        for at in table.columns:
            is_used = roles.get(at, "attribute") != "attribute"
            if not is_used and table.cells[at] and folded(table.header.cell(at)) not in in_limits:
                _warn_of_column(parts, own[0], at, known)
    for one in parts.plans:
        name, table = words.words(one.table.name), one.table
        is_whole = table.names[one.variable] >= known - _remarks(parts)
        if not table.kind and (name & words.FIXED or not (name & words.PLAN or is_whole)):
            parts.warn(
                f"{table.place()}: this table is taken for a plan, so its values are not fixed. "
                "To fix one, make it the variable's whole domain.",
                table.taken_as("plan"),
            )


def _remarks(parts: Parts) -> set[str]:
    rows = ((one, row) for one in parts.domains for row in one.table.rows)
    return {folded(row.cell(one.variable)) for one, row in rows if sum(map(bool, row.cells)) < 2}


def _with_attributes(one: DomainTable, has_seats: bool) -> DomainTable:
    table = one.table
    chosen = [at for at, role in table.chosen.items() if role == "attribute"]
    rest = [at for at in table.columns if at not in one.roles and table.cells[at]]
    attributes = sorted(at for at in (*rest, *chosen) if table.header.cell(at))
    numbers = [at for at in rest if table.has_numbers(at) and at not in table.chosen]
    headed = [at for at in table.headed(words.SIZE | words.SEATS) if at in numbers]
    sizes = table.pinned("size") or headed
    if has_seats and len(sizes) > 1:
        raise table.doubt(
            f"the size that needs seats could be in {listed(map(table.title, sizes), word='or')}.",
            *(table.choice(("size", at)) for at in sizes),
        )
    return replace(one, attributes=attributes, size=sizes[0] if has_seats and sizes else None)


def _warn_of_table(parts: Parts, table: FoundTable, known: set[str]) -> None:
    headers = " ".join([table.name, *table.header.cells])
    ruling = words.FORBIDDEN | words.SEATS | words.CLASH | words.FIXED | words.RULE | words.GAP
    names_variables = holding_variables(table, known) and (
        group_columns(table) or table.headed(words.VALUE | words.ALLOWED)
    )
    is_table = len(table.columns) > 1 and table.filled_rows
    if is_table and (words.words(headers) & ruling or _BOUND.search(headers) or names_variables):
        parts.warn(
            f"{table.place()}: this table looks like a rule, and was passed over.",
            *(table.choice(("group", at)) for at in group_columns(table)[:1] if names_variables),
            *[table.taken_as(LIMITS)] * bool(_BOUND.search(headers)),
            table.taken_as(SKIP),
        )


def _warn_of_column(parts: Parts, part: Part, at: int, known: set[str]) -> None:
    table, roles = part.table, []
    header = words.words(table.header.cell(at))
    is_number = table.has_numbers(at)
    is_rule = bool(header & (words.FORBIDDEN | words.CLASH | words.FIXED | words.SEATS))
    is_rule |= bool(is_number and _BOUND.search(table.header.cell(at)))
    if isinstance(part, DomainTable):
        cells = [folded(p) for cell in table.cells[at].elements() for p in pieces(cell, "[;,]")]
        shares = len(set(cells)) < len(cells) and table.is_unique(part.variable)
        if header & words.GROUP - _PLACES and shares and not is_number:
            is_rule, roles = True, ["group"]
        is_rule |= not is_number and 2 * sum(cell in known for cell in cells) > len(cells)
        is_rule |= bool(header & words.ALLOWED - words.VALUE)
    elif isinstance(part, ValueTable) and part.seats is None and is_number:
        has_numbers = any(
            one.table.has_numbers(n)
            for one in parts.domains
            for n in one.attributes
            if n in one.table.cells
        )
        if has_numbers and not header & (words.VALUE | words.END | words.REMARK):
            is_rule, roles = True, ["seats"]
    elif isinstance(part, RuleTable | GroupTable):
        is_rule = bool(header & words.SEATS)
    elif not isinstance(part, ValueTable):
        is_rule = False
    if is_rule:
        parts.warn(
            f"{table.place(None, at)}: the column {table.title(at)} looks like a rule, "
            "and is not used as one.",
            *(table.choice((role, at)) for role in (*roles, "ignore")),
        )
