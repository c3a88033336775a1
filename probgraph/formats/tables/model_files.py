"""Opening all the files of one model, as sheets whose times are on one clock."""

from collections import Counter
from dataclasses import replace
from pathlib import PurePath

from probgraph.errors import InputError, located
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells.opening import sheets_of
from probgraph.formats.tables.cells.sheets import Sheet
from probgraph.formats.tables.cells.stamps import on_one_clock
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.applying import Sheets
from probgraph.formats.tables.mapping.edits import sheet_choices
from probgraph.formats.tables.mapping.fields import LIMITS, RULES
from probgraph.model.reading import GROUPS, SKIP, TableFile


def sheets_of_model(
    document: Document | None, options: ReadOptions, zone: str | None
) -> tuple[Sheets, str | None]:
    """Return the sheets, and the zone of their clock."""
    skipped = [name for name, kind in sheet_choices(options.sheets) if kind == SKIP]
    sheets: list[Sheet] = []
    files, seen = [], Counter[str]()
    for file, label, kind in _files(document, options):
        name = PurePath(file.label).name or "table"
        files.append(TableFile(name, file.data, kind))
        seen[folded(name)] += 1
        if seen[folded(name)] > 1:
            name += f"#{seen[folded(name)]}"
        path = file.label if file.is_on_disk and not file.is_workbook else None
        with located(label):
            own = sheets_of(file, skipped)
            if label and not any(sheet.lines or sheet.name in skipped for sheet in own):
                raise InputError("the file is empty.")
        sheets += [replace(s, file=name, label=label, path=path, file_kind=kind) for s in own]
    sheets, zone = on_one_clock(sheets, zone)
    return Sheets(sheets, files), zone


def _files(
    document: Document | None, options: ReadOptions
) -> list[tuple[Document, str, str | None]]:
    """Return each file with its label, and with its kind if an option gave it one.

    The main file has no label, since its name is put before any error.
    """
    files: list[tuple[Document, str, str | None]] = []
    for option, kind in (("tables", None), (RULES, RULES), (GROUPS, GROUPS), (LIMITS, LIMITS)):
        for number, file in enumerate(getattr(options, option), 1):
            source = sources.one(file)
            label = f"{option} {number}" if hasattr(file, "columns") else source.label
            with located(label):
                other = Document(label, source.load(), options.encoding, source.is_on_disk)
            files.append((other, label, kind))
            if document and document.label == label and not document.is_workbook:
                document = None  # The option says what the main file holds.
    return [(document, "", None), *files] if document else files
