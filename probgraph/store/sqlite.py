"""Everything that is peculiar to SQLite."""

import os
import re
import shutil
import sqlite3
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path, PurePath

from sqlalchemy import Connection, Engine, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from probgraph.errors import DatabaseError, InputError
from probgraph.feedback import note
from probgraph.hints import Command, Hint, Option
from probgraph.store.backend import ANOTHER, Mode, Parameters, Rows
from probgraph.store.sqlite_query import run_apart, run_here

# SQLite's own waiting does not hear Ctrl-C, so it waits this long at a time, in a loop.
_BUSY_SECONDS = 0.5
_PATIENCE_SECONDS = 10
_NEVER = 10**9
_SMALLEST_DATABASE = 512
_DAMAGED = "is damaged, and was left as it is. Restore a backup, or try sqlite3's .recover command"
_FOREIGN = "is not a database, and was left as it is"
_CAUSES = {
    sqlite3.SQLITE_NOTADB: _FOREIGN,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_FULL: "cannot grow: the disk is full. What was stored before is intact",
    sqlite3.SQLITE_IOERR: "met an input/output error: is the disk full, or a quota reached? "
    "What was stored before is intact",
    sqlite3.SQLITE_READONLY: "is read-only. Make it and its folder writable, or copy it",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check the permissions on it and on its folder, "
    "and the space on the disk",
}


class SQLite:
    """One file in write-ahead mode. No connection outlives its transaction."""

    def __init__(self, path: str) -> None:
        self.name = path
        self._path = Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111
        self.address = str(self._path)
        self._engines: dict[Mode, Engine] = {}
        self._snapshots: dict[object, tempfile.TemporaryDirectory[str]] = {}
        self._copying = threading.Lock()
        self._scratch: tempfile.TemporaryDirectory[str] | None = None

    def exists(self) -> bool:
        try:
            size = self._path.stat().st_size
        except FileNotFoundError:
            return False
        except OSError as error:
            raise DatabaseError(f"{self.name} cannot be opened: {error.strerror}.") from None
        if not self._path.is_file():
            raise DatabaseError(f"{self.name} is not a file.", ANOTHER)
        # SQLite would take a file of one byte for an empty database, and overwrite it.
        if 0 < size < _SMALLEST_DATABASE:
            raise DatabaseError(f"{self.name} {_FOREIGN}.", ANOTHER)
        return True

    def _writable(self) -> bool:
        # In this order: another process may create the file between the two questions.
        file_allows = not self._path.exists() or os.access(self._path, os.W_OK)
        return file_allows and os.access(self._path.parent, os.W_OK)

    def check_writable(self) -> None:
        self.exists()
        if not self._path.parent.is_dir():
            raise DatabaseError(f"{self.name} cannot be created: its folder does not exist.")
        if not self._writable():
            raise DatabaseError(
                f"{self.name} cannot be written: it or its folder is read-only.",
                Hint("Make both writable, or name another file with {}.", Option("db")),
            )

    def _connect(self, mode: Mode) -> sqlite3.Connection:
        """Return a connection with its transaction begun, once no other process is in the way."""
        if mode != "read":
            self.check_writable()
        announce_at: float | None = time.monotonic() + _PATIENCE_SECONDS
        while True:
            uri = self._uri(mode)
            connection = sqlite3.connect(uri, timeout=_BUSY_SECONDS, isolation_level=None, uri=True)
            try:
                _begin(connection, mode)
                return connection
            except BaseException as error:
                connection.close()
                if _code(error) not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_PROTOCOL):
                    raise
            if announce_at and time.monotonic() > announce_at:
                announce_at = None
                note(f"Waiting for another process to finish writing to {self.name}.")
            time.sleep(0.01)

    def _uri(self, mode: Mode) -> str:
        log, index = (Path(f"{self._path}-{part}") for part in ("wal", "shm"))
        if (
            mode == "read"
            and not self._writable()
            and log.exists()
            and not os.access(index, os.R_OK)
        ):
            return f"{file_uri(self._snapshot(log))}?mode=rw"
        return f"{file_uri(self._path)}?{self._access(mode)}"

    def _snapshot(self, log: Path) -> Path:
        """Copy the file with its log, which holds the last runs, to where SQLite can index it."""
        try:
            with self._copying:
                state = tuple((s.st_size, s.st_mtime_ns) for s in (self._path.stat(), log.stat()))
                if state not in self._snapshots:
                    folder = tempfile.TemporaryDirectory(prefix="probgraph-")
                    shutil.copyfile(self._path, Path(folder.name, "copy.db"))
                    shutil.copyfile(log, Path(folder.name, "copy.db-wal"))
                    self._snapshots[state] = folder
                return Path(self._snapshots[state].name, "copy.db")
        except OSError as error:
            raise DatabaseError(
                f"{self.name} is read-only, and its last runs are in {log.name}, which cannot be "
                f"read there ({error.strerror}). Copy both files to a writable folder."
            ) from None

    def _access(self, mode: Mode) -> str:
        if mode != "read":
            return "mode=rwc" if mode == "migrate" else "mode=rw"
        # The last connection that may write folds the log into the file and removes it. That is
        # wanted for a log of its own making, and not for one that another program left behind.
        if Path(f"{self._path}-wal").exists():
            return "mode=ro"
        # Reading in write-ahead mode makes two files beside the database, unless it is immutable.
        return "mode=rw" if self._writable() else "immutable=1"

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as wrapped:
            error = wrapped.orig if isinstance(wrapped, DBAPIError) else wrapped
            if cause := _CAUSES.get(_code(error)):
                hint = ANOTHER if cause is _FOREIGN else None
                raise DatabaseError(f"{self.name} {cause}.", hint) from None
            hint = Hint("Check it with {}.", Command("check"))
            raise DatabaseError(f"{self.name} gave an error ({error}).", hint) from None

    @contextmanager
    def transaction(self, mode: Mode) -> Iterator[Connection]:
        with self._translated(), self._engine(mode).begin() as connection:
            yield connection

    def _engine(self, mode: Mode) -> Engine:
        if mode not in self._engines:
            engine = create_engine(
                "sqlite://", creator=partial(self._connect, mode), poolclass=NullPool
            )
            # SQLAlchemy rolls an engine's first connection back, which would end its transaction.
            engine.connect().close()
            self._engines[mode] = engine
        return self._engines[mode]

    def table_names(self, connection: Connection) -> list[str]:
        query = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
        return list(connection.exec_driver_sql(query).scalars())

    @contextmanager
    def query(
        self, sql: str, parameters: Parameters | None, seconds: float | None
    ) -> Iterator[Rows]:
        with self._translated(), closing(self._connect("read")) as connection:
            # Coming back to Python now and then lets Ctrl-C in.
            connection.set_progress_handler(lambda: False, 1000)
            try:
                if seconds and seconds < _NEVER:
                    with run_apart(self._uri("read"), sql, parameters, seconds) as rows:
                        yield rows
                else:
                    yield run_here(connection, sql, parameters)
            except sqlite3.Error as error:
                if _code(error) == sqlite3.SQLITE_INTERRUPT:
                    raise KeyboardInterrupt from None
                if _code(error) in _CAUSES:
                    raise
                refused = _code(error) == sqlite3.SQLITE_AUTH or "is a view" in str(error)
                cause = "sql only reads, and cannot change or attach a database"
                raise InputError(f"the query failed: {cause if refused else error}.") from None

    def update_statistics(self, connection: Connection, tables: Sequence[str]) -> None:
        pass  # SQLite plans the views well from their indexes alone.

    def problems(self, connection: Connection) -> list[str]:
        found = list(connection.exec_driver_sql("PRAGMA integrity_check(20)").scalars())
        orphans = set(connection.exec_driver_sql("PRAGMA foreign_key_check").scalars())
        found += [f"{table} has rows that belong to nothing" for table in sorted(orphans)]
        return [problem for problem in found if problem != "ok"]

    def backup(self, target: Path) -> None:
        with self._translated(), closing(self._connect("read")) as source:
            try:
                with closing(sqlite3.connect(target)) as copy:
                    source.backup(copy)
                    # One plain file, which any client can read from any medium.
                    copy.execute("PRAGMA journal_mode = DELETE")
            except sqlite3.OperationalError as error:
                raise OSError(str(error)) from None

    def backup_stem(self) -> Path:
        return Path(self.name).expanduser()

    def readable_copy(self) -> "SQLite | None":
        if self._writable():
            return None
        scratch = tempfile.TemporaryDirectory(prefix="probgraph-")
        copy = SQLite(str(Path(scratch.name, "copy.db")))
        copy._scratch = scratch
        self.backup(copy._path)
        return copy

    def close(self) -> None:
        if self._scratch:
            self._scratch.cleanup()
        while self._snapshots:
            self._snapshots.popitem()[1].cleanup()


def _begin(connection: sqlite3.Connection, mode: Mode) -> None:
    if mode == "read":
        connection.execute("PRAGMA query_only = ON")
        connection.execute("BEGIN")
        connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
        return
    connection.execute("PRAGMA journal_mode = WAL").fetchall()
    connection.execute("PRAGMA synchronous = FULL")
    # Only some builds of SQLite overwrite what is deleted unasked, and networks name people.
    connection.execute("PRAGMA secure_delete = ON")
    # A migration that rebuilds a table drops the old one, which must not cascade to its children.
    connection.execute(f"PRAGMA foreign_keys = {mode == 'write'}")
    connection.execute("BEGIN IMMEDIATE")


def _code(error: BaseException | None) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


def file_uri(path: PurePath) -> str:
    """SQLite takes no host in a URI, so that of a Windows share has to be part of the path."""
    return re.sub("^file://(?!/)", "file:////", path.as_uri())
