"""The steps that move cells: they turn grids, blocks and sideways tables into plain rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from probgraph.errors import InputError, quote
from probgraph.feedback import counted
from probgraph.formats.tables.cells.sheets import Line, Origin
from probgraph.formats.tables.cells.table import Key, Table, folded
from probgraph.formats.tables.mapping.data import Step
from probgraph.formats.tables.mapping.references import all_named, columns_named
from probgraph.model import limits
from probgraph.model.arguments import one_or_many


def transpose(table: Table, step: Step) -> Table:
    """Turn the columns into rows. The first column becomes the header."""
    lines, columns = [table.header, *table.rows], table.columns
    if not columns:
        return table
    keys = [f"row {line.number}" for line in lines]
    turned = []
    for at in columns:
        spots: dict[Key, tuple[int | None, int]] = {
            key: (line.number, at) for key, line in zip(keys, lines, strict=True)
        }
        origin = Origin(table.sheet, spots)
        # Each row needs a number of its own. It takes that of the column which it was.
        turned.append(Line(at + 1, [line.cell(at) for line in lines], origin))
    header = turned[0]._replace(number=table.header.number)
    return replace(table, header=header, rows=turned[1:], tiers=[header], keys=keys)


def unpivot(table: Table, step: Step) -> Table:
    """Give each cell of some columns a row, with its headers and the rest of its own row."""
    across = all_named(table, step["unpivot"])
    names, cell_name = one_or_many(step.get("headers", "header")), step.get("cell", "cell")
    tiers = list(table.tiers) if names[1:] else [table.header]
    if len(tiers) != len(names):
        raise InputError(
            f"{len(names)} headers are named here, and the table has "
            f"{counted(len(table.tiers), 'row')} of them. Set header_rows = {len(names)}."
        )
    named = {name: tier for name, tier in zip(names, tiers, strict=True) if name}
    kept = sorted(set(table.columns) - set(across))
    _check_new(table, kept, [*named, cell_name])
    across = [at for at in across if table.header.cell(at) or table.cells(at)]
    limits.WORKBOOK_CELLS.check(len(across) * len(table.rows))

    headings = {at: [tier.cell(at) for tier in named.values()] for at in across}
    origins: dict[int, list[Origin]] = {}
    keeps_blanks, rows = step.get("blanks", True), []
    for row in table.rows:
        if id(row.origin) not in origins:
            origins[id(row.origin)] = [_origin(table, row, at, named, cell_name) for at in across]
        side = [row.cell(at) for at in kept]
        for at, origin in zip(across, origins[id(row.origin)], strict=True):
            cell = row.cell(at)
            if cell or keeps_blanks:
                rows.append(Line(row.number, [*side, *headings[at], cell], origin))
    return replace(
        _with_columns(table, kept, [*named, cell_name]),
        rows=rows,
        from_headers=table.from_headers | set(named),
        from_cells=table.from_cells | {cell_name},
    )


def _origin(table: Table, row: Line, column: int, tiers: Mapping[str, Line], cell: str) -> Origin:
    spots = dict(row.origin.spots) if row.origin else {}
    for name, line in (*tiers.items(), (cell, row)):
        _, number, at = table.spot(line, column)
        if at is not None:
            spots[name] = (None if number == row.number else number), at
    return Origin(table.sheet_of(row), spots)


def stack(table: Table, step: Step) -> Table:
    """Put blocks of columns that stand side by side below each other, under the first's headers."""
    first, *others = (columns_named(table, block) for block in step["stack"])
    if not others or any(len(block) != len(first) for block in others):
        raise InputError('this takes blocks of one width, such as ["B:D", "E:G"].')
    kept = sorted(set(table.columns).union(first).difference(*others))
    rows = []
    for row in table.rows:
        filled = [block for block in (first, *others) if any(map(row.cell, block))]
        for block in filled or [first]:
            moved = dict(zip(first, block, strict=True))
            spots = dict(row.origin.spots) if row.origin else {}
            for target, source in moved.items():
                if (at := table.spot(row, source)[2]) is not None:
                    spots[table.key(target)] = None, at
            cells = [row.cell(moved.get(at, at)) for at in kept]
            rows.append(Line(row.number, cells, Origin(table.sheet_of(row), spots)))
    return replace(_with_columns(table, kept, []), rows=rows)


def stacked(tables: Sequence[Table], alike: Sequence[Mapping[int, int]]) -> Table:
    """Put tables below each other.

    `alike` has, for some columns of each table, that of the first. The others go by their headers.
    """
    first = tables[0]
    headers = [first.header.cell(at) for at in range(first.width)]
    keys = [first.key(at) for at in range(first.width)]
    rows = list(first.rows)
    for table, given in zip(tables[1:], alike[1:], strict=True):
        targets = dict(given)
        for at in table.columns:
            header = table.header.cell(at)
            if at not in targets and header:
                if header not in headers:
                    headers.append(header)
                    keys.append(header)
                if headers.index(header) not in targets.values():
                    targets[at] = headers.index(header)
        origins: dict[int, Origin] = {}
        for row in table.rows:
            if id(row.origin) not in origins:
                origins[id(row.origin)] = _moved(
                    table, row, {keys[t]: s for s, t in targets.items()}
                )
            cells = [""] * len(headers)
            for source, target in targets.items():
                cells[target] = row.cell(source)
            rows.append(Line(row.number, cells, origins[id(row.origin)]))
    return replace(first, header=first.header._replace(cells=headers), rows=rows, keys=keys)


def _moved(table: Table, row: Line, sources: Mapping[Key, int]) -> Origin:
    spots = {}
    for key, source in sources.items():
        _, number, at = table.spot(row, source)
        if at is not None:
            spots[key] = (None if number == row.number else number), at
    return Origin(table.sheet_of(row), spots)


def _check_new(table: Table, kept: Sequence[int], names: Sequence[str]) -> None:
    taken = [folded(table.header.text(at)) for at in kept]
    for name in names:
        if not name or folded(name) in taken:
            raise InputError(f"a new column needs a name of its own, and {quote(name)} is not.")
        taken.append(folded(name))


def _with_columns(table: Table, kept: Sequence[int], new: Sequence[str]) -> Table:
    """Return the table with the header of some of its columns, and of some new ones."""

    def narrowed(line: Line) -> Line:
        return line._replace(cells=[*map(line.cell, kept), *new])

    return replace(
        table,
        header=narrowed(table.header),
        tiers=list(map(narrowed, table.tiers)),
        keys=[*map(table.key, kept), *new],
    )


def with_new_columns(
    table: Table, names: Sequence[str], cells: Iterable[Sequence[str]], like: int | None = None
) -> Table:
    """Add columns at the right. A fault in one is placed at the column that it is `like`."""
    every = range(table.width)
    _check_new(table, every, names)
    rows = [
        row._replace(cells=[*map(row.cell, every), *new])
        for row, new in zip(table.rows, cells, strict=True)
    ]
    wider = replace(_with_columns(table, every, names), rows=rows)
    if like is None:
        return wider
    return replace(wider, keys=[*map(table.key, every), *[table.key(like)] * len(names)])
