"""The peer for repairs with rooms: CP-SAT, with a Boolean for each exam, period and room."""

import os
import time
from collections import defaultdict
from itertools import product
from typing import Any

from ortools.sat.python import cp_model


def repair(
    session: Any, plan: list[tuple[int, int]], lost: set[tuple[int, int]], seconds: float
) -> tuple[int, int] | None:
    """Return the fewest moves and room changes found. Building the model counts as its time."""
    start, model = time.perf_counter(), cp_model.CpModel()
    exams, periods = range(len(plan)), range(len(session.periods))
    in_period = {key: model.new_bool_var("") for key in product(exams, periods)}
    guests: dict[tuple[int, int], dict[int, Any]] = defaultdict(dict)
    for exam, period in in_period:
        options = []
        for room, (seats, _) in enumerate(session.rooms):
            is_long_enough = session.minutes[exam] <= session.periods[period][2]
            if is_long_enough and seats >= session.sizes[exam] and (period, room) not in lost:
                options.append(guests[period, room].setdefault(exam, model.new_bool_var("")))
        model.add_exactly_one([~in_period[exam, period], *options])
    numbers = [sum(period * in_period[exam, period] for period in periods) for exam in exams]
    for exam in exams:
        model.add_exactly_one(in_period[exam, period] for period in periods)
    for (first, second), period in product(session.shared, periods):
        model.add_at_most_one(in_period[first, period], in_period[second, period])
    for first, rule, second in session.rules:
        a, b = numbers[first], numbers[second]
        model.add({"AFTER": a > b, "EXCLUSION": a != b, "EXAM_COINCIDENCE": a == b}[rule])
    for (_, room), inside in guests.items():
        seats = session.rooms[room][0]
        sizes = {exam: seats if exam in session.alone else session.sizes[exam] for exam in inside}
        model.add(sum(sizes[exam] * is_there for exam, is_there in inside.items()) <= seats)
    stays = sum(in_period[exam, period] for exam, (period, _) in enumerate(plan))
    keeps = sum(guests[place].get(exam, 0) for exam, place in enumerate(plan))
    model.maximize(len(plan) * stays + keeps)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(seconds - (time.perf_counter() - start), 1)
    solver.parameters.num_workers = max(os.cpu_count() or 1, 8)
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return len(plan) - solver.value(stays), solver.value(stays) - solver.value(keeps)
