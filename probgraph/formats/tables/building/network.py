"""Putting the parts of a model together."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import InputError, located, quote
from probgraph.feedback import note
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import words
from probgraph.formats.tables.building.attributes import attributes_of_variables
from probgraph.formats.tables.building.availability import restrict
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.extra_time import post_extra_time
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.lengths import Lengths
from probgraph.formats.tables.building.limits import Limits, bounds_of_values
from probgraph.formats.tables.building.pair_rules import Constraints
from probgraph.formats.tables.building.plans import plan_of
from probgraph.formats.tables.building.rooms import RoomReader, use_of_rooms
from probgraph.formats.tables.building.roster import Roster
from probgraph.formats.tables.building.roster_rules import post_rules
from probgraph.formats.tables.building.seat_checks import check_seats
from probgraph.formats.tables.building.seats import seat_counts, sizes_of
from probgraph.formats.tables.building.spreads import Spreads, price_the_slots
from probgraph.formats.tables.building.understood import understood
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.model import declaring
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.lookalikes import lookalikes
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.reading import Reading
from probgraph.model.schedule.roster import DUTY
from probgraph.model.schedule.schedule import Schedule, Source, Sources

_SPEAKERS = frozenset(("speaker", "speakers", "presenter", "presenters"))


def network_of(parts: Parts, values: Sequence[str] | None, options: ReadOptions) -> Network:
    """What is doubtful joins `parts.doubts`."""
    for part in parts.every:
        part.table.check_widths()
    builder = Builder(options.skip_non_binary)
    builder.checks_values, builder.notes_lookalikes = True, False
    with parts.faults.reported():
        roster = Roster(parts, values) if parts.roster else None
        domains = Domains(parts, roster.codes if roster else values)
        if roster:
            roster.restrict(domains)
        constraints = Constraints(parts, domains, _about_values(parts), options.group_gap)
        for part in parts.pair_rules:
            constraints.read(part)
        groups = constraints.groups
        restrict(parts, domains, groups.members)
        nouns = _nouns(parts)._replace(order=tuple(domains.places))
        _declare(builder, domains)
        builder.attributes = _attributes(parts, domains, groups)
        builder.extras = replace(builder.extras, people=groups.people())
        lengths = Lengths(parts, domains, builder)
        lengths.give()
        constraints.post(builder)
        post_extra_time(parts, domains, groups, lengths, builder)
        Spreads(parts, groups, builder, nouns).post()
        if roster:
            post_rules(parts, roster, builder)
        _post_seats(parts, domains, groups, builder, nouns, options.rooms)
        _post_limits(parts, domains, groups, builder, nouns)
        price_the_slots(parts, domains, builder, nouns)
    network = replace(builder.build(), nouns=nouns)
    schedule = _schedule(network, domains, lengths, builder.sources)
    network = replace(network, declared_schedule=schedule)
    for text in (*lookalikes(network.domains), *groups.warnings()):
        parts.warn(text)
    constraints.doubt_lone_names()
    network = replace(network, plan=roster.plan()) if roster else _with_plan(network, parts)
    reading = replace(network.reading, understood=understood(network, parts, groups))
    return replace(network, reading=reading)


def _schedule(network: Network, domains: Domains, lengths: Lengths, sources: Sources) -> Schedule:
    schedule = labelled_schedule(network, lengths.stated)
    if schedule.roster is None:
        for name, ((part, row), *_) in domains.rows.items():
            sources.of_events[name] = Source(part.table.sheet.source(row))
    return replace(schedule, minutes=lengths.minutes, sources=sources)


def _declare(builder: Builder, domains: Domains) -> None:
    shared = {}
    for name, values in domains.of.items():
        with located(f"the domain of {quote(name)}"):
            if id(values) not in shared:
                shared[id(values)] = builder.domain(domains.ordered(name))
            builder.declare(name, shared[id(values)])


def _attributes(parts: Parts, domains: Domains, groups: Groups) -> Attributes:
    of_variables = attributes_of_variables(domains.rows)
    if groups.sitters and parts.values and not any(part.size for part in parts.domains):
        by_size: dict[str, list[str]] = {}
        for name in domains.of:
            by_size.setdefault(str(groups.sitters[name]), []).append(name)
        of_variables.setdefault("Candidates", {size: tuple(own) for size, own in by_size.items()})
    return Attributes(domains.of_values, of_variables)


def _post_seats(
    parts: Parts, domains: Domains, groups: Groups, builder: Builder, nouns: Nouns, said: str | None
) -> None:
    sized = sizes_of(parts, domains, groups.sitters)
    use = use_of_rooms(parts, said, sized is not None, nouns)
    rooms = RoomReader(parts, domains, builder).rooms(use, sized[0] if sized else None)
    if rooms is not None:
        declaring.give_rooms(builder, rooms)
    for count in seat_counts(parts, domains, sized, use, rooms):
        builder.count(count)
    check_seats(parts, groups.sitters)


def _post_limits(
    parts: Parts, domains: Domains, groups: Groups, builder: Builder, nouns: Nouns
) -> None:
    for count in bounds_of_values(parts.values, domains) if parts.values else ():
        builder.count(count)
    for table in parts.limits:
        reader = Limits(parts, domains, groups.members, builder.attributes, nouns)
        for count, penalty, name, source in reader.counts(table):
            if penalty is None:
                builder.count(count)
                builder.sources.of_limits.setdefault(count.name or name, source)
            else:
                declaring.prefer(builder, count, penalty, name)


def _with_plan(network: Network, parts: Parts) -> Network:
    """A plan is no rule, so a fault in it does not stop the other questions."""
    try:
        if parts.plans[1:] and not all(plan.is_a_column for plan in parts.plans):
            raise parts.plans[1].table.doubt(
                f"this table and the one at {parts.plans[0].table.place()} could both be the plan."
            )
        if not parts.plans:
            return network
        if network.extras.rooms is None:
            parts.plans = [replace(plan, room=None, seats=None) for plan in parts.plans]
        plan, seating = plan_of(parts.plans, network)
        return replace(network, plan=plan, plan_rooms=seating)
    except InputError as error:
        note(f"The plan is left out: {error.cause}")
        return replace(network, reading=Reading(plan_fault=error.cause))


def _about_values(parts: Parts) -> str:
    columns = [(one.table, at) for one in parts.domains for at in one.values or [one.variable]]
    columns += [(one.table, at) for one in filter(None, [parts.values]) for at in one.values]
    headers = " ".join(table.header.text(at) for table, at in columns)
    titles = (
        line.first
        for table, _ in columns
        for line in table.sheet.lines[:3]
        if line.number < table.header.number
    )
    return headers if "hz" in headers.casefold() else " ".join([headers, *titles])


def _nouns(parts: Parts) -> Nouns:
    if parts.roster:
        return Nouns(DUTY, "shift")
    variables = _header_of_variables(parts)
    if parts.values:
        names = (parts.values.table.header.text(parts.values.values[0]), parts.values.table.name)
        found = Nouns.from_headers(variables, " ".join(names))
        return found._replace(value="slot") if parts.values.values[1:] else found
    if not parts.domains:
        return Nouns.from_headers(variables, "")
    header, values = parts.domains[0].table.header, parts.domains[0].values
    return Nouns.from_headers(variables, header.text(values[0]) if values else variables)


def _header_of_variables(parts: Parts) -> str:
    """Return the first header above the variables that says what they are."""
    headers = []
    for part in [*parts.domains, *parts.pair_rules]:
        table = part.table
        columns = [at for at, role in part.roles.items() if role == "variable"]
        if isinstance(part, DomainTable) and part.named_by:
            columns = list(part.named_by)
            if columns[0] in table.headed(words.SIDES):
                return "match"
            if part.times is not None or columns[0] in table.headed(frozenset(["subject"])):
                return "lesson"
        for header in map(table.caption, columns[:1]):
            headers.append(" ".join([header, *sorted(words.words(header))]))
    telling = [header for header in headers if Nouns.from_headers(header, "") != Nouns()]
    if not telling and any(part.table.headed(_SPEAKERS) for part in parts.domains):
        return "talk"
    return next(iter(telling or headers), "")
