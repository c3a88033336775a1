"""The variables and values of a model, gathered from its tables and from a list of values."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.feedback import listed, note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import attributes_of_slots, slot_rows
from probgraph.formats.tables.building.event_rows import (
    Entry,
    entries,
    families,
    is_cancelled,
    marked_values,
)
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.suspicions import check_domains
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import Names, Values
from probgraph.formats.tables.mapping.fields import EVENTS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.hints import Hint, Option
from probgraph.model.domain import Value
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import in_order, meaning, name_key, tidy

_A_LEAP_YEAR = 2000
_DASHED = re.compile(r"[0-9]+ ?[-\u2013] ?[0-9]+")


class Domains:
    def __init__(self, relations: Relations, listed: Sequence[str] | None) -> None:
        tables, slots = relations.of(EVENTS), relations.only(SLOTS)
        rows = slot_rows(slots) if slots else []
        is_listed = listed is not None
        self._keeps_order = not is_listed
        if slots and not is_listed:
            listed = list(dict.fromkeys(cell for _, cell in rows))
        self.cancelled: set[str] = set()
        """The folded names of the events that are not held. Other tables may still name them."""
        found = self._entries(relations, has_dates=slots is not None)
        headers = {events: marked_values(events) for events in tables}
        cells = [cell for _, entry in found for _, cell in entry.values]
        cells += [*(listed or ()), *chain(*headers.values())]
        self._values, self._names = Values(cells, with_points=True), Names()
        self._by_case: dict[object, Value] = {}
        self._by_key: dict[str, list[str]] = {}
        self._found: dict[str, str] = {}
        self._families: dict[str, list[str]] = {}
        self._codes: dict[int, str] = {}

        self.is_open = not tables
        """With no table of events, whatever a rule names is a variable."""
        self.of: dict[str, dict[Value, None]] = {}
        self.rows: dict[str, list[tuple[Relation, Line]]] = {}
        self._widened: set[str] = set()
        """The variables whose cells name a day or another label."""
        if slots and not is_listed:
            self.every: dict[Value, None] | None = self._slots_of(slots, rows)
        else:
            with located("the list of values"):
                self.every = None if listed is None else self._distinct(listed)
        self._cased = _differ_by_case(listed or (), *([c for _, c in e.values] for _, e in found))
        order = list(self.every or ())
        if not slots:
            for events in tables:
                with located(events.table.place()):
                    own = self._distinct(headers[events])
                order = order or list(own)
        self.places = {value: place for place, value in enumerate(order)}

        self.value_rows = [(row, self.value(cell)) for row, cell in rows]
        self.of_values = attributes_of_slots(slots, self.value_rows) if slots else {}
        self.year = _year_of(slots)
        if slots and not is_listed:
            order = self._put_in_order_of_time(slots)
        self._labels = cache(ValueLabels(order, self.of_values).named)
        self._has_numbers = any(map(str.isdigit, cells))
        self._noted_case = False
        self._fill(found, relations)
        for copy, original in relations.copied_slots.items():
            for name, own in self.of.items():
                if self.value(original) in own and self.value(copy) not in own:
                    own[self.value(copy)] = None
                    self._widened.add(name)
        for events in tables:
            for subject, family in families(events).items():
                names = (events.cell(row, "name") for row in family)
                self._families[subject] = list(
                    dict.fromkeys(name for cell in names for name in self.variables(cell))
                )
        check_domains(found, relations)

    def _entries(self, relations: Relations, has_dates: bool) -> list[tuple[Relation, Entry]]:
        """Return what the rows say of the events that are held."""
        found = [
            (events, entry)
            for events in relations.of(EVENTS)
            for entry in entries(relations, events, has_dates)
        ]
        cancelled = [
            (e, entry) for e, entry in found if e.has("cancelled") and is_cancelled(e, entry.row)
        ]
        if not cancelled:
            return found
        # One that was moved may have a cancelled row, and another that holds.
        held = [pair for pair in found if pair not in cancelled]
        still = {(events, folded(entry.name)) for events, entry in held}
        gone = [
            entry.name for events, entry in cancelled if (events, folded(entry.name)) not in still
        ]
        self.cancelled = set(map(folded, gone))
        note(f"Cancelled, and so left out: {listed(map(quote, dict.fromkeys(gone)))}.")
        return [
            (events, entry) for events, entry in held if folded(entry.name) not in self.cancelled
        ]

    def _slots_of(self, slots: Relation, rows: Sequence[tuple[Line, str]]) -> dict[Value, None]:
        """Two spellings of one slot are one. The reader of attributes refuses a second row."""
        values: dict[Value, None] = {}
        for row, cell in rows:
            with located(slots.table.place(row)):
                values[value := self._values.of(_tidied(cell))] = None
            self._by_case.setdefault(_caseless(value), value)
        return values

    def _put_in_order_of_time(self, slots: Relation) -> list[Value]:
        """Sort slots that all have dates, so that the order of their rows changes nothing."""
        values = list(self.places)
        calendar = calendar_from_labels(values, self.of_values, Stated(self.year or _A_LEAP_YEAR))
        if calendar.values == values or not all(slot.date for slot in calendar.slots):
            return values
        self.every = dict.fromkeys(calendar.values)
        self.places = {value: place for place, value in enumerate(calendar.values)}
        self.value_rows.sort(key=lambda entry: self.places[entry[1]])
        self.of_values = attributes_of_slots(slots, self.value_rows)
        return calendar.values

    def _distinct(self, cells: Sequence[str]) -> dict[Value, None]:
        values: dict[Value, None] = {}
        for cell in cells:
            if (value := self._values.of(_tidied(cell))) in values:
                raise InputError(f"the value {quote(cell)} appears twice.")
            values[value] = None
            self._by_case.setdefault(_caseless(value), value)
        return values

    def value(self, cell: str) -> Value:
        """Read a value. Unless one list tells them apart, `Mon` and `mon` are the same."""
        value = self._values.of(_tidied(cell))
        if self._cased or cell.startswith("'") or value in self.places:
            return value
        first = self._by_case.setdefault(_caseless(value), value)
        return first if isinstance(value, str) else value

    def _fill(self, entries: list[tuple[Relation, Entry]], relations: Relations) -> None:
        unbounded, blank = [], {}
        for events, (row, cell, values) in entries:
            try:
                name = self._declare(cell, is_known=events is not entries[0][0])
            except InputError as error:
                relations.faults.add(events.place(row, "name"), error)
                continue
            self.rows.setdefault(name, []).append((events, row))
            is_grid = events.has("mark")
            for value_row, text in values:
                word = "" if is_grid or text in self.places else text.casefold()
                if word in words.EVERYTHING:
                    unbounded.append(name)
                elif word not in words.NOTHING:
                    try:
                        self.of[name] |= dict.fromkeys(self._checked(name, text, word))
                    except InputError as error:
                        relations.faults.add(events.place(value_row, "allowed"), error)
            if not values and not is_grid:
                blank[name] = events

        every = self.every or dict.fromkeys(in_order(map(tuple, self.of.values())))
        restricted = {
            name
            for name, rows in self.rows.items()
            if name in blank and any(events.has("mark") for events, _ in rows)
        }
        unbounded += [n for n in blank if self.every and not self.of[n] and n not in restricted]
        self.of |= dict.fromkeys(unbounded, every)
        if blank and not every:
            name, events = next(iter(blank.items()))
            raise _no_values(name, events.table.place())

    def _checked(self, name: str, cell: str, word: str) -> list[Value]:
        if word in words.UNKNOWN or (self._has_numbers and _DASHED.fullmatch(word)):
            raise InputError(
                f"{quote(cell)} is no value. List the values, or write a range as 1..4, or 'any'."
            )
        try:
            value = self.value(cell)
        except InputError:
            if not (self.value_rows and moments_of(cell)):
                raise
            value = cell  # The listed dates tell whether its day or its month comes first.
        if self.every is not None and value not in self.every:
            self._widened.add(name)
            return self.named(cell)
        return [value]

    def named(self, cell: str) -> list[Value]:
        """Return the listed values that a cell stands for, such as the slots of a day."""
        try:
            if found := self._labels(unescape(cell)):
                return found
        except NotFoundError as error:
            raise InputError(error.cause) from None
        labels = [label for own in self.of_values.values() for label in own]
        hint = suggest(cell, [*labels, *map(str, self.places)])
        raise InputError(f"{quote(cell)} is not in the list of values.{hint}")

    def _declare(self, cell: str, is_known: bool = False) -> str:
        """A name that `is_known` may stand in an earlier table, with other capitals."""
        name = self._names.of(_tidied(cell))
        if (
            is_known
            and name not in self.of
            and len(twins := self._by_key.get(folded(cell), [])) == 1
        ):
            return twins[0]
        if name not in self.of:
            self.of[name] = {}
            self._by_key.setdefault(name_key(name).casefold(), []).append(name)
        return name

    def knows(self, cell: str) -> bool:
        return cell in self._found or folded(cell) in self._by_key or folded(cell) in self._families

    def variable(self, cell: str) -> str:
        """Return the variable that a rule names."""
        if cell not in self._found:
            self._found[cell] = self._look_up(cell)
        return self._found[cell]

    def variables(self, cell: str) -> list[str]:
        """Return the variable that a cell names, or each lesson of the subject that it names."""
        if self.cancelled and folded(cell) in self.cancelled:
            return []
        if self._families and folded(cell) not in self._by_key and folded(cell) in self._families:
            return self._families[folded(cell)]
        return [self.variable(cell)]

    def _look_up(self, cell: str) -> str:
        if not cell:
            raise InputError("a variable is missing here.")
        if (name := self._names.of(_tidied(cell))) in self.of:
            return name
        if self.is_open:
            if self.every is None:
                raise InputError(
                    f"nothing says which values {quote(name)} may take.",
                    Hint(
                        "A table of rules or of {} needs a table of slots, or their list with {}. "
                        "If a column has the values, give it the role 'values' with {}.",
                        Option("groups"),
                        Option("values"),
                        Option("columns"),
                    ),
                )
            if name.isdecimal() and self._codes.setdefault(int(name), name) != name:
                raise InputError(
                    f"{quote(name)} and {quote(self._codes[int(name)])} may be one code, "
                    "of which a spreadsheet dropped the zeros. Write it one way."
                )
            self.of[self._declare(cell)] = self.every
            return name
        if len(twins := self._by_key.get(name_key(name).casefold(), [])) == 1:
            if not self._noted_case:
                self._noted_case = True
                note(f"{quote(name)} is taken for {quote(twins[0])}, and so on for other capitals.")
            return twins[0]
        raise InputError(f"{quote(name)} is not among the variables.{suggest(name, self.of)}")

    def ordered(self, name: str) -> Iterable[Value]:
        own = self.of[name]
        if self._keeps_order and self.value_rows and name not in self._widened:
            return own
        return sorted(own, key=self.places.__getitem__) if own.keys() <= self.places.keys() else own


def _year_of(slots: Relation | None) -> int | None:
    """Return the year of the slots' dates, which their labels leave out."""
    if slots is None:
        return None
    texts = (text for column in slots.other_columns() for text in slots.table.cells(column))
    years = {moment.year for text in texts for moment in moments_of(text) if moment.year}
    return years.pop() if len(years) == 1 else None


def _no_values(name: str, place: str) -> InputError:
    return InputError(
        f"{place}: nothing says which values {quote(name)} and the others may take.",
        Hint("Add a table of slots, or list them with {}.", Option("values")),
    )


def _tidied(cell: str) -> str:
    return cell if cell.startswith("'") else tidy(cell)


def _caseless(value: Value) -> object:
    means = meaning(value)
    return " ".join(means.casefold().split()) if isinstance(means, str) else value


def _differ_by_case(*lists: Sequence[str]) -> bool:
    return any(len(set(cells)) > len({cell.casefold() for cell in cells}) for cells in lists)
