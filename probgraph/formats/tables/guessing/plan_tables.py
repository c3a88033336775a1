"""Telling a plan, which gives each variable one value, from a table of domains."""

from collections.abc import Collection, Sequence

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable
from probgraph.formats.tables.cells.lists import has_lists
from probgraph.formats.tables.guessing.domain_tables import grid_columns
from probgraph.formats.tables.guessing.value_tables import day_and_time
from probgraph.formats.tables.parts import DomainTable, PlanTable

_FORMER = frozenset(("from", "was", "old", "previous", "former", "moved", "why"))


def is_plan(
    table: FoundTable,
    own: DomainTable | None,
    others: Sequence[DomainTable],
    tied: Collection[str] | None,
) -> bool:
    """`own` is its reading as domains. `tied` has the names in rules, if the values are listed."""
    if table.kind or table.headed(words.ALLOWED - words.VALUE | words.FORBIDDEN):
        return False
    if own and not (own.grid or own.values or day_and_time(table)):
        return False
    is_named = bool(words.words(table.name) & words.PLAN)
    if own and own.grid:
        marks = (sum(row.cell(at).casefold() in words.YES for at in own.grid) for row in table.rows)
        if not is_named or max(marks) > 1:
            return False
    elif own and any(has_lists(table, at) and not day_and_time(table) for at in own.values):
        return False
    pools = [
        one.table.names[one.variable]
        for one in others
        if one.grid or one.values or (tied is not None and is_named)
        if is_named or not is_single(one)
    ]
    pools += [set(tied)] if tied and is_named and not others else []
    holding = [at for at in table.columns for pool in pools if table.share(at, pool) >= 0.5]
    holding = [at for at in holding if not table.is_numeric(at) or at == (own and own.variable)]
    return len(set(holding)) == 1 and table.is_unique(holding[0])


def is_single(one: DomainTable) -> bool:
    return (
        bool(one.values)
        and one.table.is_unique(one.variable)
        and not (
            has_lists(one.table, one.values[0]) or one.table.headed(words.ALLOWED - words.VALUE)
        )
    )


def as_plan(table: FoundTable, known: Collection[str], values: Collection[str] = ()) -> PlanTable:
    """`known` and `values` have the folded names of the variables and of the values."""
    named, valued = table.headed(words.VARIABLE), table.headed(words.VALUE | words.STAFF)
    variable = max(
        table.pinned("variable") or table.columns,
        key=lambda at: (
            table.share(at, known) >= 0.5,
            at in named,
            at not in valued,
            table.share(at, known),
        ),
    )
    if chosen := table.pinned("values"):
        return PlanTable(table, variable, chosen)
    free = [at for at in table.columns if at != variable and table.cells[at]]
    free = [at for at in free if at not in table.headed(_FORMER)] or free
    if len(grid := [at for at in grid_columns(table) if at != variable]) > 1:
        return PlanTable(table, variable, grid=grid)
    holding = [at for at in free if table.share(at, values) >= 0.5]
    when = [at for at in day_and_time(table, free) if at in free]
    slots = [at for at in table.headed(words.SLOT | words.STAFF | words.PLAN) if at in free]
    holding = [at for at in holding if at not in when[:1] or not when[1:]]
    found = [at for at in holding if at in valued] or holding or ([] if when[1:] else slots)
    if when and not holding and len(found) < 2:
        return PlanTable(table, variable, [*when, *(at for at in found if at not in when)])
    found = found or [at for at in free if at in valued] or free
    if len(found) != 1:
        titles = listed(map(table.title, found), word="or")
        raise table.doubt(
            f"the plan's values could be in {titles}. Head one column 'values'."
            if found
            else "a plan needs a column of variables, and one of values."
        )
    return PlanTable(table, variable, found)
