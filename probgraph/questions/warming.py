"""Fills the cache of compiled kernels ahead of need: `python -m probgraph.questions.warming`.

It runs in a process of its own, since a wait for the compiler stops the clocks of all time limits.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def compiling_in_the_background() -> Iterator[None]:
    """A question that comes before it is done compiles for itself, as it would without this."""
    quiet = subprocess.DEVNULL
    command = [sys.executable, "-P", "-m", __name__]
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            yield
        finally:
            process.kill()


def compile_kernels() -> None:
    """Call each kernel of the searches once, on three events. The annealer takes longest."""
    from probgraph.engine.deciding.session import Session
    from probgraph.engine.optimise.annealing.improver import Annealing
    from probgraph.engine.optimise.tabu import TabuSearch
    from probgraph.engine.runtime import interpreter
    from probgraph.engine.runtime.budget import FIRST_EFFORT
    from probgraph.model.constraints.count import Count
    from probgraph.model.graphs import graph_of
    from probgraph.model.losses.draws import every_value

    interpreter.SECONDS_IN_ALL = -1
    counts = [Count(["a", "b", "c"], slot, at_most=1) for slot in (1, 2, 3)]
    with Session(graph_of(dict.fromkeys("abc", (1, 2, 3)), {}, counts)) as session:
        problem, budget = session.timetable_problem, session.budget()
        first, second = (problem.begin(problem.any_timetable()) for _ in range(2))
        Annealing(problem).cool(first, budget.part(work=FIRST_EFFORT))
        TabuSearch(problem).open(second, budget)
        session.new_decider(every_value(9)).ask([[0]], budget)


if __name__ == "__main__":
    with suppress(AttributeError, OSError):
        os.nice(19)
    compile_kernels()
