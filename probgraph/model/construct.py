"""Networks from Python objects."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from inspect import isbuiltin
from itertools import islice
from typing import Any

import networkx as nx

from probgraph.errors import InputError, located, quote
from probgraph.feedback import listed, note
from probgraph.model import limits
from probgraph.model.adding import Tuples
from probgraph.model.arguments import as_name, instance_of, one_or_many, wrong_type
from probgraph.model.attributes import Attributes, GivenAttributes
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count, count_of_fields
from probgraph.model.constraints.rules import Rule
from probgraph.model.constraints.trees import Variable
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import Graph, non_binary_of
from probgraph.model.network import Network
from probgraph.model.python_values import Allowed, GivenDomain, given_domain, given_rows, given_rule

_CONSTRAINTS = "a dictionary keyed by tuples of variables, or a list of (*variables, relation)"


def build(
    domains: Mapping[str, Iterable[Value]],
    constraints: Mapping[tuple[str, ...], Allowed] | Iterable[tuple[Any, ...] | Count] = (),
    *,
    counts: Iterable[Count | Mapping[str, Any]] = (),
    value_attributes: GivenAttributes | None = None,
    variable_attributes: GivenAttributes | None = None,
) -> Network:
    """Make a network from its domains and constraints.

    Args:
        domains: Each variable's values.
        constraints: For each tuple of variables, a predicate or the allowed tuples of values. A
            pair may have a Boolean matrix instead. A list may also hold counts.
        counts: Each a `Count`, or a dictionary with the keys of a count in JSON.
        value_attributes: Labels of values, such as {"Day": {"Mon": ["Mon am", "Mon pm"]}}.
        variable_attributes: Labels of variables, in the same form.

    >>> build({"a": range(3), "b": range(3)}, {("a", "b"): lambda a, b: a < b}).support_edge_count
    3
    """
    maker = _Maker(domains)
    builder = maker.builder
    builder.attributes = Attributes.checked(value_attributes, variable_attributes, builder.values)
    given = [counts] if isinstance(counts, Count | Mapping) else one_or_many(counts)
    for scope, allowed in _scoped(constraints, given):
        # A generator may change what its function refers to before it yields it again.
        may_change = isinstance(constraints, Iterator) and not isbuiltin(allowed)
        if len(scope) == 2:
            afresh = may_change and not isinstance(allowed, Iterator)
            maker.constrain(scope[0], scope[1], allowed, afresh)
        else:
            maker.tabulate(scope, allowed)
    for number, count in enumerate(given, 1):
        with located(f"count {number}"):
            builder.count(count if isinstance(count, Count) else count_of_fields(count))
    return builder.build()


def _scoped(constraints: object, counts: list[Any]) -> Iterator[tuple[Any, Allowed]]:
    """Yield each scope with its relation, and set the counts aside."""
    keyed = isinstance(constraints, Mapping)
    entries = constraints.items() if isinstance(constraints, Mapping) else constraints
    if not isinstance(entries, Iterable):
        raise wrong_type("the constraints", constraints, _CONSTRAINTS)
    for entry in entries:
        if isinstance(entry, Count) or (isinstance(entry, Mapping) and "count" in entry):
            counts.append(entry)
            continue
        if not isinstance(entry, tuple | list) or not entry:
            raise wrong_type("the constraints", entry, _CONSTRAINTS)
        scope = entry[0] if keyed else entry[:-1]
        if not isinstance(scope, tuple | list) or not scope:
            raise InputError(f"the constraint on {quote(scope)} needs a tuple of variables.")
        yield tuple(map(as_name, scope)), entry[-1]


class _Maker:
    """Reads each object once, so that one iterator or predicate can serve in many places."""

    def __init__(self, domains: Any) -> None:
        if not hasattr(domains, "items"):
            raise wrong_type("the domains", domains, "a dictionary of variables and their values")
        self.builder = Builder()
        self._given: dict[str, GivenDomain] = {}
        # Each entry keeps its object alive, so that no other can take its identity.
        self._rules: dict[tuple[int, int, int], tuple[object, Rule]] = {}
        self._drained: dict[int, tuple[object, list[Any]]] = {}
        equal: dict[tuple[Domain, tuple[object, ...]], GivenDomain] = {}
        for variable, values in domains.items():
            with located(f"the domain of {quote(name := as_name(variable))}"):
                given = given_domain(self._repeatable(values))
                key = given.values.values, tuple(map(type, given.arguments))
                self._given[name] = equal.setdefault(key, given)
                self.builder.declare(name, self.builder.domain(given.values.values))

    def _repeatable(self, thing: Any) -> Any:
        if not isinstance(thing, Iterator):
            return thing
        if id(thing) not in self._drained:
            self._drained[id(thing)] = thing, list(islice(thing, limits.VALUES.most + 1))
            limits.VALUES.check(len(self._drained[id(thing)][1]))
        return self._drained[id(thing)][1]

    def rule(self, first: str, second: str, allowed: Allowed, afresh: bool = False) -> Rule:
        rows, columns = self._given[first], self._given[second]
        if afresh:
            return given_rule(allowed, rows, columns)
        key = id(allowed), id(rows), id(columns)
        if key not in self._rules:
            self._rules[key] = allowed, given_rule(self._repeatable(allowed), rows, columns)
        return self._rules[key][1]

    def constrain(self, first: str, second: str, allowed: Allowed, afresh: bool = False) -> None:
        with located(place := f"the constraint on {quote(first)} and {quote(second)}"):
            self.builder.domain_of(first)
            self.builder.domain_of(second)
            self.builder.constrain(first, second, self.rule(first, second, allowed, afresh), place)

    def tabulate(self, scope: tuple[str, ...], allowed: Allowed) -> None:
        with located(place := f"the constraint on {listed(map(quote, scope))}"):
            for name in scope:
                self.builder.domain_of(name)
            rows, are_allowed = given_rows(
                self._repeatable(allowed), [self._given[x] for x in scope]
            )
            tuples = Tuples([cell for row in rows for cell in row], len(scope), are_allowed)
            tuples.post(self.builder, list(map(Variable, scope)), place)

    def is_one_way(self, first: str, second: str, allowed: Allowed) -> bool:
        """Tell whether the relation would mean something else with its variables swapped."""
        rows, columns = self.builder.domains[first], self.builder.domains[second]
        # A relation that cannot be read the other way round leaves no doubt.
        with suppress(Exception):
            swapped = self.rule(second, first, allowed).matrix(columns, rows).T
            return bool((self.rule(first, second, allowed).matrix(rows, columns) != swapped).any())
        return False


def from_networkx(
    graph: Graph, *, domain: Iterable[Value] | str | None = None, relation: Allowed | None = None
) -> Network:
    """Make a network with a variable per node and a constraint per edge.

    A node's `domain` attribute and an edge's `relation` attribute, which takes what `build` takes,
    override the arguments. A relation's first variable is the edge's `first` attribute, or else
    the end that networkx lists first: the tail of a directed edge.

    Args:
        graph: A networkx graph.
        domain: The values of each node that has no `domain`.
        relation: The relation of each edge that has none.

    >>> import networkx as nx, operator
    >>> from_networkx(nx.cycle_graph(4), domain=["red", "blue"], relation=operator.ne)
    <Network: 4 variables, 4 constraints>
    """
    instance_of("the graph", graph, nx.Graph, "a networkx graph")
    domains = {node: attributes.get("domain", domain) for node, attributes in graph.nodes.items()}
    for node, values in domains.items():
        if values is None:
            raise InputError(f"the node {quote(node)} has no domain: set one, or pass domain=.")
    maker = _Maker(domains)
    unoriented: dict[int, tuple[str, str, Allowed]] = {}
    for tail, head, attributes in graph.edges(data=True):
        ends, allowed = (as_name(tail), as_name(head)), attributes.get("relation", relation)
        if allowed is None:
            raise InputError(f"the edge {ends} has no relation: set one, or pass relation=.")
        first = as_name(attributes.get("first", tail))
        if first not in ends:
            raise InputError(
                f"the edge {ends} has {quote(first)} as `first`, which is neither end."
            )
        pair = ends if first == ends[0] else ends[::-1]
        maker.constrain(*pair, allowed)
        if "first" not in attributes and not graph.is_directed():
            unoriented.setdefault(id(maker.rule(*pair, allowed)), (*pair, allowed))
    for first, second, allowed in unoriented.values():
        if maker.is_one_way(first, second, allowed):
            note(
                f"The relation between {quote(first)} and {quote(second)} is one-way, and the "
                f"graph is undirected, so {quote(first)} was taken as its first variable. "
                "To choose, use a DiGraph, or set each edge's `first`."
            )
            break
    for constraint in non_binary_of(graph):
        with located("the graph's non-binary constraints"):
            maker.builder.keep(constraint)
    return maker.builder.build()
