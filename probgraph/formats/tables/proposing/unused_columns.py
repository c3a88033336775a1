"""Warning of a column that looks like a rule, and was not read as one."""

import re
from collections import defaultdict

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import (
    DomainTable,
    GroupTable,
    Part,
    Parts,
    RoomTable,
    RuleTable,
    ValueTable,
)
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.formats.tables.room_columns import has_marks
from probgraph.model.reading import DOMAINS, VALUES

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
_ABOUT_A_PERSON = frozenset(("email", "mail", "phone", "type", "category", "status"))
_CLOSED = frozenset(("closed", "unavailable", "blocked", "cancelled", "canceled", "holiday"))
_COUNTED = words.VARIABLE - words.VAGUE - words.VALUE | words.STAFF | words.GROUP - _PLACES
_REMEDIES = {
    DOMAINS: " Only the allowed values and the tables of rules restrict a variable.",
    VALUES: " Every row of this table counts as a value that can be used.",
}
_SAMPLE, _SMALLEST_HALL = 200, 25


def warn_of_column(parts: Parts, part: Part, at: int, known: set[str], values: Mentions) -> None:
    table = part.table
    header = words.words(table.header.cell(at))
    is_rule = bool(header & (words.FORBIDDEN | words.CLASH | words.FIXED))
    is_rule |= bool(header & words.SEATS) and any(cell[0].isdigit() for cell in table.cells[at])
    is_rule |= table.has_numbers(at) and words.is_bound(table.header.cell(at))
    roles = None
    if isinstance(part, DomainTable):
        roles = _rule_among_domains(parts, part, at, known, values)
        if table.has_numbers(at) and header & words.NEEDS and header & words.SLOT:
            roles = ["times", "length"]
    elif isinstance(part, ValueTable):
        roles = [] if _names_variables(table, at, known) else _rule_among_values(parts, part, at)
    elif isinstance(part, RoomTable):
        is_rule = (
            bool(header & words.FORBIDDEN) or _closes_some(table, at) or values.fill(table, at)
        )
    elif isinstance(part, GroupTable) and _has_other_people(part, at):
        both = table.choice(("group", at), *(("group", column) for column in part.groups))
        parts.warn(
            f"{table.place(None, at)}: the column {table.title(at)} was passed over, so one of "
            "them may be in two places at once.",
            both,
            table.choice(("ignore", at)),
        )
        return
    else:
        ruling = words.SEATS | words.ALLOWED - words.VALUE | words.FORBIDDEN
        is_rule = isinstance(part, RuleTable | GroupTable) and bool(header & ruling)
    options = [table.choice((role, at)) for role in (*(roles or ()), "ignore")]
    if "seats" in (roles or ()) and _would_hold_the_sizes(parts, table, at):
        raise table.doubt(f"the column {table.title(at)} could hold the seats.", *options)
    if is_rule or roles is not None:
        parts.warn(
            f"{table.place(None, at)}: the column {table.title(at)} looks like a rule, "
            f"and is not used as one.{_REMEDIES.get(part.kind, '') * (roles == [])}",
            *options,
        )


def _has_other_people(part: GroupTable, column: int) -> bool:
    """Tell whether a column beside students and their exams would tie exams that they do not."""
    table = part.table
    header = words.words(table.heading(column))
    if "group" in table.chosen.values() or not part.groups or len(part.members) != 1:
        return False
    if not header & (words.GROUP - words.SITTER) or header & _ABOUT_A_PERSON:
        return False
    of_group: dict[str, set[str]] = defaultdict(set)
    events: dict[str, set[str]] = defaultdict(set)
    for row in table.filled_rows:
        if row.cell(column):
            of_group[row.cell(part.groups[0])].add(row.cell(column))
            events[row.cell(column)].add(row.cell(part.members[0]))
    describes_the_student = 10 * sum(len(own) > 1 for own in of_group.values()) < len(of_group)
    if describes_the_student and not header & words.PERSON:
        return False
    return max(map(len, events.values()), default=0) > 1


def _would_hold_the_sizes(parts: Parts, table: FoundTable, at: int) -> bool:
    """Tell whether some column of the domains fits in its largest number, but not all at once."""

    def numbers(own: FoundTable, column: int) -> list[int]:
        return [int(cell) for cell in own.cells[column].elements() if cell.isdecimal()]

    most = max(numbers(table, at), default=0)
    columns = [(one.table, n) for one in parts.domains for n in one.attributes]
    sizes = (
        numbers(own, n) for own, n in columns if n in own.cells and n not in own.headed(words.END)
    )
    return any(max(own, default=0) <= most < sum(own) and most >= _SMALLEST_HALL for own in sizes)


def _rule_among_domains(
    parts: Parts, part: DomainTable, at: int, known: set[str], values: Mentions
) -> list[str] | None:
    """Return None for a plain attribute, or else the roles that would make a rule of it."""
    table = part.table
    header, is_number = words.words(table.header.cell(at)), table.has_numbers(at)
    cells = _pieces(table, at)
    is_planned = any(one.table.name == table.name for one in parts.plans)
    if at in part.named_by or (is_planned and header & (words.SLOT | words.WHEN | words.END)):
        return None
    shares = len(set(cells)) < len(cells) and table.is_unique(part.variable)
    if header & (words.GROUP - _PLACES | words.ROOM) and shares and not is_number:
        if header & words.ROOM and parts.rooms and not is_planned:
            return ["needs", "group"]
        return None if is_planned and header & words.ROOM else ["group"]
    lists_the_values = parts.values is not None and parts.values.table.name == table.name
    names_values = (
        table.is_unique(part.variable) and not lists_the_values and values.fill(table, at)
    )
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
    if header & words.COSTS:
        return ["penalty"] if part.room is None else []
    if header & words.LENGTH:
        return None
    if has_marks(table, at) and not header & words.OPEN and not header & _COUNTED:
        return None
    if header and header <= words.SLOT and not table.header.cell(at).endswith("s"):
        return None  # It numbers the sessions of a day.
    if header & (words.VALUE | words.END | words.REMARK) and not header & (_COUNTED | words.SIZE):
        return None
    has_sizes = any(one.table.has_numbers(n) for one in parts.domains for n in one.attributes)
    roles = ["seats"] * (part.seats is None and has_sizes and not header & _COUNTED - words.SIZE)
    if header & (_COUNTED | words.OPEN) or words.is_bound(table.header.cell(at)):
        return roles + ["at most", "at least"] * (part.room is None)
    return roles or None
