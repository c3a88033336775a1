"""The network itself."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from probgraph.errors import NotFoundError, quote
from probgraph.model.arguments import as_name
from probgraph.model.attributes import Attributes
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.non_binary import within
from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain, Flags, Value
from probgraph.model.nouns import Nouns, labelled_schedule
from probgraph.model.numbering import numbered
from probgraph.model.reading import Reading
from probgraph.model.schedule.extras import NO_EXTRAS, Extras
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.schedule import Schedule


class _NoConstraintError(NotFoundError, KeyError):
    pass


@dataclass(frozen=True)
class LeftOut:
    """Constraints of one kind that an import skipped."""

    kind: str
    count: int
    first_line: int


@dataclass(frozen=True, repr=False)
class Network:
    """A constraint network. Make one with `read`, `build`, `from_networkx` or `from_cpmpy`.

    `constraints` maps a pair of variables, the earlier declared first, to its relation, whose rows
    are the values of the first. Pairs come in the order of their variables. `non_binary` holds the
    counts, tables and expressions that are kept whole. Treat it all as immutable:
    two networks are equal when they have the same content in the same order.
    """

    domains: Mapping[str, Domain]
    constraints: Mapping[tuple[str, str], Relation]
    left_out: tuple[LeftOut, ...] = field(default=(), compare=False)
    nouns: Nouns = field(default=Nouns(), compare=False, kw_only=True)
    non_binary: tuple[NonBinary, ...] = field(default=(), kw_only=True)
    attributes: Attributes = field(default_factory=Attributes, compare=False, kw_only=True)
    plan: Mapping[str, Value] | None = field(default=None, compare=False, kw_only=True)
    """The plan that came with it, such as a workbook's published timetable."""
    reading: Reading = field(default_factory=Reading, compare=False, kw_only=True)
    extras: Extras = field(default_factory=lambda: NO_EXTRAS, kw_only=True)
    """Its lengths, rooms, people and preferences. Private, like `reading`."""
    plan_rooms: Seating = field(default_factory=dict, compare=False, kw_only=True)
    """The seats that its plan gives each event in each room."""
    declared_schedule: Schedule | None = field(default=None, compare=False, kw_only=True)
    """Private. With none, the schedule is read from the labels."""

    @cached_property
    def schedule(self) -> Schedule:
        """Its calendar, its roster and the sources of its rules. Private."""
        return self.declared_schedule or labelled_schedule(self)

    def __repr__(self) -> str:
        more = f", {len(self.non_binary)} non-binary" if self.non_binary else ""
        return (
            f"<Network: {len(self.domains)} variables, {len(self.constraints)} constraints{more}>"
        )

    @property
    def value_count(self) -> int:
        """The number of values in all domains."""
        return sum(map(len, self.domains.values()))

    @cached_property
    def support_edge_count(self) -> int:
        """The number of allowed pairs in all constraints."""
        edges = {relation: relation.edge_count for relation in set(self.constraints.values())}
        return sum(edges[relation] for relation in self.constraints.values())

    def pairs(self, first: str, second: str, allowed: bool = True) -> Iterator[tuple[Value, Value]]:
        """Yield the allowed, or else the forbidden, pairs of values of one constraint."""
        first, second = as_name(first), as_name(second)
        if not ((first, second) in self.constraints or (second, first) in self.constraints):
            raise _NoConstraintError(f"{quote(first)} and {quote(second)} share no constraint.")
        side = int((first, second) not in self.constraints)
        relation = self.constraints[(second, first) if side else (first, second)]
        columns = self.domains[second]
        for value, row in zip(self.domains[first], relation.matrix(side), strict=True):
            for position in np.flatnonzero(row == allowed).tolist():
                yield value, columns[position]


def digest(network: Network) -> str:
    """Hash a network's content. Databases hold these hashes, so the recipe must never change."""
    domains = numbered(network.domains)
    relations = {r: n for n, r in enumerate(dict.fromkeys(network.constraints.values()))}
    outline = [
        list(dict.fromkeys(network.domains.values())),
        list(domains.items()),
        [(*pair, relations[relation]) for pair, relation in network.constraints.items()],
        sorted([entry.kind, entry.count] for entry in network.left_out),
    ]
    content = hashlib.sha256(json.dumps(outline).encode())
    for relation in relations:
        content.update(relation.bits)
    definitions: dict[str, int] = {}
    for one in network.non_binary:
        number = definitions.setdefault(one.definition, len(definitions))
        content.update(json.dumps([one.scope, number]).encode())
    for definition in definitions:
        content.update(definition.encode())
    return content.hexdigest()


def restrict(network: Network, keep: Mapping[str, Flags]) -> Network:
    """Return the network with only the flagged values of the variables in `keep`."""
    if not keep:
        return network
    domains, constraints = restricted(network.domains, network.constraints, keep)
    reach = network.extras.reach(domains)
    return replace(
        network,
        domains=domains,
        constraints=constraints,
        non_binary=within(network.non_binary, reach),
        attributes=network.attributes.within(reach),
    )
