"""From a situation to the record of its repair, with no database."""

import math
import time
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from probgraph.errors import InputError, quote
from probgraph.feedback import listed, note
from probgraph.hints import Hint, Option
from probgraph.model.arguments import whole_number
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import (
    Graph,
    constraint_graph,
    extras_of,
    kept_values,
    non_binary_of,
    subgraph_of_values,
    with_extras,
)
from probgraph.model.leaving_out import Loosened, with_stand_ins, with_ways_out
from probgraph.model.network import Network
from probgraph.model.schedule.labels import attribute_named
from probgraph.model.schedule.small_parts import without_small_parts
from probgraph.model.schedule.ward import is_cover
from probgraph.model.situation.graph_ahead import graph_ahead
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Plan, Situation
from probgraph.report import cautions
from probgraph.report import repairs as words
from probgraph.report.editions import changes_and_people
from probgraph.report.reserves import saving_in_words
from probgraph.results.plans import Repair
from probgraph.workspace.repair_records import Asked, Recorder
from probgraph.workspace.reserving import Reserving

if TYPE_CHECKING:
    from probgraph.questions.plans.repair import Repaired

# With `partial`, the rest of the time is for finding what to leave out.
_SHARE_FOR_A_WHOLE_REPAIR = 0.5
# After an absence, some of the time is for what going short would save.
_SHARE_FOR_GOING_SHORT, _SECONDS_FOR_GOING_SHORT = 0.2, 15.0
# Explaining, storing and writing a repair take about so many times as long as lowering took.
_TELLING_IN_LOWERINGS = 3


class Options(NamedTuple):
    """What a planner may say about a repair, beside her situation."""

    weight: str | None = None
    only_later: bool = False
    max_changes: int | None = None
    partial: bool = False


def repaired(
    network: Network, situation: Situation, options: Options, deadline: float, jobs: int | None
) -> tuple[Repair, dict[int, Repair], list[Repair]]:
    """Repair a plan by a `deadline`, which is a reading of `time.monotonic`.

    Also return the repairs of the trade-off that have a lower penalty, by their most changes, and
    those that go short.
    """
    from probgraph.questions.plans.going_short import repairs_going_short
    from probgraph.questions.plans.repair import Repaired, Wishes, repair, repair_in_part

    start, outlook = time.monotonic(), Outlook(network, situation)
    recorder = Recorder(network, outlook)
    wishes = Wishes(
        _weights(network, options.weight, situation.plan.values),
        whole_number("max_changes", options.max_changes, 0),
    )
    left = left_for_a_repair(constraint_graph(network), outlook, options.only_later)
    now = time.monotonic()
    deadline -= min(_TELLING_IN_LOWERINGS * (now - start), max(deadline - now, 0) / 2)
    seconds = (deadline - now) * (_SHARE_FOR_A_WHOLE_REPAIR if options.partial else 1)
    most_short = (
        _shortfall(left, outlook) if options == Options(only_later=options.only_later) else 0
    )
    found = repair(
        left, outlook.plan, wishes, seconds * (1 - _SHARE_FOR_GOING_SHORT * bool(most_short)), jobs
    )
    if options.partial and found.solution is None:
        seconds = deadline - time.monotonic()
        part = repair_in_part(_loosened(left, outlook), outlook.plan, wishes, seconds, jobs)
        if part.solution is None or part.unplaced:
            part = part._replace(
                conflict=part.conflict or found.conflict, least_changes=found.least_changes
            )
        found = part
    found = _with_even_splits(found, left, outlook.plan)
    loss = words.loss_in_words(situation.losses, network) if situation.losses else ""
    asked = Asked(loss, outlook.damage, outlook.past, options.weight, *wishes, options.partial)
    record = recorder.record(found, asked)
    others = {}
    for most, (solution, seating) in found.alternatives.items():
        row = next(row for row in found.trade_off if row["changes"] == most)
        other = Repaired(solution, None, found.least_moves, found.least_cost, row["is_least"])
        least_penalty = exact(row["penalty"]) if row["is_least"] else None
        other = other._replace(seating=seating, least_penalty=least_penalty)
        other = _with_even_splits(other, left, outlook.plan)
        others[most] = recorder.record(other, asked._replace(max_changes=most))
    _tell_the_trade_off(record, others, network)
    shorter = []
    if most_short and not found.is_interrupted:
        seconds = min(deadline - time.monotonic(), _SECONDS_FOR_GOING_SHORT)
        each = repairs_going_short(
            _loosened(left, outlook), outlook.plan, most_short, seconds, jobs
        )
        by_choice = asked._replace(partial=True, is_short_by_choice=True)
        shorter = _tell_of_going_short(
            record, [recorder.record(x, by_choice) for x in each if x.unplaced]
        )
    if found.conflict and outlook.withheld.names and not found.is_interrupted:
        _tell_of_the_reserves(record, network, situation, options.only_later, deadline, jobs)
    cautions.about_the_missed(outlook)
    if words.could_be_saved_in_part(record):
        note(
            "Part of the plan may still be saved.",
            Hint("To see what to leave out, use {}.", Option("partial", True)),
        )
    return record, others, shorter


def _tell_of_the_reserves(
    record: Repair,
    network: Network,
    situation: Situation,
    only_later: bool,
    deadline: float,
    jobs: int | None,
) -> None:
    graph = constraint_graph(network)
    saved_by, is_hopeless = Reserving(network, situation).saving(
        lambda other: left_for_a_repair(graph, other, only_later), deadline, jobs
    )
    record["saved_by"] = saved_by
    record["text"] += f" {saving_in_words(saved_by, is_hopeless)}"
    if saved_by:
        hint = Hint("To see that repair, add {}.", Option("with_reserves", saved_by["reserves"]))
        note("A reserve would save the plan.", hint)


def _shortfall(left: Graph, outlook: Outlook) -> int:
    """Return by how many the cover falls short if nothing changes but the absences."""
    from probgraph.questions.plans.checking import Rules

    if not outlook.absent:
        return 0
    covers = {
        limit.name for limit in non_binary_of(left) if isinstance(limit, Count) and is_cover(limit)
    }
    breaches = Rules(left).broken({**outlook.plan.values, **outlook.absent_values})
    lacking = ((x["bound"] or 0) - (x["load"] or 0) for x in breaches if x["name"] in covers)
    return math.ceil(sum(max(short, 0) for short in lacking))


def _tell_of_going_short(record: Repair, repairs: list[Repair]) -> list[Repair]:
    """Keep each repair that moves fewer than all those that are less short."""
    fewest, kept = math.inf if record["move_count"] is None else record["move_count"], []
    for repair in sorted(repairs, key=lambda one: (len(one["unplaced"]), one["move_count"])):
        if (moves := repair["move_count"] or 0) < fewest:
            fewest = moves
            kept.append(repair)
    record["going_short"] = [
        {
            "short": len(repair["unplaced"]),
            "move_count": repair["move_count"] or 0,
            "is_least": repair["least_moves"] == repair["move_count"],
            "where": listed(dict.fromkeys(repair["unplaced"]), 3),
            "repair": None,
        }
        for repair in kept
    ]
    return kept


def _tell_the_trade_off(record: Repair, others: Mapping[int, Repair], network: Network) -> None:
    """A row that is no cheaper than the one before it has that one's repair."""
    if not record["trade_off"]:
        return
    told = changes_and_people(record, network)
    for row in record["trade_off"]:
        if row["changes"] in others:
            told = changes_and_people(others[row["changes"]], network)
        row["told"] = told


def _with_even_splits(found: "Repaired", left: Graph, plan: Plan) -> "Repaired":
    """Only an event whose rooms change in any case is reseated, so the repair stays as small."""
    solution, seating = found.solution, found.seating
    if solution is None or not seating:
        return found
    changing = [
        name
        for name, seats in seating.items()
        if solution[name] != plan.values.get(name)
        or seats.keys() != set(plan.seating.get(name, ()))
    ]
    return found._replace(seating=without_small_parts(extras_of(left), solution, seating, changing))


def left_for_a_repair(graph: Graph, outlook: Outlook, only_later: bool = False) -> Graph:
    """Return the graph of the values and the rooms that a repair may use."""
    losses, ahead = outlook.situation.losses, graph_ahead(graph, outlook, keeps_cover=True)
    keep = kept_values(ahead, [outlook.draws(losses).takes])
    if only_later:
        for name, is_no_earlier in outlook.no_earlier().items():
            keep[name] = keep.get(name, is_no_earlier) & is_no_earlier
    left, extras = subgraph_of_values(ahead, keep), extras_of(ahead)
    if extras.rooms is None:
        return left
    past = set(outlook.past.values)
    closed = {booking for booking in outlook.closed if booking[1] not in past}
    return with_extras(left, extras.with_rooms(extras.rooms.closing(closed)))


def _loosened(left: Graph, outlook: Outlook) -> Loosened:
    """In a roster, a cover is a count with a least number, all of whose variables have one day."""
    calendar = outlook.network.schedule.calendar
    covers = {
        place: bool(limit.at_least)
        and len({calendar.day_numbers.get(name, name) for name in limit.scope}) == 1
        for place, limit in enumerate(non_binary_of(left))
        if calendar.has_duties and isinstance(limit, Count)
    }
    if any(covers.values()):
        return with_stand_ins(left, covers)
    fixed = outlook.situation.pinned | outlook.past.variables | outlook.situation.moved.keys()
    return with_ways_out(left, frozenset(fixed), tuple(calendar.values))


def _weights(
    network: Network, attribute: str | None, plan: Mapping[str, Value]
) -> dict[str, Fraction] | None:
    if attribute is None:
        return None
    from probgraph.formats.tables.building.seats import number

    labels = attribute_named(attribute, network.attributes.of_variables, "variables")
    weights = {}
    for label, names in labels.items():
        weights.update(dict.fromkeys(map(str, names), Fraction(exact(number(label)))))
    for name in plan:
        if name not in weights:
            raise InputError(f"{quote(name)} has no {quote(attribute)} to weigh its move by.")
    return weights
