"""What every group of the workspace's commands stands on: the database."""

import os
from collections.abc import Callable
from typing import Self, TypeVar

from probgraph.errors import DatabaseError
from probgraph.feedback import checkpoint, note
from probgraph.model.arguments import PathLike
from probgraph.store.database import Database, NoDatabaseError

DEFAULT_DATABASE = "probgraph.db"
T = TypeVar("T")


class WorkspaceBase:
    """Open and close a database, list what it holds, and store answers in it."""

    def __init__(self, db: PathLike | None = None) -> None:
        if db is None:
            db = os.environ.get("PROBGRAPH_DB") or DEFAULT_DATABASE
        self._database = Database(db)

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

    def _save(self, save: Callable[..., T], *answer: object) -> T | None:
        """Store an answer, or say why it could not be. A read-only database can still be asked."""
        checkpoint()
        try:
            self._database.check_writable()
        except DatabaseError as error:
            note(f"The answer is not stored: {error.cause}")
            return None
        with self._database.write() as connection:
            return save(connection, *answer)
