"""The plain SAT loop of the shared folder, which the solving benchmarks are compared with."""

import importlib.util
import time
from typing import Any

import numpy as np

import probgraph
from benchmarks.common import SHARED

SOLVERS = "cadical195", "glucose4"


def sat_loop() -> Any:
    found = importlib.util.spec_from_file_location("sat_loop", SHARED / "benchmark/sat_loop.py")
    assert found and found.loader
    found.loader.exec_module(module := importlib.util.module_from_spec(found))
    return module


def count_decided(workload: Any, solver: str, seconds: float) -> int:
    loop = sat_loop()
    network, chance = probgraph.read(SHARED / workload["file"]), np.random.default_rng(1)
    draws = list(loop.draws(network.domains, workload["losses"]))
    end, done = time.perf_counter() + seconds, 0
    encoding = loop.Encoding(network, solver)
    while time.perf_counter() < end:
        # As in the peer's own race, drawing its samples is not timed.
        drawing = time.perf_counter()
        samples = encoding.sample(draws, 256, chance)
        end += time.perf_counter() - drawing
        for lost in samples:
            verdict = encoding.solve(lost)
            if time.perf_counter() >= end:
                break
            done += verdict is not None
    encoding.solver.delete()
    return done
