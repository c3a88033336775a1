"""Proved bounds on the risk, by cutting the outcomes into disjoint boxes, the likeliest first.

A box is the outcomes that lose some items and spare some others. If its least loss is fatal, so is
all of it. Otherwise a solution is left, and settles the outcomes that spare that solution. The rest
falls into smaller boxes, by the first of its items that they lose. This is the decomposition of
Doulliez and Jamoulle (1972). Sets of items, and sets of solutions, are the bits of integers.
"""

import heapq
import math
from collections.abc import Iterator

from probgraph.engine.problem.prover import FIRST_BUDGET
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.oracle import Oracle

Box = tuple[float, int, int]
"""Minus its probability, its lost items and its spared ones."""
MOST_ITEMS = 20_000
_MOST_BYTES = 60_000_000
_SOLUTIONS_COMPARED = 12
_BOX_COST, _CHILD_COST = 10_000, 1500


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (lowest := bits & -bits).bit_length() - 1
        bits ^= lowest


class Boxes:
    def __init__(self, draws: Draws, budget: float = FIRST_BUDGET) -> None:
        self._budget = budget
        self._shares = draws.shares.tolist()
        own = [(draw, (1 << draw.size) - 1 << draw.first_item) for draw in draws.draws]
        self._draw_of = [own[number] for number in draws.item_draws.tolist()]
        self._certain = sum(bits for draw, bits in own if draw.share == 1)
        self._open: list[Box] = [(-1.0, self._certain, 0)]
        self._asked: list[Box] = []
        self._given_up = 0.0
        self._signatures: list[int] = []
        self._solutions_with = [0] * draws.item_count
        self._most_open = _MOST_BYTES // (200 + draws.item_count // 4)
        self._fatal: list[Box] = []

    @property
    def bounds(self) -> tuple[float, float]:
        low = min(-math.fsum(box[0] for box in self._fatal) + 0.0, 1.0)
        unsettled = self._given_up - math.fsum(box[0] for box in (*self._open, *self._asked))
        return low, min(low + unsettled, 1.0)

    @property
    def fatal_sets(self) -> list[list[int]]:
        """Not all of them are minimal."""
        return [list(members(lost & ~self._certain)) for _, lost, _ in sorted(self._fatal)]

    def tighten(self, oracle: Oracle, close_enough: float = 0.0) -> None:
        """Go on until the bounds are that close, as a ratio, or the oracle raises."""
        rounds = 0
        while self._open or self._asked:
            self._learn(oracle)
            for _ in range(4 * SAMPLES):
                if not self._open or len(self._asked) == SAMPLES:
                    break
                oracle.check()
                if not self._split(box := heapq.heappop(self._open), oracle):
                    self._asked.append(box)
            self._ask(oracle)
            if close_enough and (rounds := rounds + 1) % 4 == 0:
                low, high = self.bounds
                if high <= low * (1 + close_enough):
                    return

    def _ask(self, oracle: Oracle) -> None:
        if self._asked:
            fatal, _ = oracle.ask([list(members(lost)) for _, lost, _ in self._asked], self._budget)
            self._learn(oracle)
            for box, is_fatal in zip(self._asked, fatal.tolist(), strict=True):
                if is_fatal:
                    self._fatal.append(box)
                elif not self._split(box, oracle):
                    self._given_up -= box[0]
            self._asked = []

    def _learn(self, oracle: Oracle) -> None:
        for signature in oracle.new_signatures():
            oracle.charge(300 * len(signature))
            for item in signature:
                self._solutions_with[item] |= 1 << len(self._signatures)
            self._signatures.append(sum(1 << item for item in signature))

    def _split(self, box: Box, oracle: Oracle) -> bool:
        """Return False if no known solution survives the box's least loss."""
        mass, lost, spared = box
        left = (1 << len(self._signatures)) - 1
        for item in members(lost):
            left &= ~self._solutions_with[item]
        if not left:
            return False
        few = zip(members(left), range(_SOLUTIONS_COMPARED), strict=False)
        exposed = min((self._signatures[one] & ~spared for one, _ in few), key=int.bit_count)
        oracle.charge(_BOX_COST + (_CHILD_COST + len(self._shares) // 10) * exposed.bit_count())
        for item in sorted(members(exposed), key=self._shares.__getitem__, reverse=True):
            (_, _, size, chosen, chance), bits = self._draw_of[item]
            if chosen is not None:
                taken = (lost & bits).bit_count()
                chance = (chosen - taken) / (size - taken - (spared & bits).bit_count())
            if chance:
                # However far the product underflows, a box that can be drawn has some mass.
                child_mass = min(mass * chance, -math.ulp(0.0))
                heapq.heappush(self._open, (child_mass, lost | 1 << item, spared))
            if chance == 1:
                break
            mass, spared = mass * (1 - chance), spared | 1 << item
        if len(self._open) > self._most_open:
            self._open.sort()
            self._given_up -= math.fsum(box[0] for box in self._open[self._most_open // 2 :])
            del self._open[self._most_open // 2 :]
        return True
