"""Putting networks into the store, and deriving one from another."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import compress

import numpy as np

from probgraph.errors import quote
from probgraph.feedback import counted, listed, note, progress
from probgraph.hints import Command, Hint
from probgraph.model.arguments import instance_of
from probgraph.model.consistency import arc_consistent_values
from probgraph.model.domain import Flags, Value, check_text
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.hypothesis import covered
from probgraph.model.losses.loss import TOGETHER, Loss
from probgraph.model.network import Network, restrict
from probgraph.model.schedule.lengths import Span
from probgraph.report import cautions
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
        stored = networks.save(database, unsaved(network, source, graph), name, fixed)
    if stored.name != name:
        note(
            f"{quote(name)} is a network with other content, which its runs need. "
            f"This one is {'stored as ' if stored.is_new else ''}{quote(stored.name)}.",
            Hint(
                "To go on with its plan and these files, use {}.",
                Command("update", (name, "FILES")),
            ),
        )
    return stored


def unsaved(network: Network, source: str, graph: Graph | None = None) -> networks.Unsaved:
    consistent = arc_consistent_values(constraint_graph(network) if graph is None else graph)
    lost = sum(int((~flags).sum()) for flags in consistent.values())
    source = os.fsencode(source).decode(errors="replace").replace("\0", "")
    return networks.Unsaved(network, source, network.value_count - lost)


def derived(
    network: Network, drop: Mapping[str, Iterable[Value]], enforce_ac: bool
) -> tuple[Network, str]:
    """Return the smaller network, and what was dropped from it, in words."""
    instance_of("drop", drop, Mapping, "a dictionary of patterns and their values")  # type: ignore[type-abstract]
    keep: dict[str, Flags] = {}
    said, extras = [], network.extras
    by_slots = replace(network, domains=extras.reach(network.domains))
    for pattern, values in drop.items():
        loss = Loss(pattern, values=values, mode=TOGETHER)
        places = covered(by_slots, loss.patterns, loss.listed)
        for name, own in places.items():
            keep.setdefault(name, np.ones(len(by_slots.domains[name]), np.bool_))[own] = False
        count = counted(sum(map(len, places.values())), "value")
        shown = f"{pattern}={','.join(loss.listed or ())}"
        said.append(f"{shown} ({count} of {counted(len(places), 'variable')})")
    network = _without_slots(network, keep)
    graph = constraint_graph(network)
    if cause := cautions.wipeout_cause(graph):
        note(f"This network has no solution: {cause}.")
    if enforce_ac:
        before = network.value_count
        network = restrict(network, arc_consistent_values(graph))
        said.append(f"{counted(before - network.value_count, 'value')} that lacked support")
    return network, listed(said, len(said))


def _without_slots(network: Network, keep: Mapping[str, Flags]) -> Network:
    """`keep` flags the slots of each event. A long one loses each start that covers another."""
    spans, starts = dict(network.extras.spans), dict(keep)
    for name in keep.keys() & spans.keys():
        free = tuple(compress(spans[name].free, keep[name]))
        spans[name] = Span.within(free, spans[name].covers)
        starts[name] = np.array(
            [start in spans[name].by_start for start in network.domains[name]], np.bool_
        )
    return restrict(replace(network, extras=replace(network.extras, spans=spans)), starts)
