"""The whole process of `analyze FILE`, beside ACE loading it and enforcing arc consistency."""

import compileall
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median

import probgraph
from benchmarks.common import (
    CORPUS,
    PROBGRAPH,
    Process,
    ace_jar,
    measure,
    plain_copy,
    print_table,
    shared_json,
)

INSTANCES = (
    "Rlfap-scen-11",
    "Rlfap-ext-scen-11-f12_c18",
    "rand-2-27-27-351-163-3",
    "ehi-90-315-72",
    "Knights-025-09",
    "driverlogw-09",
    "RoomMate-sr0100-70-int",
)
REPEATS = 5


def analyze(
    file: Path, remove: dict[str, int], folder: Path, check: str = "--no-check"
) -> tuple[Process, float]:
    """Return the process, and the megabytes on disk, for a database that holds nothing else."""
    database = folder / "benchmark.db"
    database.unlink(missing_ok=True)
    measure([*PROBGRAPH, "db", "upgrade", "--db", database])
    removals = [f"--remove={name}={k}" for name, k in remove.items()]
    process = measure([*PROBGRAPH, "analyze", file, *removals, check, "--db", database])
    return process, database.stat().st_size / 1e6


def rows(folder: Path) -> Iterator[list[object]]:
    expected, ratios = shared_json("corpus/expected.json"), []
    checked = []
    for name in INSTANCES:
        entry = f"xcsp3/{name}.xml.lzma"
        # The corpus's hypothesis with the largest cascade, so that ProbAC has work to do.
        remove = max(expected[entry]["analyses"], key=lambda found: found["propagate"])["remove"]
        ace = ["java", "-jar", ace_jar(), plain_copy(CORPUS / entry, folder), "-search=false"]
        pairs = [(measure(ace), *analyze(CORPUS / entry, remove, folder)) for _ in range(REPEATS)]
        theirs = median(pair[0].seconds for pair in pairs)
        ours = median(pair[1].seconds for pair in pairs)
        ratios.append(theirs / ours)
        costs = f"{max(pair[1].megabytes for pair in pairs):.0f}", f"{pairs[0][2]:.2f}"
        checks = (analyze(CORPUS / entry, remove, folder, "--check") for _ in range(REPEATS))
        checked.append(theirs / (longer := median(process.seconds for process, _ in checks)))
        times = (theirs, ours, ratios[-1], longer, checked[-1])
        yield [name, *(f"{figure:.2f}" for figure in times), *costs]
    means = [f"{geometric_mean(found):.2f}" for found in (ratios, checked)]
    yield ["Geometric mean", "", "", means[0], "", means[1], "", ""]
    for file in sorted((CORPUS / "large").iterdir()):
        process, disk = analyze(file, {"x[0]": 100}, folder)
        yield [
            file.stem,
            "",
            f"{process.seconds:.2f}",
            *[""] * 3,
            f"{process.megabytes:.0f}",
            f"{disk:.2f}",
        ]


if __name__ == "__main__":
    compileall.compile_dir(Path(probgraph.__file__).parent, quiet=1)  # As pip does on installing.
    with tempfile.TemporaryDirectory() as scratch:
        headings = "Instance", "ACE (s)", "`--no-check` (s)", "Ratio", "Checked (s)", "Ratio"
        print_table((*headings, "Peak (MB)", "Disk (MB)"), rows(Path(scratch)))
