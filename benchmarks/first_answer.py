"""The README's question with no compiled kernel at hand, beside the same with all of them."""

import os
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.common import PROBGRAPH, measure, print_table

EXAMPLE = Path(__file__).parents[1] / "examples/exams.xlsx"
QUESTION = ["analyze", EXAMPLE, "--chance-shared", "*@5% by Day", "--solve"]
# Samples cannot be drawn without the compiler, and many of them use every kernel.
LARGE = ["analyze", EXAMPLE, "--chance", "*@30%", "--solve", "--samples", "100000"]
REPEATS = 5


def timed(arguments: list[object], folder: Path, cache: str) -> float:
    os.environ["NUMBA_CACHE_DIR"] = str(folder / cache)
    (database := folder / "b.db").unlink(missing_ok=True)
    return measure([*PROBGRAPH, *arguments, "--db", database]).seconds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        timed(LARGE, Path(scratch), "full")
        caches = [(f"empty{n}", "full") for n in range(REPEATS)]
        times = [[timed(QUESTION, Path(scratch), cache) for cache in pair] for pair in caches]
        first, later = map(median, zip(*times, strict=True))
        row = f"{first:.2f}", f"{later:.2f}", f"{first / later:.2f}"
        print_table(("First run (s)", "Later run (s)", "Ratio"), [row])
