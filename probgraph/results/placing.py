"""A solution's rooms and penalties, as an answer gives them."""

from collections.abc import Mapping

from probgraph.model.domain import Value
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.penalties import Exact, as_number, harms_of
from probgraph.model.schedule.rooms import Seating
from probgraph.results.verdict import Placed


def placed(
    extras: Extras,
    solution: Mapping[str, Value] | None,
    seating: Seating | None,
    least_penalty: Exact | None = None,
) -> Placed:
    record: Placed = {
        "rooms": None,
        "seats": None,
        "penalty": None,
        "penalties": None,
        "harms": [],
        "least_penalty": None if least_penalty is None else as_number(least_penalty),
    }
    if solution is None:
        return record
    if extras.rooms and seating is not None:
        record["rooms"] = {name: list(seating[name]) for name in solution}
        record["seats"] = {name: dict(seating[name]) for name in solution}
    harms = harms_of(extras, solution, seating or {})
    record["penalty"] = as_number(sum(harm.penalty for harm in harms.values()))
    record["penalties"] = {name: as_number(harm.penalty) for name, harm in harms.items()}
    record["harms"] = [
        {"name": name, "penalty": as_number(penalty), "times": as_number(times), "people": people}
        for name, (penalty, times, people) in harms.items()
    ]
    if not extras.has_penalties:
        record["least_penalty"] = 0
    return record
