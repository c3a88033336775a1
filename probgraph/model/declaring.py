"""Adding lengths, rooms and preferences to a network that is being built."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import lcm

import numpy as np

from probgraph.errors import InputError, located, quote, suggest
from probgraph.feedback import counted
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.magnitudes import magnitude
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.trees import Parameter, Term, Variable, abstract, call, conjunction
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number, exact
from probgraph.model.network import Network
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.lengths import Cover, NoOverlap, Span, covers_of_length
from probgraph.model.schedule.preferences import (
    AnyPreference,
    GroupPreference,
    Objective,
    Preference,
    as_penalty,
)
from probgraph.model.schedule.reserves import Reserves
from probgraph.model.schedule.rooms import SHARED, Rooms
from probgraph.model.spelling import in_order


def calendar_of(builder: Builder) -> Calendar:
    """Return the calendar of what has been declared. Call it once all values and labels are."""
    if builder.calendar is None:
        values = in_order(builder.values.values())
        builder.calendar = calendar_from_labels(values, builder.attributes.of_values, Stated())
    return builder.calendar


def covers_in_slots(builder: Builder, length: int) -> list[Cover]:
    calendar = calendar_of(builder)
    return covers_of_length(calendar.values, calendar.slots_by_day, length)


def give_length(builder: Builder, name: str, covers: Iterable[Cover]) -> None:
    """Let an event start only where one of these covers lies wholly in its domain."""
    domain = builder.domain_of(name).values
    span = Span.within(domain, covers)
    if domain and not span.covers:
        raise InputError(f"{quote(name)} fits no run of its slots.")
    builder.restrict(name, np.array([value in span.by_start for value in domain], np.bool_))
    if any(len(cover) > 1 for cover in span.covers):
        builder.spans[name] = builder.distinct_spans.setdefault(span, span)


def keep_apart(builder: Builder, names: Sequence[str], place: str) -> None:
    builder.expect(len(names) * (len(names) - 1) // 2)
    for first, second in combinations(names, 2):
        rule = NoOverlap(builder.spans.get(first), builder.spans.get(second))
        builder.constrain(first, second, rule, place)


def apart_as_a_term(builder: Builder, names: Sequence[str]) -> Term:
    """Return the expression that no two of some events take up a slot together."""
    conditions: list[Term] = []
    for first, second in combinations(names, 2):
        if first not in builder.spans and second not in builder.spans:
            conditions.append(call("ne", Variable(first), Variable(second)))
            continue
        rows, columns = builder.domain_of(first), builder.domain_of(second)
        allowed = NoOverlap(builder.spans.get(first), builder.spans.get(second)).matrix(
            rows, columns
        )
        for start, row in zip(rows.values, allowed, strict=True):
            clashing = [columns.values[at] for at in np.flatnonzero(~row)]
            is_clear = call("notin", Variable(second), call("set", *clashing))
            conditions.append(call("or", call("ne", Variable(first), start), is_clear))
    return conjunction(conditions)


def expression_of(builder: Builder, term: Term) -> Expression:
    scope: dict[str, Parameter] = {}
    tree = abstract(term, scope)
    magnitude(call("not", tree), [builder.domain_of(name).magnitude for name in scope])
    return Expression(tuple(scope), tree)


def prefer(builder: Builder, constraint: NonBinary, penalty: object, name: str) -> None:
    for variable in constraint.scope:
        builder.domain_of(variable)
    if isinstance(constraint, Count):
        constraint = builder.with_labels_read(constraint)
    add_preference(builder, Preference(name, as_penalty(penalty), constraint))


def minimize(builder: Builder, term: Term, name: str = "objective") -> None:
    expression = expression_of(builder, term)
    add_preference(builder, Objective(name, expression.scope, expression.tree))


def add_preference(builder: Builder, preference: AnyPreference) -> None:
    """Add it, unless the dearest plan could then cost more than can be added exactly."""
    most, unit = _most_and_unit(builder, preference)
    _add_to_the_total(builder, most, unit)
    builder.preferences.append(preference)


def _most_and_unit(builder: Builder, preference: AnyPreference) -> tuple[Fraction, int]:
    if isinstance(preference, Objective):
        bounds = [builder.domain_of(name).magnitude for name in preference.scope]
        most = magnitude(preference.tree, bounds)
        if most is None:
            raise InputError("an objective must be a number.")
        return Fraction(most), 1
    penalty = Fraction(exact(preference.penalty))
    if isinstance(preference, GroupPreference):
        groups = builder.extras.people[preference.people].values()
        return penalty * sum(len(events) ** 2 for events in groups), penalty.denominator
    if isinstance(preference.constraint, Count):
        weights, _, _, unit = preference.constraint.scaled
        most_missed = Fraction(sum(weights), unit) + exact(preference.constraint.at_least or 0)
        return penalty * most_missed, (penalty / unit).denominator
    if isinstance(rule := preference.constraint, PatternCount):
        return penalty * max(rule.excess(0), rule.excess(rule.heaviest)), penalty.denominator
    return penalty, penalty.denominator


def _add_to_the_total(builder: Builder, most: Fraction, unit: int) -> None:
    total, common_unit = builder.penalty_range
    builder.penalty_range = total + most, lcm(common_unit, unit)
    limits.PENALTY.check(int(builder.penalty_range[0] * builder.penalty_range[1]))


def give_rooms(builder: Builder, rooms: Rooms) -> None:
    for penalty in (*rooms.penalties.values(), rooms.mixing_penalty):
        each = Fraction(exact(penalty))
        _add_to_the_total(builder, each * len(rooms.sizes) * len(rooms.slots), each.denominator)
    builder.extras = replace(builder.extras, rooms=rooms)


def why_no_room(rooms: Rooms, name: str, covers: Iterable[Cover]) -> str | None:
    """Say so if an event could have no room in any of its slots, even with all rooms empty."""
    covers = list(covers)
    if not covers or any(rooms.can_hold(name, cover) for cover in covers):
        return None
    open_rooms = {room for cover in covers for room in rooms.open.get(cover[0], ())}
    seats: Mapping[str, Number] = {
        room: rooms.seats[room]
        for room in rooms.allowed.get(name, rooms.seats)
        if room in open_rooms
    }
    size = rooms.sizes[name]
    if not seats or (sum if rooms.use == SHARED else max)(seats.values()) >= size:
        return f"{quote(name)} fits no room: none that could hold it is open in its slots."
    offered = f"its largest has {max(seats.values()):,}"
    if rooms.use == SHARED:
        offered = f"together they have {sum(seats.values()):,}"
    return f"{quote(name)} fits no room: it needs {counted(size, 'seat')}, and {offered}."


def with_reserves(network: Network, reserves: Reserves) -> Network:
    """Give a network its reserves. Nothing may be part of two."""
    if not reserves:
        return network
    rooms, roster = network.extras.rooms, network.schedule.roster
    known: dict[str, Collection[Value]] = {
        "slot": network.schedule.calendar.values,
        "room": rooms.seats if rooms else (),
        "person": roster.people if roster else (),
    }
    owners: dict[tuple[str, Value], str] = {}
    for name, reserve in reserves.items():
        with located(f"the reserve {quote(name)}"):
            parts = reserve.values, reserve.rooms, reserve.people
            if not any(parts):
                raise InputError("it needs some 'values', 'rooms' or 'people'.")
            if reserve.rooms and rooms is None:
                raise InputError(
                    "no event is given a room here, so none can be kept in reserve. Give the "
                    "events their sizes and the rooms whole seats, or each event its own room."
                )
            for kind, members in zip(known, parts, strict=True):
                for member in members:
                    if member not in known[kind]:
                        hint = suggest(str(member), map(str, known[kind]))
                        raise InputError(f"there is no {kind} {quote(member)}.{hint}")
                    if (owner := owners.setdefault((kind, member), name)) != name:
                        raise InputError(f"{quote(member)} is already part of {quote(owner)}.")
    return replace(network, extras=replace(network.extras, reserves=dict(reserves)))
