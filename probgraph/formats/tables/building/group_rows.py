"""Reading who takes part in what: each person's or each class's events."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from probgraph.formats.tables import words
from probgraph.formats.tables.building.groups import group_key, noun_of
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.row_reading import RowReader
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.cells.value_cells import MISSING, check_cell
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS
from probgraph.formats.tables.mapping.relation import Relation

Named = Mapping[str, Collection[str]]
"""Each group's events."""
_ANY_LIST = r"[;,|\n/+&]| and "


class Kind(NamedTuple):
    """The groups under one header, such as all students."""

    header: str
    groups: Named
    need_seats: bool = False


def groups_of(relations: Relations, relation: Relation, reader: RowReader) -> list[Kind]:
    """Return the groups of a table of attendance, or those that stand beside their events."""
    who = sorted(relation.columns("students", "people"))
    events = relation.columns("event" if relation.holds == ATTENDANCE else "name")
    reader.declare_the_headers(events)
    beside = _events_beside(relations, relation, reader, who, events)
    if not who:
        return [Kind("Row", {cells[0]: names for cells, names in beside.items()})]
    if relation.holds == ATTENDANCE and not who[1:]:
        _doubt_the_nameless(relations, relation, who[0], events)

    groups: dict[tuple[int, str], set[str]] = {}
    for place, at in enumerate(who):
        separator = re.compile(relation.separator(at))
        for cells, names in beside.items():
            cell = cells[place]
            named = [cell]
            if cell[:1] in "[{" or separator.search(cell):
                named = lists.pieces(cell, separator.pattern)
            for group in named:
                known = groups.get((at, group))
                groups[at, group] = names if known is None else known | names
    return _by_kind(relation, who, groups)


def _events_beside(
    relations: Relations, relation: Relation, reader: RowReader, who: list[int], events: list[int]
) -> dict[tuple[str, ...], set[str]]:
    """Return the events beside each combination of people. With none, each row is a group."""
    table, domains, has_marks = relation.table, reader.domains, relation.has("mark")
    separators = {at: relation.separator(at) for at in events}
    beside: dict[tuple[str, ...], set[str]] = defaultdict(set)
    found: dict[tuple[int, str], list[str]] = {}

    def events_in(at: int, cell: str) -> list[str]:
        if relation.holds == EVENTS and not domains.knows(cell):
            return []  # It is cancelled.
        entries = [cell] if domains.knows(cell) else lists.pieces(cell, separators[at])
        return [name for entry in entries for name in reader.variables(at, entry)]

    def read(row: Line) -> None:
        names = []
        for at in events:
            cell = row.cell(at)
            if (at, cell) not in found:
                found[at, cell] = events_in(at, cell)
            names += found[at, cell]
        if has_marks:
            reader.column = relation.column("mark")
            if not relations.counts(relation, row):
                return
        cells = tuple(map(row.cell, who)) if who else (f"{table.name} {row.number}",)
        if has_marks and not any(cells):
            cells = (f"row {row.number}", *cells[1:])
        if cells not in beside:
            for reader.column, cell in zip(who, cells, strict=False):
                check_cell(cell)
        beside[cells].update(names)

    reader.each(read, events)
    return beside


def _doubt_the_nameless(
    relations: Relations, relation: Relation, who: int, events: list[int]
) -> None:
    """Where each event has one row, a blank means that it has nobody."""
    table = relation.table
    cells = table.cells(who)
    if cells.total() == len(table.rows) and cells.keys().isdisjoint(MISSING):
        return
    if not relation.has("mark") and not table.is_unique(*events):
        rows = [row for row in table.rows if not row.cell(who) or row.cell(who) in MISSING]
        relations.doubt_each(
            [
                f"{table.place(row, who)}: this row names nobody, so it keeps nothing apart."
                for row in rows
                if any(map(row.cell, events))
            ]
        )


def _by_kind(
    relation: Relation, who: Sequence[int], groups: Mapping[tuple[int, str], set[str]]
) -> list[Kind]:
    """A person in two columns is one group. The numbers of two kinds of thing are not."""
    table, kinds = relation.table, _kinds(relation.table, who)
    merged: dict[int, dict[str, set[str]]] = {at: {} for at in dict.fromkeys(kinds.values())}
    spelled: dict[tuple[int, str], str] = {}
    for (at, group), names in groups.items():
        is_unknown = bool(who[1:]) and group.casefold() in words.UNKNOWN
        if group not in MISSING and not is_unknown:
            key, members = group_key(group), merged[kinds[at]]
            spelled[kinds[at], key] = group
            members[key] = members[key] | names if key in members else names
    return [
        Kind(
            table.caption(at),
            {spelled[at, key]: names for key, names in members.items()},
            at in relation.columns("students"),
        )
        for at, members in merged.items()
    ]


def _kinds(table: Table, columns: Sequence[int]) -> dict[int, int]:
    """Return for each column the first one that holds the same kind of people."""

    def stem(at: int) -> str:
        return re.sub(r"\d", "", table.header.cell(at))

    @cache
    def people(at: int) -> set[str]:
        cells = set(map(folded, table.cells(at)))
        return cells | {name for cell in cells for name in lists.pieces(cell, _ANY_LIST)}

    def are_alike(first: int, second: int) -> bool:
        if stem(first) == stem(second):
            return True
        if any(all(map(str.isdigit, table.cells(at))) for at in (first, second)):
            return False
        # A track that is named after a speaker is still a track.
        nouns = {noun_of(table.heading(at)) for at in (first, second)}
        is_mixed = bool(nouns & words.COHORT) and not nouns <= words.COHORT | {"group"}
        return not is_mixed and bool(people(first) & people(second))

    kinds = {at: at for at in columns}
    for first, second in combinations(columns, 2):
        if are_alike(first, second):
            kept, dropped = sorted((kinds[first], kinds[second]))
            kinds = {at: kept if kind == dropped else kind for at, kind in kinds.items()}
    return kinds
