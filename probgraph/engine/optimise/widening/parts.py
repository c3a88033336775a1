"""A small problem, in which only some variables of a large one are free.

In a *held* part all others stay as planned, so its timetables are timetables of the whole. In a
*loose* part a neighbour may get out of the way, at the price of its cheapest move, and nothing else
is asked of it. So no timetable of the whole costs less than the best of a loose part.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from probgraph.engine.optimise.best import Target
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.widening.surroundings import HitPlan
from probgraph.engine.problem.arrays import NONE
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain, Flags, Integers
from probgraph.model.graphs import Graph, graph_of
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.helpers import AWAY
from probgraph.model.schedule.room_check import occupants
from probgraph.model.schedule.rooms import Booking, Rooms

_Pairs = dict[tuple[str, str], Relation]


class Part(NamedTuple):
    graph: Graph
    target: Target
    variables: Integers
    """Their numbers in the whole."""
    positions: list[Integers]
    """Where each of their values is in its whole domain. `AWAY` is at `NONE`."""

    def in_the_whole(self, plan: Timetable, found: Timetable) -> Timetable:
        """Return the plan, with what a timetable of this part says in place of its own."""
        positions = plan.positions.copy()
        for variable, own, at in zip(self.variables, self.positions, found.positions, strict=False):
            positions[variable] = own[at]
        return Timetable(positions, {**plan.seating, **found.seating} if found.seating else {})


def held_part(plan: HitPlan, free: Flags) -> Part | None:
    """Returns None if the held variables plainly leave no way out."""
    around, names, keep = plan.surroundings, plan.problem.names, _values_left(plan, free)
    for variable, _, allowed in _across_the_border(plan, free):
        keep[names[variable]] &= allowed
    loads = around.loads
    held_load = loads.summed(plan.is_counted & ~free[loads.variable_of])
    least, most, counts = loads.least - held_load, loads.most - held_load, []
    for number, scope, weights in _counts_within(plan, around.counts_on(free), free):
        if most[number] < 0 or least[number] > min(sum(weights), most[number]):
            return None
        if least[number] > 0 or most[number] < sum(weights):
            values, low, high = loads.counts[number].counted, int(least[number]), int(most[number])
            counts.append(Count(scope, values, weights=weights, at_least=max(low, 0), at_most=high))
    if not all(flags.any() for flags in keep.values()):
        return None
    domains, pairs = _among_the_free(plan, free, keep)
    rooms = plan.rooms and _rooms_left(plan, plan.rooms, list(domains))
    graph = graph_of(domains, pairs, counts, _extras_of(plan, domains, rooms))
    part = _part(plan, graph, [np.flatnonzero(flags) for flags in keep.values()])
    if rooms is None:
        return part
    planned = plan.target.planned_rooms
    start = part.target.plan._replace(seating={x: planned[x] for x in domains if x in planned})
    with_rooms = replace(
        part.target,
        plan=start,
        room_price=plan.target.room_price,
        fixed_rooms=plan.target.fixed_rooms.intersection(domains),
    )
    return part._replace(target=with_rooms)


def loose_part(plan: HitPlan, free: Flags) -> Part:
    """`free` has all that was hit. The rooms are left aside, which can only lower the bound."""
    around, problem, keep = plan.surroundings, plan.problem, _values_left(plan, free)
    names, is_inside = problem.names, around.widened(free)
    domains, pairs = _among_the_free(plan, free, keep)
    positions = [np.flatnonzero(flags) for flags in keep.values()]
    for name, flags in _values_left(plan, is_inside & ~free).items():
        can_move = int(flags.sum() > 1)
        domains[name] = (plan.values[name], AWAY)[: 1 + can_move]
        positions.append(np.array([plan.positions[around.numbers[name]], NONE][: 1 + can_move]))
    for variable, other, allowed in _across_the_border(plan, free):
        stays = allowed[keep[names[variable]]]
        if not stays.all():
            columns = [stays, np.ones_like(stays)][: len(domains[names[other]])]
            pairs[names[variable], names[other]] = Relation.from_matrix(np.stack(columns, axis=1))
    loads, counts = around.loads, []
    least = loads.least - loads.summed(~is_inside[loads.variable_of])
    for number, scope, weights in _counts_within(plan, around.counts_on(free), is_inside):
        values, most = loads.counts[number].counted, int(loads.most[number])
        if most < sum(weights):
            counts.append(Count(scope, values, weights=weights, at_most=most))
        if least[number] > 0:
            fewest = int(least[number])
            counts.append(Count(scope, [*values, AWAY], weights=weights, at_least=fewest))
    return _part(plan, graph_of(domains, pairs, counts, _extras_of(plan, domains)), positions)


def _part(plan: HitPlan, graph: Graph, positions: list[Integers]) -> Part:
    target, first_value = plan.target, plan.problem.first_value
    variables = np.array([plan.surroundings.numbers[name] for name in graph], np.int64)
    prices, planned = [np.zeros(0, np.int64)], []
    for variable, own in zip(variables.tolist(), positions, strict=True):
        values = slice(first_value[variable], first_value[variable + 1])
        prices.append(target.prices[values][own])
        if own[-1] == NONE:
            is_a_move = target.alive[values].copy()
            is_a_move[own[0]] = False
            prices[-1][-1] = target.prices[values][is_a_move].min()
        at = np.flatnonzero((own == plan.positions[variable]) & (own != NONE))
        planned.append(at[0] if len(at) else NONE)
    joined, start = np.concatenate(prices), Timetable(np.array(planned, np.int64), {})
    own_target = Target(np.ones(len(joined), np.bool_), joined, start, move_price=target.move_price)
    return Part(graph, own_target, variables, positions)


def _values_left(plan: HitPlan, variables: Flags) -> dict[str, Flags]:
    names, first = plan.problem.names, plan.problem.first_value
    return {
        names[number]: plan.target.alive[first[number] : first[number + 1]].copy()
        for number in np.flatnonzero(variables).tolist()
    }


def _among_the_free(
    plan: HitPlan, free: Flags, keep: dict[str, Flags]
) -> tuple[dict[str, Domain], _Pairs]:
    around, names = plan.surroundings, plan.problem.names
    pairs = {
        (names[around.firsts[rule]], names[around.seconds[rule]]): around.relations[rule]
        for rule in np.flatnonzero(free[around.firsts] & free[around.seconds]).tolist()
    }
    return restricted({name: plan.problem.domains[name] for name in keep}, pairs, keep)


def _across_the_border(plan: HitPlan, free: Flags) -> Iterator[tuple[int, int, Flags]]:
    """Yield a free variable, a neighbour that is not, and what that one's planned value allows."""
    around, matrix_of = plan.surroundings, cache(Relation.matrix)
    for rule in np.flatnonzero(free[around.firsts] != free[around.seconds]).tolist():
        first, second = int(around.firsts[rule]), int(around.seconds[rule])
        matrix = matrix_of(around.relations[rule])
        if free[first]:
            yield first, second, matrix[:, plan.positions[second]]
        else:
            yield second, first, matrix[plan.positions[first]]


def _counts_within(
    plan: HitPlan, counts: Flags, variables: Flags
) -> Iterator[tuple[int, list[str], list[int]]]:
    """Yield the number of each of some counts, with these of its variables and their weights."""
    loads, names = plan.surroundings.loads, plan.problem.names
    for number in np.flatnonzero(counts).tolist():
        members = slice(loads.first_member[number], loads.first_member[number + 1])
        is_within = variables[loads.variable_of[members]]
        scope = [names[variable] for variable in loads.variable_of[members][is_within].tolist()]
        yield number, scope, loads.weights[members][is_within].tolist()


def _extras_of(plan: HitPlan, domains: dict[str, Domain], rooms: Rooms | None = None) -> Extras:
    spans = plan.problem.extras.spans
    return Extras({name: spans[name] for name in domains if name in spans}, rooms)


def _rooms_left(plan: HitPlan, rooms: Rooms, free: list[str]) -> Rooms:
    """Take out the seats of the held events. Where anyone must be alone, their rooms close."""
    is_free, planned = set(free), plan.target.planned_rooms
    held = {name: value for name, value in plan.values.items() if name not in is_free}
    needs_empty_rooms = any(map(rooms.is_alone, free))
    closed: set[Booking] = set()
    seats_in = dict(rooms.seats_in)
    for (room, slot), names in occupants(plan.problem.extras.spans, held, planned).items():
        if needs_empty_rooms or any(map(rooms.is_alone, names)):
            closed.add((room, slot))
        else:
            taken = sum(planned[name][room] for name in names)
            seats_in[room, slot] = rooms.open[slot][room] - taken
    return Rooms(
        rooms.use,
        rooms.seats,
        {name: rooms.sizes[name] for name in free},
        rooms.slots,
        rooms.closing(closed).closed,
        {name: own for name, own in rooms.allowed.items() if name in is_free},
        tuple(name for name in rooms.alone if name in is_free),
        seats_in,
    )
