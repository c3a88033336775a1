"""Doubting a column that has no field, and could be a rule."""

import re
from collections import defaultdict
from dataclasses import replace

from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import attribute_columns, naming_columns
from probgraph.formats.tables.building.event_rows import families
from probgraph.formats.tables.building.lone_timetables import is_of_a_timetable
from probgraph.formats.tables.building.relations import WHEN, Relations, is_planned
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import Key, folded
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    DUTIES,
    EVENTS,
    LIMITS,
    PEOPLE,
    PLAN,
    ROOMS,
    RULES,
    SLOTS,
    STAFF,
)
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.known import SlotNames, lists_several
from probgraph.formats.tables.proposing.layouts import Layout, is_day
from probgraph.formats.tables.proposing.people import extra_time_among, people_among
from probgraph.formats.tables.proposing.roster_words import WEEKLY, WORK, holds_shifts
from probgraph.model.network import Network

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
_CLOSED = frozenset(("closed", "unavailable", "blocked", "cancelled", "canceled", "holiday"))
_COUNTED = words.EVENT - words.VALUE | words.STAFF | words.GROUP - _PLACES
_REMEDIES = {
    EVENTS: " Only the allowed values and the tables of rules restrict a variable.",
    SLOTS: " Every row of this table counts as a value that can be used.",
}
_SMALLEST_HALL = 25

Roles = list[str] | None
"""None for a column that only describes, or else the roles that would make a rule of it."""


class UnusedColumns:
    def __init__(self, relations: Relations, network: Network) -> None:
        self._relations = relations
        self.events = set(map(folded, network.domains))
        self.events.update(*map(families, relations.of(EVENTS)))
        labels = (label for named in network.attributes.of_values.values() for label in named)
        self.slots = SlotNames(map(folded, map(str, [*network.schedule.calendar.values, *labels])))
        self._in_limits = {
            folded(piece)
            for table in relations.of(LIMITS)
            for row in table.table.rows
            for cell in row.cells
            for piece in cell.split(",")
        }

    def doubt(self, relation: Relation) -> list[Key]:
        """Doubt each such column of a relation, and return their keys."""
        unused = relation.unused_columns()
        if not unused:
            return []
        table = relation.table
        layout = Layout(replace(table, rows=relation.one_row_each()) if table.from_cells else table)
        doubted = []
        for column in layout.columns:
            if (
                column.at in unused
                and column.cells
                and folded(column.header) not in self._in_limits
            ):
                doubted += [table.key(column.at)] if self._doubt(relation, layout, column) else []
        return doubted

    def _doubt(self, relation: Relation, layout: Layout, column: Column) -> bool:
        table, holds = relation.table, relation.holds
        if holds in (EVENTS, PLAN, ATTENDANCE) and self._has_other_people(relation, layout, column):
            who = [("person", at) for at in relation.columns("students")]
            who += [("group", at) for at in relation.columns("people")]
            self._relations.warn(
                f"{column.place}: the column {column.title} was passed over, so one of them may be "
                "in two places at once.",
                table.choice(("group", column.at), *who),
                table.choice(("ignore", column.at)),
            )
            return True
        judges = {EVENTS: self._among_events, SLOTS: self._among_slots, ROOMS: self._among_rooms}
        judges |= dict.fromkeys((DUTIES, STAFF), self._among_staff)
        roles = judges.get(holds, self._among_others)(relation, layout, column)
        if roles is None:
            return False
        last = "attribute" if holds in (DUTIES, STAFF) or self._relations.of(DUTIES) else "ignore"
        options = [table.choice((role, column.at)) for role in (*roles, last)]
        if "seats" in roles and self._would_hold_the_sizes(column):
            raise table.refusal(f"the column {column.title} could hold the seats.", *options)
        remedy = "" if roles else _REMEDIES.get(holds, "")
        self._relations.warn(
            f"{column.place}: the column {column.title} looks like a rule, and is not used as "
            f"one.{remedy}",
            *options,
        )
        return True

    def _has_other_people(self, relation: Relation, layout: Layout, column: Column) -> bool:
        """Tell whether a column would tie more events, by its header or its entries."""
        if relation.holds == ATTENDANCE:
            return _ties_more(relation, layout, column)
        if not is_planned(relation) or not column.repeats or column.form is not Form.TEXT:
            return False
        if column.is_about(words.WHO):
            return relation.holds == PLAN and not self._is_read_elsewhere(column)
        is_explained = column.says(
            words.KNOWN | words.TYPE | words.PLACE | words.TITLE | words.DESCRIPTIONS | {"why"}
        )
        if is_explained or relation.holds == PLAN or relation.has("students", "people"):
            return False
        # As people are, and categories are not: never twice at one time.
        when = [other for other in layout.columns if other.at in relation.columns(*WHEN)]
        filled = [row for row in layout.rows if row.cell(column.at)]
        bookings = {tuple(row.cell(c.at) for c in (column, *when)) for row in filled}
        return len(column.cells) > 1 and 20 * len(bookings) >= 19 * len(filled)

    def _is_read_elsewhere(self, column: Column) -> bool:
        others = self._relations.of(EVENTS, ATTENDANCE)
        cells = (other.table.cells(at) for other in others for at in other.table.columns)
        return any(not column.cells.keys().isdisjoint(own) for own in cells)

    def _names_events(self, column: Column) -> bool:
        return not column.has_numbers and 2 * len(column.entries & self.events) > len(
            column.entries
        )

    def _among_events(self, events: Relation, layout: Layout, column: Column) -> Roles:
        if column.has_numbers and column.says(words.NEEDS) and column.says(words.SLOT):
            return ["times", "length"]
        is_a_timetable, has_one_row = (
            is_planned(events),
            layout.table.is_unique(*events.columns("name")),
        )
        if extra_time_among([column]) or _is_headed_as_a_rule(column, not is_a_timetable):
            return []
        if is_a_timetable and lists_several(column, self.slots):
            return ["values", "unavailable"]
        is_headed_so = column.says(words.ALLOWED - words.VALUE | _DEMANDS)
        is_a_time = column.says(words.SLOT | words.WHEN | words.END) or column.form in MOMENTS
        if is_a_timetable and is_a_time and not is_headed_so:
            return None  # It tells the planned time in other words.
        if is_a_timetable and not layout.table.has_header and column.repeats:
            # With no header, nothing tells rooms and sizes from remarks.
            return ["size"] if column.has_numbers else ["room", "group"]
        is_shared = has_one_row and sum(
            len(lists.pieces(c, "[;,]")) * n for c, n in column.cells.items()
        ) > len(column.entries)
        is_headed = (
            column.is_about(words.GROUP - _PLACES | words.ROOM)
            or (column.is_about(words.WHO) and is_a_timetable)
            or people_among([column])
        )
        if is_headed and is_shared and not column.has_numbers:
            if not column.is_about(words.ROOM):
                return ["group"]
            if is_a_timetable or self._is_the_plans_room(column):
                return None
            return ["needs", "group"] if self._relations.of(ROOMS) else ["group"]
        is_of_the_slots = is_of_a_timetable(self._relations.only(SLOTS))
        names_slots = has_one_row and not is_of_the_slots and self.slots.fill(column)
        is_in_words = column.says(_REMARKS) and any(map(_DEMAND.search, column.cells))
        is_a_twin = column.is_unique and all(
            folded(row.cell(column.at)) == folded(events.cell(row, "name")) for row in layout.rows
        )
        names_events = self._names_events(column) and not is_a_twin
        return [] if names_events or names_slots or is_headed_so or is_in_words else None

    def _is_the_plans_room(self, column: Column) -> bool:
        rooms = (
            plan.table.cells(at) for plan in self._relations.of(PLAN) for at in plan.columns("room")
        )
        return any(own == column.cells for own in rooms)

    def _among_slots(self, slots: Relation, layout: Layout, column: Column) -> Roles:
        if self._relations.of(DUTIES):
            return self._among_shifts(column)
        if self._names_events(column):
            return []
        if not column.has_numbers:
            return [] if _closes_some(column) or _is_headed_as_a_rule(column) else None
        by_room = slots.has("room") and not slots.table.is_unique(*naming_columns(slots))
        if column.says(words.COSTS):
            return [] if by_room else ["penalty"]
        is_a_count = column.says(_COUNTED | words.OPEN) or words.is_bound(column.header)
        numbers_the_sessions = (
            bool(column.words) and column.words <= words.SLOT and not column.header.endswith("s")
        )
        is_of_time = column.says(
            words.VALUE | words.END | words.REMARK | words.DESCRIPTIONS
        ) and not column.says(_COUNTED | words.SIZE)
        if (
            column.says(words.LENGTH)
            or numbers_the_sessions
            or (column.has_marks and not is_a_count)
        ):
            return None
        if is_of_time and not _is_headed_as_a_rule(column):
            return None
        may_be_seats = (
            not slots.has("seats") and self._sizes() and not column.says(_COUNTED - words.SIZE)
        )
        roles = ["seats"] if may_be_seats else []
        if is_a_count:
            return roles if by_room else [*roles, "at most", "at least"]
        return roles or ([] if _is_headed_as_a_rule(column) else None)

    def _among_shifts(self, column: Column) -> Roles:
        if holds_shifts(column, self.slots.names) and not column.has_numbers:
            return ["rule"]
        is_a_number = column.has_numbers and not column.says(words.CODE | words.COSTS | {"order"})
        return [] if words.is_bound(column.header) or is_a_number else None

    def _sizes(self) -> list[list[int]]:
        """Return the numbers of each column of the events that could be their sizes."""
        return [
            [int(cell) for cell in events.table.cells(at).elements() if cell.isdecimal()]
            for events in self._relations.of(EVENTS)
            for at in attribute_columns(events)
            if events.table.has_numbers(at)
            and not words.words(events.table.header.cell(at)) & words.END
        ]

    def _would_hold_the_sizes(self, column: Column) -> bool:
        """Tell whether each entry of some column fits its largest number, and their sum not."""
        most = max((int(cell) for cell in column.cells if cell.isdecimal()), default=0)
        return most >= _SMALLEST_HALL and any(
            max(own, default=0) <= most < sum(own) for own in self._sizes()
        )

    def _among_rooms(self, rooms: Relation, layout: Layout, column: Column) -> Roles:
        is_rule = column.says(words.FORBIDDEN) or _closes_some(column) or self.slots.fill(column)
        return [] if is_rule else None

    def _could_be_a_length_or_size(self, column: Column) -> bool:
        """Tell whether it says what no table of events does, where times or seats would mind."""
        events, places = self._relations.of(EVENTS), self._relations.of(SLOTS, ROOMS)
        if column.says(words.LENGTH):
            is_timed = any(table.has("start") for table in (*events, *places))
            return is_timed and not any(table.has("length", "end") for table in events)
        has_seats = any(table.has("seats") for table in places)
        is_counted = any(table.has("students") for table in self._relations.of(ATTENDANCE))
        is_known = is_counted or any(table.has("size") for table in events)
        return column.has_numbers and column.says(words.SIZE) and has_seats and not is_known

    def _among_staff(self, staff: Relation, layout: Layout, column: Column) -> Roles:
        roles = (
            ["at most", "at least", "in a row"] if column.has_numbers else ["values", "unavailable"]
        )
        if words.is_bound(column.header) or column.says(words.FORBIDDEN | words.ALLOWED):
            return roles
        if staff.holds == DUTIES or column.says(words.CODE):
            return None
        if column.has_numbers:
            return roles if column.says(WORK | WEEKLY | {"hours", "fte", "contract"}) else None
        names_shifts = holds_shifts(column, self.slots.names) or any(
            word.removesuffix("s") in self.slots.names for word in column.words
        )
        return roles if names_shifts or all(map(is_day, column.cells)) else None

    def _among_others(self, relation: Relation, layout: Layout, column: Column) -> Roles:
        if relation.holds == COVER:
            return (
                ["at least", "at most"]
                if column.has_numbers
                and not column.says(words.CODE | words.LENGTH | words.HOURS | words.WHEN)
                and not words.is_total(column.header)
                else None
            )
        if relation.holds == PLAN:
            return [] if column.says(words.CANCELLED | words.PINNED) else None
        ruling = words.SEATS | words.ALLOWED - words.VALUE | words.FORBIDDEN
        if relation.holds == PEOPLE:
            is_a_bound = column.has_numbers and words.is_bound(column.header)
            return [] if is_a_bound or extra_time_among([column]) else None
        if relation.holds == ATTENDANCE and self._could_be_a_length_or_size(column):
            return []
        is_rule = (
            relation.holds in (RULES, ATTENDANCE)
            and column.says(ruling)
            and not column.says(words.CODE)
        )
        return [] if is_rule else None


def _is_headed_as_a_rule(column: Column, minds_seats: bool = True) -> bool:
    has_seats = (
        minds_seats and column.says(words.SEATS) and any(cell[0].isdigit() for cell in column.cells)
    )
    is_a_bound = column.has_numbers and words.is_bound(column.header)
    return column.says(words.FORBIDDEN | words.CLASH | words.FIXED) or has_seats or is_a_bound


def _closes_some(column: Column) -> bool:
    differs = len(column.names) > 1 or column.table.cells(column.at).total() < len(
        column.table.rows
    )
    return differs and (
        column.says(words.OPEN) or bool(words.words(" ".join(column.sample)) & _CLOSED)
    )


def _ties_more(attendance: Relation, layout: Layout, column: Column) -> bool:
    """Tell whether a column beside people and their events ties events that they do not."""
    who, events = attendance.columns("students", "people"), attendance.columns("event")
    if (
        not who
        or len(events) != 1
        or attendance.has("mark")
        or column.form not in (Form.TEXT, Form.NUMBERS)
    ):
        return False
    by_at = {other.at: other for other in layout.columns}
    is_headed = column.is_about(words.GROUP | {"class", "classes"})
    # Unnamed candidates are many, and each has a few events.
    are_many = (
        not attendance.has("students")
        and not column.says(words.KNOWN - words.CODE)
        and len(column.cells) > max(len(by_at[at].cells) for at in (*who, *events))
    )
    is_their_name = any(by_at[at].words & column.words & words.GROUP for at in who)
    if is_their_name or not (is_headed or are_many):
        return False
    of_group: dict[str, set[str]] = defaultdict(set)
    events_of: dict[str, set[str]] = defaultdict(set)
    for row in layout.rows:
        if row.cell(column.at):
            of_group[row.cell(who[0])].add(row.cell(column.at))
            events_of[row.cell(column.at)].add(row.cell(events[0]))
    describes_them = 10 * sum(len(own) > 1 for own in of_group.values()) < len(of_group)
    if describes_them and (not column.says(words.PERSON) or column.says(words.SITTER)):
        return False
    return max(map(len, events_of.values()), default=0) > 1
