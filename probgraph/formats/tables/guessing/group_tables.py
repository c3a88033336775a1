"""Guessing at tables of groups, such as enrolments. A guess takes one column for each role.

Columns that are alike, such as "Exam 1" and "Exam 2", or two that hold the same people, are one.
"""

from collections.abc import Collection, Sequence
from itertools import combinations

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.guessing.domain_tables import grid_columns
from probgraph.formats.tables.guessing.rule_tables import holding_variables
from probgraph.formats.tables.parts import GroupTable
from probgraph.model.lookalikes import loosely

_MOST_OPTIONS = 5
_MANY = frozenset(("students", "candidates", "pupils", "attendees", "persons", "size", "count"))


def group_columns(table: FoundTable) -> list[int]:
    """Return those with a group's header. One number for each exam is its size, and no student."""
    named = table.headed(words.VARIABLE - words.VAGUE)
    has_one_row = bool(named) and table.is_unique(*named[:1])
    sizes = [at for at in table.headed(_MANY) if has_one_row and table.is_numeric(at)]
    found = [at for at in table.headed(words.GROUP) if at not in sizes and at not in table.chosen]
    return table.pinned("group") or found


def as_groups(table: FoundTable, known: Collection[str]) -> GroupTable:
    if (marked := _as_grid(table, known)) is not None:
        return marked
    grouping = group_columns(table)
    members = table.pinned("variable") or _members(table, known, grouping)
    groups = table.pinned("group") or _groups(table, members, grouping)
    return GroupTable(table.with_all_rows_of(members, known), groups, members)


def _as_grid(table: FoundTable, known: Collection[str]) -> GroupTable | None:
    """Recognise students against exams, either way round, with a mark for each enrolment."""
    grid = grid_columns(table)
    sides = [at for at in table.columns if at not in grid and table.cells[at]]
    if len(grid) < 2 or not sides or not table.is_unique(sides[0]):
        return None
    groups, members = table.pinned("group"), table.pinned("variable")
    if groups and members:
        return None
    named = [at for at in table.headed(words.VARIABLE - words.VAGUE) if at in sides]
    grouping = [at for at in group_columns(table) if at in sides]
    are_across = 2 * sum(folded(table.header.cell(at)) in known for at in grid) > len(grid)
    is_list = set(sides[1:]) - set(table.headed(words.REMARK | words.VAGUE | words.SIZE))
    if not are_across and (is_list or (named and grouping)):
        return None  # Groups and variables, with some columns of yes and no.
    if not groups and not members:
        if are_across or grouping:
            groups = grouping or sides
        else:
            members = [at for at in holding_variables(table, known) if at in sides] or named
    if not groups and not members:
        raise table.doubt(
            "either the rows or the columns of this grid could be the groups.",
            *(table.choice((role, sides[0])) for role in ("group", "variable")),
        )
    return GroupTable(table, groups[:1], members[:1], grid)


def _free(table: FoundTable, taken: Collection[int]) -> list[int]:
    return [
        at for at in table.columns if at not in taken and at not in table.chosen and table.cells[at]
    ]


def _members(table: FoundTable, known: Collection[str], grouping: list[int]) -> list[int]:
    if holding := [at for at in holding_variables(table, known) if at not in table.pinned("group")]:
        return holding[1:] if holding == table.columns[:2] and not grouping else holding
    free = _free(table, grouping)
    named = [at for at in table.headed(words.VARIABLE - words.VAGUE) if at in free]
    plain = [at for at in free if at not in table.headed(words.REMARK - words.CODE)]
    found = named or (plain if grouping else plain[1:] or free[1:])
    kinds = _alike(table, found)
    best = [kind for kind in kinds if all(_decides(table, kind, other) for other in kinds)]
    # A course's code goes before its title, and before a column that only happens to be unique.
    coded = [kind for kind in kinds if kind[0] in table.headed(words.CODE)]
    twins = all(_decides(table, other, kind) for kind in best[:1] for other in kinds)
    best = [kind for kind in best if kind in coded and (named or twins)] or best * twins
    is_wide = not named and not grouping and len(found) > 1
    if best and not is_wide:
        return best[0]
    if is_wide and len(kinds) == 1 and not table.is_unique(table.columns[0]):
        return found
    raise _doubt(table, "cannot tell which column holds the variables.", kinds, grouping)


def _groups(table: FoundTable, members: list[int], grouping: list[int]) -> list[int]:
    free = _free(table, members)
    plain = [at for at in free if at not in table.headed(words.REMARK - words.CODE)]
    kinds = _alike(table, [at for at in free if at in grouping] or plain or free)
    if len(members) == 1 and table.is_unique(*members):
        # In a row for each event, what belongs to one event alone ties nothing.
        kinds = [kind for kind in kinds if kind[1:] or not table.is_unique(*kind)] or kinds
    for kind in sorted(kinds, key=lambda kind: kind[0] not in table.headed(words.CODE)):
        own = words.words(table.header.cell(kind[0])) & words.GROUP
        if all(
            _decides(table, kind, other)
            and (_decides(table, other, kind) or own & words.words(table.header.cell(other[0])))
            for other in kinds
        ):
            return kind  # A student's number and name make the same groups.
    every = [at for kind in kinds for at in kind]
    options = (
        table.choice(*(("group", at) for at in kind), *(("variable", at) for at in members))
        for kind in [
            *kinds[:_MOST_OPTIONS],
            *[every] * (len(kinds) > 1 and table.is_unique(*members)),
        ]
    )
    titles = listed(map(table.title, every), word="or")
    raise table.doubt(
        f"the groups could be in {titles}." if every else "no column holds groups.", *options
    )


def _doubt(table: FoundTable, cause: str, kinds: list[list[int]], grouping: list[int]) -> Exception:
    """Offer each way to give the two roles to different columns."""
    every = _alike(table, _free(table, ()))
    readings = [
        (members, groups)
        for members in kinds + [kind for kind in every if kind not in kinds]
        for groups in ([table.pinned("group")] if table.pinned("group") else every)
        if not set(members) & set(groups)
    ]
    readings.sort(
        key=lambda one: (
            one[1][0] not in grouping,
            not one[1][1:] and table.is_unique(*one[1]) and not one[0][1:],
        )
    )
    options = (
        table.choice(*(("variable", at) for at in members), *(("group", at) for at in groups))
        for members, groups in readings[:_MOST_OPTIONS]
    )
    return table.doubt(cause, *options)


def _alike(table: FoundTable, columns: Sequence[int]) -> list[list[int]]:
    def stem(at: int) -> frozenset[str]:
        return frozenset(w for w in words.words(table.header.cell(at)) if not w.isdigit())

    kinds = {at: [at] for at in columns}
    for a, b in combinations(columns[:50], 2):
        is_numbered = stem(a) and stem(a) - words.PAIR == stem(b) - words.PAIR
        overlap = table.names[a] & table.names[b]
        differ = any(
            row.cell(a) != row.cell(b) for row in table.filled_rows if row.cell(a) in table.cells[b]
        )
        if kinds[a] is not kinds[b] and (
            is_numbered or (overlap and differ and not table.is_numeric(a))
        ):
            joined = sorted(kinds[a] + kinds[b])
            kinds |= dict.fromkeys(joined, joined)
    return list({id(kind): kind for kind in kinds.values()}.values())


def _decides(table: FoundTable, kind: list[int], other: list[int]) -> bool:
    """Tell whether rows that agree in one column agree in the other."""
    if kind is other or kind[1:] or other[1:]:
        return kind is other
    pairs = {(row.cell(kind[0]), row.cell(other[0])) for row in table.filled_rows}
    pairs = {(loosely(first), loosely(second)) for first, second in pairs if first and second}
    return len(pairs) == len({first for first, _ in pairs})
