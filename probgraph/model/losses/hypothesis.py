"""The parts of a hypothesis: amounts, and the variables and values that it names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from probgraph.errors import NotFoundError, UsageError, nearest_of, quote, suggest
from probgraph.feedback import listed, note
from probgraph.model.arguments import as_name, as_whole
from probgraph.model.attributes import Labels
from probgraph.model.domain import Domain, Value
from probgraph.model.nouns import Named
from probgraph.model.schedule.labels import ValueLabels, labelled
from probgraph.model.schedule.roster import days_named, duty_name
from probgraph.model.spelling import in_order, meaning, number_of, tidy

Hypothesis = Mapping[str, int]
"""The plain losses: how many values each variable loses."""

_AMOUNT = re.compile(r"([0-9]{1,18})|([0-9]{1,3}(?:\.[0-9]{1,18})?)\s*%")


class Amount(NamedTuple):
    """A number of values, or a percentage of a domain."""

    number: Fraction
    is_percentage: bool

    @classmethod
    def parse(cls, amount: object) -> "Amount":
        match = _AMOUNT.fullmatch(
            str(amount if isinstance(amount, str) else as_whole(amount)).strip()
        )
        if not match:
            raise UsageError(
                f"{quote(amount)} is not an amount: give a whole number of values, "
                "such as 3, or a percentage, such as 25%."
            )
        if match[2] and Fraction(match[2]) > 100:
            raise UsageError(f"{quote(amount)} is more than a whole domain.")
        return cls(Fraction(match[1] or match[2]), bool(match[2]))

    def of(self, size: int) -> int:
        return int(self.number * size / 100 if self.is_percentage else self.number)


def parse_removal(text: str) -> tuple[str, str]:
    """Split `PATTERN=K` or `PATTERN=P%`."""
    pattern, _, amount = text.rpartition("=")
    if not pattern.strip():
        raise UsageError(f"{quote(text)} is not a removal: write VARIABLE=3 or VARIABLE=25%.")
    Amount.parse(amount)
    return pattern.strip(), amount.strip()


def matching(domains: Mapping[str, Domain], pattern: str) -> list[str]:
    """Return the variables that a pattern names. Only `*` is special, and an exact name wins.

    A pattern that matches nothing as it stands is split at its commas.
    """
    if (pattern := as_name(pattern)) in domains:
        return [pattern]
    pieces = tidy(pattern).split("*")
    if names := [name for name in domains if _matches(tidy(name), pieces)]:
        return names
    if len(parts := list_entries(pattern)) > 1:
        return list(dict.fromkeys(name for part in parts for name in matching(domains, part)))
    hint = nearest_of(pattern.replace("*", ""), domains)
    raise NotFoundError(f"no variable matches {quote(pattern)}.{hint}")


def list_entries(text: str) -> list[str]:
    """Split a list at its commas, but not inside brackets, as in `nv[0,2],nv[0,3]`."""
    entries, depth = [""], 0
    for character in text:
        if character == "," and depth == 0:
            entries.append("")
            continue
        if character in "[(":
            depth += 1
        elif character in "])":
            depth = max(depth - 1, 0)
        entries[-1] += character
    return [entry.strip() for entry in entries if entry.strip()]


def variables_named(network: Named, patterns: Iterable[str]) -> list[str]:
    """Return the variables of some names, patterns, labels and lists of them, in that priority."""
    names: list[str] = []
    for pattern in patterns:
        try:
            names += matching(network.domains, pattern)
        except NotFoundError:
            entries = list_entries(as_name(pattern))
            if found := labelled(pattern, network.attributes.of_variables):
                names += map(str, found)
            elif len(entries) > 1:
                names += variables_named(network, entries)
            elif duties := _duties_named(network, as_name(pattern)):
                names += duties
            else:
                raise
    return list(dict.fromkeys(names))


def _duties_named(network: Named, text: str) -> list[str]:
    """Read "Amy on 3 March" or a day alone, in a roster. A label or a pattern may stand for Amy."""
    if (grid := network.schedule.roster) is None:
        return []
    who, on, when = text.rpartition(" on ")
    days = days_named(when, grid.days)
    if on and not days:
        raise NotFoundError(
            f"{quote(when)} is no day of this roster, which runs from {grid.days[0]} "
            f"to {grid.days[-1]}."
        )
    duties = [duty_name(person, day) for person in grid.people for day in days]
    if not on:
        return duties
    theirs = set(labelled(who, network.attributes.of_variables))
    if not theirs and "*" not in who:
        raise NotFoundError(f"{quote(who)} is not on this roster.{suggest(who, grid.people)}")
    theirs = theirs or set(matching(network.domains, duty_name(who, "*")))
    return [name for name in duties if name in theirs]


def covered(
    network: Named, patterns: Iterable[str], texts: Iterable[str] | None
) -> dict[str, Sequence[int]]:
    """Return the positions of the listed values, ranges and labels in each variable with any."""
    domains, patterns = network.domains, list(patterns)
    names = variables_named(network, patterns)
    if texts is None:
        return {name: range(len(domains[name])) for name in names if domains[name]}
    distinct = dict.fromkeys(domains[name] for name in names)
    narrowed = {tuple(ends) for name in names if (ends := network.attributes.bounds.get(name))}
    declared = (tuple(range(low, min(high, low + 10**6) + 1)) for low, high in narrowed)
    values = in_time_order(network, [*distinct, *declared])
    known, wanted = ValueFinder(values, network.attributes.of_values), set()
    for text in texts:
        wanted |= known.named(text)
    if known.missing:
        # A band may be listed in full, with a number that nobody uses. Anything else is a slip.
        slips = [text for text in known.missing if not (wanted and known.spans(text))]
        missing, who = (slips or known.missing)[0], quote(",".join(patterns))
        cause = f"{who} has no value" if len(names) == 1 else f"no variable of {who} has"
        if patterns == ["*"] and network.nouns.value != "value":
            cause = f"there is no {network.nouns.value}"
        if slips:
            raise NotFoundError(f"{cause} {quote(missing)}.{suggest(missing, known.by_text)}")
        note(f"In a list of values, {cause} {listed(known.missing, word='or')}.")
    places = {d: [p for p, value in enumerate(d) if str(value) in wanted] for d in distinct}
    return {name: places[domains[name]] for name in names if places[domains[name]]}


def in_time_order(network: Named, domains: Iterable[Domain]) -> list[Value]:
    """Return the values of some domains, earliest first."""
    values = in_order(domains, network.nouns.order)
    if network.attributes.of_values or any(isinstance(value, str) for value in values):
        return network.schedule.calendar.in_order(values)
    return values


class ValueFinder:
    def __init__(self, ordered: list[Value], attributes: Mapping[str, Labels]) -> None:
        self._labels = ValueLabels(ordered, attributes)
        self.by_text = {str(value): meaning(value) for value in ordered}
        self.missing: list[str] = []

    def spans(self, text: str) -> bool:
        number = meaning(text)
        numbers = [n for n in self.by_text.values() if isinstance(n, Decimal)]
        return bool(numbers) and isinstance(number, Decimal) and numbers[0] < number < numbers[-1]

    def named(self, text: str) -> set[str]:
        """Read a value, else a label, else a list, else a range."""
        if text in self.by_text:
            return {text}
        wanted = meaning(text)
        if same := {known for known, means in self.by_text.items() if means == wanted}:
            return same
        if ".." not in text and (found := self.by_text.keys() & map(str, self._labels.named(text))):
            return found
        if len(parts := re.split(";" if ";" in text else ",", text)) > 1:
            return {known for part in parts for known in self.named(part.strip())}
        if ".." in text and (inside := self._between(*text.split("..", 1))):
            return inside
        self.missing.append(text)
        return set()

    def _between(self, first: str, last: str) -> set[str]:
        low, high = meaning(first), meaning(last)
        if isinstance(low, Decimal) and isinstance(high, Decimal):
            numbers = self.by_text.items()
            return {text for text, n in numbers if isinstance(n, Decimal) and low <= n <= high}
        order = list(self.by_text.values())
        texts = list(self.by_text)
        ends = [
            [order.index(means)]
            if means in order
            else [texts.index(str(v)) for v in self._labels.named(end.strip()) if str(v) in texts]
            for end, means in ((first, low), (last, high))
        ]
        return set(texts[min(ends[0]) : max(ends[1]) + 1]) if all(ends) else set()


def _matches(name: str, pieces: list[str]) -> bool:
    # Leftmost matching takes linear time, where a regular expression could backtrack for ever.
    if len(pieces) == 1:
        return name == pieces[0]
    head, *middle, tail = pieces
    start, stop = len(head), len(name) - len(tail)
    if start > stop or not name.startswith(head) or not name.endswith(tail):
        return False
    for piece in middle:
        start = name.find(piece, start, stop)
        if start < 0:
            return False
        start += len(piece)
    return True


def domain_of(domains: Mapping[str, Domain], name: str) -> Domain:
    if (name := as_name(name)) not in domains:
        raise NotFoundError(f"no variable is named {quote(name)}.{nearest_of(name, domains)}")
    return domains[name]


def position_of(domains: Mapping[str, Domain], name: str, value: Value) -> int:
    """Find a value, given as itself or as text, in a variable's domain."""
    texts = [str(known) for known in domain_of(domains, name)]
    value = as_name(value)
    if value not in texts:
        value = next((text for text in texts if meaning(text) == meaning(value)), value)
    if str(value) not in texts:
        hint = _nearest_value(str(value), texts)
        raise NotFoundError(f"{quote(name)} has no value {quote(value)}.{hint}")
    return texts.index(str(value))


def _nearest_value(typed: str, texts: Sequence[str]) -> str:
    """Numbers are near by their difference, and other values by their spelling."""
    wanted = number_of(typed)
    numbers = {text: number for text in texts if (number := number_of(text)) is not None}
    if wanted is None or not numbers:
        return nearest_of(typed, texts)
    nearest = min(numbers, key=lambda text: abs(numbers[text] - wanted))
    return f" Did you mean {quote(nearest)}?"
