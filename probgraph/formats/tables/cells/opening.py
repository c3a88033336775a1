"""The sheets of a document, whichever way it was saved."""

from collections.abc import Collection

from probgraph.formats.input.document import Document
from probgraph.formats.other_programs import refuse_other_programs
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.workbook import read_workbook


def sheets_of(document: Document, skipped: Collection[str] = ()) -> list[Sheet]:
    refuse_other_programs(document)
    if document.is_workbook:
        return read_workbook(document.data, skipped)
    rows = csv_text.rows(document.text, csv_text.find_delimiter(document.text))
    return [Sheet(None, [Line(number, cells) for number, cells in rows if any(cells)])]
