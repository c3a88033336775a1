"""The README's questions with no compiled kernel at hand, beside the same asked again.

`first_answer wait PYTHON` sets a real session's first `solve --best` beside an earlier release.
`first_answer options` shows what each of Numba's options that are not in its manual is worth.
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from benchmarks.common import CORPUS, PROBGRAPH, apart, measure, print_table

EXAMPLES = Path(__file__).parents[1] / "examples"
SNOW = ["analyze", EXAMPLES / "exams.xlsx", "--chance-shared", "*@5% by Day"]
QUESTIONS = {
    "ProbAC, the first command": ["analyze", EXAMPLES / "valley.xml", "--remove", "harbour_tx=5"],
    "The exams, with `--solve`": [*SNOW, "--solve"],
    "The exams, with `--notice 0`": [*SNOW, "--notice", "0"],
}
REPEATS, LIMIT = 3, 5


def first_and_second(arguments: Sequence[object]) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["NUMBA_CACHE_DIR"] = scratch
        commands = ([*PROBGRAPH, *arguments, "--db", Path(scratch, name)] for name in "ab")
        return [measure(command).seconds for command in commands]


def row(title: str) -> list[str]:
    times = [first_and_second(QUESTIONS[title]) for _ in range(REPEATS)]
    first, second = map(median, zip(*times, strict=True))
    return [title, f"{first:.1f}", f"{second:.1f}", f"{first / second:.1f}"]


def wait(python: str) -> float:
    """Return all that a first `solve --best` takes beyond its limit."""
    question = "solve", CORPUS / "itc2007/set1.exam.xz", "--best", f"--time-limit={LIMIT}"
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["NUMBA_CACHE_DIR"] = scratch
        command = python, "-P", "-m", "probgraph", *question, "--db", Path(scratch, "a")
        return measure(command).seconds - LIMIT


def waits(earlier: str) -> Iterator[list[object]]:
    for turn in range(1, REPEATS + 1):
        before, now = wait(earlier), wait(sys.executable)
        yield [turn, f"{before:.1f}", f"{now:.1f}", f"{now / before:.2f}"]


def without(option: str) -> list[object]:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["NUMBA_CACHE_DIR"] = scratch
        from benchmarks import itc
        from probgraph.engine.runtime import compiler

        compiler._options().pop(option, None)
        start = time.perf_counter()
        rate = itc.best_of("set1", 1, LIMIT)[4]
        return [option, f"{time.perf_counter() - start - LIMIT:.1f}", rate]


if __name__ == "__main__":
    if "wait" in sys.argv:
        print_table(("Turn", "Earlier (s)", "Now (s)", "Ratio"), waits(sys.argv[-1]))
    elif "options" in sys.argv:
        rows = (apart(without, name) for name in ("nothing", "_nrt", "no_cfunc_wrapper"))
        print_table(("Without", "Wait (s)", "Moves priced a second"), rows)
    else:
        print_table(("Question", "First run (s)", "Second run (s)", "Ratio"), map(row, QUESTIONS))
