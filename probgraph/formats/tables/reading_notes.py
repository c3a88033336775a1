"""Telling how a model's tables were read: in notes, and as the data that is stored with it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice

from probgraph.errors import quote
from probgraph.feedback import listed, note
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.suspicions import check_looks
from probgraph.formats.tables.cells.sheets import column_of
from probgraph.formats.tables.cells.table import Key, Table
from probgraph.formats.tables.description import described, summary
from probgraph.formats.tables.edge_table import mixed
from probgraph.formats.tables.mapping.fields import (
    DUTIES,
    EVENTS,
    NOTHING,
)
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.proposing.proposal import Proposal
from probgraph.model.network import Network
from probgraph.model.reading import CHOICE, ENTRIES, SKIP, TableReading


def _relations_by_table(mapped: Sequence[Relation]) -> dict[Table, list[Relation]]:
    found: dict[Table, list[Relation]] = defaultdict(list)
    for relation in mapped:
        for table, own in relation.sources:
            found[table].append(own)
    return found


def note_how_it_was_read(
    relations: Relations,
    mapped: Sequence[Relation],
    proposal: Proposal,
    label: str,
    contacts: Mapping[Table, Sequence[str]],
) -> None:
    """`contacts` has the headers of the names and addresses that were kept from each table."""

    def name_of(table: Table) -> str:
        file, sheet = table.sheet.label or label, table.sheet.name
        return file if sheet is None else f"{file}: the sheet {quote(sheet)}"

    by_table = _relations_by_table(mapped)
    for table, own in by_table.items():
        for relation in own:
            check_looks(relation, relations, name_of(table))
    unknown = (
        place.table.sheet for place in proposal.placed if place.table.sheet.looks.are_unknown
    )
    for file in {sheet.label or label for sheet in unknown}:
        note(
            f"{file}: in .xls and .xlsb, cells that are struck out, hidden or not calculated "
            "cannot be told, and count as they are. To have them checked, save it as .xlsx."
        )
    for place in proposal.placed:
        is_used = place.table in by_table or place.table in contacts
        if not is_used and place.table.columns and place.mapping.holds != NOTHING:
            note(f"{name_of(place.table)} was passed over.")
    for table, own in by_table.items():
        note(f"{name_of(table)} was read as {summary(table, own)}")
    for table, headers in contacts.items():
        kept = listed(map(quote, headers))
        note(f"{name_of(table)} was read as addresses for telling people, and no rule: {kept}.")


def note_oddities(relations: Relations, network: Network) -> None:
    for oddity in islice(mixed(network.domains), 1):
        note(f"{oddity}. Is that meant?")
    tied = {name for pair in network.constraints for name in pair}
    if tied and relations.of(EVENTS) and not relations.of(DUTIES):
        tied.update(*(constraint.scope for constraint in network.non_binary))
        if loose := [quote(name) for name in network.domains if name not in tied]:
            note(f"No rule names {listed(loose)}.")


def table_readings(
    mapped: Sequence[Relation], proposal: Proposal, doubted: Mapping[Table, Sequence[Key]]
) -> list[TableReading]:
    by_table = _relations_by_table(mapped)
    evidence: dict[str, dict[int, str]] = defaultdict(dict)
    for draft in (own for first in proposal.drafts for own in (*first.beside, first)):
        grounds = evidence[draft.table.name]
        grounds |= {column.at: ENTRIES for grid in draft.grids for column in grid.across}
        for column, found in draft.evidence.items():
            if not column.is_made and isinstance(key := draft.table.key(column.at), int):
                grounds[key] = found
    readings = []
    for table, place in {place.table: place for place in proposal.placed}.items():
        if table.columns or place.said.kind == SKIP:
            grounds = evidence[table.name] | dict.fromkeys(place.said.roles, CHOICE)
            reading = described(table, by_table[table], grounds, doubted.get(table, ()))
            for shown in reading["columns"]:
                shown["role"] = place.said.roles.get(column_of(shown["letter"]), shown["role"])
            readings.append(reading)
    return readings
