"""Guessing at tables of groups, such as enrolments. A guess takes one column for each role.

Columns that are alike, such as "Exam 1" and "Exam 2", or two that hold the same people, are one.
"""

from collections.abc import Collection, Sequence
from itertools import combinations, islice

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import GroupTable
from probgraph.formats.tables.proposing.domain_tables import grid_columns
from probgraph.formats.tables.proposing.rule_tables import holding_variables
from probgraph.model.lookalikes import loosely
from probgraph.model.reading import EVENTS, SKIP

_MOST_CHOICES = 30
_DETAILS = frozenset(("type", "category", "email", "mail", "phone", "status"))
_CLASSES = frozenset(("class", "classes", "section", "sections", "batch", "batches"))
_MANY = frozenset(("students", "candidates", "pupils", "attendees", "persons", "size", "count"))


def group_columns(table: FoundTable) -> list[int]:
    """Return those with a group's header. One number for each exam is its size, and no student."""
    named = table.headed(words.VARIABLE - words.VAGUE)
    has_one_row = bool(named) and table.is_unique(*named[:1])
    sizes = [at for at in table.headed(_MANY) if has_one_row and table.is_numeric(at)]
    found = [at for at in table.headed(words.GROUP) if at not in sizes and at not in table.chosen]
    found = _without_details(table, found)
    return table.pinned("group") or found or _class_columns(table)


def _without_details(table: FoundTable, columns: list[int]) -> list[int]:
    """Leave out "Course type" and "Student email", if other columns remain."""
    return [at for at in columns if at not in table.headed(_DETAILS)] or columns


def _class_columns(table: FoundTable) -> list[int]:
    """Return the first column, if it has classes and a later one has the subjects of each."""
    first = table.columns[0]
    subjects = table.headed(words.VARIABLE - words.VAGUE - words.PRESENT)
    if first in table.headed(_CLASSES) and subjects and first not in {*subjects, *table.chosen}:
        return [first]
    return []


def as_groups(table: FoundTable, known: Collection[str]) -> GroupTable:
    if (marked := _as_grid(table, known)) is not None:
        return marked
    if _has_a_group_in_each_row(table, known):
        return GroupTable(table, (), table.pinned("variable") or table.columns)
    grouping = group_columns(table)
    members = table.pinned("variable") or _members(table, known, grouping)
    groups = _with_the_headed_group(table, members) or _groups(table, members, grouping)
    return GroupTable(table.with_all_rows_of(members, known), groups, members)


def _with_the_headed_group(table: FoundTable, members: list[int]) -> list[int]:
    """Return the chosen groups. Choosing a marker does not stop the students from being one.

    A choice among several columns with a group's header is an answer, and stands alone.
    """
    chosen = table.pinned("group")
    headed = table.headed(words.GROUP)
    if not chosen or set(chosen) & set(headed):
        return chosen
    free = [at for at in _free(table, members) if at in headed and at not in table.headed(_MANY)]
    others = [at for at in _without_details(table, free) if at in table.headed(words.SITTER)]
    if len(others) != 1 or any(_decides(table, [at], others) for at in chosen):
        return chosen
    return [*others, *chosen]


def _has_a_group_in_each_row(table: FoundTable, known: Collection[str]) -> bool:
    """Tell whether every column holds variables, as in a list of each student's exams."""
    if table.pinned("group"):
        return False
    if table.pinned("variable"):
        return not _free(table, table.pinned("variable"))
    if len(table.columns) == 1:
        return has_lists(table, table.columns[0])
    if table.has_header:
        return False
    first, *others = table.columns
    if known:
        return table.share(first, known) >= 0.5 and table.share(others[0], known) >= 0.5
    later = set().union(*(table.names[at] for at in others))
    widths = {sum(map(bool, row.cells)) for row in table.rows}
    could_be_ids = table.is_numeric(first) and len(widths) == 1
    return table.share(first, later) >= 0.5 and not could_be_ids


def _as_grid(table: FoundTable, known: Collection[str]) -> GroupTable | None:
    """Recognise students against exams, either way round, with a mark for each enrolment."""
    chosen = [at for at, role in table.chosen.items() if role == "grid"]
    grid = sorted(chosen) or grid_columns(table)
    sides = [at for at in table.columns if at not in grid and table.cells[at]]
    if chosen and bool(table.pinned("group")) != bool(table.pinned("variable")):
        return GroupTable(table, table.pinned("group")[:1], table.pinned("variable")[:1], grid)
    if len(grid) < 2 or not sides or not table.is_unique(sides[0]):
        return None
    groups, members = table.pinned("group"), table.pinned("variable")
    if groups and members:
        return None
    named = [at for at in table.headed(words.VARIABLE - words.VAGUE) if at in sides]
    grouping = [at for at in group_columns(table) if at in sides]
    are_across = 2 * sum(folded(table.header.cell(at)) in known for at in grid) > len(grid)
    is_list = set(sides[1:]) - set(table.headed(words.REMARK | words.VAGUE | words.SIZE))
    if not are_across and not chosen and (is_list or (named and grouping)):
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
    named = _without_details(table, named)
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
    sitters = [kind for kind in kinds if kind[0] in table.headed(words.SITTER)]
    if sitters and not table.is_unique(*members):
        kinds = sitters  # Their teachers are asked about, as a column that was passed over.
    for kind in sorted(kinds, key=lambda kind: kind[0] not in table.headed(words.CODE)):
        if all(_are_the_same_people(table, kind, other) for other in kinds):
            return kind
    every = [at for kind in kinds for at in kind]
    choices = kinds[:_MOST_CHOICES]
    if len(kinds) > 1 and (table.is_unique(*members) or len(kinds) == 2):
        choices.append(every)
    options = (
        table.choice(*(("group", at) for at in kind), *(("variable", at) for at in members))
        for kind in choices
    )
    titles = listed(map(table.title, every), word="or")
    raise table.doubt(
        f"the groups could be in {titles}." if every else "no column holds groups.",
        *options,
        *([table.taken_as(EVENTS)] if kinds[1:] and not table.headed(words.SITTER) else []),
        *([] if table.is_alone or table.kind or table.file_kind else [table.taken_as(SKIP)]),
    )


def _are_the_same_people(table: FoundTable, kind: list[int], other: list[int]) -> bool:
    """Tell whether one column can stand for the other, as a student's number does for her name.

    Two students may have one name, and one student's name may be typed in two ways.
    """
    forwards, backwards = _decides(table, kind, other), _decides(table, other, kind)
    headers = [words.words(table.heading(columns[0])) for columns in (kind, other)]
    if headers[0] & headers[1] & words.GROUP:
        return forwards or (backwards and bool(headers[0] & words.CODE))
    return forwards and backwards


def _doubt(table: FoundTable, cause: str, kinds: list[list[int]], grouping: list[int]) -> Exception:
    """Offer each way to give the two roles to different columns.

    In a wide table there are too many, so the variables are asked for first.
    """
    every = _alike(table, _free(table, ()))
    likeliest_first = kinds + [kind for kind in every if kind not in kinds]
    if len(every) > 3 and not table.pinned("group"):
        choices = (table.choice(*(("variable", at) for at in kind)) for kind in likeliest_first)
        return table.doubt(cause, *islice(choices, _MOST_CHOICES), table.taken_as(EVENTS))
    readings = [
        (members, groups)
        for members in likeliest_first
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
        for members, groups in readings[:_MOST_CHOICES]
    )
    return table.doubt(cause, *options)


def _alike(table: FoundTable, columns: Sequence[int]) -> list[list[int]]:
    def stem(at: int) -> frozenset[str]:
        return frozenset(w for w in words.words(table.header.cell(at)) if not w.isdigit())

    kinds = {at: [at] for at in columns}
    for a, b in combinations(columns[:50], 2):
        is_numbered = stem(a) and stem(a) - words.PAIR == stem(b) - words.PAIR
        # One of a thousand students may have a teacher's name.
        overlap = len(table.names[a] & table.names[b])
        are_shared = 20 * overlap > min(len(table.names[a]), len(table.names[b]))
        differ = any(
            row.cell(a) != row.cell(b) for row in table.filled_rows if row.cell(a) in table.cells[b]
        )
        if kinds[a] is not kinds[b] and (
            is_numbered or (are_shared and differ and not table.is_numeric(a))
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
