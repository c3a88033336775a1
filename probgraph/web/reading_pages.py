"""The pages that take files, and ask about and correct how they were read."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from probgraph.errors import ConflictError, InputError, UsageError, quote
from probgraph.feedback import Collector, listening, recorded
from probgraph.formats.reading import proposed_reading
from probgraph.model.reading import Reading
from probgraph.results.records import AnyRecord
from probgraph.web.drafts import Draft, Updating
from probgraph.web.forms import fields_of
from probgraph.web.labels import PageTerms, for_a_page
from probgraph.web.rendering import go_to, link, page
from probgraph.web.service import Service, Shared, Upload, UploadForm, draft_of, status_of
from probgraph.web.site import example_file, home_page
from probgraph.workspace.dropped_files import sorted_out
from probgraph.workspace.updating import UnrelatedError

router = APIRouter(include_in_schema=False)
_WHAT_TO_UPLOAD = (
    "Upload your tables as a workbook or as CSV files: the exams, talks or shifts, who takes "
    "part in them, and the slots. The examples show how they can look."
)


@router.post("/networks")
def upload(service: Shared, form: UploadForm) -> Response:
    return _read(service, draft_of(form))


@router.post("/examples/{name}")
def try_example(service: Shared, name: str) -> Response:
    draft = draft_of(Upload())
    draft.files["file"], draft.is_apart = [example_file(name)], True
    return _read(service, draft)


@router.post("/drafts/{name}")
def correct(
    service: Shared, name: str, form: Annotated[dict[str, str], Depends(fields_of)]
) -> Response:
    return _read(service, service.drafts.named(name).corrected(form))


@router.post("/reading")
def correct_stored(
    service: Shared, network: str, form: Annotated[dict[str, str], Depends(fields_of)]
) -> Response:
    return _read(service, service.draft_of_network(network).corrected(form))


@router.post("/update")
def update(
    service: Shared,
    network: str,
    form: UploadForm,
    fields: Annotated[dict[str, str], Depends(fields_of)],
) -> Response:
    """Take changed files, or the answer to whether an event was renamed."""
    draft, renamed = draft_of(form), fields.get("renaming")
    if not draft.file_names and renamed is None:
        raise UsageError("choose the files that have changed.")
    draft.update = Updating(network, [renamed] if renamed else ())
    return _read(service, draft)


def _read(service: Service, draft: Draft) -> Response:
    service.drafts.keep(draft)
    try:
        with listening(Collector(PageTerms())), recorded() as notes:
            found: AnyRecord = service.read(draft) or {}
        if "what_changed" in found:
            draft.notes = [found["what_changed"]]
        elif any("with other content" in note for note in notes):
            draft.notes = [
                f"This is stored as {quote(draft.network)}. What was stored earlier stays as it is."
            ]
    except (InputError, ConflictError) as error:
        draft.refusal = error.with_traceback(None)
        if draft.update is None:
            draft.shown = _proposed(draft)
        if not (draft.update or draft.version or draft.is_apart or draft.corrects):
            draft.lookalike = service.desk.lookalike((), draft.file_names)
    return show_draft(service, draft.name) if draft.network else go_to(f"/drafts/{draft.name}")


def _proposed(draft: Draft) -> Reading:
    """Return the tables as they were taken, with her choices if those can be followed."""
    for heeds_her_choices in (True, False):
        given = draft.arguments()
        files, _ = given.pop("files"), given.pop("name")
        if not heeds_her_choices:
            given |= {"columns": (), "sheets": (), "marks": (), "mapping": None}
        with suppress(InputError):
            source, options, _ = sorted_out(files, given)
            if (reading := proposed_reading(source, options)).tables:
                return reading
    return Reading()


@router.get("/drafts/{name}")
def show_draft(service: Shared, name: str) -> Response:
    draft = service.drafts.named(name)
    if draft.network is not None:
        address = link(draft.network)
        return go_to(f"{address}{'&' if '?' in address else '?'}draft={draft.name}")
    if draft.lookalike is not None:
        return page("lookalike.html", draft=draft, name=draft.lookalike)
    if draft.update is not None and draft.refusal is not None:
        return page(
            "not_updated.html",
            status_of(draft.refusal),
            draft=draft,
            name=draft.update.network,
            error=for_a_page(draft.refusal),
            may_be_forced=isinstance(draft.refusal, UnrelatedError),
        )
    error = draft.refusal or InputError("these files are still being read. Reload this page.")
    if not draft.shown.tables:
        said = f"{for_a_page(error)} {_WHAT_TO_UPLOAD}"
        return home_page(service, form=draft.options, error=said, status=status_of(error))
    doubts = [doubt for doubt in getattr(error, "doubts", ()) if doubt["choices"]]
    return page(
        "doubt.html",
        status_of(error),
        draft=draft,
        correcting=f"/drafts/{draft.name}",
        reading=draft.shown,
        error=error.cause if doubts else for_a_page(error),
        doubts=doubts,
    )
