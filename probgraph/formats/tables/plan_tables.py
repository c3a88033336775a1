"""Reading a plan for a network that is known already, from a table in any layout."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

from probgraph.errors import InputError, quote, suggest
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import words
from probgraph.formats.tables.building.duty_rows import duties_in
from probgraph.formats.tables.building.plans import plan_rows
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.faults import Faults
from probgraph.formats.tables.mapping import edits
from probgraph.formats.tables.mapping.applying import Sheets, relations_of
from probgraph.formats.tables.mapping.data import ModelMapping
from probgraph.formats.tables.mapping.edits import Placed
from probgraph.formats.tables.mapping.fields import PLAN
from probgraph.formats.tables.model_files import sheets_of_model
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.finishing import mapping_of_draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.plans import draft_plan
from probgraph.formats.tables.proposing.proposal import layout_of, tables_on
from probgraph.formats.tables.proposing.rosters import draft_expected_roster
from probgraph.formats.tables.unchecked import about_rooms_or_lengths
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import PlanNames, are_withdrawn, seating_of
from probgraph.model.reading import SKIP
from probgraph.model.schedule.roster import days_named, duty_name
from probgraph.model.situation.absence import day_off
from probgraph.model.situation.sick_cells import is_written_absent
from probgraph.model.situation.situation import Plan


def plan_in_tables(document: Document, network: Network) -> Plan:
    options = ReadOptions()
    sheets, _ = sheets_of_model(document, options, network.schedule.calendar.zone)
    placed = [
        p
        for p in tables_on(sheets, ModelMapping(), options)
        if p.table.columns and p.said.kind != SKIP
    ]
    known = _known_of(network)
    if network.schedule.roster and (plan := _roster_among(sheets, placed, network, known)):
        return plan
    for place in placed:
        if _starts_with_a_row(place.table, known):
            edits.move(place, sheets, place.mapping.areas[0], 0)
    layouts = [layout_of(place, ModelMapping()) for place in placed]
    if layouts[1:]:
        layouts = [
            layout
            for layout in layouts
            if any(c.share(known.events) >= 0.5 or c.lists(known.events) for c in layout.columns)
        ]
        layouts = _likeliest(layouts, network)
    drafts: list[Draft] = []
    for layout in layouts:
        layout.kind = PLAN
        drafts += filter(None, [draft_plan(layout, known)])
    names = [draft.columns("event")[0].names for draft in drafts]
    if not drafts or any(first & second for first, second in combinations(names, 2)):
        which = "several tables could be" if drafts else "no table is"
        raise InputError(f"{which} the plan. Name its sheet 'Plan', or save it by itself.")
    for draft in drafts:
        if draft.refusal:
            raise draft.refusal
    relations = Relations(relations_of([mapping_of_draft(d, known) for d in drafts], sheets))
    return _plan_of(relations, network)


def _known_of(network: Network) -> Known:
    known = Known(values=list(map(str, network.schedule.calendar.values)))
    known.listed = set(map(folded, network.domains))
    known.rooms = set(map(folded, network.extras.rooms.seats if network.extras.rooms else ()))
    labels = (label for named in network.attributes.of_values.values() for label in named)
    known.listed_slots.names.update(map(folded, labels))
    return known


def _starts_with_a_row(table: Table, known: Known) -> bool:
    first = table.header.first
    return folded(first) in known.listed and not words.is_heading(first) and len(table.tiers) == 1


def _likeliest(layouts: list[Layout], network: Network) -> list[Layout]:
    kinds = {table["table"]: table["kind"] for table in network.reading.tables}
    others = [layout for layout in layouts if kinds.get(layout.table.name, PLAN) in (PLAN, SKIP)]
    return (
        [layout for layout in others if layout.is_named(words.PLAN)]
        or others
        or layouts[:1] * (len(layouts) == 1)
    )


def _plan_of(relations: Relations, network: Network) -> Plan:
    """Here the plan is all that was asked for, so its odd rows are refused."""
    names = PlanNames(network)
    rows = plan_rows(relations, names)
    rooms = rows.rooms_of(names)
    withdrawn = {}
    if len(rows.unknown) == len(rows.faults) and are_withdrawn(rows.unknown, rows.slots, network):
        withdrawn, rows.faults = rows.unknown, []
    with relations.faults.reported():
        for fault in rows.faults:
            relations.faults.add("", fault)
    unread = [
        plan.table.header.text(at) for plan in relations.every for at in plan.unused_columns()
    ]
    seating = seating_of(network, rows.slots, rooms)
    return Plan(rows.slots, seating, about_rooms_or_lengths(unread), withdrawn)


def _roster_among(
    sheets: Sheets, placed: Sequence[Placed], network: Network, known: Known
) -> Plan | None:
    """Read the first table that is laid out as a roster, and those that go on with it."""
    grid, names, faults = network.schedule.roster, PlanNames(network), Faults()
    drafts = [
        draft
        for place in placed
        if (draft := draft_expected_roster(layout_of(place, ModelMapping())))
    ]
    if not drafts or grid is None:
        return None
    first_days = drafts[0].columns("day")[0].names
    drafts = [
        drafts[0],
        *(d for d in drafts[1:] if d.grids and not d.columns("day")[0].names & first_days),
    ]
    roster = relations_of([mapping_of_draft(draft, known) for draft in drafts], sheets)[0]
    people = {folded(person): person for person in grid.people}
    days = cache(lambda text: days_named(text, grid.days))
    plan: dict[str, Value] = {}
    absent: dict[str, Value] = {}
    with faults.reported():
        for person, day, shift, row in duties_in(roster):
            with faults.at(roster.table.place(row, roster.columns("shift", "start")[0])):
                if not person:
                    continue
                if folded(person) not in people:
                    raise InputError(
                        f"{quote(person)} is not on this roster.{suggest(person, grid.people)}"
                    )
                if len(days(day)) != 1:
                    raise InputError(f"{quote(day)} is no day of this roster.")
                name = duty_name(people[folded(person)], days(day)[0])
                if name in plan:
                    raise InputError(f"{quote(name)} is planned twice.")
                if is_written_absent(network, name, shift):
                    plan[name] = absent[name] = day_off(network.domains[name], grid)
                elif check_cell(shift) or grid.not_worked:
                    plan[name] = names.value(unescape(shift)) if shift else grid.not_worked[0]
    lists_only_work = (
        not roster.table.from_cells
        or roster.table.key(roster.columns("person")[0]) in roster.table.from_cells
    )
    if lists_only_work and grid.not_worked:
        plan = {name: plan.get(name, grid.not_worked[0]) for name in network.domains}
    return Plan(plan, absent=absent) if plan else None
