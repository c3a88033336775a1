"""Telling a roster from a poll, a calendar or a list of requests, which have the same shapes."""

import re
from collections import Counter
from itertools import pairwise

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.proposing.value_tables import day_and_time
from probgraph.formats.tables.roster_parts import RosterTable
from probgraph.model.reading import ROSTER
from probgraph.model.schedule.moments import moments_of

_NAMES = frozenset(("roster", "rosters", "rota", "duty", "duties", "shift", "shifts"))
_OTHER_NAMES = (
    words.ALLOWED
    | words.FORBIDDEN
    | {*("request", "requests", "preference", "preferences", "wishes", "cover", "demand", "poll")}
)
_SHIFT_HEADERS = frozenset(("shift", "shifts", "duty", "assignment"))
_NO_SHIFT = words.ALLOWED | words.FORBIDDEN | words.END | {"start", "preferred", "hours", "max"}
_EVENTS = words.VARIABLE - words.VAGUE
_MARKS = words.YES | words.NO | words.MAYBE
_NUMBERED_DAY = re.compile(r"(?:day|d)?[ _]?(\d{1,3})", re.IGNORECASE)
_FEWEST_DAYS = 3
# A ward has a few shifts, and some more codes for leave and training.
_MOST_CODES = 40


def is_day(text: str) -> bool:
    moments = moments_of(text)
    return bool(
        _NUMBERED_DAY.fullmatch(text) or (moments and moments[0].has_day and not moments[0].time)
    )


def is_plainly_a_roster(part: RosterTable) -> bool:
    """Tell whether a word says so, and not only its shape."""
    table = part.table
    header = words.words(part.person_header)
    return bool(table.kind or words.words(table.name) & _NAMES or header & words.STAFF)


def as_roster(table: FoundTable, is_expected: bool = False) -> RosterTable | None:
    """Where a roster `is_expected`, its shape is enough."""
    if table.kind not in (None, ROSTER) or not table.rows:
        return None
    is_other = table.file_kind or words.words(table.name) & _OTHER_NAMES or table.pinned("variable")
    if not table.kind and (is_other or table.pinned("values")):
        return None
    if by_shift := _a_row_for_each_shift(table):
        return by_shift
    for part in (_days_across(table), _a_row_for_each_duty(table), _days_down(table)):
        if part and (table.kind or is_expected or _holds_shifts(part)):
            return part
    if table.kind and len(table.columns) > 2 and table.is_unique(table.columns[0]):
        return RosterTable(table, table.columns[0], None, table.columns[1:])
    if table.kind:
        raise table.doubt(
            "a roster has a row for each person and a column for each day, or the other way "
            "round, or the columns person, day and shift."
        )
    return None


def _days_across(table: FoundTable) -> RosterTable | None:
    days = [at for at in table.columns if is_day(table.header.cell(at)) and at not in table.chosen]
    numbers = [int(n[1]) for at in days if (n := _NUMBERED_DAY.fullmatch(table.header.cell(at)))]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if len(days) < (2 if table.kind else _FEWEST_DAYS) or (numbers and 1 not in steps):
        return None
    sides = [at for at in table.columns if at < days[0] and any(row.cell(at) for row in table.rows)]
    times = {*day_and_time(table), *table.headed(words.SLOT | words.WHEN | words.ROOM)}
    if not table.kind and (times & set(sides) or set(table.headed(_EVENTS)) & set(sides)):
        return None
    person = _person_column(table, sides)
    return None if person is None else RosterTable(table, person, None, days)


def _a_row_for_each_shift(table: FoundTable) -> RosterTable | None:
    """Recognise shifts down the side, days across the top, and one person or a few in each cell."""
    side, *others = table.columns
    days = [at for at in others if is_day(table.header.cell(at))]
    if len(days) < _FEWEST_DAYS or table.pinned("group"):
        return None
    part = RosterTable(table, None, None, days, post=side)
    posts = [row.cell(side) for row in part.rows()]
    named = sum(bool(words.words(post) & words.SHIFTS) for post in posts)
    if 2 * named < len(posts) and side not in table.headed(_SHIFT_HEADERS):
        return None
    duties = list(part.duties())
    people = {duty.person.casefold() for duty in duties}
    are_names = not any(person in _MARKS or person[0].isdigit() for person in people)
    is_said = table.kind or words.words(f"{table.name} {table.label}") & _NAMES or named
    return part if is_said and are_names and 2 * len(people) <= len(duties) else None


def _person_column(table: FoundTable, sides: list[int]) -> int | None:
    """Prefer a name to a number, and one that each row has to itself."""
    if chosen := table.pinned("group"):
        return chosen[0]
    headed = table.headed(words.STAFF | words.PERSON | {"name", "names"})

    def rank(at: int) -> tuple[bool, ...]:
        is_distinct = 2 * len(table.cells[at]) > len(table.filled_rows)
        is_code = at in table.headed(words.CODE)
        return is_distinct, at in headed, not is_code, not table.has_numbers(at)

    return max(sides, key=rank, default=None)


def _days_down(table: FoundTable) -> RosterTable | None:
    first = table.columns[0]
    is_of_days = all(map(is_day, table.cells[first])) and not table.is_numeric(first)
    if not (is_of_days or first in table.headed(words.WHEN)) or not table.is_unique(first):
        return None
    about_days = table.headed(words.KNOWN - words.PAIR - words.GROUP | words.WHEN | words.SEATS)
    people = [at for at in table.columns[1:] if at not in about_days and table.header.cell(at)]
    codes = {cell.casefold() for at in people for cell in table.cells[at]}
    is_of_shifts = any(words.words(table.header.cell(at)) & words.SHIFTS for at in people)
    if len(people) < 2 or is_of_shifts or not (table.kind or codes & words.OFF - words.NO):
        return None
    return RosterTable(table, None, first, people)


def _a_row_for_each_duty(table: FoundTable) -> RosterTable | None:
    shifts = [at for at in table.headed(_SHIFT_HEADERS) if not table.is_unique(at)]
    shifts = [at for at in shifts if not words.words(table.header.cell(at)) & _NO_SHIFT]
    if table.kind and not shifts and len(table.columns) == 3:
        shifts = [at for at in table.columns if at not in table.headed(words.STAFF | words.WHEN)]
    people = table.pinned("group") or table.headed(words.STAFF | {"person", "name"})
    people = [at for at in people if at not in shifts and at not in table.headed(words.ALLOWED)]
    days = [at for at in table.headed(words.WHEN) if all(map(is_day, table.cells[at]))]
    days.sort(key=lambda at: -len(table.cells[at]))
    if not (shifts and people and days) or len(table.cells[days[0]]) < 2:
        return None
    person = min(people, key=lambda at: (at in table.headed(words.CODE), table.has_numbers(at)))
    if table.is_unique(person) or not (table.kind or table.is_unique(person, days[0])):
        return None
    return RosterTable(table, person, days[0], shifts[:1])


def _holds_shifts(part: RosterTable) -> bool:
    """Tell whether its cells are a few codes that come again, and no marks, amounts or names."""
    table = part.table
    codes = Counter(duty.row.cell(duty.column).casefold() for duty in part.duties())
    del codes[""]
    if not codes:
        return bool(words.words(table.name) & _NAMES)  # It is still to be filled in.
    shifts = [code for code in codes if code not in _MARKS and code not in table.marks]
    people = {folded(duty.person) for duty in part.duties()}
    if not shifts or len(codes) > _MOST_CODES or not people.isdisjoint(shifts):
        return False
    if any(code in words.SAYS_FREE or re.search("[;,]", code) for code in shifts):
        return False
    if is_plainly_a_roster(part):
        return 5 * sum(codes[code] for code in shifts) > codes.total()
    are_amounts = all(re.fullmatch(r"[\d.:/]+", code) for code in shifts)
    are_few = 2 * len(codes) <= codes.total()
    is_mostly_shifts = 2 * sum(codes[code] for code in shifts) > codes.total()
    has_days_off = not words.OFF.isdisjoint(shifts)
    return are_few and is_mostly_shifts and not are_amounts and (len(shifts) > 2 or has_days_off)
