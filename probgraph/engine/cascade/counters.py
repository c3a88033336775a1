"""A counter per sample, sliced by bit: `planes[b]` is the mask of the counters with bit `b` set."""

from probgraph.engine.runtime.kernels import Array, Mask, kernel
from probgraph.engine.sampling.masks import bit_count, is_empty, load, nothing, store

# Four planes stay in registers, and count this far.
_BLOCK = 15


@kernel
def count(masks: Array, start: int, stop: int, samples: Mask, planes: Array) -> int:
    """Count, for each of `samples`, the masks that hold it. Returns the planes in use."""
    depth = 0
    while (stop - start) >> depth:
        depth += 1
    for level in range(max(depth, 4)):
        store(planes, level, nothing())
    for block in range(start, stop, _BLOCK):
        ones = twos = fours = eights = nothing()
        for row in range(block, min(block + _BLOCK, stop)):
            carry = load(masks, row)
            ones, carry = ones ^ carry, ones & carry
            twos, carry = twos ^ carry, twos & carry
            fours, eights = fours ^ carry, eights | (fours & carry)
        carry = _add_plane(planes, 0, ones & samples, nothing())
        carry = _add_plane(planes, 1, twos & samples, carry)
        carry = _add_plane(planes, 2, fours & samples, carry)
        carry = _add_plane(planes, 3, eights & samples, carry)
        for level in range(4, depth):
            carry = _add_plane(planes, level, nothing(), carry)
    return depth


@kernel
def _add_plane(planes: Array, level: int, plane: Mask, carry: Mask) -> Mask:
    before = load(planes, level)
    store(planes, level, before ^ plane ^ carry)
    return (before & plane) | (carry & (before ^ plane))


@kernel
def add(totals: Array, planes: Array, depth: int) -> None:
    level, carry = 0, nothing()
    while level < depth or not is_empty(carry):
        carry = _add_plane(
            totals, level, load(planes, level) if level < depth else nothing(), carry
        )
        level += 1


@kernel
def assign(planes: Array, number: int, samples: Mask) -> int:
    """Set the counters of `samples` to a number, and the others to 0. Returns the planes in use."""
    depth = 0
    while number >> depth:
        store(planes, depth, samples if (number >> depth) & 1 else nothing())
        depth += 1
    return depth


@kernel
def maximum(planes: Array, depth: int, samples: Mask) -> tuple[int, Mask]:
    """Return the largest counter among `samples`, and the samples that have it."""
    most = 0
    for level in range(depth - 1, -1, -1):
        higher = samples & load(planes, level)
        if not is_empty(higher):
            most, samples = most + (1 << level), higher
    return most, samples


@kernel
def total(planes: Array, depth: int, samples: Mask) -> int:
    result = 0
    for level in range(depth):
        result += bit_count(load(planes, level) & samples) << level
    return result


@kernel
def total_of_squares(planes: Array, depth: int) -> int:
    result = 0
    for level in range(depth):
        plane = load(planes, level)
        if not is_empty(plane):
            result += (bit_count(plane) << (2 * level)) + (
                total(planes, level, plane) << (level + 1)
            )
    return result
