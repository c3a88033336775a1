"""XML, parsed without entities or external references."""

import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from typing import TypeAlias, cast

from lxml import etree

from probgraph.errors import InputError, located, quote

Element: TypeAlias = etree._Element

_PROLOG = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
_LAST_COUNTED_LINE = 65_535
_MARKUP = re.compile(r"<(?:!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>|([^/!?]))", re.DOTALL)
_ENTITIES = "XML entities are never resolved: write the text out."


class _Parser(etree.XMLParser):
    lines: Mapping[Element, int] = {}
    """The lines of the elements for which libxml2 has only a guess."""


def parse_xml(text: str) -> Element:
    if declaration := re.search("<!ENTITY", text):
        line = text.count("\n", 0, declaration.start()) + 1
        raise InputError(f"line {line}: {_ENTITIES}")
    parser = _Parser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,  # A table can exceed libxml2's 10 MB for one text.
        remove_comments=True,
        remove_pis=True,
    )
    # The text is decoded already, so its declaration no longer holds. Its line breaks stay.
    text = _PROLOG.sub(lambda prolog: "\n" * prolog[0].count("\n"), text, count=1)
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip()
        raise InputError(f"line {error.lineno}: malformed XML: {cause}.") from None
    for entity in root.iter(etree.Entity):
        raise InputError(f"line {line_of(entity)}: {_ENTITIES}")
    if root.tag.startswith("{"):
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
    if text.count("\n") >= _LAST_COUNTED_LINE - 1:
        numbered = zip(root.iter(), _lines_of_tags(text), strict=False)
        parser.lines = {element: line for element, line in numbered if line >= _LAST_COUNTED_LINE}
    return root


def _lines_of_tags(text: str) -> Iterator[int]:
    line, counted_to = 1, 0
    for markup in _MARKUP.finditer(text):
        if markup[1]:
            line, counted_to = line + text.count("\n", counted_to, markup.start()), markup.start()
            yield line


def line_of(element: Element) -> int:
    late = cast("_Parser", element.getroottree().parser).lines
    return late.get(element) or cast("int | None", element.sourceline) or 0


def at(element: Element) -> AbstractContextManager[None]:
    return located(f"line {line_of(element)}")


def attribute(element: Element, name: str) -> str:
    value = element.get(name)
    if value is None:
        raise InputError(f"<{element.tag}> lacks its attribute {name!r}.")
    return value.strip()


def child(element: Element, tag: str) -> Element:
    found = element.findall(tag)
    if len(found) != 1:
        raise InputError(f"<{element.tag}> needs one <{tag}>, and has {len(found)}.")
    return found[0]


def children(element: Element) -> Iterator[Element]:
    """Yield the children of an element that may hold nothing else."""
    _refuse_text(element.text, element, element)
    for inner in element:
        yield inner
        _refuse_text(inner.tail, element, inner)


def _refuse_text(text: str | None, parent: Element, near: Element) -> None:
    if text and not text.isspace():
        raise InputError(f"line {line_of(near)}: stray {quote(text.strip())} in <{parent.tag}>.")


def text_of(element: Element) -> str:
    """Return the text of an element that may hold nothing else."""
    if len(element):
        raise InputError(f"unexpected <{element[0].tag}> in <{element.tag}>.")
    return element.text or ""
