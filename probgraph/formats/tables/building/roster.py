"""A roster's duties, their shifts and its plan, from the grid and the tables beside it."""

import re
from collections.abc import Iterator, Sequence

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.roster_days import RosterDays
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.dates import check_date
from probgraph.formats.tables.cells.lists import pieces, without_date_commas
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.formats.tables.roster_parts import CoverTable, Duty, RosterTable, StaffTable
from probgraph.hints import Option
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.schedule.roster import DAY, KIND, NO_WORK, WORK, duty_name

_LIST = r"[;,|/\n]"
# Codes that one ward has for a day off, and another for a shift.
_MAY_BE_OFF = frozenset(
    ("x", "o", "0", "r", "f", "h", "v", "c", "ph", "co", "cl", "pl", "el", "ho")
)


class Roster:
    def __init__(self, parts: Parts, listed_shifts: Sequence[str] | None) -> None:
        (self.part,) = (part for part in parts.roster if isinstance(part, RosterTable))
        self._parts, self._table = parts, self.part.table
        self.staff = [part for part in parts.roster if isinstance(part, StaffTable)]
        self._duties = self._read_duties()
        self.people = list(dict.fromkeys(person for person, _ in self._duties))
        days = [day for _, day in self._duties]
        if self.part.post is not None:
            days = [*self.part.headers(), *days]
        self.days = RosterDays(days, self.part.has_a_row_for_each_duty)
        self._by_key = {folded(person): person for person in self.people}
        self.codes = self._codes(listed_shifts)
        """Every shift, as a cell."""
        self.work: list[Value] = []
        self._rest: list[Value] = []
        self._values: dict[str, Value] = {}
        """These three are filled by `restrict`, when the shifts have been read as values."""
        parts.domains = [self._as_domains()]

    def _read_duties(self) -> dict[tuple[str, str], Duty]:
        table = self._table
        found: dict[tuple[str, str], Duty] = {}
        spelled: dict[str, str] = {}
        doubles: list[Duty] = []
        kept = {row.number for row in self.part.rows()}
        duties = list(self.part.duties())
        counts = _rows_of_counts(duties)
        table.skipped += [row for row in table.rows if row.number not in kept - counts]
        for duty in duties:
            if duty.row.number in counts:
                continue
            with self._parts.faults.at(table.place(duty.row, duty.column)):
                check_date(duty.day)
                check_cell(duty.row.cell(duty.column))
                person = spelled.setdefault(folded(check_cell(duty.person)), duty.person)
                if not duty.day:
                    raise InputError("this row has no day.")
                if (person, duty.day) in found and self.part.post is not None:
                    duty = _double_shift(found[person, duty.day], duty)
                    doubles.append(duty)
                elif (person, duty.day) in found:
                    also = "on this roster" if self.part.day is None else f"on {duty.day}"
                    raise InputError(
                        f"{quote(person)} is {also} twice. A person has one shift a day. "
                        "If they are two people, give them two names."
                    )
                found[person, duty.day] = duty
        for duty in doubles[:1]:
            self._parts.doubt(
                f"{table.place(duty.row)}: {quote(duty.person)} has two shifts on {duty.day}. "
                f"Each such day counts as one shift of its own, here "
                f"{quote(duty.row.cell(duty.column))}."
            )
        if not found:
            raise table.doubt("this roster has no people.")
        return found

    def _codes(self, listed_shifts: Sequence[str] | None) -> list[str]:
        """Return the shifts that any table names, each once: work first, then the days off."""
        declared = list(listed_shifts or ())
        if listed_shifts is None:
            declared += self._declared_codes()
        codes: dict[str, str] = {}
        for code in declared:
            codes.setdefault(folded(code), code)
        has_blanks = len(self._duties) < len(self.people) * len(self.days.names)
        for duty in self._duties.values():
            cell = duty.row.cell(duty.column)
            has_blanks = has_blanks or not cell
            if cell and folded(cell) not in codes:
                codes[folded(cell)] = cell
                self._check_new_code(duty, declared, is_listed=listed_shifts is not None)
        if has_blanks and not any(self._is_off(code) for code in codes.values()):
            codes["off"] = "off"
        self._doubt_no_day_off(list(codes.values()), declared)
        return sorted(
            codes.values(), key=lambda code: (not self.is_work(code), self._is_leave(code))
        )

    def _doubt_no_day_off(self, codes: Sequence[str], declared: Sequence[str]) -> None:
        """Where everyone seems to work every day, one of the codes is likely a day off."""
        unexplained = [code for code in codes if code.casefold() not in self._table.marks]
        is_asked = any(code.casefold() in _MAY_BE_OFF for code in unexplained)
        if declared or is_asked or unexplained != codes or not all(map(self.is_work, codes)):
            return
        self._parts.doubt(
            f"{self._table.place()}: every cell counts as a shift that is worked, so nobody has "
            "a day off.",
            *(Option("marks", f"{code}=no", f"{code} is a day off") for code in codes),
            Option("marks", f"{codes[0]}=yes", "That is right: all are shifts"),
        )

    def _declared_codes(self) -> Iterator[str]:
        if shifts := self._parts.values:
            yield from filter(
                None, (row.cell(shifts.values[0]) for row in shifts.table.filled_rows)
            )
        for staff in self.staff:
            for at in staff.allowed:
                cells = (code for cell in staff.table.cells[at] for code in pieces(cell, _LIST))
                yield from (code for code in cells if code.casefold() not in words.EVERYTHING)
        for cover in self._parts.roster:
            if isinstance(cover, CoverTable) and cover.across == "shifts":
                yield from map(cover.table.header.cell, cover.numbers)
            elif isinstance(cover, CoverTable) and cover.shift is not None:
                yield from cover.table.cells[cover.shift]

    def _check_new_code(self, duty: Duty, declared: Sequence[str], is_listed: bool) -> None:
        cell, place = duty.row.cell(duty.column), self._table.place(duty.row, duty.column)
        if not self.is_work(cell) or cell.casefold() in self._table.marks:
            return
        if is_listed:
            cause = f"{quote(cell)} is not in the list of values.{suggest(cell, declared)}"
            self._parts.faults.add(place, InputError(cause))
        elif declared or cell.casefold() in _MAY_BE_OFF:
            self._parts.doubt(
                f"{place}: no other table names {quote(cell)}, and it counts as a shift that is "
                f"worked.{suggest(cell, declared) if len(cell) > 2 else ''}",
                Option("marks", f"{cell}=no", f"{cell} is a day that is not worked"),
                Option("marks", f"{cell}=yes", f"{cell} is a shift"),
            )

    def _is_off(self, code: str) -> bool:
        word = code.casefold()
        return not self._table.marks.get(word, word not in words.OFF) and not self._is_leave(code)

    def _is_leave(self, code: str) -> bool:
        return code.casefold() in words.LEAVE and not self._table.marks.get(code.casefold())

    def is_work(self, code: str) -> bool:
        return not self._is_off(code) and not self._is_leave(code)

    def _as_domains(self) -> DomainTable:
        """Return a table with a row for each duty, as the rest of the reading expects."""
        headers = [self.part.person_header, DAY, "Week", "Weekday"]
        described: dict[str, dict[str, str]] = {}
        for staff in self.staff:
            for at in staff.attributes:
                header = staff.table.header.text(at)
                if folded(header) not in map(folded, headers) and staff.table.is_unique(
                    staff.person
                ):
                    headers.append(header)
                    cells = {
                        folded(row.cell(staff.person)): row.text(at) for row in staff.table.rows
                    }
                    described[header] = cells
        rows, number = [], self._table.header.number
        for person in self.people:
            details = [by_person.get(folded(person), "") for by_person in described.values()]
            for day in self.days.names:
                when = day, self.days.week_of(day), self.days.weekday_of(day)
                texts = duty_name(person, day), person, *when, *details
                rows.append(Line(number, [text and csv_text.exact(text) for text in texts]))
        top = Line(number, ["duty", *map(csv_text.exact, headers)])
        table = FoundTable(self._table.label, self._table.sheet, top, rows)
        return DomainTable(table, 0, attributes=range(1, len(headers) + 1))

    def restrict(self, domains: Domains) -> None:
        """Give each duty the shifts that its person may work on that day. Leave stays as it is."""
        self._values = {folded(code): domains.value(code) for code in self.codes}
        self.work = [domains.value(code) for code in self.codes if self.is_work(code)]
        leave = {domains.value(code) for code in self.codes if self._is_leave(code)}
        self._rest = [value for value in self._values.values() if value not in {*self.work, *leave}]
        usual = {value: None for value in self._values.values() if value not in leave}
        domains.of = dict.fromkeys(domains.of, usual)
        for staff in self.staff:
            for person, row in self.rows_of(staff):
                self._restrict_person(domains, staff, person, row)
        for name, value in self.plan().items():
            if value in leave:
                domains.of[name] = {value: None}
        domains.of_values = {**domains.of_values, KIND: self._kinds()}

    def _kinds(self) -> Labels:
        others = tuple(value for value in self._values.values() if value not in self.work)
        return {WORK: tuple(self.work), NO_WORK: others} if others else {WORK: tuple(self.work)}

    def _restrict_person(self, domains: Domains, staff: StaffTable, person: str, row: Line) -> None:
        table = staff.table

        def keep(days: Sequence[str], shifts: Sequence[Value]) -> None:
            for name in (duty_name(person, day) for day in days):
                domains.of[name] = {value: None for value in domains.of[name] if value in shifts}

        for at in filter(row.cell, staff.allowed):
            with self._parts.faults.at(table.place(row, at)):
                keep(self.days.names, [*self.shifts(row.cell(at)), *self._rest])
        for columns in staff.unavailable:
            cell = "..".join(filter(None, map(row.text, columns)))
            with self._parts.faults.at(table.place(row, columns[0])):
                for entry in pieces(without_date_commas(check_cell(cell)), r"[;,|\n]"):
                    if folded(entry) in self._values:
                        others = [
                            v for v in self._values.values() if v != self._values[folded(entry)]
                        ]
                        keep(self.days.names, others)
                    elif entry.casefold() not in words.NOTHING | {"-"}:
                        keep(self.days.named(entry), self._rest)

    def rows_of(self, staff: StaffTable) -> Iterator[tuple[str, Line]]:
        """Yield the rows of the people on the roster. Any other person gets a doubt, once."""
        table, strangers = staff.table, []
        for row in table.rows:
            if person := self._by_key.get(folded(row.cell(staff.person))):
                yield person, row
            elif row not in table.skipped:
                table.skipped.append(row)
                if row in table.filled_rows and table is not self._table:
                    strangers.append(row)
        if strangers:
            names = [row.text(staff.person) for row in strangers]
            self._parts.doubt(
                f"{table.place(strangers[0], staff.person)}: the roster has no row for "
                f"{listed(map(quote, names))}.{suggest(names[0], self.people)}"
            )

    def shifts(self, cell: str) -> list[Value]:
        """Return the shifts that a cell lists."""
        if folded(check_cell(cell)) in self._values:
            return [self._values[folded(cell)]]
        if cell.casefold() in words.EVERYTHING | {WORK}:
            return list(self.work)
        found = []
        for code in pieces(cell, _LIST):
            if folded(code) not in self._values:
                raise InputError(f"{quote(code)} is no shift.{suggest(code, self.codes)}")
            found.append(self._values[folded(code)])
        return found

    def plan(self) -> dict[str, Value]:
        """Return the roster as it stands. A blank is a day off."""
        plan = {}
        for person in self.people:
            for day in self.days.names:
                duty = self._duties.get((person, day))
                cell = duty.row.cell(duty.column) if duty else ""
                plan[duty_name(person, day)] = self._values[folded(cell)] if cell else self._rest[0]
        return plan


def _double_shift(first: Duty, second: Duty) -> Duty:
    both = f"{first.row.text(first.column)} + {second.row.text(second.column)}"
    return second._replace(row=second.row.with_cell(second.column, both))


def _rows_of_counts(duties: Sequence[Duty]) -> set[int]:
    """Return the numbers of the rows that only count, under rows whose shifts are words."""
    cells: dict[int, list[str]] = {}
    for duty in duties:
        if cell := duty.row.cell(duty.column):
            cells.setdefault(duty.row.number, []).append(cell)
    counting = {
        number
        for number, row in cells.items()
        if len(row) > 1 and all(re.fullmatch(r"[\d.,]+", cell) for cell in row)
    }
    others = [cell for number, row in cells.items() if number not in counting for cell in row]
    return counting if others and not any(map(str.isdigit, others)) else set()
