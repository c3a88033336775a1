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
from typing import NamedTuple

import networkx as nx
import numpy as np

from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Prover, Solution, Verdict
from probgraph.engine.problem.sums import Sum, as_sum
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws

# With fewer blocks, a row seldom finds others that make up for it.
_LEAST_BLOCKS = 3
# These bound the memory: the known rows of a block, the cells of a table, and a sum's fillings.
_MOST_ROWS, _MOST_CELLS, _MOST_FILLINGS = 512, 20_000_000, 10_000
# Mixing that has not succeeded by then seldom does.
_MOST_STEPS, _ROWS_TRIED = 24, 96
_WORK_FOR_A_CALL, _WORK_FOR_A_STEP = 300e-6, 60e-6


class _Link(NamedTuple):
    """A sum that ties blocks. A *slack* variable is in it and in nothing else, and is set last."""

    bounds: Sum
    slack: list[int]
    fillings: dict[int, tuple[int, ...]]
    """For each total that the slack variables can reach, their positions."""


class _Blocks(NamedTuple):
    members: list[Integers]
    links: list[_Link]
    shares: Integers
    """What each declared value adds to each link."""
    is_slack: Flags
    least: Integers
    most: Integers
    """What the blocks must add up to, so that the slack can make up the rest."""


def _blocks_of(problem: Problem) -> _Blocks | None:
    """Cut a network into blocks, unless it has too few, or too many links."""
    sums = [as_sum(constraint, problem.domains) for constraint in problem.non_binary]
    ties: nx.Graph[str] = nx.Graph(problem.graph.edges)
    ties.add_nodes_from(problem.graph)
    for constraint, bounds in zip(problem.non_binary, sums, strict=True):
        if bounds is None:
            nx.add_path(ties, constraint.scope)
    parts = list(nx.connected_components(ties))
    part_of = {name: number for number, part in enumerate(parts) for name in part}
    tying = [s for s in sums if s and len({part_of[name] for name in s.terms}) > 1]
    uses = Counter(name for constraint in problem.non_binary for name in constraint.scope)
    slack = {name for s in tying for name in s.terms if uses[name] == 1 and not ties.degree[name]}
    parts = [part for part in parts if not part <= slack]

    first = problem.declared.first_value
    if sum(len(part) > 1 for part in parts) < _LEAST_BLOCKS:
        return None
    if max(first[-1], _MOST_ROWS * len(parts)) * len(tying) > _MOST_CELLS:
        return None
    for bounds in tying:
        if prod(len(bounds.terms[name]) for name in slack & bounds.terms.keys()) > _MOST_FILLINGS:
            return None

    numbers = {name: number for number, name in enumerate(problem.graph)}
    shares, is_slack = np.zeros((first[-1], len(tying)), np.int64), np.zeros(first[-1], np.bool_)
    for column, bounds in enumerate(tying):
        for name, terms in bounds.terms.items():
            values = slice(first[numbers[name]], first[numbers[name] + 1])
            if name in slack:
                is_slack[values] = True
            else:
                shares[values, column] = terms
    links = [_link(bounds, slack, numbers) for bounds in tying]
    return _Blocks(
        members=[np.array(sorted(numbers[name] for name in part)) for part in parts],
        links=links,
        shares=shares,
        is_slack=is_slack,
        least=np.array([link.bounds.least - max(link.fillings) for link in links], np.int64),
        most=np.array([link.bounds.most - min(link.fillings) for link in links], np.int64),
    )


def _link(bounds: Sum, slack: set[str], numbers: dict[str, int]) -> _Link:
    names = [name for name in bounds.terms if name in slack]
    terms = [bounds.terms[name].tolist() for name in names]
    fillings = {}
    for positions in product(*(range(len(amounts)) for amounts in terms)):
        total = sum(amounts[at] for amounts, at in zip(terms, positions, strict=True))
        fillings[total] = positions
    return _Link(bounds, [numbers[name] for name in names], fillings)


class _Rows:
    """The known rows of one block. When it is full, the oldest gives way."""

    def __init__(self, width: int, link_count: int) -> None:
        self.values = np.zeros((_MOST_ROWS, width), np.int64)
        self.shares = np.zeros((_MOST_ROWS, link_count), np.int64)
        self.numbers: dict[bytes, int] = {}
        self.current = 0

    def use(self, values: Integers, shares: Integers) -> None:
        key = values.tobytes()
        if key not in self.numbers:
            row = len(self.numbers)
            if row == _MOST_ROWS:
                row = self.numbers.pop(next(iter(self.numbers)))
            self.numbers[key] = row
            self.values[row], self.shares[row] = values, shares[values].sum(axis=0)
        self.current = self.numbers[key]


class Mixing(Prover):
    is_quick = True
    solved_by = proof_kinds.REPAIRED

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._first = problem.declared.first_value[:-1]
        self._random = np.random.default_rng(0)
        self._latest: Integers | None = None

    def applies(self) -> bool:
        """Where there are only counts, tabu search does better."""
        is_needed = Kinds.OTHERS in self.problem.kinds and self.draws.item_count > 0
        return is_needed and self._found_blocks is not None

    @cached_property
    def _found_blocks(self) -> _Blocks | None:
        return _blocks_of(self.problem)

    @cached_property
    def _blocks(self) -> _Blocks:
        assert self._found_blocks is not None
        return self._found_blocks

    @cached_property
    def _rows(self) -> list[_Rows]:
        return [_Rows(len(members), len(self._blocks.links)) for members in self._blocks.members]

    def remember(self, choices: Integers) -> None:
        self._latest = self.problem.positions_of(choices)
        values = self._first + self._latest
        for members, rows in zip(self._blocks.members, self._rows, strict=True):
            rows.use(values[members], self._blocks.shares)

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        budget.spend(_WORK_FOR_A_CALL)
        is_gone = np.zeros(len(self._blocks.is_slack), np.bool_)
        is_gone[self.draws.taken_by_all(lost)] = True
        if self._latest is None or (is_gone & self._blocks.is_slack).any():
            return None
        chosen = [rows.current for rows in self._rows]
        load = np.sum([rows.shares[rows.current] for rows in self._rows], axis=0)
        hit = [b for b, rows in enumerate(self._rows) if is_gone[rows.values[rows.current]].any()]
        others = self._random.integers(len(chosen), size=_MOST_STEPS).tolist()
        for step, block in enumerate([*hit, *others]):
            if step >= len(hit) and not self._breach(load):
                break
            budget.spend(_WORK_FOR_A_STEP)
            rows = self._rows[block]
            load = load - rows.shares[chosen[block]]
            row = self._best_row(rows, chosen[block], load, is_gone)
            if row is None:
                return None
            chosen[block], load = row, load + rows.shares[row]
        if self._breach(load):
            return None
        return self._solution(self._latest.copy(), chosen, load)

    def _breach(self, loads: Integers) -> Integers:
        excess = np.maximum(self._blocks.least - loads, loads - self._blocks.most)
        return np.asarray(np.maximum(excess, 0).sum(axis=-1))

    def _best_row(self, rows: _Rows, current: int, others: Integers, is_gone: Flags) -> int | None:
        """Return the row, among a few that lose nothing, that best suits the other blocks."""
        left = np.flatnonzero(~is_gone[rows.values[: len(rows.numbers)]].any(axis=1))
        if not len(left):
            return None
        tried = self._random.permutation(left)[:_ROWS_TRIED]
        if not is_gone[rows.values[current]].any():
            tried = np.append(tried, current)
        return int(tried[self._breach(others + rows.shares[tried]).argmin()])

    def _solution(self, positions: Integers, chosen: list[int], load: Integers) -> Verdict:
        for members, rows, row in zip(self._blocks.members, self._rows, chosen, strict=True):
            positions[members] = rows.values[row] - self._first[members]
        for link, total in zip(self._blocks.links, load.tolist(), strict=True):
            if link.slack:
                filling = _filling(link, total)
                if filling is None:
                    return None
                positions[link.slack] = filling
        for rows, row in zip(self._rows, chosen, strict=True):
            rows.current = row
        return Solution(self.problem.choices_of(positions))


def _filling(link: _Link, total: int) -> tuple[int, ...] | None:
    """Return positions of the slack variables that bring a total within a link's bounds."""
    if link.bounds.least - total in link.fillings:
        return link.fillings[link.bounds.least - total]
    for amount, positions in link.fillings.items():
        if link.bounds.least <= total + amount <= link.bounds.most:
            return positions
    return None
