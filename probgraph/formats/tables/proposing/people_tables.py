"""Tables of when people are free, and columns that rule values out."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import PeopleTable
from probgraph.formats.tables.proposing.domain_tables import grid_columns
from probgraph.formats.tables.proposing.value_tables import day_and_period, day_and_time
from probgraph.model.reading import PEOPLE
from probgraph.model.schedule.moments import moments_of

_FREE = words.ALLOWED - words.VALUE | {"free", "works", "working"}
_ENDS = frozenset(("end", "ends", "finish", "until", "to"))
_WHO = words.PRESENT | words.PERSON | words.GROUP


def as_people(table: FoundTable, others: Sequence[FoundTable]) -> PeopleTable | None:
    """Return the reading of a table that says when the people of other tables are free."""
    if table.kind not in (None, PEOPLE) or (table.file_kind and not table.kind):
        return None
    people = _reading(table, 0)
    if people is None:
        if table.kind:
            free = [at for at in table.columns[1:] if at not in table.chosen]
            roles = ("values", "unavailable")
            options = (table.choice((role, at)) for at in free for role in roles)
            raise table.doubt("cannot tell which column says when they are free.", *options)
        return None
    person = _person_column(table, others, rules_out_only=_rules_out_only(people))
    if person is None and table.kind:
        person = (table.pinned("group") or table.columns)[0]
    return None if person is None else _reading(table, person)


def _rules_out_only(people: PeopleTable) -> bool:
    return not people.free and not (people.grid and people.marks_mean_free)


def _reading(table: FoundTable, person: int) -> PeopleTable | None:
    name = words.words(table.name)
    is_named_out = bool(name & words.FORBIDDEN)
    is_named_free = bool(name & _FREE) or table.kind == PEOPLE
    rest = [at for at in table.columns if at != person and table.cells[at]]
    out = table.pinned("unavailable") or _about_times(table, words.FORBIDDEN, rest)
    free = table.pinned("values") or _about_times(table, _FREE, rest)
    free = [at for at in free if at not in out]
    days = [at for at in table.columns if at != person and moments_of(table.header.cell(at))]
    grid = [at for at in grid_columns(table) if at != person]
    if len(days) > 1 or len(grid) > 1:
        across = sorted({*grid, *days})
        return PeopleTable(table, person, grid=across, marks_mean_free=not is_named_out)
    if out or free:
        return PeopleTable(table, person, _joined(table, free), _joined(table, out))
    when = day_and_time(table, rest) or [at for at in table.headed(words.VALUE) if at in rest][:1]
    if not when or not (is_named_free or is_named_out):
        return None
    if len(when) == 1:
        when += [at for at in table.headed(words.SLOT) if at in rest and at not in when][:1]
    when += [at for at in table.headed(_ENDS) if at in rest and at not in when][:1]
    people = PeopleTable(table, person)
    return replace(people, unavailable=[when]) if is_named_out else replace(people, free=[when])


def _about_times(table: FoundTable, vocabulary: frozenset[str], among: Sequence[int]) -> list[int]:
    """Return the columns with such a header that may hold days or slots, and not amounts."""
    found = []
    for at in table.headed(vocabulary):
        header = table.header.cell(at)
        if at not in among or at in table.chosen or words.is_bound(header):
            continue
        cells = {cell.casefold() for cell in table.cells[at]}
        is_amount = table.has_numbers(at) and not words.words(header) & words.SLOT
        if not is_amount and not cells <= words.YES | words.NO:
            found.append(at)
    return found


def _joined(table: FoundTable, columns: Sequence[int]) -> list[list[int]]:
    """Join "Free from" with "Free until", and a day with its time. Others stand by themselves."""
    ends = [at for at in columns if at in table.headed(_ENDS)]
    is_one_time = list(columns) in (day_and_period(table, columns), day_and_time(table, columns))
    if len(columns) == 2 and (ends == [columns[1]] or is_one_time):
        return [list(columns)]
    return [[at] for at in columns]


def _person_column(
    table: FoundTable, others: Sequence[FoundTable], rules_out_only: bool
) -> int | None:
    """Return the column whose entries another table has beside its events."""
    is_of_events = bool(table.headed(words.VARIABLE - words.VAGUE - words.PRESENT))
    own_columns = [at for at in table.columns[:3] if at in table.headed(_WHO | words.VAGUE)]
    if is_of_events and table.columns[0] not in table.headed(_WHO):
        own_columns = []
    elif not own_columns:
        own_columns = table.columns[:1]
    for other in others:
        events = other.headed(words.VARIABLE - {"name", "names", "item"} | {"title"} | words.SIDES)
        events += other.pinned("variable")
        labels = [at for at, role in other.chosen.items() if role == "attribute"]
        for column in {*other.headed(_WHO), *other.pinned("group"), *labels}:
            if set(events) - {column} and (own := _matching(table, own_columns, other, column)):
                return own[0]
        if rules_out_only and is_of_events and len(table.columns) <= 4:
            for column in events:
                if own := _matching(table, table.columns[:1], other, column):
                    return own[0]
    return None


def _matching(
    table: FoundTable, columns: Sequence[int], other: FoundTable, column: int
) -> list[int]:
    cells = {row.cell(column) for row in other.filled_rows} - {""}
    names = {folded(name) for cell in cells for name in (cell, *pieces(cell, "[;,|/&]"))}
    found = []
    for at in columns:
        shared = len(table.names[at] & names)
        is_alike = words.words(table.header.cell(at)) & words.words(other.header.cell(column))
        are_shared = shared and 2 * shared >= min(len(table.names[at]), len(names))
        if are_shared and (is_alike or not table.is_numeric(at)):
            found.append(at)
    return found
