import threading
from threading import Event

import pytest
from pysat.solvers import Glucose4

from probgraph.engine.complete.glucose import Glucose
from probgraph.engine.runtime.budget import OutOfTimeError


def go_on():
    pass


def test_a_caller_leaves_a_slice_that_overruns_and_the_next_call_is_right(monkeypatch):
    begun, may_end, search = Event(), Event(), Glucose4.solve_limited

    def overrunning(*arguments, **options):
        begun.set()
        assert may_end.wait(60)
        return search(*arguments, **options)

    def check():
        if begun.is_set():
            raise OutOfTimeError

    monkeypatch.setattr(Glucose4, "solve_limited", overrunning)
    solver = Glucose([[1, 2], [-1, 3]])
    with pytest.raises(OutOfTimeError):
        solver.solve([-2], 100, check)
    solver.add_clause([-3])
    may_end.set()
    assert solver.solve([-2], 100, go_on) is False
    assert solver.core() == [-2]
    assert solver.solve([], 100, go_on) is True
    assert solver.model() == [-1, 2, -3]


def test_a_failure_inside_the_solver_reaches_the_caller(monkeypatch):
    def failing(*_arguments, **_options):
        raise MemoryError

    monkeypatch.setattr(Glucose4, "solve_limited", failing)
    with pytest.raises(MemoryError):
        Glucose([[1]]).solve([], 100, go_on)


def test_a_solver_that_is_dropped_leaves_no_thread():
    before = set(threading.enumerate())
    solver = Glucose([[1]])
    assert solver.solve([], 100, go_on)
    (thread,) = set(threading.enumerate()) - before
    del solver
    thread.join(60)
    assert not thread.is_alive()
