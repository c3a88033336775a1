"""The sheets of a document, whichever way it was saved."""

from collections.abc import Collection

from probgraph.errors import InputError
from probgraph.formats.input.document import Document
from probgraph.formats.other_programs import refuse_other_programs
from probgraph.formats.programmes.calendars import is_calendar
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.workbook import read_workbook
from probgraph.hints import Hint, Option


def sheets_of(document: Document, skipped: Collection[str] = ()) -> list[Sheet]:
    refuse_other_programs(document)
    if is_calendar(document):
        raise InputError(
            "this is a calendar, and not a table.",
            Hint("Import it by itself, or give it as {}.", Option("plan")),
        )
    if document.is_workbook:
        return read_workbook(document.data, skipped)
    rows = csv_text.rows(document.text, csv_text.find_delimiter(document.text))
    return [Sheet(None, [Line(number, cells) for number, cells in rows if any(cells)])]
