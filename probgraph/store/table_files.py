"""The files of a planner's tables, kept so that they can be read again in another way."""

import zlib
from collections.abc import Sequence
from itertools import groupby

from sqlalchemy import Connection, delete

from probgraph.errors import DatabaseError, quote
from probgraph.model.reading import TableFile
from probgraph.store import schema
from probgraph.store.rows import insert_many, parts

# Each piece stays far below what either database takes in one value.
_PIECE_BYTES = 2**20


def save(connection: Connection, network: int, files: Sequence[TableFile]) -> None:
    """A network that comes with no files, as a copy in Python does, keeps those that it has."""
    if not files:
        return
    connection.execute(delete(schema.files).where(schema.files.c.network == network))
    rows = []
    for position, (name, content, kind) in enumerate(files):
        packed, shown = zlib.compress(content, 1), name.encode(errors="replace").decode()
        for piece, start in enumerate(range(0, len(packed), _PIECE_BYTES)):
            rows.append(
                (network, position, piece, shown, kind, packed[start : start + _PIECE_BYTES])
            )
    insert_many(connection, schema.files, rows)


def load(connection: Connection, network: int) -> list[TableFile]:
    files = []
    for _, own in groupby(parts(connection, schema.files, network), lambda row: row[0]):
        pieces = list(own)
        _, _, name, kind, _ = pieces[0]
        try:
            content = zlib.decompress(b"".join(piece[-1] for piece in pieces))
        except zlib.error:
            raise DatabaseError(f"the stored copy of {quote(name)} is damaged.") from None
        files.append(TableFile(name, content, kind))
    return files
