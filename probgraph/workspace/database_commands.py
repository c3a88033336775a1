"""The workspace's methods for the database as a whole."""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Self, TypeVar

from probgraph.feedback import note
from probgraph.model.arguments import PathLike, as_path
from probgraph.results.records import (
    Row,
    Upgrade,
)
from probgraph.store import check, queries, schema
from probgraph.store.backend import Parameters
from probgraph.store.database import Database, NoDatabaseError

DEFAULT_DATABASE = "probgraph.db"
T = TypeVar("T")


class DatabaseCommands:
    def __init__(self, db: PathLike | None = None) -> None:
        location = os.environ.get("PROBGRAPH_DB") or DEFAULT_DATABASE if db is None else db
        self._database = Database(location)

    def __repr__(self) -> str:
        return f"Workspace({self.location!r})"

    def __reduce__(self) -> tuple[type[Self], tuple[str]]:
        return type(self), (self._database.backend.address,)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of any connection to a server."""
        self._database.close()

    @property
    def location(self) -> str:
        """The database's path or URL, without a password."""
        return self._database.name

    def _listed(
        self, listing: Callable[..., list[T]], *arguments: object, **options: object
    ) -> list[T]:
        try:
            with self._database.read() as connection:
                return listing(connection, *arguments, **options)
        except NoDatabaseError as error:
            note(f"So far, {error.cause}", error.hint)
            return []

    def sql(self, query: str, parameters: Parameters | None = None) -> list[Row]:
        """Run one read-only query. A list of `parameters` fills `?`, and a dictionary `:name`."""
        with self.stream_sql(query, parameters) as (_, rows):
            return list(rows)

    def stream_sql(
        self, query: str, parameters: Parameters | None = None, *, time_limit: float | None = None
    ) -> AbstractContextManager[tuple[list[str], Iterator[Row]]]:
        """Give a `with` block a query's columns, and its rows as they come."""
        return queries.query(self._database, query, parameters, time_limit)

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
        return check.problems(self._database)

    def backup(self, output: PathLike | None = None) -> Path:
        """Copy the database, by default to a dated name beside it, and return the copy's path."""
        return self._database.backup(None if output is None else Path(as_path("output", output)))
