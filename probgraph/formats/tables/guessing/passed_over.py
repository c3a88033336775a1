"""Warning of the tables and columns that look like a rule, and were not read as one."""

import re
from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.lists import pieces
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
from probgraph.model.reading import LIMITS, SKIP

_BOUND = re.compile(r"\b(max|min|at most|at least|limit|quota|needed|required)", re.IGNORECASE)
_PLACES = frozenset(("site", "sites", "mast", "masts"))


def warn_of_the_rest(parts: Parts, tables: Sequence[FoundTable], known: set[str]) -> None:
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
