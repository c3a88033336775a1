"""From a draft to a table's mapping: its steps, and the column of each field."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Step, TableMapping, Taken
from probgraph.formats.tables.mapping.fields import (
    COVER,
    DUTIES,
    EVENTS,
    HOLDINGS,
    PLAN,
    ROOMS,
    SLOTS,
)
from probgraph.formats.tables.mapping.references import reference_to, references_to
from probgraph.formats.tables.proposing.blanks import columns_to_fill
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid
from probgraph.formats.tables.proposing.remarks import skipped_texts
from probgraph.formats.tables.proposing.separators import say_the_separators
from probgraph.model.reading import DOMAINS, TARGET

_MADE_NAMES = {
    "allowed": "Slot",
    "free": "When",
    "unavailable": "When",
    "people": "Group",
    "name": "Event",
    "second": "Other",
    "at_least": "Needed",
}


def mapping_of_draft(draft: Draft, known: Known) -> TableMapping:
    layout, table = draft.layout, draft.table
    steps = list(layout.mapping.steps)
    if texts := skipped_texts(draft, known):
        steps.append({"skip": texts})
    if columns := columns_to_fill(draft):
        references = [reference_to(table, column.at) for column in columns]
        steps.append({"fill_down": references if references[1:] else references[0]})
    steps += draft.steps
    _name_the_made_columns(draft)
    for grid in draft.grids:
        steps += _steps_of_grid(draft, grid)
    say_the_separators(draft, known)

    fields = {}
    for name in HOLDINGS[draft.holds].fields:
        if name in draft.fields:
            fields[name] = tuple(_taken(draft, entry) for entry in draft.fields[name])
    kind = layout.kind
    complete = (
        [SLOTS] if kind and kind != DOMAINS and draft.has(*WHEN) and draft.holds != SLOTS else []
    )
    complete += (
        [ROOMS]
        if draft.holds in (EVENTS, PLAN) and any(c.role for c in draft.columns("room"))
        else []
    )
    return replace(
        layout.mapping,
        steps=tuple(steps),
        holds=draft.holds,
        fields=fields,
        complete=layout.mapping.complete or tuple(complete if not known.lists_slots else ()),
        target={TARGET: True, COVER: False}.get(kind or "", layout.mapping.target),
    )


def _taken(draft: Draft, entry: Sequence[Column]) -> Taken:
    names = [c.header if c.is_made else reference_to(draft.table, c.at) for c in entry]
    said = draft.said.get(entry[0], Taken(()))
    is_split_by_a_step = entry[0].is_made and draft.holds in (DUTIES, EVENTS)
    return said._replace(columns=tuple(names), at=None if is_split_by_a_step else said.at)


def _name_the_made_columns(draft: Draft) -> None:
    taken = {
        folded(column.header)
        for column in draft.layout.every
        if not any(column in g.across for g in draft.grids)
    }
    for name in draft.fields:
        for column in draft.columns(name):
            if column.is_made and not column.header:
                wanted = _MADE_NAMES.get(name, name.replace("title", "event").capitalize())
                candidates = chain([wanted], (f"{wanted} {number}" for number in count(2)))
                column.header = next(text for text in candidates if folded(text) not in taken)
                taken.add(folded(column.header))


def _steps_of_grid(draft: Draft, grid: Grid) -> list[Step]:
    across = references_to(draft.table, [column.at for column in grid.across])
    headers = [header.header for header in grid.headers]
    step: dict[str, Any] = {
        "unpivot": across if across[1:] else across[0],
        "headers": headers if headers[1:] else headers[0],
        "cell": grid.cells.header,
    }
    if not grid.keeps_blanks:
        step["blanks"] = False
    signs = draft.said.get(grid.cells, Taken(())).at
    if grid.cells in draft.columns("name", "title"):
        signs = (";",)
    signs = tuple(sign for sign in signs or () if any(sign in cell for cell in grid.cells.cells))
    if signs and draft.holds in (DUTIES, EVENTS):
        return [step, {"split": grid.cells.header, "at": list(signs)}]
    return [step]
