"""Everything that is peculiar to PostgreSQL."""

import os
import re
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import psycopg
from sqlalchemy import Connection, create_engine, text
from sqlalchemy.exc import DBAPIError

from probgraph.errors import DatabaseError, InputError
from probgraph.store import schema
from probgraph.store.backend import BlockedError, Mode, Parameters, Rows
from probgraph.store.postgres_address import SECRETS, parse_address, without_secrets

_USE_UTF_8 = "Use a database made with createdb --encoding=UTF8 --template=template0."
_WRITERS_LOCK = int.from_bytes(b"probgrap")
_MARK_OR_TEXT = re.compile(r"""'[^']*'|"[^"]*"|--[^\n]*|/\*.*?\*/|::|:([A-Za-z_]\w*)|\?""", re.S)
_LOCK_MILLISECONDS = 1000
_VIEW_OPTIONS = text("""
    SELECT 'ALTER VIEW ' || quote_ident(relname)
        || ' SET (' || array_to_string(reloptions, ',') || ')'
    FROM pg_class WHERE pg_table_is_visible(oid)
      AND relkind = 'v' AND relname = ANY(:views) AND reloptions IS NOT NULL""")
OLDEST_VERSION = 12
"""The first with ANALYZE (SKIP_LOCKED)."""

# Whatever lets a role do more than read the public views, itself or through a role it can become.
_EXCESS = text("""
    SELECT 'it is, or is a member of, ' || rolname FROM pg_roles
    WHERE pg_has_role(session_user, oid, 'MEMBER')
      AND (rolsuper OR rolcreaterole OR rolcreatedb OR rolreplication
           OR rolname LIKE 'pg!_%' ESCAPE '!')
    UNION ALL
    SELECT 'it has rights on ' || c.relname
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace, pg_roles r
    WHERE pg_has_role(session_user, r.oid, 'MEMBER')
      AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
      AND n.nspname NOT IN ('pg_catalog', 'information_schema')
      AND (has_any_column_privilege(r.oid, c.oid, 'INSERT, UPDATE')
           OR has_table_privilege(r.oid, c.oid, 'DELETE, TRUNCATE')
           OR has_any_column_privilege(r.oid, c.oid, 'SELECT')
              AND NOT (c.relkind = 'v' AND c.relname = ANY(:views)))
    LIMIT 1""")


class PostgreSQL:
    def __init__(self, location: str) -> None:
        self.address = location
        self._parameters, self.name = parse_address(location)
        self._engine = create_engine(
            "postgresql+psycopg://", creator=self._connect, pool_pre_ping=True, max_overflow=-1
        )

    def _connect(self) -> Any:
        # Whatever the database's encoding, this side speaks UTF-8.
        parameters: Any = {"connect_timeout": 10, **self._parameters, "client_encoding": "utf8"}
        connection = psycopg.connect(**parameters)
        if (version := connection.info.server_version // 10_000) < OLDEST_VERSION:
            connection.close()
            raise DatabaseError(
                f"{self.name} is on PostgreSQL {version}, and probgraph needs {OLDEST_VERSION} "
                "or later."
            )
        return connection

    def exists(self) -> bool:
        return True

    def check_writable(self) -> None:
        with self.transaction("read") as connection:
            query = "SELECT has_table_privilege(to_regclass('stored_runs'), 'INSERT')"
            if connection.scalar(text(query)) is False:
                raise DatabaseError(f"{self.name} is read-only for this role.")

    def _scrubbed(self, message: object) -> str:
        shown = str(message).strip().split("\n")[0]
        for secret in map(self._parameters.get, SECRETS):
            shown = shown.replace(str(secret), "***") if secret else shown
        return shown

    @contextmanager
    def transaction(self, mode: Mode) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                if mode == "read":
                    begin = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
                    connection.exec_driver_sql(begin)
                else:
                    # Each statement after the lock must see what the previous writer committed.
                    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")
                with self._upgrading(connection) if mode == "migrate" else nullcontext():
                    yield connection
        except DBAPIError as error:
            if mode == "migrate" and isinstance(error.orig, psycopg.errors.LockNotAvailable):
                raise BlockedError(
                    f"{self.name} was not upgraded: another session keeps a transaction open on "
                    "its tables. End that one (see pg_stat_activity), and try again."
                ) from None
            if isinstance(error.orig, psycopg.errors.UntranslatableCharacter):
                raise DatabaseError(
                    f"{self.name} is in an encoding that cannot hold one of these names. "
                    f"Nothing was stored. {_USE_UTF_8}"
                ) from None
            raise DatabaseError(f"{self.name}: {self._scrubbed(error.orig)}") from None

    @contextmanager
    def _upgrading(self, connection: Connection) -> Iterator[None]:
        """Readers queue behind a lock that is waited for, and a replaced view loses its options."""
        self._check_encoding(connection)
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = {_LOCK_MILLISECONDS}")
        restoring = connection.scalars(_VIEW_OPTIONS, {"views": list(schema.VIEWS)}).all()
        yield
        for statement in restoring:
            connection.exec_driver_sql(statement)

    def _check_encoding(self, connection: Connection) -> None:
        """Start only where any name fits. SQL_ASCII keeps bytes as they come, so it does too."""
        encoding = connection.scalar(text("SHOW server_encoding"))
        if encoding not in ("UTF8", "SQL_ASCII") and not self.table_names(connection):
            raise DatabaseError(
                f"{self.name} is in {encoding}, which cannot hold every name. {_USE_UTF_8}"
            )

    def table_names(self, connection: Connection) -> list[str]:
        query = text("""
            SELECT tablename FROM pg_tables WHERE schemaname = current_schema()
            UNION ALL SELECT viewname FROM pg_views
            WHERE schemaname = current_schema() AND viewname = ANY(:views)""")
        return list(connection.scalars(query, {"views": list(schema.VIEWS)}))

    @contextmanager
    def query(
        self, sql: str, parameters: Parameters | None, seconds: float | None
    ) -> Iterator[Rows]:
        with self.transaction("read") as connection:
            driver: Any = connection.connection.driver_connection
            # A query could lift a statement_timeout, but it cannot stop this timer.
            timer = threading.Timer(seconds or threading.TIMEOUT_MAX, driver.cancel)
            timer.daemon = True
            timer.start()
            try:
                # A named cursor takes one statement, which must be a query.
                with driver.cursor("query") as cursor:
                    cursor.execute(_placeholders(sql) if parameters else sql, parameters or None)
                    yield [column.name for column in cursor.description or ()], _rows(cursor, timer)
            except psycopg.errors.QueryCanceled:
                raise TimeoutError from None
            except psycopg.Error as error:
                hint = " (sql runs one query, and only reads)" if error.sqlstate == "42601" else ""
                raise InputError(f"the query failed: {self._scrubbed(error)}{hint}.") from None
            finally:
                timer.cancel()
                # Not back to the pool: the query may have changed settings or taken a lock.
                connection.invalidate()
                connection.rollback()

    def check_reads_only_views(self) -> None:
        with self.transaction("read") as connection:
            excess = connection.scalar(_EXCESS, {"views": list(schema.VIEWS)})
        if excess:
            raise DatabaseError(
                f"the role of {self.name} must be able to read the views and nothing else, "
                f"but {excess}. See docs/team.md."
            )

    def update_statistics(self, connection: Connection, tables: Sequence[str]) -> None:
        # Until autovacuum does this, reading one value's supports can take seconds.
        connection.exec_driver_sql(f"ANALYZE (SKIP_LOCKED) {', '.join(tables)}")

    def problems(self, connection: Connection) -> list[str]:
        return []  # The server enforces its keys, and checks its own pages.

    def backup(self, target: Path) -> None:
        password = self._parameters.get("password")
        address = f"--dbname={without_secrets(self._parameters)}"
        try:
            done = subprocess.run(
                ["pg_dump", "--format=custom", "--no-password", f"--file={target}", address],
                env=os.environ | ({"PGPASSWORD": str(password)} if password else {}),
                capture_output=True,
                text=True,
            )
        except FileNotFoundError:
            raise DatabaseError("backing PostgreSQL up needs pg_dump on the PATH.") from None
        if done.returncode:
            raise DatabaseError(f"{self.name} was not backed up: {self._scrubbed(done.stderr)}")

    def backup_stem(self) -> Path:
        return Path(Path(self._parameters.get("dbname", "probgraph")).name)

    def readable_copy(self) -> None:
        return None

    def close(self) -> None:
        self._engine.dispose()


def _placeholders(sql: str) -> str:
    """Turn SQLite's `?` and `:name` into psycopg's marks, so that one query serves both."""

    def mark(found: re.Match[str]) -> str:
        if found[0] == "?":
            return "%s"
        return f"%({found[1]})s" if found[1] else found[0]

    return _MARK_OR_TEXT.sub(mark, sql.replace("%", "%%"))


def _rows(cursor: Any, timer: threading.Timer) -> Iterator[Any]:
    for row in cursor:
        if timer.finished.is_set():  # It went off between two fetches, with nothing to cancel.
            raise TimeoutError
        yield row
