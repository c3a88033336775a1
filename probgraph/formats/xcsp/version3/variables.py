"""Declarations of variables and arrays, and the compact lists that name them."""

import re
from itertools import product
from math import prod

from probgraph.errors import InputError, quote, suggest
from probgraph.formats.input.xml_text import Element, at, attribute, children, text_of
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.trees import REST, SPAN, Call, Parameter, Term, Variable
from probgraph.model.domain import IndexedDomain, Value
from probgraph.model.integers import INTEGER, integer, integer_range, integers, open_range

_SIZE = re.compile(r"(\[[0-9]+\])+")
_CELLS = re.compile(r"([^\[\]]+)((?:\[[^\[\]]*\])+)")
_REPEAT = re.compile(r"([+-]?[0-9]+)x([0-9]+)")
_SPAN = re.compile(r"[+-]?([0-9]+|infinity)\.\.[+-]?([0-9]+|infinity)")
WILDCARD = Call("set", ("*",))
"""In an instantiation, any value. Anywhere else it is refused, as a set would be."""
_PARAMETER = re.compile(r"%([0-9]+)")


def symbol(word: str) -> Value:
    return integer(word) if INTEGER.fullmatch(word) else word


class Declarations:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._shapes: dict[str, list[range]] = {}
        self._named_domains: dict[str, IndexedDomain] = {}
        self._elements: dict[str, Element] = {}
        self._domains: dict[tuple[str, bool], IndexedDomain] = {}
        self.symbols: set[str] = set()
        self.holed: set[str] = set()
        """The words met so far that cover a cell with no domain."""

    def read(self, section: Element) -> None:
        for element in children(section):
            with at(element):
                if element.tag not in ("var", "array"):
                    raise InputError(f"unexpected <{element.tag}> among the variables.")
                self._declare(element)

    def _declare(self, element: Element) -> None:
        name = attribute(element, "id")
        if name in self._elements:
            raise InputError(f"{quote(name)} is declared twice.")
        content = element
        if element.tag == "var" and element.get("as") in self._named_domains:
            self._elements[name] = element
            self._builder.declare(name, self._domain(element, False))
            return
        if alias := element.get("as"):
            if alias not in self._elements:
                raise InputError(f"as={quote(alias)} names nothing declared before.")
            content = self._elements[alias]
        self._elements[name] = content
        kind = content.get("type", element.get("type", "integer"))
        if kind not in ("integer", "symbolic"):
            raise InputError(f"{quote(name)} is of type {quote(kind)}, not integer or symbolic.")
        symbolic = kind == "symbolic"
        if element.tag == "var":
            self._builder.declare(name, self._domain(content, symbolic))
            return

        size = "".join((element.get("size") or attribute(content, "size")).split())
        if not _SIZE.fullmatch(size):
            raise InputError(f"{quote(size)} is not an array's size, such as [3][4].")
        shape = [integer(length) for length in size[1:-1].split("][")]
        start = integer(element.get("startIndex") or content.get("startIndex", "0"))
        self._shapes[name] = [range(start, start + length) for length in shape]
        limits.VARIABLES.check(len(self._builder.domains) + max(prod(shape), *shape))
        others, assigned = self._cell_domains(content, name, symbolic)
        for cell in self._cells(name, self._shapes[name]):
            # A cell with no domain is a hole in the array.
            if (domain := assigned.get(cell, others)) is not None:
                self._builder.declare(cell, domain)

    def _cell_domains(
        self, content: Element, name: str, symbolic: bool
    ) -> tuple[IndexedDomain | None, dict[str, IndexedDomain]]:
        if not len(content):
            return self._domain(content, symbolic), {}
        others = None
        assigned: dict[str, IndexedDomain] = {}
        for part in children(content):
            if part.tag != "domain":
                raise InputError(f"unexpected <{part.tag}> in <array>.")
            domain = self._domain(part, symbolic)
            if own := part.get("id"):
                self._named_domains[own] = domain
            for word in attribute(part, "for").split():
                if word == "others":
                    others = domain
                    continue
                array, bracket, indexes = word.partition("[")
                if array != content.get("id"):
                    raise InputError(f"{quote(word)} is not a part of the array {quote(name)}.")
                for cell in self._cells(*self._selection(name + bracket + indexes)):
                    if assigned.setdefault(cell, domain) is not domain:
                        raise InputError(f"{quote(cell)} is given two domains.")
        return others, assigned

    def _domain(self, element: Element, symbolic: bool) -> IndexedDomain:
        if alias := element.get("as"):
            if alias in self._named_domains:
                return self._named_domains[alias]
            if (named := self._elements.get(alias)) is None or len(named):
                raise InputError(f"as={quote(alias)} names no domain declared before.")
            return self._domain(named, named.get("type") == "symbolic")
        text = text_of(element)
        if (text, symbolic) not in self._domains:
            values = [symbol(word) for word in text.split()] if symbolic else integers(text)
            self.symbols.update(value for value in values if isinstance(value, str))
            self._domains[text, symbolic] = self._builder.domain(values)
        return self._domains[text, symbolic]

    @staticmethod
    def _cells(array: str, spans: list[range]) -> list[str]:
        indexes = ([f"[{index}]" for index in span] for span in spans)
        return [array + "".join(cell) for cell in product(*indexes)]

    def _selection(self, word: str) -> tuple[str, list[range]]:
        match = _CELLS.fullmatch(word)
        if not match or match[1] not in self._shapes:
            hint = suggest(word, [*self._builder.domains, *self.symbols])
            raise InputError(f"{quote(word)} is not declared.{hint}")
        shape, indexes = self._shapes[match[1]], match[2][1:-1].split("][")
        size = "".join(f"[{len(whole)}]" for whole in shape)
        if len(indexes) == len(shape):
            spans = [
                integer_range(i) if i else whole for i, whole in zip(indexes, shape, strict=True)
            ]
            pairs = zip(spans, shape, strict=True)
            if all(s.start >= whole.start and s.stop <= whole.stop for s, whole in pairs):
                return match[1], spans
        size += f", counted from {shape[0].start}" if shape[0].start else ""
        raise InputError(f"{quote(word)} is outside the array, whose size is {size}.")

    def resolve(self, word: str) -> list[Term]:
        """Return what a word in a list or an expression stands for."""
        declared = self._builder.domains
        if word in declared:
            return [Variable(word)]
        if word in self.symbols:
            return [word]
        if word == "%...":
            return [REST]
        if match := _PARAMETER.fullmatch(word):
            return [Parameter(integer(match[1]))]
        if match := _REPEAT.fullmatch(word):
            limits.VARIABLES.check(integer(match[2]))
            return [integer(match[1])] * integer(match[2])
        if word in ("true", "false"):
            return [int(word == "true")]
        if word == "*":
            return [WILDCARD]
        if word in ("+infinity", "-infinity"):
            return [open_range(word).start]
        if _SPAN.fullmatch(word):
            return [Call(SPAN, (open_range(word).start, open_range(word).stop - 1))]
        cells = self._cells(*self._selection(word))
        if not all(cell in declared for cell in cells):
            self.holed.add(word)
        if len(cells) == 1 and cells[0] not in declared:
            raise InputError(f"{quote(word)} has no domain.")
        return [Variable(cell) for cell in cells if cell in declared]

    def matrix(self, word: str) -> list[list[Term | None]]:
        """Return the rows of a compact matrix such as `x[][2][]`, with None for a hole."""
        array, spans = self._selection(word)
        indexes = word[len(array) + 1 : -1].split("][")
        free = [s for s, index in zip(spans, indexes, strict=True) if not INTEGER.fullmatch(index)]
        if len(free) != 2:
            raise InputError(f"{quote(word)} is not a matrix: it needs two ranges of indexes.")
        declared, width = self._builder.domains, len(free[1])
        cells: list[Term | None] = [
            Variable(cell) if cell in declared else None for cell in self._cells(array, spans)
        ]
        return [cells[start : start + width] for start in range(0, len(cells), width or 1)]
