"""From a network's name, or a file, to a stored run."""

import os
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple, cast

from probgraph.errors import UsageError, quote
from probgraph.feedback import Collector, checkpoint, listening, note, recorded
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.formats.reading import read_source, source_of
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike
from probgraph.model.domain import check_text
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.network import Network
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.questions.settings import Settings
from probgraph.report import cautions
from probgraph.results.run import Run
from probgraph.store import networks, runs, steps
from probgraph.store.database import Database, NoDatabaseError
from probgraph.workspace import importing, planning
from probgraph.workspace.in_use import Start, start_of
from probgraph.workspace.situations import PlanArgument, on_people
from probgraph.workspace.without_database import as_network

Target = PathLike | Network | Graph | sources.Frame | None


TARGET = "A stored network's name, a path, a data frame, a Network, a graph or a CPMpy model."


class Subject(NamedTuple):
    """The network that a question is about."""

    network: Network
    graph: Graph
    store: Callable[[], networks.Stored]
    """Stores it if it is new. Call it once the question is known to be well formed."""
    with_people: Callable[[], Network]
    """The people are many, so a stored network is loaded without them."""
    stored: networks.Stored | None = None
    """Set if a plan may be in use with it: it was named, or is a file that is stored already."""

    def losses(self, given: Sequence[Loss]) -> list[Loss]:
        """Only an absence needs the people."""
        has_an_absence = any(loss.mode == ABSENT for loss in given)
        return on_people(self.with_people(), given) if has_an_absence else list(given)

    def start(self, database: Database, plan: PlanArgument) -> Start:
        return start_of(database, self.stored, self.network, plan)


def subject(database: Database, target: Target, reading: ReadOptions | None) -> Subject:
    """Find a network. With `reading`, a name that no stored network has may be a file."""
    if reading is not None and (reading.asks_for_tables or _is_file(database, target)):
        source = source_of(cast("sources.Readable | None", target), reading)
        network, name, origin = read_source(source, reading), source.name, source.label
        cautions.about_missing_rules(
            len(network.constraints) + len(network.non_binary), source.name, network.reading
        )
    elif not isinstance(target, str | os.PathLike):
        network, name, origin = as_network(target), "network", "Python"
    else:
        with database.read() as connection:
            stored = networks.find(connection, os.fspath(target))
            network = networks.load(connection, stored)
        cautions.about_network(network.reading, bool(network.left_out))
        with_people = partial(_with_people, database, stored, network)
        return Subject(network, constraint_graph(network), lambda: stored, with_people, stored)
    graph = constraint_graph(network)
    store = partial(importing.store, database, network, graph, None, name, origin)
    return Subject(network, graph, cache(store), lambda: network, _in_use(database, network, name))


def _in_use(database: Database, network: Network, name: str) -> networks.Stored | None:
    """Find a file's network in the database, unless no plan at all has a history there."""
    with suppress(NoDatabaseError), database.read() as connection:
        if steps.are_any(connection):
            return networks.stored_as(connection, network, name)
    return None


def _with_people(database: Database, stored: networks.Stored, network: Network) -> Network:
    with database.read() as connection:
        return networks.with_people(connection, stored, network)


def run(
    database: Database,
    about: Subject,
    losses: Sequence[Loss],
    settings: Settings,
    label: str | None,
    situation: Situation,
    with_cautions: bool = True,
    with_moves: bool = False,
    based_on: int | None = None,
) -> Run:
    """Analyze and store."""
    if label is not None and check_text(label, "a label").isdigit():
        raise UsageError(f"the label {quote(label)} would be taken for a run's number.")
    with recorded() as notes:
        outlook = Outlook(about.network, situation)
        draws = outlook.draws(losses)
        if settings.notice is not None:
            planning.check_notice(about.network, situation.plan)
    stored = about.store()
    with recorded() as later_notes:
        if with_cautions:
            cautions.about_losses(draws)
            cautions.about_closed_shifts(losses, about.network)
            cautions.about_bands(losses, about.network)
            cautions.about_run(about.graph, stored.name, [settings.method], settings.solve)
        start = time.perf_counter()
        result = planning.computed(
            about.network, about.graph, outlook, draws, settings, with_moves, with_cautions
        )
    given = {
        key: getattr(settings, key)
        for key in ("samples", "seed", "precision", "jobs", "time_limit", "max_penalty", "notice")
    }
    given["now"] = situation.now
    checkpoint()
    return runs.save(
        database,
        stored,
        result,
        label=label,
        parameters={key: value for key, value in given.items() if value is not None},
        duration=time.perf_counter() - start,
        notes=[*notes, *later_notes],
        based_on=based_on,
    )


def _is_file(database: Database, target: Target) -> bool:
    if not isinstance(target, str):
        return isinstance(target, os.PathLike) or hasattr(target, "columns")
    if target == sources.STANDARD_INPUT:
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


def start_of_a_risk(
    database: Database, about: Subject, plan: PlanArgument, solves: bool
) -> tuple[Start, int | None]:
    """Return what a run starts from, and that plan's number. Only solving sees a situation."""
    if solves:
        start = about.start(database, plan)
        start.check_that_it_is_whole()
        return start, start.based_on
    with listening(Collector()):
        before = about.start(database, None).before
    if before.losses or before.now is not None or before.pinned or before.held:
        note(
            "This is about the files alone, and not about what is lost, over, pinned or held.",
            Hint("To start from the situation in use, add {}.", Option("solve", True)),
        )
    return Start(), None
