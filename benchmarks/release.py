"""Every solving workload beside an earlier release, in turns: `release PYTHON [SUITE...]`.

PYTHON is the interpreter of an environment that has the earlier release installed. The suites are
solve, rosters, sessions, rare and repairs.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.common import compile_kernels, print_table, shared_json

SUITES = ("solve", "rosters", "sessions", "rare", "repairs")


def figures(suite: str, key: Any) -> str:
    """Run one workload on whichever probgraph this process has."""
    from benchmarks import repairs, risks, rosters, solve

    entry = shared_json(f"benchmark/{suite}.json")[key]
    compile_kernels()
    if suite == "solve":
        settled = solve.ours(entry, 1)[0]
        return f"{sum(settled.values()) - settled['undecided']:,} samples"
    if suite == "rosters":
        return f"{rosters.ours(key)[0]:,} samples"
    if suite == "repairs":
        found, seconds, _ = repairs.ours(entry)
        return f"{found['move_count']} moves, at least {found['least_moves']}, {seconds:.1f} s"
    found, seconds, _ = risks.ours(entry)
    ends = found["unsolvable_bounds" if suite == "sessions" else "unsolvable_interval"]
    return f"{risks.span(ends)}, {seconds:.2f} s"


def rows(earlier: str, suites: list[str], folder: Path) -> Iterator[list[object]]:
    # From this folder the benchmarks can be imported, and the checkout's probgraph cannot.
    (folder / "benchmarks").symlink_to(Path(__file__).resolve().parent)
    for suite in suites:
        entries = shared_json(f"benchmark/{suite}.json")
        for key in entries if isinstance(entries, dict) else range(len(entries)):
            name = key if isinstance(key, str) else Path(entries[key]["file"]).name
            arguments = "-E", "-m", "benchmarks.release", "--one", json.dumps([suite, key])
            both = [
                subprocess.check_output([python, *arguments], cwd=place, text=True).strip()
                for python, place in ((earlier, folder), (sys.executable, Path.cwd()))
            ]
            yield [suite, name.partition(".")[0], *both]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(figures(*json.loads(sys.argv[2])))
    elif sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            found = rows(sys.argv[1], sys.argv[2:] or list(SUITES), Path(scratch))
            print_table(("Suite", "Workload", "The release", "Now"), found)
    else:
        print(__doc__)
