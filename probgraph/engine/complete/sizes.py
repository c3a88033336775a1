"""How large a problem is as clauses, which decides between the two complete solvers."""

from typing import NamedTuple

from probgraph.engine.complete.encoding import literal_count
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.model import limits

# Past this guess at their number, the clauses of non-binary constraints are not worth making.
_MOST_CLAUSES = 600_000


class Size(NamedTuple):
    literals: int
    non_binary_clauses: float
    suits_clauses: bool


def size_of(problem: Problem) -> Size:
    return problem.once(_measure, Budget())


def _measure(problem: Problem, budget: Budget) -> Size:
    clauses = sum(constraint.clause_count(problem.domains) for constraint in problem.non_binary)
    literals = literal_count(problem.merged) + 3 * int(max(min(clauses, _MOST_CLAUSES), 0))
    are_few = clauses <= _MOST_CLAUSES or not problem.non_binary
    return Size(literals, clauses, are_few and literals <= limits.SOLVER_LITERALS.most)
