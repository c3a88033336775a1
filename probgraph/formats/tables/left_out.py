"""Doubting the columns, rows and tables that a mapping leaves out and that could be rules."""

from collections import defaultdict
from collections.abc import Sequence

from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.table import Key, Table
from probgraph.formats.tables.mapping.fields import (
    DUTIES,
    EVENTS,
    LIMITS,
    NOTHING,
)
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.proposing import passed_over
from probgraph.formats.tables.proposing.proposal import Proposal
from probgraph.formats.tables.proposing.unused_columns import UnusedColumns
from probgraph.model.network import Network


def doubt_what_is_left_out(
    relations: Relations, mapped: Sequence[Relation], proposal: Proposal, network: Network
) -> dict[Table, list[Key]]:
    """Return, for each table, the columns that are doubted. Its name stands for all of it."""
    doubted: dict[Table, list[Key]] = defaultdict(list)
    unused, by_table = UnusedColumns(relations, network), {p.table: p for p in proposal.placed}
    for relation in mapped:
        for table, own in relation.sources:
            if not doubted[table]:
                doubted[table] += unused.doubt(own)
            passed_over.doubt_short_rows(relations, table, own)
            if by_table[table].is_given:
                passed_over.doubt_what_a_mapping_left_unsaid(relations, own)
    read = set(doubted)
    for table, place in by_table.items():
        is_open = table not in read and place.mapping.holds != NOTHING
        is_open = is_open and "ignore" not in place.said.roles.values()
        is_asked = any(table.place() in doubt["text"] for doubt in relations.doubts)
        if is_open and (is_asked or passed_over.doubt_table(relations, table, unused)):
            doubted[table].append(table.name)
    for sheet in dict.fromkeys(table.sheet for table in read):
        placed = [place for place in proposal.placed if place.table.sheet is sheet]
        if passed_over.doubt_rows_outside(relations, sheet, placed):
            doubted[placed[0].table].append(placed[0].table.name)
    passed_over.doubt_seats_in_titles(relations)

    has_rules = (
        network.constraints
        or network.non_binary
        or network.left_out
        or relations.of(LIMITS, DUTIES)
    )
    for events in [relation for relation in mapped if relation.holds == EVENTS][:1]:
        said = by_table[events.sources[0][0]].said
        is_told = said.kind or "values" in said.roles.values()
        if len(network.domains) > 1 and not has_rules and network.extras.is_plain and not is_told:
            passed_over.doubt_no_ties(relations, events)
    return doubted
