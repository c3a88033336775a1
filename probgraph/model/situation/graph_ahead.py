"""The graph of what is still open. A rule that was broken wholly in the past blocks nothing."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import compress

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.relation import restricted
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, constraints_of, domains_of, graph_of, non_binary_of
from probgraph.model.schedule.lengths import touches
from probgraph.model.schedule.penalties import as_number
from probgraph.model.situation.outlook import Outlook


def graph_ahead(graph: Graph, outlook: Outlook) -> Graph:
    if outlook.is_whole:
        return graph
    over, stranded = outlook.past.variables, outlook.stranded.keys()
    relations = {
        pair: relation
        for pair, relation in constraints_of(graph).items()
        if not over.issuperset(pair) and stranded.isdisjoint(pair)
    }
    _, constraints = restricted(domains_of(graph), relations, outlook.keep)
    limits = list(_limits_ahead(non_binary_of(graph), outlook))
    return graph_of(outlook.domains, constraints, limits, outlook.extras)


def _limits_ahead(limits: tuple[NonBinary, ...], outlook: Outlook) -> Iterator[NonBinary]:
    for limit in limits:
        if outlook.past.variables.issuperset(limit.scope):
            continue
        if not isinstance(limit, Count) or not outlook.past.time:
            yield limit
        elif _can_still_change(limit, outlook):
            yield _within_reach(limit, outlook)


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
    plan, spans, counted = outlook.situation.plan.values, outlook.extras.spans, set(count.counted)
    is_in = [
        name in outlook.past.variables and touches(spans, name, plan[name], counted)
        for name in count.scope
    ]
    weights, _, _, unit = count.scaled
    load = Fraction(sum(compress(weights, is_in)), unit)
    if load <= exact(count.at_most):
        return count
    return replace(count, at_most=as_number(load))
