"""The sheets of an .xlsx, .xls or .ods file."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections import defaultdict
from typing import Any

from lxml import etree

from probgraph.errors import InputError
from probgraph.formats.input.sources import DAMAGE
from probgraph.formats.tables.cells import workbook_process
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.value_cells import UNSAVED
from probgraph.model import limits

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last cell, each as its row and column from 0."""

_ENCRYPTED = "this workbook is encrypted. Save a copy with no password."
_NO_SAVED_VALUE = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f\b[^>]*+(?:(?<=/)>|>[^<]*+</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'office:string-value=""(?=[^<>]*value-type="error")')
_HAS_A_VALUE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def read_workbook(data: bytes) -> list[Sheet]:
    merges: dict[str, list[Merge]] = {}
    if data.startswith(b"PK"):
        try:
            data, merges = _prepared(data)
        except InputError:
            raise
        except (*DAMAGE, zipfile.BadZipFile, etree.XMLSyntaxError) as error:
            raise InputError(f"this workbook is cut short or damaged ({error}).") from None
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_ENCRYPTED)
    limits.WORKBOOK_BYTES.check(len(data))
    most = limits.WORKBOOK_CELLS.most
    ended = subprocess.run(
        [sys.executable, "-P", workbook_process.__file__, str(most)],
        input=data,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    said = ended.stderr.decode(errors="replace").strip()
    if ended.returncode == workbook_process.TOO_LARGE or re.search(
        "allocation|capacity|limit", said
    ):
        limits.WORKBOOK_CELLS.check(most + 1)
    if ended.returncode == workbook_process.ENCRYPTED:
        raise InputError(_ENCRYPTED)
    if ended.returncode:
        cause = said.rpartition("\n")[2][:200]
        raise InputError(f"this workbook is damaged, or is another kind of document ({cause}).")
    return [_sheet(one, merges.get(one["name"], one["merged"])) for one in json.loads(ended.stdout)]


def _prepared(data: bytes) -> tuple[bytes, dict[str, list[Merge]]]:
    """Unpack within the limit, and turn into text the faulty cells that calamine leaves blank."""
    out, merges = io.BytesIO(), {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(out, "w") as copy:
        parts = {
            part.filename: part
            for part in archive.infolist()
            if part.filename.lower().endswith((".xml", ".rels", ".bin", "mimetype"))
        }
        limits.WORKBOOK_BYTES.check(sum(part.file_size for part in parts.values()))
        for name, part in parts.items():
            with archive.open(part) as stream:
                content = stream.read(part.file_size + 1)
            if name == "META-INF/manifest.xml" and b"encryption-data" in content:
                raise InputError(_ENCRYPTED)
            if name == "content.xml":
                content = _ODS_ERROR.sub(b"", content)
                merges = _ods_merges(content)
            elif "worksheets/" in name and name.endswith(".xml"):
                content = re.sub(rb'(<(?:\w+:)?c [^<>]*)t="e"', rb'\1t="str"', content)
                if b"<f" in content:
                    unsaved = rb'<c \1 t="str"><v>%s</v></c>' % UNSAVED.encode()
                    content = _NO_SAVED_VALUE.sub(unsaved, content)
            copy.writestr(name, content)
    return out.getvalue(), merges


def _ods_merges(content: bytes) -> dict[str, list[Merge]]:
    """calamine gives no merged cells here, and no cause when repeated cells are too many."""
    merges: dict[str, list[Merge]] = defaultdict(list)
    name, row, width = "", 0, 0
    tags = f"{_TABLE}table", f"{_TABLE}table-row"
    parsed = etree.iterparse(
        io.BytesIO(content), ("start", "end"), tag=tags, resolve_entities=False
    )
    for event, element in parsed:
        if element.tag == tags[0]:
            name, row, width = element.get(f"{_TABLE}name"), 0, 0
        elif event == "end":
            column, last_row = 0, row + _count(element, "rows-repeated")
            for cell in element:
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    merges[name].append(((row, column), (row + down - 1, column + across - 1)))
                column += _count(cell, "columns-repeated")
                if len(cell) or cell.get(_HAS_A_VALUE):
                    width = max(width, column)
                    limits.WORKBOOK_CELLS.check(last_row * width)
            row = last_row
            element.clear()
    return merges


def _count(element: Any, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _sheet(read: dict[str, Any], merges: list[Merge]) -> Sheet:
    """Give a merged cell's text to all that it covers, unless it is a title or a note."""
    rows: dict[int, list[str]] = {
        number - 1: cells for number, cells in read["lines"] if any(cells)
    }
    last, covered = max(rows, default=0), 0
    for (top, left), (bottom, right) in merges:
        cells = rows.get(top, [])
        if left < len(cells) and cells[left] and sum(map(bool, cells)) > 1:
            right, bottom = min(right, len(cells) - 1), min(bottom, last)
            covered += (bottom - top + 1) * (right - left + 1)
            limits.WORKBOOK_CELLS.check(covered)
            for row in filter(rows.__contains__, range(top, bottom + 1)):
                rows[row][left : right + 1] = [cells[left]] * (right + 1 - left)
    return Sheet(read["name"], [Line(row + 1, cells) for row, cells in rows.items()])
