"""What to call the items of a hypothesis, alone and in sets."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property

import numpy as np

from probgraph.feedback import Collector, listed, listening, plural
from probgraph.model.domain import Value
from probgraph.model.losses.closures import closures_of
from probgraph.model.losses.items import Items
from probgraph.model.losses.loss import ABSENT, SHARED, TOGETHER, Loss
from probgraph.model.losses.wording import band_of, closure_in_words, whom
from probgraph.model.nouns import Named
from probgraph.model.numbering import starts
from probgraph.model.schedule.rooms import Booking
from probgraph.model.schedule.roster import DUTY, WORK, duty_name
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.model.spelling import number_of
from probgraph.results.run import Run


class ItemNames:
    def __init__(self, items: Items, network: Named, situation: Situation | None = None) -> None:
        self.situation = situation
        self.items, self._domains, self.nouns = items, network.domains, network.nouns
        self._network = network
        self._everyone = f"all {len(self._domains):,} {plural(self.nouns.variable)}"

    @cached_property
    def _names(self) -> list[tuple[str, str]]:
        """Each item's own name, and whom it concerns if the name does not say."""
        items, variables = self.items, list(self._domains)
        domains = self._network.extras.reach(self._domains)
        first = starts(map(len, domains.values()))
        taken = np.array([items.first_named(item) for item in range(len(items))], np.int64)
        owners = np.searchsorted(first, taken, "right") - 1
        places = zip(owners.tolist(), (taken - first[owners]).tolist(), strict=True)
        whose = [whom(loss, self._network) for loss in items.drawn.losses]
        names = []
        for item, (owner, position) in enumerate(places):
            loss, who = items.drawn.losses[number := items.loss_of(item)], whose[number]
            per, start, end = items.origin_of(item) or (None, None, None)
            days = f"on {start}" if end in (None, start) else f"from {start} to {end}"
            if loss.closed:
                room = per if start is None else f"{per} {days}"
                names.append((room or loss.name or closure_in_words(loss), ""))
                continue
            if loss.mode == ABSENT:
                if start is None:
                    days = f"on {listed(loss.listed)}" if loss.listed else "throughout"
                names.append((f"{per} {days}", ""))
                continue
            value = domains[variables[owner]][position]
            who, value = per or who, value if start is None else start
            value = value if end in (None, start) else f"{start} to {end}"
            if loss.mode == TOGETHER and loss.name:
                names.append((loss.name, per or ""))
            elif loss.mode == TOGETHER:
                names.append((band_of(loss, self.nouns), who))
            elif loss.mode == SHARED:
                names.append((str(value), who))
            elif self.nouns.variable == DUTY and value == WORK:
                names.append((variables[owner], ""))
            else:
                names.append((f"{variables[owner]}={value}", ""))
        return names

    @cached_property
    def labels(self) -> list[str]:
        """A short name for each item, which no other has. Stored answers refer to it."""
        labels, seen = [], Counter[str]()
        for name, who in self._names:
            seen[label := name if who in ("", self._everyone) else f"{name} for {who}"] += 1
            labels.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
        return labels

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def as_certain(self, label: str) -> list[Loss]:
        """Return the losses that say that an item has happened, and so have those that must.

        A loss that was given as certain is not among them.
        """
        losses, loss_of = self.items.drawn.losses, self.items.loss_of
        bound_to = [item for item in self.items.certain if not losses[loss_of(item)].is_certain]
        items = [*bound_to, self._numbers[label]]
        return [self._as_a_loss(item) for item in dict.fromkeys(items)]

    @cached_property
    def _places(self) -> list[tuple[str, Value]]:
        domains = self._network.extras.reach(self._domains)
        return [(name, value) for name, domain in domains.items() for value in domain]

    def _as_a_loss(self, item: int) -> Loss:
        loss = self.items.drawn.losses[self.items.loss_of(item)]
        name, origin = self.in_words([self.labels[item]], brief=True), self.items.origin_of(item)
        if loss.mode == TOGETHER and not loss.per:
            return replace(loss, chance=None, during=None, during_chance=None, name=name, typed="")
        if loss.closed:
            assert origin is not None
            if loss.lasts:
                slots = [slot for _, slot in self._closed_by(item)] or self._taken_slots(item)
                in_order = self._network.schedule.calendar.in_order(set(slots))
                return Loss(rooms=origin.per, values=in_order, mode=TOGETHER, name=name)
            closures = closures_of(self._network, loss)
            closure = next(c for c in closures if (c.room, c.label) == (origin.per, origin.first))
            ahead = self._closed_by(item)
            slots = [slot for room, slot in closure.bookings if not ahead or (room, slot) in ahead]
            return Loss(rooms=closure.room, values=slots, mode=TOGETHER, name=name)
        taken = [self._places[place] for place in self.items.named(item).tolist()]
        if loss.mode == ABSENT:
            assert origin is not None and origin.per is not None
            days = (duty.removeprefix(duty_name(origin.per, "")) for duty, _ in taken)
            return Loss(origin.per, values=list(dict.fromkeys(days)), mode=ABSENT)
        variables, values = (list(dict.fromkeys(side)) for side in zip(*taken, strict=True))
        is_for_all = loss.mode == SHARED and not loss.per
        whose = loss.patterns if is_for_all else variables
        return Loss(whose, values=values, mode=TOGETHER, name=name)

    def _taken_slots(self, item: int) -> list[Value]:
        return [self._places[place][1] for place in self.items.named(item).tolist()]

    def _closed_by(self, item: int) -> set[Booking]:
        """Return the rooms that an item closes, but for the past. With only one hall, none."""
        rooms, numbers = self._network.extras.rooms, self.items.named(item) - len(self._places)
        assert rooms is not None
        return {rooms.bookings[number // 2] for number in numbers[numbers >= 0].tolist()}

    def in_words(self, labels: Collection[str], brief: bool = False) -> str:
        """Return a text such as "Mon 09:00 and Tue 13:00, for all 20 exams".

        A brief one does not say whom a loss concerns, if that is everyone.
        """
        by_whom: dict[str, list[str]] = {}
        for label in labels:
            name, who = self._names[self._numbers[label]] if label in self._numbers else (label, "")
            by_whom.setdefault(who, []).append(name)
        parts = []
        for who, own in by_whom.items():
            if who and all(number_of(name) is not None for name in own):
                own[0] = f"{plural(self.nouns.value) if own[1:] else self.nouns.value} {own[0]}"
            is_clear = not who or (brief and who == self._everyone)
            parts.append(listed(own, len(own)) + ("" if is_clear else f", for {who}"))
        return "; ".join(parts) or (
            "the certain losses" if self.items.certain else "no loss at all"
        )


def names_of(run: Run) -> ItemNames:
    with listening(Collector()):  # The run has given these notes already.
        draws = Outlook(run, run.situation or Situation()).draws(run.losses)
        return ItemNames(Items(draws), run, run.situation)
