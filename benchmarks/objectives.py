"""`solve --best` on nurse rosters with their own objectives, beside plain CP-SAT. Equal times."""

import logging
import sys
import time
from collections.abc import Iterator

import probgraph
from benchmarks.common import SHARED, apart, print_table, shared_json

SECONDS = int(sys.argv[1]) if sys.argv[1:] else 60


def ours(file: str) -> tuple[float | None, float | None, float]:
    from cpmpy.tools.io.nurserostering import load_nurserostering

    logging.getLogger("probgraph").disabled = True
    model, start = load_nurserostering(file), time.perf_counter()
    found = probgraph.solve(model, best=True, time_limit=SECONDS)
    return found["penalty"], found["least_penalty"], time.perf_counter() - start


def theirs(file: str) -> tuple[int, float]:
    from cpmpy.tools.io.nurserostering import load_nurserostering

    model, start = load_nurserostering(file), time.perf_counter()
    model.solve(solver="ortools", time_limit=SECONDS)
    return model.objective_value(), time.perf_counter() - start


def rows() -> Iterator[list[object]]:
    for name, entry in shared_json("benchmark/rosters.json").items():
        plain, plain_seconds = apart(theirs, str(SHARED / entry["file"]))
        penalty, least, seconds = apart(ours, str(SHARED / entry["file"]))
        ratio = f"{penalty / plain:.3f}" if penalty else ""
        yield [name, plain, f"{plain_seconds:.0f}", penalty, least, f"{seconds:.0f}", ratio]


if __name__ == "__main__":
    headings = "CP-SAT", "Seconds", "probgraph", "Proved least", "Seconds", "Ratio"
    print_table(("Roster", *headings), rows())
