"""Users' own SQL."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np

from probgraph.errors import InputError, UsageError
from probgraph.model.arguments import instance_of, wrong_type
from probgraph.model.domain import is_storable
from probgraph.results.records import Cell, Row
from probgraph.store.backend import Parameters
from probgraph.store.database import Database
from probgraph.store.schema import VIEWS


@contextmanager
def query(
    database: Database, sql: str, parameters: Parameters | None = None, seconds: float | None = None
) -> Iterator[tuple[list[str], Iterator[Row]]]:
    """Yield the columns of a read-only query, and its rows as they come."""
    if not instance_of("the query", sql, str, "text").strip() or not is_storable(sql):
        raise UsageError("the query is empty, or is not text.")
    try:
        with database.querying().query(sql, _bound(parameters), seconds) as (names, rows):
            columns = _distinct(names)
            yield columns, (dict(zip(columns, map(_plain, row), strict=True)) for row in rows)
    except TimeoutError:
        limit = f"the limit of {seconds:g} s" if seconds else "the server's limit on time"
        raise InputError(f"the query was stopped at {limit}.") from None
    except InputError as error:
        if "no such table" in str(error) or 'relation "' in str(error):
            raise InputError(f"{error} The views are {', '.join(VIEWS)}.") from None
        raise


def _bound(parameters: Parameters | None) -> Parameters | None:
    def plain(value: object) -> object:
        value = value.item() if isinstance(value, np.generic) else value
        if value is not None and not isinstance(value, str | int | float | bytes):
            raise wrong_type("a query's parameter", value, "text, a number or None")
        if isinstance(value, int) and not -(2**63) <= value < 2**63:
            raise UsageError("an integer among a query's parameters must fit in 64 bits.")
        return value

    if isinstance(parameters, Mapping):
        return {name: plain(value) for name, value in parameters.items()}
    if isinstance(parameters, list | tuple):
        return [plain(value) for value in parameters]
    if parameters is not None:
        raise wrong_type("parameters", parameters, "a list for ? or a dictionary for :name")
    return None


def _distinct(names: list[str]) -> list[str]:
    """Number repeated names, so that no column hides another in a record."""
    seen: Counter[str] = Counter()
    columns = []
    for name in names:
        columns.append(f"{name}:{seen[name]}" if seen[name] else name)
        seen[name] += 1
    return columns


def _plain(cell: Any) -> Cell:
    if cell is None or isinstance(cell, str | int):
        return cell
    if isinstance(cell, float | Decimal):
        if not math.isfinite(cell):
            return str(float(cell))
        return int(cell) if isinstance(cell, Decimal) and cell == int(cell) else float(cell)
    return cell.hex() if isinstance(cell, bytes) else str(cell)
