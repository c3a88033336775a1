"""The largest clique, against networkx's list of all maximal ones."""

import operator

import networkx as nx
import pytest

import probgraph
from probgraph import Loss
from probgraph.engine.proofs.largest_clique import largest_clique
from probgraph.engine.runtime.budget import Budget
from tests.helpers import close_to


@pytest.mark.parametrize("density", [0.05, 0.3, 0.6, 0.9])
@pytest.mark.parametrize("seed", range(5))
def test_the_largest_clique_is_found(seed, density):
    graph = nx.gnp_random_graph(35, density, seed=seed)
    graph = nx.convert_node_labels_to_integers(graph, ordering="decreasing degree")
    neighbours = [sum(1 << other for other in graph[vertex]) for vertex in range(len(graph))]
    found = largest_clique(neighbours, [], Budget())
    assert graph.subgraph(found).number_of_edges() == len(found) * (len(found) - 1) // 2
    assert len(found) == max(map(len, nx.find_cliques(graph)))


def test_a_clique_that_greed_misses_makes_the_risk_exact():
    """Each of its exams has busier neighbours, in a part that two slots would do for."""
    graph = nx.complete_bipartite_graph(150, 150)
    clique = range(300, 308)
    graph.add_edges_from(nx.complete_graph(clique).edges)
    for place, exam in enumerate(clique):
        graph.add_edges_from((exam, other) for other in range(10 * place, 10 * place + 10))
    network = probgraph.build(
        {f"e{exam}": range(9) for exam in graph},
        {(f"e{a}", f"e{b}"): operator.ne for a, b in graph.edges},
    )
    result = probgraph.analyze(network, Loss("*", mode="shared", chance=0.1), solve=True, seed=1)
    two_or_more_slots_go = 1 - 0.9**9 - 9 * 0.1 * 0.9**8
    assert result.summary()["unsolvable_bounds"] == close_to([two_or_more_slots_go] * 2)
