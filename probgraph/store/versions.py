"""The versions of one name. Each is a network of its own.

The newest has the name itself. When another follows, it is renamed to NAME@N, so that every view
and every list says which version a row is about.
"""

from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, exists, func, select, update

from probgraph.errors import ConflictError, quote
from probgraph.store.schema import networks


class Version(NamedTuple):
    id: int
    name: str
    number: int


def _first(table: Any) -> ColumnElement[int]:
    return func.coalesce(table.c.first_version, table.c.id)


def ids_beside(network: int) -> Select[Any]:
    """Select all the versions of which a network is one."""
    own, others = networks.alias(), networks.alias()
    first = select(_first(own)).where(own.c.id == network).scalar_subquery()
    return select(others.c.id).where(_first(others) == first)


def is_newest() -> ColumnElement[bool]:
    later = networks.alias()
    return ~exists().where(
        later.c.first_version == _first(networks), later.c.version > networks.c.version
    )


def of(connection: Connection, network: int) -> list[Version]:
    """Return all the versions of which a network is one, the first first."""
    query = select(networks.c.id, networks.c.name, networks.c.version)
    query = query.where(networks.c.id.in_(ids_beside(network))).order_by(networks.c.version)
    found = [Version(*row) for row in connection.execute(query)]
    if not found:
        raise ConflictError("the network was deleted in the meantime.")
    return found


def check_newest(connection: Connection, network: int) -> None:
    *earlier, newest = of(connection, network)
    for version in earlier:
        if version.id == network:
            raise ConflictError(
                f"this is about version {version.number} of {quote(newest.name)}, and the files "
                f"have changed since. Only version {newest.number} can be changed."
            )


def make_way(connection: Connection, network: int) -> dict[str, Any]:
    """Rename the newest version, and return the columns of the one that is to follow it."""
    check_newest(connection, network)
    versions = of(connection, network)
    last = versions[-1]
    for number in (last.number, last.number + 1):
        name = f"{last.name}@{number}"
        if connection.scalar(select(networks.c.id).where(networks.c.name == name)):
            raise ConflictError(
                f"version {number} would be called {quote(name)}, which another network is. "
                "Delete that one first."
            )
    renaming = update(networks).where(networks.c.id == last.id)
    connection.execute(renaming.values(name=f"{last.name}@{last.number}"))
    return {"name": last.name, "version": last.number + 1, "first_version": versions[0].id}
