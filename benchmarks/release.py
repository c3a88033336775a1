"""Every solving workload beside an earlier release, in turns: `release PYTHON [SUITE...]`.

PYTHON is the interpreter of an environment that has the earlier release installed. The suites are
solve, rosters, sessions, rare, repairs and itc2007.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.common import compile_kernels, print_table, shared_json

SUITES = ("solve", "rosters", "sessions", "rare", "repairs", "itc2007")
ITC_SECONDS = 20


def itc_workloads() -> Iterator[tuple[str, list[Any]]]:
    from benchmarks import itc

    for name in itc.sets():
        yield f"{name}, best", ["best", name]
        yield f"{name}, at short notice", ["notice", name]
    for name, label, entry in itc.each_repair():
        yield label, ["repair", name, entry, None]
        for most in entry["penalty_by_changes"]:
            yield f"{label}, {most} changes", ["repair", name, entry, int(most)]


def itc_figures(question: str, name: str, *more: Any) -> str:
    import probgraph
    from benchmarks import itc

    network = itc.network_of(name)
    probgraph.solve(network, best=True, time_limit=1)
    if question == "best":
        _, _, penalty, _, rate, _ = itc.best_of(name, 1, ITC_SECONDS)
        return f"penalty {penalty}, {rate} moves a second"
    if question == "repair":
        changes, penalty, _ = itc.repair_of(name, more[0], more[1], ITC_SECONDS)
        return f"{changes} changes, penalty {penalty}"
    snow = probgraph.Loss("*", mode="shared", by="Day", chance=0.02)
    start = time.perf_counter()
    run = probgraph.analyze(network, snow, plan=itc.FOLDER / f"{name}.sln", notice=0, seed=1)
    low, high = run.summary()["unsolvable_interval"]
    return f"{low:.2%} to {high:.2%}, {time.perf_counter() - start:.0f} s"


def workloads(suite: str) -> Iterator[tuple[str, Any]]:
    if suite == "itc2007":
        yield from itc_workloads()
        return
    entries = shared_json(f"benchmark/{suite}.json")
    for key in entries if isinstance(entries, dict) else range(len(entries)):
        name = key if isinstance(key, str) else Path(entries[key]["file"]).name
        yield name.partition(".")[0], key


def figures(suite: str, key: Any) -> str:
    """Run one workload on whichever probgraph this process has."""
    from benchmarks import repairs, risks, rosters, solve

    compile_kernels()
    if suite == "itc2007":
        return itc_figures(*key)
    entry = shared_json(f"benchmark/{suite}.json")[key]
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
        for name, key in workloads(suite):
            arguments = "-E", "-m", "benchmarks.release", "--one", json.dumps([suite, key])
            both = [
                subprocess.check_output([python, *arguments], cwd=place, text=True).strip()
                for python, place in ((earlier, folder), (sys.executable, Path.cwd()))
            ]
            yield [suite, name, *both]


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(figures(*json.loads(sys.argv[2])))
    elif sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            found = rows(sys.argv[1], sys.argv[2:] or list(SUITES), Path(scratch))
            print_table(("Suite", "Workload", "The release", "Now"), found)
    else:
        print(__doc__)
