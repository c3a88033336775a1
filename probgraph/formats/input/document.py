"""A file's content, in each of the forms that a reader may want. Each is made once."""

import re
from functools import cached_property
from typing import Any

from probgraph.errors import InputError
from probgraph.formats.input.encodings import decode
from probgraph.formats.input.json_text import parse_json
from probgraph.formats.input.xml_text import Element, parse_xml

_DIMACS_HEADER = re.compile(rb"^p +[a-z]+ +[0-9]+ +[0-9]+[ 0-9]*\s*$", re.MULTILINE)


class Document:
    def __init__(
        self, label: str, data: bytes, encoding: str | None, is_on_disk: bool = False
    ) -> None:
        self.is_on_disk = is_on_disk
        """Whether its label is a path, which advice may name."""
        self.label, self.data, self._encoding = label, data, encoding
        # By now, an archive of networks has been unpacked. The other mark is that of old Office.
        self.is_workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    @cached_property
    def text(self) -> str:
        if self.is_workbook:
            raise InputError("this is a workbook, and not text in that format.")
        if self.data[:1].isdigit():
            from probgraph.formats.input import binary_graph

            if graph := binary_graph.as_text(self.data):
                return graph
        try:
            return decode(self.data, self._encoding, self.label)
        except InputError:
            if self._encoding or not _DIMACS_HEADER.search(self.data):
                raise
        # All but a graph's comments is ASCII, so any code page will do.
        return decode(self.data, "latin-1", self.label)

    @property
    def is_empty(self) -> bool:
        return not self.is_workbook and not self.text.strip()

    @cached_property
    def first_character(self) -> str:
        found = re.search(r"\S", self.text)
        if found is None:
            raise InputError("the file is empty.")
        return found[0]

    def with_data(self, data: bytes) -> "Document":
        return Document(self.label, data, self._encoding, self.is_on_disk)

    @cached_property
    def json(self) -> Any:
        return parse_json(self.text)

    @cached_property
    def xml(self) -> Element:
        return parse_xml(self.text)
