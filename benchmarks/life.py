"""Moving an exam by hand and publishing, on ITC 2007's set1: `python -m benchmarks.life`.

The peer of `places` is one `repair` for each slot, in as much time in all. The peer of publishing
builds each student's calendar with icalendar alone, and writes no page and no workbook.
"""

import tempfile
import time
from pathlib import Path

from icalendar import Calendar

import probgraph
from benchmarks.common import CORPUS, print_table, seconds
from probgraph.feedback import Collector, listening
from probgraph.workspace.desk import Desk
from probgraph.workspace.placing import Placing

SECONDS = 10.0


def exams_to_move(network: probgraph.Network) -> list[str]:
    """Return the exam of the median size, that of the upper decile, and the largest."""
    assert network.extras.rooms is not None
    by_size = sorted(network.domains, key=network.extras.rooms.sizes.__getitem__)
    return [by_size[len(by_size) // 2], by_size[len(by_size) * 9 // 10], by_size[-1]]


def places_of(workspace: probgraph.Workspace, exam: str) -> list[object]:
    def glance() -> None:
        current = Desk(workspace).in_use("set1")
        Placing(current.network, current.plan.situation, exam).at_a_glance()

    start = time.perf_counter()
    places = workspace.places("set1", exam, time_limit=SECONDS)["places"]
    took = time.perf_counter() - start
    network, status = workspace.network("set1"), workspace.status("set1")
    plan = {
        name: (slot, (status["rooms"] or {})[name])
        for name, slot in (status["solution"] or {}).items()
    }
    start, by_repairs = time.perf_counter(), 0
    for slot in network.domains[exam]:
        limit = SECONDS / len(network.domains[exam])
        found = probgraph.repair(network, plan=plan, move={exam: slot}, time_limit=limit)
        by_repairs += found["solvable"] is False or found["move_count"] == found["least_moves"]
    by_repairs += len(places) - len(network.domains[exam])
    return [
        exam,
        f"{seconds(glance, 3):.2f}",
        f"{took:.1f}",
        f"{sum(place['solvable'] is not None for place in places)} of {len(places)}",
        sum(place["is_best"] for place in places),
        f"{by_repairs} in {time.perf_counter() - start:.0f} s",
    ]


def calendars_by_the_library(edition: Path, folder: Path) -> float:
    read = {
        path.name: Calendar.from_ical(path.read_bytes()) for path in edition.glob("people/*.ics")
    }
    start = time.perf_counter()
    for name, calendar in read.items():
        (folder / name).write_bytes(calendar.to_ical())
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as name, listening(Collector()):
        folder = Path(name)
        workspace = probgraph.Workspace(folder / "life.db")
        workspace.import_file(CORPUS / "itc2007/set1.exam.xz", name="set1")
        workspace.use("set1", plan=CORPUS / "itc2007/set1.sln")
        exams = exams_to_move(workspace.network("set1"))
        workspace.places("set1", exams[0], time_limit=SECONDS)  # It compiles the kernels.
        headings = "exam", "colours (s)", "refined (s)", "decided", "proved", "proved by repairs"
        print_table(headings, [places_of(workspace, exam) for exam in exams])
        first = seconds(lambda: workspace.publish("set1", folder / "edition"))
        workspace.repair("set1", probgraph.Loss(values=3, mode="together"), time_limit=5, use=True)
        second = seconds(lambda: workspace.publish("set1", folder / "edition"))
        peer = calendars_by_the_library(folder / "edition", folder)
        rows = [[f"{first:.1f}", f"{second:.1f}", f"{peer:.1f}", f"{first / peer:.2f}"]]
        print_table(("first edition (s)", "second (s)", "calendars alone (s)", "ratio"), rows)


if __name__ == "__main__":
    main()
