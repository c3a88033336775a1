"""The moves of a roster. Each drafts some days of one row, or the same days of two."""

import numpy as np

from probgraph.engine.optimise.rosters.arrays import Choices, RosterState
from probgraph.engine.runtime.kernels import kernel
from probgraph.engine.sampling.generator import split_mix

NOBODY = -1
_LONGEST_BLOCK, _FARTHEST = 7, 21
# Of 64 moves, those below each number are of that kind or of one before it.
_SWAP, _DOUBLE_SWAP, _REWRITE, _TRADE_DAYS, _SLIDE = 22, 32, 44, 55, 60


@kernel
def _under(noise: np.uint64, shift: int, bound: int) -> int:
    """Turn 16 of the bits into a number below a bound."""
    return np.int64(noise >> np.uint64(shift) & np.uint64(0xFFFF)) * bound >> 16  # type: ignore[return-value]


@kernel
def propose(
    choices: Choices, state: RosterState, seed: np.uint64, first_day: int, end_day: int
) -> tuple[np.uint64, int, int, int, int]:
    """Return the next seed, the two people, and the first and the end of the drafted days."""
    rows, own, theirs = state.rows, state.drafts[0], state.drafts[1]
    seed, noise = split_mix(seed)
    seed, more = split_mix(seed)
    kind, person, other = _under(noise, 0, 64), _under(noise, 16, rows.shape[0]), NOBODY
    first = first_day + _under(noise, 32, end_day - first_day)
    longest = 2 * _LONGEST_BLOCK if kind < _SWAP else _LONGEST_BLOCK - 2
    length = 1 + _under(noise, 48, 1 + _under(more, 0, longest))
    end = min(first + length, end_day)
    second = end
    if _SWAP <= kind < _DOUBLE_SWAP or _REWRITE <= kind < _TRADE_DAYS:
        # A second block, as long as the first, so that the hours can stay as they are.
        room = end_day - length - end
        if room < 0:
            return seed, NOBODY, NOBODY, first, end
        second = end + _under(more, 16, min(room, _FARTHEST) + 1)
        end = second + length
    elif _TRADE_DAYS <= kind < _SLIDE:
        end = min(end + 1 + _under(more, 16, _LONGEST_BLOCK), end_day)
    for day in range(first, end):
        own[day] = rows[person, day]

    if kind < _DOUBLE_SWAP:
        other = _under(more, 32, rows.shape[0])
        for day in range(first, end):
            theirs[day] = rows[other, day]
            if day < first + length or day >= second:
                own[day], theirs[day] = theirs[day], own[day]
    elif kind < _REWRITE:
        value = _under(more, 32, choices.is_left.shape[2])
        for day in range(first, end):
            own[day] = value
    elif kind < _TRADE_DAYS:
        for step in range(length):
            own[first + step], own[second + step] = own[second + step], own[first + step]
        if _under(more, 32, 2):
            # The shifts that come in take after a neighbour, which keeps a run in order.
            day = first if _under(more, 48, 2) else second
            own[day] = rows[person, max(day - 1, 0) if kind & 1 else min(day + 1, end_day - 1)]
    elif kind < _SLIDE:
        turn = 1 if _under(more, 32, 2) else end - first - 1
        for day in range(first, end):
            own[day] = rows[person, first + (day - first + turn) % (end - first)]
    else:
        for day in range(first, end):
            own[day] = choices.planned[person, day]

    differs = False
    for day in range(first, end):
        if own[day] != rows[person, day]:
            differs = True
            if not choices.is_left[person, day, own[day]]:
                return seed, NOBODY, NOBODY, first, end
            if other != NOBODY and not choices.is_left[other, day, theirs[day]]:
                return seed, NOBODY, NOBODY, first, end
    return seed, person if differs else NOBODY, other, first, end
