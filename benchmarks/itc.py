"""Timetables with rooms and penalties, on the sessions of ITC 2007.

Name the parts to run: solve, best, repairs, peer, changes, risk, students. Each timetable is
checked and priced by `itc_check.py`.
"""

import importlib.util
import logging
import lzma
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import probgraph
from benchmarks.common import CORPUS, SHARED, apart, print_table, shared_json
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.resolving import resolve
from probgraph.questions import solve as solving
from probgraph.results.verdict import Solved

SECONDS = 60
FOLDER = CORPUS / "itc2007"
Rows = Iterator[list[object]]


def _checker() -> Any:
    spec = importlib.util.spec_from_file_location("itc_check", SHARED / "benchmark/itc_check.py")
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    sys.modules["itc_check"] = module
    spec.loader.exec_module(module)
    return module


def _session(name: str) -> Any:
    return _checker().parse(_checker().text_of(FOLDER / f"{name}.exam.xz"))


def network_of(name: str) -> probgraph.Network:
    logging.getLogger("probgraph").disabled = True
    return probgraph.read(FOLDER / f"{name}.exam.xz")


def sets() -> dict[str, Any]:
    entries = shared_json("benchmark/itc2007.json")
    return {Path(name).name.partition(".")[0]: entry for name, entry in entries.items()}


def _lost(name: str, entry: dict[str, Any]) -> set[tuple[int, int]]:
    rooms = entry["rooms"] or range(len(_session(name).rooms))
    return {(period, room) for period in entry["periods"] for room in rooms}


def _checked_cost(name: str, solution: Any, rooms: Any, lost: Any = ()) -> int:
    timetable = [(period, int(next(iter(rooms[exam])))) for exam, period in solution.items()]
    session = _session(name)
    faults = [*_checker().broken(session, timetable), *set(timetable).intersection(lost)]
    if faults:
        sys.exit(f"{name}: {faults}")
    return int(_checker().costs(session, timetable).total())


def _megabytes() -> str:
    """Of this process, and of the largest solver that it started and has ended."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return f"{sum(usage.ru_maxrss for usage in usages) / 1000:.0f}"


def _solve(name: str) -> list[object]:
    network, start = network_of(name), time.perf_counter()
    found = probgraph.solve(network, time_limit=SECONDS)
    seconds = time.perf_counter() - start
    cost = found["solution"] and _checked_cost(name, found["solution"], found["rooms"])
    return [name, cost, f"{seconds:.1f}", _megabytes()]


def solve() -> Rows:
    yield ["Set", "Penalty", "Seconds", "Peak (MB)"]
    for name in sets():
        yield apart(_solve, name)


def best_of(name: str, by_winner: int, seconds: float = SECONDS) -> list[object]:
    network = network_of(name)
    found = solving.solve(constraint_graph(network), resolve(network, []), seconds, 1, best=True)
    if not isinstance(found, Solved):
        return [name, by_winner, "none", "", "", _megabytes()]
    cost = _checked_cost(name, found.solution, found.seating)
    rate = f"{found.moves_priced / seconds:,.0f}"
    return [name, by_winner, cost, f"{cost / by_winner:.2f}", rate, _megabytes()]


def best() -> Rows:
    yield ["Set", "The winner", "probgraph", "Ratio", "Moves priced a second", "Peak (MB)"]
    for name, entry in sets().items():
        yield apart(best_of, name, entry["by_winner"])


def repair_of(
    name: str, entry: dict[str, Any], max_changes: int | None, seconds: float = SECONDS
) -> list[object]:
    rooms = entry["rooms"] and list(map(str, entry["rooms"]))
    loss = probgraph.Loss(values=entry["periods"], mode="together", rooms=rooms)
    plan = FOLDER / f"{name}.sln"
    found = probgraph.repair(
        network_of(name), loss, plan=plan, max_changes=max_changes, time_limit=seconds
    )
    cost = _checked_cost(name, found["solution"], found["rooms"], _lost(name, entry))
    return [f"{found['move_count']} + {found['room_changes']}", cost, _megabytes()]


def each_repair() -> Iterator[tuple[str, str, dict[str, Any]]]:
    for name, about in sets().items():
        for entry in about["repairs"]:
            yield name, f"{name}, {'a room' if entry['rooms'] else 'two periods'}", entry


def repairs() -> Rows:
    yield ["Loss", "Reference", "Its penalty", "Moves + room changes", "Penalty", "Peak (MB)"]
    for name, label, entry in each_repair():
        reference = f"{entry['move_count']} + {entry['room_changes']}", entry["penalty_if_ignored"]
        yield [label, *reference, *apart(repair_of, name, entry, None)]


def _peer(name: str, entry: dict[str, Any]) -> list[object]:
    from benchmarks import itc_peer

    plan = _checker().parse_timetable((FOLDER / f"{name}.sln").read_text())
    found = itc_peer.repair(_session(name), plan, _lost(name, entry), SECONDS)
    return ["none" if found is None else f"{found[0]} + {found[1]}", _megabytes()]


def peer() -> Rows:
    yield ["Loss", "CP-SAT's moves + room changes", "Peak (MB)"]
    for name, label, entry in each_repair():
        yield [label, *apart(_peer, name, entry)]


def changes() -> Rows:
    yield ["Loss", "Most changes", "Reference", "Moves + room changes", "Penalty", "Peak (MB)"]
    for name, label, entry in each_repair():
        for most, reference in entry["penalty_by_changes"].items():
            yield [label, most, reference, *apart(repair_of, name, entry, int(most))]


def _risk(name: str) -> list[object]:
    loss = probgraph.Loss(rooms="*", mode="shared", by="Day", chance=0.01)
    network, start = network_of(name), time.perf_counter()
    found = probgraph.analyze(network, loss, solve=True, seed=1).summary()
    low, high = found["unsolvable_interval"]
    seconds = f"{time.perf_counter() - start:.0f}"
    return [name, f"{low:.2%} to {high:.2%}", found["samples"], seconds, _megabytes()]


def risk() -> Rows:
    yield ["Set", "Risk, if each room closes on 1% of days", "Samples", "Seconds", "Peak (MB)"]
    yield apart(_risk, "set1")


def _with_more_students(factor: int) -> list[object]:
    """Each student comes so many times, and each room grows to match."""
    lines, section = [], ""
    for line in lzma.decompress((FOLDER / "set1.exam.xz").read_bytes()).decode().splitlines():
        cells = [cell for cell in line.split(",") if cell.strip()]
        section = line if line.startswith("[") else section
        if cells and line != section and section.startswith("[Exams"):
            copies = (int(cell) * factor + copy for cell in cells[1:] for copy in range(factor))
            line = ",".join([cells[0], *map(str, copies)])
        elif cells and line != section and section.startswith("[Rooms:"):
            line = f"{int(cells[0]) * factor},{cells[1]}"
        lines.append(line)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "more.exam").write_text("\n".join(lines))
        network = probgraph.read(Path(folder, "more.exam"))
    probgraph.solve(network, best=True, time_limit=10)
    return [f"{sum(map(len, network.extras.people['Student'].values())):,}", _megabytes()]


def students() -> Rows:
    yield ["Enrolments in set1", "Peak of solve --best (MB)"]
    for factor in (1, 10):
        yield apart(_with_more_students, factor)


PARTS: list[Callable[[], Rows]] = [solve, best, repairs, peer, changes, risk, students]

if __name__ == "__main__":
    apart(_solve, "set2")  # This compiles the kernels.
    for part in PARTS:
        if part.__name__ in sys.argv or not sys.argv[1:]:
            rows = part()
            print_table(list(map(str, next(rows))), rows)
