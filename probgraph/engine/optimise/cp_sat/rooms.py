"""Rooms in a CP-SAT model: a Boolean for each event, start and room."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ortools.sat.python import cp_model

from probgraph.engine.complete.cp_model import CpModel
from probgraph.engine.optimise.best import Target
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.schedule.rooms import SHARED, Booking, Rooms, Seating

total = cp_model.LinearExpr.sum


class CpRooms:
    def __init__(
        self, cp: CpModel, problem: TimetableProblem, rooms: Rooms, budget: Budget
    ) -> None:
        self._cp, self._problem, self._rooms = cp, problem, rooms
        self._uses: dict[tuple[str, int], dict[str, Any]] = {}
        """For each event and position, the Boolean that it has each room."""
        self._seats: dict[tuple[str, int, str], Any] = {}
        """The seats that it then takes there."""
        self._guests: dict[Booking, list[tuple[str, int]]] = defaultdict(list)
        for name, domain in problem.domains.items():
            budget.check()
            for position in range(len(domain)):
                self._add_choice(name, position)
        for booking, guests in self._guests.items():
            budget.check()
            self._add_room(booking, guests)

    def _add_choice(self, name: str, position: int) -> None:
        model, rooms, size = self._cp.model, self._rooms, self._rooms.sizes[name]
        uses = self._uses[name, position] = {}
        if not rooms.needs_a_room(name):
            return
        starts_here = self._cp.literal(name, position)
        cover = self._problem.extras.cover(name, self._problem.domains[name][position])
        for room, seats in rooms.usable(name, cover).items():
            uses[room] = model.new_bool_var("")
            self._seats[name, position, room] = size * uses[room]
            if rooms.use == SHARED:
                taken = self._seats[name, position, room] = model.new_int_var(
                    0, min(size, seats), ""
                )
                model.add(taken >= uses[room])
                model.add(taken <= min(size, seats) * uses[room])
            for slot in cover:
                self._guests[room, slot].append((name, position))
        if rooms.use == SHARED:
            seats_taken = [self._seats[name, position, room] for room in uses]
            model.add(total(seats_taken) == size * starts_here)
        else:
            model.add_exactly_one([~starts_here, *uses.values()])

    def _add_room(self, booking: Booking, guests: list[tuple[str, int]]) -> None:
        model, rooms, (room, slot) = self._cp.model, self._rooms, booking
        loners = [self._uses[guest][room] for guest in guests if rooms.is_alone(guest[0])]
        others = [guest for guest in guests if not rooms.is_alone(guest[0])]
        if loners and others:
            has_others = model.new_bool_var("")
            for guest in others:
                model.add_implication(self._uses[guest][room], has_others)
            model.add_at_most_one([*loners, has_others])
        elif loners:
            model.add_at_most_one(loners)
        if others:
            seats = rooms.open[slot][room]
            taken = total([self._seats[name, position, room] for name, position in others])
            model.add(taken + seats * total(loners) <= seats)

    def penalty(self) -> Any:
        """Return what the rooms cost. Only a bound or a minimum makes it exact."""
        model, rooms, whole = self._cp.model, self._rooms, self._problem.terms.whole
        parts = [
            whole(rooms.penalties[room]) * use
            for uses in self._uses.values()
            for room, use in uses.items()
            if room in rooms.penalties
        ]
        for (room, _), guests in self._guests.items() if rooms.mixing_penalty else ():
            lengths = {rooms.minutes.get(name): model.new_bool_var("") for name, _ in guests}
            for name, position in guests:
                model.add_implication(
                    self._uses[name, position][room], lengths[rooms.minutes.get(name)]
                )
            extra = model.new_int_var(0, len(lengths), "")
            model.add(extra >= total(list(lengths.values())) - 1)
            parts.append(whole(rooms.mixing_penalty) * extra)
        return total(parts)

    def close(self, model: Any, closed: Iterable[Booking]) -> None:
        shut = [
            ~self._uses[guest][room]
            for room, slot in closed
            for guest in self._guests.get((room, slot), ())
        ]
        model.add_bool_and(shut)

    def changes(self, model: Any, target: Target) -> Any:
        """Return the number of room changes, and forbid those of the events that are fixed."""
        changes = []
        positions = target.plan.positions.tolist()
        for name, position in zip(self._problem.names, positions, strict=False):
            planned = target.planned_rooms.get(name)
            if position == NONE or not planned or not self._rooms.needs_a_room(name):
                continue
            uses, keeps = self._uses[name, position], 0
            if planned.keys() <= uses.keys() and self._rooms.use == SHARED:
                keeps = model.new_bool_var("")
                same = [use if room in planned else ~use for room, use in uses.items()]
                model.add_bool_and(same).only_enforce_if(keeps)
            elif planned.keys() <= uses.keys() and len(planned) == 1:
                keeps = uses[next(iter(planned))]
            changes.append(self._cp.literal(name, position) - keeps)
            if name in target.fixed_rooms:
                model.add(changes[-1] == 0)
        return total(changes)

    def hint(self, model: Any, timetable: Timetable) -> None:
        chosen = dict(zip(self._problem.names, timetable.positions.tolist(), strict=False))
        for (name, position), uses in self._uses.items():
            for room, use in uses.items():
                model.add_hint(use, position == chosen[name] and room in timetable.seating[name])

    def seating(self, positions: Integers, values: Integers) -> Seating:
        seating: dict[str, dict[str, int]] = {}
        for name, position in zip(self._problem.names, positions.tolist(), strict=True):
            rooms = [room for room, use in self._uses[name, position].items() if values[use.index]]
            seating[name] = dict.fromkeys(rooms, self._rooms.sizes[name])
            for room in rooms if self._rooms.use == SHARED else ():
                seating[name][room] = int(values[self._seats[name, position, room].index])
        return seating
