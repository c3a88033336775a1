"""Finding values and variables by their labels."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from probgraph.errors import NotFoundError, quote, suggest
from probgraph.feedback import listed, note
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of
from probgraph.model.spelling import tidy


def _key(text: object) -> str:
    return tidy(str(text)).casefold()


def attribute_named(name: str, attributes: Mapping[str, Labels], whose: str) -> Labels:
    found = [labels for own, labels in attributes.items() if _key(own) == _key(name)]
    if name not in attributes and not found:
        known = f" They have {listed(map(quote, attributes), 8)}." if attributes else ""
        raise NotFoundError(
            f"the {whose} have no attribute {quote(name)}.{suggest(name, attributes) or known}"
        )
    return attributes.get(name) or found[0]


def labelled(text: str, attributes: Mapping[str, Labels]) -> list[Value]:
    """Return what has a label, under the first attribute that has it."""
    for same in (str, _key):
        for labels in attributes.values():
            if found := [
                x for label, own in labels.items() if same(label) == same(text) for x in own
            ]:
                return found
    return []


class ValueLabels:
    """A network's attributes of values, with those that dated values have by themselves."""

    def __init__(self, values: Sequence[Value], own: Mapping[str, Labels]) -> None:
        self._values, self._own = values, own

    @cached_property
    def calendar(self) -> dict[Value, Moment]:
        return calendar_of([value for value in self._values if isinstance(value, str)])

    @cached_property
    def attributes(self) -> dict[str, Labels]:
        has_years = len({one.year for one in self.calendar.values()}) > 1
        days: dict[str, list[Value]] = defaultdict(list)
        for value, moment in self.calendar.items():
            if moment.has_day:
                days[moment.day_name(has_years)].append(value)
        names = ["Day", "Date"] if any(one.day for one in self.calendar.values()) else ["Day"]
        names = [name for name in names if days and _key(name) not in map(_key, self._own)]
        if not days and "day" not in map(_key, self._own):
            dates = [labels for name, labels in self._own.items() if _key(name) == "date"]
            return {**self._own, **dict(zip(["Day"], dates, strict=False))}
        return {**self._own, **{name: {k: tuple(v) for k, v in days.items()} for name in names}}

    def by(self, attribute: str) -> Labels:
        labels = attribute_named(attribute, self.attributes, "values")
        for label, values in labels.items() if _key(attribute) in ("day", "weekday") else ():
            if self._warn_of_two_dates(label, values):
                break
        return labels

    def named(self, text: str) -> list[Value]:
        """Return the values that a label, a day or a time stands for."""
        found = labelled(text, self._own)
        if not found and (wanted := moments_of(text)):
            readings = {
                tuple(value for value, moment in self._moments() if one.holds(moment))
                for one in wanted
            } - {()}
            if len(readings) > 1:
                raise NotFoundError(f"{quote(text)} could be two dates. Write it as 2027-01-31.")
            found = list(dict.fromkeys(next(iter(readings), ())))
        if any(one.weekday is not None and not one.day for one in moments_of(text)):
            self._warn_of_two_dates(text, found)
        return found

    def _moments(self) -> Iterable[tuple[Value, Moment]]:
        yield from self.calendar.items()
        for labels in self._own.values():
            for label, moment in calendar_of(list(labels)).items():
                yield from ((value, moment) for value in labels[str(label)])

    def _warn_of_two_dates(self, label: str, values: Iterable[Value]) -> bool:
        wanted = set(values)
        dates = {one[1:3]: one.day_name() for v, one in self._moments() if v in wanted and one.day}
        if len(dates) > 1:
            note(
                f"{quote(label)} spans {listed(dates.values())}, which count as one here. "
                "To keep them apart, use the dates, or the attribute Date."
            )
        return len(dates) > 1
