"""`ProbAC` against the definitions, and against networks that are built anew."""

import gc
import operator
import pickle
import random
import runpy
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph import ProbAC
from tests import oracles
from tests.helpers import CASES, EXAMPLE, ROOT, by_value, close_to
from tests.oracles import Problem
from tests.strategies import long_chain, network_of, problems, tangles

METHODS = "direct", "bound", "propagate"


def closure(problem, kept):
    alive = {x: set(domain) & set(kept.get(x, domain)) for x, domain in problem.domains.items()}
    alive = oracles.ac3(problem.arcs(), alive)
    return Problem(
        {
            x: [value for value in domain if value in alive[x]]
            for x, domain in problem.domains.items()
        },
        {
            (x, y): {(a, b) for a, b in pairs if a in alive[x] and b in alive[y]}
            for (x, y), pairs in problem.allowed.items()
        },
    )


def check_node(node, problem, removed):
    assert {x: list(node.domain(x)) for x in node.domains} == problem.domains
    anew = network_of(problem)
    for method in METHODS:
        found = node.estimate(removed, method=method)
        expected = probgraph.analyze(anew, removed, method=method)
        assert by_value(found) == close_to(by_value(expected))
        assert list(found.affected) == list(expected.affected)
        summary = expected.summary()
        for key in ("expected_inconsistent", "added_inconsistent", "removed_share"):
            summary[key] = pytest.approx(summary[key])
        assert found.summary() == summary
    assert by_value(node.estimate(removed)) == close_to(oracles.algorithm_1(problem, removed))
    worst = oracles.worst_neighbour(problem, removed)
    assert by_value(node.estimate(removed, method="bound")) == close_to(worst)


def wander(problem, generator, steps):
    """Narrow any earlier state, and ask any state, so that the counts jump between branches."""
    root, start = ProbAC(network_of(problem)), closure(problem, {})
    if not all(start.domains.values()):
        assert root.narrowed({}) is None
    states = [(root, start)]
    for _ in range(steps):
        parent, before = generator.choice(states)
        names = generator.sample(list(problem.domains), generator.randint(1, 2))
        kept = {x: [v for v in problem.domains[x] if generator.random() < 0.7] for x in names}
        child, after = parent.narrowed(kept), closure(before, kept)
        assert (child is None) == (not all(after.domains.values()))
        if child is not None:
            states.append((child, after))
        node, left = generator.choice(states)
        sizes = {x: len(domain) for x, domain in left.domains.items()}
        removed = {x: generator.randint(0, sizes[x]) for x in sizes if generator.random() < 0.5}
        check_node(node, left, removed)


@settings(max_examples=150)
@given(problems() | tangles(), st.integers(0, 1000))
def test_every_node_equals_the_network_built_anew(problem, seed):
    wander(problem, random.Random(seed), 6)


@pytest.mark.parametrize("seed", range(6))
def test_domains_of_several_words(seed):
    generator = random.Random(seed)
    domains = {f"v{n}": list(range(size)) for n, size in enumerate([31, 32, 33, 64, 70])}
    allowed = {
        (x, y): {pair for pair in product(domains[x], domains[y]) if generator.random() < 0.13}
        for x, y in generator.sample(list(combinations(domains, 2)), 6)
    }
    wander(Problem(domains, allowed), generator, 8)


def test_a_floor_that_only_fractions_settle_uses_the_values_that_are_left():
    """Each value of y has one support, so E[y] is just the 29 removed, whatever the rounding."""
    same = dict.fromkeys([("x", "y"), ("y", "z")], operator.eq)
    node = ProbAC(probgraph.build(dict.fromkeys("xyz", range(80)), same)).narrowed({"z": range(49)})
    assert node.estimate({"x": 29}).expected("z") == pytest.approx(29)
    network = probgraph.read(CASES / "almost-one.xml")
    allowed = {pair: set(network.pairs(*pair)) for pair in network.constraints}
    problem = closure(Problem({x: list(d) for x, d in network.domains.items()}, allowed), {})
    root = ProbAC(network)
    for name, domain in problem.domains.items():
        for removed in {len(domain) // 2, len(domain) - 1}:
            check_node(root, problem, {name: removed})


def test_patterns_and_percentages_go_by_what_is_left():
    node = ProbAC(probgraph.read(EXAMPLE)).narrowed({"harbour_tx": [1, 2, 3, 4]})
    assert node.estimate({"harbour*": "50%"}).hypothesis == {"harbour_tx": 2, "harbour_rx": 2}
    assert node.estimate({"dam": 1}, method="probac").method == "propagate"
    result = pickle.loads(pickle.dumps(node.estimate({"harbour_tx": 2})))
    assert result.probability("harbour_rx", 5) == 0.5


def test_graphs_and_cpmpy_models_go_by_their_own_names(notes):
    import cpmpy as cp

    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, [1, 2], "domain")
    nx.set_edge_attributes(graph, operator.ne, "relation")
    assert ProbAC(graph).narrowed({0: np.int64(1)}).domain(2) == (1,)
    assert not notes
    x, flag = cp.intvar(0, 5, shape=3, name="x"), cp.boolvar(name="flag")
    model = cp.Model(x[0] < x[1], flag == (x[1] > 3), cp.sum(x) == 7)
    assert ProbAC(model).narrowed({x[0]: [2], flag: False}).domain(x[1]) == (3,)
    assert "binary part only, and leaves out 1 non-binary constraint" in str(notes)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda root: root.narrowed({"harbor_tx": [1]}), "'harbor_tx'. Did you mean 'harbour_tx'"),
        (lambda root: root.narrowed({"qq": [1]}), "'qq'. The nearest is 'quarry'"),
        (lambda root: root.narrowed({"harbour_tx": [40]}), "no value '40'. Did you mean '8'"),
        (lambda root: root.narrowed({"dam": [], "harbour_tx": [0]}), "Did you mean '1'"),
        (lambda root: root.narrowed([("dam", 1)]), "must be a dictionary"),
        (lambda root: root.domain("dan"), "Did you mean 'dam'"),
        (lambda root: root.estimate({"clinik": 1}), "'clinik'. Did you mean 'clinic'"),
        (lambda root: root.narrowed({"dam": 1}).estimate({"dam": 2}), "'dam': it has 1 left"),
        (lambda root: root.estimate({"dam": -1}), "not an amount"),
        (lambda root: root.estimate({"dam": 1}, method="simulate"), "and not simulate"),
        (lambda root: root.estimate(probgraph.Loss("dam", chance=0.1)), "propagate cannot take"),
    ],
)
def test_a_mistake_is_named(ask, message):
    with pytest.raises(probgraph.ProbgraphError, match=message):
        ask(ProbAC(probgraph.read(EXAMPLE)))


def test_memory_does_not_grow_with_the_nodes_seen():
    root = ProbAC(long_chain())

    def visit(count):
        for number in range(count):
            root.narrowed({f"x{number % 60}": range(number % 20, 30)}).estimate({"x0": 2})
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    visit(60)
    tracemalloc.start()
    try:
        before = visit(1000)
        # The domains of one node alone take 240 bytes.
        assert visit(3000) - before < 3000 * 24
    finally:
        tracemalloc.stop()


def test_threads_share_a_root():
    root = ProbAC(long_chain())

    def left(value):
        return root.narrowed({"x0": value}).estimate({"x3": 1}).domains["x2"]

    values = [*range(2, 28)] * 20
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(left, values)) == [tuple(range(v - 2, v + 3)) for v in values]


@settings(max_examples=60)
@given(problems() | tangles())
def test_the_example_search_finds_a_solution_exactly_if_there_is_one(problem):
    found = runpy.run_path(str(ROOT / "examples/search.py"))["solve"](ProbAC(network_of(problem)))
    every = (dict(zip(problem.domains, v, strict=True)) for v in product(*problem.domains.values()))
    solutions = [
        values
        for values in every
        if all((values[x], values[y]) in pairs for (x, y), pairs in problem.allowed.items())
    ]
    assert found in (solutions or [None])


def test_the_example_search_runs_as_a_script(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["search.py", str(EXAMPLE)])
    runpy.run_path(str(ROOT / "examples/search.py"), run_name="__main__")
    assert capsys.readouterr().out.startswith("{'harbour_tx': ")
