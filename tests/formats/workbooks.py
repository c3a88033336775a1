"""Writing tables as CSV and as each kind of workbook, with other libraries than probgraph's."""

import csv
from pathlib import Path

import openpyxl
import xlwt
from odf import opendocument, table, text


def save_csv(name, rows, delimiter=",", encoding="utf-8"):
    with Path(name).open("w", newline="", encoding=encoding) as out:
        csv.writer(out, delimiter=delimiter).writerows(rows)
    return name


def save_workbook(name, sheets, merged=()):
    """`merged` has the top, bottom, left and right of cells of the first sheet, from 0."""
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[Path(name).suffix](name, sheets, merged)
    return name


def _xlsx(name, sheets, merged):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
            for cell in sheet[sheet.max_row]:
                if cell.value in ("=", "=="):
                    cell.data_type = "s"
    for top, bottom, left, right in merged:
        book.worksheets[0].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(name)


def _xls(name, sheets, merged):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    for area in merged:
        book.get_sheet(0).merge(*area)
    book.save(name)


def _ods(name, sheets, merged):
    book = opendocument.OpenDocumentSpreadsheet()
    for place, (title, rows) in enumerate(sheets.items()):
        book.spreadsheet.addElement(sheet := table.Table(name=title))
        for number, row in enumerate(rows):
            sheet.addElement(line := table.TableRow())
            for column, value in enumerate(row or [""]):
                line.addElement(_ods_cell(value, number, column, () if place else merged))
    book.save(name)


def _ods_cell(value, row, column, merged):
    spans = {}
    for top, bottom, left, right in merged:
        if (top, left) == (row, column):
            spans = {"numberrowsspanned": bottom - top + 1}
            spans["numbercolumnsspanned"] = right - left + 1
        elif top <= row <= bottom and left <= column <= right:
            return table.CoveredTableCell()
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value, **spans)
    cell = table.TableCell(valuetype="string", **spans) if value else table.TableCell()
    if value:
        cell.addElement(text.P(text=value))
    return cell
