"""The rows of slots, rooms and staff that are reserves."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.seats import number
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import DUTIES, ROOMS, SLOTS, STAFF
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule.reserves import Reserve, as_cost
from probgraph.model.spelling import tidy

_CURRENCY = re.compile(r"^(?:[$\u00a3\u20ac]|[A-Z]{3})\s*|\s*(?:[$\u00a3\u20ac]|[A-Z]{3})$")


class _Row(NamedTuple):
    relation: Relation
    line: Line
    part: str
    """The field of a `Reserve` that it adds to."""
    member: Value


def reserves_of(
    relations: Relations, domains: Domains, roster: Roster | None
) -> dict[str, Reserve]:
    """Rows with one name go together. A row that only says yes is a reserve of its own."""
    names: dict[str, str] = {}
    rows: dict[str, list[_Row]] = {}
    for row in _rows(relations, domains, roster):
        with relations.faults.at(row.relation.place(row.line, "reserve")):
            if name := _name_of(relations, row):
                rows.setdefault(names.setdefault(folded(name), name), []).append(row)
    reserves = {}
    for name, own in rows.items():
        members: dict[str, dict[Value, None]] = {"values": {}, "rooms": {}, "people": {}}
        for row in own:
            members[row.part][row.member] = None
        rooms, people = (tuple(map(str, members[part])) for part in ("rooms", "people"))
        reserves[name] = Reserve(
            _cost(relations, name, own), tuple(members["values"]), rooms, people
        )
    return reserves


def _rows(relations: Relations, domains: Domains, roster: Roster | None) -> Iterator[_Row]:
    for relation in relations.of(SLOTS, ROOMS, DUTIES, STAFF):
        if not relation.has("reserve"):
            continue
        if relation.holds == SLOTS:
            yield from _rows_of_slots(relation, domains)
        elif relation.holds == ROOMS:
            for line in relation.table.rows:
                yield _Row(relation, line, "rooms", tidy(relation.text(line, "name")))
        elif roster:
            for person, line in roster.rows_of(relation):
                yield _Row(relation, line, "people", person)


def _rows_of_slots(slots: Relation, domains: Domains) -> Iterator[_Row]:
    """With a row for each room in each slot, a reserve is whole slots, or else whole rooms."""

    def is_a_reserve(line: Line) -> bool:
        return slots.cell(line, "reserve").casefold() not in words.NO

    usual = [(line, slot) for line, slot in domains.value_rows if not is_a_reserve(line)]
    usual_slots = {slot for _, slot in usual}
    usual_rooms = {folded(slots.text(line, "room")) for line, _ in usual}
    for line, slot in domains.value_rows:
        room = tidy(slots.text(line, "room"))
        if not is_a_reserve(line) or slot not in usual_slots:
            yield _Row(slots, line, "values", slot)
        elif room and folded(room) not in usual_rooms:
            yield _Row(slots, line, "rooms", room)
        else:
            raise InputError(
                f"{slots.place(line, 'reserve')}: a reserve is a whole slot or a whole room, and "
                f"other rows have {quote(slot)} and {quote(room)} as no reserve. Give this room "
                "a name of its own."
            )


def _name_of(relations: Relations, row: _Row) -> str | None:
    cell = check_cell(row.relation.cell(row.line, "reserve"))
    if cell.casefold() in words.NO or relations.settings.marks.get(cell.casefold()) is False:
        return None
    if cell.casefold() in words.YES or cell.casefold() in relations.settings.marks:
        return str(row.member)
    return tidy(row.relation.text(row.line, "reserve"))


def _cost(relations: Relations, name: str, rows: list[_Row]) -> Number:
    """A cost may stand in one of its rows, or be repeated in each. Different costs add up."""
    costs = []
    for row in rows:
        if cell := row.relation.cell(row.line, "cost"):
            with relations.faults.at(row.relation.place(row.line, "cost")):
                costs.append(as_cost(number(_CURRENCY.sub("", cell))))
    place = rows[0].relation.place(rows[0].line, "reserve")
    if not costs:
        relations.doubt(f"{place}: {quote(name)} has no cost, and is taken to be free.")
    elif len(set(costs)) > 1:
        amounts = listed((f"{cost:,}" for cost in costs), 6)
        relations.doubt(
            f"{place}: the rows of {quote(name)} cost {amounts}, which are added up. "
            "If that is wrong, write its whole cost in one row."
        )
        return as_cost(sum(costs))
    return costs[0] if costs else 0
