"""The pages that take a file, and show and correct how it was read."""

import json
from collections.abc import Iterable
from typing import Annotated

from fastapi import APIRouter, Depends
from fastapi.responses import HTMLResponse

from probgraph.doubts import Doubt
from probgraph.errors import ConflictError, InputError
from probgraph.feedback import Collector, listening
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import proposed_reading
from probgraph.report.terms import FormTerms
from probgraph.web.drafts import Draft
from probgraph.web.forms import fields_of
from probgraph.web.service import Service, Shared, UploadForm, draft_of, status_of, worded
from probgraph.web.site import network_page, networks_page, page

router = APIRouter(include_in_schema=False)


@router.post("/networks")
def upload(service: Shared, form: UploadForm) -> HTMLResponse:
    # No redirect: the notes belong on the page, and sending the file again stores nothing new.
    return _read(service, service.drafts.keep(draft_of(form)))


@router.post("/drafts/{name}")
def correct(
    service: Shared, name: str, form: Annotated[dict[str, str], Depends(fields_of)]
) -> HTMLResponse:
    return _read(service, service.drafts.keep(service.drafts.named(name).corrected(form)))


def _read(service: Service, draft: Draft) -> HTMLResponse:
    try:
        with listening(heard := Collector(FormTerms())):
            name = service.read(draft)["network"]
    except (InputError, ConflictError) as error:
        return _refusal(service, draft, error)
    return network_page(service, name, notes=heard.notes, is_new=True)


def _refusal(service: Service, draft: Draft, error: InputError | ConflictError) -> HTMLResponse:
    given = draft.arguments()
    file, _ = given.pop("file"), given.pop("name")
    try:
        draft.shown = proposed_reading(file, ReadOptions(**given))
    except InputError:
        draft.shown = proposed_reading(file, ReadOptions())
    if not draft.shown.tables:
        return networks_page(
            service, form=draft.options, error=worded(error), status=status_of(error)
        )
    offered = _choices(error.doubts if isinstance(error, InputError) else ())
    said = error.cause if offered else worded(error)
    return page(
        "doubt.html",
        status_of(error),
        draft=draft,
        reading=draft.shown,
        error=said,
        choices=offered,
    )


def _choices(doubts: Iterable[Doubt]) -> dict[str, str]:
    """Return the value and the text of a button for each answer. The values have a field."""
    return {
        json.dumps([name, value]): choice["text"]
        for doubt in doubts
        for choice in doubt["choices"]
        for name, value in choice["options"].items()
        if value is not None
    }
