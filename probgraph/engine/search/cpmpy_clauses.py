"""Non-binary constraints as clauses. CPMpy decomposes them, and Pindakaas encodes the sums."""

import numpy as np
import pindakaas
from cpmpy.solvers.pindakaas import CPM_pindakaas

from probgraph.engine.runtime.clock import Check
from probgraph.engine.search.cpmpy_terms import LOCK, CpmpyTerms
from probgraph.engine.search.encoding import Extra
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, domains_of, non_binary_of
from probgraph.model.numbering import first_values

_CONSTRAINTS_BETWEEN_CHECKS = 10


def clauses_of(graph: Graph, merged: Integers, value_count: int, check: Check) -> Extra:
    """`merged` gives each declared value's number among the `value_count` that have a Boolean."""
    domains, constraints = domains_of(graph), non_binary_of(graph)
    with LOCK:
        terms, encoder = CpmpyTerms(domains), CPM_pindakaas()
        # This is how CPMpy's own to_cnf collects clauses. It then builds an object for each.
        encoder.pdk_solver = pindakaas.CNF()
        for start in range(0, len(constraints), _CONSTRAINTS_BETWEEN_CHECKS):
            check()
            some = constraints[start : start + _CONSTRAINTS_BETWEEN_CHECKS]
            encoder.add([one.posted(terms) for one in some])
        for name, number in terms.numbers.items():
            check()
            codes = enumerate(map(terms.code, domains[name]))
            encoder.add([terms.flag(name, at) == (number == code) for at, code in codes])
        if encoder.unsatisfiable:
            return Extra([[]], 0)
        flags = {key: int(encoder.solver_var(flag)) for key, flag in terms.flags.items()}
        lines = encoder.pdk_solver.to_dimacs().splitlines()
    body = " ".join(line for line in lines if not line.startswith(("p", "c")))
    literals = np.array(body.split(), np.int64)
    count = max([int(abs(literals).max(initial=0)), *flags.values()])
    numbers, first, never = (
        np.arange(value_count, value_count + count + 1),
        first_values(domains),
        [],
    )
    numbers[0] = 0
    for (name, position), flag in flags.items():
        if (value := merged[first[name] + position]) >= 0:
            numbers[flag] = value + 1
        else:
            never.append([-int(numbers[flag])])
    flat, ends = (
        (np.sign(literals) * numbers[abs(literals)]).tolist(),
        np.flatnonzero(literals == 0),
    )
    spans = zip([0, *(ends + 1).tolist()], ends.tolist(), strict=False)
    return Extra([*(flat[start:end] for start, end in spans), *never], count)
