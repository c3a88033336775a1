"""What an absence does to a roster's rules.

An absent duty takes a value of its own, which remembers the shift that was planned. Hours and
counts of shifts credit it as that shift, so that nobody works it back. Every other rule sees in it
neither work nor a day off. So it gives no cover, and a run or a break beside it may be too short.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.relation import Relation
from probgraph.model.constraints.table import TupleTable
from probgraph.model.domain import Assignment, Domain, Value
from probgraph.model.network import Network
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.preferences import AnyPreference, Preference
from probgraph.model.schedule.roster import ABSENCE, Roster
from probgraph.model.schedule.ward import LONGEST_RUN, ON_DUTY

# A character of private use, and another than those of the helpers.
EXCUSED = "\U0010fffb"
"""The value of an absence on a day off."""


def absent_from(planned: Value | None, roster: Roster) -> str:
    return f"{EXCUSED}{planned}" if planned in roster.worked else EXCUSED


def is_absent(value: Value | None) -> bool:
    return isinstance(value, str) and value.startswith(EXCUSED)


def as_days_off(
    values: Assignment, domains: Mapping[str, Domain], roster: Roster
) -> dict[str, Value]:
    """Return a plan in the network's own values."""
    return {
        name: day_off(domains[name], roster) if is_absent(value) else value
        for name, value in values.items()
    }


def day_off(domain: Domain, roster: Roster) -> Value:
    """A roster in which everybody always works has no value for it, and gets the word."""
    return next((value for value in domain if value in roster.not_worked), ABSENCE)


class Credit:
    """Rewrites the rules of a roster so that they credit absences."""

    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._places = {
            duty: (person, day)
            for person in roster.people
            for duty, day in zip(roster.duties_of(person), roster.days, strict=True)
        }

    def _absences_for(self, values: Domain) -> list[Value]:
        return list(dict.fromkeys(absent_from(value, self._roster) for value in values))

    def rule(self, rule: NonBinary) -> NonBinary:
        if isinstance(rule, PatternCount) and rule.credits_absence:
            patterns = []
            for pattern in rule.patterns:
                steps = (
                    step._replace(values=(*step.values, *self._absences_for(step.values)))
                    for step in pattern.steps
                )
                patterns.append(pattern._replace(steps=tuple(steps)))
            return replace(rule, patterns=tuple(patterns))
        if isinstance(rule, Count) and self._counts_one_persons_shifts(rule):
            return replace(rule, values=[*rule.counted, *self._absences_for(rule.counted)])
        return rule

    def _counts_one_persons_shifts(self, count: Count) -> bool:
        """A count that is named by its first day, and allows all but one, is a longest run."""
        if not count.scope or (count.units and count.units[0] == ON_DUTY):
            return False
        person, first_day = self._places[count.scope[0]]
        if any(self._places[name][0] != person for name in count.scope):
            return False
        is_named_so = (count.name or "").endswith(f" from {first_day}")
        return not (is_named_so and count.at_most == len(count.scope) - 1)

    def preference(self, preference: AnyPreference) -> AnyPreference:
        """A request lapses on a day of absence."""
        if not isinstance(preference, Preference):
            return preference
        count = preference.constraint
        if isinstance(count, Count) and len(count.scope) == 1 and not count.units:
            every = self._absences_for((*self._roster.worked, EXCUSED)) if count.at_least else []
            return replace(preference, constraint=replace(count, values=[*count.counted, *every]))
        if preference.name == LONGEST_RUN:
            return preference
        return replace(preference, constraint=self.rule(count))

    def extras(self, extras: Extras) -> Extras:
        return replace(extras, preferences=tuple(map(self.preference, extras.preferences)))


def padded(
    relations: Mapping[tuple[str, str], Relation], added: Mapping[str, Domain]
) -> dict[tuple[str, str], Relation]:
    """Let the `added` values, which come first in their domains, go with any other."""

    @cache
    def pad(relation: Relation, rows: int, columns: int) -> Relation:
        if not rows and not columns:
            return relation
        padding = (rows, 0), (columns, 0)
        return Relation.from_matrix(np.pad(relation.matrix(), padding, constant_values=True))

    return {
        pair: pad(relation, *(len(added.get(name, ())) for name in pair))
        for pair, relation in relations.items()
    }


def excusing(network: Network, absent: Mapping[str, Value]) -> Network:
    """Return the network against which a plan is checked. `absent` has the absent values."""
    roster = network.schedule.roster
    if not absent or roster is None:
        return network
    credit, added = Credit(roster), {name: (value,) for name, value in absent.items()}
    return replace(
        network,
        domains={name: (*added.get(name, ()), *own) for name, own in network.domains.items()},
        constraints=padded(network.constraints, added),
        non_binary=tuple(map(credit.rule, network.non_binary)),
        extras=credit.extras(network.extras),
        declared_schedule=network.schedule,
    )


def is_more_than_a_day_off(network: Network) -> bool:
    """Tell whether any rule could tell an absence from a day off."""
    roster = network.schedule.roster
    assert roster is not None
    credit, rest = Credit(roster), set(roster.not_worked)
    for rule in network.non_binary:
        if isinstance(rule, Count):
            if credit.rule(rule) is not rule or not rest.isdisjoint(rule.counted):
                return True
        elif not isinstance(rule, TupleTable) or any(rest & {*row} for row in rule.rows.tuples):
            return True
    domains = network.domains
    for relation, *pair in {
        (own, domains[a], domains[b]) for (a, b), own in network.constraints.items()
    }:
        rows, columns = ([value in rest for value in domain] for domain in pair)
        if not relation.matrix()[rows].all() or not relation.matrix()[:, columns].all():
            return True
    return bool(network.extras.preferences)
