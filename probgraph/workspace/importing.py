"""Putting networks into the store, and deriving one from another."""

import os
from collections.abc import Iterable, Mapping

import numpy as np

from probgraph.errors import NotFoundError, quote
from probgraph.feedback import note, progress
from probgraph.model.consistency import arc_consistent_values
from probgraph.model.domain import Flags, Value, check_text
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.hypothesis import matching, position_of
from probgraph.model.network import Network, restrict
from probgraph.store import networks
from probgraph.store.database import Database


def store(
    database: Database,
    network: Network,
    graph: Graph,
    chosen_name: str | None,
    default_name: str,
    source: str,
) -> networks.Stored:
    """Store a network. Only a default name gives way to other content, by taking a number."""
    fixed = chosen_name is not None
    name = check_text(default_name if chosen_name is None else chosen_name, "a network's name")
    with progress(f"Storing {name}"):
        lost = sum(int((~flags).sum()) for flags in arc_consistent_values(graph).values())
        source = os.fsencode(source).decode(errors="replace").replace("\0", "")
        stored = networks.save(database, network, name, fixed, source, network.value_count - lost)
    if stored.name != name:
        note(
            f"{quote(name)} is a network with other content, which its runs need. "
            f"This one is {'stored as ' if stored.is_new else ''}{quote(stored.name)}."
        )
    return stored


def derived(network: Network, drop: Mapping[str, Iterable[Value]], enforce_ac: bool) -> Network:
    keep: dict[str, Flags] = {}
    for pattern, values in drop.items():
        names = matching(network.domains, pattern)
        texts = {name: np.array(list(map(str, network.domains[name])), object) for name in names}
        for value in [values] if isinstance(values, int | str) else values:
            others = {name: texts[name] != str(value) for name in names}
            if all(flags.all() for flags in others.values()):
                if len(names) == 1:
                    position_of(network.domains, names[0], value)
                raise NotFoundError(
                    f"no variable of {quote(pattern)} has the value {quote(value)}."
                )
            keep |= {name: flags & keep.get(name, True) for name, flags in others.items()}
    network = restrict(network, keep)
    if enforce_ac:
        network = restrict(network, arc_consistent_values(constraint_graph(network)))
    if empty := [name for name, domain in network.domains.items() if not domain]:
        note(f"The domain of {quote(empty[0])} is empty: this network has no solution.")
    return network
