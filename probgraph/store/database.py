"""Opening a database: creating it, upgrading it, or leaving it alone."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from sqlalchemy import Connection as Connection

from probgraph.errors import (
    ConflictError,
    DatabaseError,
    NotFoundError,
    UsageError,
    needs_extra,
    quote,
)
from probgraph.feedback import note
from probgraph.files import atomic_path
from probgraph.hints import Command, Hint, Option
from probgraph.model.arguments import as_path
from probgraph.store import schema
from probgraph.store.backend import ANOTHER, Backend, BlockedError
from probgraph.store.sqlite import SQLite

_KEYWORDS = re.compile(r"\s*(host|hostaddr|port|dbname|user|password|service|sslmode|options)\s*=")


# An upgrade that is blocked lets the readers behind it through, and then tries again.
_UPGRADE_SECONDS, _PAUSE_SECONDS = 120, 2


class NoDatabaseError(NotFoundError):
    """Nothing has been stored at this location yet."""


def _backend(location: str) -> Backend:
    by_keywords = _KEYWORDS.match(location) and not os.path.lexists(location)
    if by_keywords or re.match(r"postgres(ql)?(\+\w+)?:", location):
        with needs_extra("postgres", "A PostgreSQL database"):
            from probgraph.store.postgres import PostgreSQL
        return PostgreSQL(location)
    path = location.removeprefix("sqlite:///")
    if re.match(r"[\w+]{2,}://", path) or path in ("", ":memory:"):
        raise UsageError("a database is the path of an SQLite file, or a postgresql:// URL.")
    return SQLite(path)


class Database:
    """Nothing is opened before the first transaction, and each one checks the schema's revision."""

    def __init__(self, location: str | os.PathLike[str]) -> None:
        self.backend = _backend(os.fspath(as_path("db", location)))
        self.name = self.backend.name
        self._copy: Backend | None = None
        self._guest: Backend | None = None

    def close(self) -> None:
        for backend in (self.backend, self._copy, self._guest):
            if backend:
                backend.close()

    @property
    def _reader(self) -> Backend:
        return self._copy or self.backend

    def querying(self) -> Backend:
        """Return where users' queries go, once the views are known to be there."""
        with self.read():
            return self._guest or self._reader

    def query_as_guest(self, location: str | None) -> bool:
        """Make users' queries safe to take from strangers, and tell whether that is possible.

        SQLite's always are. PostgreSQL's need the URL of a role that can only read the views.
        """
        if isinstance(self.backend, SQLite):
            if location:
                raise UsageError("a separate role for SQL is only for a PostgreSQL database.")
            return True
        if location:
            from probgraph.store.postgres import PostgreSQL

            guest = PostgreSQL(location)
            guest.check_reads_only_views()
            self._guest = guest
        return self._guest is not None

    @contextmanager
    def read(self) -> Iterator[Connection]:
        if self.backend.exists():
            with self._reader.transaction("read") as connection:
                revision = self._revision(connection)
                if revision == schema.REVISIONS[-1]:
                    yield connection
                    return
            if revision:
                self._copy = self.backend.readable_copy()
                self._migrate(self._reader)
                with self._reader.transaction("read") as connection:
                    yield connection
                return
        raise self._missing()

    @contextmanager
    def write(self, create: bool = False) -> Iterator[Connection]:
        self.upgrade(create)
        with self.backend.transaction("write") as connection:
            self._revision(connection)
            yield connection

    def check_writable(self) -> None:
        """Fail now, rather than after a long computation, if its result could not be stored."""
        self.backend.check_writable()
        self.revision()

    def revision(self) -> str | None:
        if not self.backend.exists():
            return None
        with self.backend.transaction("read") as connection:
            return self._revision(connection)

    def upgrade(self, create: bool = False) -> str | None:
        """Bring the schema to the newest revision, and return the one that it had."""
        revision = self.revision()
        if revision is None and not create:
            raise self._missing()
        if revision != schema.REVISIONS[-1]:
            self._migrate(self.backend)
        return revision

    def _missing(self) -> NoDatabaseError:
        return NoDatabaseError(
            f"nothing is stored in {self.name} yet.",
            Hint(
                "Start with {}, or name another database with {}.",
                Command("import_file", ("FILE",)),
                Option("db"),
            ),
        )

    def _revision(self, connection: Connection) -> str | None:
        """Return the revision, or None for an empty database. Refuse a foreign or newer one."""
        tables = self.backend.table_names(connection)
        if not tables:
            return None
        if schema.VERSION_TABLE not in tables:
            raise DatabaseError(
                f"{self.name} belongs to another program, and was left as it is.", ANOTHER
            )
        query = f"SELECT version_num FROM {schema.VERSION_TABLE}"
        revision = connection.exec_driver_sql(query).scalar()
        if revision is None:
            raise DatabaseError(f"{self.name} has lost its schema version. Restore a backup.")
        if revision not in schema.REVISIONS:
            raise DatabaseError(
                f"{self.name} was written by a newer probgraph (schema {revision}), "
                "and was left as it is. Upgrade probgraph to use it."
            )
        return str(revision)

    def _migrate(self, backend: Backend) -> None:
        if backend.exists():
            with backend.transaction("read") as connection:
                self._refuse_problems(backend, connection)
        give_up_at = time.monotonic() + _UPGRADE_SECONDS
        for attempt in count():
            try:
                self._try_to_migrate(backend)
                return
            except BlockedError:
                if time.monotonic() > give_up_at:
                    raise
            if not attempt:
                note(f"The upgrade of {self.name} is waiting for another session to finish.")
            time.sleep(_PAUSE_SECONDS)

    def _try_to_migrate(self, backend: Backend) -> None:
        from probgraph.store import migrate

        saved = None
        try:
            with backend.transaction("migrate") as connection:
                # Another process may have done it while this one waited for its turn.
                revision = self._revision(connection)
                if revision == schema.REVISIONS[-1]:
                    return
                if revision:
                    self._refuse_taken_names(backend, connection, revision)
                if revision and not self._copy:
                    saved = self._backup_beside(f"schema-{revision}")
                migrate.upgrade(connection, schema.REVISIONS[-1])
                self._refuse_problems(backend, connection)
        except DatabaseError:
            if saved and self.revision() == revision:  # Nothing has changed, so it is not needed.
                saved.unlink()
            raise
        if saved:
            note(f"Upgraded {self.name} to schema {schema.REVISIONS[-1]}. Its backup is {saved}.")

    def _refuse_taken_names(self, backend: Backend, connection: Connection, revision: str) -> None:
        for name in backend.table_names(connection):
            if schema.VIEWS.get(name.lower(), "") > revision:
                raise DatabaseError(
                    f"{self.name} was not upgraded: a view or table of your own called "
                    f"{quote(name)} already exists, and probgraph now needs that name. "
                    "Rename or drop it in any SQL client, and try again."
                )

    def _refuse_problems(self, backend: Backend, connection: Connection) -> None:
        if problems := backend.problems(connection):
            raise DatabaseError(
                f"{self.name} is damaged ({problems[0]}), so it was not upgraded. Restore a backup."
            )

    def backup(self, target: Path | None) -> Path:
        """Write a consistent copy, while others go on writing. No file is overwritten."""
        if self.revision() is None:
            raise self._missing()
        if target is None:
            return self._backup_beside(f"{datetime.now(UTC):%Y%m%d-%H%M%S}")
        if os.path.lexists(target):
            raise ConflictError(f"{target} exists already. Give the backup another name.")
        return self._backup_to(target)

    def _backup_beside(self, tag: str) -> Path:
        stem = f"{self.backend.backup_stem()}.{tag}"
        names = (Path(f"{stem}-{n}.backup" if n > 1 else f"{stem}.backup") for n in count(1))
        return self._backup_to(next(name for name in names if not os.path.lexists(name)))

    def _backup_to(self, target: Path) -> Path:
        with atomic_path(target) as draft:
            self.backend.backup(draft)
        return target
