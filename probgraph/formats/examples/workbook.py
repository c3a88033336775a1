"""Writing an example as a planner would keep it: a title, a bold header, and real dates."""

from collections.abc import Sequence
from datetime import date, datetime, time
from pathlib import Path
from typing import NamedTuple


class Sheet(NamedTuple):
    name: str
    title: str
    header: Sequence[object]
    rows: Sequence[Sequence[object]]


def save(sheets: Sequence[Sheet], path: Path) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(path) as workbook:
        workbook.set_properties({"created": datetime(2026, 1, 1)})
        title = workbook.add_format({"bold": True, "font_size": 13})
        header = workbook.add_format({"bold": True, "bottom": 1, "num_format": "ddd d mmm"})
        formats: dict[type, object] = {
            date: workbook.add_format({"num_format": "ddd d mmm"}),
            time: workbook.add_format({"num_format": "hh:mm"}),
        }
        for sheet in sheets:
            page = workbook.add_worksheet(sheet.name)
            page.write(0, 0, sheet.title, title)
            page.write_row(2, 0, sheet.header, header)
            for number, row in enumerate(sheet.rows, 3):
                for column, cell in enumerate(row):
                    page.write(number, column, cell, formats.get(type(cell)))
            page.set_column(0, len(sheet.header) - 1, 18 if len(sheet.header) < 10 else 11)
