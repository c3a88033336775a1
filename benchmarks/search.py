"""ProbAC inside a search: what a node costs, and whether its probabilities guide the search well.

python -m benchmarks.search [node] [orders]

The searches read a state's private arrays for what dom/wdeg and the counts of supports need, so
that the peers are not slowed by the public interface.
"""

import logging
import random
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import numpy as np

import probgraph
from benchmarks.common import CORPUS, print_table, shared_json
from probgraph import ProbAC
from probgraph.model.domain import Floats, Value
from probgraph.paper.search.kernels import CONSISTENT

NODES, REBUILT_NODES = 2000, 10
SECONDS = 5.0
HALF = {"*": "50%"}


def random_dive(root: ProbAC, count: int) -> list[tuple[ProbAC, str, Value, str]]:
    """Return states, each with an assignment that survives and another open variable after it."""
    generator, node = random.Random(1), root
    steps: list[tuple[ProbAC, str, Value, str]] = []
    while len(steps) < count:
        name = generator.choice(list(node.domains))
        value = generator.choice(node.domain(name))
        child = node.narrowed({name: [value]})
        still_open = [x for x in child.domains if len(child.domain(x)) > 2] if child else []
        if child is None or not still_open:
            node = root
        elif len(node.domain(name)) > 1:
            steps.append((node, name, value, generator.choice(still_open)))
            node = child
    return steps


def node_rows(workspace: probgraph.Workspace) -> Iterator[list[object]]:
    name = workspace.import_file(CORPUS / "xcsp3/Rlfap-graph-01.xml.lzma")["network"]
    network = workspace.network(name)
    root = ProbAC(network)
    root.estimate(HALF)
    steps = random_dive(root, NODES)
    rebuilt = []
    for number, (node, variable, value, other) in enumerate(steps[:: NODES // REBUILT_NODES]):
        left = {x: set(node.domain(x)) for x in node.domains} | {variable: {value}}
        gone = {x: [v for v in domain if v not in left[x]] for x, domain in network.domains.items()}
        drop = {x: values for x, values in gone.items() if values}
        start = time.perf_counter()
        workspace.derive(name, f"node-{number}", drop=drop, enforce_ac=True)
        workspace.analyze(f"node-{number}", {other: 2})
        rebuilt.append(time.perf_counter() - start)
    peer = float(np.mean(rebuilt))
    yield ["`derive --enforce-ac` and `analyze`", f"{peer * 1e6:,.0f}", 1]
    for method in ("propagate", "direct", "bound"):
        start = time.perf_counter()
        for node, variable, value, other in steps:
            child = node.narrowed({variable: [value]})
            assert child
            child.estimate({other: 2}, method=method)
        each = (time.perf_counter() - start) / len(steps)
        yield [
            f"`narrowed` and `estimate`, by {method}",
            f"{each * 1e6:,.0f}",
            f"{peer / each:,.0f}",
        ]


class Search:
    """MAC with two-way branching, no restarts, and the weights of dom/wdeg."""

    def __init__(self, network: probgraph.Network) -> None:
        self.root = ProbAC(network)
        self.tree = self.root._tree
        self.names, arcs = self.tree.flat.names, self.tree.flat.arcs
        self.sources = np.repeat(np.arange(len(self.names)), np.diff(arcs.first_arc))
        self.targets = arcs.target
        self.weights = np.ones(len(self.targets))

    def sizes(self, node: ProbAC) -> Floats:
        counts = np.bitwise_count(node._words).astype(float)
        return np.add.reduceat(counts, self.tree.first_word[:-1])

    def lightest(self, sizes: Floats, scores: Floats) -> str:
        """Return the open variable with the least score for its weighted degree."""
        weights = self.weights * ((sizes[self.sources] > 1) & (sizes[self.targets] > 1))
        degrees = np.full(len(sizes), 1e-9)
        for ends in (self.sources, self.targets):
            degrees += np.bincount(ends, weights, len(sizes))
        return self.names[int(np.where(sizes > 1, scores / degrees, np.inf).argmin())]

    def run(self, choose: "Choice") -> "Outcome":
        self.weights[:] = 1
        start, nodes = time.perf_counter(), 0
        stack: list[tuple[ProbAC, dict[str, list[Value]]]] = [(self.root, {})]
        while stack:
            if time.perf_counter() - start > SECONDS:
                return Outcome(None, nodes, SECONDS)
            parent, decision = stack.pop()
            nodes += 1
            if (words := parent._restricted(decision)) is None:
                continue
            if (arc := self.tree.narrow(parent._words, words)) != CONSISTENT:
                self.weights[arc] += 1
                continue
            node = parent._child(words)
            sizes = self.sizes(node)
            if sizes.max() == 1:
                return Outcome(node, nodes, time.perf_counter() - start)
            name, value = choose(self, node, sizes)
            stack.append((node, {name: [v for v in node.domain(name) if v != value]}))
            stack.append((node, {name: [value]}))
        return Outcome(False, nodes, time.perf_counter() - start)


class Outcome(NamedTuple):
    solution: ProbAC | bool | None
    """False if there is none, and None if the time ran out."""
    nodes: int
    seconds: float


Choice = Callable[[Search, ProbAC, Floats], tuple[str, Value]]


def in_order(search: Search, node: ProbAC, sizes: Floats) -> tuple[str, Value]:
    name = search.lightest(sizes, sizes)
    return name, node.domain(name)[0]


def most_supports(search: Search, node: ProbAC, sizes: Floats) -> tuple[str, Value]:
    name, flat = search.lightest(sizes, sizes), search.tree.flat
    search.tree.estimate(node._words, "bound", {})  # That brings the counts up to date.
    variable = flat.numbers[name]
    places = flat.arcs.first_count[search.targets == variable, None] + np.arange(
        flat.sizes[variable]
    )
    supports = flat.arcs.support_counts[places].sum(0)[flat.arcs.is_alive[flat.values(variable)]]
    return name, node.domain(name)[int(supports.argmax())]


def halved(search: Search, node: ProbAC, sizes: Floats, method: str) -> dict[str, Floats]:
    halves = zip(search.names, (sizes // 2).astype(int).tolist(), strict=True)
    return search.tree.estimate(node._words, method, {name: k for name, k in halves if k})


def safest_value(method: str) -> Choice:
    def choose(search: Search, node: ProbAC, sizes: Floats) -> tuple[str, Value]:
        name = search.lightest(sizes, sizes)
        risks = halved(search, node, sizes, method).get(name, np.zeros(1))
        return name, node.domain(name)[int(risks.argmin())]

    return choose


def most_exposed(search: Search, node: ProbAC, sizes: Floats) -> tuple[str, Value]:
    """In dom/wdeg, take the values that are expected to be left in place of the domain's size."""
    risks = halved(search, node, sizes, "propagate")
    left = sizes.copy()
    for name, probabilities in risks.items():
        left[search.tree.flat.numbers[name]] -= probabilities.sum()
    name = search.lightest(sizes, left + 1e-9 * sizes)
    return name, node.domain(name)[0]


ORDERS: dict[str, Choice] = {
    "dom/wdeg, values in order": in_order,
    "dom/wdeg, most supports first": most_supports,
    "dom/wdeg, safest value by ProbAC": safest_value("propagate"),
    "dom/wdeg, safest value by `direct`": safest_value("direct"),
    "ProbAC's expected domain/wdeg, values in order": most_exposed,
}


def check(network: probgraph.Network, outcomes: list[Outcome]) -> None:
    verdicts = {bool(outcome.solution) for outcome in outcomes if outcome.solution is not None}
    assert len(verdicts) <= 1, "the searches disagree"
    for outcome in outcomes:
        if isinstance(outcome.solution, ProbAC):
            node = outcome.solution
            at = {x: domain.index(node.domain(x)[0]) for x, domain in network.domains.items()}
            for (first, second), relation in network.constraints.items():
                assert relation.matrix()[at[first], at[second]]


def searched_corpus() -> Iterator[list[Outcome]]:
    for file, entry in shared_json("corpus/expected.json").items():
        network = probgraph.read(CORPUS / file, colors=entry.get("colors"))
        search = Search(network)
        if network.non_binary or search.root.narrowed({}) is None:
            continue
        search.root.estimate(HALF)
        outcomes = [search.run(choose) for choose in ORDERS.values()]
        check(network, outcomes)
        shown = (f"{o.nodes:,}{'+' if o.solution is None else ''}" for o in outcomes)
        print(file, *shown, file=sys.stderr, flush=True)
        if outcomes[0].nodes > 1:
            yield outcomes


def order_rows(networks: list[list[Outcome]]) -> Iterator[list[object]]:
    common = [row for row in networks if all(outcome.solution is not None for outcome in row)]
    for place, title in enumerate(ORDERS):
        nodes = [row[place].nodes / row[0].nodes for row in common]
        times = [row[place].seconds / row[0].seconds for row in common]
        yield [
            title,
            f"{sum(row[place].solution is not None for row in networks)} of {len(networks)}",
            f"{geometric_mean(nodes):.2f}",
            f"{median(nodes):.2f}",
            f"{sum(ratio < 1 for ratio in nodes)} / {sum(ratio > 1 for ratio in nodes)}",
            f"{geometric_mean(times):.2f}",
        ]
    print(f"\nThe ratios are over the {len(common)} networks that every search decided.")


if __name__ == "__main__":
    logging.disable()
    parts = sys.argv[1:] or ["node", "orders"]
    if "node" in parts:
        with tempfile.TemporaryDirectory() as scratch:
            workspace = probgraph.Workspace(Path(scratch, "benchmark.db"))
            print_table(("A node", "Microseconds", "Ratio"), node_rows(workspace))
    if "orders" in parts:
        headings = "Order", "Decided", "Nodes", "Median", "Fewer / more nodes", "Time"
        print_table(headings, order_rows(list(searched_corpus())))
