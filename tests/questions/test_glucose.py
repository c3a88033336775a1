import threading
from threading import Event

import pytest
from pysat.solvers import Glucose4

from probgraph.engine.complete.glucose import Glucose
from probgraph.engine.runtime import budget
from probgraph.engine.runtime.budget import Budget


def test_a_caller_leaves_a_slice_that_overruns_and_the_next_call_is_right(monkeypatch):
    begun, may_end, search = Event(), Event(), Glucose4.solve_limited

    def overrunning(*arguments, **options):
        begun.set()
        assert may_end.wait(60)
        return search(*arguments, **options)

    monkeypatch.setattr(Glucose4, "solve_limited", overrunning)
    monkeypatch.setattr(budget, "now", lambda: 2.0 if begun.is_set() else 0.0)
    solver = Glucose([[1, 2], [-1, 3]])
    assert solver.solve([-2], 100, Budget(seconds=1)) is None
    solver.add_clause([-3])
    may_end.set()
    assert solver.solve([-2], 100, Budget()) is False
    assert solver.core() == [-2]
    assert solver.solve([], 100, Budget()) is True
    assert solver.model() == [-1, 2, -3]


def test_a_failure_inside_the_solver_reaches_the_caller(monkeypatch):
    def failing(*_arguments, **_options):
        raise MemoryError

    monkeypatch.setattr(Glucose4, "solve_limited", failing)
    with pytest.raises(MemoryError):
        Glucose([[1]]).solve([], 100, Budget())


def test_a_solver_that_is_dropped_leaves_no_thread():
    before = set(threading.enumerate())
    solver = Glucose([[1]])
    assert solver.solve([], 100, Budget())
    (thread,) = set(threading.enumerate()) - before
    del solver
    thread.join(60)
    assert not thread.is_alive()
