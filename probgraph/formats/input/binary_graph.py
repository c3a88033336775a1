"""Binary DIMACS: the length of a text preamble, that preamble, and half the matrix as bits."""

import re

import numpy as np

from probgraph.errors import InputError
from probgraph.model import limits

_LENGTH = re.compile(rb"([0-9]{1,8})\r?\n(?=[cp]\s)")
_HEADER = re.compile(rb"^p\s+[a-z]+\s+([0-9]{1,9})\s+[0-9]+", re.MULTILINE)


def as_text(data: bytes) -> str | None:
    """Return the same graph in the text format, or None if this is no binary graph."""
    if not (length := _LENGTH.match(data)):
        return None
    start = length.end() + int(length[1])
    if not (header := _HEADER.search(preamble := data[length.end() : start])):
        return None
    limits.VARIABLES.check(vertices := int(header[1]))
    if len(data) - start != (size := sum(row // 8 + 1 for row in range(vertices))):
        raise InputError(
            f"a binary graph of {vertices:,} vertices has {size:,} bytes of edges, and this one "
            f"has {len(data) - start:,}. Is it cut short?"
        )
    lines = ["", preamble.decode("latin-1").replace("\0", "")]
    for row in range(vertices):
        bits = np.unpackbits(np.frombuffer(data, np.uint8, row // 8 + 1, start), count=row + 1)
        lines += (f"e {row + 1} {column + 1}" for column in np.flatnonzero(bits).tolist())
        limits.CONSTRAINTS.check(len(lines) - 2)
        start += row // 8 + 1
    return "\n".join(lines)
