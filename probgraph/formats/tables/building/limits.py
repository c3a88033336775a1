"""A table of limits, as counts."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from probgraph.errors import InputError, NotFoundError, quote, suggest
from probgraph.feedback import listed, plural
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import attribute_columns, naming_columns
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.seats import column_numbers, number, number_at, penalty_in
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import EVENTS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.hints import Hint, Option
from probgraph.model import limits
from probgraph.model.attributes import Attributes, Labels
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.losses.hypothesis import ValueFinder, variables_named
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.schedule import Source
from probgraph.model.spelling import in_order


class _Cut(NamedTuple):
    """What one word under `for each` stands for."""

    labels: Labels
    of_values: bool
    is_group: bool = False


class Limit(NamedTuple):
    constraint: Count
    penalty: Number | None
    """With one, it is a preference."""
    name: str
    source: Source


_Chosen = dict[int, tuple[int, str]]
"""For each word under `for each`, by its number: the place and the name of one label."""


class Limits:
    def __init__(
        self,
        relations: Relations,
        domains: Domains,
        groups: Mapping[str, Labels],
        attributes: Attributes,
        nouns: Nouns,
    ) -> None:
        self._relations, self._domains, self._groups = relations, domains, groups
        own = {name: tuple(values) for name, values in domains.of.items()}
        self._network = Network(own, {}, nouns=nouns, attributes=attributes)
        self._values = in_order(own.values(), nouns.order)
        self._labels = ValueLabels(self._values, attributes.of_values)
        self._column: int | None = None

    def counts(self, relation: Relation) -> Iterator[Limit]:
        for row in relation.table.rows:
            try:
                yield from self._row(relation, row)
            except (InputError, NotFoundError) as error:
                fault = InputError(error.cause, error.hint)
                self._relations.faults.add(relation.table.place(row, self._column), fault)

    def _row(self, relation: Relation, row: Line) -> Iterator[Limit]:
        def cell(name: str) -> str:
            self._column = relation.column(name)
            return "" if self._column is None else check_cell(row.text(self._column))

        names, values = self._variables(cell("events")), self._listed(cell("slots"))
        weights = self._weights(cell("weight"), names)
        cuts = [self._cut(word) for word in pieces(cell("each"), r"[;,+&/]| and | per ")]
        bounds = [self._bound(cell(name)) for name in ("at_least", "at_most")]
        units: Any = tuple(pieces(cell("units"), ";")) or None
        penalty = penalty_in(cell("penalty")) if cell("penalty") else None
        name, self._column = cell("name") or f"the limit in row {row.number}", None
        if bounds == [None, None]:
            raise InputError("a limit needs a number under 'at least' or 'at most'.")
        scopes, value_sets = self._scopes(names, cuts), self._value_sets(values, cuts)
        if not scopes or not value_sets:
            raise InputError("this limit covers nothing.")
        is_of_groups = any(cut.is_group for cut in cuts)
        bounded = [(own, _at(bounds[0], own), _at(bounds[1], own)) for own in value_sets]
        wanted = []
        for scope in scopes:
            total = sum(weights[name] for name in scope) if weights else len(scope)
            for counted, least, most in bounded:
                cannot_bind = most is None or (is_of_groups and total <= most)
                if least or not cannot_bind:
                    wanted.append((scope, counted, least, most))
            limits.NON_BINARY.check(len(wanted))
        limits.SCOPES.check(sum(len(scope) for scope, *_ in wanted))

        # The counts come in the order of the words under `for each`.
        def places(entry: tuple[Any, ...]) -> list[int]:
            chosen = scopes[entry[0]] | value_sets[entry[1]]
            return [chosen[number][0] for number in range(len(cuts))]

        source = Source(relation.table.source(row))
        alike = _how_many_alike(names, cuts) if penalty else Counter()
        for scope, counted, least, most in sorted(wanted, key=places):
            chosen = scopes[scope] | value_sets[counted]
            labels = ", ".join(chosen[number][1] for number in range(len(cuts)))
            count = Count(
                scope,
                counted,
                weights=[weights[name] for name in scope] if weights else None,
                at_least=least,
                at_most=most,
                name=(f"{name} ({labels})" if cuts else name)[: limits.NAME_LENGTH.most],
                units=units,
            )
            yield Limit(count, penalty and penalty * alike[frozenset(scope)], name, source)

    def _scopes(self, names: Sequence[str], cuts: Sequence[_Cut]) -> dict[tuple[Any, ...], _Chosen]:
        """Return each distinct set of variables once: students with the same exams share one."""
        return _parts(names, {n: cut for n, cut in enumerate(cuts) if not cut.of_values})

    def _value_sets(
        self, values: Sequence[Value], cuts: Sequence[_Cut]
    ) -> dict[tuple[Any, ...], _Chosen]:
        return _parts(values, {n: cut for n, cut in enumerate(cuts) if cut.of_values})

    def _variables(self, text: str) -> list[str]:
        if not text or text.casefold() in words.EVERYTHING:
            return list(self._domains.of)
        found: list[str] = []
        for piece in (
            [text] if self._domains.knows(text) else pieces(text, ";" if ";" in text else ",")
        ):
            grouped = [x for own in self._groups.values() for x in own.get(piece, ())]
            if self._domains.knows(piece):
                found += self._domains.variables(piece)
            else:
                found += map(str, grouped) if grouped else variables_named(self._network, [piece])
        return list(dict.fromkeys(found))

    def _listed(self, text: str) -> list[Value]:
        if not text or text.casefold() in words.EVERYTHING:
            return self._values
        finder = ValueFinder(self._values, self._network.attributes.of_values)
        by_text = {str(value): value for value in self._values}
        found = [
            value
            for piece in ([text] if text in by_text else pieces(text, ";"))
            for value in sorted(finder.named(piece), key=[*by_text].index)
        ]
        for missing in finder.missing:
            near = suggest(missing, by_text)
            hint = Hint(
                "If another column has the values, give it the role 'values' with {}.",
                Option("columns"),
            )
            raise InputError(
                f"no variable has the value {quote(missing)}.{near}", None if near else hint
            )
        return [by_text[value] for value in dict.fromkeys(found)]

    def _weights(self, text: str, names: Sequence[str]) -> dict[str, Number]:
        if not text:
            return {}
        if re.fullmatch(r"[\d.,; ]+", text):
            given = list(map(number, pieces(text, ";")))
            if len(given) not in (1, len(names)):
                raise InputError(f"there are {len(given)} weights for {len(names)} variables.")
            return dict(zip(names, given * len(names), strict=False))
        columns = {
            events: at
            for events in self._relations.of(EVENTS)
            for at in reversed(attribute_columns(events))
            if folded(events.table.header.text(at)) == folded(text)
        }
        if not columns:
            hint = suggest(text, self._network.attributes.of_variables)
            raise InputError(f"the domains have no column {quote(text)}.{hint}")
        column, self._column = self._column, None
        found = {name: column_numbers(self._domains, name, columns) for name in names}
        self._column = column
        return found

    def _bound(self, text: str) -> Number | dict[Value, Number | None] | None:
        if not text or text in ("-", "\u2013"):
            return None
        for table in (slots.table for slots in self._relations.of(SLOTS)):
            for at in range(len(table.header.cells)):
                if folded(table.header.text(at)) == folded(text):
                    return {
                        value: number_at(table, row, at) if row.cell(at) else None
                        for row, value in self._domains.value_rows
                    }
        if not text[0].isdigit() and text[0] not in "-+":
            raise InputError(f"{quote(text)} is no number, and no column of a table of values.")
        return number(text)

    @cached_property
    def _value_words(self) -> set[str]:
        texts = [events.label("allowed") for events in self._relations.of(EVENTS)]
        for slots in self._relations.of(SLOTS):
            texts += [slots.table.name, *map(slots.table.header.text, naming_columns(slots))]
        found = {word for text in texts for word in (folded(text), *words.words(text))}
        return found | words.SLOT | words.STAFF | {self._network.nouns.value}

    def _cut(self, word: str) -> _Cut:
        forms = {folded(word), plural(folded(word)), folded(word).removesuffix("s")}
        attributes = self._network.attributes

        def among(named: Mapping[str, Labels]) -> list[Labels]:
            return [labels for name, labels in named.items() if folded(name) in forms]

        if found := among(self._groups) or [
            labels for name, labels in self._groups.items() if forms & words.words(name)
        ]:
            return _Cut(found[0], False, True)
        of_variables, of_values = among(attributes.of_variables), among(self._labels.attributes)
        if of_variables and among(attributes.of_values):
            raise InputError(
                f"both the variables and the values have a column {quote(word)}. Rename one."
            )
        if of_variables:
            return _Cut(of_variables[0], False)
        if of_values:
            (name, *_) = (name for name in self._labels.attributes if folded(name) in forms)
            return _Cut(self._labels.by(name), True)
        own = words.words(" ".join(events.label("name") for events in self._relations.of(EVENTS)))
        if forms & (own | {"variable"}):
            return _Cut({name: (name,) for name in self._domains.of}, False)
        if forms & self._value_words:
            return _Cut({str(value): (value,) for value in self._values}, True)
        known = ["value", *self._labels.attributes, *attributes.of_variables, *self._groups]
        raise InputError(
            f"there is no {quote(word)} to repeat a limit for. "
            f"There are {listed(map(quote, known), 8)}."
        )


def _parts(whole: Sequence[Value], cuts: Mapping[int, _Cut]) -> dict[tuple[Any, ...], _Chosen]:
    """Cut variables or values by each combination of labels. Equal parts keep the first."""
    order = {member: place for place, member in enumerate(whole)}
    parts: dict[tuple[Any, ...], _Chosen] = {tuple(whole): {}}
    for word, cut in cuts.items():
        finer: dict[tuple[Any, ...], _Chosen] = {}
        for part, chosen in parts.items():
            inside = set(part)
            for place, (label, members) in enumerate(cut.labels.items()):
                common = tuple(sorted(inside.intersection(members), key=order.__getitem__))
                if common and common not in finer:
                    finer[common] = chosen | {word: (place, label)}
        parts = finer
    return parts


def _how_many_alike(names: Sequence[str], cuts: Sequence[_Cut]) -> Counter[frozenset[Value]]:
    """Count those who have each set of variables. They share a count, and each pays for it."""
    found = Counter([frozenset[Value](names)])
    for cut in (cut for cut in cuts if not cut.of_values):
        finer: Counter[frozenset[Value]] = Counter()
        for (part, times), members in product(found.items(), cut.labels.values()):
            finer[part.intersection(members)] += times
        found = finer
    return found


def _at(
    bound: Number | dict[Value, Number | None] | None, values: Sequence[Value]
) -> Number | None:
    if not isinstance(bound, dict):
        return bound
    if len(found := {bound.get(value) for value in values}) > 1:
        raise InputError(
            f"the bound differs between {listed(map(quote, values), 3)}. "
            "Repeat the limit for each value."
        )
    return found.pop()


def bounds_of_slots(slots: Relation, domains: Domains) -> Iterator[Count]:
    """A column of the slots that says how many events take each. A blank is any number."""
    bounds = sorted((at, side) for side in ("at_least", "at_most") for at in slots.columns(side))
    for (at, side), (row, value) in product(bounds, domains.value_rows):
        if row.cell(at):
            bound: dict[str, Any] = {side: number_at(slots.table, row, at)}
            name = f"{slots.table.header.text(at)} ({value})"[: limits.NAME_LENGTH.most]
            yield Count(list(domains.of), value, name=name, **bound)
