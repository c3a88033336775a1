"""The options for tables, such as `--column` and `--sheet`, as edits of a mapping."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from probgraph.errors import InputError, UsageError, located, quote, suggest
from probgraph.feedback import listed
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.applying import Sheets
from probgraph.formats.tables.mapping.data import ModelMapping, TableMapping, Taken
from probgraph.formats.tables.mapping.fields import (
    COVER,
    EVENTS,
    HOLDINGS,
    NOTHING,
    ROOMS,
    SLOTS,
    field_for,
)
from probgraph.formats.tables.mapping.parsing import listed_values
from probgraph.formats.tables.mapping.references import all_named, one_named, reference_to
from probgraph.formats.tables.mapping.steps import after_steps
from probgraph.model.reading import DOMAINS, KINDS, ROLES, SKIP, TARGET

_MOST_HEADER_LINES = 25
_HOLDS_OF_KINDS = {holding.kind: holds for holds, holding in reversed(HOLDINGS.items())} | {
    EVENTS: EVENTS,
    TARGET: COVER,
}


@dataclass
class Said:
    """What the options say of one table."""

    kind: str | None = None
    roles: dict[int, str] = field(default_factory=dict)


@dataclass(eq=False)
class Placed:
    """A table on its sheet, with as much of its mapping as is known."""

    table: Table
    mapping: TableMapping
    said: Said = field(default_factory=Said)
    is_given: bool = False
    """It is in the user's own mapping."""


def with_settings(mapping: ModelMapping, options: ReadOptions) -> ModelMapping:
    """Return the mapping with the options that are about all tables."""
    gap = None if options.group_gap is None else str(options.group_gap)
    return replace(
        mapping,
        values=listed_values(options.values) or mapping.values,
        rooms=options.rooms or mapping.rooms,
        zone=options.zone or mapping.zone,
        group_gap=mapping.group_gap if gap is None else gap,
        marks={**mapping.marks, **dict(map(_mark_choice, options.marks))},
    )


def _mark_choice(text: str) -> tuple[str, bool]:
    mark, _, answer = text.casefold().rpartition("=")
    if not mark or answer.strip() not in ("yes", "no"):
        raise UsageError(f"{quote(text)} does not explain a mark: write TEXT=yes or TEXT=no.")
    return mark.strip(), answer.strip() == "yes"


def sheet_choices(texts: Iterable[str]) -> list[tuple[str, str | None]]:
    choices: list[tuple[str, str | None]] = []
    for text in texts:
        name, sign, kind = text.rpartition("=")
        if sign and kind.strip().casefold() not in KINDS:
            every = listed(KINDS, len(KINDS))
            raise UsageError(f"{quote(kind)} is no kind of table. They are {every}.")
        choices.append((name.strip(), kind.strip().casefold()) if sign else (text.strip(), None))
    return choices


def choose_kinds(placed: Sequence[Placed], texts: Iterable[str]) -> None:
    """Give tables their kinds. A name with none skips its file's sheets that are not named."""
    named, narrowed_files = [], set()
    for name, kind in sheet_choices(texts):
        found = [place for place in placed if folded(place.table.name) == folded(name)]
        if kind is None:
            found += [p for p in placed if folded(p.table.sheet.name or "") == folded(name)]
        if not found:
            names = list(dict.fromkeys(place.table.name for place in placed))
            hint = suggest(name, names) or f" There are {listed(map(quote, names), 8)}."
            raise InputError(f"no sheet is named {quote(name)}.{hint}")
        named += found
        for place in found:
            place.said.kind = kind or place.said.kind
            if kind is None:
                narrowed_files.add(place.table.sheet.file)
    for place in placed:
        if place.table.sheet.file in narrowed_files and place not in named:
            place.said.kind = SKIP


def choose_roles(placed: Sequence[Placed], texts: Iterable[str], sheets: Sheets) -> None:
    for text in texts:
        role, sign, header = (part.strip() for part in text.partition("="))
        role = role.casefold().replace("_", " ").replace("-", " ")
        role = "values" if role == "value" else role
        if not sign or role not in ROLES:
            raise UsageError(
                f"{quote(text)} gives no column a role: write ROLE=HEADER. "
                f"The roles are {listed(ROLES, len(ROLES))}."
            )
        within = [p for p in placed if folded(header).startswith(f"{folded(p.table.name)}!")]
        header = header[len(within[0].table.name) + 1 :] if within else header
        pool = within or [place for place in placed if place.said.kind != SKIP]
        found = _headed(pool, header) or _lettered(pool, header)
        found = found or _headed_elsewhere(pool, header, sheets)
        if not found:
            headers = [cell for place in pool for cell in place.table.header.cells if cell]
            hint = suggest(header, headers) or f" There are {listed(map(quote, headers), 8)}."
            raise InputError(f"no column is headed {quote(header)}.{hint}")
        for place, at in found:
            place.said.roles[at] = role


def _headed(pool: Sequence[Placed], header: str) -> list[tuple[Placed, int]]:
    return [
        (place, at)
        for place in pool
        for at in range(len(place.table.header.cells))
        if header and folded(place.table.header.text(at)) == folded(header)
    ]


def _lettered(pool: Sequence[Placed], name: str) -> list[tuple[Placed, int]]:
    if len({id(place.table) for place in pool}) > 1:
        return []
    return [(place, at) for place in pool for at in range(place.table.width) if letters(at) == name]


def _headed_elsewhere(
    pool: Sequence[Placed], header: str, sheets: Sheets
) -> list[tuple[Placed, int]]:
    """The user knows the header better than the guess of which row it is."""
    for place in pool:
        table, (area, *_) = place.table, place.mapping.areas
        last = table.rows[-1].number if table.rows and not place.is_given else 0
        for line in table.sheet.lines[:_MOST_HEADER_LINES]:
            if folded(header) in map(folded, filter(None, line.cells)) and line.number < last:
                move(place, sheets, area._replace(top=line.number), 1)
                return _headed([place], header)
    return []


def move(place: Placed, sheets: Sheets, area: Area, header_rows: int) -> None:
    """Let a table start elsewhere, or have another number of header rows."""
    table = sheets.table(place.table.sheet, area, header_rows)
    table.name, table.is_alone = place.table.name, place.table.is_alone
    place.table = table
    place.mapping = replace(place.mapping, areas=(area,), header_rows=header_rows)


def edited(place: Placed) -> TableMapping:
    """Return a whole mapping with what the options say. Another kind leaves its fields open."""
    mapping, (kind, roles) = place.mapping, (place.said.kind, place.said.roles)
    if kind == SKIP:
        return replace(mapping, steps=(), holds=NOTHING, fields={})
    if mapping.holds is None or not mapping.is_whole:
        return mapping
    if kind is not None and HOLDINGS[mapping.holds].kind != HOLDINGS[_HOLDS_OF_KINDS[kind]].kind:
        return replace(mapping, holds=None, fields={})
    if kind in (COVER, TARGET):
        mapping = replace(mapping, target=kind == TARGET)
    elif kind not in (None, DOMAINS) and not mapping.fields.keys().isdisjoint(
        ("day", "start", "slot")
    ):
        mapping = replace(mapping, complete=tuple({*mapping.complete, SLOTS}))
    for at, role in roles.items():
        assert mapping.holds is not None
        if (name := field_for(mapping.holds, role)) is not None:
            mapping = with_field(mapping, place.table, reference_to(place.table, at), name)
        if name == "room":
            mapping = replace(mapping, complete=tuple(sorted({*mapping.complete, ROOMS})))
    return mapping


def with_field(
    mapping: TableMapping, table: Table, reference: str, name: str | None
) -> TableMapping:
    """Give one column another field, or none. `table` is as it stands on its sheet."""
    assert mapping.holds is not None
    tidy = after_steps(table, mapping.steps, mapping.passage)
    column, fields = one_named(tidy, reference), dict[str, tuple[Taken, ...]]()
    is_there_already = False
    for other, every in mapping.fields.items():
        with located(mapping.passage.place("fields", other)):
            holding = [taken for taken in every if column in all_named(tidy, taken.columns)]
        if other == name:
            is_there_already, kept = bool(holding), list(every)
        else:
            kept = [taken for taken in every if taken not in holding]
            for taken in holding:
                rest = [at for at in all_named(tidy, taken.columns) if at != column]
                kept += [taken._replace(columns=(reference_to(tidy, at),)) for at in rest]
        if kept:
            fields[other] = tuple(kept)
    if name is not None and not is_there_already:
        takes_several = HOLDINGS[mapping.holds].fields[name].takes_several and name != "name"
        fields[name] = (*(fields.get(name, ()) if takes_several else ()), Taken((reference,)))
    return replace(mapping, fields=fields)


def alone(mapping: TableMapping, table: Table, sheets: Sheets) -> TableMapping:
    """Return a mapping that is for several tables as it is for one of them."""
    if len(sheets.tables_of(mapping)) == 1:
        return mapping
    sheet = table.sheet
    areas = [
        area for area in mapping.areas if sheets.table(sheet, area, mapping.header_rows) is table
    ]
    names = () if sheet.name is None else (sheet.name,)
    return replace(mapping, file=sheet.file, sheets=names, areas=tuple(areas))
