"""What the benchmarks share."""

import importlib.util
import json
import lzma
import operator
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from unittest.mock import patch

T = TypeVar("T")
SHARED = Path(__file__).resolve().parents[2] / "shared"
CORPUS = SHARED / "corpus"
PROBGRAPH = [sys.executable, "-m", "probgraph"]


class Process(NamedTuple):
    seconds: float
    megabytes: float
    """Its peak resident memory."""
    status: int
    output: str


def measure(command: Sequence[object], check: bool = True) -> Process:
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if check and child.returncode:
        sys.exit(f"{command} failed:\n{output}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Process(time.perf_counter() - start, megabytes, child.returncode, output)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Return the best time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def ace_jar() -> Path:
    # Importing pycsp3 has side effects, so it is only located.
    found = importlib.util.find_spec("pycsp3")
    if not found or not found.origin:
        sys.exit("This benchmark needs Java, and the ACE solver: pip install '.[ace]'")
    return next(Path(found.origin).parent.glob("solvers/ace/ACE*.jar"))


def plain_copy(compressed: Path, folder: Path) -> Path:
    copy = folder / compressed.stem
    copy.write_bytes(lzma.decompress(compressed.read_bytes()))
    return copy


def shared_json(path: str) -> Any:
    if not (SHARED / path).exists():
        sys.exit(f"This benchmark reads {path} in the folder 'shared' beside the checkout.")
    return json.loads((SHARED / path).read_text())


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, a row as soon as it is measured."""
    print(f"| {' | '.join(headings)} |\n| --- |{' ---: |' * (len(headings) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def always_sampling() -> AbstractContextManager[object]:
    """Hide the number of outcomes, so that a few of them are not enumerated instead."""
    return patch("probgraph.model.losses.draws.Draws.outcomes", return_value=None)


def apart(work: Callable[..., T], *arguments: object) -> T:
    """Run a function in a new process, which has learnt and allocated nothing."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def compile_kernels() -> None:
    """Have them all in the cache, so that no measured job is interpreted, or waits."""
    import probgraph

    clashes = dict.fromkeys(combinations("abc", 2), operator.ne)
    network = probgraph.build(
        dict.fromkeys("abc", range(3)), clashes, counts=[probgraph.Count([*"abc"], 0, at_most=1)]
    )
    with patch("probgraph.engine.runtime.interpreter.SECONDS_IN_ALL", -1):
        probgraph.analyze(network, probgraph.Loss("*", chance=0.5), solve=True)
