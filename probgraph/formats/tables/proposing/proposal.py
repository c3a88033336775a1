"""Proposing the mapping of all tables that the user's own mapping leaves open."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from probgraph.doubts import doubt_of
from probgraph.errors import InputError
from probgraph.formats.options import ReadOptions
from probgraph.formats.plan_sheets import AT_A_GLANCE, BY_DAY, CHANGES
from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.cells.sheets import Sheet
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping import edits
from probgraph.formats.tables.mapping.applying import Sheets, relation_of
from probgraph.formats.tables.mapping.data import ModelMapping, TableMapping
from probgraph.formats.tables.mapping.edits import Placed, Said
from probgraph.formats.tables.mapping.fields import DUTIES, EVENTS, HOLDINGS, lacking_fields
from probgraph.formats.tables.mapping.steps import after_steps
from probgraph.formats.tables.proposing import first_row
from probgraph.formats.tables.proposing.choosing import best_drafts, one_plan, refuse_rivals
from probgraph.formats.tables.proposing.drafts import SURE, Draft
from probgraph.formats.tables.proposing.finding import areas_of
from probgraph.formats.tables.proposing.finishing import mapping_of_draft
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.shape_doubts import doubt_its_shape
from probgraph.formats.tables.proposing.shaping import shaping_steps
from probgraph.hints import Option
from probgraph.model.reading import CHOICE, SKIP

# What probgraph writes beside a plan only says the same again.
_WRITTEN_BESIDE = (AT_A_GLANCE, BY_DAY, CHANGES, "People to tell")


@dataclass
class Proposal:
    mapping: ModelMapping
    placed: list[Placed] = field(default_factory=list)
    """Every table that was found, in the order of the files."""
    drafts: list[Draft] = field(default_factory=list)
    refusal: InputError | None = None
    """With one, the mapping is as far as it got."""


def propose(sheets: Sheets, given: ModelMapping, options: ReadOptions) -> Proposal:
    placed = tables_on(sheets, given, options)
    open_ones = [place for place in placed if not place.mapping.is_whole]
    if not open_ones:
        return Proposal(replace(given, tables=_distinct(placed)), placed)

    layouts = {place: layout_of(place, given) for place in open_ones if place.table.columns}
    settled = [_as_settled(place) for place in placed if place.mapping.fields]
    found = best_drafts(list(layouts.values()), settled, given.values)
    drafts = one_plan([draft for draft, _ in found])
    mappings: dict[Layout, list[TableMapping]] = {}
    for draft, known in found:
        if draft in drafts and not lacking_fields(draft.holds, draft.fields):
            doubt_its_shape(draft, known)
            mappings[draft.layout] = [
                mapping_of_draft(own, known) for own in (draft, *draft.beside)
            ]

    tables: list[TableMapping] = []
    for place in placed:
        if place in layouts:
            tables += mappings.get(layouts[place], ())
        elif place.mapping.is_whole and place.mapping not in tables:
            tables.append(place.mapping)
    proposal = Proposal(replace(given, tables=tuple(tables)), placed, drafts)
    try:
        _refuse_what_is_open(drafts, layouts.values())
    except InputError as error:
        proposal.refusal = error
    return proposal


def _distinct(placed: Sequence[Placed]) -> tuple[TableMapping, ...]:
    tables: list[TableMapping] = []
    for place in placed:
        if place.mapping not in tables:
            tables.append(place.mapping)
    return tuple(tables)


def _refuse_what_is_open(drafts: Sequence[Draft], layouts: Iterable[Layout]) -> None:
    for draft in drafts:
        if draft.refusal:
            raise draft.refusal
    refuse_rivals(drafts)
    whole = [d.layout for d in drafts if not lacking_fields(d.holds, d.fields)]
    for layout in layouts:
        if layout.kind and layout not in whole:
            beside = "beside a roster, " if any(draft.holds == DUTIES for draft in drafts) else ""
            raise layout.table.refusal(f"{beside}this cannot be read as {layout.kind}.")


def tables_on(sheets: Sheets, given: ModelMapping, options: ReadOptions) -> list[Placed]:
    """Return the tables of the user's mapping, and those found on the other sheets."""
    own = [
        Placed(table, mapping, is_given=True)
        for mapping in given.tables
        for table in sheets.tables_of(mapping)
    ]
    placed: list[Placed] = []
    for sheet in sheets.every:
        mapped = [place for place in own if place.table.sheet is sheet]
        placed += mapped or _found_on(sheets, sheet)
    _give_names(placed)
    _skip_what_was_written_beside(placed)
    edits.choose_kinds(placed, options.sheets)
    _choose_headers(sheets, placed, options)
    edits.choose_roles(placed, options.columns, sheets)
    to_change = [p.mapping for p in own if p.said.kind or p.said.roles or not p.mapping.is_whole]
    for place in placed:
        if place.mapping in to_change:
            place.mapping = edits.alone(place.mapping, place.table, sheets)
        place.mapping = edits.edited(place)
    return placed


def _found_on(sheets: Sheets, sheet: Sheet) -> list[Placed]:
    names = () if sheet.name is None else (sheet.name,)
    return [
        Placed(sheets.table(sheet, area, rows), TableMapping(sheet.file, names, (area,), rows))
        for area, rows in areas_of(sheet) or [(Area(), 1)] * (sheet.name is not None)
    ]


def _give_names(placed: Sequence[Placed]) -> None:
    """A second table of one name is "Name#2"."""
    tables = list(dict.fromkeys(place.table for place in placed))
    seen: Counter[str] = Counter()
    for table in tables:
        name = table.sheet.name or table.sheet.file
        seen[folded(name)] += bool(table.columns)
        table.name = name if seen[folded(name)] < 2 else f"{name}#{seen[folded(name)]}"
        table.is_alone = sum(bool(other.columns) for other in tables) == 1


def _skip_what_was_written_beside(placed: Sequence[Placed]) -> None:
    firsts: dict[str, str | None] = {}
    for place in placed:
        sheet = place.table.sheet
        is_ours = firsts.setdefault(sheet.file, sheet.name) in ("Plan", "Roster")
        if is_ours and sheet.name in _WRITTEN_BESIDE and not place.is_given:
            place.said.kind = SKIP


def _choose_headers(sheets: Sheets, placed: Sequence[Placed], options: ReadOptions) -> None:
    """Read the first row as any other where the user says so, or where it looks like them."""
    texts = (text.partition("=")[2].rpartition("!")[2] for text in options.columns)
    named = {folded(text) for text in texts if text != "" and not text.isupper()}
    for place in placed:
        table = place.table
        if (
            place.is_given
            or place.said.kind == SKIP
            or not table.columns
            or options.no_header is False
        ):
            continue
        doubts = []
        if options.no_header:
            is_a_row = table.is_alone or not first_row.has_header_words(table)
        elif place.mapping.header_rows > 1 or not named.isdisjoint(map(folded, table.header.cells)):
            is_a_row = False
        else:
            others = [other.table for other in placed if other.table is not table]
            is_a_row = first_row.looks_like_a_row(table)
            if is_a_row and not first_row.is_named_elsewhere(table, others):
                text = f"{table.place()}: this row is like those below it, so it is not a header."
                doubts.append(
                    doubt_of(text, [Option("no_header", True), Option("no_header", False)])
                )
            is_a_row = is_a_row or first_row.names_events(table, others)
        if is_a_row:
            edits.move(place, sheets, place.mapping.areas[0], 0)
            place.table.doubts += doubts


def layout_of(place: Placed, settings: ModelMapping) -> Layout:
    mapping, raw = place.mapping, place.table
    if not mapping.steps:
        mapping = replace(mapping, steps=tuple(shaping_steps(raw)))
    table = after_steps(raw, mapping.steps, mapping.passage)
    roles = {
        at: place.said.roles[key]
        for at in table.columns
        if (key := table.key(at)) in place.said.roles and isinstance(key, int)
    }
    kind = place.said.kind
    if kind is None and mapping.holds is not None:
        kind = EVENTS if mapping.holds == EVENTS else HOLDINGS[mapping.holds].kind
    return Layout(table, mapping, Said(kind, roles), settings.marks.keys())


def _as_settled(place: Placed) -> Draft:
    """Let a table that the user has mapped tell the others what it knows."""
    relation = relation_of(place.mapping, place.table)
    layout = Layout(relation.table, place.mapping)
    columns = {column.at: column for column in layout.every}
    draft = Draft(relation.holds, layout, SURE)
    for name in relation.uses:
        draft.take(name, map(columns.get, relation.columns(name)), CHOICE)
    return draft
