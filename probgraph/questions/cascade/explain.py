"""Tracing a probability back to the constraints and the hypothesis behind it."""

import math
from collections.abc import Iterator, Mapping

from probgraph.model.arguments import as_name
from probgraph.model.domain import Domain, Floats, Value
from probgraph.model.graphs import Graph, arcs_of
from probgraph.model.losses.hypothesis import domain_of, position_of
from probgraph.paper.first_step.probability import probabilities
from probgraph.paper.probac.propagate import FlatGraph, Propagation
from probgraph.questions.methods import METHODS
from probgraph.results.explanation import (
    Cause,
    Explanation,
    Link,
    Neighbour,
    NeighbourCost,
    Supports,
    Trace,
)
from probgraph.results.result import Result, value_estimates
from probgraph.results.run import Run


def explain(graph: Graph, run: Run, variable: str, value: Value | None) -> Explanation:
    """Return the numbers behind a value's probability.

    For a whole variable, they are those of its value most at risk, after each neighbour's part.
    """
    variable = as_name(variable)
    if value is None and variable not in run.domains and "=" in variable:
        variable, value = _split(run.domains, variable)
    domain, tracer = domain_of(run.domains, variable), Tracer(graph, run)
    record: Explanation = {
        "run": run.run,
        "network": run.network,
        "method": run.method,
        "variable": variable,
        "value": None,
        "causes": [],
        "chain": [],
        "text": [],
    }
    if value is None:
        record["expected_inconsistent"] = run.expected(variable)
        record["neighbours"] = tracer.neighbours(variable)
        if variable not in run.affected:
            return record
        position = int(run.probabilities(variable).argmax())
    else:
        position = position_of(run.domains, variable, value)
    if not tracer.has_formulas:
        record["thinnest"] = tracer.thinnest(variable, position)
    return {**record, **tracer.value(variable, position), "value": domain[position]}


def _split(domains: Mapping[str, Domain], target: str) -> tuple[str, str]:
    """Split VARIABLE=VALUE, where either side may itself hold an equals sign."""
    places = [place for place, character in enumerate(target) if character == "="]
    place = next((place for place in places if target[:place] in domains), places[0])
    return target[:place], target[place + 1 :]


class Tracer:
    def __init__(self, graph: Graph, result: Result) -> None:
        self._result = result
        self._method = METHODS[result.method]
        self._arcs = arcs_of(graph)
        self._removed: Mapping[str, int] = result.hypothesis
        self.has_formulas = all(loss.is_plain for loss in result.losses)
        """The paper's formulas hold: they need plain losses, independent between variables."""
        if self._method.estimates:
            propagation = Propagation(FlatGraph(graph))
            propagation.reach_fixpoint(result.hypothesis)
            self._removed = dict(zip(graph, propagation.state.removed.tolist(), strict=True))

    def _threats(self, name: str) -> Iterator[tuple[Neighbour, list[int], Floats]]:
        """Yield each neighbour that endangers a value, with support counts and Proposition 1."""
        for neighbour, relation, side in self._arcs[name] if self.has_formulas else ():
            removed, size = self._removed.get(neighbour, 0), relation.shape[side]
            # ProbAC never looks at a neighbour that loses nothing.
            seen = removed or not self._method.estimates
            if seen and relation.fewest_supports(1 - side) <= removed:
                counts = relation.support_counts(1 - side)
                facts: Neighbour = {"neighbour": neighbour, "domain_size": size, "removed": removed}
                yield facts, counts.tolist(), probabilities(size, removed)[counts]

    def value(self, name: str, position: int) -> Trace:
        """Return the causes of one value's probability, the largest first."""
        causes: list[Cause] = [
            {
                "neighbour": facts["neighbour"],
                "domain_size": facts["domain_size"],
                "removed": facts["removed"],
                "supports": counts[position],
                "probability": float(threat[position]),
            }
            for facts, counts, threat in self._threats(name)
            if threat[position]
        ]
        causes.sort(key=lambda cause: -cause["probability"])
        probability, low, high = value_estimates(self._result, name)[position]
        record: Trace = {"probability": probability, "causes": causes, "chain": []}
        if self._method.adds_neighbours:
            _add_shares(causes)
        elif causes and self._method.estimates:
            record["chain"] = self._chain(causes[0]["neighbour"])
        if simulation := self._result.simulation:
            first_step = 0.0
            for cause in causes:
                first_step += cause["probability"] * (1 - first_step)
            wiped = simulation.variable_wipeouts.get(name, 0.0) if self._arcs[name] else 0.0
            if self.has_formulas:
                record["direct_probability"] = first_step
            record |= {
                "low": low,
                "high": high,
                "wipeout_probability": wiped,
                "wipeout_share": wiped / probability if probability else 0.0,
            }
        return record

    def thinnest(self, name: str, position: int) -> list[Supports]:
        """Return a value's number of supports at each neighbour, the fewest first."""
        counts = sorted(
            (int(relation.support_counts(1 - side)[position]), neighbour)
            for neighbour, relation, side in self._arcs[name]
        )
        return [{"neighbour": neighbour, "supports": count} for count, neighbour in counts]

    def neighbours(self, name: str) -> list[NeighbourCost]:
        """Return what each neighbour would cost a variable if it acted alone, the largest first."""
        found: list[NeighbourCost] = [
            {**facts, "expected_inconsistent": math.fsum(threat.tolist())}
            for facts, _, threat in self._threats(name)
        ]
        return sorted(found, key=lambda record: -record["expected_inconsistent"])

    def _chain(self, start: str) -> list[Link]:
        """Walk from a variable to the hypothesis, through the most harmful neighbours first."""
        path, options, seen = [start], [iter(self.neighbours(start))], {start}
        while path[-1] not in self._result.hypothesis:
            following = (option["neighbour"] for option in options[-1])
            step = next((name for name in following if name not in seen), None)
            if step is None:
                path.pop()
                options.pop()
            else:
                seen.add(step)
                path.append(step)
                options.append(iter(self.neighbours(step)))
        return [
            {
                "variable": name,
                "domain_size": len(self._result.domains[name]),
                "removed": self._removed[name],
                "hypothesis": self._result.hypothesis.get(name, 0),
                "expected_inconsistent": self._result.expected(name),
            }
            for name in path
        ]


def _add_shares(causes: list[Cause]) -> None:
    """Split Proposition 2 by `-log(1 - p)`, which adds up over independent causes."""
    certain = any(cause["probability"] >= 1 for cause in causes)
    weights = [
        float(cause["probability"] >= 1) if certain else -math.log1p(-cause["probability"])
        for cause in causes
    ]
    total = math.fsum(weights)
    for cause, weight in zip(causes, weights, strict=True):
        cause["share"] = weight / total
