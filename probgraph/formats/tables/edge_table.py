"""Networks as CSV or TSV tables of support edges."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from probgraph.errors import InputError, located, placed, quote
from probgraph.feedback import note
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import csv_text
from probgraph.formats.tables.csv_text import escape, unescape
from probgraph.formats.tables.value_cells import cell_of, value_of
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.domain import Value, check_text
from probgraph.model.network import Network
from probgraph.model.rules import Cell, Table

COLUMNS = ("variable", "value", "other_variable", "other_value")


def is_edge_table(document: Document) -> bool:
    return document.first_character != "{" and bool(
        csv_text.find_header(document.text, COLUMNS[:2])
    )


def read_edge_table(document: Document, options: ReadOptions) -> Network:
    text, label = document.text, document.label
    domains: dict[str, dict[Value, None]] = {}
    edges: dict[tuple[str, str], tuple[list[Cell], list[Cell]]] = defaultdict(lambda: ([], []))
    values: dict[str, Value] = {}
    networks, bare_rows = set(), []

    def declare(name_cell: str, value_cell: str) -> tuple[str, Value | None]:
        name = unescape(name_cell)
        if name not in domains:
            domains[check_text(name, "a variable's name")] = {}
        if not value_cell:
            return name, None
        if value_cell not in values:
            values[value_cell] = value_of(value_cell)
        domains[name][values[value_cell]] = None
        return name, values[value_cell]

    for line, cells in csv_text.read_table(text, COLUMNS, optional=["network"]):
        try:
            networks.add(cells[4])
            if len(networks - {""}) > 1:
                raise InputError("the column 'network' names a second network: keep one a file.")
            first, a = declare(cells[0], cells[1])
            if not cells[2] and not cells[3]:
                if a is None:
                    bare_rows.append(f"line {line} names {quote(first)} and gives it no value")
                continue
            second, b = declare(cells[2], cells[3])
            if first == second:
                raise InputError(f"an edge joins two variables, not {quote(first)} and itself.")
            if (a is None) != (b is None):
                raise InputError("an edge needs both its values.")
        except InputError as error:
            raise placed(f"line {line}", error) from None
        if second < first:
            first, a, second, b = second, b, first, a
        firsts, seconds = edges[first, second]
        if a is not None:
            firsts.append(a)
            seconds.append(b)

    for oddity in (*bare_rows[:1], *islice(_mixed(domains), 1)):
        note(f"{label}: {oddity}. Is that meant?")
    builder = Builder()
    for name, domain in domains.items():
        with located(f"the domain of {quote(name)}"):
            builder.declare(name, builder.domain(domain))
    for (first, second), (firsts, seconds) in edges.items():
        builder.constrain(first, second, Table(firsts, seconds, allowed=True))
    return builder.build()


def _mixed(domains: dict[str, dict[Value, None]]) -> Iterator[str]:
    """Text among integers is often a mistyped number, or a mark for a missing one."""
    for name, domain in domains.items():
        texts = [value for value in domain if isinstance(value, str)]
        if 0 < len(texts) < len(domain):
            yield f"{quote(name)} has the text {quote(texts[0])} among its integers"


def write_edge_table(network: Network, path: Path) -> None:
    limits.WRITTEN_EDGES.check(network.support_edge_count)
    for name, domain in network.domains.items():
        for text in (name, *domain):
            if isinstance(text, str) and re.search("[\r\n\x1a]", text):
                raise InputError(
                    f"CSV cannot keep the line break in {quote(text)}. "
                    "Export to .json, which keeps everything."
                )
    # Without the mark, Excel reads UTF-8 as a Windows code page.
    with path.open("w", encoding="utf-8-sig", newline="") as out:
        csv_text.write_rows(out, _rows(network))


def _rows(network: Network) -> Iterator[tuple[object, ...]]:
    yield COLUMNS
    cells = {v: cell_of(v) for domain in network.domains.values() for v in domain}
    for name, domain in network.domains.items():
        for cell in [cells[value] for value in domain] or [""]:
            yield escape(name), cell, "", ""
    for (first, second), relation in network.constraints.items():
        left, right = escape(first), escape(second)
        if not relation.edge_count:
            yield left, "", right, ""
        for a, b in network.pairs(first, second):
            yield left, cells[a], right, cells[b]
