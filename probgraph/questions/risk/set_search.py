"""The minimal sets of items whose loss leaves no solution, smallest first.

A fatal set takes an item from every solution. So, as in MARCO (Liffiton, Previti, Malik and
Marques-Silva, 2016), the only sets worth asking about hit all the known solutions and hold no known
fatal set. Each answer is a new fatal set or a new solution, which rules out many more.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import USUAL_EFFORT, Budget
from probgraph.engine.sampling.lanes import masks_of
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model import limits
from probgraph.model.numbering import as_bits, members
from probgraph.questions.risk.signatures import Signatures
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED

Set = tuple[int, ...]
# Of the solutions that a set spares, this many compete to leave the fewest items to branch on.
_SOLUTIONS_COMPARED = 8
_WORK_FOR_A_VISIT, _WORK_FOR_A_SOLUTION = 20e-6, 0.5e-6


class SetSearch:
    """Lists fatal sets size by size. Inside, sets of items are the bits of integers."""

    def __init__(
        self,
        decider: Decider,
        certain: Sequence[int],
        can_draw: Callable[[Set], bool],
        budget: Budget,
    ) -> None:
        self._decider, self._can_draw, self._budget = decider, can_draw, budget
        self._certain = set(certain)
        self._new_signatures = decider.knowledge.signature_feed()
        self._signatures = Signatures(decider.draws.item_count)
        self._rests_of: dict[int, list[int]] = defaultdict(list)
        """For each item, the other items of each smaller fatal set that holds it."""
        self._pending: list[Set] = []
        self._has_undecided = False
        self._interruption: str | None = None
        self.fatal: list[Set] = []
        self.may_grow = False
        """There may be minimal fatal sets that are larger than the last size."""

    def find_all(self, size: int) -> str | None:
        """Find the fatal sets of one size, once those of every smaller size are known.

        Returns why some may be missing, if they may.
        """
        known, self.may_grow = len(self.fatal), False
        if size:
            self._extend((), as_bits(self._certain), size)
        else:
            self._pending.append(())
        self._ask()
        if not size and not self.fatal:
            self.may_grow = True
        for found in self.fatal[known:]:
            for item in found:
                self._rests_of[item].append(as_bits(found) & ~(1 << item))
        return self._interruption or (UNDECIDED if self._has_undecided else None)

    def _extend(self, chosen: Set, banned: int, more: int) -> None:
        """Visit the sets that add `more` items to one that leaves a solution."""
        self._budget.spend(_WORK_FOR_A_VISIT)
        if self._budget.is_spent:
            self._interruption = self._interruption or TIME
            return
        held = as_bits(chosen)
        for item in members(self._candidates(chosen, banned, more)):
            if self._interruption:
                return
            banned |= 1 << item
            grown = (*chosen, item)
            holds_a_fatal_set = any(not rest & ~held for rest in self._rests_of.get(item, ()))
            if holds_a_fatal_set or not self._can_draw(grown):
                continue
            if more > 1:
                self._extend(grown, banned, more - 1)
            else:
                self._pending.append(grown)
                if len(self._pending) >= SAMPLES:
                    self._ask()

    def _candidates(self, chosen: Set, banned: int, more: int) -> int:
        """Return items of which any fatal set that grows from the chosen ones must hold one."""
        options = (signature & ~banned for signature in self._spared_by(chosen))
        candidates = next(options, None)
        if candidates is None:
            self._has_undecided = True
            return 0
        if more > 1:
            return min([candidates, *islice(options, _SOLUTIONS_COMPARED - 1)], key=int.bit_count)
        # The last item has to take all the solutions that are left.
        self.may_grow |= bool(candidates)
        solution_count = 0
        for option in options:
            if not candidates:
                break
            candidates &= option
            solution_count += 1
        self._budget.spend(_WORK_FOR_A_SOLUTION * solution_count)
        return candidates

    def _spared_by(self, chosen: Set) -> Iterator[int]:
        spared = self._signatures.spared_by(chosen)
        first = next(spared, None)
        if first is not None:
            return chain([first], spared)
        # The decider had too little room to keep the solution. It has to find one again.
        self._ask()
        self._pending.append(chosen)
        self._ask()
        return self._signatures.spared_by(chosen)

    def _ask(self) -> None:
        asked, self._pending = self._pending, []
        if not asked or self._interruption:
            return
        masks = masks_of(self._decider.draws.item_count, asked)
        masks[list(self._certain)] = ~masks.dtype.type(0)
        verdicts = self._decider.ask_batch(masks, len(asked), self._budget, USUAL_EFFORT)
        for items, is_fatal in zip(asked, verdicts.fatal, strict=True):
            if is_fatal:
                self.fatal.append(tuple(sorted(items)))
        self._has_undecided |= bool(verdicts.undecided.any())
        if len(self.fatal) > limits.FATAL_SETS.most:
            del self.fatal[limits.FATAL_SETS.most :]
            self._interruption = COUNT
        elif verdicts.undecided.any() and self._budget.is_spent:
            self._interruption = TIME
        for signature in self._new_signatures():
            if self._certain.isdisjoint(signature):
                self._signatures.add(signature)
