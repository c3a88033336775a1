"""Networks as CSV or TSV tables of support edges."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path

from probgraph.errors import InputError, located, placed, quote
from probgraph.feedback import note
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.value_cells import MISSING, Names, Values, name_cell, value_cell
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.rules import Cell, PairTable
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.spelling import number_of

COLUMNS = ("variable", "value", "other_variable", "other_value")


def is_edge_table(document: Document) -> bool:
    if document.is_workbook or document.first_character == "{":
        return False
    return bool(csv_text.find_header(document.text, COLUMNS[:3]))


def read_edge_table(document: Document, options: ReadOptions) -> Network:
    def rows() -> Iterator[tuple[int, list[str]]]:
        return csv_text.read_table(document.text, COLUMNS, optional=["network"])

    return network_of_edges(document.label, rows, "line {}".format)


def network_of_edges(
    label: str, rows: Callable[[], Iterable[tuple[int, list[str]]]], place: Callable[[int], str]
) -> Network:
    """Read rows of the four `COLUMNS` and a network's name."""
    domains: dict[str, dict[Value, None]] = defaultdict(dict)
    edges: dict[tuple[str, str], tuple[list[Cell], list[Cell]]] = defaultdict(lambda: ([], []))
    # Only a round decimal needs the other cells to settle it, and they are read when one is met.
    names, values = Names(), Values(cell for _, cells in rows() for cell in cells[1:4:2])
    networks: set[str] = set()
    oddities: dict[str, str] = {}

    def declare(variable: str, cell: str) -> tuple[str, Value | None]:
        domain = domains[name := names.of(variable)]
        if not cell:
            return name, None
        domain[value := values.of(cell)] = None
        return name, value

    for line, cells in rows():
        try:
            networks.add(cells[4])
            if len(networks - {""}) > 1:
                raise InputError("the column 'network' names a second network: keep one a file.")
            if cells[2] in MISSING and cells[3] in MISSING:
                oddities.setdefault("missing", f"{place(line)}: {cells[2]} is taken for no entry")
                cells[1:4] = "" if cells[1] == cells[2] else cells[1], "", ""
            first, a = declare(cells[0], cells[1])
            if not cells[2] and not cells[3]:
                if a is None:
                    bare = f"{place(line)} names {quote(first)} and gives it no value"
                    oddities.setdefault("bare", bare)
                continue
            second, b = declare(cells[2], cells[3])
            if first == second:
                raise InputError(f"an edge joins two variables, not {quote(first)} and itself.")
            if (a is None) != (b is None):
                raise InputError("an edge needs both its values.")
        except InputError as error:
            raise placed(place(line), error) from None
        if second < first:
            first, a, second, b = second, b, first, a
        firsts, seconds = edges[first, second]
        if a is not None:
            firsts.append(a)
            seconds.append(b)

    for oddity in (*oddities.values(), *islice(mixed(domains), 1)):
        note(f"{label}: {oddity}. Is that meant?")
    builder = Builder()
    for name, domain in domains.items():
        with located(f"the domain of {quote(name)}"):
            builder.declare(name, builder.domain(domain))
    for (first, second), (firsts, seconds) in edges.items():
        builder.constrain(first, second, PairTable(firsts, seconds, allowed=True))
    return builder.build()


def mixed(domains: Mapping[str, Collection[Value]]) -> Iterator[str]:
    """Text among integers is often a mistyped number, or a mark for a missing one."""
    for name, domain in domains.items():
        texts = [v for v in domain if isinstance(v, str) and number_of(v.replace(",", ".")) is None]
        if texts and any(isinstance(value, int) for value in domain):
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
    cells = {v: value_cell(v) for domain in network.domains.values() for v in domain}
    for name, domain in network.domains.items():
        for cell in [cells[value] for value in domain] or [""]:
            yield name_cell(name), cell, "", ""
    for (first, second), relation in network.constraints.items():
        left, right = name_cell(first), name_cell(second)
        if not relation.edge_count:
            yield left, "", right, ""
        for a, b in network.pairs(first, second):
            yield left, cells[a], right, cells[b]
