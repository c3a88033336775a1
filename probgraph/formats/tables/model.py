"""A planner's model, in CSV files or on the sheets of workbooks.

The user's mapping, and a proposed one for the tables that it leaves out, give tidy relations. The
network is built from those alone, so a saved mapping gives the same network again.
"""

import re
import tomllib
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from probgraph.doubts import Doubt, advice_of
from probgraph.errors import InputError, quote
from probgraph.feedback import listed
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import words
from probgraph.formats.tables.building.network import network_of
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.contacts import contacts_in
from probgraph.formats.tables.edge_table import network_of_edges
from probgraph.formats.tables.left_out import doubt_what_is_left_out
from probgraph.formats.tables.mapping.applying import Sheets, relations_of
from probgraph.formats.tables.mapping.edits import with_settings
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    DUTIES,
    EVENTS,
    NOTHING,
    PAIRS,
    REQUESTS,
    RULES,
    RUNS,
    STAFF,
    WISHES,
)
from probgraph.formats.tables.mapping.parsing import given_mapping, listed_values
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.mapping.writing import mapping_as_text
from probgraph.formats.tables.model_files import sheets_of_model
from probgraph.formats.tables.proposing.proposal import Proposal, propose
from probgraph.formats.tables.proposing.roster_words import NEEDED, SHIFT
from probgraph.formats.tables.reading_notes import (
    note_how_it_was_read,
    note_oddities,
    table_readings,
)
from probgraph.hints import Hint, Option
from probgraph.model.network import Network
from probgraph.model.reading import ROSTER, SKIP, Reading

# XML, or the header of a DIMACS file. Some of their lines may hold commas.
_ANOTHER_FORMAT = re.compile(r"\A\s*<[?!\w:]+[^\n]*(\n\s*)?<|\A\s*<[?!i]|^p +[a-z]+ +[0-9]", re.M)

_STORED_OPTIONS = ("columns", "sheets", "marks", "rooms", "no_header", "zone", "encoding")


def is_model(document: Document) -> bool:
    if document.is_workbook:
        return True
    start = document.text[:100_000]
    if STARTS_AS_JSON.match(start) or _ANOTHER_FORMAT.search(start):
        return False
    rows = [cells for _, cells in islice(csv_text.rows(start, csv_text.find_delimiter(start)), 50)]
    return 2 * sum(len(cells) > 1 for cells in rows) > max(sum(map(any, rows)), 2)


def read_model(document: Document | None, options: ReadOptions) -> Network:
    label = document.label if document else ""
    options = with_the_mapping_read(options)
    sheets, proposal = proposal_for(document, options)
    if proposal.refusal:
        raise _unless_a_roster_is_lacking(proposal.refusal, proposal)
    relations = Relations(relations_of(proposal.mapping.tables, sheets), proposal.mapping)
    if proposal.mapping.values is None and [r.holds for r in relations.every] == [PAIRS]:
        return _of_edges(label, relations.every[0])
    mapped = list(relations.every)
    _take_the_doubts(relations, proposal)
    try:
        _check_that_it_has_events(relations, proposal)
        network = network_of(relations, options.skip_non_binary)
    except InputError as error:
        error = _after_the_doubts(error, relations)
        raise _unless_a_roster_is_lacking(error, proposal) from None

    doubted = doubt_what_is_left_out(relations, mapped, proposal, network)
    contacts, kept = contacts_in(
        dict.fromkeys(p.table for p in proposal.placed if p.mapping.holds != NOTHING),
        network,
        (table for events in mapped if events.holds == EVENTS for table, _ in events.sources),
    )
    note_how_it_was_read(relations, mapped, proposal, label, kept)
    note_oddities(relations, network)
    reading = replace(
        network.reading,
        tables=table_readings(mapped, proposal, doubted),
        warnings=relations.warnings,
        doubts=relations.doubts,
        mapping=mapping_as_text(
            proposal.mapping, [f"Doubt: {d['text']}" for d in relations.doubts]
        ),
        options=_as_data(options),
        guesses=_guesses(proposal),
        files=tuple(sheets.files),
        contacts=contacts,
    )
    return replace(network, reading=reading)


def with_the_mapping_read(options: ReadOptions) -> ReadOptions:
    """A mapping in an open file can be read only once, and tables may be read several times."""
    return replace(
        options, mapping=None if options.mapping is None else given_mapping(options.mapping)
    )


def _as_data(options: ReadOptions) -> dict[str, Any]:
    """Return the options that say how tables are read, so that they can be stored."""
    data = {name: getattr(options, name) for name in _STORED_OPTIONS}
    data["values"] = listed_values(options.values)
    data["group_gap"] = None if options.group_gap is None else str(options.group_gap)
    data["mapping"] = options.mapping and tomllib.loads(mapping_as_text(options.mapping))
    return {name: value for name, value in data.items() if value is not None and value != []}


def proposal_for(document: Document | None, options: ReadOptions) -> tuple[Sheets, Proposal]:
    given = with_settings(given_mapping(options.mapping), options)
    sheets, zone = sheets_of_model(document, options, given.zone)
    return sheets, propose(sheets, replace(given, zone=zone), options)


def proposed_reading(document: Document | None, options: ReadOptions, cause: str) -> Reading:
    """Return the tables of a model that was refused, with as much of their mapping as is known."""
    sheets, proposal = proposal_for(document, options)
    mapped = []
    for mapping in proposal.mapping.tables:
        with suppress(InputError):
            mapped += relations_of([mapping], sheets)
    read = {table for relation in mapped for table, _ in relation.sources}
    open_ones = [
        p
        for p in proposal.placed
        if p.table not in read
        and p.table.columns
        and p.said.kind != SKIP
        and not p.mapping.is_whole
    ]
    remarks = [f"This is a draft. As it stands, it is refused: {cause}"]
    for place in open_ones:
        headers = [quote(place.table.header.text(at) or letters(at)) for at in place.table.columns]
        remarks.append(
            f"{place.table.name} lacks `holds` and `fields`. It has {listed(headers, 12)}."
        )
    draft = replace(
        proposal.mapping, tables=(*proposal.mapping.tables, *(p.mapping for p in open_ones))
    )
    return Reading(table_readings(mapped, proposal, {}), mapping=mapping_as_text(draft, remarks))


def _take_the_doubts(relations: Relations, proposal: Proposal) -> None:
    for relation in relations.every:
        for table, _ in relation.sources:
            relations.doubts += [doubt for doubt in table.doubts if doubt not in relations.doubts]
    for draft in proposal.drafts:
        relations.doubts += draft.doubts
        relations.warnings += draft.warnings


def _guesses(proposal: Proposal) -> dict[str, list[Doubt]]:
    guesses: dict[str, list[Doubt]] = {}
    for draft in proposal.drafts:
        own = guesses.setdefault(draft.table.sheet.file, [])
        own += [doubt for doubt in (*draft.table.doubts, *draft.doubts) if doubt not in own]
    return guesses


def _check_that_it_has_events(relations: Relations, proposal: Proposal) -> None:
    beside = relations.of(STAFF, COVER, RUNS, REQUESTS, WISHES)
    if beside and not relations.of(DUTIES):
        raise beside[0].table.refusal(f"the {beside[0].holds} of a roster need a table of duties.")
    if not relations.of(EVENTS, ATTENDANCE, RULES, PAIRS, DUTIES):
        tables = [place.table for place in proposal.placed]
        raise InputError(
            "found no table of domains, rules or groups.",
            Hint(
                "Name the columns with {}, or list the values with {}. For a roster, use {}.",
                Option("columns"),
                Option("values"),
                tables[0].taken_as(ROSTER) if tables else Option("sheets"),
            ),
        )


def _after_the_doubts(error: InputError, relations: Relations) -> InputError:
    """A wrong guess may cause a fault, so its question goes with a fault that has none."""
    warned = [caution["text"] for caution in relations.warnings]
    asked = [
        doubt for doubt in relations.doubts if doubt["choices"] and doubt["text"] not in warned
    ]
    if error.hint or not asked:
        return error
    return InputError(
        f"{error.cause} The cause may be a guess, at {asked[0]['text']}", advice_of(asked[0])
    )


def _unless_a_roster_is_lacking(error: InputError, proposal: Proposal) -> InputError:
    """One table may say how many each shift needs, and another list staff."""
    has_cover = has_staff = False
    for place in proposal.placed:
        headers = [words.words(cell) for cell in place.table.header.cells]
        has_cover |= all(any(header & said for header in headers) for said in (NEEDED, SHIFT))
        has_staff |= any(
            header & words.STAFF for header in (*headers[:1], words.words(place.table.name))
        )
    is_told = any(
        p.is_given or p.said.roles or p.said.kind not in (None, SKIP) for p in proposal.placed
    )
    has_a_roster = any(draft.holds == DUTIES for draft in proposal.drafts)
    if is_told or has_a_roster or not (has_cover and has_staff):
        return error
    return InputError(
        "these tables have staff and the cover that they must give, but no roster. Add a table "
        "named 'Roster', with a row for each person and a column for each day. Its cells can "
        "be blank."
    )


def _of_edges(label: str, pairs: Relation) -> Network:
    table, columns = pairs.table, pairs.columns("first", "first_slot", "second", "second_slot")
    rows = [(at, [*map(row.cell, columns), ""]) for at, row in enumerate(table.rows)]
    return network_of_edges(label, lambda: rows, lambda at: table.place(table.rows[at]))
