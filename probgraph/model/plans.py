"""A plan gives variables their values. It may lack some variables, and may break rules."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.model.arguments import as_name, one_or_many, whole_number
from probgraph.model.domain import Assignment, Value
from probgraph.model.network import Network
from probgraph.model.schedule.labels import ValueLabels
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.seating import seats_among
from probgraph.model.schedule.zones import on_the_wall
from probgraph.model.spelling import meaning, name_key

NamedRooms = dict[str, dict[str, int | None]]
"""Each event's rooms as a plan gives them, with their seats where it says so."""


class PlanNames:
    """Finds a network's variables and values, however a plan spells them."""

    def __init__(self, network: Network) -> None:
        self._domains, values = network.domains, network.schedule.calendar.values
        self._variables = {name_key(name).casefold(): name for name in network.domains}
        self._by_text = {str(value): value for value in values}
        self._by_meaning = {_caseless(value): value for value in reversed(values)}
        self._labels = ValueLabels(values, network.attributes.of_values)
        self._bounds = list(network.attributes.bounds.values())
        rooms, self._zone = network.extras.rooms, network.schedule.calendar.zone
        self._rooms = {_caseless(room): room for room in rooms.seats} if rooms else {}

    @property
    def has_rooms(self) -> bool:
        return bool(self._rooms)

    def has_room(self, text: str) -> bool:
        return _caseless(text) in self._rooms

    def room(self, text: str) -> str:
        if text in self._rooms.values():
            return text
        if not self.has_room(text):
            raise InputError(
                f"there is no room {quote(text)}.{suggest(text, self._rooms.values())}"
            )
        return self._rooms[_caseless(text)]

    def has_variable(self, text: str) -> bool:
        return name_key(text).casefold() in self._variables

    def is_label(self, text: str) -> bool:
        with suppress(NotFoundError):
            return bool(self._described(text))
        return False

    def variable(self, text: str) -> str:
        if not self.has_variable(text):
            raise InputError(
                f"{quote(text)} is not among the variables.{suggest(text, self._domains)}"
            )
        return text if text in self._domains else self._variables[name_key(text).casefold()]

    def value(self, *texts: str) -> Value:
        """Return the one value that some texts, such as a date and a time, all describe."""
        whole = " ".join(texts)
        if whole not in self._by_text:
            whole = on_the_wall(whole, self._zone)
        for found in (self._by_text.get(whole), self._by_meaning.get(_caseless(whole))):
            if found is not None:
                return found
        if whole.isdecimal() and any(low <= int(whole) <= high for low, high in self._bounds):
            return int(whole)
        try:
            meant = set(self._labels.named(whole)) or set.intersection(*map(self._described, texts))
        except NotFoundError as error:
            raise InputError(error.cause) from None
        if len(meant) > 1:
            raise InputError(
                f"{quote(whole)} stands for {len(meant)} values, and a plan needs one."
            )
        if not meant:
            raise InputError(
                f"{quote(whole)} is no value of this network.{suggest(whole, self._by_text)}"
            )
        return meant.pop()

    def _described(self, text: str) -> set[Value]:
        return {self._by_text[text]} if text in self._by_text else set(self._labels.named(text))


def are_withdrawn(unknown: Collection[str], planned: Collection[str], network: Network) -> bool:
    """Tell whether the events that only a plan lists are withdrawn, and no slips.

    They must be few, and unlike any event that the plan lacks.
    """
    if network.schedule.roster or not network.reading.tables or 3 * len(unknown) > len(planned):
        return False
    lacking = [name.casefold() for name in network.domains if name not in planned]
    return not any(get_close_matches(name.casefold(), lacking, 1, 0.6) for name in unknown)


def plan_from(given: Mapping[Any, Any], network: Network) -> tuple[dict[str, Value], Seating]:
    """Read a mapping that gives each variable its value, or a pair of its value and its rooms."""
    names, plan, named = PlanNames(network), {}, NamedRooms()
    for key, entry in given.items():
        with located(f"the plan for {quote(key)}"):
            name = names.variable(as_name(getattr(key, "name", key)))
            is_a_pair = isinstance(entry, list | tuple) and len(entry) == 2
            value, rooms = entry if is_a_pair else (entry, None)
            if value is not None:
                is_own = isinstance(value, int | str) and value in network.domains[name]
                plan[name] = value if is_own else names.value(str(value))
                if rooms is not None and names.has_rooms:
                    named[name] = _rooms_in(rooms, names)
                elif rooms:
                    raise InputError("it names a room, and this network has none.")
    return plan, seating_of(network, plan, named)


def _rooms_in(given: object, names: PlanNames) -> dict[str, int | None]:
    if not isinstance(given, Mapping):
        return dict.fromkeys(names.room(as_name(room)) for room in one_or_many(given))
    return {
        names.room(as_name(room)): whole_number("its seats", seats, 0)
        for room, seats in given.items()
    }


def with_their_rooms(answer: Mapping[str, Any]) -> Mapping[Any, Any]:
    """Return the plan in the answer of `solve`, `repair` or `sturdiest`."""
    solution, rooms = answer["solution"] or {}, answer.get("seats") or answer.get("rooms")
    if not isinstance(solution, Mapping) or not isinstance(rooms, Mapping):
        return solution
    return {name: (value, rooms.get(name)) for name, value in solution.items()}


def seating_of(network: Network, plan: Assignment, named: NamedRooms) -> Seating:
    """Give each event its seats in the rooms that a plan names, where it does not say them."""
    rooms, named = network.extras.rooms, {x: own for x, own in named.items() if own and x in plan}
    if rooms is None or not named:
        return {}
    seating = seats_among(
        rooms, network.extras.spans, plan, {x: [*own] for x, own in named.items()}
    )
    for name, own in named.items():
        if len(own) > 1 and None not in own.values():
            seating[name] = {room: seats or 0 for room, seats in own.items()}
    return seating


def with_the_only_halls(network: Network, plan: Assignment, seating: Seating) -> Seating:
    """Fill in the rooms that a plan need not name, since no slot has more than one."""
    rooms = network.extras.rooms
    if rooms is None or not rooms.has_one_hall:
        return seating
    halls = {
        name: dict.fromkeys(rooms.open.get(slot, ()), rooms.sizes[name])
        for name, slot in plan.items()
        if rooms.needs_a_room(name) and rooms.open.get(slot)
    }
    return {**halls, **seating}


def _caseless(value: Value) -> object:
    means = meaning(value)
    return " ".join(means.casefold().split()) if isinstance(means, str) else means
