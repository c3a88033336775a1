"""The workspace's methods for networks."""

from collections.abc import Iterable, Mapping
from itertools import islice

from probgraph.errors import ConflictError, InputError, UsageError, quote
from probgraph.feedback import counted
from probgraph.formats.input import sources
from probgraph.formats.input.sources import Readable
from probgraph.formats.options import ReadOptions, Tables, Values
from probgraph.formats.reading import read_source, source_of
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, one_or_many
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report import cautions
from probgraph.results.records import NetworkInfo, NetworkRow
from probgraph.store import networks, runs
from probgraph.workspace import importing
from probgraph.workspace import without_database as offline
from probgraph.workspace.database_commands import DatabaseCommands


class NetworkCommands(DatabaseCommands):
    def import_file(
        self,
        path: Readable | None = None,
        *,
        name: str | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
    ) -> NetworkInfo:
        """Store the network in a file or a data frame, and return its `info`."""
        options = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        return self._import(source_of(path, options), name, options)

    def import_files(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        name: str | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
        values: Values = None,
        rules: Tables = (),
        groups: Tables = (),
    ) -> list[NetworkInfo | InputError | ConflictError]:
        """Store every network in some files, folders and archives. A bad one gives its error."""
        options = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
        found: Iterable[sources.Source] = (s for p in one_or_many(paths) for s in sources.find(p))
        if name is not None or options.asks_for_tables:
            found = list(islice(found, 2)) or [source_of(None, options)]
            if len(found) > 1 and options.asks_for_tables:
                hint = Hint("Name the others with {} or {}.", Option("rules"), Option("groups"))
                raise UsageError("a model has one file of domains.", hint)
            if len(found) > 1:
                hint = Hint("Leave out {}.", Option("name"))
                raise UsageError("there are several networks here, and one name.", hint)
        outcomes: list[NetworkInfo | InputError | ConflictError] = []
        for source in found:
            try:
                outcomes.append(self._import(source, name, options))
            except UsageError:
                raise
            except (InputError, ConflictError) as error:
                outcomes.append(type(error)(error.cause, error.hint))  # Without the file's frames.
        return outcomes

    def _import(
        self, source: sources.Source, name: str | None, options: ReadOptions
    ) -> NetworkInfo:
        self._database.check_writable()
        return self._store(read_source(source, options), name, source.label, source.name)

    def add(self, network: Network | Graph, name: str) -> NetworkInfo:
        """Store a network that was built or read in Python, and return its `info`."""
        return self._store(offline.as_network(network), name, "Python")

    def _store(
        self, network: Network, name: str | None, source: str, default_name: str = ""
    ) -> NetworkInfo:
        graph = constraint_graph(network)
        stored = importing.store(self._database, network, graph, name, default_name, source)
        if default_name:
            cautions.about_import(graph, stored.name)
        return {**self.info(stored.name), "is_new": stored.is_new}

    def networks(self, *, limit: int | None = None, offset: int = 0) -> list[NetworkRow]:
        """List the stored networks, the oldest first."""
        return self._listed(networks.listing, limit, offset)

    def info(self, network: str) -> NetworkInfo:
        """Return a network's counts, its source, and what the import left out."""
        with self._database.read() as connection:
            return networks.info(connection, networks.find(connection, network))

    def network(self, name: str) -> Network:
        """Load a stored network."""
        with self._database.read() as connection:
            return networks.load(connection, networks.find(connection, name))

    def domains(self, network: str) -> dict[str, Domain]:
        """Load only a network's domains, which is quicker."""
        with self._database.read() as connection:
            return networks.load_domains(connection, networks.find(connection, network).id)

    def nouns(self, network: str) -> Nouns:
        """Return what a network's tables called a `variable`, a `value` and a `solution`."""
        with self._database.read() as connection:
            return networks.load_nouns(connection, networks.find(connection, network))

    def derive(
        self,
        network: str,
        name: str,
        *,
        drop: Mapping[str, Iterable[Value]] | None = None,
        enforce_ac: bool = False,
    ) -> NetworkInfo:
        """Store a copy without the values in `drop`, then without those that lack support."""
        derived, dropped = importing.derived(self.network(network), drop or {}, enforce_ac)
        without = f", without {dropped}" if dropped else ""
        return self._store(derived, name, f"derived from {network}{without}")

    def export(
        self,
        network: str,
        output: PathLike,
        *,
        run: int | str | None = None,
        microstructure: bool = False,
    ) -> None:
        """Write a network in the format of the extension. GraphML can carry a run's results."""
        with self._database.read() as connection:
            result = None if run is None else runs.load(connection, runs.find(connection, run))
        offline.write(self.network(network), output, result=result, microstructure=microstructure)

    def delete_network(self, network: str, *, force: bool = False) -> None:
        """Delete a network. If it has runs or sweeps, that takes `force`, and they go too."""
        with self._database.write() as connection:
            stored = networks.find(connection, network)
            info = networks.info(connection, stored)
            if not force and (info["run_count"] or info["sweep_count"]):
                raise ConflictError(
                    f"{quote(network)} has {counted(info['run_count'], 'run')} and "
                    f"{counted(info['sweep_count'], 'sweep')}, which would be deleted with it.",
                    Hint("Add {} to delete them all.", Option("force", True)),
                )
            networks.remove(connection, stored)
