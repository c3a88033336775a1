"""Putting the parts of a model together."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import InputError, located, quote
from probgraph.feedback import note
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.building.attributes import attributes_of_variables
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.limits import Limits, bounds_of_values
from probgraph.formats.tables.building.pair_rules import Constraints
from probgraph.formats.tables.building.plans import plan_of
from probgraph.formats.tables.building.seat_checks import check_seats_and_slots
from probgraph.formats.tables.building.seats import seat_counts, sizes_of
from probgraph.formats.tables.parts import Parts
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.lookalikes import lookalikes
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.reading import Reading


def network_of(parts: Parts, values: Sequence[str] | None, options: ReadOptions) -> Network:
    """What is doubtful joins `parts.warnings`."""
    for one in parts.every:
        one.table.check_widths()
    domains = Domains(parts, values)
    constraints = Constraints(domains, _about_values(parts), options.group_gap)
    for tie in parts.pair_rules:
        constraints.read(tie)
    nouns = _nouns(parts)._replace(order=tuple(domains.places))
    builder, shared = Builder(options.skip_non_binary), {}
    builder.checks_values, builder.notes_lookalikes = True, False
    for name, own in domains.of.items():
        with located(f"the domain of {quote(name)}"):
            if id(own) not in shared:
                shared[id(own)] = builder.domain(domains.ordered(name))
            builder.declare(name, shared[id(own)])
    constraints.post(builder)
    groups = constraints.groups
    of_variables = attributes_of_variables(domains.rows)
    sized = sizes_of(parts, domains, groups.sitters)
    if groups.sitters and parts.values and not any(one.size for one in parts.domains):
        counts: dict[str, tuple[str, ...]] = {}
        for name in domains.of:
            size = str(groups.sitters[name])
            counts[size] = (*counts.get(size, ()), name)
        of_variables.setdefault("Candidates", counts)
    builder.attributes = Attributes(domains.of_values, of_variables)
    for count in seat_counts(parts, domains, sized, options.rooms):
        builder.count(count)
    check_seats_and_slots(parts, domains, groups.sitters)
    for count in bounds_of_values(parts.values, domains) if parts.values else ():
        builder.count(count)
    for table in parts.limits:
        limits = Limits(parts, domains, groups.members, builder.attributes, nouns)
        for count in limits.counts(table):
            builder.count(count)
    network = replace(builder.build(), nouns=nouns)
    for text in (*lookalikes(network.domains), *groups.warnings()):
        parts.warn(text)
    return _with_plan(network, parts)


def _with_plan(network: Network, parts: Parts) -> Network:
    """A plan is no rule, so a fault in it does not stop the other questions."""
    try:
        if parts.plans[1:]:
            raise parts.plans[1].table.doubt(
                f"this table and the one at {parts.plans[0].table.place()} could both be the plan."
            )
        return replace(network, plan=plan_of(parts.plans[0], network) if parts.plans else None)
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
    first = [*parts.domains, *parts.pair_rules][0]
    header = first.table.header
    variables = header.text(
        next((at for at, role in first.roles.items() if role == "variable"), len(header.cells))
    )
    if parts.values:
        names = (parts.values.table.header.text(parts.values.values[0]), parts.values.table.name)
        found = Nouns.from_headers(variables, " ".join(names))
        return found._replace(value="slot") if parts.values.values[1:] else found
    if not parts.domains:
        return Nouns.from_headers(variables, "")
    values = parts.domains[0].values
    return Nouns.from_headers(variables, header.text(values[0]) if values else variables)
