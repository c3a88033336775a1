"""XML, parsed without entities or external references."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import TypeAlias, cast

from lxml import etree

from probgraph.errors import InputError, located, quote

Element: TypeAlias = etree._Element

_PROLOG = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
_ENTITIES = "XML entities are never resolved: write the text out."


def parse_xml(text: str) -> Element:
    if declaration := re.search("<!ENTITY", text):
        line = text.count("\n", 0, declaration.start()) + 1
        raise InputError(f"line {line}: {_ENTITIES}")
    parser = etree.XMLParser(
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
    return root


def line_of(element: Element) -> int:
    return cast("int | None", element.sourceline) or 0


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
