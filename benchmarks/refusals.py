"""The time and memory that it takes to refuse a file past a limit."""

import gzip
import io
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from benchmarks.common import PROBGRAPH, apart, measure, print_table


def instance(variables: str, constraints: str = "") -> bytes:
    parts = f"<variables>{variables}</variables><constraints>{constraints}</constraints>"
    return f'<instance format="XCSP3" type="CSP">{parts}</instance>'.encode()


def workbook(row: int, column: int, padding: int = 0) -> bytes:
    with xlsxwriter.Workbook(out := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(row, column, 1)
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as book, book.open("x.xml", "w") as part:
        for _ in range(padding):
            part.write(b" " * 2**20)
    return out.getvalue()


def files() -> dict[str, bytes]:
    return {
        "A domain `0..2000000000`": instance('<var id="x">0..2000000000</var>'),
        "An array `[100000][100000]`": instance(
            '<array id="x" size="[100000][100000]">0 1</array>'
        ),
        "`allDifferent` on 100,000 variables": instance(
            '<array id="x" size="[100000]">0 1</array>', "<allDifferent>x[]</allDifferent>"
        ),
        "An expression 100,000 deep": instance(
            '<var id="x">0 1</var>', f"<intension>{'not(' * 100_000}x{')' * 100_000}</intension>"
        ),
        "A gzip file of 4 GB of spaces": gzip.compress(b" " * 2**24) * 256,
        "A workbook that spans 17 billion cells": workbook(2**20 - 1, 2**14 - 1),
        "A workbook that spans 20 million cells": workbook(10**6, 19),
        "A workbook that unpacks to 130 MB": workbook(1, 1, 130),
    }


def rows(folder: Path) -> Iterator[list[object]]:
    # A child starts with its parent's peak memory, so the files are made elsewhere.
    for title, content in apart(files).items():
        (folder / "file").write_bytes(content)
        process = measure(
            [*PROBGRAPH, "import", folder / "file", "--db", folder / "db"], check=False
        )
        assert process.status == 1 and "past the limit on" in process.output, process.output
        yield [title, f"{process.seconds:.1f}", f"{process.megabytes:.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table(("File", "Seconds", "Peak (MB)"), rows(Path(scratch)))
