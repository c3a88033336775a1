"""The minimal sets of items whose loss leaves no solution, smallest first.

A fatal set takes an item from every solution. So, as in MARCO (Liffiton, Previti, Malik and
Marques-Silva, 2016), the only sets worth asking about hit all the known solutions and hold no known
fatal set. Each answer is a new fatal set or a new solution, which rules out many more.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from probgraph.engine.deciding.decider import CONFLICTS
from probgraph.engine.deciding.session import borrowed_decider
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.lanes import masks_of
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.feedback import progress
from probgraph.model import limits
from probgraph.model.losses.items import Items
from probgraph.questions.risk.oracle import Oracle
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED

_SOLUTIONS_COMPARED = 8
_VISIT_COST = 20_000
Set = tuple[int, ...]


class Found(NamedTuple):
    sets: list[Set]
    complete_up_to: int
    """-1 if not even the network with no loss was decided."""
    stopped: str | None


class TooManySetsError(Exception):
    """There are more fatal sets than a run may have."""


def fatal_sets(context: GraphContext, items: Items, order: int, check: Check) -> Found:
    fatal: list[Set] = []
    complete = -1
    try:
        with borrowed_decider(context, items.draws, check) as decider:
            oracle = Oracle(context, items.draws, decider, check)
            search = SetSearch(oracle, items.certain, items.can_draw)
            fatal = search.fatal
            for size in range(order + 1):
                with progress(f"Fatal sets of {size}"):
                    search.find_all(size)
                if search.has_undecided:
                    return Found(fatal, complete, UNDECIDED)
                complete = size
                if not search.may_grow:
                    break
    except OutOfTimeError:
        return Found(fatal, complete, TIME)
    except TooManySetsError:
        return Found(fatal[: limits.FATAL_SETS.most], complete, COUNT)
    return Found(fatal, order, None)


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (lowest := bits & -bits).bit_length() - 1
        bits ^= lowest


class SetSearch:
    """Sets of items, and sets of solutions, are the bits of integers."""

    def __init__(
        self, oracle: Oracle, certain: Sequence[int], can_draw: Callable[[Set], bool]
    ) -> None:
        self._oracle, self._certain_items, self._can_draw = oracle, list(certain), can_draw
        self._certain = sum(1 << item for item in certain)
        self._signatures: list[int] = []
        self._solutions_with = [0] * oracle.draws.item_count
        self._moment = 0
        self._fatal_with: dict[int, list[int]] = defaultdict(list)
        self._pending: list[Set] = []
        self.fatal: list[Set] = []
        self.has_undecided = self.may_grow = False

    def find_all(self, size: int) -> None:
        """Find the fatal sets of one size, once those of every smaller size are known."""
        known, self.may_grow = len(self.fatal), False
        if size:
            self._extend((), self._certain, size)
        else:
            self._pending.append(())
        self._ask()
        self.may_grow |= not size and not self.fatal
        for found in self.fatal[known:]:
            for item in found:
                self._fatal_with[item].append(sum(1 << other for other in found if other != item))

    def _extend(self, chosen: Set, banned: int, more: int) -> None:
        """Visit the sets that add `more` items to one that leaves a solution."""
        self._oracle.charge(_VISIT_COST)
        self._oracle.check()
        spared = self._spared(chosen)
        if not spared:  # The decider had too little room to keep its solution.
            self._ask()
            self._pending.append(chosen)
            self._ask()
            spared = self._spared(chosen)
        if not spared:
            self.has_undecided = True
            return
        options = (self._signatures[solution] & ~banned for solution in _members(spared))
        if more == 1:
            # The last item has to take all the solutions that are left.
            candidates = next(options)
            self.may_grow |= bool(candidates)
            while candidates and (option := next(options, None)) is not None:
                candidates &= option
        else:
            few = (option for option, _ in zip(options, range(_SOLUTIONS_COMPARED), strict=False))
            candidates = min(few, key=int.bit_count)
        held = sum(1 << item for item in chosen)
        for item in _members(candidates):
            banned |= 1 << item
            if any(not rest & ~held for rest in self._fatal_with.get(item, ())):
                continue
            grown = (*chosen, item)
            if not self._can_draw(grown):
                continue
            if more > 1:
                self._extend(grown, banned, more - 1)
            else:
                self._pending.append(grown)
                if len(self._pending) >= SAMPLES:
                    self._ask()

    def _spared(self, chosen: Set) -> int:
        spared = (1 << len(self._signatures)) - 1
        for item in chosen:
            spared &= ~self._solutions_with[item]
        return spared

    def _ask(self) -> None:
        asked, self._pending = self._pending, []
        if not asked:
            return
        masks = masks_of(self._oracle.draws.item_count, asked)
        masks[self._certain_items] = ~masks.dtype.type(0)
        fatal, undecided = self._oracle.verdicts(masks, len(asked), CONFLICTS)
        self.fatal += (tuple(sorted(one)) for one, is_it in zip(asked, fatal, strict=True) if is_it)
        self.has_undecided |= bool(undecided.any())
        if len(self.fatal) > limits.FATAL_SETS.most:
            raise TooManySetsError
        signatures, self._moment = self._oracle.decider.signatures_since(self._moment)
        for signature in signatures:
            bits = sum(1 << item for item in signature)
            if not bits & self._certain:
                for item in signature:
                    self._solutions_with[item] |= 1 << len(self._signatures)
                self._signatures.append(bits)
