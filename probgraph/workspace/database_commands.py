"""The workspace's methods for the database as a whole."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path

from probgraph.model.arguments import PathLike, as_path
from probgraph.results.records import Row, Upgrade
from probgraph.store import queries, schema
from probgraph.store.backend import Parameters
from probgraph.store.check import problems
from probgraph.workspace.base import WorkspaceBase
from probgraph.workspace.parameters import public


class DatabaseCommands(WorkspaceBase):
    """Query, check, upgrade and copy the database."""

    @public()
    def sql(self, query: str, parameters: Parameters | None = None) -> list[Row]:
        """Run one read-only query."""
        with self.stream_sql(query, parameters) as (_, rows):
            return list(rows)

    @public(time_limit="Seconds, after which the query is stopped. Default: none.")
    def stream_sql(
        self,
        query: str,
        parameters: Parameters | None = None,
        *,
        time_limit: float | None = None,
    ) -> AbstractContextManager[tuple[list[str], Iterator[Row]]]:
        """Give a `with` block a query's columns, and its rows as they come."""
        return queries.query(self._database, query, parameters, time_limit)

    @public(reader="For PostgreSQL, the URL of a role that can only read the views.")
    def restrict_sql(self, reader: str | None = None) -> bool:
        """Make `sql` safe to offer to strangers, and tell whether it now is.

        On SQLite it always is. PostgreSQL needs `reader`, the URL of a role that only reads views.
        """
        return self._database.query_as_guest(reader)

    def upgrade(self) -> Upgrade:
        """Create or upgrade the schema, as any use would. Returns its versions before and after."""
        return {"before": self._database.upgrade(create=True), "after": schema.REVISIONS[-1]}

    def check(self) -> list[str]:
        """Return what is wrong with the database: nothing, if it is sound."""
        return problems(self._database)

    @public(output="The copy's path.")
    def backup(self, output: PathLike | None = None) -> Path:
        """Copy the database, by default to a dated name beside it, and return the copy's path."""
        return self._database.backup(None if output is None else Path(as_path("output", output)))
