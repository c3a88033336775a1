"""Giving each variable of a clique a value of its own, by Kuhn's augmenting paths."""

from probgraph.engine.local.ejection import is_lost
from probgraph.engine.problem.arrays import NONE, Cliques, Work
from probgraph.engine.runtime.kernels import kernel

# The columns of `Work.trail`: a member on the path, and its option that is being tried.
_MEMBER, _OPTION = range(2)


@kernel
def can_match(cliques: Cliques, work: Work, clique: int, lane: int) -> bool:
    first, last = cliques.first_member[clique], cliques.first_member[clique + 1]
    for option in range(cliques.first_option[first], cliques.first_option[last]):
        work.holder[cliques.labels[option]] = work.seen[cliques.labels[option]] = NONE
    for root in range(first, last):
        depth, member = 0, root
        while True:
            # A value that nobody holds ends the path, so look for one before going deeper.
            option, end = cliques.first_option[member], cliques.first_option[member + 1]
            while option < end and (
                work.holder[cliques.labels[option]] != NONE
                or is_lost(work, cliques.values[option], lane)
            ):
                option += 1
            work.trail[depth, _MEMBER] = member
            work.trail[depth, _OPTION] = (
                option if option < end else cliques.first_option[member] - 1
            )
            if option < end:
                break
            depth = _step(cliques, work, depth, root, lane)
            if depth < 0:
                return False
            member = work.holder[cliques.labels[work.trail[depth, _OPTION]]]
            depth += 1
        for level in range(depth + 1):
            work.holder[cliques.labels[work.trail[level, _OPTION]]] = work.trail[level, _MEMBER]
    return True


@kernel
def _step(cliques: Cliques, work: Work, depth: int, root: int, lane: int) -> int:
    """Move the path on to a value that it has not seen, backing up as needed. Returns its depth."""
    while depth >= 0:
        work.trail[depth, _OPTION] += 1
        option = work.trail[depth, _OPTION]
        if option == cliques.first_option[work.trail[depth, _MEMBER] + 1]:
            depth -= 1
        elif work.seen[cliques.labels[option]] != root and not is_lost(
            work, cliques.values[option], lane
        ):
            work.seen[cliques.labels[option]] = root
            break
    return depth
