"""Losses, solutions, fatal sets and gains by brute force, in fractions. No probgraph here.

A loss is a dictionary with a list of `variables`. An item is a set of (variable, value) pairs.
"""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import prod

from tests.oracles import ac3, unsupported


def draws(problem, losses):
    """Yield each draw as a list of its ways: the items drawn, and their probability."""
    plain = {}
    for loss in losses:
        mode, groups = loss.get("mode", "each"), {}
        if mode == "each" and "remove" in loss and "values" not in loss:
            plain |= dict.fromkeys(loss["variables"], loss["remove"])
            continue
        for x, v in problem.values():
            if x in loss["variables"] and v in loss.get("values", [v]):
                draw, item = {"each": (x, v), "shared": (0, v), "together": (0, 0)}[mode]
                groups.setdefault(draw, {}).setdefault(item, set()).add((x, v))
        for group in groups.values():
            items = list(map(frozenset, group.values()))
            yield _ways(items, loss.get("remove"), Fraction(str(loss.get("chance", 1))))
    for x, k in plain.items():
        yield _ways([frozenset({(x, v)}) for v in problem.domains[x]], k, None)


def _ways(items, k, chance):
    if k is not None:
        subsets = list(combinations(items, k))
        return [(subset, Fraction(1, len(subsets))) for subset in subsets]
    ways = [
        (subset, chance**size * (1 - chance) ** (len(items) - size))
        for size in range(len(items) + 1)
        for subset in combinations(items, size)
    ]
    return [way for way in ways if way[1]]


def outcome_count(problem, losses):
    return prod(map(len, draws(problem, losses)))


def outcomes(problem, losses):
    found = Counter()
    for ways in product(*draws(problem, losses)):
        found[frozenset(item for way in ways for item in way[0])] += prod(way[1] for way in ways)
    return found


def left(problem, items):
    lost = frozenset().union(*items)
    return {x: {v for v in domain if (x, v) not in lost} for x, domain in problem.domains.items()}


def cascade(problem, losses):
    """Return each value's probability, that of a wipe-out, and the mean loss without one."""
    arcs, values = problem.arcs(), dict.fromkeys(problem.values(), Fraction(0))
    wiped = intact_total = Fraction(0)
    for items, weight in outcomes(problem, losses).items():
        alive = ac3(arcs, left(problem, items))
        marked = unsupported(arcs, alive)
        for value in marked:
            values[value] += weight
        if all(alive.values()):
            intact_total += weight * len(marked)
        else:
            wiped += weight
    return values, wiped, intact_total / (1 - wiped) if wiped < 1 else None


def first_empty(problem, losses):
    arcs, found, wiped = problem.arcs(), Counter(), 0
    for items, weight in outcomes(problem, losses).items():
        alive = left(problem, items)
        for _ in problem.values():
            if all(alive.values()):
                marked = unsupported(arcs, alive)
                alive = {x: {v for v in own if (x, v) not in marked} for x, own in alive.items()}
        found.update({x: weight for x, own in alive.items() if not own})
        wiped += weight * (not all(alive.values()))
    return {x: weight / wiped for x, weight in found.items()}


def is_solvable(problem, alive):
    arcs = problem.arcs()

    def extend(chosen, rest):
        return not rest or any(
            extend(chosen | {rest[0]: v}, rest[1:])
            for v in alive[rest[0]]
            if all(w in arcs[rest[0], y][v] for y, w in chosen.items() if (rest[0], y) in arcs)
        )

    return extend({}, list(alive))


class Risks:
    def __init__(self, problem, losses):
        self.outcomes = outcomes(problem, losses)
        self.is_fatal = cache(lambda items: not is_solvable(problem, left(problem, items)))
        self.items = frozenset().union(*self.outcomes)

    def unsolvable(self, protected=frozenset()):
        return sum(p for items, p in self.outcomes.items() if self.is_fatal(items - protected))

    def gains(self):
        gains = (self.unsolvable() - self.unsolvable({item}) for item in self.items)
        return sorted(filter(None, gains), reverse=True)

    def fatal_sets(self, order):
        """Return the size and the probability of each."""
        certain, found = frozenset.intersection(*self.outcomes), {}
        for size in range(order + 1):
            for items in map(frozenset, combinations(self.items - certain, size)):
                chance = sum(p for drawn, p in self.outcomes.items() if items <= drawn)
                if chance and not any(s <= items for s in found) and self.is_fatal(items | certain):
                    found[items] = chance
        return sorted((len(items), chance) for items, chance in found.items())
