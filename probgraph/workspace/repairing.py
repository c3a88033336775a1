"""From a plan and a loss to the record of its repair, with no database."""

import time
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from probgraph.errors import InputError, UsageError, quote
from probgraph.feedback import note
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many, whole_number
from probgraph.model.constraints.count import Count
from probgraph.model.days import past_of
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, kept_values, with_extras
from probgraph.model.leaving_out import Loosened, with_stand_ins, with_ways_out
from probgraph.model.losses.closures import closed_by
from probgraph.model.losses.draws import resolve_certain
from probgraph.model.losses.hypothesis import variables_named
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.schedule.labels import attribute_named
from probgraph.report import repairs as words
from probgraph.results.plans import Repair
from probgraph.workspace.repair_records import Recorder, Situation

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan

# With `partial`, the rest of the time is for finding what to leave out.
_SHARE_FOR_A_WHOLE_REPAIR = 0.5


class Options(NamedTuple):
    """What a planner may say about a repair, beside the loss."""

    now: Value | None = None
    keep: str | Iterable[str] = ()
    weight: str | None = None
    only_later: bool = False
    max_changes: int | None = None
    partial: bool = False


def repaired(
    network: Network,
    given: "GivenPlan",
    losses: list[Loss],
    options: Options,
    deadline: float,
    jobs: int | None,
) -> Repair:
    """Repair a plan by a `deadline`, which is a reading of `time.monotonic`."""
    from probgraph.questions.plans.partial_repair import repair_in_part
    from probgraph.questions.plans.repair import left_to, repair
    from probgraph.questions.plans.timetable_repair import Wanted, repair_timetable

    extras, (plan, _, seating) = network.extras, given
    situation, recorder = _situation(network, plan, losses, options), Recorder(network, given)
    past, order = situation.past, None
    if options.only_later:
        order = {value: place for place, value in enumerate(network.schedule.calendar.values)}
    kept = kept_values(recorder.graph, [situation.lost])
    left = left_to(recorder.graph, kept, plan, past, situation.pinned, order)
    closed = frozenset(booking for booking in situation.closed if booking[1] not in past.values)
    if extras.rooms:
        left = with_extras(left, extras.with_rooms(extras.rooms.closing(closed)))
    fixed_rooms = frozenset(past.variables & seating.keys())
    wanted = Wanted(plan, seating, situation.weights, closed, fixed_rooms, situation.max_changes)

    seconds = (deadline - time.monotonic()) * (_SHARE_FOR_A_WHOLE_REPAIR if options.partial else 1)
    if extras.is_plain and situation.max_changes is None:
        found = repair(left, plan, situation.weights, seconds, jobs)
    else:
        found = repair_timetable(left, wanted, seconds, jobs)
    if options.partial and found.solution is None:
        loosened = _loosened(network, left, situation)
        part = repair_in_part(loosened, wanted, deadline - time.monotonic(), jobs)
        found = part._replace(conflict=found.conflict)
    record = recorder.record(found, situation)
    if record["conflict"] is not None and not options.partial and options.max_changes is None:
        note(
            "Part of the plan may still be saved.",
            Hint("To see what to leave out, use {}.", Option("partial", True)),
        )
    return record


def _situation(
    network: Network, plan: Mapping[str, Value], losses: list[Loss], options: Options
) -> Situation:
    if options.partial and options.max_changes is not None:
        raise UsageError("a repair in part takes no most of changes. Ask for the one or the other.")
    patterns = map(as_name, one_or_many(options.keep))
    return Situation(
        lost=resolve_certain(network, losses, "repair").takes,
        asked=words.loss_in_words(losses, network) if losses else "",
        closed=closed_by(network, losses),
        past=past_of(network, plan, None if options.now is None else as_name(options.now)),
        pinned=frozenset(plan.keys() & variables_named(network, patterns)),
        weight=options.weight,
        weights=_weights(network, options.weight, plan),
        max_changes=whole_number("max_changes", options.max_changes, 0),
    )


def _loosened(network: Network, left: Graph, situation: Situation) -> Loosened:
    """In a roster, a cover is a count with a least number, all of whose variables have one day."""
    days = {} if network.schedule.calendar.slots_by_day else network.schedule.calendar.duties_by_day
    day_of = {name: day for day, names in days.items() for name in names}
    is_cover = {
        place: bool(limit.at_least) and len({day_of.get(name, name) for name in limit.scope}) == 1
        for place, limit in enumerate(network.non_binary)
        if days and isinstance(limit, Count)
    }
    if any(is_cover.values()):
        return with_stand_ins(left, is_cover)
    fixed = situation.pinned | situation.past.variables
    return with_ways_out(left, fixed, tuple(network.schedule.calendar.values))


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
