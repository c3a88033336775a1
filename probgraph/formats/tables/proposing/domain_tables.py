"""Guessing at tables of the values that each variable may take."""

import re
from collections.abc import Collection

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists, repeats
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import DomainTable
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.formats.tables.proposing.value_tables import day_and_time
from probgraph.hints import Option
from probgraph.model.reading import DOMAINS, EVENTS, GROUPS, ROSTER
from probgraph.model.schedule.moments import moments_of

_MARKS = words.YES | words.NO
_HOURS = frozenset(("hours", "hrs"))
_WISHES = frozenset(("preferred", "disliked"))
CHOSEN = 4


def strength(one: DomainTable) -> int:
    """Tell how plainly a table says that it holds domains."""
    if one.table.kind == DOMAINS or "values" in one.table.chosen.values():
        return CHOSEN
    if not one.values:
        return 3 if one.grid else 0
    header = words.words(one.table.header.cell(one.values[0]))
    return 3 if header & words.ALLOWED else 2 if header & (words.VALUE | words.STAFF) else 1


def grid_columns(table: FoundTable) -> list[int]:
    """Return the columns that hold mostly marks, if that makes a grid."""
    if not table.columns or table.pinned("values"):
        return []
    found, with_marks, known = [], 0, _MARKS | words.MAYBE | set(table.marks)
    starts_with_marks = set(map(str.casefold, table.cells[table.columns[0]])) <= _MARKS - {"1", "0"}
    for at in table.columns[not starts_with_marks or len(table.columns) < 3 :]:
        header, cells = table.header.cell(at), table.cells[at]
        marks = sum(count for cell, count in cells.items() if cell.casefold() in known)
        is_remark = header.endswith("?") or words.is_total(header) or words.is_heading(header)
        is_remark = is_remark and not words.words(header) & words.PAIR
        if at in table.chosen:
            found += [at] * (table.chosen[at] == "grid")
            with_marks += table.chosen[at] == "grid"
            continue
        if header and not is_remark and 2 * marks >= cells.total() - _totals(table, at):
            found.append(at)
            with_marks += any(cell.casefold() in known - words.NO for cell in cells)
        elif found and header and not is_remark and re.search(r"\d", header):
            found.append(at)  # Its cells will be refused one by one.
    is_lone = len(table.columns) == 2 and not words.is_heading(table.header.cell(table.columns[1]))
    is_lone = is_lone and not any(map(str.isdigit, table.cells[table.columns[1]]))
    if _are_details(table, found):
        return []
    return found if with_marks and (len(found) > 1 or is_lone) else []


def _are_details(table: FoundTable, columns: list[int]) -> bool:
    """Tell whether they are a few columns of a wide table, such as "Lab required" and "Hours"."""
    headers = [table.header.cell(at) for at in columns]
    may_be_values = any(re.search(r"\d", header) or moments_of(header) for header in headers)
    is_chosen = table.kind or "grid" in table.chosen.values()
    return 2 * len(columns) < len(table.columns) - 1 and not may_be_values and not is_chosen


def _totals(table: FoundTable, column: int) -> int:
    """A column of a poll that nobody ticked holds only its total."""
    last = table.filled_rows[-1].cell(column) if table.filled_rows[1:] else ""
    return int(last.isdigit() and last not in _MARKS and table.cells[column].total() == 1)


def as_domains(
    table: FoundTable, mentioned: Collection[str], tied: Collection[str], listed: Mentions | None
) -> DomainTable | None:
    """Return the table's reading as domains or as a list of variables, if it has one.

    `mentioned` has the names in all other tables, and `tied` those in rules and groups.
    `listed` knows the values, if the user has listed them.
    """
    grid = grid_columns(table)
    others = [at for at in table.columns if at not in grid and table.cells[at]]
    if not others:
        return DomainTable(table, table.columns[0]) if table.rows and table.columns else None
    named, valued = table.headed(words.VARIABLE), table.headed(words.VALUE | words.ALLOWED)
    remarks, pinned = table.headed(words.REMARK), table.pinned("variable")
    # Numbers match other numbers by chance.
    remarks += [at for at in others if named and at not in named and table.has_numbers(at)]
    if not table.is_numeric(others[0]) and table.is_unique(others[0]):
        remarks += [at for at in others if table.has_numbers(at) and not table.is_unique(at)]
    asides = set(remarks) - set(named).intersection(table.headed(words.CODE))
    texts = [at for at in others if not table.is_numeric(at) and at not in asides]
    referred_to = [at for at in texts if table.share(at, tied) >= 0.5]
    free = [at for at in others if at not in table.chosen and at not in table.pinned("values")]
    variable = max(
        pinned or free or others,
        key=lambda at: (
            at in table.keys and at in named and table.share(at, tied) >= 0.5,
            at in referred_to,
            at in referred_to and at in named and at not in valued,
            at in named or at not in valued or (at == others[0] and _has_staff(table)),
            not (at in table.headed(words.STAFF) and has_lists(table, at) and _has_staff(table)),
            not valued and at in named and table.is_unique(at),
            round(table.share(at, mentioned), 1) if at not in remarks else 0,
            bool(words.words(table.header.cell(at)) & words.VARIABLE) and at in named,
            not table.is_numeric(at),
        ),
    )
    is_known = variable in named or table.share(variable, mentioned) or table.kind or pinned
    if others[0] in valued and not is_known and not grid and not _has_staff(table):
        return None  # It describes the values.
    if chosen := table.pinned("values"):
        return DomainTable(table, variable, chosen)
    is_of_people = others[0] in table.headed(words.PERSON) and table.is_unique(others[0])
    if is_of_people and variable != others[0] and not pinned and has_lists(table, variable):
        return None  # It lists the events of each person.
    others = [at for at in free if at != variable]
    if table.chosen.keys() >= {variable, *table.pinned("group")} > {variable}:
        others = [at for at in others if at in valued]  # She has named the columns that matter.
    empty = [at for at in table.headed(words.ALLOWED) if not table.cells[at]]
    plainly = [at for at in table.headed(words.ALLOWED) if at in others]
    if grid and not plainly and not any(has_lists(table, at) for at in others if at in valued):
        return DomainTable(table, variable, grid=grid)
    if empty and not plainly:
        return DomainTable(table, variable)
    if listed:
        rooms = [at for at in table.headed(words.ROOM) if at not in plainly]
        others = [at for at in others if at in valued or _may_hold(table, at, listed)]
        others = [at for at in others if at not in rooms or listed.fill(table, at, True)]
    return DomainTable(table, variable, _value_columns(table, variable, others, plainly))


def _may_hold(table: FoundTable, column: int, values: Mentions) -> bool:
    return table.has_numbers(column) or has_lists(table, column) or values.fill(table, column)


def _has_staff(table: FoundTable) -> bool:
    """Tell whether it lists who may take each shift."""
    staff = [at for at in table.headed(words.STAFF) if not table.has_numbers(at)]
    return bool(staff) and staff[0] > table.columns[0]


def _value_columns(
    table: FoundTable, variable: int, others: list[int], plainly: list[int]
) -> list[int]:
    valued = table.headed(words.VALUE | words.STAFF)
    others = [at for at in others if at not in table.headed(words.FORBIDDEN)]
    plainly = [at for at in plainly if at in others]
    others = [at for at in others if at in plainly or not _is_a_wish_or_amount(table, at)]
    found = plainly or [at for at in others if at in valued]
    counts = [at for at in table.headed(words.STAFF) if table.has_numbers(at) and at not in plainly]
    found = [at for at in found if at not in counts or repeats(table, variable)]
    remarks = table.headed(words.REMARK | words.GROUP | words.PRESENT | words.COSTS)
    unnamed = [at for at in others if at not in remarks]
    unnamed = [at for at in unnamed if at > variable or has_lists(table, at)]
    listing = [at for at in unnamed if has_lists(table, at)]
    if listing and found and not (plainly or set(found) & set(listing) or repeats(table, variable)):
        found += listing  # One day for each, beside a list under a header that says nothing.
    elif (
        not listing
        and (both := day_and_time(table, others))[1:]
        and (
            {*both} == {*found}
            or (found == both[:1] and not plainly and _is_filled(table, both[1]))
        )
    ):
        return both
    else:
        for narrower in (has_lists, lambda table, at: _varies(table, variable, at)):
            if len(found) != 1:
                found = [at for at in found or unnamed if narrower(table, at)] or found
    unplanned = [at for at in found if at not in table.headed(words.PLAN)]
    if len(unplanned) == 1 and has_lists(table, *unplanned):
        return unplanned
    if len(found) > 1:
        raise table.doubt(
            f"the values could be in {listed(map(table.title, found), word='or')}.",
            *(table.choice(("values", at)) for at in found),
            *([] if table.kind or plainly else other_kinds(table)),
        )
    return found


def other_kinds(table: FoundTable) -> list[Option]:
    """Return what else a table may hold, if it was taken for domains for want of a better guess."""
    kinds = [GROUPS, EVENTS]
    if table.headed(words.STAFF) and table.headed(words.WHEN):
        kinds.insert(0, ROSTER)
    return list(map(table.taken_as, kinds))


def _is_a_wish_or_amount(table: FoundTable, column: int) -> bool:
    """Tell whether its header is such as "Preferred slot", "Hours per week" or "Lab hours"."""
    header = table.header.cell(column)
    is_amount = words.says_how_often(header) or words.ends_with(header.replace("_", " "), _HOURS)
    is_amount = is_amount or bool(words.words(header) & {"required", "needed", "per"})
    return (is_amount and table.has_numbers(column)) or bool(words.words(header) & _WISHES)


def _is_filled(table: FoundTable, column: int) -> bool:
    return table.cells[column].total() == len(table.filled_rows)


def _varies(table: FoundTable, variable: int, column: int) -> bool:
    pairs = {(row.cell(variable), row.cell(column)) for row in table.rows if row.cell(column)}
    return len(pairs) > len({name for name, _ in pairs})
