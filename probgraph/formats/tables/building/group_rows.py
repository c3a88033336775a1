"""Reading a table of groups: a row for each member, lists in cells, or a grid of marks."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import combinations

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.building.groups import group_key
from probgraph.formats.tables.building.row_reading import RowReader
from probgraph.formats.tables.cells.lists import group_separator, name_separator, pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.cells.value_cells import MISSING, check_cell
from probgraph.formats.tables.parts import GroupTable, Parts
from probgraph.hints import either

Named = Mapping[str, Collection[str]]
"""Each group's variables."""
_MARKS = words.YES | words.NO | words.MAYBE


def groups_of(part: GroupTable, reader: RowReader, parts: Parts) -> list[tuple[str, Named]]:
    """Return the table's groups, under the header of each kind of them."""
    if part.has_a_group_in_each_row:
        return [("Row", _one_in_each_row(part, reader))]
    if part.grid:
        header = part.table.caption(part.groups[0]) if part.groups else "Group"
        return [(header, _marked(part, reader, parts))]
    return _by_kind(part, _listed(part, reader))


def _one_in_each_row(part: GroupTable, reader: RowReader) -> Named:
    table, known = part.table, reader.domains.keys
    separators = {at: name_separator(table, at, known, True) for at in part.members}
    groups: dict[str, set[str]] = defaultdict(set)

    def read(row: Line) -> None:
        for at in part.members:
            for name in pieces(row.cell(at), separators[at]):
                groups[f"{table.name} {row.number}"].update(reader.variables(at, name))

    reader.each(reader.without_remarks(part.members), read)
    return groups


def _listed(part: GroupTable, reader: RowReader) -> dict[tuple[int, str], set[str]]:
    """Return the variables of each group, by its column and its name."""
    table, knows = part.table, reader.domains.knows
    by_group, by_member = table.is_unique(*part.groups), table.is_unique(*part.members)
    known = reader.domains.keys
    separators = {at: name_separator(table, at, known, by_group) for at in part.members}
    separators |= {at: group_separator(table, at, by_member) for at in part.groups}
    # Beside the variables, a blank means none. Before them, it repeats the one above.
    is_beside = part.groups[0] > part.members[0] and len(table.columns) > 2
    may_lack = bool(part.groups[1:]) or (by_member and is_beside) or table.made_column is not None
    beside: dict[tuple[str, ...], set[str]] = defaultdict(set)
    cells: tuple[str, ...] = ("",)

    def read(row: Line) -> None:
        nonlocal cells
        reader.column = part.groups[0]
        own = tuple(map(check_cell, map(row.cell, part.groups)))
        if any(own) or may_lack:
            cells = own
        if not may_lack and (not cells[0] or cells[0] in MISSING):
            raise InputError("this row has no group.")
        names = beside[cells]
        for at in part.members:
            cell = row.cell(at)
            for name in (cell,) if knows(cell) else pieces(cell, separators[at]):
                names.update(reader.variables(at, name))

    reader.each(reader.without_remarks(part.members), read)
    groups: dict[tuple[int, str], set[str]] = defaultdict(set)
    for cells in list(beside):
        names = beside.pop(cells)
        for at, cell in zip(part.groups, cells, strict=True):
            for group in pieces(cell, separators[at]) if separators[at] else filter(None, [cell]):
                groups[at, group].update(names)
    return groups


def _by_kind(
    part: GroupTable, groups: Mapping[tuple[int, str], set[str]]
) -> list[tuple[str, Named]]:
    """A person in two columns is one group. The numbers of two kinds of thing are not."""
    table = part.table
    kinds = _kinds(table, part.groups)
    merged: dict[int, dict[str, set[str]]] = {at: {} for at in dict.fromkeys(kinds.values())}
    spelled: dict[str, str] = {}
    for (at, group), names in groups.items():
        is_unknown = group.casefold() in words.UNKNOWN and bool(part.groups[1:])
        if group not in MISSING and not is_unknown:
            spelled[group_key(group)] = group
            merged[kinds[at]].setdefault(group_key(group), set()).update(names)
    return [
        (table.caption(at), {spelled[key]: names for key, names in own.items()})
        for at, own in merged.items()
    ]


def _kinds(table: FoundTable, columns: Collection[int]) -> dict[int, int]:
    """Return for each column the first one that holds the same kind of people."""

    def stem(at: int) -> str:
        return re.sub(r"\d", "", table.header.cell(at))

    def people(at: int) -> set[str]:
        cells = table.names.get(at, set())
        return cells | {name for cell in cells for name in pieces(cell, r"[;,|\n/+&]| and ")}

    kinds = {at: at for at in columns}
    for first, second in combinations(columns, 2):
        are_numbers = table.is_numeric(first) or table.is_numeric(second)
        if stem(first) == stem(second) or (not are_numbers and people(first) & people(second)):
            kept, dropped = sorted((kinds[first], kinds[second]))
            kinds = {at: kept if kind == dropped else kind for at, kind in kinds.items()}
    return kinds


def refuse_groups_of_one(part: GroupTable, found: list[tuple[str, Named]]) -> None:
    """Where no group has two variables, the columns may have been taken the wrong way round."""
    sizes = [len(names) for _, groups in found for names in groups.values()]
    if len(sizes) < 2 or max(sizes) > 1 or part.grid or part.has_a_group_in_each_row:
        return
    table = part.table
    choices = [
        table.choice(*((first, at) for at in part.groups), *((second, at) for at in part.members))
        for first, second in (("variable", "group"), ("group", "variable"))
    ]
    raise InputError(
        f"{table.place(table.rows[-1])}: up to here, no group has two variables, so the table "
        "would tie nothing.",
        either("Say which column is which:", choices),
    )


def _marked(part: GroupTable, reader: RowReader, parts: Parts) -> Named:
    table, header = part.table, part.table.header
    (side,) = *part.groups, *part.members
    across = reader.across(part.grid) if part.groups else {at: header.cell(at) for at in part.grid}
    groups: dict[str, list[str]] = defaultdict(list)

    def read(row: Line) -> None:
        is_note = sum(map(bool, row.cells)) == 1 and words.is_note(row.first)
        if (is_note or words.is_total(row.first)) and not reader.domains.knows(row.cell(side)):
            table.skipped.append(row)
        elif row is table.rows[0] and _is_a_second_header(part, row):
            table.skipped.append(row)
            parts.doubt(f"{table.place(row)}: this row has no marks, and is passed over.")
        elif part.groups:
            marked = [across[at] for at in part.grid if is_marked(table, row, at)]
            for name in marked:
                groups[row.cell(side) or f"row {row.number}"].append(name)
        else:
            name = reader.variable(row, side)
            for at in part.grid:
                if is_marked(table, row, at):
                    groups[across[at]].append(name)

    reader.each(table.rows, read)
    return groups


def _is_a_second_header(part: GroupTable, row: Line) -> bool:
    """Tell whether each of the row's cells in the grid is a text that no other row has there."""
    table = part.table
    cells = [row.cell(at) for at in part.grid]
    if any(cell.casefold() in _MARKS or cell.casefold() in table.marks for cell in cells):
        return False
    return not any(other.cell(at) in cells for other in table.rows[1:] for at in part.grid)
