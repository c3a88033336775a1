"""The graph of what is still open. A rule that was broken wholly in the past blocks nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import compress, takewhile

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.relation import restricted
from probgraph.model.domain import Assignment
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import (
    Graph,
    constraints_of,
    domains_of,
    extras_of,
    graph_of,
    non_binary_of,
)
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.lengths import touches
from probgraph.model.schedule.penalties import as_number
from probgraph.model.schedule.preferences import Preference
from probgraph.model.schedule.ward import is_cover
from probgraph.model.situation.absence import Credit, padded
from probgraph.model.situation.outlook import Outlook


def graph_ahead(graph: Graph, outlook: Outlook, keeps_cover: bool = False) -> Graph:
    """With `keeps_cover`, a cover that is only a preference may get no shorter than in the plan."""
    extras = extras_of(graph)
    floors = list(_floors(extras, outlook.situation.plan.values)) if keeps_cover else []
    if outlook.is_whole and not floors:
        return graph
    over, stranded = outlook.past.variables, outlook.stranded.keys()
    relations = {
        pair: relation
        for pair, relation in constraints_of(graph).items()
        if not over.issuperset(pair) and stranded.isdisjoint(pair)
    }
    _, constraints = restricted(domains_of(graph), relations, outlook.keep)
    limits, possible = [*non_binary_of(graph), *floors], outlook.possible_absences
    extras = replace(outlook.extras, roster=extras.roster)
    if extras.roster and (outlook.absent or possible):
        credit, planned = Credit(extras.roster), outlook.situation.plan.values
        limits, constraints = list(map(credit.rule, limits)), padded(constraints, possible)
        extras = replace(credit.extras(extras), may_be_absent={x: planned.get(x) for x in possible})
    return graph_of(outlook.domains, constraints, list(_limits_ahead(limits, outlook)), extras)


def _floors(extras: Extras, plan: Assignment) -> Iterator[Count]:
    if not extras.roster:
        return
    for preference in extras.preferences:
        count = preference.constraint if isinstance(preference, Preference) else None
        if isinstance(count, Count) and is_cover(count):
            on_duty = sum(plan.get(name) in count.counted for name in count.scope)
            if least := min(on_duty, count.at_least or 0):
                yield replace(count, at_least=least, at_most=None)


def _limits_ahead(limits: Iterable[NonBinary], outlook: Outlook) -> Iterator[NonBinary]:
    for limit in limits:
        if outlook.past.variables.issuperset(limit.scope):
            continue
        if isinstance(limit, PatternCount) and outlook.past.variables:
            yield _patterns_ahead(limit, outlook)
        elif not isinstance(limit, Count) or not outlook.past.time:
            yield limit
        elif _can_still_change(limit, outlook):
            yield _within_reach(limit, outlook)


def _patterns_ahead(count: PatternCount, outlook: Outlook) -> PatternCount:
    """Where the past alone is over the limit, nothing more may be added."""
    over = [
        outlook.domains[x][0] for x in takewhile(outlook.past.variables.__contains__, count.scope)
    ]
    in_the_past, ahead = [], []
    for pattern in count.patterns:
        starts = pattern.starts_in(len(count.scope))
        last = len(over) - len(pattern.steps)
        in_the_past.append(pattern._replace(starts=tuple(at for at in starts if at <= last)))
        ahead.append(pattern._replace(starts=tuple(at for at in starts if at > last)))
    load = replace(count, patterns=tuple(in_the_past)).load(over)
    if count.at_most is None or load <= count.at_most:
        return count
    return replace(count, patterns=tuple(ahead), at_least=0, at_most=0)


def _can_still_change(count: Count, outlook: Outlook) -> bool:
    """Tell whether an event that is not over could be counted, at a time that is not over."""
    past, time_of = outlook.past, outlook.past.calendar.time_of
    for name in reversed(count.scope):
        if name not in past.variables:
            for value in count.counted:
                if time_of(name, value) >= past.time:
                    return True
    return False


def _within_reach(count: Count, outlook: Outlook) -> Count:
    """Where the past alone is over the limit, nothing more may be added."""
    if count.at_most is None or outlook.past.variables.isdisjoint(count.scope):
        return count
    plan, spans, counted = outlook.plan.values, outlook.extras.spans, set(count.counted)
    is_in = [
        name in outlook.past.variables and touches(spans, name, plan[name], counted)
        for name in count.scope
    ]
    weights, _, _, unit = count.scaled
    load = Fraction(sum(compress(weights, is_in)), unit)
    if load <= exact(count.at_most):
        return count
    return replace(count, at_most=as_number(load))
