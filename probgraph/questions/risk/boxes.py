"""Proved bounds on the risk, by cutting the outcomes into disjoint boxes, the likeliest first.

A box is the outcomes that lose some items and spare some others. If its least loss is fatal, so is
all of it. Otherwise a solution is left, and settles the outcomes that spare that solution. The rest
falls into smaller boxes, by the first of its items that they lose. This is the decomposition of
Doulliez and Jamoulle (1972). Sets of items, and sets of solutions, are the bits of integers.
"""

import heapq
import math
from collections.abc import Callable
from itertools import islice

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import as_bits, members
from probgraph.questions.risk.bounds import Ends
from probgraph.questions.risk.signatures import Signatures
from probgraph.results.solvability import Known

MOST_ITEMS = 20_000
"""With more, a box is too large to keep many, and each settles too little."""
_MOST_BYTES = 60_000_000
# Of the solutions that survive a box, this many compete to split it into the fewest parts.
_SOLUTIONS_COMPARED = 12
# Measured, in seconds.
_WORK_FOR_A_BOX, _WORK_FOR_A_CHILD, _WORK_FOR_AN_ITEM = 10e-6, 1.5e-6, 0.3e-6
# Summing the open boxes is slow, so the ends are looked at only now and then.
_ROUNDS_BETWEEN_LOOKS = 4
# The likeliest boxes come first, so ten times the work seldom shrinks the open chance tenfold.
_LITTLE_OPEN = 0.01


Box = tuple[float, int, int]
"""Minus its mass, so that a heap gives the likeliest first, then its lost and its spared items.

Named tuples sort more slowly, and the collector keeps visiting them.
"""


class Boxes:
    def __init__(self, draws: Draws, effort: float = FIRST_EFFORT) -> None:
        self.close_enough = 0.0
        """Tightening stops once the upper end exceeds the lower by no more than this share."""
        self._effort = effort
        self._shares = draws.shares.tolist()
        draw_bits = [(draw, as_bits(draw.items)) for draw in draws.draws]
        self._draw_of = [draw_bits[number] for number in draws.item_draws.tolist()]
        self._certain = sum(bits for draw, bits in draw_bits if draw.share == 1)
        self._open: list[Box] = [(-1.0, self._certain, 0)]
        self._fatal: list[Box] = []
        self._given_up = 0.0
        self._signatures = Signatures(draws.item_count)
        self._most_open = _MOST_BYTES // (200 + draws.item_count // 4)

    @property
    def ends(self) -> Ends:
        low = min(_mass_of(self._fatal), 1.0)
        return Ends(low, min(low + (self._given_up + _mass_of(self._open)), 1.0))

    @property
    def known(self) -> Known:
        """The fatal sets, the likeliest first. Not all of them are minimal."""
        uncertain = [lost & ~self._certain for _, lost, _ in sorted(self._fatal)]
        return {"fatal": [list(members(lost)) for lost in uncertain]}

    @property
    def has_made_headway(self) -> bool:
        """Whether more work may find fatal sets, or bound a rare risk better than samples do."""
        return bool(self._fatal) or self.ends.high < _LITTLE_OPEN

    def tighten(self, decider: Decider, budget: Budget) -> None:
        new_signatures, rounds = decider.knowledge.signature_feed(), 0
        while self._open and not budget.is_spent:
            self._learn(new_signatures, budget)
            unsplit = self._split_the_likeliest(budget)
            if unsplit:
                self._ask(unsplit, decider, new_signatures, budget)
            rounds += 1
            if self.close_enough and rounds % _ROUNDS_BETWEEN_LOOKS == 0:
                low, high = self.ends
                if high <= low * (1 + self.close_enough):
                    return

    def _split_the_likeliest(self, budget: Budget) -> list[Box]:
        """Split boxes by the known solutions. Returns up to a batch that none survives."""
        unsplit: list[Box] = []
        for _ in range(4 * SAMPLES):
            if not self._open or len(unsplit) == SAMPLES or budget.is_spent:
                break
            box = heapq.heappop(self._open)
            if not self._split(box, budget):
                unsplit.append(box)
        return unsplit

    def _ask(
        self,
        boxes: list[Box],
        decider: Decider,
        new_signatures: Callable[[], list[list[int]]],
        budget: Budget,
    ) -> None:
        least_losses = [list(members(lost)) for _, lost, _ in boxes]
        verdicts = decider.ask(least_losses, budget, self._effort)
        self._learn(new_signatures, budget)
        for box, is_fatal, is_unreached in zip(
            boxes, verdicts.fatal.tolist(), verdicts.unreached.tolist(), strict=True
        ):
            if is_fatal:
                self._fatal.append(box)
            elif is_unreached:
                heapq.heappush(self._open, box)
            elif not self._split(box, budget):
                self._given_up += _mass_of([box])

    def _learn(self, new_signatures: Callable[[], list[list[int]]], budget: Budget) -> None:
        for signature in new_signatures():
            budget.spend(_WORK_FOR_AN_ITEM * len(signature))
            self._signatures.add(signature)

    def _split(self, box: Box, budget: Budget) -> bool:
        """Replace a box by its parts that hit a known solution, if one survives its least loss."""
        minus_mass, lost, spared = box
        surviving = islice(self._signatures.spared_by(members(lost)), _SOLUTIONS_COMPARED)
        exposed = min((bits & ~spared for bits in surviving), key=int.bit_count, default=None)
        if exposed is None:
            return False
        child_work = _WORK_FOR_A_CHILD + len(self._shares) * 1e-10
        budget.spend(_WORK_FOR_A_BOX + child_work * exposed.bit_count())
        for item in sorted(members(exposed), key=self._shares.__getitem__, reverse=True):
            (_, _, size, chosen, chance), bits = self._draw_of[item]
            if chosen is not None:
                taken = (lost & bits).bit_count()
                chance = (chosen - taken) / (size - taken - (spared & bits).bit_count())
            if chance:
                # However far the product underflows, a box that can be drawn has some mass.
                child = (min(minus_mass * chance, -math.ulp(0.0)), lost | 1 << item, spared)
                heapq.heappush(self._open, child)
            if chance == 1:
                break
            minus_mass, spared = minus_mass * (1 - chance), spared | 1 << item
        if len(self._open) > self._most_open:
            self._open.sort()
            self._given_up += _mass_of(self._open[self._most_open // 2 :])
            del self._open[self._most_open // 2 :]
        return True


def _mass_of(boxes: list[Box]) -> float:
    return abs(math.fsum(minus_mass for minus_mass, _, _ in boxes))
