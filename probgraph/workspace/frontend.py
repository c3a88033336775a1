"""What the command line and the web service need beyond the public Python API."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from itertools import islice

from probgraph.errors import ConflictError, InputError, UsageError
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.model.domain import Domain
from probgraph.model.hypothesis import Removals
from probgraph.results.result import Record
from probgraph.store import networks, queries, runs
from probgraph.store.runs import Run
from probgraph.workspace import analyzing
from probgraph.workspace.offline import Settings
from probgraph.workspace.session import Workspace


class FrontEnd(Workspace):
    @property
    def location(self) -> str:
        return self._database.name

    def import_each(
        self, paths: Iterable[str], name: str | None, options: ReadOptions
    ) -> Iterator[Record | InputError | ConflictError]:
        """Import every network at the paths, each in its own transaction, and go on past errors."""
        found: Iterable[sources.Source] = (s for path in paths for s in sources.find(path))
        if name is not None:
            found = list(islice(found, 2))
            if len(found) > 1:
                raise UsageError("--name is for one network, and there are several here.")
        for source in found:
            try:
                yield self._import(source, name, options)
            except UsageError:
                raise
            except (InputError, ConflictError) as error:
                yield error

    def import_upload(
        self, filename: str, data: bytes, name: str | None, options: ReadOptions
    ) -> Record:
        """Import bytes. The file's name is only a name, and is never opened."""
        return self._import(
            sources.only(sources.in_memory(filename, data), filename), name, options
        )

    def run_analysis(
        self,
        target: str,
        remove: Removals,
        settings: Settings,
        label: str | None,
        reading: ReadOptions | None,
    ) -> Run:
        """Analyze. Without `reading`, the target is never taken for a path."""
        return analyzing.run(self._database, target, remove, settings, label, reading)

    def latest_runs(self, network: str | None, limit: int | None, offset: int = 0) -> list[Record]:
        return self._listed(runs.listing, network, limit, offset, newest_first=True)

    def stream_sql(
        self, query: str, seconds: float | None = None
    ) -> AbstractContextManager[tuple[list[str], Iterator[Record]]]:
        return queries.query(self._database, query, seconds)

    def domains(self, network: str) -> dict[str, Domain]:
        with self._database.read() as connection:
            return networks.load_domains(connection, networks.find(connection, network).id)

    def open_for_serving(self) -> None:
        """Create or upgrade the database now, so that a fault shows at the start."""
        if self._database.revision() is None:
            self.upgrade()
        self.networks(limit=1)

    def offer_sql_to_strangers(self, guest_url: str | None) -> bool:
        return self._database.query_as_guest(guest_url)
