"""The whole process of importing enrolments, beside that of importing Rlfap-scen-11."""

import lzma
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.common import CORPUS, PROBGRAPH, Process, measure, print_table

REPEATS = 5


def imported(arguments: list[object], database: Path) -> Process:
    database.unlink(missing_ok=True)
    measure([*PROBGRAPH, "db", "upgrade", "--db", database])
    return measure([*PROBGRAPH, "import", *arguments, "--db", database])


def rows(folder: Path) -> Iterator[list[object]]:
    real, tenfold = CORPUS / "exams/kfu-s-93.csv.xz", folder / "tenfold.csv"
    header, *lines = lzma.decompress(real.read_bytes()).decode().split()
    # Ten colleges, each with students and exams of its own.
    copies = (f"{n}-{line.replace(',', f',{n}-')}" for n in range(10) for line in lines)
    tenfold.write_text("\n".join([header, *copies]))
    jobs: dict[str, list[object]] = {
        "Rlfap-scen-11": [CORPUS / "xcsp3/Rlfap-scen-11.xml.lzma"],
        "kfu-s-93": ["--groups", real, "--values", "1..22"],
        "Ten times its rows": ["--groups", tenfold, "--values", "1..22"],
    }
    rounds = [[imported(job, folder / "b.db") for job in jobs.values()] for _ in range(REPEATS)]
    above = None
    for name, processes in zip(jobs, zip(*rounds, strict=True), strict=True):
        seconds = median(process.seconds for process in processes)
        ratio = f"{seconds / above:.2f}" if above else ""
        yield [name, f"{seconds:.2f}", ratio, f"{processes[0].megabytes:.0f}"]
        above = seconds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table(("Import", "Seconds", "Times the row above", "Peak (MB)"), rows(Path(scratch)))
