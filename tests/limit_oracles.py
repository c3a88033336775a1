"""Small models with every kind of constraint, as plain predicates, and all their solutions."""

import csv
import json
import lzma
import operator
from collections import Counter, defaultdict
from io import BytesIO
from itertools import combinations, product
from typing import NamedTuple

from hypothesis import strategies as st

import probgraph
from tests.helpers import shared

EXPRESSIONS = {
    "le(add(%0,%1),add(%2,2))": lambda a, b, c: a + b <= c + 2,
    "ne(sub(mul(2,%0),%1),%2)": lambda a, b, c: 2 * a - b != c,
    "imp(lt(%0,%1),eq(max(%1,%2),3))": lambda a, b, c: a >= b or max(b, c) == 3,
    "ne(mul(%0,%1),%2)": lambda a, b, c: a * b != c,
    "lt(nvalues(list(%0,%1,%2)),3)": lambda a, b, c: len({a, b, c}) < 3,
}


class Model(NamedTuple):
    domains: dict
    entries: list
    """As in a JSON file."""
    tests: list
    """For each entry, its variables and a predicate."""

    def network(self):
        text = json.dumps({"variables": self.domains, "constraints": self.entries})
        return probgraph.read(BytesIO(text.encode()))


@st.composite
def constraints(draw, domains, kinds):
    kind, names = draw(st.sampled_from(kinds)), draw(st.permutations(list(domains)))
    if kind in ("ne", "eq"):
        return {"expression": f"{kind}({names[0]},{names[1]})"}, (
            names[:2],
            getattr(operator, kind),
        )
    if kind == "expression":
        text = draw(st.sampled_from(list(EXPRESSIONS)))
        return {"scope": names[:3], "expression": text}, (names[:3], EXPRESSIONS[text])
    if kind == "table":
        every, allowed = list(product(*map(domains.get, names[:3]))), draw(st.booleans())
        few = draw(st.lists(st.sampled_from(every), max_size=6))
        rows = [row for row in every if row not in few] if allowed else few
        entry = {"scope": names[:3], "allowed" if allowed else "forbidden": rows}
        return entry, (names[:3], lambda *row: row not in few)
    scope = names[: draw(st.integers(2, len(names)))]
    known = sorted({value for name in scope for value in domains[name]})
    values = draw(st.lists(st.sampled_from(known), min_size=1, max_size=2, unique=True))
    weights = [draw(st.sampled_from([1, 1, 2, 3, 0.5])) for _ in scope]
    least = draw(st.sampled_from([0, 0, 0, 1, 2]))
    most = least + draw(st.integers(0, 4))

    def holds(*row):
        return least <= sum(w for w, v in zip(weights, row, strict=True) if v in values) <= most

    entry = {"count": scope, "values": values, "weights": weights}
    return entry | {"at_least": least, "at_most": most}, (scope, holds)


@st.composite
def models(draw):
    values = st.lists(st.integers(0, 3), min_size=2, max_size=4, unique=True).map(sorted)
    domains = {name: draw(values) for name in "abcde"[: draw(st.integers(3, 5))]}
    every = ["count", "count", "ne", "table", "expression", "eq"]
    kinds = draw(st.sampled_from([every, every[:3], every[:3]]))
    drawn = draw(st.lists(constraints(domains, kinds), min_size=1, max_size=5))
    return Model(domains, *map(list, zip(*drawn, strict=True)))


def solutions_of(model, only=None):
    """With `only`, the solutions of the constraints that bind those variables."""
    names = list(model.domains)
    tests = [test for test in model.tests if only is None or set(test[0]) & set(only) or not only]
    rows = (dict(zip(names, row, strict=True)) for row in product(*model.domains.values()))
    return [row for row in rows if all(holds(*map(row.get, scope)) for scope, holds in tests)]


def seated(name, seats):
    """Return a real session with halls, and its clashes and candidates as read from the file."""
    exams = defaultdict(list)
    with lzma.open(shared(f"corpus/exams/{name}.csv.xz"), "rt") as rows:
        for row in csv.DictReader(rows):
            exams[row["student"]].append(row["exam"])
    clashes = {pair for own in exams.values() for pair in combinations(sorted(own), 2)}
    sizes = Counter(exam for own in exams.values() for exam in own)
    halls = [
        probgraph.Count(
            sizes, slot, weights=sizes.values(), at_most=most, units=("candidates", "seats")
        )
        for slot, most in enumerate(seats, 1)
    ]
    domains = dict.fromkeys(sorted(sizes), range(1, len(seats) + 1))
    return (
        probgraph.build(domains, dict.fromkeys(sorted(clashes), operator.ne), counts=halls),
        clashes,
        sizes,
    )
