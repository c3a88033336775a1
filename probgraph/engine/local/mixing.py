"""New solutions from the parts of known ones.

A roster falls into *blocks*, one for each nurse, which only sums tie together, such as the
staffing of each shift. Any known row of a block keeps that block's own rules. So the blocks that
lose a value take other rows, and further blocks change theirs until the sums hold. A failure
proves nothing.
"""

from collections import Counter
from functools import cached_property
from itertools import product
from math import prod

import networkx as nx
import numpy as np

from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import Solution, Verdict
from probgraph.engine.problem.sums import Sum, as_sum
from probgraph.engine.runtime.budget import Check
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws

_LEAST_BLOCKS, _MOST_ROWS, _MOST_CELLS, _MOST_SLACK = 3, 512, 20_000_000, 10_000
_MOST_STEPS, _ROWS_TRIED = 24, 96
_CALL_COST, _STEP_COST = 300_000, 60_000


class Blocks:
    """A *slack* variable is in one sum and nothing else. It widens that sum, and is set last."""

    def __init__(self, network: SearchNetwork) -> None:
        self.members: list[Integers] = []
        sums = [as_sum(one, network.domains) for one in network.non_binary]
        ties: nx.Graph[str] = nx.Graph(network.graph.edges)
        ties.add_nodes_from(network.graph)
        for constraint, summed in zip(network.non_binary, sums, strict=True):
            nx.add_path(ties, constraint.scope if summed is None else ())
        parts = list(nx.connected_components(ties))
        part_of = {name: number for number, part in enumerate(parts) for name in part}
        links = [one for one in sums if one and len({part_of[x] for x in one.terms}) > 1]
        uses = Counter(name for one in network.non_binary for name in one.scope)
        slack = {x for one in links for x in one.terms if uses[x] == 1 and not ties.degree[x]}
        numbers, first = (
            {name: n for n, name in enumerate(network.graph)},
            network.declared.first_value,
        )
        self.is_slack = np.zeros(first[-1], np.bool_)
        parts = [part for part in parts if not part <= slack]
        sizes = (prod(len(own) for x, own in one.terms.items() if x in slack) for one in links)
        if (
            sum(len(part) > 1 for part in parts) < _LEAST_BLOCKS
            or max(sizes, default=0) > _MOST_SLACK
        ):
            return
        if max(first[-1], _MOST_ROWS * len(parts)) * len(links) > _MOST_CELLS:
            return
        self.members = [np.array(sorted(map(numbers.__getitem__, part))) for part in parts]
        self.shares = np.zeros((first[-1], len(links)), np.int64)
        self.fillings = [self._fillings(one, slack, numbers) for one in links]
        for column, one in enumerate(links):
            for name, own in one.terms.items():
                values = slice(first[numbers[name]], first[numbers[name] + 1])
                self.is_slack[values], self.shares[values, column] = (
                    name in slack,
                    own * (name not in slack),
                )
        ends = [
            (one.least - max(own), one.most - min(own))
            for one, (_, own) in zip(links, self.fillings, strict=True)
        ]
        self.least, self.most = np.array(ends, np.int64).reshape(-1, 2).T
        self.links = links

    @staticmethod
    def _fillings(
        one: Sum, slack: set[str], numbers: dict[str, int]
    ) -> tuple[list[int], dict[int, tuple[int, ...]]]:
        """Return a sum's slack variables, and their positions for each total that they reach."""
        own = {numbers[name]: terms.tolist() for name, terms in one.terms.items() if name in slack}
        every = product(*(range(len(terms)) for terms in own.values()))
        return list(own), {sum(map(list.__getitem__, own.values(), at)): at for at in every}


class Mixing:
    setup_cost = 0.0

    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network, self._draws, self._first = network, draws, network.declared.first_value[:-1]
        self._blocks, self.cost = Blocks(network), 0.0
        self._seen: list[dict[bytes, int]] = [{} for _ in self._blocks.members]
        self._current = [0] * len(self._seen)
        self._random, self._last = np.random.default_rng(0), np.zeros(0, np.int64)

    @property
    def applies(self) -> bool:
        return bool(self._seen)

    @cached_property
    def _rows(self) -> list[tuple[Integers, Integers]]:
        """For each block, the values of its known rows, and what each row adds to the sums."""
        widths = ((len(own), len(self._blocks.least)) for own in self._blocks.members)
        return [
            (np.zeros((_MOST_ROWS, a), np.int64), np.zeros((_MOST_ROWS, b), np.int64))
            for a, b in widths
        ]

    def remember(self, choices: Integers) -> None:
        self._last = self._network.positions_of(choices)
        for number, (members, seen) in enumerate(
            zip(self._blocks.members, self._seen, strict=True)
        ):
            values = (self._first + self._last)[members]
            if (key := values.tobytes()) not in seen:
                seen[key] = len(seen) if len(seen) < _MOST_ROWS else seen.pop(next(iter(seen)))
                self._rows[number][0][seen[key]] = values
                self._rows[number][1][seen[key]] = self._blocks.shares[values].sum(axis=0)
            self._current[number] = seen[key]

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        self.cost += _CALL_COST
        gone = np.zeros(len(self._blocks.is_slack), np.bool_)
        gone[self._draws.taken_by_all(lost)] = True
        if not len(self._last) or (gone & self._blocks.is_slack).any():
            return None
        chosen = list(self._current)
        load = np.sum([self._rows[block][1][row] for block, row in enumerate(chosen)], axis=0)
        hit = [block for block, row in enumerate(chosen) if gone[self._rows[block][0][row]].any()]
        for block in (*hit, *self._random.integers(len(chosen), size=_MOST_STEPS).tolist()):
            is_free = not hit or block != hit.pop(0)
            if is_free and not self._breach(load):
                break
            load = load - self._rows[block][1][chosen[block]]
            if (row := self._best_row(block, chosen[block], load, gone)) is None:
                return None
            chosen[block], load = row, load + self._rows[block][1][row]
        return None if self._breach(load) else self._solution(chosen, load)

    def _breach(self, loads: Integers) -> Integers:
        excess = np.maximum(self._blocks.least - loads, loads - self._blocks.most)
        return np.asarray(np.maximum(excess, 0).sum(axis=-1))

    def _best_row(self, block: int, own: int, others: Integers, gone: Flags) -> int | None:
        self.cost += _STEP_COST
        values, shares = self._rows[block]
        left = np.flatnonzero(~gone[values[: len(self._seen[block])]].any(axis=1))
        if not len(left):
            return None
        tried = self._random.permutation(left)[:_ROWS_TRIED]
        tried = tried if gone[values[own]].any() else np.append(tried, own)
        return int(tried[self._breach(others + shares[tried]).argmin()])

    def _solution(self, chosen: list[int], load: Integers) -> Verdict:
        positions = self._last.copy()
        for members, (values, _), row in zip(self._blocks.members, self._rows, chosen, strict=True):
            positions[members] = values[row] - self._first[members]
        for one, (slack, totals), own in zip(
            self._blocks.links, self._blocks.fillings, load.tolist(), strict=True
        ):
            if slack:
                fitting = totals.get(one.least - own) or next(
                    (at for total, at in totals.items() if one.least <= own + total <= one.most),
                    None,
                )
                if fitting is None:
                    return None
                positions[slack] = fitting
        self._current = chosen
        return Solution(self._network.choices_of(positions))
