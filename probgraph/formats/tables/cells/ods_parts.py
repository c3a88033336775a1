"""What calamine does not tell of an .ods file: merged cells, formats and hidden cells."""

import io
import re
from collections import defaultdict
from collections.abc import Collection
from typing import Any

from lxml import etree

from probgraph.formats.tables.cells.sheets import Looks, Merge
from probgraph.model import limits

_ERROR = re.compile(rb'office:string-value=""(?=[^<>]*value-type="error")')
_STRIKING = re.compile(
    rb'<style:style [^>]*style:name="([^"]+)"[^>]*(?<!/)>(?:(?!</style:style>).)*?'
    rb'text-line-through-style="(?!none)',
    re.S,
)
_NOT_DISPLAYED = re.compile(
    rb'<style:style [^>]*style:name="([^"]+)"[^>]*(?<!/)>\s*'
    rb'<style:table-properties [^>]*table:display="false"'
)
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MOST_HIDDEN = 2**14


def mended(
    content: bytes, skipped: Collection[str]
) -> tuple[bytes, dict[str, list[Merge]], dict[str, Looks]]:
    """Also refuse repeated cells that are too many, for which calamine gives no cause."""
    content = _ERROR.sub(b"", content)
    striking = {name.decode() for name in _STRIKING.findall(content)}
    hiding = {name.decode() for name in _NOT_DISPLAYED.findall(content)}
    merges: dict[str, list[Merge]] = defaultdict(list)
    looks: dict[str, Looks] = defaultdict(Looks)
    name, row, width, declared = "", 0, 0, 0
    tags = f"{_TABLE}table", f"{_TABLE}table-column", f"{_TABLE}table-row"
    parsed = etree.iterparse(
        io.BytesIO(content), ("start", "end"), tag=tags, resolve_entities=False
    )
    for event, element in parsed:
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag == tags[0]:
            name, row, width, declared = element.get(f"{_TABLE}name"), 0, 0, 0
            looks[name].is_hidden = element.get(f"{_TABLE}style-name") in hiding
        elif event == "end" and element.tag == tags[1]:
            first, declared = declared, declared + _count(element, "columns-repeated")
            looks[name].hidden_columns.update(range(first, min(declared, _MOST_HIDDEN) * is_hidden))
        elif event == "end":
            column, last_row = 0, row + _count(element, "rows-repeated")
            if is_hidden:
                looks[name].hidden_rows.add(row + 1)
            for cell in element if name not in skipped else ():
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if down * across > 1:
                    merges[name].append(((row, column), (row + down - 1, column + across - 1)))
                first, column = column, column + _count(cell, "columns-repeated")
                if len(cell) or cell.get(_TYPE):
                    width = max(width, column)
                    limits.WORKBOOK_CELLS.check(last_row * width)
                    spots = (
                        (r + 1, at) for r in range(row, last_row) for at in range(first, column)
                    )
                    if striking and any(striking & {*part.values()} for part in cell.iter()):
                        looks[name].struck.update(spots)
                    elif cell.get(_TYPE) == "percentage":
                        looks[name].percentages.update(spots)
            row = last_row
            element.clear()
    return content, merges, looks


def _count(element: Any, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
