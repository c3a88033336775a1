"""The sheets of an .xlsx, .xlsb, .xls or .ods file."""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Collection
from typing import Any

from lxml import etree

from probgraph.errors import InputError, quote
from probgraph.formats.input import workbook_process
from probgraph.formats.input.sources import DAMAGE
from probgraph.formats.tables.cells import ods_parts, xlsx_parts
from probgraph.formats.tables.cells.sheets import Line, Looks, Merge, Sheet
from probgraph.hints import Hint, Option
from probgraph.model import limits

_ENCRYPTED = "this workbook is encrypted. Save a copy with no password."


def read_workbook(data: bytes, skipped: Collection[str] = ()) -> list[Sheet]:
    """A skipped sheet comes with no lines, and is not even loaded."""
    merges: dict[str, list[Merge]] = {}
    looks: dict[str, Looks] = {}
    if data.startswith(b"PK"):
        try:
            data, merges, looks = _prepared(data, skipped)
        except InputError:
            raise
        except (*DAMAGE, zipfile.BadZipFile, etree.XMLSyntaxError) as error:
            raise InputError(f"this workbook is cut short or damaged ({error}).") from None
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(_ENCRYPTED)
    limits.WORKBOOK_BYTES.check(len(data))
    most = limits.WORKBOOK_CELLS.most
    ended = subprocess.run(
        [sys.executable, "-P", workbook_process.__file__, str(most), json.dumps([*skipped])],
        input=data,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    if ended.returncode:
        _refuse(ended.returncode, ended.stderr.decode(errors="replace"))
    sheets = []
    for sheet in json.loads(ended.stdout):
        name = sheet["name"]
        seen = looks.get(name) or Looks(are_unknown=not looks)
        sheets.append(_sheet(sheet, merges.get(name, sheet["merged"]), seen))
    _pad_codes(sheets)
    return sheets


def _refuse(status: int, said: str) -> None:
    if status == workbook_process.ENCRYPTED:
        raise InputError(_ENCRYPTED)
    *_, name = None, *map(json.loads, re.findall(r'^(".*")$', said, re.M))
    said = re.sub(r'^(".*"|note: .*)$', "", said, flags=re.M).strip()
    cause = said.rpartition("\n")[2][:200]
    try:
        if status == workbook_process.TOO_LARGE or re.search("allocation|capacity|limit", said):
            limits.WORKBOOK_CELLS.check(limits.WORKBOOK_CELLS.most + 1)
        raise InputError(f"this workbook is damaged, or is another kind of document ({cause}).")
    except InputError as error:
        if name is None:
            raise
        hint = Hint("If the sheet is not needed, use {}.", Option("sheets", f"{name}=skip"))
        raise InputError(f"sheet {quote(name)}: {error.cause}", hint) from None


def _pad_codes(sheets: list[Sheet]) -> None:
    """A number that shows as 0101 is that code, if another cell has the code as text."""
    if any(sheet.looks.padded for sheet in sheets):
        texts = {cell for sheet in sheets for line in sheet.lines for cell in line.cells}
        codes = {code for text in texts for code in re.findall(r"\b0\d+", text)}
        for sheet in sheets:
            rows = {line.number: line.cells for line in sheet.lines}
            for (number, at), width in sheet.looks.padded.items():
                for cell in rows.get(number, [])[at : at + 1]:
                    rows[number][at] = cell.zfill(width) if cell.zfill(width) in codes else cell


def _prepared(
    data: bytes, skipped: Collection[str]
) -> tuple[bytes, dict[str, list[Merge]], dict[str, Looks]]:
    """Unpack within the limit, and turn into text the faulty cells that calamine leaves blank."""
    parts = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        wanted = {
            part.filename: part
            for part in archive.infolist()
            if part.filename.lower().endswith((".xml", ".rels", ".bin", "mimetype"))
        }
        limits.WORKBOOK_BYTES.check(sum(part.file_size for part in wanted.values()))
        for name, part in wanted.items():
            with archive.open(part) as stream:
                parts[name] = stream.read(part.file_size + 1)
    if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise InputError(_ENCRYPTED)
    if "content.xml" in parts:
        parts["content.xml"], merges, looks = ods_parts.mended(parts["content.xml"], skipped)
    else:
        merges, looks = {}, xlsx_parts.mended(parts)
    with zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for name, content in parts.items():
            copy.writestr(name, content)
    return out.getvalue(), merges, looks


def _sheet(read: dict[str, Any], merges: list[Merge], looks: Looks) -> Sheet:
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
    return Sheet(read["name"], [Line(row + 1, cells) for row, cells in rows.items()], looks)
