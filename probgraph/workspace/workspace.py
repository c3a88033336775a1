"""A database of networks, runs and sweeps, with a method for each command."""

import os
from collections.abc import Callable
from typing import Self, TypeVar

from probgraph.feedback import note
from probgraph.model.arguments import PathLike
from probgraph.store.database import Database, NoDatabaseError
from probgraph.workspace import (
    database_commands,
    finding_commands,
    network_commands,
    plan_commands,
    risk_commands,
    run_commands,
    sweep_commands,
)

DEFAULT_DATABASE = "probgraph.db"
T = TypeVar("T")


class Workspace:
    """The networks, runs and sweeps in one database. Threads and processes can share it.

    Args:
        db: The path of an SQLite file, or a `postgresql://` URL. Default: `PROBGRAPH_DB`, and then
            `probgraph.db`. The first import creates it.
    """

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

    import_file = network_commands.import_file
    import_files = network_commands.import_files
    add = network_commands.add
    networks = network_commands.networks
    info = network_commands.info
    network = network_commands.network
    domains = network_commands.domains
    nouns = network_commands.nouns
    derive = network_commands.derive
    export = network_commands.export
    delete_network = network_commands.delete_network

    analyze = run_commands.analyze
    check_estimate = run_commands.check_estimate
    runs = run_commands.runs
    show = run_commands.show
    diff = run_commands.diff
    explain = run_commands.explain
    delete_run = run_commands.delete_run

    solve = risk_commands.solve
    curve = risk_commands.curve

    repair = plan_commands.repair
    show_repair = plan_commands.show_repair
    sturdiest = plan_commands.sturdiest

    sweep = sweep_commands.sweep
    sweeps = sweep_commands.sweeps
    show_sweep = sweep_commands.show_sweep
    delete_sweep = sweep_commands.delete_sweep

    sql = database_commands.sql
    stream_sql = database_commands.stream_sql
    restrict_sql = database_commands.restrict_sql
    upgrade = database_commands.upgrade
    check = database_commands.check
    backup = database_commands.backup

    fatal = finding_commands.fatal
    protect = finding_commands.protect
    findings = finding_commands.findings
