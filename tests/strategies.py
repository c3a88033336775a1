"""Networks for the tests: small random ones with hypotheses, and one that takes some work."""

from itertools import combinations, pairwise, product
from math import comb

from hypothesis import strategies as st

import probgraph
from tests.loss_oracles import outcome_count
from tests.oracles import Problem

MODES = "each", "shared", "together"


def long_chain():
    """Sixty variables of thirty values, each within one of the next."""
    names = [f"x{n}" for n in range(60)]
    near = dict.fromkeys(pairwise(names), lambda a, b: abs(a - b) <= 1)
    return probgraph.build(dict.fromkeys(names, range(30)), near)


def network_of(problem):
    return probgraph.build(problem.domains, problem.allowed)


def subsets(things, tenths):
    """Each thing is in with the given chance. It shrinks toward none."""
    noise = st.binary(min_size=len(things), max_size=len(things))
    least = 256 * (10 - tenths) / 10
    return noise.map(
        lambda marks: {t for t, mark in zip(things, marks, strict=True) if mark >= least}
    )


@st.composite
def problems(draw, names=None, domains=None, most_variables=5, most_values=5):
    """Mostly tight constraints, which start cascades, and now and then an empty domain."""
    if names is None:
        listed = [f"v{number}" for number in range(draw(st.integers(2, most_variables)))]
    else:
        listed = draw(st.lists(names, min_size=1, max_size=most_variables, unique=True))
    if domains is None:
        sizes = st.sampled_from([*range(2, most_values + 1)] * 6 + [1, 1, 1, 0])
        domains = sizes.map(lambda size: list(range(size)))
    chosen = {name: draw(domains) for name in listed}
    consistent = draw(st.sampled_from([True, True, False]))
    allowed = {}
    for pair in combinations(listed, 2):
        if draw(st.sampled_from([False, True, True])):
            x, y = draw(st.permutations(pair))
            every = list(product(chosen[x], chosen[y]))
            pairs = draw(subsets(every, draw(st.sampled_from([0, 2, 5, 9]))))
            if consistent and every:
                size = max(len(chosen[x]), len(chosen[y]))
                picks = draw(st.binary(min_size=size, max_size=size))
                pairs |= {
                    (a, chosen[y][(n + picks[n]) % len(chosen[y])]) for n, a in enumerate(chosen[x])
                }
                pairs |= {
                    (chosen[x][(n + picks[-n]) % len(chosen[x])], b)
                    for n, b in enumerate(chosen[y])
                }
            allowed[x, y] = pairs
    return Problem(chosen, allowed)


@st.composite
def questions(draw, most_outcomes=300, **shape):
    """A problem, and a hypothesis with few enough outcomes to try them all."""
    problem = draw(problems(**shape))
    removed, outcomes = {}, 1
    for name, domain in problem.domains.items():
        k = draw(st.sampled_from([0, *[*range(1, len(domain))] * 3, len(domain)]))
        if k and outcomes * comb(len(domain), k) <= most_outcomes:
            removed[name] = k
            outcomes *= comb(len(domain), k)
    return problem, removed


@st.composite
def colourings(draw):
    """Variables that must differ, with cliques. Half the time they share one domain."""
    names, colours = [f"v{n}" for n in range(draw(st.integers(3, 6)))], draw(st.integers(2, 5))
    every = list(range(colours))
    own = st.just(every) if draw(st.booleans()) else subsets(every, 8).map(sorted)
    domains = {name: draw(own) for name in names}
    allowed = {
        (x, y): {(a, b) for a in domains[x] for b in domains[y] if a != b}
        for x, y in sorted(draw(subsets(list(combinations(names, 2)), 7)))
    }
    return Problem(domains, allowed)


@st.composite
def mixes(draw, most_outcomes=400, networks=None):
    """A problem, and overlapping losses of every kind with few enough outcomes to try them all."""
    problem, losses = draw(problems(most_values=4) if networks is None else networks), []
    names = [name for name, domain in problem.domains.items() if domain]
    for _ in range(draw(st.integers(1, 4)) if names else 0):
        variables = draw(st.lists(st.sampled_from(names), min_size=1, unique=True))
        loss = {"variables": variables, "mode": draw(st.sampled_from(MODES))}
        values = sorted({value for name in variables for value in problem.domains[name]})
        if draw(st.booleans()):
            values = draw(st.lists(st.sampled_from(values), min_size=1, unique=True))
            loss["values"] = values
        if loss["mode"] != "together" and draw(st.booleans()):
            sizes = [len(set(values) & set(problem.domains[name])) for name in variables]
            most = len(values) if loss["mode"] == "shared" else min(filter(None, sizes))
            loss["remove"] = min(draw(st.sampled_from([1, 1, 2, 3, 0])), most)
        else:
            loss["chance"] = draw(st.sampled_from([0.5, 0.1, 0.3, 0.999, 1e-4, 1, 0]))
        if outcome_count(problem, [*losses, loss]) <= most_outcomes:
            losses.append(loss)
    return problem, losses


@st.composite
def tangles(draw):
    """Loose constraints on every pair: arc consistency sees little, and a search has work to do."""
    names = [f"v{n}" for n in range(draw(st.integers(4, 6)))]
    every, allowed = list(product(range(3), repeat=2)), {}
    for pair in combinations(names, 2):
        matched = set(enumerate(draw(st.permutations(range(3)))))
        allowed[pair] = matched if draw(st.integers(0, 11)) == 11 else set(every) - matched
        if draw(st.booleans()):
            allowed[pair] |= draw(subsets(every, 3))
    return Problem({name: [0, 1, 2] for name in names}, allowed)


def pigeons(count, holes):
    """Each needs a hole of its own. All but hole 0 go by other names, so no matching sees that."""
    domains = {
        f"p{n}": [0, *(100 * (n + 1) + hole for hole in range(1, holes))] for n in range(count)
    }
    apart = dict.fromkeys(combinations(domains, 2), lambda a, b: a % 100 != b % 100)
    return probgraph.build(domains, apart)
