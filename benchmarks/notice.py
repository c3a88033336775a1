"""Risks at short notice on ITC 2007, and a ward's contingencies beside a loop on CP-SAT.

Name the parts to run: risks, sturdiest, ward.
"""

import logging
import resource
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

from ortools.sat.python import cp_model

import probgraph
from benchmarks.common import CORPUS, apart, compile_kernels, print_table
from probgraph.engine.complete.cp_model import CpModel
from probgraph.engine.runtime.budget import Budget
from probgraph.model.graphs import constraint_graph
from probgraph.model.schedule.roster import KIND, WORK
from probgraph.workspace.planning import sturdiest_of

SNOW = probgraph.Loss("*", mode="shared", by="Day", chance=0.02)
Rows = Iterator[list[object]]


def _run(name: str) -> tuple[probgraph.Network, probgraph.Result, float]:
    logging.getLogger("probgraph").disabled = True
    network, start = probgraph.read(CORPUS / f"itc2007/{name}.exam.xz"), time.perf_counter()
    run = probgraph.analyze(network, SNOW, plan=CORPUS / f"itc2007/{name}.sln", notice=0, seed=1)
    return network, run, time.perf_counter() - start


def _span(ends: Any) -> str:
    return f"{ends[0]:.2%} to {ends[1]:.2%}"


def _megabytes() -> str:
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f}"


def _risk(name: str) -> list[object]:
    _, run, seconds = _run(name)
    found = run.summary()
    low, high = found["unsolvable_interval"]
    width = f"{(high - low) / found['unsolvable_probability']:.2f}"
    others = _span(found["least_risk_interval"]), _span(found["foreseen_interval"])
    return [name, _span([low, high]), width, *others, f"{seconds:.0f}", _megabytes()]


def risks() -> Rows:
    yield ["Set", "Replayed", "Width, in risks", "Least", "Foreseen", "Seconds", "Peak (MB)"]
    for name in [name for name in sys.argv if name.startswith("set")] or [
        "set1",
        "set2",
        "set4",
        "set6",
    ]:
        yield apart(_risk, name)


def _sturdiest(name: str) -> list[object]:
    network, run, _ = _run(name)
    found = sturdiest_of(network, run, 60)
    risks = _span(found["given_unsolvable_interval"]), _span(found["unsolvable_interval"])
    penalties = f"{found['given_penalty']:,} to {found['penalty']:,}"
    return [name, *risks, found["distance"], penalties, _megabytes()]


def sturdiest() -> Rows:
    yield ["Set", "Published plan", "Sturdiest found", "Exams moved", "Penalty", "Peak (MB)"]
    yield apart(_sturdiest, "set6")


def _ward() -> tuple[probgraph.Network, list[probgraph.Loss]]:
    """As saved, no roster meets the cover, so it is read as a target that the plan sets."""
    logging.getLogger("probgraph").disabled = True
    network = probgraph.read(CORPUS / "rosters/ward-grid.xlsx", sheets={"Cover": "target"})
    shifts = network.attributes.of_values[KIND][WORK]
    return network, [
        probgraph.Loss(
            name, values=[v for v in domain if v in shifts], mode="together", chance=0.03
        )
        for name, domain in network.domains.items()
        if set(domain) & set(shifts)
    ]


def _ours() -> tuple[float, list[int], int]:
    network, losses = _ward()
    compile_kernels()
    start = time.perf_counter()
    found = probgraph.contingencies(network, losses, notice=0)
    moves = [-1 if row["move_count"] is None else row["move_count"] for row in found["items"]]
    return time.perf_counter() - start, sorted(moves), found["open_count"] + found["unproved_count"]


def _theirs() -> tuple[float, list[int]]:
    """Build one model, and solve a copy of it for each loss, with the solver's defaults."""
    network, losses = _ward()
    start, moves, plan = time.perf_counter(), [], network.plan or {}
    cp = CpModel(constraint_graph(network), Budget())
    days = network.attributes.of_variables["Day"]
    day_of = {name: number for number, day in enumerate(days) for name in days[day]}
    stays = {name: cp.literal(name, own.index(plan[name])) for name, own in cp.domains.items()}
    for loss in losses:
        (name,) = loss.patterns
        lost = [
            cp.literal(name, at)
            for at, value in enumerate(cp.domains[name])
            if value in (loss.listed or ())
        ]
        model, solver = cp.model.clone(), cp_model.CpSolver()
        model.add_bool_and([~literal for literal in lost])
        model.add_bool_and([stays[other] for other in stays if day_of[other] < day_of[name]])
        model.maximize(sum(stays.values()))
        is_solved = solver.solve(model) == cp_model.OPTIMAL
        moves.append(len(stays) - round(solver.objective_value) if is_solved else -1)
    return time.perf_counter() - start, sorted(moves)


def ward() -> Rows:
    yield ["Losses", "CP-SAT (s)", "probgraph (s)", "Ratio", "Not proved", "Same moves"]
    (theirs, expected), (ours, moves, unproved) = apart(_theirs), apart(_ours)
    yield [
        len(moves),
        f"{theirs:.1f}",
        f"{ours:.1f}",
        f"{theirs / ours:.1f}",
        unproved,
        moves == expected,
    ]


PARTS: list[Callable[[], Rows]] = [risks, sturdiest, ward]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv or not sys.argv[1:]:
            rows = part()
            print_table(list(map(str, next(rows))), rows)
