"""From a network's name, or a file, to a stored run."""

import os
import shlex
import time
from collections.abc import Mapping

from probgraph.errors import UsageError, quote
from probgraph.feedback import note
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.model.consistency import is_arc_consistent
from probgraph.model.domain import check_text
from probgraph.model.hypothesis import Removals, resolve
from probgraph.model.network import Network
from probgraph.results.result import Method
from probgraph.store import networks, runs
from probgraph.store.database import Database, NoDatabaseError
from probgraph.workspace import importing, offline

_LONGEST_REMOVALS = 200


def run(
    database: Database,
    target: offline.PathLike,
    remove: Removals,
    settings: offline.Settings,
    label: str | None,
    reading: ReadOptions | None,
) -> runs.Run:
    """Analyze and store. With `reading`, a target that names no stored network may be a file."""
    if label is not None and check_text(label, "a label").isdigit():
        raise UsageError(f"the label {quote(label)} would be taken for a run's number.")
    settings.check_for_one_run()
    removals = list(remove.items() if isinstance(remove, Mapping) else remove)
    database.check_writable()
    if reading is not None and _is_file(database, target):
        source = sources.only(sources.find(target), str(target))
        network = offline.read_from(source, reading)
        hypothesis = resolve(network.domains, removals)
        stored = importing.store(database, network, None, source.name, source.label)
    else:
        with database.read() as connection:
            stored = networks.find(connection, os.fspath(target))
            network = networks.load(connection, stored)
        hypothesis = resolve(network.domains, removals)
    if not hypothesis:
        note("This hypothesis removes nothing. Give one with --remove VARIABLE=K.")
    if settings.method == "propagate":
        warn_unless_consistent(network, stored.name, settings.method)

    start = time.perf_counter()
    result = offline.compute(network, hypothesis, settings)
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


def _is_file(database: Database, target: offline.PathLike) -> bool:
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


def warn_unless_consistent(network: Network, name: str, method: Method) -> None:
    if not is_arc_consistent(network):
        effect = (
            "may count them as new losses" if method == "propagate" else "counts them each time"
        )
        note(
            f"{name} is not arc-consistent: some values already lack support, and {method} "
            f"{effect}. To remove them first, run: probgraph derive {shlex.quote(name)} "
            f"{shlex.quote(name + '-ac')} --enforce-ac"
        )
