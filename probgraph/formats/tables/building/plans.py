"""The rows of a plan."""

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import PlanTable
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import PlanNames


def plan_of(one: PlanTable, network: Network) -> dict[str, Value]:
    """A variable with a blank value is not planned yet."""
    table, names = one.table, PlanNames(network)
    plan: dict[str, Value] = {}
    above: dict[int, str] = {}
    for row in table.rows:
        cell = row.text(one.variable)
        is_remark = not cell or words.is_total(row.first) or sum(map(bool, row.cells)) == 1
        if is_remark and not names.has_variable(cell):
            table.skipped.append(row)
            continue
        with located(table.place(row, one.variable)):
            name = names.variable(check_cell(cell))
        cells = _cells(one, row)
        if len(cells) > 1 and not one.grid and cells[0][1] == "" != cells[1][1]:
            cells[0] = cells[0][0], above.get(cells[0][0], "")  # A date stands once for its day.
        above |= dict(cells)
        if not (cells := [(at, text) for at, text in cells if text]):
            continue
        with located(table.place(row, cells[-1 if one.grid else 0][0])):
            if one.grid and cells[1:]:
                raise InputError(f"{quote(name)} has two marks, and a plan gives it one value.")
            value = names.value(*(check_cell(text) for _, text in cells))
            if plan.setdefault(name, value) != value:
                raise InputError(f"{quote(name)} is planned twice, also for {quote(plan[name])}.")
    return plan


def _cells(one: PlanTable, row: Line) -> list[tuple[int, str]]:
    marked = [(at, one.table.header.text(at)) for at in one.grid if is_marked(one.table, row, at)]
    return marked + [(at, row.text(at)) for at in one.values]
