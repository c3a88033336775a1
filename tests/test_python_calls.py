"""Ordinary Python calls and their right results."""

import dataclasses
import enum
import operator
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import probgraph

BITS = {"a": [0, 1], "b": [0, 1]}
DIFFERENT = {("a", "b"): operator.ne}


class Shift(enum.StrEnum):
    EARLY = "early"
    LATE = "late"


def test_a_text_enum_stands_for_its_value():
    network = probgraph.build({"a": Shift, "b": Shift}, {("a", "b"): np.eye(2, dtype=bool)})
    assert sorted(network.pairs("a", "b")) == [("early", "early"), ("late", "late")]


def test_a_first_that_names_neither_end_is_refused():
    graph = nx.Graph()
    graph.add_edge("p", "q", relation=operator.lt, first="q")
    with pytest.raises(probgraph.InputError):
        probgraph.from_networkx(nx.relabel_nodes(graph, {"q": "r"}), domain=[1, 2])


def test_a_one_way_relation_on_an_undirected_edge_gets_a_note(caplog):
    probgraph.from_networkx(
        nx.Graph([("b", "c"), ("a", "b")]), domain=[1, 2, 3], relation=operator.lt
    )
    assert caplog.records


def test_one_iterator_serves_two_variables():
    values = iter([1, 2, 3])
    assert probgraph.build({"a": values, "b": values}).value_count == 6


def test_a_mapping_of_pairs_to_booleans_is_read_by_its_values():
    assert list(
        probgraph.build(BITS, {("a", "b"): {(0, 0): False, (0, 1): True}}).pairs("a", "b")
    ) == [(0, 1)]


def test_nested_lists_of_booleans_are_a_matrix():
    network = probgraph.build(BITS, {("a", "b"): [[True, False], [False, True]]})
    assert sorted(network.pairs("a", "b")) == [(0, 0), (1, 1)]


def test_a_range_in_text_is_a_domain_as_in_json():
    assert list(
        probgraph.from_networkx(nx.path_graph(2), domain="1..4", relation=operator.ne).domains["0"]
    ) == [1, 2, 3, 4]


def test_a_predicate_is_judged_when_it_is_given():
    rules = (
        (x, y, lambda v, w: abs(v - w) >= gap)  # noqa: B023
        for x, y, gap in [("a", "b", 1), ("b", "c", 2)]
    )
    assert probgraph.build({x: range(3) for x in "abc"}, rules).support_edge_count == 6 + 2


def test_a_predicate_that_returns_a_generator_is_refused():
    with pytest.raises(probgraph.InputError):
        probgraph.build(BITS, {("a", "b"): lambda v, w: (v != w + n for n in [0])})


def test_a_predicate_need_not_be_hashable():
    @dataclasses.dataclass
    class Apart:
        gap: int

        def __call__(self, v, w):
            return abs(v - w) >= self.gap

    assert probgraph.build(BITS, {("a", "b"): Apart(1)}).support_edge_count == 2


def test_a_scope_of_three_is_kept_whole():
    network = probgraph.build({x: [0, 1] for x in "abc"}, {("a", "b", "c"): lambda *v: sum(v) == 3})
    assert probgraph.solve(network)["solution"] == {"a": 1, "b": 1, "c": 1}


def test_a_result_cannot_be_changed_through_what_it_hands_out():
    result = probgraph.analyze(probgraph.build(BITS, DIFFERENT), {"a": 1}, method="direct")
    handed = result.probabilities("b")
    if handed.flags.writeable:
        handed *= 100
    assert result.probability("b", 0) == 0.5


def test_a_node_is_named_the_same_way_everywhere():
    network = probgraph.from_networkx(nx.path_graph(2), domain=[0, 1], relation=operator.ne)
    result = probgraph.analyze(network, {0: 1}, method="direct")
    assert (result.probability(1, 0), result.expected(1), len(list(network.pairs(0, 1)))) == (
        0.5,
        1,
        2,
    )


def test_a_series_is_a_hypothesis():
    assert (
        probgraph.analyze(
            probgraph.build(BITS, DIFFERENT), pd.Series({"a": 1}), method="direct"
        ).expected("b")
        == 1
    )


def test_a_workspace_analyzes_a_network_object(tmp_path):
    with probgraph.Workspace(tmp_path / "runs.db") as workspace:
        assert (
            workspace.analyze(probgraph.build(BITS, DIFFERENT), {"a": 1}, method="direct").expected(
                "b"
            )
            == 1
        )


def test_a_used_workspace_travels_to_another_process(tmp_path):
    with probgraph.Workspace(tmp_path / "runs.db") as workspace:
        workspace.add(probgraph.build(BITS, DIFFERENT), "pair")
        with pickle.loads(pickle.dumps(workspace)) as copy:
            assert copy.info("pair")["value_count"] == 4
