"""Risk against the size of the loss, with each point an ordinary run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal

from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.model.domain import Domain
from probgraph.model.losses.hypothesis import Amount, matching
from probgraph.results.curve import CurvePoint, Passing
from probgraph.results.result import risk_estimate, wipeout_estimate
from probgraph.results.run import Run

LEVELS = 0.01, 0.1, 0.5
_USUAL_POINTS = 12
_FLAT = 0.02
_ENDS: tuple[Literal["high", "low"], ...] = "high", "low"


def trace(
    domains: Mapping[str, Domain],
    amounts: Sequence[int | str],
    is_given: bool,
    analyze: Callable[[int | str], list[Run]],
) -> list[list[CurvePoint]]:
    """Return each method's point at each amount tried. The first method chooses the amounts."""
    points: dict[int, list[CurvePoint]] = {}

    def height(place: int) -> float:
        point = points[place][0]
        share = point["expected_inconsistent"] / sum(map(len, domains.values()))
        return share if point["risk"] is None else at_worst(point)

    for place in range(len(amounts)) if is_given else choose(len(amounts), height):
        with progress(f"Removing {amounts[place]}"):
            points[place] = [point_of(run, amounts[place]) for run in analyze(amounts[place])]
    return [points[place] for place in sorted(points)]


def possible_amounts(
    domains: Mapping[str, Domain], patterns: Sequence[str], shared: bool
) -> Sequence[int | str]:
    """Return the amounts that differ in effect: counts, or for unequal domains, percentages."""
    chosen = {domains[name] for pattern in patterns for name in matching(domains, pattern)}
    every = {str(value) for domain in chosen for value in domain}
    sizes = {len(every)} if shared else set(map(len, chosen))
    if not max(sizes):
        raise InputError("these variables have no value to lose.")
    if len(sizes) == 1:
        return range(1, max(sizes) + 1)
    effects = {tuple(size * p // 100 for size in sizes): f"{p}%" for p in range(100, 0, -1)}
    return [amount for effect, amount in reversed(effects.items()) if any(effect)]


def in_order(amounts: Sequence[int | str]) -> list[int | str]:
    parsed = {Amount.parse(amount): amount for amount in amounts}
    if len({amount.is_percentage for amount in parsed}) > 1:
        raise InputError("a curve's amounts must be all counts, or all percentages.")
    return [
        str(parsed[one]).strip() if one.is_percentage else int(one.number) for one in sorted(parsed)
    ]


def choose(count: int, height: Callable[[int], float]) -> Iterator[int]:
    """Yield the places to try: the ends, then each passing of a level, then the steepest gaps.

    >>> sorted(choose(16, lambda place: float(place >= 2)))
    [0, 1, 2, 3, 7, 15]
    """
    tried = sorted({0, count - 1})
    yield from tried
    while gaps := [(a, b) for a, b in pairwise(tried) if b > a + 1]:
        passing = [gap for gap in gaps for at in LEVELS if height(gap[0]) < at <= height(gap[1])]
        steepest = max(gaps, key=lambda gap: abs(height(gap[1]) - height(gap[0])))
        is_flat = abs(height(steepest[1]) - height(steepest[0])) < _FLAT
        if not passing and (is_flat or len(tried) >= _USUAL_POINTS):
            return
        yield (middle := sum(passing[0] if passing else steepest) // 2)
        tried = sorted([*tried, middle])


def point_of(run: Run, amount: int | str) -> CurvePoint:
    solved = run.solvability
    risk = risk_estimate(run) if solved else wipeout_estimate(run) if run.simulation else None
    return {
        "remove": amount,
        "method": run.method,
        "run": run.run,
        "risk": risk and risk.value,
        "low": risk and risk.low,
        "high": risk and risk.high,
        "undecided_probability": solved.undecided_probability if solved else None,
        "expected_inconsistent": run.expected_inconsistent,
    }


def at_worst(point: CurvePoint) -> float:
    return (point["risk"] or 0) + (point["undecided_probability"] or 0)


def passes(points: Sequence[CurvePoint]) -> list[Passing]:
    """Each claim holds for the whole interval of its points."""
    found: list[Passing] = []
    amounts = [None, *(point["remove"] for point in points), None]
    for level in LEVELS if points else ():
        may, must = (
            next((n for n, point in enumerate(points) if (point[end] or 0) >= level), len(points))
            for end in _ENDS
        )
        found.append(
            {
                "risk": level,
                "remove": amounts[may + 1],
                "after": amounts[may],
                "surely": amounts[must + 1],
            }
        )
    return found
