"""The README's questions with no compiled kernel at hand, beside the same asked again."""

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.common import PROBGRAPH, measure, print_table

EXAMPLES = Path(__file__).parents[1] / "examples"
SNOW = ["analyze", EXAMPLES / "exams.xlsx", "--chance-shared", "*@5% by Day"]
QUESTIONS = {
    "ProbAC, the first command": ["analyze", EXAMPLES / "valley.xml", "--remove", "harbour_tx=5"],
    "The exams, with `--solve`": [*SNOW, "--solve"],
    "The exams, with `--notice 0`": [*SNOW, "--notice", "0"],
}
REPEATS = 3


def first_and_second(arguments: Sequence[object]) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["NUMBA_CACHE_DIR"] = scratch
        commands = ([*PROBGRAPH, *arguments, "--db", Path(scratch, name)] for name in "ab")
        return [measure(command).seconds for command in commands]


def row(title: str) -> list[str]:
    times = [first_and_second(QUESTIONS[title]) for _ in range(REPEATS)]
    first, second = map(median, zip(*times, strict=True))
    return [title, f"{first:.1f}", f"{second:.1f}", f"{first / second:.1f}"]


if __name__ == "__main__":
    print_table(("Question", "First run (s)", "Second run (s)", "Ratio"), map(row, QUESTIONS))
