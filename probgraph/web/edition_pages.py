"""The pages that publish the plan in use, hand out an edition's files, and take back a step."""

import base64
import binascii
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from fastapi.responses import HTMLResponse

from probgraph.errors import NotFoundError
from probgraph.feedback import Collector, listening
from probgraph.report.editions import edition_in_words
from probgraph.results.kept_plans import PUBLISH
from probgraph.web.downloads import attachment
from probgraph.web.forms import fields_of
from probgraph.web.plan_views import change_tables
from probgraph.web.rendering import go_to, link, page, quoted
from probgraph.web.service import Shared

router = APIRouter(include_in_schema=False)
After = Annotated[int, Query(ge=0)]


@router.post("/undo")
def undo(service: Shared, network: str, after: After) -> Response:
    with listening(Collector()):
        service.workspace.undo(network, after=after)
    return go_to(link(network))


@router.post("/editions")
def publish(
    service: Shared, network: str, after: After, form: Annotated[dict[str, str], Depends(fields_of)]
) -> Response:
    """A second click finds its edition there."""
    since = [step["action"] for step in service.workspace.history(network)[after:]]
    if since != [PUBLISH]:
        with listening(Collector()):
            service.workspace.publish(network, force="force" in form, after=after)
    return go_to(f"/editions/{len(service.desk.editions(network))}?network={quoted(network)}")


@router.get("/editions/{number}")
def edition(service: Shared, number: int, network: str, person: str = "") -> Response:
    files, key = service.desk.edition_files(network, number), _key_of(network)
    folder, wanted = f"/editions/{number}/{key}", person.strip().casefold()
    found = files.people_called(wanted) if wanted else []
    if len(found) == 1:
        return go_to(f"{folder}/people/{quoted(files.people[found[0]])}.html")
    return page(
        "published.html",
        name=network,
        number=number,
        latest=len(service.desk.editions(network)),
        said=edition_in_words(number, files.published),
        tables=change_tables(files.published) if number > 1 else [],
        folder=folder,
        files=files,
        person=person,
        found=found,
    )


@router.get("/editions/{number}/{key}/{path:path}")
def file_of_an_edition(service: Shared, number: int, key: str, path: str) -> Response:
    """The files link to each other as they do in a folder, so the name is a step of the path."""
    try:
        name = base64.urlsafe_b64decode(key).decode()
    except (binascii.Error, ValueError):
        raise NotFoundError("there is no such edition.") from None
    if path == "all.zip":
        return service.edition_archive(name, number)
    content = service.desk.edition_files(name, number).at(path)
    if content is None:
        raise NotFoundError("this edition has no such file.")
    if path.endswith(".html"):
        return HTMLResponse(content)
    return attachment(f"{name}-edition-{number}-{path.rpartition('/')[2]}", content)


def _key_of(name: str) -> str:
    return base64.urlsafe_b64encode(name.encode()).decode()
