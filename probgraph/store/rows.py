"""Small helpers that the modules for networks, runs and sweeps share."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from itertools import chain, islice
from typing import Any

from sqlalchemy import Connection, Select, Table, column, insert, select, table

from probgraph.model.arguments import as_whole, whole_number, wrong_type

# SQLite before 3.32 takes no more than this many parameters in a statement.
_PARAMETERS = 999
_ROWS_FETCHED = 500
_LARGEST_NUMBER = 2**31 - 1


def now() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"


def row_number(number: int) -> int:
    """Return a number to look for. One that PostgreSQL would refuse becomes 0, which no row has."""
    return number if 0 < number <= _LARGEST_NUMBER else 0


def insert_one(connection: Connection, target: Table, **values: Any) -> int:
    """Insert a row and return its number."""
    key = connection.execute(insert(target).values(values)).inserted_primary_key
    assert key is not None
    return int(key[0])


def insert_many(connection: Connection, target: Table, rows: Iterable[Sequence[Any]]) -> None:
    """Insert rows that list all of a table's columns in order.

    They go straight to the driver, many to a statement, which is several times faster than
    SQLAlchemy's dictionaries, and shortens the time for which the write lock is held.
    """
    names, remaining = target.columns.keys(), iter(rows)
    mark = "?" if connection.dialect.paramstyle == "qmark" else "%s"
    while block := list(islice(remaining, _PARAMETERS // len(names))):
        values, width = list(chain.from_iterable(block)), len(names)
        # SQLite's driver binds None slowly, so last columns that hold nothing else are left out.
        while all(value is None for value in values[width - 1 :: width]):
            del values[width - 1 :: width]
            width -= 1
        start = f"INSERT INTO {target.name} ({', '.join(names[:width])}) VALUES "
        one = f"({','.join([mark] * width)})"
        connection.exec_driver_sql(start + ",".join([one] * len(block)), tuple(values))


def parts(connection: Connection, source: Table, owner: int) -> Iterable[Any]:
    """Yield the rows that belong to a network, run or sweep, in key order, without its number."""
    first, *others = source.columns
    query = select(*others).where(first == owner).order_by(*source.primary_key)
    return chain.from_iterable(connection.execute(query).partitions(_ROWS_FETCHED))


def as_number(reference: int | str) -> int | None:
    """Return the number that a reference spells. One too large to be stored gives 0."""
    if not isinstance(reference, str) and as_whole(reference) is None:
        raise wrong_type("a run or a sweep", reference, "named by its number or its label")
    text = reference if isinstance(reference, str) else str(int(reference))
    if not (text.isascii() and text.isdigit()):
        return None
    return row_number(int(text)) if len(text) < 12 else 0


def from_view(name: str, *columns: str) -> Select[Any]:
    return select(table(name, *map(column, columns)))


def records(
    connection: Connection, query: Select[Any], limit: int | None = None, offset: int = 0
) -> list[Any]:
    """Return a dictionary per row. The caller's query says which record that is."""
    result = connection.execute(
        query.limit(whole_number("limit", limit, 0)).offset(
            whole_number("offset", offset, 0) or None
        )
    )
    names = list(map(str, result.keys()))
    return [dict(zip(names, row, strict=True)) for row in result]
