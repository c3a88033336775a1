"""Giving each variable of a clique a value of its own, by Kuhn's augmenting paths."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from probgraph.engine.problem.arrays import NONE, is_lost
from probgraph.engine.problem.flattening import joined
from probgraph.engine.problem.problem import Problem
from probgraph.engine.proofs.cliques import tight_cliques
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.model.numbering import starts

# The columns of `Matching.trail`: a member on the path, and its option that is being tried.
_MEMBER, _OPTION = range(2)


class Cliques(NamedTuple):
    """Sets of declared variables that must differ. An *option* is a member's merged value."""

    first_member: Array
    first_option: Array
    values: Array
    labels: Array


class Matching(NamedTuple):
    """One thread's working memory."""

    order: Array
    """The cliques, those that have refuted an outcome first."""
    holder: Array
    """Per label, the member that has it."""
    seen_from: Array
    trail: Array


def cliques_of(problem: Problem, budget: Budget) -> Cliques:
    return flattened(problem, tight_cliques(problem.graph, budget))


def flattened(problem: Problem, cliques: Sequence[Sequence[str]]) -> Cliques:
    declared = problem.declared
    wanted, options = {name for clique in cliques for name in clique}, {}
    for number, name in enumerate(problem.graph):
        if name in wanted:
            values = np.arange(declared.first_value[number], declared.first_value[number + 1])
            options[name] = values[declared.merged[values] != NONE]
    by_member = [options[name] for clique in cliques for name in clique]
    every = joined(by_member)
    return Cliques(
        first_member=starts(map(len, cliques)),
        first_option=starts(map(len, by_member)),
        values=declared.merged[every],
        labels=problem.label_of_value[every],
    )


def new_matching(problem: Problem, cliques: Cliques) -> Matching:
    return Matching(
        order=np.arange(len(cliques.first_member) - 1),
        holder=np.zeros(len(problem.labels), np.int64),
        seen_from=np.zeros(len(problem.labels), np.int64),
        trail=np.zeros((len(problem.graph) + 1, 2), np.int64),
    )


def values_that_must_be_used(cliques: Cliques) -> Iterator[list[int]]:
    """Where a clique has no value to spare, yield for each the merged values that would use it."""
    for clique in range(len(cliques.first_member) - 1):
        first, end = cliques.first_member[clique : clique + 2]
        options = slice(cliques.first_option[first], cliques.first_option[end])
        labels = cliques.labels[options].tolist()
        if len(set(labels)) == end - first:
            users = defaultdict(list)
            for label, value in zip(labels, cliques.values[options].tolist(), strict=True):
                users[label].append(value)
            yield from users.values()


@kernel
def can_match(cliques: Cliques, matching: Matching, lost: Array, clique: int, lane: int) -> bool:
    """Tell whether the members of a clique can all have different values in one outcome."""
    first, end = cliques.first_member[clique], cliques.first_member[clique + 1]
    for option in range(cliques.first_option[first], cliques.first_option[end]):
        matching.holder[cliques.labels[option]] = NONE
        matching.seen_from[cliques.labels[option]] = NONE
    for root in range(first, end):
        depth, member = 0, root
        while True:
            # A value that nobody holds ends the path, so look for one before going deeper.
            option = _free_option(cliques, matching, lost, member, lane)
            matching.trail[depth, _MEMBER] = member
            if option != NONE:
                matching.trail[depth, _OPTION] = option
                break
            matching.trail[depth, _OPTION] = cliques.first_option[member] - 1
            depth = _step(cliques, matching, lost, depth, root, lane)
            if depth < 0:
                return False
            member = matching.holder[cliques.labels[matching.trail[depth, _OPTION]]]
            depth += 1
        for level in range(depth + 1):
            label = cliques.labels[matching.trail[level, _OPTION]]
            matching.holder[label] = matching.trail[level, _MEMBER]
    return True


@kernel
def _free_option(cliques: Cliques, matching: Matching, lost: Array, member: int, lane: int) -> int:
    for option in range(cliques.first_option[member], cliques.first_option[member + 1]):
        is_held = matching.holder[cliques.labels[option]] != NONE
        if not is_held and not is_lost(lost, cliques.values[option], lane):
            return option
    return NONE


@kernel
def _step(
    cliques: Cliques, matching: Matching, lost: Array, depth: int, root: int, lane: int
) -> int:
    """Move the path on to a value that it has not seen, backing up as needed. Returns its depth."""
    while depth >= 0:
        matching.trail[depth, _OPTION] += 1
        option = matching.trail[depth, _OPTION]
        if option == cliques.first_option[matching.trail[depth, _MEMBER] + 1]:
            depth -= 1
            continue
        is_seen = matching.seen_from[cliques.labels[option]] == root
        if not is_seen and not is_lost(lost, cliques.values[option], lane):
            matching.seen_from[cliques.labels[option]] = root
            break
    return depth
