"""What differs between SQLite and PostgreSQL."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Literal, Protocol

from sqlalchemy import Connection

from probgraph.errors import DatabaseError
from probgraph.hints import Hint, Option

Mode = Literal["read", "write", "migrate"]
Parameters = Sequence[object] | Mapping[str, object]
Rows = tuple[list[str], Iterator[Sequence[Any]]]

ANOTHER = Hint("Name another database with {}.", Option("db"))


class BlockedError(DatabaseError):
    """An upgrade gave way to another session, and changed nothing."""


class Backend(Protocol):
    name: str
    """The location as it may be shown: without a password."""

    address: str
    """What opens the same database in another process."""

    def exists(self) -> bool: ...

    def check_writable(self) -> None: ...

    def transaction(self, mode: Mode) -> AbstractContextManager[Connection]:
        """Open a transaction, and turn the driver's errors into `DatabaseError`.

        A reader sees one snapshot and waits for nobody. Writers wait their turn.
        """

    def table_names(self, connection: Connection) -> list[str]: ...

    def query(
        self, sql: str, parameters: Parameters | None, seconds: float | None
    ) -> AbstractContextManager[Rows]:
        """Run a user's query so that it can change nothing."""

    def update_statistics(self, connection: Connection, tables: Sequence[str]) -> None:
        """Tell the query planner that these tables have grown."""

    def problems(self, connection: Connection) -> list[str]:
        """Return what the engine's own checks find."""

    def backup(self, target: Path) -> None: ...

    def backup_stem(self) -> Path:
        """Return the path to which a backup's name is added, unless the user gives one."""

    def readable_copy(self) -> "Backend | None":
        """Return a temporary copy if this database cannot be written, and so not be upgraded."""

    def close(self) -> None: ...
