"""Telling a plan, which gives each variable one value, from a table of domains."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists, pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import PLAN_LIST, DomainTable, PlanTable
from probgraph.formats.tables.proposing.domain_tables import grid_columns
from probgraph.formats.tables.proposing.value_tables import day_and_time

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
    return len(set(holding)) == 1 and _has_one_value_each(table, holding[0], own)


def _has_one_value_each(table: FoundTable, variable: int, own: DomainTable | None) -> bool:
    """An exam that is split over rooms has a row for each."""
    if table.is_unique(variable) or not own or not own.values:
        return table.is_unique(variable)
    placed = {tuple(map(row.cell, (variable, *own.values))) for row in table.filled_rows}
    return len(placed) == len(table.cells[variable])


def places_every_variable(
    own: DomainTable, others: Sequence[DomainTable], listing: FoundTable
) -> bool:
    """Tell whether it gives one listed value to each variable of a plain list."""
    table = own.table
    if table.kind or table.chosen or words.words(table.name) & words.FIXED or not is_single(own):
        return False
    lists = [one.table.names[one.variable] for one in others if not one.values and not one.grid]
    is_listed = own.values[1:] or any(
        table.names[own.values[0]] <= listing.names[at]
        for at in listing.columns
        if listing.is_unique(at)
    )
    return bool(is_listed) and table.names[own.variable] in lists


def places_events_in_rooms(table: FoundTable, tables: Sequence[FoundTable]) -> bool:
    """Tell whether it gives a time and a room to the events that another table lists."""
    is_a_rule = words.FIXED | words.ALLOWED - words.VALUE | words.FORBIDDEN
    if table.chosen or words.words(table.name) & is_a_rule or table.headed(is_a_rule):
        return False
    if not table.headed(words.ROOM) or not (day_and_time(table) or table.headed(words.SLOT)):
        return False
    return any(
        other.is_unique(theirs) and table.share(own, other.names[theirs]) >= 0.8
        for own in table.headed(words.VARIABLE - words.VAGUE)[:1]
        for other in tables
        if other is not table and not day_and_time(other)[1:]
        for theirs in other.headed(words.VARIABLE - words.VAGUE)[:1]
    )


def gives_the_only_slots(table: FoundTable, tables: Sequence[FoundTable]) -> bool:
    """Tell whether it is named as a plan, and has one slot for events that have none elsewhere."""
    if table.chosen or not words.words(table.name) & words.PLAN or table.headed(words.ALLOWED):
        return False
    events = table.headed(words.VARIABLE - words.VAGUE)[:1]
    slots = table.headed(words.SLOT - words.VAGUE)
    if not events or not slots or not table.is_unique(*events) or has_lists(table, slots[0]):
        return False
    others = [other for other in tables if other is not table]
    if any(other.headed(words.VALUE - words.ROOM | words.ALLOWED) for other in others):
        return False
    return any(
        other.is_unique(theirs) and table.share(events[0], other.names[theirs]) >= 0.8
        for other in others
        if not grid_columns(other)
        for theirs in other.headed(words.VARIABLE - words.VAGUE)[:1]
    )


def _names_in(cell: str, known: Collection[str]) -> list[str]:
    return [cell] if folded(cell) in known else pieces(cell, PLAN_LIST)


def calendar_columns(table: FoundTable, known: Collection[str]) -> list[int]:
    """Return the columns that hold the variables, if a day or a slot heads each row."""
    sides = {*day_and_time(table), *table.headed(words.SLOT | words.VALUE)}
    found = []
    for at in table.columns[1:] if table.columns[0] in sides else ():
        names = [folded(name) for cell in table.cells[at] for name in _names_in(cell, known)]
        if 2 * sum(name in known for name in names) > len(names) and not table.is_numeric(at):
            found.append(at)
    return found


def is_single(one: DomainTable) -> bool:
    return (
        bool(one.values)
        and one.table.is_unique(one.variable)
        and not (
            has_lists(one.table, one.values[0]) or one.table.headed(words.ALLOWED - words.VALUE)
        )
    )


def as_plan(
    table: FoundTable,
    known: Collection[str],
    values: Collection[str] = (),
    listing: FoundTable | None = None,
) -> PlanTable:
    """`known` and `values` have the folded names of the variables and of the values.

    `listing` is the table of values, to which the plan may refer under the same header.
    """
    if not table.chosen and (across := calendar_columns(table, known))[1:]:
        free = [at for at in table.columns if at < across[0]]
        side = day_and_time(table, free) or free[:1]
        return PlanTable(table, side[0], side, calendar=across)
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
    if listing and listing.columns[0] in listing.keys:
        key = folded(listing.header.cell(listing.columns[0]))
        if referring := [at for at in free if folded(table.header.cell(at)) == key]:
            return PlanTable(table, variable, referring[:1])
    starts = day_and_time(table, free)[1:]  # A start may be headed "From".
    free = [at for at in free if at not in table.headed(_FORMER) or at in starts] or free
    of_slots = [at for at in table.headed(words.VALUE - words.ROOM | words.STAFF) if at in free]
    of_rooms = set(table.headed(words.ROOM | words.SEATS)) - set(of_slots)
    if any(table.share(at, values) >= 0.5 for at in of_slots):
        free = [at for at in free if at not in of_rooms]  # Rooms may be numbered as slots are.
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
    if found[1:] and _name_the_same_slots(table, found):
        found = [at for at in found if at in when][:1] or found[:1]
    if len(found) != 1:
        titles = listed(map(table.title, found), word="or")
        raise table.doubt(
            f"the plan's values could be in {titles}. Head one column 'values'."
            if found
            else "a plan needs a column of variables, and one of values."
        )
    return PlanTable(table, variable, found)


def _name_the_same_slots(table: FoundTable, columns: Sequence[int]) -> bool:
    """Tell whether they are such as a slot's number and its hours."""
    rows = {tuple(map(row.cell, columns)) for row in table.filled_rows}
    are_twins = all(len(table.cells[at]) == len(rows) for at in columns)
    has_hours = any(at in columns for at in day_and_time(table))
    return are_twins and has_hours and any(map(table.is_numeric, columns))


def with_rooms(plan: PlanTable) -> PlanTable:
    """Give a plan the column of its rooms, for a network that has some."""
    table = plan.table
    free = [at for at in table.columns if at not in plan.roles and at not in table.chosen]
    others = _FORMER | words.ALLOWED | words.FORBIDDEN | words.SEATS | words.SIZE | words.NEEDS
    headed = [
        at for at in table.headed(words.ROOM) if at in free and at not in table.headed(others)
    ]
    rooms = table.pinned("room") or headed
    if not rooms:
        return plan
    seats = [at for at in free if folded(table.header.cell(at)) == "seats taken"]
    return replace(plan, room=rooms[0], seats=seats[0] if seats else None)
