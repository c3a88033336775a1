"""One table of a model, as a planner corrects it: its sheet, its mapping, and the tidy result."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import NotFoundError, UsageError, quote
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.applying import relation_of
from probgraph.formats.tables.mapping.data import ModelMapping, TableMapping
from probgraph.formats.tables.mapping.edits import alone
from probgraph.formats.tables.mapping.fields import HOLDINGS, NOTHING
from probgraph.formats.tables.mapping.pointing import Chart, Target, chart_of, pointed
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.model import proposal_for
from probgraph.model.reading import SKIP


class TableEditor:
    def __init__(self, document: Document | None, options: ReadOptions, number: int) -> None:
        """`number` counts the model's tables from 0, as its reading lists them."""
        self._sheets, self._proposal = proposal_for(document, options)
        places = {place.table: place for place in reversed(self._proposal.placed)}
        self.tables = [t for t in reversed(places) if t.columns or places[t].said.kind == SKIP]
        self.tables.sort(key=[place.table for place in self._proposal.placed].index)
        if not 0 <= number < len(self.tables):
            raise NotFoundError("these files have no such table.")
        self.table = self.tables[number]
        self._own = self._mappings_of(self.table)
        self.mapping = self._own[0] if self._own else places[self.table].mapping
        """Where the table gives several relations, that of the first."""

    def _mappings_of(self, table: Table) -> list[TableMapping]:
        every = self._proposal.mapping.tables
        return [mapping for mapping in every if table in self._sheets.tables_of(mapping)]

    @property
    def is_read(self) -> bool:
        return self.mapping.holds not in (None, NOTHING)

    def chart(self) -> Chart:
        return chart_of(self.mapping, self.table) if self.is_read else Chart()

    def tidy(self) -> Relation | None:
        return relation_of(self.mapping, self.table) if self.is_read else None

    def holding(self, holds: str) -> ModelMapping:
        """Return the mapping in which the table holds something else. Its fields are left open."""
        if holds not in HOLDINGS:
            raise UsageError(f"{quote(holds)} is no kind of table.")
        return self._with([replace(self._alone(), holds=holds, steps=(), fields={})])

    def pointed(self, target: Target, said: str) -> ModelMapping:
        if not self.is_read:
            raise UsageError("say what this table holds first.")
        changed = pointed(self._alone(), self._sheets, self.table, target, said)
        stays_in_place = (changed.areas, changed.header_rows) == (
            self.mapping.areas,
            self.mapping.header_rows,
        )
        return self._with([changed, *(self._own[1:] if stays_in_place else ())])

    def _alone(self) -> TableMapping:
        return alone(self.mapping, self.table, self._sheets)

    def _with(self, mappings: Sequence[TableMapping]) -> ModelMapping:
        """Return the user's mapping with this table's new one. It takes in all that options said.

        Tables that she never touched stay out, so that they are proposed again, with their doubts.
        """
        tables: list[TableMapping] = []
        for table in self.tables:
            places = [place for place in self._proposal.placed if place.table is table]
            is_hers = any(
                p.is_given or p.said.kind or p.said.roles or not p.mapping.header_rows
                for p in places
            )
            if table is self.table:
                tables += mappings
            elif is_hers or table.sheet is self.table.sheet:
                own = self._mappings_of(table) or [places[0].mapping]
                tables += [alone(mapping, table, self._sheets) for mapping in own]
        return replace(self._proposal.mapping, tables=tuple(tables))
