"""From a network's name, or a file, to a stored run."""

import os
import time
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from probgraph.analysis.compute import compute
from probgraph.analysis.methods import Method
from probgraph.analysis.settings import Settings
from probgraph.errors import UsageError, quote
from probgraph.feedback import note
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import read_source
from probgraph.hints import Command, Hint, Option
from probgraph.model.arguments import PathLike
from probgraph.model.consistency import is_arc_consistent
from probgraph.model.domain import check_text
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.hypothesis import Removals, as_removals, resolve
from probgraph.model.network import Network
from probgraph.results.run import Run
from probgraph.store import networks, runs
from probgraph.store.database import Database, NoDatabaseError
from probgraph.workspace import importing
from probgraph.workspace.offline import as_network

Target = PathLike | Network | Graph
_LONGEST_REMOVALS = 200


class Subject(NamedTuple):
    """The network that a question is about."""

    network: Network
    graph: Graph
    store: Callable[[], networks.Stored]
    """Stores it if it is new. Call it once the question is known to be well formed."""


def subject(database: Database, target: Target, reading: ReadOptions | None) -> Subject:
    """Find a network. With `reading`, a name that no stored network has may be a file."""
    if not isinstance(target, str | os.PathLike):
        network, name, origin = as_network(target), "network", "Python"
    elif reading is not None and _is_file(database, target):
        source = sources.one(target)
        network, name, origin = read_source(source, reading), source.name, source.label
    else:
        with database.read() as connection:
            stored = networks.find(connection, os.fspath(target))
            network = networks.load(connection, stored)
        return Subject(network, constraint_graph(network), lambda: stored)
    graph = constraint_graph(network)
    store = partial(importing.store, database, network, graph, None, name, origin)
    return Subject(network, graph, cache(store))


def run(
    database: Database, about: Subject, remove: Removals, settings: Settings, label: str | None
) -> Run:
    """Analyze and store."""
    if label is not None and check_text(label, "a label").isdigit():
        raise UsageError(f"the label {quote(label)} would be taken for a run's number.")
    removals = as_removals(remove)
    hypothesis = resolve(about.network.domains, removals)
    stored = about.store()
    if not hypothesis:
        note("This hypothesis removes nothing.", Hint("Give a loss with {}.", Option("remove")))
    if settings.method.estimates:
        warn_unless_consistent(about.graph, stored.name, settings.method)

    start = time.perf_counter()
    result = compute(about.graph, hypothesis, settings)
    written = " ".join(f"{pattern}={amount}" for pattern, amount in removals)
    if len(written) > _LONGEST_REMOVALS:
        written = written[: _LONGEST_REMOVALS - 3] + "..."
    given = {key: getattr(settings, key) for key in ("samples", "seed", "precision", "jobs")}
    return runs.save(
        database,
        stored,
        result,
        label=label,
        removals=written,
        parameters={key: value for key, value in given.items() if value is not None},
        duration=time.perf_counter() - start,
    )


def _is_file(database: Database, target: PathLike) -> bool:
    if not isinstance(target, str) or target == sources.STANDARD_INPUT:
        return True
    exists = os.path.exists(target)  # noqa: PTH110 (Path.exists raises on a name that is too long)
    if not exists and not sources.looks_like_path(target):
        return False
    try:
        with database.read() as connection:
            is_stored = networks.lookup(connection, target) is not None
    except NoDatabaseError:
        return True
    if is_stored and exists:
        note(f"Using the stored network {quote(target)}. For the file, write ./{target}")
    return not is_stored


def warn_unless_consistent(graph: Graph, name: str, method: Method) -> None:
    if not is_arc_consistent(graph):
        effect = "may count them as new losses" if method.estimates else "counts them each time"
        derive = Command("derive", (name, f"{name}-ac"), {"enforce_ac": True})
        note(
            f"{name} is not arc-consistent: some values already lack support, and {method.name} "
            f"{effect}.",
            Hint("To remove them first, use {}.", derive),
        )
