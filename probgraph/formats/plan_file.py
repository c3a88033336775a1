"""Reading a plan from any table, from JSON or from a calendar."""

import re
from collections.abc import Mapping
from functools import cache

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats import itc2007
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.options import ReadOptions
from probgraph.formats.programmes import calendars
from probgraph.formats.programmes import plans as programme_plans
from probgraph.formats.tables import words
from probgraph.formats.tables.building.plans import plan_of
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.choices import chosen_tables
from probgraph.formats.tables.faults import Faults
from probgraph.formats.tables.proposing.plan_tables import as_plan, calendar_columns, with_rooms
from probgraph.formats.tables.proposing.roster_grids import as_roster
from probgraph.formats.tables.unchecked import about_rooms_or_lengths
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import PlanNames, plan_from, with_their_rooms
from probgraph.model.schedule.roster import days_named, duty_name
from probgraph.model.situation.situation import Plan


def read_plan(file: sources.Readable, network: Network, encoding: str | None) -> Plan:
    source = sources.one(file)
    with located(source.label):
        document = Document(source.label, source.load(), encoding)
        if calendars.is_calendar(document):
            return programme_plans.plan_of(calendars.programme_of(document), network)
        if not document.is_workbook and STARTS_AS_JSON.match(document.text):
            plan, seating = plan_from(_mapping(document.json, network), network)
            return Plan(plan, seating)
        if not document.is_workbook and _is_a_sln_file(document, network):
            plan, seating = plan_from(itc2007.read_solution(document.text, network), network)
            return Plan(plan, seating)
        known = set(map(folded, network.domains))
        values = {folded(str(value)) for value in network.schedule.calendar.values}
        options = ReadOptions(zone=network.schedule.calendar.zone)
        tables = [table for table in chosen_tables(document, options) if table.columns]
        if network.schedule.roster and (roster := _roster_among(tables, network)) is not None:
            return Plan(roster)
        if tables[1:]:
            tables = [
                t
                for t in tables
                if calendar_columns(t, known) or any(t.share(at, known) >= 0.5 for at in t.columns)
            ]
            tables = _likeliest(tables, network)
        if len(tables) != 1:
            which = "several tables could be" if tables else "no table is"
            raise InputError(f"{which} the plan. Name its sheet 'Plan', or save it by itself.")
        table = tables[0].with_all_rows_of(tables[0].columns[:1], known)
        table.check_widths()
        columns = as_plan(table, known, values)
        if network.extras.rooms:
            columns = with_rooms(columns)
        unread = [table.header.text(at) for at in table.columns if at not in columns.roles]
        plan, seating = plan_of([columns], network)
        return Plan(plan, seating, about_rooms_or_lengths(unread))


def _is_a_sln_file(document: Document, network: Network) -> bool:
    """A plan of numbers with no header looks the same, so only the file's name tells."""
    is_named = re.search(r"\.(sln|sol)(\.\w+)?$", document.label, re.IGNORECASE)
    return bool(is_named and network.extras.rooms) and itc2007.is_solution(document.text)


def _roster_among(tables: list[FoundTable], network: Network) -> dict[str, Value] | None:
    """Read the first table that is laid out as a roster. A blank is a day off."""
    grid, names, faults = network.schedule.roster, PlanNames(network), Faults()
    layouts = (as_roster(table, is_expected=True) for table in tables)
    roster = next(filter(None, layouts), None)
    if roster is None or grid is None:
        return None
    people = {folded(person): person for person in grid.people}
    days_off = grid.not_worked
    days = cache(lambda text: days_named(text, grid.days))
    plan: dict[str, Value] = {}
    with faults.reported():
        for person, day, row, column in roster.duties():
            cell = row.text(column)
            with faults.at(roster.table.place(row, column)):
                if folded(person) not in people:
                    raise InputError(
                        f"{quote(person)} is not on this roster.{suggest(person, grid.people)}"
                    )
                if len(days(day)) != 1:
                    raise InputError(f"{quote(day)} is no day of this roster.")
                name = duty_name(people[folded(person)], days(day)[0])
                if name in plan:
                    raise InputError(f"{quote(name)} is planned twice.")
                if check_cell(row.cell(column)) or days_off:
                    plan[name] = names.value(cell) if cell else days_off[0]
    if roster.has_a_row_for_each_duty and days_off:
        return {name: plan.get(name, days_off[0]) for name in network.domains}
    return plan


def _likeliest(tables: list[FoundTable], network: Network) -> list[FoundTable]:
    kinds = {one["table"]: one["kind"] for one in network.reading.tables}
    others = [table for table in tables if kinds.get(table.name, "plan") in ("plan", "skip")]
    return [table for table in others if words.words(table.name) & words.PLAN] or others


def _mapping(found: object, network: Network) -> Mapping[object, object]:
    if isinstance(found, dict) and "solution" in found and "solution" not in network.domains:
        found = found["solution"] and with_their_rooms(found)
    if isinstance(found, dict) and "plan" in found and "plan" not in network.domains:
        found = found["plan"]
    if isinstance(found, list) and all(
        isinstance(one, dict) and {"variable", "value"} <= {*one} for one in found
    ):
        return {str(one["variable"]): (one["value"], one.get("room")) for one in found}
    if not isinstance(found, dict):
        raise InputError("a plan in JSON is an object that gives each variable its value.")
    return found
