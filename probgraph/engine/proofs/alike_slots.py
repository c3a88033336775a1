"""A relaxation in which all slots are alike, so that a clique can be given its slots beforehand.

A solver that must refute a tight colouring tries every order of the slots. With one order fixed,
the same refutation takes a moment. Every solution of a graph is one of its relaxation, once its
slots are renamed, so a refutation carries over. A solution does not.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from probgraph.engine.proofs.cliques import Clashes
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain
from probgraph.model.graphs import Graph, constraints_of, domains_of, extras_of, graph_of
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.room_counts import room_counts
from probgraph.model.schedule.rooms import Rooms


def with_alike_slots(graph: Graph, budget: Budget) -> Graph:
    """Keep which events must differ or coincide, and give each slot the seats of the best."""
    domains, rooms = domains_of(graph), extras_of(graph).rooms
    slots = tuple(dict.fromkeys(slot for domain in domains.values() for slot in domain))
    is_same = np.eye(len(slots), dtype=np.bool_)
    same, different = Relation.from_matrix(is_same), Relation.from_matrix(~is_same)

    @cache
    def relaxed(relation: Relation, first: Domain, second: Domain) -> Relation | None:
        budget.check()
        are_equal = np.array([[row == column for column in second] for row in first], np.bool_)
        allowed = relation.matrix()
        if not (allowed & are_equal.reshape(allowed.shape)).any():
            return different
        return None if (allowed & ~are_equal).any() else same

    relations = {}
    for (first, second), relation in constraints_of(graph).items():
        if kept := relaxed(relation, domains[first], domains[second]):
            relations[first, second] = kept
    alike = dict.fromkeys(domains, slots)
    counts = []
    if rooms is not None:
        counts = list(room_counts(Extras(rooms=_at_their_best(rooms, slots)), alike, False))

    names, everyone = list(alike), np.ones(len(alike), np.bool_)
    clique = Clashes(graph_of(alike, relations), budget).largest_among(everyone, budget)
    fixed = {names[place]: flags for place, flags in zip(clique, is_same, strict=False)}
    return graph_of(*restricted(alike, relations, fixed), counts)


def _at_their_best(rooms: Rooms, slots: Domain) -> Rooms:
    """Return the rooms that are open in any of the slots, each with the most seats it has."""
    seats: dict[str, int] = {}
    for slot in slots:
        for room, number in rooms.open.get(slot, {}).items():
            seats[room] = max(seats.get(room, 0), number)
    return replace(rooms, seats=seats, slots=slots, closed={}, seats_in={}, is_counted=False)
