"""Spells: the items of a loss by day, each drawn out over the days after it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.model.domain import Value
from probgraph.model.losses.chances import Lengths
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.nouns import Named
from probgraph.model.schedule.labels import ValueLabels, attribute_named


class Spell(NamedTuple):
    takes: list[int]
    last: Value
    shares: list[float]
    """Those of all the lengths that come to this, since a spell is cut at the last day."""


class Spells:
    """Days are those of the calendar, so a weekend with no slots does not count."""

    def __init__(self, network: Named, loss: Loss) -> None:
        calendar, attributes = network.schedule.calendar, network.attributes
        if not calendar.days:
            raise InputError(
                "a spell is counted in days, and this network has none. "
                "Give its slots dates, or a column 'Day'."
            )
        assert loss.by is not None
        if loss.mode == ABSENT:
            labels = attribute_named(loss.by, attributes.of_variables, "variables")
        else:
            labels = ValueLabels(calendar.values, attributes.of_values).by(loss.by)
        self._labels: dict[int, Value] = {}
        for label, members in labels.items():
            days = {calendar.day_numbers.get(member, -1) for member in members}
            if len(days) > 1 or -1 in days or not days.isdisjoint(self._labels):
                raise InputError(
                    f"a spell is counted in days, and {quote(label)} is not one. "
                    "Write 'by Day', or where a weekday comes twice, 'by Date'."
                )
            self._labels |= dict.fromkeys(days, label)
        self._numbers = {label: day for day, label in self._labels.items()}
        self._lengths: Lengths = loss.lengths

    def starting(
        self, owner: Hashable, first: Value, takes: Mapping[tuple[Hashable, Value], Sequence[int]]
    ) -> list[Spell]:
        """Return an owner's spells from one day on. `takes` has what each loses on each day."""
        spells: dict[Value, Spell] = {}
        for length, share in self._lengths:
            days = [first]
            if first in self._numbers:
                later = range(self._numbers[first] + 1, self._numbers[first] + length)
                days += [self._labels[day] for day in later if day in self._labels]
            days = [day for day in days if (owner, day) in takes]
            taken = [value for day in days for value in takes[owner, day]]
            spells.setdefault(days[-1], Spell(taken, days[-1], [])).shares.append(share)
        return list(spells.values())
