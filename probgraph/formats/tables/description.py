"""How each table was read, as data for `info` and the pages, and in a sentence."""

from collections.abc import Collection, Mapping, Sequence

from probgraph.errors import quote
from probgraph.feedback import counted, listed
from probgraph.formats.tables.cells.sheets import Line, letters
from probgraph.formats.tables.cells.table import Key, Table
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    DUTIES,
    EVENTS,
    HOLDINGS,
    NOTHING,
    PAIRS,
    PEOPLE,
    PLAN,
    REQUESTS,
    ROOMS,
    RUNS,
    SLOTS,
    SPACING,
    STAFF,
)
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.reading import CHOICE, SKIP, ColumnReading, TableReading

_ROWS_SHOWN, _COLUMNS_SHOWN, _CHARACTERS_SHOWN = 3, 60, 80
_ROWS_TRACED = 400
_NOUNS = {
    EVENTS: "events",
    ATTENDANCE: "who takes part in what",
    PEOPLE: "people's times",
    SPACING: "rules for each two events of one person",
    PAIRS: "allowed pairs of values",
    PLAN: "a plan, which is no rule",
    DUTIES: "a roster, whose shifts are the plan",
    REQUESTS: "requests, which are granted where they can be",
    RUNS: "runs of shifts that nobody may work",
}


def described(
    table: Table,
    relations: Sequence[Relation],
    evidence: Mapping[int, str],
    open_keys: Collection[Key] = (),
) -> TableReading:
    """Describe a table as it stands on its sheet. `relations` are those that it gave."""
    fields: dict[int, tuple[str | None, str]] = {}
    for relation in reversed(relations):
        fields |= _fields_by_column(table, relation)
    columns: list[ColumnReading] = []
    for at in table.columns[:_COLUMNS_SHOWN]:
        name, role = fields.get(at, (None, None))
        is_a_rule = role not in (None, "attribute") or evidence.get(at) == CHOICE
        columns.append(
            {
                "letter": letters(at),
                "header": table.header.text(at),
                "role": role,
                "evidence": evidence.get(at, CHOICE) if is_a_rule else None,
                "field": name,
                "is_doubted": at in open_keys,
            }
        )
    return {
        "table": table.name,
        "kind": HOLDINGS[relations[0].holds].kind if relations else SKIP,
        "summary": summary(table, relations) if relations else "passed over.",
        "row_count": len(table.rows) - len(_skipped(table, relations)),
        "columns": columns,
        "first_rows": [
            [row.text(at)[:_CHARACTERS_SHOWN] for at in table.columns[:_COLUMNS_SHOWN]]
            for row in table.rows[:_ROWS_SHOWN]
        ],
        "holds": relations[0].holds if relations else NOTHING,
        "is_doubted": table.name in open_keys,
    }


def _fields_by_column(table: Table, relation: Relation) -> dict[int, tuple[str | None, str]]:
    """Return the field and the role of each column of the sheet that a relation reads."""
    tidy, fields = relation.table, HOLDINGS[relation.holds].fields
    found: dict[int, tuple[str | None, str]] = {}
    if relation.holds in (EVENTS, SLOTS, ROOMS, STAFF, DUTIES):
        keys = (tidy.key(at) for at in relation.other_columns())
        found = {key: (None, "attribute") for key in keys if isinstance(key, int)}
    for name in sorted(
        relation.uses, key=lambda name: (name != "title", name == "name"), reverse=False
    ):
        role = "group" if name == "students" else fields[name].role
        if relation.holds == SLOTS and name in ("day", "start") and relation.has("name"):
            role = "attribute"
        for at in relation.columns(name):
            if tidy.key(at) in tidy.from_cells:
                kept = set(map(tidy.key, tidy.columns))
                found |= {column: (name, "grid") for column in table.columns if column not in kept}
            elif not tidy.is_of_a_grid(at):
                spots = {tidy.spot(row, at)[2] for row in (tidy.header, *tidy.rows[:_ROWS_TRACED])}
                found |= {column: (name, role) for column in spots if column is not None}
    return found


def _skipped(table: Table, relations: Sequence[Relation]) -> list[Line]:
    """Return the rows of the sheet that no relation has."""
    numbers = [{row.number for row in relation.table.skipped} for relation in relations]
    by_all = set.intersection(*numbers) if numbers else set()
    if by_all and any(relation.table.from_cells for relation in relations):
        dropped = {id(row) for relation in relations for row in relation.table.skipped}
        by_all -= {row.number for r in relations for row in r.table.rows if id(row) not in dropped}
    return [row for row in table.rows if row.number in by_all] if by_all else []


def summary(table: Table, relations: Sequence[Relation]) -> str:
    unit = "line" if table.sheet.name is None else "row"
    skipped = _skipped(table, relations)
    text = "; and ".join(map(_in_words, relations))
    text += f" ({counted(len(table.rows) - len(skipped), unit)})."
    roles = {at: found for r in relations for at, found in _fields_by_column(table, r).items()}
    labels = [
        table.title(at)
        for at, (name, _) in sorted(roles.items())
        if name in (None, "details") and table.cells(at)
    ]
    left = [
        f"the column {table.title(at)}"
        for at in table.columns
        if at not in roles or roles[at][0] == "ignore"
    ]
    left += [f"{unit} {row.number} ({quote(row.first)})" for row in skipped]
    if labels:
        text += f" Attributes: {listed(labels, 6)}."
    if left:
        text += f" Passed over: {listed(left, 6)}."
    return text


def _in_words(relation: Relation) -> str:
    fields = HOLDINGS[relation.holds].fields
    said = [
        f"{fields[name].label.lower()} in "
        f"{listed(map(relation.table.title, relation.columns(name)), 3)}"
        for name in relation.uses
        if name not in ("details", "ignore")
    ]
    return f"{_NOUNS.get(relation.holds, relation.holds)}: {', '.join(said)}"
