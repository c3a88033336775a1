"""The variables and values of a model, gathered from its tables and from a list of values."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.feedback import note
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import attributes_of_values, value_rows
from probgraph.formats.tables.building.domain_rows import Entry, entries
from probgraph.formats.tables.building.suspicions import check_domains
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import Names, Values
from probgraph.formats.tables.parts import DomainTable, Parts, ValueTable
from probgraph.hints import Hint, Option
from probgraph.model.domain import Value
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import in_order, meaning, name_key, tidy

_A_LEAP_YEAR = 2000
_DASHED = re.compile(r"[0-9]+ ?[-\u2013] ?[0-9]+")


class Domains:
    def __init__(self, parts: Parts, listed: Sequence[str] | None) -> None:
        tables, rows = parts.domains, value_rows(parts.values) if parts.values else []
        is_listed, has_dates = listed is not None, parts.values is not None
        self._keeps_order = not is_listed
        if parts.values and not is_listed:
            listed = list(dict.fromkeys(cell for _, cell in rows))
        found = [
            (one, entry) for one in tables for entry in entries(one, parts.mentioned, has_dates)
        ]
        headers = [(one, at) for one in tables for at in one.grid]
        cells = [cell for _, entry in found for _, cell in entry.values]
        cells += [*(listed or ()), *(one.table.header.cell(at) for one, at in headers)]
        self._values, self._names = Values(cells, with_points=True), Names()
        self._by_case: dict[object, Value] = {}
        self._by_key: dict[str, list[str]] = {}
        self._found: dict[str, str] = {}
        self._families: dict[str, list[str]] = {}
        self._codes: dict[int, str] = {}
        self.is_open = not tables
        """With no table of domains, whatever a rule names is a variable."""
        self.of: dict[str, dict[Value, None]] = {}
        self.rows: dict[str, list[tuple[DomainTable, Line]]] = {}
        self._widened: set[str] = set()
        """The variables whose cells name a day or another label."""
        with located(
            parts.values.table.place() if parts.values and not is_listed else "the list of values"
        ):
            self.every = None if listed is None else self._distinct(listed)
        self._cased = _differ_by_case(listed or (), *([c for _, c in e.values] for _, e in found))
        order = list(self.every or ())
        for one in tables if not parts.values else ():
            with located(one.table.place()):
                own = self._distinct([one.table.header.cell(at) for at in one.grid])
            order += own if not order else ()
        self.places = {value: place for place, value in enumerate(order)}
        self.value_rows = [(row, self.value(cell)) for row, cell in rows]
        self.of_values = attributes_of_values(parts.values, self.value_rows) if parts.values else {}
        self.year = _year_of(parts.values)
        if parts.values and not is_listed:
            order = self._put_in_order_of_time(parts.values)
        self._labels = cache(ValueLabels(order, self.of_values).named)
        self._has_numbers = any(map(str.isdigit, cells))
        self._noted_case = False
        self._fill(found, parts)
        self._families = {
            subject: [self.variable(row.cell(one.variable)) for row in family]
            for one in tables
            for subject, family in one.families.items()
        }
        check_domains(found, parts)

    def _put_in_order_of_time(self, listing: ValueTable) -> list[Value]:
        """Sort slots that all have dates, so that the order of their rows changes nothing."""
        values = list(self.places)
        calendar = calendar_from_labels(values, self.of_values, Stated(self.year or _A_LEAP_YEAR))
        if calendar.values == values or not all(slot.date for slot in calendar.slots):
            return values
        self.every = dict.fromkeys(calendar.values)
        self.places = {value: place for place, value in enumerate(calendar.values)}
        self.value_rows.sort(key=lambda entry: self.places[entry[1]])
        self.of_values = attributes_of_values(listing, self.value_rows)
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

    def _fill(self, entries: list[tuple[DomainTable, Entry]], parts: Parts) -> None:
        unbounded, blank = [], {}
        for one, (row, cell, values) in entries:
            try:
                own = self._declare(cell)
            except InputError as error:
                parts.faults.add(one.table.place(row, one.variable), error)
                continue
            self.rows.setdefault(own, []).append((one, row))
            for column, text in values:
                word = "" if one.grid or text in self.places else text.casefold()
                if word in words.EVERYTHING:
                    unbounded.append(own)
                elif word not in words.NOTHING:
                    try:
                        self.of[own] |= dict.fromkeys(self._checked(own, text, word))
                    except InputError as error:
                        parts.faults.add(one.table.place(row, column), error)
            if not values and not one.grid:
                blank[own] = one, row
        every = self.every or dict.fromkeys(in_order(map(tuple, self.of.values())))
        unbounded += [name for name in blank if self.every and not self.of[name]]
        self.of |= dict.fromkeys(unbounded, every)
        if blank and not every:
            (one, _), *_ = blank.values()
            raise _no_values(next(iter(blank)), one.table.place())
        for name, (one, row) in blank.items():
            is_text = len(name.split()) > 2 or not words.words(name)
            if not self.of[name] and folded(name) not in parts.mentioned and is_text:
                one.table.skipped.append(row)
                del self.of[name], self.rows[name]
                self._by_key[name_key(name).casefold()].remove(name)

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

    def _declare(self, cell: str) -> str:
        name = self._names.of(_tidied(cell))
        if name not in self.of:
            self.of[name] = {}
            self._by_key.setdefault(name_key(name).casefold(), []).append(name)
        return name

    def knows(self, cell: str) -> bool:
        return cell in self._found or folded(cell) in self._by_key or folded(cell) in self._families

    @property
    def keys(self) -> Collection[str]:
        """The folded names of the declared variables."""
        return () if self.is_open else self._by_key

    def variable(self, cell: str) -> str:
        """Return the variable that a rule names."""
        if cell not in self._found:
            self._found[cell] = self._look_up(cell)
        return self._found[cell]

    def variables(self, cell: str) -> list[str]:
        """Return the variable that a cell names, or each lesson of the subject that it names."""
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


def _year_of(listing: ValueTable | None) -> int | None:
    """Return the year of the slots' dates, which their labels leave out."""
    if listing is None:
        return None
    texts = (text for column in listing.attributes for text in listing.table.cells.get(column, ()))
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
