"""From the ticks and numbers of a form to losses."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from probgraph.errors import NotFoundError, UsageError, quote
from probgraph.feedback import listed, plural
from probgraph.model.losses.hypothesis import ValueFinder, variables_named
from probgraph.model.losses.loss import ABSENT, EACH, FORMS, SHARED, TOGETHER, Loss, parse_loss
from probgraph.model.network import Network
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.roster import DAY, KIND, WORK
from probgraph.report.timetables import day_in_words
from probgraph.results.handouts import room_in_words
from probgraph.results.kept_plans import KeptPlan
from probgraph.web.forms import Form
from probgraph.web.labels import named
from probgraph.web.offers import day_attribute, groups_of

KINDS = {
    "chance-shared": "Each one may go, for everyone at once",
    "remove-shared": "Some number of them go, for everyone at once",
    "event": "The ticked ones go together",
    "chance": "Each {variable} may lose each one, on its own",
    "remove": "Each {variable} loses some of its own",
}
BAND, DUTY = "band", "duty"
_MOST_NAMED = 8
_OF_A_SCENARIO = "during_percent", "then_percent"


class LossReader:
    """Reads the losses of one form. A tick has a heading, since a day and a slot may both be 1."""

    def __init__(self, form: Form, network: Network, base: KeptPlan) -> None:
        self._form, self._network, self._base = form, network, base
        self._is_roster = network.schedule.roster is not None

    def certain(self) -> list[Loss]:
        """Return what has happened."""
        values, variables = self._values("pick"), self._variables()
        when, whom = self._in_words("pick") or listed(values), self._in_words("who")
        losses = []
        if self._is_roster and variables and not values:
            if not self._form.ticked("when") and not self._names_days():
                raise UsageError(f"tick the days on which {whom} cannot work.")
            losses.append(self._absence(variables))
        elif values:
            name = f"{when}, for {whom}" if whom else when
            losses.append(Loss(variables or "*", values=values, mode=TOGETHER, name=name))
        elif variables:
            raise UsageError(f"tick what {whom} can no longer have.")
        if not self._is_roster:
            losses += self._closure()
        return [*losses, *self._typed()]

    def _absence(self, duties: Sequence[str], **chance: Any) -> Loss:
        """Return the absence of the people of some duties on their days, or of everybody."""
        grid = self._network.schedule.roster
        assert grid is not None
        ticked = set(variables_named(self._network, duties or ["*"]))
        people = [person for person in grid.people if not ticked.isdisjoint(grid.duties_of(person))]
        days = [day for day in grid.days if not ticked.isdisjoint(grid.duties_on(day))]
        who, when = (
            "*" if people == list(grid.people) else people,
            None if days == list(grid.days) else days,
        )
        return Loss(who, values=when, mode=ABSENT, **chance)

    def _names_days(self) -> bool:
        """Tell whether the ticks of people's duties have their days in them."""
        grid = self._network.schedule.roster
        assert grid is not None
        return any(heading != grid.person_header for heading, _ in self._form.ticked("who"))

    def _closure(self) -> list[Loss]:
        rooms, slots = [room for _, room in self._form.ticked("room")], self._values("when")
        when = self._in_words("when")
        first, last = self._form.text("closed_from"), self._form.text("closed_to")
        if first or last:
            slots += self._from_and_to(first, last)
            stretch = f"from {first or 'the start'} to {last or 'the end'}"
            when = f"on {when}, and {stretch}" if when else stretch
        elif slots:
            when = f"on {when}"
        if slots and not rooms:
            raise UsageError(f"tick the rooms that close {when}.")
        if not rooms:
            return []
        name = listed(map(room_in_words, rooms), _MOST_NAMED)
        name += f" {when}" if slots else ", throughout"
        return [Loss(rooms=rooms, values=slots or None, mode=TOGETHER, name=name)]

    def _from_and_to(self, first: str, last: str) -> list[str]:
        calendar = self._network.schedule.calendar
        slots = list(map(str, calendar.values))

        def places(text: str) -> list[int]:
            meant = list(map(str, calendar.slots_by_day.get(text, [text])))
            if not set(meant) <= set(slots):
                raise NotFoundError(f"{quote(text)} is no day and no {self._network.nouns.value}.")
            return list(map(slots.index, meant))

        start = min(places(first)) if first else 0
        end = max(places(last)) + 1 if last else len(slots)
        if start >= end:
            raise UsageError(f"{first} comes after {last}. Check {named('closed_from')}.")
        return slots[start:end]

    def by_chance(self) -> list[Loss]:
        """Return what may happen."""
        kind = self._form.fields.get("kind", "chance-shared")
        if kind not in KINDS:
            raise UsageError("choose what may be lost.")
        if kind.startswith("remove"):
            amount = self._form.text("amount")
            losses = [self.of_amount(amount)] if amount else []
        else:
            chance = self._form.text("chance") or self._form.percent("percent")
            losses = self._of_chance(kind, chance)
        if chance_of_a_room := self._form.percent("room_percent"):
            slots, by = self._values("pick") or None, day_attribute(self._network)
            mode = SHARED if by else EACH
            losses.append(Loss(rooms="*", values=slots, mode=mode, by=by, chance=chance_of_a_room))
        losses = [*self._in_spells_and_scenarios(losses), *self._typed()]
        if not losses:
            field = "amount" if kind.startswith("remove") else "percent"
            raise UsageError(
                "tick what is lost." if kind == "event" else f"fill in {named(field)}."
            )
        return losses

    def _in_spells_and_scenarios(self, losses: list[Loss]) -> list[Loss]:
        """A scenario brings the first loss again, with a chance of its own."""
        form, by_day = self._form, DAY if self._is_roster else day_attribute(self._network)
        if lasts := form.text("lasts"):
            if not any(loss.by == by_day for loss in losses):
                raise UsageError(f"only the loss of a day can last. Clear {named('lasts')}.")
            lasts = re.sub(r"\s*(?:to|[-\u2013])\s*", "..", lasts)
            losses = [replace(x, lasts=lasts, typed="") if x.by == by_day else x for x in losses]
        name, chance, then = form.text("during"), *map(form.percent, _OF_A_SCENARIO)
        if not losses or not (name or chance or then):
            return losses
        if not (name and chance and then):
            fields = listed(map(named, ("during", *_OF_A_SCENARIO)))
            raise UsageError(f"for a scenario, fill in all of {fields}.")
        scenario: dict[str, Any] = {"during": name, "during_chance": chance}
        return [*losses, replace(losses[0], remove=None, chance=then, typed="", **scenario)]

    def reserves(self) -> list[str]:
        return [name for _, name in self._form.ticked("with_reserves")]

    def of_amount(self, amount: int | str) -> Loss:
        is_shared = self._form.fields.get("kind", "shared").endswith("shared")
        return Loss(**self._shape(), mode=SHARED if is_shared else EACH, remove=amount)

    def _of_chance(self, kind: str, chance: str | None) -> list[Loss]:
        is_one_band = bool(self._band()) and self._form.fields.get("unit") != BAND
        if kind == "event" or (is_one_band and kind == "chance-shared" and chance):
            values, variables = self._values("pick"), self._variables()
            if not values and not (variables and chance):
                return []
            whole: dict[str, Any] = {"values": values or None, "chance": chance}
            per = self._form.text("per") or None
            self._form.text("unit")
            return [Loss(variables or "*", **whole, mode=TOGETHER, per=per)]
        if chance is None:
            return []
        if self._is_roster and self._form.text("unit") == DUTY and not self._values("pick"):
            return [self._absence(self._variables(), chance=chance, by=DAY)]
        is_shared = kind.endswith("shared") and self._form.text("unit") != DUTY
        return [Loss(**self._shape(), mode=SHARED if is_shared else EACH, chance=chance)]

    def _shape(self) -> dict[str, Any]:
        """Return all of a loss but its mode and amount. What is over is at no risk."""
        unit, width = self._form.text("unit"), None
        if unit == BAND and not (width := self._form.number("width")):
            raise UsageError(f"fill in {named('width')}.")
        values = self._values("pick") or None
        by = unit.removeprefix("by ") if unit.startswith("by ") else None
        if unit == DUTY:
            values, by = self._values("pick") or [WORK], KIND
        variables = self._variables()
        per = self._form.text("per") or None
        return {
            "variables": variables or "*",
            "values": values,
            "by": by,
            "width": width,
            "per": per,
        }

    def _band(self) -> list[str]:
        first, last = self._form.text("from"), self._form.text("to")
        return [f"{first or last}..{last or first}"] if first or last else []

    def _values(self, group: str) -> list[str]:
        slots, own = self._network.schedule.calendar.values, self._network.attributes.of_values
        attributes, finder = ValueLabels(slots, own).attributes, ValueFinder(slots, own)
        values: list[str] = []
        for heading, text in self._form.ticked(group):
            meant = [str(slot) for slot in attributes.get(heading, {}).get(text, ())]
            values += meant if meant and finder.named(text) != set(meant) else [text]
        if group == "pick":
            values += [*self._band(), *filter(None, [self._form.text("values")])]
        return values

    def _variables(self) -> list[str]:
        """In a roster, those are the ticked people's duties on the ticked days."""
        names = [*self.ticked_variables("who"), *filter(None, [self._form.text("variables")])]
        if self._is_roster and (ticks := self._form.ticked("when")):
            days = self._network.schedule.calendar.duties_by_day
            on_those_days = [str(name) for _, day in ticks for name in days.get(day, ())]
            names = [name for name in on_those_days if not names or name in names]
            if not names:
                raise NotFoundError(f"nobody has a duty on {self._in_words('when')}.")
        return names

    def ticked_variables(self, group: str) -> list[str]:
        groups, names = groups_of(self._network), list[str]()
        for heading, text in self._form.ticked(group):
            if heading in groups and text not in groups[heading]:
                raise NotFoundError(f"{quote(text)} is none of the {plural(heading.lower())}.")
            names += map(str, groups[heading][text]) if heading in groups else [text]
        return list(dict.fromkeys(names))

    def _in_words(self, group: str) -> str:
        texts = []
        for heading, text in self._form.ticked(group):
            noun = heading.lower().removesuffix("s")
            texts.append(f"{noun} {text}" if text.isdecimal() else text)
        if group == "pick":
            texts += [band.replace("..", " to ") for band in self._band()]
        days = [text if ":" in text else day_in_words(text) for text in texts]
        return listed(days, _MOST_NAMED)

    def _typed(self) -> list[Loss]:
        """Networks that are no planner's tables also take losses as the command line does."""
        losses = []
        for line in filter(None, map(str.strip, self._form.text("more").splitlines())):
            option, _, rest = line.removeprefix("--").partition(" ")
            if line.startswith("--") and option in FORMS:
                losses.append(parse_loss(option, rest.strip().strip("'\"")))
            else:
                losses.append(parse_loss("remove", line))
        return losses
