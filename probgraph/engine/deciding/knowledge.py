"""What one thread knows about one hypothesis: checked solutions, and fatal sets."""

from collections.abc import Callable, Sequence

import numpy as np

from probgraph.engine.deciding import known_kernel
from probgraph.engine.deciding.known_kernel import (
    CORES,
    LATEST,
    LEANEST,
    LISTED,
    MOMENT,
    NEXT_EVICTED,
    Batch,
    Memory,
)
from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.check_kernel import new_checking
from probgraph.engine.problem.checker import NonBinaryChecker
from probgraph.engine.problem.problem import Problem
from probgraph.engine.problem.proof_kinds import CORE, OPEN
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws

# Every batch is compared with all that is kept, so more would cost more than it saves.
_MOST_SOLUTIONS, _SOLUTION_BYTES = 2048, 64 * 2**20
_MOST_CORES, _MOST_CORE_ITEMS = 16_384, 2**19
_LEAST_ROWS = 12


class Knowledge:
    """Keeps solutions and fatal sets, and settles the outcomes of a batch that they cover."""

    def __init__(self, problem: Problem, draws: Draws, batch: Batch) -> None:
        self._problem, self._batch = problem, batch
        self.items = flattening.items(draws, len(problem.declared.merged))
        self.memory = self._new_memory(draws.item_count)
        self.checking = new_checking(problem.declared, problem.declared_counts)
        others = [other for other in problem.non_binary if not isinstance(other, Count)]
        self._checker = NonBinaryChecker(problem.graph, others)
        self._recall, self._learn = compiled(known_kernel.recall), compiled(known_kernel.learn)
        self._has_listed_all = False

    def _new_memory(self, item_count: int) -> Memory:
        variable_count = len(self._problem.merged)
        most_takers = int(np.diff(self.items.first_taker).max(initial=0))
        longest = min(item_count, len(self._problem.graph) * most_takers)
        rows = _SOLUTION_BYTES // (4 * (variable_count + longest + 1))
        rows = min(max(rows, _LEAST_ROWS), _MOST_SOLUTIONS)
        state = np.zeros(MOMENT + 1, np.int64)
        state[[NEXT_EVICTED, LATEST, LEANEST]] = rows // 4, NONE, NONE
        return Memory(
            solutions=np.zeros((rows, variable_count), np.int32),
            signatures=np.zeros((rows, longest), np.int32),
            lengths=np.full(rows, NONE),
            uses=np.zeros(rows, np.int64),
            found_at=np.zeros(rows, np.int64),
            first_evictable_row=rows // 4,
            first_core_item=np.zeros(_MOST_CORES + 1, np.int64),
            core_items=np.zeros(_MOST_CORE_ITEMS, np.int32),
            item_seen_at=np.zeros(item_count, np.int64),
            state=state,
        )

    def recall(self) -> bool:
        """Settle what is known of the batch, and tell whether that was all of it."""
        return self._recall(self.memory, self._batch)

    def add_solution(self, choices: Integers, is_listed: bool = False) -> None:
        """Check a solution against the declared constraints, and keep it."""
        problem, choices = self._problem, np.ascontiguousarray(choices, np.int64)
        declared = problem.declared, problem.declared_counts, self.checking
        holds = (choices != NONE).all() and self._checker.accepts(problem.positions_of(choices))
        if not holds or not self._learn(
            *declared, self.items, self.memory, self._batch, choices, is_listed
        ):
            raise AssertionError("a solution failed its check against the constraints")

    def add_core(self, items: Sequence[int]) -> None:
        """Keep a set of items that leaves no solution, except perhaps the listed ones."""
        memory, verdicts = self.memory, self._batch.verdicts
        count = memory.state[CORES]
        start = memory.first_core_item[count]
        if count < _MOST_CORES and start + len(items) <= _MOST_CORE_ITEMS:
            memory.core_items[start : start + len(items)] = items
            memory.first_core_item[count + 1] = start + len(items)
            memory.state[CORES] += 1
        # An outcome is open only if it hits every known solution, the listed ones among them.
        holding = verdicts[OPEN] & np.bitwise_and.reduce(self._batch.masks[list(items)], axis=0)
        verdicts[CORE] |= holding
        verdicts[OPEN] &= ~holding

    def close_the_list(self) -> None:
        """Take note that every solution is listed. The empty core then replaces all others."""
        self.memory.state[CORES] = 0
        self.add_core([])
        self._has_listed_all = True

    @property
    def is_list_full(self) -> bool:
        return bool(self.memory.state[LISTED] == self.memory.first_evictable_row)

    @property
    def has_a_solution(self) -> bool:
        return bool(self.memory.state[LATEST] != NONE)

    def _signature(self, row: int) -> list[int]:
        signature: list[int] = self.memory.signatures[row, : self.memory.lengths[row]].tolist()
        return signature

    def latest_signature(self) -> list[int]:
        return self._signature(self.memory.state[LATEST])

    def all_signatures(self) -> list[list[int]] | None:
        """Return signatures such that an outcome is fatal exactly if it hits them all, if known."""
        if not self._has_listed_all:
            return None
        return [self._signature(row) for row in range(self.memory.state[LISTED])]

    def signature_feed(self) -> Callable[[], list[list[int]]]:
        """Return a function that gives the signatures found since it was last called."""
        last_moment = 0

        def new_signatures() -> list[list[int]]:
            nonlocal last_moment
            rows = np.flatnonzero(self.memory.found_at > last_moment).tolist()
            last_moment = int(self.memory.state[MOMENT])
            return [self._signature(row) for row in rows]

        return new_signatures

    def _newest_rows(self) -> Integers:
        rows = np.argsort(-self.memory.found_at)
        return np.asarray(rows[self.memory.lengths[rows] != NONE])

    def solutions(self, most: int) -> list[list[int]]:
        """Return the latest solutions as positions, oldest first."""
        latest = self.memory.solutions[self._newest_rows()[:most][::-1]]
        return [self._problem.positions_of(choices).tolist() for choices in latest]

    def solution_sparing(self, items: Sequence[int]) -> Integers | None:
        """Return the positions of the latest solution that these items leave alone."""
        is_lost = np.zeros(len(self._batch.masks), np.bool_)
        is_lost[list(items)] = True
        for row in self._newest_rows():
            if not is_lost[self.memory.signatures[row, : self.memory.lengths[row]]].any():
                return self._problem.positions_of(self.memory.solutions[row])
        return None
