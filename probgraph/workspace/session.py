"""A database of networks, runs and sweeps, with a method for each command."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Self

from probgraph.errors import ConflictError, quote
from probgraph.feedback import counted, note
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.model.domain import Value
from probgraph.model.hypothesis import Removals
from probgraph.model.network import Network
from probgraph.results.diff import Diff
from probgraph.results.result import Method, Record
from probgraph.results.sweep import Sweep
from probgraph.store import check, networks, queries, runs, schema, sweeps
from probgraph.store.database import Database, NoDatabaseError
from probgraph.store.networks import Stored
from probgraph.store.runs import Run
from probgraph.workspace import analyzing, explanation, importing, offline, sweeping
from probgraph.workspace.offline import PathLike, Settings

DEFAULT_DATABASE = "probgraph.db"


class Workspace:
    """The networks, runs and sweeps in one database. Threads and processes can share it.

    `db` is the path of an SQLite file or a `postgresql://` URL. The default is `PROBGRAPH_DB`, and
    then `probgraph.db`. The first import creates it. A run is named by its number or its label.
    """

    def __init__(self, db: PathLike | None = None) -> None:
        location = os.environ.get("PROBGRAPH_DB") or DEFAULT_DATABASE if db is None else db
        self._database = Database(location)

    def __repr__(self) -> str:
        return f"Workspace({self._database.name!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    # Networks

    def import_file(
        self,
        path: PathLike,
        *,
        name: str | None = None,
        format: str | None = None,
        colors: int | None = None,
        skip_non_binary: bool = False,
        encoding: str | None = None,
    ) -> Record:
        """Store the network in a file, and return its `info`."""
        options = ReadOptions(format, colors, skip_non_binary, encoding)
        return self._import(sources.only(sources.find(path), str(path)), name, options)

    def _import(self, source: sources.Source, name: str | None, options: ReadOptions) -> Record:
        self._database.check_writable()
        network = offline.read_from(source, options)
        return self._store(network, name, source.label, default_name=source.name)

    def add(self, network: Network, name: str) -> Record:
        """Store a network that was built or read in Python, and return its `info`."""
        return self._store(network, name, "Python")

    def _store(
        self, network: Network, name: str | None, source: str, default_name: str = ""
    ) -> Record:
        stored = importing.store(self._database, network, name, default_name, source)
        return self.info(stored.name) | {"is_new": stored.is_new}

    def networks(self, *, limit: int | None = None, offset: int = 0) -> list[Record]:
        return self._listed(networks.listing, limit, offset)

    def info(self, network: str) -> Record:
        with self._database.read() as connection:
            return networks.info(connection, networks.find(connection, network))

    def network(self, name: str) -> Network:
        """Load a stored network."""
        return self._load(name)[1]

    def _load(self, name: str) -> tuple[Stored, Network]:
        with self._database.read() as connection:
            stored = networks.find(connection, name)
            return stored, networks.load(connection, stored)

    def derive(
        self,
        network: str,
        name: str,
        *,
        drop: Mapping[str, Iterable[Value]] | None = None,
        enforce_ac: bool = False,
    ) -> Record:
        """Store a copy without the values in `drop`, then without those that lack support."""
        derived = importing.derived(self.network(network), drop or {}, enforce_ac)
        return self._store(derived, name, f"derived from {network}")

    def export(
        self,
        network: str,
        output: PathLike,
        *,
        run: int | str | None = None,
        microstructure: bool = False,
    ) -> None:
        result = None if run is None else self.show(run)
        offline.write(self.network(network), output, result=result, microstructure=microstructure)

    def delete_network(self, network: str, *, force: bool = False) -> None:
        """Delete a network. If it has runs or sweeps, that takes `force`, and they go too."""
        with self._database.write() as connection:
            stored = networks.find(connection, network)
            info = networks.info(connection, stored)
            if not force and (info["run_count"] or info["sweep_count"]):
                raise ConflictError(
                    f"{quote(network)} has {counted(info['run_count'], 'run')} and "
                    f"{counted(info['sweep_count'], 'sweep')}, which would be deleted with it."
                    " Add --force to delete them all."
                )
            networks.remove(connection, stored)

    # Runs

    def analyze(
        self,
        network: PathLike,
        remove: Removals = (),
        *,
        method: Method = "propagate",
        label: str | None = None,
        samples: int | None = None,
        seed: int | None = None,
        precision: float | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Run:
        """Analyze a stored network, or a file, which is imported first, and store the run."""
        settings = Settings(method, samples, seed, precision, jobs, scheduler)
        return analyzing.run(self._database, network, remove, settings, label, ReadOptions())

    def runs(
        self, network: str | None = None, *, limit: int | None = None, offset: int = 0
    ) -> list[Record]:
        return self._listed(runs.listing, network, limit, offset)

    def show(self, run: int | str) -> Run:
        with self._database.read() as connection:
            return runs.load(connection, runs.find(connection, run))

    def diff(self, first: int | str, second: int | str, *others: int | str) -> Diff:
        return Diff([self.show(run) for run in (first, second, *others)])

    def explain(self, run: int | str, variable: str, value: Value | None = None) -> Record:
        found = self.show(run)
        return explanation.explain(self.network(found.network), found, variable, value)

    def delete_run(self, run: int | str) -> None:
        with self._database.write() as connection:
            runs.remove(connection, runs.find(connection, run))

    # Sweeps

    def sweep(
        self,
        network: str,
        *,
        only: str | Iterable[str] = (),
        remove: int | str | Iterable[int | str] = (),
        method: Method = "propagate",
        samples: int | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> Sweep:
        """Try each variable alone, at every amount or at those in `remove`, and store the points.

        If the same sweep was interrupted, this resumes it.
        """
        settings = Settings(method, samples, seed, None, jobs, scheduler)
        stored, loaded = self._load(network)
        trials = sweeping.plan(
            loaded,
            [only] if isinstance(only, str) else only,
            [remove] if isinstance(remove, int | str) else remove,
        )
        analyzing.warn_unless_consistent(loaded, stored.name, method)
        return self.show_sweep(sweeping.run(self._database, stored, loaded, trials, settings))

    def sweeps(
        self, network: str | None = None, *, limit: int | None = None, offset: int = 0
    ) -> list[Record]:
        return self._listed(sweeps.listing, network, limit, offset)

    def show_sweep(self, sweep: int | str) -> Sweep:
        with self._database.read() as connection:
            return sweeps.load(connection, sweeps.find(connection, sweep))

    def delete_sweep(self, sweep: int | str) -> None:
        with self._database.write() as connection:
            sweeps.remove(connection, sweeps.find(connection, sweep))

    # The database

    def _listed(
        self, listing: Callable[..., list[Record]], *arguments: object, **options: object
    ) -> list[Record]:
        try:
            with self._database.read() as connection:
                return listing(connection, *arguments, **options)
        except NoDatabaseError as error:
            note(f"So far, {error}")
            return []

    def sql(self, query: str) -> list[Record]:
        """Run one read-only query on the public views."""
        with queries.query(self._database, query) as (_, rows):
            return list(rows)

    def upgrade(self) -> Record:
        """Create or upgrade the schema, as any use would. Returns its versions before and after."""
        return {"before": self._database.upgrade(create=True), "after": schema.REVISIONS[-1]}

    def check(self) -> list[str]:
        """Return what is wrong with the database: nothing, if it is sound."""
        return check.problems(self._database)

    def backup(self, output: PathLike | None = None) -> Path:
        return self._database.backup(None if output is None else Path(output))
