"""Deciding, batch after batch, which outcomes leave a solution."""

import math
from collections.abc import Sequence

import numpy as np

from probgraph.engine.deciding.fast_path import advance
from probgraph.engine.deciding.portfolio import Portfolio
from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import NONE, OPEN
from probgraph.engine.problem.checker import NonBinaryChecker
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH, Fatal, Solution
from probgraph.engine.runtime.budget import Check
from probgraph.engine.runtime.compiler import compiled
from probgraph.engine.sampling.lanes import items_in, lanes_of, new_masks
from probgraph.engine.sampling.layout import PARTS, SAMPLES
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws
from probgraph.results.solvability import Known

CONFLICTS = 100_000
"""The usual budget for one outcome. It starts at `FIRST_BUDGET`, and grows in rounds."""

_MOST_SOLUTIONS = 2048
_SOLUTION_BYTES = 64 * 2**20
_MOST_CORES, _MOST_CORE_ITEMS = 16_384, 2**19
# Efforts are in arcs looked at, each of which takes about this many nanoseconds.
_ARC_COST = 3
_SHORT_EFFORT, _LONGEST_EFFORT = 6000, 30_000_000


class Decider:
    """Decides the outcomes of one hypothesis, for one thread at a time. It learns as it goes.

    A compiled fast path settles what it can for 512 outcomes at once. Each that is left goes to
    the provers in turn. Each verdict has a proof: a wipe-out, a solution that was checked against
    the declared constraints, a clique that cannot be matched, or a solver's refutation.
    """

    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self.network = network
        self._items = flattening.items(draws, len(network.declared.merged))
        self._cliques = flattening.cliques(network.graph, [], network.declared)
        self._has_cliques = False
        self.memory = _new_memory(network, self._items, draws.item_count)
        self._work = _new_work(network, draws.item_count)
        self.portfolio = Portfolio(network, draws)
        self._search = self.portfolio.sat
        self._checker = NonBinaryChecker(network.graph)
        self._has_listed_all = False
        self._is_surveying = bool(draws.item_count) and not self.portfolio.has_many_solutions
        self.proofs = np.zeros((0, 0), np.bool_)
        self._failed: dict[bytes, float] = {}
        """The outcomes that were too hard, each with the budget that it had."""
        self._kernel = compiled(advance)
        self._advance(layout.RECALL)

    def decide(
        self, masks: np.ndarray, wiped: Flags, check: Check, conflicts: float = CONFLICTS
    ) -> None:
        """Decide outcomes, given each item's mask in each batch, and which are wipe-outs.

        Afterwards, `proofs[kind]` flags the outcomes that each settled, also if `check` raised.
        """
        work, batches = self._work, len(masks)
        flags = np.zeros((2, batches * SAMPLES), np.bool_)
        flags[OPEN, : len(wiped)], flags[layout.WIPEOUT, : len(wiped)] = ~wiped, wiped
        verdicts = np.zeros((len(work.verdicts), batches, PARTS), np.uint32)
        verdicts[:2] = np.packbits(flags, 1, "little").view(np.uint32).reshape(2, batches, PARTS)
        try:
            for batch in range(batches):
                work.masks[:], work.verdicts[:] = masks[batch], verdicts[:, batch]
                try:
                    self._decide_batch(check, conflicts)
                finally:
                    verdicts[:, batch] = work.verdicts
        finally:
            self.proofs = lanes_of(verdicts.reshape(len(verdicts), -1))[:, : len(wiped)]

    def _decide_batch(self, check: Check, conflicts: float) -> None:
        """No hard outcome may starve the others, so each first gets a small budget."""
        verdicts, budget = self._work.verdicts, min(FIRST_BUDGET, conflicts)
        self._go_round(check, budget)
        while budget < conflicts and verdicts[layout.UNDECIDED].any():
            verdicts[OPEN], verdicts[layout.UNDECIDED] = verdicts[layout.UNDECIDED], 0
            self._go_round(check, budget := min(GROWTH * budget, conflicts))
            if verdicts[layout.UNDECIDED].any() and self.memory.state[layout.LATEST] == NONE:
                self.portfolio.refuse_if_too_large(budget)

    def _go_round(self, check: Check, conflicts: float) -> None:
        lane = self._advance(layout.RECALL)
        while lane != layout.DONE:
            check()
            if lane >= 0 and self._has_cliques:
                self._solve(lane, check, conflicts)
            elif lane >= 0:
                cliques = self.network.cliques(check)
                self._cliques = cliques._replace(order=cliques.order.copy())
                self._has_cliques = True
            lane = self._advance(layout.SEARCH, *self._efforts())

    @property
    def cost(self) -> float:
        """Its work so far: in nanoseconds, but counted without a clock, so that runs repeat."""
        return self.portfolio.cost + _ARC_COST * int(self.memory.state[layout.SPENT])

    def recall(self, known: Known, with_sets: bool) -> None:
        """Start from what an earlier question proved. Its solutions are checked again."""
        for positions in known.get("solutions", ()):
            self.learn(choices := self.network.choices_of(np.array(positions)))
            self.portfolio.remember(choices)
        for items in known.get("fatal", ()) if with_sets else ():
            self._learn_core(items)

    def solutions(self, most: int) -> list[list[int]]:
        """Return the latest solutions as positions, oldest first."""
        rows = np.argsort(self.memory.found_at)[-most:]
        found = self.memory.solutions[rows[self.memory.lengths[rows] != NONE]]
        return [self.network.positions_of(choices).tolist() for choices in found]

    @property
    def fatal(self) -> Flags:
        return np.asarray(self.proofs[layout.FATAL].any(axis=0))

    @property
    def undecided(self) -> Flags:
        return np.asarray(self.proofs[OPEN] | self.proofs[layout.UNDECIDED])

    def decide_without_loss(self, check: Check, conflicts: float = math.inf) -> bool | None:
        is_empty = not np.diff(self.network.conflicts.first_value).all()
        self.decide(new_masks(len(self._work.masks))[None], np.array([is_empty]), check, conflicts)
        return None if self.undecided[0] else not self.fatal[0]

    def latest(self) -> Integers:
        """Return the last solution found, in the form that `learn` takes."""
        return np.array(self.memory.solutions[self.memory.state[layout.LATEST]], np.int64)

    def signatures_since(self, moment: int) -> tuple[list[list[int]], int]:
        """Return the signatures of the solutions found since a moment, and the moment now."""
        memory = self.memory
        rows = np.flatnonzero(memory.found_at > moment).tolist()
        found = [memory.signatures[row, : memory.lengths[row]].tolist() for row in rows]
        return found, int(memory.state[layout.ATTEMPT])

    def solution_sparing(self, items: Integers) -> Integers | None:
        """Return the positions of a known solution that these items leave alone."""
        memory, lost = self.memory, np.zeros(len(self._work.masks), np.bool_)
        lost[items] = True
        for row in np.argsort(-memory.found_at)[: np.count_nonzero(memory.lengths != NONE)]:
            if not lost[memory.signatures[row, : memory.lengths[row]]].any():
                return self.network.positions_of(memory.solutions[row])
        return None

    def all_signatures(self) -> list[list[int]] | None:
        """Return signatures such that an outcome is fatal exactly if it hits them all, if known."""
        memory, rows = self.memory, range(self.memory.state[layout.PINNED])
        found = (memory.signatures[row, : memory.lengths[row]].tolist() for row in rows)
        return list(found) if self._has_listed_all else None

    def learn(self, solution: Integers, pinned: bool = False) -> None:
        self._work.choice[:] = solution
        if not self._checker.accepts(self.network.positions_of(self._work.choice)):
            raise AssertionError("a solution failed its check against the constraints")
        self._advance(layout.PIN if pinned else layout.KEEP)
        if pinned:
            row = self.memory.state[layout.LATEST]
            self._search.exclude(self.memory.signatures[row, : self.memory.lengths[row]].tolist())
            if row + 1 == self.memory.first_passing:
                self._is_surveying = False
                self._search.stop_excluding()

    def _advance(self, action: int, short: int = 0, long: int = 0) -> int:
        arrays = self.network.conflicts, self.network.declared, self._cliques, self._items
        answer = self._kernel(*arrays, self.memory, self._work, action, short, long)
        if answer == layout.WRONG:
            raise AssertionError("a solution failed its check against the constraints")
        return answer

    def _efforts(self) -> tuple[int, int]:
        """A long local search may cost as much as it can expect to save the solver."""
        if self.network.non_binary:  # The fast path's search does not see them.
            return 0, 0
        tries, successes = self.memory.state[layout.LONG_TRIES : layout.LONG_SUCCESSES + 1].tolist()
        saved = self.portfolio.usual_cost * max((successes + 1) / (tries + 1), 0.01) / _ARC_COST
        short = _SHORT_EFFORT + len(self.network.conflicts.arcs) + 10 * len(self._work.choice)
        return short, int(min(max(saved, short), _LONGEST_EFFORT)) if self._has_cliques else short

    def _solve(self, lane: int, check: Check, conflicts: float) -> None:
        verdicts = self._work.verdicts
        lost = items_in(self._work.masks, lane)
        verdict, proof, prover = None, layout.UNDECIDED, None
        if conflicts > self._failed.get(lost.tobytes(), 0):
            verdict, proof, prover = self.portfolio.decide(lost, conflicts, check)
            if verdict is None and len(self._failed) < _MOST_CORES:
                self._failed[lost.tobytes()] = conflicts
        if isinstance(verdict, Solution):
            self.learn(verdict.choices, self._is_surveying and prover is self._search)
            if lanes_of(verdicts[OPEN])[lane]:
                raise AssertionError("the solver's solution uses a value that is lost")
        elif isinstance(verdict, Fatal):
            self._learn_core(verdict.items)
        bit = np.uint32(1 << (lane & 31))
        verdicts[:, lane >> 5] &= ~bit
        verdicts[proof, lane >> 5] |= bit
        self._survey(check)

    def _survey(self, check: Check) -> None:
        """Spend as much on listing all solutions as on single outcomes.

        Many tight networks have only a few. Once they are all known, the core is empty, and every
        outcome is settled by bit operations.
        """
        while self._is_surveying and self._search.may_survey():
            answer = self._search.survey(check)
            if answer:
                self.learn(self._search.solution(), pinned=True)
            elif answer is not None:
                self.memory.state[layout.CORES] = 0
                self._learn_core([])
                self._has_listed_all = True
                self._is_surveying = False

    def _learn_core(self, core: Sequence[int]) -> None:
        memory, verdicts = self.memory, self._work.verdicts
        count = memory.state[layout.CORES]
        start = memory.first_core_item[count]
        if count < _MOST_CORES and start + len(core) <= _MOST_CORE_ITEMS:
            memory.core_items[start : start + len(core)] = core
            memory.first_core_item[count + 1] = start + len(core)
            memory.state[layout.CORES] += 1
        holding = verdicts[OPEN] & np.bitwise_and.reduce(self._work.masks[list(core)], axis=0)
        verdicts[layout.CORE] |= holding
        verdicts[OPEN] &= ~holding


def _new_memory(network: SearchNetwork, items: layout.Items, item_count: int) -> layout.Memory:
    variables, most_takers = len(network.merged), int(np.diff(items.first_taker).max(initial=0))
    longest = min(item_count, len(network.graph) * most_takers)
    rows = min(max(_SOLUTION_BYTES // (4 * (variables + longest + 1)), 12), _MOST_SOLUTIONS)
    state = np.zeros(layout.SPENT + 1, np.int64)
    state[[layout.NEXT_EVICTED, layout.LATEST, layout.LEANEST]] = rows // 4, NONE, NONE
    return layout.Memory(
        solutions=np.zeros((rows, variables), np.int32),
        signatures=np.zeros((rows, longest), np.int32),
        lengths=np.full(rows, NONE),
        uses=np.zeros(rows, np.int64),
        found_at=np.zeros(rows, np.int64),
        first_passing=rows // 4,
        first_core_item=np.zeros(_MOST_CORES + 1, np.int64),
        core_items=np.zeros(_MOST_CORE_ITEMS, np.int32),
        state=state,
    )


def _new_work(network: SearchNetwork, item_count: int) -> layout.Work:
    variables, first_value = len(network.merged), network.conflicts.first_value
    labels = len(network.declared.merged)
    return layout.Work(
        masks=new_masks(item_count),
        lost=new_masks(int(first_value[-1])),
        verdicts=new_masks(layout.UNDECIDED + 1),
        choice=np.zeros(variables, np.int64),
        waiting=np.zeros(variables, np.int64),
        weight=np.zeros(variables, np.int64),
        score=np.zeros(np.diff(first_value).max(initial=0), np.int64),
        penalty=np.zeros(first_value[-1], np.int64),
        penalty_attempt=np.zeros(first_value[-1], np.int64),
        item_attempt=np.zeros(item_count, np.int64),
        proven=np.zeros(first_value[-1], np.bool_),
        holder=np.zeros(labels, np.int64),
        seen=np.zeros(labels, np.int64),
        trail=np.zeros((len(network.graph) + 1, 2), np.int64),
    )
