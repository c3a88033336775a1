"""From a model's tidy relations to its schedule and its network."""

from dataclasses import replace

from probgraph.errors import located, quote
from probgraph.feedback import listed, note
from probgraph.formats.tables.building.attributes import attributes_of_events
from probgraph.formats.tables.building.availability import restrict
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.event_rows import has_made_names, with_names
from probgraph.formats.tables.building.extra_time import post_extra_time
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.lengths import Lengths
from probgraph.formats.tables.building.limits import Limits, bounds_of_slots
from probgraph.formats.tables.building.lone_timetables import slots_of_timetable
from probgraph.formats.tables.building.nouns import about_values, nouns_of
from probgraph.formats.tables.building.pair_rules import Constraints
from probgraph.formats.tables.building.plans import PlanRows, pinned_events, plan_rows
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.reserves import reserves_of
from probgraph.formats.tables.building.room_use import post_rooms
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.roster_rules import post_rules
from probgraph.formats.tables.building.spreads import Spreads, price_the_slots
from probgraph.formats.tables.building.suspicions import doubt_slips
from probgraph.formats.tables.building.trials import add_the_trials
from probgraph.formats.tables.building.understood import understood
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import DUTIES, EVENTS, LIMITS, SLOTS
from probgraph.model import declaring
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.lookalikes import lookalikes
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.plans import PlanNames, seating_of
from probgraph.model.reading import Reading
from probgraph.model.schedule.schedule import Schedule, Source, Sources


def network_of(relations: Relations, skips_non_binary: bool) -> Network:
    """What is doubtful joins `relations.doubts`."""
    builder, settings = Builder(skips_non_binary), relations.settings
    builder.checks_values, builder.notes_lookalikes = True, False
    with relations.faults.reported():
        _complete(relations)
        roster = Roster(relations) if relations.of(DUTIES) else None
        domains = Domains(relations, roster.codes if roster else settings.values)
        if roster:
            roster.restrict(domains)
        constraints = Constraints(relations, domains, about_values(relations))
        groups = constraints.groups
        restrict(relations, domains, groups.members)

        nouns = nouns_of(relations)._replace(order=tuple(domains.places))
        _declare(builder, domains)
        builder.attributes = _attributes(relations, domains, groups)
        builder.extras = replace(builder.extras, people=groups.people())
        lengths = Lengths(relations, domains, builder)
        planned = _planned(relations, domains, builder, nouns)
        pinned = _pinned(relations, domains, planned)
        lengths.give(planned.slots, pinned)
        constraints.post(builder)
        post_extra_time(relations, domains, groups, lengths, builder)
        Spreads(relations, groups, builder, nouns).post()
        reserves = reserves_of(relations, domains, roster)
        bank = [person for reserve in reserves.values() for person in reserve.people]
        ward = post_rules(relations, roster, builder, bank) if roster else None
        post_rooms(relations, domains, groups, builder, nouns, planned, pinned)
        _post_limits(relations, domains, groups, builder, nouns)
        price_the_slots(relations, domains, builder, nouns)

    network = replace(builder.build(), nouns=nouns)
    schedule = _schedule(network, domains, lengths, builder.sources)
    network = replace(network, declared_schedule=replace(schedule, ward=ward))
    network = declaring.with_reserves(network, reserves)
    for text in (*lookalikes(network.domains), *groups.warnings()):
        relations.warn(text)
    if domains.is_open:
        constraints.doubt_lone_names()
        doubt_slips(relations, groups)
    if roster:
        network = replace(network, plan=None if roster.is_blank else roster.plan())
    elif relations.plans:
        network = _with_plan(network, relations, planned)
    reading = replace(network.reading, understood=understood(network, relations, groups))
    return replace(network, reading=reading)


def _complete(relations: Relations) -> None:
    """Add what the tables imply: names for events that have none, and the slots of a timetable.

    The reserves that the mapping adds become rows too.
    """
    for events in relations.of(EVENTS):
        relations.swap(events, with_names(events))
    has_slots = relations.settings.values is not None or relations.only(SLOTS) is not None
    has_domains = any(events.has("allowed") for events in relations.of(EVENTS))
    if relations.plans and not has_slots and not has_domains:
        relations.every.append(slots_of_timetable(relations))
    add_the_trials(relations)


def _planned(relations: Relations, domains: Domains, builder: Builder, nouns: Nouns) -> PlanRows:
    """Read the plan before the rules, since pins and a timetable's own rooms follow from it."""
    if not relations.plans:
        return PlanRows()
    schedule = Schedule(declaring.calendar_of(builder))
    so_far = Network(
        builder.values, {}, nouns=nouns, attributes=builder.attributes, declared_schedule=schedule
    )
    withdrawn = {folded(name) for name in relations.settings.withdrawn if name not in domains.of}
    return plan_rows(relations, PlanNames(so_far), {*domains.cancelled, *withdrawn})


def _pinned(relations: Relations, domains: Domains, planned: PlanRows) -> set[str]:
    pinned = pinned_events(relations, domains)
    if loose := [quote(name) for name in pinned if name not in planned.slots]:
        relations.doubt(f"what has no place in the plan cannot be pinned to it: {listed(loose)}.")
    return planned.slots.keys() & pinned


def _schedule(network: Network, domains: Domains, lengths: Lengths, sources: Sources) -> Schedule:
    schedule, titles = labelled_schedule(network, lengths.stated), {}
    if schedule.roster is None:
        for name, ((events, row), *_) in domains.rows.items():
            sources.of_events[name] = Source(events.table.source(row))
            if not has_made_names(events) and (title := events.text(row, "title")):
                titles[name] = title
    return replace(schedule, minutes=lengths.minutes, sources=sources, titles=titles)


def _declare(builder: Builder, domains: Domains) -> None:
    shared = {}
    for name, values in domains.of.items():
        with located(f"the domain of {quote(name)}"):
            if id(values) not in shared:
                shared[id(values)] = builder.domain(domains.ordered(name))
            builder.declare(name, shared[id(values)])


def _attributes(relations: Relations, domains: Domains, groups: Groups) -> Attributes:
    of_events = attributes_of_events(domains.rows)
    has_sizes = any(events.has("size") for events in relations.of(EVENTS))
    if groups.sitters and relations.of(SLOTS) and not has_sizes:
        by_size: dict[str, list[str]] = {}
        for name in domains.of:
            by_size.setdefault(str(groups.sitters[name]), []).append(name)
        of_events.setdefault("Candidates", {size: tuple(own) for size, own in by_size.items()})
    return Attributes(domains.of_values, of_events)


def _post_limits(
    relations: Relations, domains: Domains, groups: Groups, builder: Builder, nouns: Nouns
) -> None:
    for slots in relations.of(SLOTS):
        for count in bounds_of_slots(slots, domains):
            builder.count(count)
    for table in relations.of(LIMITS):
        reader = Limits(relations, domains, groups.members, builder.attributes, nouns)
        for count, penalty, name, source in reader.counts(table):
            if penalty is None:
                builder.count(count)
                builder.sources.of_limits.setdefault(count.name or name, source)
            else:
                declaring.prefer(builder, count, penalty, name)


def _with_plan(network: Network, relations: Relations, planned: PlanRows) -> Network:
    """A plan is no rule, so a fault in it does not stop the other questions."""
    unplanned = len(planned.faults)
    rooms = planned.rooms_of(PlanNames(network))
    if planned.faults and not planned.slots:
        cause = planned.faults[0].cause
        note(f"The plan is left out: {cause}")
        return replace(network, reading=Reading(plan_fault=cause))
    causes = [fault.cause for fault in planned.faults]
    relations.doubt_each(
        [f"{cause} This row is no part of the plan." for cause in causes[:unplanned]]
        + [f"{cause} The plan has this row with no room." for cause in causes[unplanned:]]
    )
    seating = seating_of(network, planned.slots, rooms)
    return replace(network, plan=planned.slots, plan_rooms=seating)
