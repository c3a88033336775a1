"""The page that colours each slot by what it would cost to move an event there."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from probgraph.model.event_times import EventTimes
from probgraph.model.network import Network
from probgraph.report import places as words
from probgraph.report.timetables import days_in_words, slot_title
from probgraph.results.places import Place
from probgraph.web import models
from probgraph.web.rendering import page
from probgraph.web.service import Shared
from probgraph.workspace import questions, situations
from probgraph.workspace.in_use import Start
from probgraph.workspace.placing import Placing

router = APIRouter(include_in_schema=False)


@router.get("/places")
def places(
    service: Shared, request: Request, network: str, event: str, searched: bool = False
) -> HTMLResponse:
    """The glance comes at once. Its script, or else its link, then asks for the search."""
    _, found, plan, _ = service.desk.in_use(network)
    answer: Any
    if searched:
        wanted = models.Placing(network=network, event=event)
        answer = service.finished(service.work(questions.PLACES, wanted, plan=plan), request)
    else:
        situation = situations.situation_to_repair(
            found, (), None, None, (), False, (), (), before=Start(plan).before
        )
        answer = Placing(found, situation, event).at_a_glance()
    return page(
        "places.html",
        name=network,
        plan=plan,
        reading=found.reading,
        answer=answer,
        is_searched=searched,
        days=_by_day(found, answer["places"]),
        moves_in_words=words.moves_in_words,
        shade_of=_shade,
    )


def _by_day(network: Network, places: list[Place]) -> dict[str, list[tuple[str, Place]]]:
    calendar, times = network.schedule.calendar, EventTimes(network)
    titles = days_in_words(calendar)
    day_of = {slot: titles[day] for day, own in calendar.slots_by_day.items() for slot in own}
    days: dict[str, list[tuple[str, Place]]] = {}
    for place in places:
        slot = place["value"]
        title = slot_title(network, slot, times.of_slot(slot).hours if slot in day_of else "")
        days.setdefault(day_of.get(slot, ""), []).append((title, place))
    return days


def _shade(place: Place) -> str:
    if place["is_planned"]:
        return "here"
    if place["solvable"] is False:
        return "impossible"
    moves = place["move_count"] or place["least_moves"] or 0
    for most, shade in (1, "free"), (3, "few"), (9, "several"):
        if moves <= most:
            return shade
    return "many"
