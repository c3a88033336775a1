"""Switches for the search engine, so that a test reaches one way of deciding, with no clock."""

import math

from probgraph.engine.complete import sizes
from probgraph.engine.deciding import knowledge, portfolio
from probgraph.engine.deciding.enumeration import SolutionList
from probgraph.engine.deciding.fast_path import FastPath
from probgraph.engine.proofs import matching
from probgraph.engine.runtime import budget


def without_ejection(patch):
    patch.setattr(FastPath, "_steps", lambda *_: (0, 0))


def without_matching(patch):
    patch.setattr(matching, "tight_cliques", lambda *_: [])


def without_enumeration(patch):
    patch.setattr(SolutionList, "enumerate_solutions", lambda *_: None)


def with_little_memory(patch):
    for name in ("_SOLUTION_BYTES", "_MOST_CORES"):
        patch.setattr(knowledge, name, 1)


def without_shortcuts(patch):
    """Leave only the complete solvers."""
    without_ejection(patch)
    for prover in (portfolio.TabuSearch, portfolio.CountingProof):
        patch.setattr(prover, "decide", lambda *_: None)


def only_cp_sat(patch):
    patch.setattr(sizes, "_MOST_CLAUSES", -1)
    without_shortcuts(patch)


def with_most_effort(patch, work):
    """Leave undecided whatever needs more work than this."""
    patch.setattr(budget, "MOST_EFFORT", work)


def time_runs_out_after(patch, calls, owner, method):
    """Stop the clock, and let it jump past every limit after some calls of a method."""
    real, made = getattr(owner, method), []

    def counted(*arguments):
        made.append(None)
        return real(*arguments)

    patch.setattr(owner, method, counted)
    patch.setattr(budget, "now", lambda: 0.0 if len(made) <= calls else math.ldexp(1, 30))
