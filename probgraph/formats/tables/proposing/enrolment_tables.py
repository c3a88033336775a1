"""Tables of who takes what, which may have many other columns: also when each exam is held."""

from dataclasses import replace

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import listed_names
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import GroupTable, PlanTable
from probgraph.formats.tables.proposing.rule_tables import paired_columns
from probgraph.formats.tables.proposing.value_tables import day_and_period, day_and_time
from probgraph.model.reading import GROUPS


def holds_enrolments(table: FoundTable) -> bool:
    """Tell whether its headers name students and exams, and each comes in several rows."""
    if table.kind not in (None, GROUPS) or table.pinned("values") or paired_columns(table):
        return False
    if table.headed(words.ALLOWED - words.VALUE | words.FORBIDDEN):
        return False
    counts = table.headed(words.AMOUNT - {"number"} | {"students", "candidates", "pupils"})
    sitters = [at for at in table.headed(words.SITTER) if at not in counts]
    events = table.pinned("variable") or table.headed(words.VARIABLE - words.VAGUE - words.PRESENT)
    events = [at for at in events if at not in sitters]
    if not sitters or not events:
        return False
    return not table.is_unique(events[0]) and not table.is_unique(sitters[0])


def lists_each_students_events(table: FoundTable) -> bool:
    """Tell whether it has a row for each student, with a list of her exams."""
    first = table.columns[0]
    if table.kind not in (None, GROUPS) or first not in table.headed(words.SITTER):
        return False
    events = table.headed(words.VARIABLE - words.VAGUE - words.PRESENT)
    return table.is_unique(first) and any(listed_names(table, at) for at in events if at != first)


def has_a_list_in_each_row(table: FoundTable) -> bool:
    """Tell whether it has no header, and rows of many lengths whose columns share their names."""
    if table.has_header or len(table.columns) < 3:
        return False
    lengths = {sum(map(bool, row.cells)) for row in table.rows}
    first, second, *_ = table.columns
    return len(lengths) > 1 and table.share(second, table.names[first]) >= 0.25


def plan_among(enrolments: GroupTable) -> PlanTable | None:
    """Return the plan, if all the rows of each exam give it one day and time."""
    table = enrolments.table
    if len(enrolments.members) != 1 or not holds_enrolments(table):
        return None
    when = day_and_time(table)
    if not when[1:]:
        when = day_and_period(table) or when
    if not when or table.chosen.keys() & set(when):
        return None
    (event,) = enrolments.members
    held = {tuple(map(row.cell, (event, *when))) for row in table.filled_rows}
    if len(held) > len(table.cells[event]):
        return None
    return PlanTable(replace(table, skipped=[]), event, when, is_a_column=True)
