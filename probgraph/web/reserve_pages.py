"""The page of what a run's reserves are worth."""

from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from probgraph.errors import UsageError
from probgraph.formats.tables.mapping.data import TRIALS, Trial
from probgraph.model.network import Network
from probgraph.report import reserves as words
from probgraph.report.reserve_plot import reserve_panels
from probgraph.results.run import withheld_in
from probgraph.web.forms import Form
from probgraph.web.labels import named
from probgraph.web.rendering import page
from probgraph.web.service import Shared
from probgraph.workspace.reserving import for_a_target, target_of

router = APIRouter(include_in_schema=False)


@router.get("/runs/{run}/reserves")
def reserves(service: Shared, run: int, target: str = "") -> HTMLResponse:
    desk, made = service.desk, service.workspace.show(run)
    network, found = desk.network(made.network), desk.reserves_of(run)
    most_risk = target_of(Form({"target": target}).percent("target"))
    found = found and for_a_target(found, most_risk, network)
    plan, _ = desk.about_run(made, network)

    def repair_with(names: Sequence[str]) -> str:
        query = {"network": made.network, "plan": plan.number, "reserve": names}
        return f"/ask/repair?{urlencode(query, doseq=True)}"

    return page(
        "reserves.html",
        run=made,
        name=made.network,
        plan=plan,
        in_use=desk.plan(made.network, network),
        reading=network.reading,
        answer=found,
        has_reserves=bool(withheld_in(made)),
        tables=words.reserves_tables(found) if found else [],
        panels=reserve_panels(found) if found else [],
        target=target,
        repair_with=repair_with,
        more_seconds=found and min(2 * found["time_limit"], service.limits.solve_seconds),
        originals=_originals(network) if network.reading.tables and not plan.newest else {},
    )


def _originals(network: Network) -> dict[str, Sequence[str]]:
    """Return what a new reserve can be a copy of, the likeliest first."""
    roster, rooms = network.schedule.roster, network.extras.rooms
    reserves = network.extras.reserves.values()
    kept = {member for own in reserves for member in (*own.values, *own.rooms, *own.people)}
    if roster:
        return {"person": [person for person in reversed(roster.people) if person not in kept]}
    days = network.schedule.calendar.slots_by_day
    found = {"day": [day for day in reversed(days) if not kept.issuperset(days[day])]}
    if rooms and not rooms.has_one_hall:
        found["room"] = [room for room in rooms.seats if room not in kept]
    return {kind: names for kind, names in found.items() if names}


def trial_of(form: Form) -> Trial:
    name, adds, cost = form.text("reserve"), form.text("adds"), form.number("cost")
    if adds not in TRIALS:
        raise UsageError("choose whether to add a day, a room or a person.")
    if not name or cost is None:
        raise UsageError(f"fill in {named('cost' if name else 'reserve')}.")
    return Trial(name, adds, form.text("like"), cost, form.whole_number("seats"))
