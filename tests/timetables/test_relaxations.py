"""The relaxations that refute a timetable with no search over its rooms."""

import json
from pathlib import Path

import pytest

import probgraph
from probgraph.engine.deciding.session import Session
from probgraph.engine.proofs.alike_slots import with_alike_slots
from probgraph.engine.proofs.counting import Counting
from probgraph.engine.runtime.budget import Budget
from probgraph.model.graphs import constraint_graph, domains_of
from probgraph.model.schedule.room_counts import room_counts
from tests.timetables.oracle import Model


def session_of(sizes, seats, slots, constraints=()):
    rooms = {"use": "whole", "seats": seats, "sizes": sizes}
    document = {"variables": dict.fromkeys(sizes, slots), "rooms": rooms}
    Path("session.json").write_text(json.dumps(document | {"constraints": list(constraints)}))
    return probgraph.read("session.json")


def is_solvable_alike(network):
    relaxation = with_alike_slots(constraint_graph(network), Budget())
    return Session(relaxation).first_solution(Budget())[0]


@pytest.mark.parametrize(("third", "is_short"), [(41, True), (40, False)])
def test_events_of_which_no_two_share_a_room_are_counted(third, is_short):
    """Two slots have 200 seats in the hall, and 60 and 41 do not fit in one."""
    network = session_of({"a": 60, "b": 60, "c": third}, {"Hall": 100, "Lab": 30}, [1, 2])
    domains = domains_of(constraint_graph(network))
    counts = list(room_counts(network.extras, domains, False))
    assert (Counting(domains, counts).shortage([]) is not None) is is_short


@pytest.mark.parametrize(("seats", "is_solvable"), [(99, False), (100, True)])
def test_alike_slots_keep_clashes_coincidences_and_seats(seats, is_solvable):
    """Two slots put a with c, and so with d, which makes 100 candidates."""
    rules = [{"expression": rule} for rule in ("lt(a,b)", "ne(b,c)", "eq(c,d)")]
    network = session_of({"a": 40, "b": 10, "c": 30, "d": 30}, {"Hall": seats}, [1, 2], rules)
    assert is_solvable_alike(network) is is_solvable


@pytest.mark.parametrize("use", ["own", "whole", "shared", None])
def test_alike_slots_refute_no_model_that_has_a_timetable(use):
    models = [model for seed in range(12) if (model := Model(seed, use)).timetables]
    assert len(models) > 3
    assert all(is_solvable_alike(model.network) for model in models)
