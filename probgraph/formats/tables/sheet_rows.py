"""The sheets of values, limits and a plan, and saving sheets as a workbook."""

import io
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter

from probgraph.model.attributes import Labels
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.domain import Value
from probgraph.model.network import Network

# A spreadsheet keeps 15 digits of a number, so a longer one is written as text.
_TOO_LONG_FOR_A_CELL = 10**15

Rows = list[list[Any]]
Cell = Callable[[Value], object]


def labels_by_member(attributes: Mapping[str, Labels]) -> dict[str, dict[Value, str]]:
    return {
        name: {member: label for label, own in labels.items() for member in own}
        for name, labels in attributes.items()
    }


def label_cell(label: str | None) -> object:
    is_whole = label and label.isdecimal() and len(label) < 15 and str(int(label)) == label
    return int(label) if label and is_whole else label


def value_sheet(network: Network, values: Sequence[Value], cell: Cell) -> Rows:
    columns = labels_by_member(network.attributes.of_values)
    return [["values", *columns]] + [
        [cell(value), *(label_cell(own.get(value)) for own in columns.values())]
        for value in (values if columns else ())
    ]


def plan_sheet(network: Network, cell: Cell) -> Rows:
    header = [network.nouns.variable, f"planned {network.nouns.value}"]
    return [header, *([cell(name), cell(value)] for name, value in (network.plan or {}).items())]


def limit_sheet(network: Network, counts: Sequence[NonBinary]) -> Rows:
    columns = labels_by_member(network.attributes.of_variables)
    rows: Rows = [["limit", "variables", "values", "weight", "at least", "at most", "units"]]
    for count in (one for one in counts if isinstance(one, Count)):
        weights = list(map(str, count.weights or ()))
        named = (name for name, own in columns.items() if [*map(own.get, count.scope)] == weights)
        rows.append(
            [
                count.name,
                None if count.scope == tuple(network.domains) else "; ".join(count.scope),
                "; ".join(map(str, count.counted)),
                next(named, "; ".join(weights) or None),
                count.at_least,
                count.at_most,
                count.units and "; ".join(count.units),
            ]
        )
    return rows


def save_sheets(
    sheets: Mapping[str, Rows], path: Path, marked: Collection[tuple[int, int]] = ()
) -> None:
    """`marked` has the cells of the first sheet that stand out, by row and column."""
    # XlsxWriter would hide a full disk behind an error of its own.
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        header = workbook.add_format({"bold": True, "bottom": 1})
        mark = workbook.add_format({"bold": True, "bg_color": "#FFF2CC"})
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                usual = None if number else header
                for column, cell in enumerate(row):
                    style = mark if (number, column) in marked else usual
                    if isinstance(cell, int) and abs(cell) >= _TOO_LONG_FOR_A_CELL:
                        cell = str(cell)
                    # Typed writes: text is never taken for a formula or a link.
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    if cell is not None:
                        write(number, column, cell, style)
            sheet.freeze_panes(1, 1)
            sheet.autofit()
            marked = ()
    path.write_bytes(content.getvalue())
