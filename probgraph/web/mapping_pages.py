"""The page on which a planner sees her sheet beside its tidy table, and corrects it by pointing."""

import re
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from probgraph.errors import InputError, NotFoundError, quote
from probgraph.feedback import Collector, listed, listening
from probgraph.formats.input.document import Document
from probgraph.formats.tables.cells.sheets import column_of, letters
from probgraph.formats.tables.editor import TableEditor
from probgraph.formats.tables.mapping.fields import HOLDINGS, Field, lacking_fields
from probgraph.formats.tables.mapping.pointing import FILL_DOWN, Target
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.reading import HEADER
from probgraph.web.downloads import attachment
from probgraph.web.drafts import Draft
from probgraph.web.forms import fields_of
from probgraph.web.labels import for_a_page
from probgraph.web.rendering import go_to, page
from probgraph.web.service import Shared, status_of
from probgraph.workspace.dropped_files import sorted_out

router = APIRouter(include_in_schema=False)

_ROWS_SHOWN, _COLUMNS_SHOWN, _TIDY_ROWS_SHOWN = 24, 32, 12
_TARGET = re.compile(r"([A-Z]{0,3})([0-9]{0,7})")
_BESIDE_THE_FIELDS = {
    HEADER: Field("Headers", "This row names the columns below it.", ""),
    FILL_DOWN: Field("Blanks repeat", "In this column, a blank repeats the cell above it.", ""),
}


@router.get("/reading")
def open_stored_tables(service: Shared, network: str, table: int = 0) -> Response:
    """Start from the files that a stored network was read from."""
    return go_to(f"/drafts/{service.draft_of_network(network).name}/tables/{table}")


@router.get("/drafts/{name}/tables/{number}")
def show_table(service: Shared, name: str, number: int) -> Response:
    draft = service.drafts.named(name)
    return _table_page(draft, _editor(draft, number), number)


@router.post("/drafts/{name}/tables/{number}")
def point(
    service: Shared, name: str, number: int, form: Annotated[dict[str, str], Depends(fields_of)]
) -> Response:
    draft = service.drafts.named(name)
    editor = _editor(draft, number)
    try:
        if "holds" in form:
            mapping = editor.holding(form["holds"])
        else:
            mapping = editor.pointed(_target(form.get("at", "")), form.get("field", ""))
        changed = draft.with_mapping(mapping)
        _editor(changed, number).tidy()
    except InputError as error:
        return _table_page(draft, editor, number, error)
    return go_to(f"/drafts/{service.drafts.keep(changed).name}/tables/{number}")


@router.get("/mapping.toml")
def download_mapping(service: Shared, network: str) -> Response:
    mapping = service.workspace.info(network)["mapping"]
    if mapping is None:
        raise NotFoundError(f"{quote(network)} has no mapping.")
    return attachment("mapping.toml", mapping.encode())


def _editor(draft: Draft, number: int) -> TableEditor:
    given = draft.arguments()
    files, _ = given.pop("files"), given.pop("name")
    with listening(Collector()):
        source, options, _ = sorted_out(files, given)
        document = (
            None
            if source.is_only_a_name
            else Document(source.label, source.load(), options.encoding)
        )
        return TableEditor(document, options, number)


def _target(text: str) -> Target:
    found = _TARGET.fullmatch(text)
    if found is None:
        return Target(None, None)
    return Target(int(found[2]) if found[2] else None, column_of(found[1]) if found[1] else None)


def _table_page(
    draft: Draft, editor: TableEditor, number: int, error: InputError | None = None
) -> Response:
    table, holds = editor.table, editor.mapping.holds
    lines = [line for line in table.sheet.lines if line.number >= editor.mapping.areas[0].top - 5]
    lines = lines[:_ROWS_SHOWN]
    width = min(max((len(line.cells) for line in lines), default=0), _COLUMNS_SHOWN)
    fields = dict(HOLDINGS[holds].fields) if holds and editor.is_read else {}
    tidy = editor.tidy()
    lacking = lacking_fields(holds, editor.mapping.fields) if holds and editor.is_read else []
    return page(
        "mapping.html",
        status_of(error) if error else 200,
        draft=draft,
        number=number,
        editor=editor,
        error=for_a_page(error) if error else "",
        holdings=HOLDINGS,
        fields=fields | _BESIDE_THE_FIELDS if fields else {},
        chart=editor.chart(),
        lines=lines,
        columns=list(enumerate(map(letters, range(width)))),
        lacking=[listed((fields[name].label for name in names), word="or") for names in lacking],
        tidy=_tidy_rows(tidy) if tidy else None,
    )


def _tidy_rows(relation: Relation) -> tuple[list[str], list[list[str]], int]:
    """Return the fields' names, the first rows, and how many rows there are."""
    fields = HOLDINGS[relation.holds].fields
    names = [name for name in fields if relation.has(name) and name != "ignore"]
    rows = relation.table.rows
    for name in ("name", "title", "event", "person"):
        if relation.has(name) and relation.table.is_of_a_grid(relation.columns(name)[0]):
            rows = [row for row in rows if relation.cell(row, name)]
    cells = [[relation.text(row, name) for name in names] for row in rows[:_TIDY_ROWS_SHOWN]]
    return [fields[name].label for name in names], cells, len(rows)
