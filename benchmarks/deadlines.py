"""How long `repair` goes on after its time limit, and after Ctrl-C, on 5,000 exams with seats."""

import json
import operator
import random
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import probgraph
from benchmarks.common import PROBGRAPH, compile_kernels, measure, print_table

EXAMS, SLOTS, STUDENTS, EXAMS_A_STUDENT = 5000, 40, 12_000, 5
LOST = "1..7"
# In seconds. Left alone, the repair ends after about three.
STOPS = 1, 2


def store_session(folder: Path) -> None:
    """Make up a session around a valid plan, whose seats only just suffice after the loss."""
    chooser = random.Random(1)
    plan = {f"E{number}": 1 + number % SLOTS for number in range(EXAMS)}
    sizes = [chooser.randint(5, 60) for _ in plan]
    clashes = {}
    for _ in range(STUDENTS):
        sat = sorted(chooser.sample(list(plan), EXAMS_A_STUDENT))
        for first, second in combinations(sat, 2):
            if plan[first] != plan[second]:
                clashes[first, second] = operator.ne
    seats = int(1.22 * sum(sizes) / SLOTS)
    slots = range(1, SLOTS + 1)
    counts = [probgraph.Count(plan, slot, weights=sizes, at_most=seats) for slot in slots]
    network = probgraph.build(dict.fromkeys(plan, slots), clashes, counts=counts)
    with probgraph.Workspace(folder / "probgraph.db") as workspace:
        workspace.add(network, "session")
    (folder / "plan.json").write_text(json.dumps(plan))


def rows(folder: Path) -> Iterator[list[object]]:
    command = [*PROBGRAPH, "repair", "session", f"--event=*={LOST}", "--format=json"]
    command += [f"--plan={folder / 'plan.json'}", f"--db={folder / 'probgraph.db'}"]
    measure([*command, "--time-limit=20"])  # It may have to compile.
    for seconds in STOPS:
        ended = measure([*command, f"--time-limit={seconds}"])
        moves = json.loads(ended.output[ended.output.index("{") :])["move_count"]
        yield [f"Time limit of {seconds} s", f"{ended.seconds - seconds:.1f}", moves]
    for seconds in STOPS:
        answer = folder / "answer.json"
        with answer.open("w") as out, subprocess.Popen(command, stdout=out) as process:
            time.sleep(seconds)
            process.send_signal(signal.SIGINT)
            start = time.perf_counter()
        moves = json.loads(answer.read_text() or "{}").get("move_count")
        yield [f"Ctrl-C after {seconds} s", f"{time.perf_counter() - start:.1f}", moves]


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    compile_kernels()
    with tempfile.TemporaryDirectory() as scratch:
        store_session(Path(scratch))
        print_table(("Stopped by", "Seconds more", "Moves"), rows(Path(scratch)))
