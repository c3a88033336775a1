"""The local searches' account, against a plain count of what an assignment breaks."""

import random
from itertools import combinations, product

import numpy as np
import pytest

import probgraph
from probgraph import Count
from probgraph.engine.deciding.session import Session
from probgraph.engine.local import account as books
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.graphs import constraint_graph

NAMES, VALUES = "abcdef", range(4)


@pytest.mark.parametrize("seed", range(6))
def test_clashes_counts_and_price_follow_every_step(seed):
    rng = random.Random(seed)
    forbidden = {
        pair: set(rng.sample(list(product(VALUES, VALUES)), 3))
        for pair in rng.sample(list(combinations(NAMES, 2)), 8)
    }
    weights = {name: rng.randint(2, 5) for name in NAMES}
    network = probgraph.build(
        dict.fromkeys(NAMES, VALUES),
        {pair: set(product(VALUES, VALUES)) - pairs for pair, pairs in forbidden.items()},
        counts=[Count(list(NAMES), v, weights=[*weights.values()], at_most=7) for v in VALUES],
    )
    problem = Session(constraint_graph(network)).problem
    conflicts, counts = problem.conflicts, problem.count_arrays
    account = books.new_account(conflicts, counts)
    prices = np.array([[rng.randrange(9) for _ in VALUES] for _ in NAMES])
    account.price[:] = prices.ravel()
    compiled(books.recount)(conflicts, counts, account)

    placed = {}
    for _ in range(60):
        variable = rng.randrange(len(NAMES))
        if account.choice[variable] == NONE:
            placed[NAMES[variable]] = rng.choice(VALUES)
            compiled(books.place)(conflicts, counts, account, variable, placed[NAMES[variable]])
        else:
            del placed[NAMES[variable]]
            compiled(books.lift)(conflicts, counts, account, variable)

        clashes = [
            sum(
                (value, placed.get(other)) in forbidden.get((name, other), ())
                or (placed.get(other), value) in forbidden.get((other, name), ())
                for other in NAMES
            )
            for name, value in product(NAMES, VALUES)
        ]
        loads = [sum(weights[name] for name in placed if placed[name] == v) for v in VALUES]
        assert account.clashes.tolist() == clashes
        assert account.totals[books.BROKEN_COUNTS] == sum(load > 7 for load in loads)
        assert account.totals[books.PRICE] == sum(
            prices[NAMES.index(name), value] for name, value in placed.items()
        )
