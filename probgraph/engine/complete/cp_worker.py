"""Runs CP-SAT in a process of its own, so that an abort in its C++ code ends only that process.

Requests and replies are pickles on standard input and output. To start fast, this imports nothing
of probgraph, and only the compiled part of OR-Tools.
"""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from importlib import import_module
from queue import SimpleQueue
from typing import Any

BOUND, SOLUTION, FINISHED = "bound", "solution", "finished"


def _read_requests(requests: "SimpleQueue[Any]", new_solver: Callable[[], Any]) -> None:
    """Pass requests on, each with its solver. A request of None stops the latest search.

    The process ends when the parent has gone, even in mid-search.
    """
    try:
        solver = new_solver()
        while True:
            request = pickle.load(sys.stdin.buffer)
            if request is None:
                solver.stop_search()
            else:
                solver = new_solver()
                requests.put((solver, *request))
    finally:
        os._exit(0)


def _serve() -> None:
    helper: Any = import_module("ortools.sat.python.cp_model_helper")

    # Whatever the solver prints must not get between the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sending = threading.Lock()

    def send(*reply: object) -> None:
        with sending:
            pickle.dump(reply, replies)
            replies.flush()

    class SolutionReporter(helper.SolutionCallback):  # type: ignore[misc]
        def OnSolutionCallback(self) -> None:
            send(SOLUTION, list(self.Response().solution))

    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(
        target=_read_requests, args=(requests, helper.SolveWrapper), daemon=True
    ).start()
    while True:
        solver, model_text, parameters_text = requests.get()
        model = helper.CpModelProto()
        model.parse_text_format(model_text)
        del model_text
        parameters = helper.SatParameters()
        parameters.parse_text_format(parameters_text)

        solver.set_parameters(parameters)
        reporter = SolutionReporter()
        if model.has_objective():
            solver.add_solution_callback(reporter)
            solver.add_best_bound_callback(lambda bound: send(BOUND, bound))
        response = solver.solve(model)
        send(
            FINISHED,
            response.status.name,
            list(response.solution),
            response.best_objective_bound,
            response.deterministic_time,
        )


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _serve()
