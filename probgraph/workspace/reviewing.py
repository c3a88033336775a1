"""What a plan breaks and costs as it stands, with no search."""

from typing import NamedTuple

from probgraph.feedback import Collector, listening
from probgraph.model.days import past_of
from probgraph.model.graphs import constraint_graph, kept_values
from probgraph.model.losses.closures import closed_by
from probgraph.model.losses.draws import resolve
from probgraph.model.network import Network
from probgraph.model.schedule.penalties import as_number, harms_of
from probgraph.model.schedule.room_check import occupants
from probgraph.questions.plans.checking import Rules
from probgraph.report.repairs import breach_in_words
from probgraph.report.timetables import Marks
from probgraph.results.kept_plans import KeptPlan
from probgraph.results.verdict import Harm
from probgraph.workspace.repair_records import lost_to_all


class Review(NamedTuple):
    breaches: list[str]
    lacking: list[str]
    """The variables that it does not plan."""
    without_rooms: list[str]
    hit: list[str]
    """Those that are still to come, and whose slot or room is lost."""
    harms: list[Harm]
    marks: Marks

    @property
    def is_sound(self) -> bool:
        return not (self.breaches or self.lacking or self.without_rooms or self.hit)


def review(network: Network, plan: KeptPlan) -> Review:
    graph, extras, values = constraint_graph(network), network.extras, dict(plan.values)
    rules, rooms = Rules(graph), extras.rooms
    broken = [*rules.broken(values), *rules.broken_in_rooms(values, plan.seating)]
    with listening(Collector()):
        lost, closed = resolve(network, plan.losses).takes, closed_by(network, plan.losses)
        past = past_of(network, values, plan.now)
    inside = occupants(extras.spans, values, plan.seating)
    hit = {name for booking in closed for name in inside.get(booking, ())}
    for name, kept in kept_values(graph, [lost]).items():
        position = rules.position(name, values.get(name))
        if position >= 0 and not kept[position]:
            hit.add(name)
    hit -= past.variables
    allowed = {name: value for name, value in values.items() if rules.position(name, value) >= 0}
    harms = harms_of(extras, allowed, {x: own for x, own in plan.seating.items() if x in allowed})
    # A cover that falls short is nobody's fault, so its duties are not marked.
    overfull = [one for one in broken if (one["load"] or 0) >= (one["bound"] or 0)]
    marks = Marks(
        changed={change["variable"] for change in plan.record.get("changes", ())}
        | {move["variable"] for move in plan.record.get("moves", ())},
        at_fault=hit | {name for breach in overfull for name in breach["variables"]},
        lost=set(lost_to_all(network, lost)) if len(lost) else set(),
        closed=closed,
        past=past,
    )
    return Review(
        list(map(breach_in_words, broken)),
        [name for name in network.domains if name not in values],
        [x for x in values if rooms and rooms.needs_a_room(x) and not plan.seating.get(x)],
        [name for name in values if name in hit],
        [
            {"name": name, "penalty": as_number(price), "times": as_number(times), "people": people}
            for name, (price, times, people) in harms.items()
        ],
        marks,
    )
