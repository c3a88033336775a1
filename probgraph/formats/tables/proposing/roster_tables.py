"""Deciding what the tables beside a roster are: its people, its cover, its shifts and its rules."""

import re
from collections.abc import Collection, Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import Part, Parts, ValueTable
from probgraph.formats.tables.proposing import rule_tables, value_tables
from probgraph.formats.tables.proposing.roster_grids import as_roster, is_day, is_plainly_a_roster
from probgraph.formats.tables.roster_parts import (
    RUN_JOINT,
    Bound,
    CoverTable,
    RosterTable,
    RunTable,
    StaffTable,
)
from probgraph.model.reading import (
    COVER,
    DOMAINS,
    LIMITS,
    PEOPLE,
    ROSTER,
    RULES,
    SKIP,
    TARGET,
    VALUES,
)
from probgraph.model.spelling import spelled_out

_NEEDED = frozenset(
    ("needed", "required", "requirement", "demand", "cover", "coverage", "min", "minimum", "least")
)
_SHIFT = frozenset(("shift", "shifts"))
_MOST = frozenset(("max", "maximum", "most", "limit"))
_LEAST = frozenset(("min", "minimum", "least"))
_IN_A_ROW = frozenset(("row", "consecutive", "consec", "straight", "running"))
_WEEKLY = frozenset(("week", "weekly", "wk"))
_WORK = frozenset(("shift", "shifts", "day", "days", "duty", "duties", "work", "working"))
_FILLERS = frozenset(("in", "a", "at", "per", "each", "of", "number", "total", "no", "assignments"))
_FORBIDS = words.FORBIDDEN | {"cannot", "never", "no", "illegal", "prohibited"}
_FOLLOWS = frozenset(("then", "next", "followed", "second", "run", "runs", "sequence", "sequences"))


def take_roster(parts: Parts, tables: Sequence[FoundTable]) -> bool:
    """If one of the tables is a roster, give each of them its part."""
    roster = _the_roster(tables)
    if roster is None:
        return False
    parts.roster.append(roster)
    if not is_plainly_a_roster(roster):
        parts.doubt(
            f"{roster.table.place()}: only its shape says that this is a roster, with a shift "
            "for each person and day.",
            roster.table.taken_as(ROSTER),
            roster.table.taken_as(DOMAINS),
        )
    duties = list(roster.duties())
    people = {folded(duty.person) for duty in duties}
    shifts = {folded(duty.row.cell(duty.column)) for duty in duties} - {""}
    if roster.person is not None and roster.day is None:
        _take_staff(parts, roster.table, roster.person, shifts, roster.shifts)
    for table in tables:
        if table is not roster.table and not _take(parts, table, people, shifts):
            if table.kind:
                raise table.doubt(f"beside a roster, this cannot be read as {table.kind}.")
            if len(table.columns) > 1 and table.filled_rows:
                parts.warn(
                    f"{table.place()}: this table may hold a rule, and was passed over.",
                    *map(table.taken_as, (SKIP, COVER, PEOPLE, RULES)),
                )
    return True


def lacks_only_the_roster(tables: Sequence[FoundTable]) -> bool:
    """Tell whether one table says how many each shift needs, and another lists staff."""
    has_cover = any(table.headed(_NEEDED) and table.headed(_SHIFT) for table in tables)
    return has_cover and any(
        table.columns[0] in table.headed(words.STAFF) or words.words(table.name) & words.STAFF
        for table in tables
    )


def _the_roster(tables: Sequence[FoundTable]) -> RosterTable | None:
    """Beside a table of events, a grid of people and days says when they are free."""
    found = [part for table in tables if (part := as_roster(table))]
    if chosen := [part for part in found if part.table.kind]:
        found = chosen
    elif any(table.kind == DOMAINS or _lists_events(table) for table in tables):
        return None
    found = [part for part in found if is_plainly_a_roster(part)] or found
    found = [part for part in found if part.person is None or part.day is None] or found
    if found[1:]:
        raise found[1].table.doubt(
            f"this table and the one at {found[0].table.place()} could both be the roster. "
            "To plan both, put their days in one table.",
            *(part.table.taken_as(SKIP) for part in found),
        )
    return found[0] if found else None


def _lists_events(table: FoundTable) -> bool:
    events = table.headed(
        words.VARIABLE - words.VAGUE - {"job", "variable", "variables", "station"}
    )
    may_take = set(table.headed(words.ALLOWED)) & set(table.headed(words.STAFF))
    return table.columns[0] in events or bool(may_take - {table.columns[0]})


def _take(parts: Parts, table: FoundTable, people: set[str], shifts: set[str]) -> bool:
    kind = table.kind or table.file_kind
    named = [at for at in table.columns if table.share(at, people) >= 0.5]
    named = [at for at in named if at in table.headed(words.STAFF) or not table.has_numbers(at)]
    if kind in (None, LIMITS) and not named and _has_columns_of_limits(table, kind):
        parts.limits += filter(None, [value_tables.as_limits(table)])
        return any(limits.table is table for limits in parts.limits)
    if kind in (None, PEOPLE) and (named or kind):
        return _take_staff(parts, table, (named or table.columns)[0], shifts, ())
    part: Part | None = None
    if kind in (None, COVER, TARGET):
        part = _as_cover(table, shifts)
    if part is None and kind in (None, VALUES) and not parts.values:
        parts.values = _as_shifts(parts, table, shifts)
        if parts.values:
            return True
    if part is None and kind in (None, RULES):
        part = _as_runs(table, shifts)
    if part is None and kind == RULES:
        parts.pair_rules.append(rule_tables.as_rules(table, ()))
        return True
    parts.roster += filter(None, [part])
    return part is not None


def _has_columns_of_limits(table: FoundTable, kind: str | None) -> bool:
    headers = {spelled_out(cell) for cell in table.header.cells}
    return kind == LIMITS or bool(headers & {"for each", "variables", "values", "limit"})


def _holds_shifts(table: FoundTable, column: int, shifts: Collection[str]) -> bool:
    names = {
        folded(name) for cell in table.cells[column] for name in pieces(cell, f"{RUN_JOINT}|[/|]")
    }
    return bool(names) and 2 * len(names.intersection(shifts)) >= len(names)


def _take_staff(
    parts: Parts, table: FoundTable, person: int, shifts: set[str], taken: Collection[int]
) -> bool:
    rest = [at for at in range(len(table.header.cells)) if at != person and at not in taken]
    rest = [at for at in rest if table.chosen.get(at) != "ignore" and table.header.cell(at)]
    free = [at for at in rest if at not in table.chosen and table.cells.get(at)]
    bounds = {at: bound for at in rest if (bound := _bound(table, at, shifts))}
    headed = table.headed(words.ALLOWED | {"can", "shifts", "qualified"})
    headed = [at for at in headed if at not in table.headed(words.FORBIDDEN | {"preferred"})]
    allowed = table.pinned("values") or [
        at for at in headed if at in free and at not in bounds and _holds_shifts(table, at, shifts)
    ]
    out = [at for at in table.headed(words.FORBIDDEN) if at in free and at not in bounds]
    out = [
        at for at in out if not table.has_numbers(at) and not words.is_bound(table.header.cell(at))
    ]
    unavailable = [[at] for at in table.pinned("unavailable") or out]
    if not unavailable and words.words(table.name) & words.FORBIDDEN:
        days = [at for at in free if all(map(is_day, table.cells[at]))]
        unavailable = [days[:2]] if days else []
    used = {*bounds, *allowed, *(at for columns in unavailable for at in columns)}
    attributes = [at for at in rest if at not in used]
    for at in attributes:
        if at in free and _may_be_a_rule(table, at, shifts, is_on_the_roster=bool(taken)):
            roles = (
                ("at most", "at least", "in a row")
                if table.has_numbers(at)
                else ("values", "unavailable")
            )
            parts.warn(
                f"{table.place(None, at)}: the column {table.title(at)} looks like a rule, and is "
                "not used as one.",
                *(table.choice((role, at)) for role in ("attribute", *roles)),
            )
    if used or attributes or not taken:
        parts.roster.append(StaffTable(table, person, allowed, unavailable, bounds, attributes))
    return True


def _may_be_a_rule(
    table: FoundTable, column: int, shifts: set[str], is_on_the_roster: bool
) -> bool:
    header = table.header.cell(column)
    if words.is_bound(header) or words.words(header) & (words.FORBIDDEN | words.ALLOWED):
        return True
    if is_on_the_roster or words.words(header) & words.CODE:
        return False
    if table.has_numbers(column):
        return bool(words.words(header) & (_WORK | _WEEKLY | {"hours", "fte", "contract"}))
    return _holds_shifts(table, column, shifts) or all(map(is_day, table.cells[column]))


def _bound(table: FoundTable, column: int, shifts: Collection[str]) -> Bound | None:
    """Read a header such as "Max nights per week". One with any other word is not read."""
    header = words.words(table.header.cell(column))
    rest = header - _MOST - _LEAST - _IN_A_ROW - _WEEKLY - _WORK - _FILLERS
    named = [shift for shift in shifts if rest and rest <= {shift, f"{shift}s"}]
    if rest <= {"night", "nights"} and rest and not named and "n" in shifts:
        named = ["n"]
    shift, is_weekly = "".join(named[:1]), bool(header & _WEEKLY)
    if table.chosen.get(column) in ("at least", "at most", "in a row"):
        return Bound(table.chosen[column], is_weekly, shift)
    if column in table.chosen or not table.has_numbers(column) or (rest and not named):
        return None
    if header & _IN_A_ROW:
        return None if header & _LEAST or is_weekly else Bound("in a row", False, shift)
    if header & _MOST:
        return Bound("at most", is_weekly, shift)
    return Bound("at least", is_weekly, shift) if header & _LEAST else None


def _as_cover(table: FoundTable, shifts: Collection[str]) -> CoverTable | None:
    is_named = table.kind or words.words(table.name) & (_NEEDED | {"requirements", "staffing"})
    headed_days = table.headed(words.WHEN)
    days = [at for at in table.columns if table.cells[at] and all(map(_is_days, table.cells[at]))]
    days = [at for at in days if at in headed_days or not table.has_numbers(at)]
    day = max(days, key=lambda at: len(table.cells[at]), default=None)
    named = [at for at in table.columns if at != day and _holds_shifts(table, at, shifts)]
    named = [at for at in named if at in table.headed(words.SLOT) or not table.has_numbers(at)]
    headed = [at for at in table.headed(_SHIFT) if at != day and not table.has_numbers(at)]
    shift = next(iter(table.pinned("values") or named or headed), None)
    numbers = [at for at in table.columns if at not in (*days, shift) and table.has_numbers(at)]
    texts = [at for at in table.columns if at not in (*days, shift, *numbers) and table.cells[at]]
    texts = [at for at in texts if at not in table.headed(words.REMARK | words.WHEN | words.END)]
    keys = [at for at in (day, shift) if at is not None]
    among = texts[0] if texts and keys and not table.is_unique(*keys) else None
    of_shifts = [at for at in numbers if folded(table.header.cell(at)) in shifts]
    of_days = [at for at in numbers if _is_days(table.header.cell(at))]
    if of_shifts and shift is None and day is not None:
        across = [at for at in numbers if not words.is_total(table.header.cell(at))]
        return CoverTable(table, day, None, dict.fromkeys(across, "at least"), "shifts", among)
    if of_days and shift is not None and day is None:
        return CoverTable(table, None, shift, dict.fromkeys(of_days, "at least"), "days", among)
    roles = {at: role for at, role in table.chosen.items() if role in ("at least", "at most")}
    for at in numbers:
        header = words.words(table.header.cell(at))
        if at in table.chosen or header & (words.LENGTH | words.COSTS | _IN_A_ROW | {"hours"}):
            continue
        if header & _MOST:
            roles[at] = "at most"
        elif header & _NEEDED or (is_named and (len(numbers) == 1 or header & words.STAFF)):
            roles[at] = "at least"
    return CoverTable(table, day, shift, roles, None, among) if roles and keys else None


def _is_days(text: str) -> bool:
    return is_day(text) or bool(re.fullmatch(r"(?i)week(day|end)s?|all|any|every day|daily", text))


def _as_shifts(parts: Parts, table: FoundTable, shifts: set[str]) -> ValueTable | None:
    """Recognise a table with a row for each shift. It may say which cannot come the day after."""
    holding = [at for at in table.columns if table.share(at, shifts) >= 0.5 and table.is_unique(at)]
    if not holding or len(table.cells[holding[0]]) < len(shifts - words.OFF - words.LEAVE):
        return None
    rest = [at for at in table.columns if at != holding[0] and table.header.cell(at)]
    followers = [
        at for at in rest if _holds_shifts(table, at, shifts) and not table.has_numbers(at)
    ]
    if rest and followers == rest:
        return None
    for at in followers:
        header = words.words(table.header.cell(at))
        if table.chosen.get(at) == "rule" or (header & _FOLLOWS and header & _FORBIDS):
            parts.roster.append(RunTable(table, [holding[0], at]))
        elif at not in table.chosen:
            parts.warn(
                f"{table.place(None, at)}: the column {table.title(at)} looks like a rule, and is "
                "not used as one.",
                table.choice(("rule", at))._replace(label="These cannot come on the next day"),
                table.choice(("attribute", at)),
            )
    return ValueTable(table, holding[:1], None, None, [at for at in rest if at not in followers])


def _as_runs(table: FoundTable, shifts: Collection[str]) -> RunTable | None:
    """A run could as well be one that is wanted, so a word must say that it is forbidden."""
    columns = [at for at in table.columns if _holds_shifts(table, at, shifts)]
    if not columns:
        return None
    others = [cell for at in table.columns if at not in columns for cell in table.cells[at]]
    title = [line.first for line in table.sheet.lines[:3] if line.number < table.header.number]
    said = words.words(" ".join([table.name, *title, *table.header.cells]))
    is_said_in_each_row = others and all(words.words(cell) & _FORBIDS for cell in others)
    is_backwards = said & {"after", "follow"} and not said & {"day", "next"}
    if (
        table.kind
        or table.file_kind
        or ((said & _FORBIDS or is_said_in_each_row) and not is_backwards)
    ):
        return RunTable(table, columns)
    return None
