"""What a plan breaks and costs as it stands, with no search."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from probgraph.feedback import Collector, listening
from probgraph.model.graphs import constraint_graph
from probgraph.model.network import Network
from probgraph.model.schedule.penalties import as_number, harms_of
from probgraph.model.situation.absence import excusing
from probgraph.model.situation.outlook import Outlook
from probgraph.report.timetables import Marks
from probgraph.results.kept_plans import KeptPlan
from probgraph.results.plans import Breach
from probgraph.results.verdict import Harm
from probgraph.workspace.repair_records import worded_breaches


class Review(NamedTuple):
    broken: list[Breach]
    lacking: list[str]
    """The variables that it does not plan."""
    without_rooms: list[str]
    hit: list[str]
    """Those that are still to come, and whose slot or room is lost."""
    missed: list[str]
    harms: list[Harm]
    marks: Marks
    needs_repair: bool
    """Something is wrong that nobody has accepted, as one accepts a repair in part."""

    @property
    def breaches(self) -> list[str]:
        return [breach["text"] for breach in self.broken if not breach["is_over"]]

    @property
    def past_breaches(self) -> list[str]:
        return [breach["text"] for breach in self.broken if breach["is_over"]]

    @property
    def can_be_mended(self) -> bool:
        return bool(self.breaches or self.lacking or self.without_rooms or self.hit)

    @property
    def is_sound(self) -> bool:
        return not (self.can_be_mended or self.past_breaches or self.missed)


def review(network: Network, plan: KeptPlan) -> Review:
    from probgraph.questions.plans.checking import Rules

    situation = plan.situation
    with listening(Collector()):
        outlook = Outlook(network, situation)
        damage, past, closed = outlook.damage, outlook.past, outlook.closed
    network, values = excusing(network, outlook.absent_values), outlook.excused(plan.values)
    extras, rules, rooms = network.extras, Rules(constraint_graph(network)), network.extras.rooms
    broken = worded_breaches(rules, replace(situation.plan, values=values), past, network)
    broken += _without_their_reserves(outlook)
    hit = (damage.hit | damage.shut_out) - past.variables
    allowed = {name: value for name, value in values.items() if rules.position(name, value) >= 0}
    harms = harms_of(extras, allowed, {x: own for x, own in plan.seating.items() if x in allowed})
    # A cover that falls short is nobody's fault, so its duties are not marked.
    overfull = [one for one in broken if (one["load"] or 0) >= (one["bound"] or 0)]
    marks = Marks(
        changed={change["variable"] for change in plan.record.get("changes", ())}
        | {move["variable"] for move in plan.record.get("moves", ())},
        at_fault={*hit, *outlook.missed}
        | {name for breach in overfull for name in breach["variables"]},
        lost=set(damage.lost_to_all),
        closed=closed,
        past=past,
        absent=outlook.absent,
        in_reserve=outlook.withheld.values,
    )
    return Review(
        broken,
        [name for name in network.domains if name not in values],
        [x for x in values if rooms and rooms.needs_a_room(x) and not plan.seating.get(x)],
        [name for name in values if name in hit],
        [name for name in values if name in outlook.missed],
        [
            {"name": name, "penalty": as_number(price), "times": as_number(times), "people": people}
            for name, (price, times, people) in harms.items()
        ],
        marks,
        bool(hit) or any(_is_open(breach, plan) for breach in broken) or _lacks_more(network, plan),
    )


def _without_their_reserves(outlook: Outlook) -> Iterator[Breach]:
    plan = outlook.situation.plan
    for name, reserve in outlook.withheld.used_by(plan):
        yield {
            "kind": "reserve",
            "variables": [name],
            "values": [plan.values[name]],
            "name": reserve,
            "load": None,
            "bound": None,
            "is_over": name in outlook.past.variables,
            "text": f"{name} uses {reserve}, a reserve that is not held",
        }


def _is_open(breach: Breach, plan: KeptPlan) -> bool:
    if breach["is_over"]:
        return False
    short_by = (breach["bound"] or 0) - (breach["load"] or 0)
    return not 0 < short_by <= plan.unplaced.count(breach["name"] or "")


def _lacks_more(network: Network, plan: KeptPlan) -> bool:
    return bool(network.domains.keys() - plan.values.keys() - set(plan.unplaced))
