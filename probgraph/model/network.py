"""The network itself."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np

from probgraph.model.domain import Domain, Flags, Value
from probgraph.model.relation import Relation


@dataclass(frozen=True)
class LeftOut:
    """Constraints of one kind that an import skipped."""

    kind: str
    count: int
    first_line: int


@dataclass(frozen=True, repr=False)
class Network:
    """A binary constraint network. Make one with `read`, `build` or `from_networkx`.

    `constraints` maps a pair of variables, the earlier declared first, to its relation, whose rows
    are the values of the first. Pairs come in the order of their variables. Treat it all as
    immutable: two networks are equal when they have the same content in the same order.
    """

    domains: Mapping[str, Domain]
    constraints: Mapping[tuple[str, str], Relation]
    left_out: tuple[LeftOut, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        return f"<Network: {len(self.domains)} variables, {len(self.constraints)} constraints>"

    @property
    def value_count(self) -> int:
        return sum(map(len, self.domains.values()))

    @cached_property
    def support_edge_count(self) -> int:
        edges = {relation: relation.edge_count for relation in set(self.constraints.values())}
        return sum(edges[relation] for relation in self.constraints.values())

    def pairs(self, first: str, second: str, allowed: bool = True) -> Iterator[tuple[Value, Value]]:
        """Yield the allowed, or else the forbidden, pairs of values of one constraint."""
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
    return content.hexdigest()


def numbered(domains: Mapping[str, Domain]) -> dict[str, int]:
    """Number the distinct domains by first use, and return each variable's number."""
    numbers: dict[Domain, int] = {}
    return {name: numbers.setdefault(domain, len(numbers)) for name, domain in domains.items()}


def restrict(network: Network, keep: Mapping[str, Flags]) -> Network:
    """Return the network with only the flagged values of the variables in `keep`."""
    if not keep:
        return network
    domains = dict(network.domains)
    for name, flags in keep.items():
        domains[name] = tuple(compress(domains[name], flags.tolist()))
    keys = {name: flags.tobytes() for name, flags in keep.items()}
    done: dict[tuple[Relation, bytes | None, bytes | None], Relation] = {}
    distinct: dict[Relation, Relation] = {}
    constraints = {}
    for (first, second), relation in network.constraints.items():
        key = relation, keys.get(first), keys.get(second)
        if key not in done:
            if first in keep or second in keep:
                rows, columns = keep.get(first, slice(None)), keep.get(second, slice(None))
                relation = Relation.from_matrix(relation.matrix()[rows][:, columns])
            done[key] = distinct.setdefault(relation, relation)
        constraints[first, second] = done[key]
    return Network(domains, constraints, network.left_out)
