"""The workspace's methods for networks."""

from collections.abc import Iterable, Mapping
from itertools import chain, islice, takewhile
from typing import Any, Unpack, cast

from probgraph.errors import ConflictError, InputError, UsageError, quote
from probgraph.feedback import counted, listed
from probgraph.formats.input import sources
from probgraph.formats.input.sources import Readable
from probgraph.formats.options import ReadKeywords, ReadOptions
from probgraph.formats.reading import source_of
from probgraph.formats.several_files import MOST_FILES_OF_A_MODEL, are_one_model, as_one_model
from probgraph.hints import Hint, Option
from probgraph.model.arguments import PathLike, one_or_many, whole_number
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.report import cautions
from probgraph.results.life import Update
from probgraph.results.records import NetworkInfo, NetworkRow
from probgraph.store import network_details, runs
from probgraph.store import networks as stored_networks
from probgraph.workspace import importing, updating, without_database
from probgraph.workspace.base import WorkspaceBase
from probgraph.workspace.changed_files import read_changed
from probgraph.workspace.mapping_files import mapping_target, read_and_save_mapping, write_mapping
from probgraph.workspace.parameters import public
from probgraph.workspace.updating import Renamings


class NetworkCommands(WorkspaceBase):
    """Import, list, derive, export and delete networks."""

    @public()
    def import_file(
        self,
        path: Readable | None = None,
        *,
        name: str | None = None,
        save_mapping: PathLike | None = None,
        **reading: Unpack[ReadKeywords],
    ) -> NetworkInfo:
        """Store the network in a file or a data frame, and return its `info`."""
        options = ReadOptions(**reading)
        return self._import(source_of(path, options), name, options, save_mapping)

    @public(
        paths="The changed files, or a Network. With none, the stored files are read anew.",
        force="Store them even if they share almost nothing with the last version.",
    )
    def update(
        self,
        network: str,
        paths: Readable | Iterable[Readable] | Network = (),
        *,
        renamed: Renamings = (),
        force: bool = False,
        after: int | None = None,
        save_mapping: PathLike | None = None,
        **reading: Unpack[ReadKeywords],
    ) -> Update:
        """Store the next version of a network, keep its situation, and return what has changed."""
        options, target = ReadOptions(**reading), mapping_target(save_mapping)
        said = updating.Said(renamed, force, whole_number("after", after, 0))
        last = updating.last_version(self._database, network)
        if isinstance(paths, Network):
            return updating.update(self._database, last, paths, "Python", said)
        given = sources.every(paths)
        new = read_changed(last.network, given, options)
        if target is not None:
            write_mapping(target, new, network)
        source = listed(source.label for source in given) or self.info(network)["source"]
        return updating.update(self._database, last, new, source, said)

    @public(paths="Files, folders and zip archives.")
    def import_files(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        name: str | None = None,
        save_mapping: PathLike | None = None,
        **reading: Unpack[ReadKeywords],
    ) -> list[NetworkInfo | InputError | ConflictError]:
        """Store every network in some files, folders and archives. A bad one gives its error.

        Tables of which none is a whole model are read together, as one.
        """
        options = ReadOptions(**reading)
        found: Iterable[sources.Source] = (s for p in one_or_many(paths) for s in sources.find(p))
        first_few = list(islice(found, MOST_FILES_OF_A_MODEL + 1))
        if options.asks_for_tables and not first_few:
            first_few = [source_of(None, options)]
        if are_one_model(first_few, options, has_one_name=(name, save_mapping) != (None, None)):
            source, options = as_one_model(first_few, options)
            first_few = [source]
        elif len(first_few) > 1 and options.asks_for_tables:
            raise UsageError("the options for tables need the files of one model, and no others.")
        elif len(first_few) > 1 and save_mapping is not None:
            raise UsageError("there are several networks here, and a mapping is of one.")
        elif len(first_few) > 1 and name is not None:
            hint = Hint("Leave out {}.", Option("name"))
            raise UsageError("there are several networks here, and one name.", hint)
        outcomes: list[NetworkInfo | InputError | ConflictError] = []
        for source in chain(first_few, found):
            try:
                outcomes.append(self._import(source, name, options, save_mapping))
            except UsageError:
                raise
            except (InputError, ConflictError) as error:
                outcomes.append(type(error)(error.cause, error.hint))  # Without the file's frames.
        return outcomes

    def _import(
        self,
        source: sources.Source,
        name: str | None,
        options: ReadOptions,
        save_mapping: PathLike | None,
    ) -> NetworkInfo:
        self._database.check_writable()
        network = read_and_save_mapping(source, options, save_mapping)
        return self._store(network, name, source.label, source.name)

    @public(network="A Network, a networkx graph or a CPMpy model.")
    def add(self, network: Network | Graph, name: str) -> NetworkInfo:
        """Store a network that was built or read in Python, and return its `info`."""
        return self._store(without_database.as_network(network), name, "Python")

    def _store(
        self, network: Network, name: str | None, source: str, default_name: str = ""
    ) -> NetworkInfo:
        graph = constraint_graph(network)
        stored = importing.store(self._database, network, graph, name, default_name, source)
        if default_name:
            cautions.about_import(graph, stored.name, network.reading)
        info: Any = self.info(stored.name)
        released = dict(takewhile(lambda entry: entry[0] != "non_binary_count", info.items()))
        return cast("NetworkInfo", released | {"is_new": stored.is_new} | info)

    @public()
    def networks(self, *, limit: int | None = None, offset: int = 0) -> list[NetworkRow]:
        """List the stored networks, the oldest first."""
        return self._listed(stored_networks.listing, limit, offset)

    @public()
    def info(self, network: str) -> NetworkInfo:
        """Return a network's counts, its source, and what the import left out."""
        with self._database.read() as connection:
            return stored_networks.info(connection, stored_networks.find(connection, network))

    @public(name="A stored network's name.")
    def network(self, name: str) -> Network:
        """Load a stored network."""
        with self._database.read() as connection:
            return stored_networks.load(connection, stored_networks.find(connection, name))

    @public()
    def domains(self, network: str) -> dict[str, Domain]:
        """Load only a network's domains, which is quicker."""
        with self._database.read() as connection:
            return network_details.load_domains(
                connection, stored_networks.find(connection, network).id
            )

    @public()
    def nouns(self, network: str) -> Nouns:
        """Return what a network's tables called a `variable`, a `value` and a `solution`."""
        with self._database.read() as connection:
            return stored_networks.load_nouns(connection, stored_networks.find(connection, network))

    @public(
        drop="Patterns, each with the values or ranges to remove.",
        enforce_ac="Then remove the values that lack support.",
    )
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

    @public(output="A path, whose extension names the format.")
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
        without_database.write(
            self.network(network), output, result=result, microstructure=microstructure
        )

    @public(force="Also delete its runs and sweeps.")
    def delete_network(self, network: str, *, force: bool = False) -> None:
        """Delete a network. If it has runs or sweeps, that takes `force`, and they go too."""
        with self._database.write() as connection:
            stored = stored_networks.find(connection, network)
            info = stored_networks.info(connection, stored)
            if not force and (info["run_count"] or info["sweep_count"]):
                raise ConflictError(
                    f"{quote(network)} has {counted(info['run_count'], 'run')} and "
                    f"{counted(info['sweep_count'], 'sweep')}, which would be deleted with it.",
                    Hint("Add {} to delete them all.", Option("force", True)),
                )
            stored_networks.remove(connection, stored)
