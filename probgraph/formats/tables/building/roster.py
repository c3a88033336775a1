"""A roster's duties, their shifts and its plan, from the grid and the tables beside it."""

from collections.abc import Iterator, Sequence

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import slot_rows
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.duty_rows import Duty, duties_in, is_by_person
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster_days import RosterDays
from probgraph.formats.tables.cells import csv_text, lists
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.dates import check_date
from probgraph.formats.tables.cells.lists import pieces, without_date_commas
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, EVENTS, SLOTS, STAFF
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.hints import Option
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.schedule.roster import DAY, KIND, NO_WORK, WORK, duty_name, says_absent
from probgraph.model.spelling import tidy

_LIST = r"[;,|/\n]"
# Codes that one ward has for a day off, and another for a shift.
_MAY_BE_OFF = frozenset(
    ("x", "o", "0", "r", "f", "h", "v", "c", "ph", "co", "cl", "pl", "el", "ho")
)


class Roster:
    def __init__(self, relations: Relations) -> None:
        duties = relations.only(DUTIES)
        assert duties is not None
        self._relations, self._grid, self._table = relations, duties, duties.table
        self._marks = relations.settings.marks
        self.staff = [duties, *relations.of(STAFF)] if is_by_person(duties) else relations.of(STAFF)
        every = duties_in(duties)
        self._duties = self._by_person_and_day(every)
        self.people = list(dict.fromkeys(person for person, _ in self._duties))
        is_of_headers = duties.table.is_of_a_grid(duties.columns("day")[0])
        has_its_order = is_of_headers or bool(duties.table.from_cells)
        days = [duty.day for duty in every if duty.day and (duty.person or is_of_headers)]
        self.days = RosterDays(days, needs_sorting=not has_its_order)
        self._by_key = {folded(person): person for person in self.people}
        self.codes = self._codes(relations.settings.values)
        """Every shift, as a cell."""
        self.work: list[Value] = []
        self._rest: list[Value] = []
        self._values: dict[str, Value] = {}
        self.leave: dict[str, set[str]] = {}
        """These four are filled by `restrict`, when the shifts have been read as values."""
        self.sick = {
            duty_name(*key) for key, duty in self._duties.items() if says_absent(duty.shift)
        }
        self.is_blank = not any(self.is_work(duty.shift) for duty in every if duty.shift)
        """Nobody works in it yet, so it is no plan."""
        relations.every.append(self._as_events())

    def _place(self, duty: Duty) -> str:
        return self._table.place(duty.row, self._grid.columns("shift", "start")[0])

    def _by_person_and_day(self, duties: Sequence[Duty]) -> dict[tuple[str, str], Duty]:
        found: dict[tuple[str, str], Duty] = {}
        spelled: dict[str, str] = {}
        doubles: list[Duty] = []
        for day in {duty.day: duty for duty in duties}.values():
            with self._relations.faults.at(self._place(day)):
                check_date(day.day)
        for duty in duties:
            if not duty.person:
                continue
            try:
                check_cell(duty.shift)
                person = spelled.setdefault(folded(check_cell(duty.person)), duty.person)
                if not duty.day:
                    raise InputError("this row has no day.")
                if earlier := found.get((person, duty.day)):
                    duty = self._with_both_shifts(earlier, duty)
                    doubles += [duty] if duty.shift != earlier.shift and earlier.shift else []
                found[person, duty.day] = duty
            except InputError as error:
                self._relations.faults.add(self._place(duty), error)
        for duty in doubles[:1]:
            self._relations.doubt(
                f"{self._table.place(duty.row)}: {quote(duty.person)} has "
                f"two shifts on {duty.day}. "
                f"Each such day counts as one shift of its own, here {quote(duty.shift)}."
            )
        if not found:
            raise self._table.refusal("this roster has no people.")
        return found

    def _with_both_shifts(self, first: Duty, second: Duty) -> Duty:
        if is_by_person(self._grid):
            raise InputError(
                f"{quote(first.person)} is on this roster twice. A person has one shift a day. "
                "If they are two people, give them two names."
            )
        shifts = dict.fromkeys(filter(None, [first.shift, second.shift]))
        return second._replace(shift=" + ".join(map(unescape, shifts)))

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
            cell = duty.shift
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
        unexplained = [code for code in codes if code.casefold() not in self._marks]
        is_asked = any(code.casefold() in _MAY_BE_OFF for code in unexplained)
        if declared or is_asked or unexplained != codes or not all(map(self.is_work, codes)):
            return
        self._relations.doubt(
            f"{self._table.place()}: every cell counts as a shift that is worked, so nobody has "
            "a day off.",
            *(Option("marks", f"{code}=no", f"{code} is a day off") for code in codes),
            Option("marks", f"{codes[0]}=yes", "That is right: all are shifts"),
        )

    def _declared_codes(self) -> Iterator[str]:
        for shifts in self._relations.of(SLOTS):
            yield from (name for _, name in slot_rows(shifts))
        for staff in self.staff:
            for at in staff.columns("allowed"):
                cells = (
                    code for cell in staff.table.cells(at) for code in lists.pieces(cell, _LIST)
                )
                yield from (code for code in cells if code.casefold() not in words.EVERYTHING)
        for cover in self._relations.of(COVER):
            for at in cover.columns("shift"):
                yield from cover.table.cells(at)

    def _check_new_code(self, duty: Duty, declared: Sequence[str], is_listed: bool) -> None:
        cell, place = duty.shift, self._place(duty)
        if not self.is_work(cell) or cell.casefold() in self._marks:
            return
        if is_listed:
            cause = f"{quote(cell)} is not in the list of values.{suggest(cell, declared)}"
            self._relations.faults.add(place, InputError(cause))
        elif declared or cell.casefold() in _MAY_BE_OFF:
            self._relations.doubt(
                f"{place}: no other table names {quote(cell)}, and it counts as a shift that is "
                f"worked.{suggest(cell, declared) if len(cell) > 2 else ''}",
                Option("marks", f"{cell}=no", f"{cell} is a day that is not worked"),
                Option("marks", f"{cell}=yes", f"{cell} is a shift"),
            )

    def _is_off(self, code: str) -> bool:
        word = code.casefold()
        return not self._marks.get(word, word not in words.OFF) and not self._is_leave(code)

    def _is_leave(self, code: str) -> bool:
        word = code.casefold()
        is_called_so = (
            word in words.LEAVE or says_absent(word) or word.endswith((" leave", " holiday"))
        )
        return is_called_so and not self._marks.get(word)

    def is_work(self, code: str) -> bool:
        return not self._is_off(code) and not self._is_leave(code)

    def _as_events(self) -> Relation:
        """Return a relation with a row for each duty, as the rest of the building expects."""
        is_named = len(self._grid.columns("person")) == 1
        headers = [
            (is_named and tidy(self._grid.label("person"))) or "Person",
            DAY,
            "Week",
            "Weekday",
        ]
        described: dict[str, dict[str, str]] = {}
        for staff in self.staff:
            rows = staff.one_row_each()
            people = [folded(staff.cell(row, "person")) for row in rows]
            is_one_row_each = len(set(people)) == len(people) or staff is self._grid
            for at in staff.other_columns(*staff.uses.keys() - {"details"}):
                header = staff.table.header.text(at)
                if folded(header) not in map(folded, headers) and is_one_row_each:
                    headers.append(header)
                    described[header] = {
                        p: row.text(at) for p, row in zip(people, rows, strict=True)
                    }
        rows, number = [], self._table.header.number
        for person in self.people:
            details = [by_person.get(folded(person), "") for by_person in described.values()]
            for day in self.days.names:
                when = day, self.days.week_of(day), self.days.weekday_of(day)
                texts = duty_name(person, day), person, *when, *details
                rows.append(Line(number, [text and csv_text.exact(text) for text in texts]))
        top = Line(number, ["duty", *map(csv_text.exact, headers)])
        return Relation(EVENTS, Table(self._table.sheet, top, rows), {}).with_uses(name=[0])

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
        for (person, day), duty in self._duties.items():
            if duty.shift and (value := self._values[folded(duty.shift)]) in leave:
                domains.of[duty_name(person, day)] = {value: None}
                self.leave.setdefault(person, set()).add(day)
        domains.of_values = {**domains.of_values, KIND: self._kinds()}

    def _kinds(self) -> Labels:
        others = self.not_worked
        return {WORK: tuple(self.work), NO_WORK: others} if others else {WORK: tuple(self.work)}

    def _restrict_person(self, domains: Domains, staff: Relation, person: str, row: Line) -> None:
        table = staff.table

        def keep(days: Sequence[str], shifts: Sequence[Value]) -> None:
            for name in (duty_name(person, day) for day in days):
                domains.of[name] = {value: None for value in domains.of[name] if value in shifts}

        for at in filter(row.cell, staff.columns("allowed")):
            with self._relations.faults.at(table.place(row, at)):
                keep(self.days.names, [*self.shifts(row.cell(at)), *self._rest])
        for at in filter(row.cell, staff.columns("may_work")):
            with self._relations.faults.at(table.place(row, at)):
                if staff.taken(at).shift is None:
                    raise InputError("the mapping must say which shift this column is about.")
                barred = self.shifts(staff.taken(at).shift or "")
                if not self._relations.is_marked(staff, row, at):
                    keep(self.days.names, [v for v in self._values.values() if v not in barred])
        for columns, _ in staff.uses.get("leave", ()):
            with self._relations.faults.at(table.place(row, columns[0])):
                days = self.days_in(row, columns)
                keep(days, self._rest)
                self.leave.setdefault(person, set()).update(days)
        for columns, _ in staff.uses.get("unavailable", ()):
            with self._relations.faults.at(table.place(row, columns[0])):
                for entry in _entries(row, columns):
                    if folded(entry) in self._values:
                        others = [
                            v for v in self._values.values() if v != self._values[folded(entry)]
                        ]
                        keep(self.days.names, others)
                    else:
                        keep(self.days.named(entry), self._rest)

    def days_in(self, row: Line, columns: Sequence[int]) -> list[str]:
        """Return the days that a cell lists, or that two columns give from and to."""
        return [day for entry in _entries(row, columns) for day in self.days.named(entry)]

    def person_named(self, cell: str) -> str | None:
        return self._by_key.get(folded(cell))

    @property
    def not_worked(self) -> tuple[Value, ...]:
        return tuple(value for value in self._values.values() if value not in self.work)

    def rows_of(self, staff: Relation) -> Iterator[tuple[str, Line]]:
        """Yield the rows of the people on the roster. Any other person gets a doubt."""
        strangers, seen = [], set()
        for row in staff.one_row_each():
            person = self.person_named(staff.cell(row, "person"))
            if person and not (staff is self._grid and person in seen):
                seen.add(person)
                yield person, row
            elif not person and staff is not self._grid:
                staff.table.skipped.append(row)
                strangers += [] if row.is_lone else [row]
        if strangers:
            names = [staff.text(row, "person") for row in strangers]
            self._relations.doubt(
                f"{staff.place(strangers[0], 'person')}: the roster has no row for "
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
                cell = duty.shift if duty else ""
                plan[duty_name(person, day)] = self._values[folded(cell)] if cell else self._rest[0]
        return plan


def _entries(row: Line, columns: Sequence[int]) -> list[str]:
    cell = "..".join(filter(None, map(row.text, columns)))
    entries = pieces(without_date_commas(check_cell(cell)), r"[;,|\n]")
    return [entry for entry in entries if entry.casefold() not in words.NOTHING | {"-"}]
