"""Warning of the tables and columns that look like a rule, and were not read as one."""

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
    RuleTable,
    ValueTable,
)
from probgraph.model.reading import DOMAINS, LIMITS, SKIP, VALUES

_PLACES = frozenset(("site", "sites", "mast", "masts"))
_DEADLINES = frozenset(("earliest", "latest", "deadline", "due"))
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
    if len(table.columns) < 2 or not table.filled_rows:
        return
    headers = " ".join([table.name, *table.header.cells])
    ruling = words.FORBIDDEN | words.SEATS | words.CLASH | words.FIXED | words.RULE | words.GAP
    grouping = group_columns(table)
    names_variables = holding_variables(table, known) and (
        grouping or table.headed(words.VALUE | words.ALLOWED)
    )
    is_headed_so = (
        words.words(headers) & ruling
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
        roles = _rule_among_values(parts, part, at)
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
    cells = [folded(p) for cell in table.cells[at].elements() for p in pieces(cell, "[;,]")]
    shares = len(set(cells)) < len(cells) and table.is_unique(part.variable)
    if header & words.GROUP - _PLACES and shares and not is_number:
        return ["group"]
    names_variables = not is_number and 2 * sum(cell in known for cell in cells) > len(cells)
    names_values = table.is_unique(part.variable) and values.fill(table, at)
    is_headed_so = header & (words.ALLOWED - words.VALUE | _DEADLINES)
    return [] if names_variables or names_values or is_headed_so else None


def _rule_among_values(parts: Parts, part: ValueTable, at: int) -> list[str] | None:
    table = part.table
    header = words.words(table.header.cell(at))
    if not table.has_numbers(at):
        cells = words.words(" ".join(list(table.cells[at])[:_SAMPLE]))
        differs = len({row.cell(at).casefold() for row in table.rows}) > 1
        return [] if differs and (header & words.OPEN or cells & _CLOSED) else None
    if header & (words.VALUE | words.END | words.REMARK) and not header & _COUNTED:
        return None
    has_sizes = any(one.table.has_numbers(n) for one in parts.domains for n in one.attributes)
    roles = ["seats"] * (part.seats is None and has_sizes and not header & _COUNTED - words.SIZE)
    if header & (_COUNTED | words.OPEN) or words.is_bound(table.header.cell(at)):
        return roles + ["at most", "at least"] * (part.room is None)
    return roles or None
