"""The rows of a network's non-binary constraints. Each distinct definition is stored once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Table

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.non_binary import Definition
from probgraph.model.network import Network
from probgraph.store import schema
from probgraph.store.rows import parts


def rows(network: Network) -> dict[Table, list[tuple[Any, ...]]]:
    variables = {name: number for number, name in enumerate(network.domains)}
    definitions: dict[str, int] = {}
    constraints: list[tuple[Any, ...]] = []
    scopes: list[tuple[Any, ...]] = []
    for number, one in enumerate(network.non_binary, 1):
        bounds: Any = None, None
        weights: Any = [None] * len(one.scope)
        if isinstance(one, Count):
            bounds, weights = (one.at_least, one.at_most), one.weights or [1] * len(one.scope)
        definition = definitions.setdefault(one.definition, len(definitions))
        constraints.append((number, one.kind, definition, one.name, *bounds))
        members = enumerate(zip(one.scope, weights, strict=True))
        scopes += ((number, at, variables[name], weight) for at, (name, weight) in members)
    return {
        schema.definitions: list(enumerate(definitions)),
        schema.non_binary: constraints,
        schema.scopes: scopes,
    }


def load(connection: Connection, network: int, names: Sequence[str]) -> tuple[NonBinary, ...]:
    definitions = {
        n: Definition(body) for n, body in parts(connection, schema.definitions, network)
    }
    scopes = defaultdict(list)
    for number, _, variable, _ in parts(connection, schema.scopes, network):
        scopes[number].append(names[variable])
    return tuple(
        definitions[definition].on(tuple(scopes[number]), kind, name)
        for number, kind, definition, name, *_ in parts(connection, schema.non_binary, network)
    )
