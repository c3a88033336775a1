import inspect
import operator

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import probgraph
from tests.helpers import close_to, pairs_of

DOMAINS = {"a": [3, 1, 2], "b": range(1, 4)}
LESS = {(1, 2), (1, 3), (2, 3)}


@pytest.mark.parametrize(
    "allowed", [operator.lt, LESS, np.array([[0, 0, 0], [0, 1, 1], [0, 0, 1]])]
)
def test_a_relation_is_a_predicate_pairs_or_a_matrix(allowed):
    assert pairs_of(probgraph.build(DOMAINS, {("a", "b"): allowed})) == {("a", "b"): LESS}


def test_constraints_on_one_pair_intersect():
    network = probgraph.build(DOMAINS, [("a", "b", operator.le), ("b", "a", operator.gt)])
    assert pairs_of(network) == {("a", "b"): LESS}


@pytest.mark.parametrize(
    ("domains", "constraints", "cause"),
    [
        ({"a": [float("nan")]}, {}, "the domain of 'a': a value must be a number or a string"),
        ({"a": range(10**12)}, {}, "past the limit on domain size"),
        (DOMAINS, {("a", "bb"): LESS}, "'bb' is not declared. Did you mean 'b'"),
        (DOMAINS, {("a", "b"): [(1, 9)]}, "outside the domains"),
        (DOMAINS, {("a", "b"): np.eye(2)}, "the matrix has the shape"),
    ],
)
def test_a_mistake_is_named(domains, constraints, cause):
    with pytest.raises(probgraph.InputError, match=cause):
        probgraph.build(domains, constraints)


def test_a_directed_edge_orients_its_relation():
    graph = nx.DiGraph()
    graph.add_nodes_from("ab")
    graph.add_edge("b", "a")
    network = probgraph.from_networkx(graph, domain=range(1, 4), relation=operator.gt)
    assert pairs_of(network) == {("a", "b"): LESS}


def test_graphs_carry_a_runs_probabilities(tmp_path):
    network = probgraph.build(DOMAINS, {("a", "b"): operator.eq})
    graph = probgraph.constraint_graph(network)
    assert probgraph.from_networkx(graph) == network
    result = probgraph.analyze(graph, {"a": 1}, method="direct")
    node = probgraph.constraint_graph(network, result).nodes["b"]
    assert node["probabilities"] == close_to((1 / 3,) * 3)
    micro = probgraph.microstructure(network, result)
    assert set(micro.edges) == {(("a", value), ("b", value)) for value in (1, 2, 3)}
    assert micro.nodes["b", 2]["probability"] == close_to(1 / 3)
    assert len(probgraph.microstructure(network, variables=["a"])) == 3
    assert not list(tmp_path.iterdir())


def test_pandas_takes_the_records(valley):
    run = valley.analyze("valley", {"harbour_tx": 5}, method="direct")
    losses = pd.DataFrame(run.records()).groupby("variable")["probability"].sum()
    assert losses["harbour_rx"] == close_to(5)
    assert pd.DataFrame(valley.runs())["method"].tolist() == ["direct"]
    assert len(pd.DataFrame(valley.sweep("valley").records())) == 70 - 10


def test_every_public_name_exists():
    assert [name for name in probgraph.__all__ if not hasattr(probgraph, name)] == []


def test_every_public_function_and_method_has_a_docstring():
    things = [getattr(probgraph, name) for name in probgraph.__all__ if name[0] != "_"]
    for kind in [thing for thing in things if inspect.isclass(thing)]:
        things += [
            member
            for name, member in inspect.getmembers(kind)
            if name[0] != "_" and (inspect.isfunction(member) or isinstance(member, property))
        ]
    assert [thing for thing in things if not thing.__doc__] == []


def test_a_query_takes_bound_parameters(store):
    store.add(probgraph.build({"o'clock?": [1, 2]}), "50%")
    query = "SELECT value FROM domains WHERE network LIKE '50%' AND variable = {} AND '?:a' <> ''"
    assert len(store.sql(query.format("?"), ["o'clock?"])) == 2
    assert store.sql(
        query.format(":x") + " AND position = :n", {"x": "o'clock?", "n": np.int64(1)}
    ) == [{"value": "2"}]
    with pytest.raises(probgraph.InputError, match="the query failed"):
        store.sql(query.format("?"), ["a", "b"])


@pytest.mark.parametrize(
    ("call", "accepted"),
    [
        (lambda w: probgraph.build([1, 2]), "a dictionary of variables"),
        (lambda w: probgraph.build({"a": "red"}), "Give a list of values"),
        (lambda w: probgraph.build(DOMAINS, {"ab": LESS}), "needs a tuple of variables"),
        (lambda w: probgraph.build(DOMAINS, {("a", "b"): {1: [2]}}), "True or False for each"),
        (lambda w: probgraph.build(DOMAINS, {("a", "b"): pd.DataFrame(LESS)}), "a data frame"),
        (lambda w: probgraph.from_networkx({}), "a networkx graph"),
        (lambda w: probgraph.analyze("valley.xml"), "a Network"),
        (lambda w: probgraph.read(3), "a path"),
        (lambda w: w.analyze("valley", 3), "a dictionary such as"),
        (lambda w: w.analyze("valley", {"dam": True}), "a whole number"),
        (lambda w: w.analyze("valley", method="simulate", samples=True), "a whole number"),
        (lambda w: w.analyze("valley", method="simulate", precision="fine"), "precision must be"),
        (lambda w: w.analyze("valley", label=7), "must be text"),
        (lambda w: w.analyze("valley").records(top=-1), "top must be"),
        (lambda w: w.runs(limit=-1), "limit must be"),
        (lambda w: w.show(None), "its number or its label"),
        (lambda w: w.info(1), "must be text"),
        (lambda w: w.sql("SELECT ?", "x"), "a list for"),
    ],
)
def test_a_wrong_type_is_told_what_is_accepted(valley, call, accepted):
    with pytest.raises(probgraph.InputError, match=accepted):
        call(valley)


def test_every_public_function_says_what_its_parameters_mean():
    public = [getattr(probgraph, name) for name in probgraph.__all__]
    methods = [one for name, one in inspect.getmembers(probgraph.Workspace) if name[0] != "_"]
    functions = list(filter(inspect.isfunction, [*public, *methods]))
    missing = [
        (function.__name__, name)
        for function in functions
        for name in inspect.signature(function).parameters
        if name != "self" and f"{name}: " not in function.__doc__
    ]
    assert len(functions) > 30
    assert missing == []
