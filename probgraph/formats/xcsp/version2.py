"""XCSP 2.0 and 2.1, in the abridged notation that the benchmarks use."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import note
from probgraph.formats.input.document import Document
from probgraph.formats.input.xml_text import (
    Element,
    at,
    attribute,
    child,
    children,
    line_of,
    text_of,
)
from probgraph.formats.options import ReadOptions
from probgraph.model.adding import (
    NotBinaryError,
    Tuples,
    all_pairs,
    constraint_at,
    post_expressions,
)
from probgraph.model.builder import Builder
from probgraph.model.constraints.trees import (
    Parameter,
    Term,
    Variable,
    call,
    parse,
    parse_one,
    substitute,
)
from probgraph.model.integers import integer, integers
from probgraph.model.network import Network

T = TypeVar("T")

_SECTIONS = {
    "domains": "domain",
    "variables": "variable",
    "relations": "relation",
    "predicates": "predicate",
    "constraints": "constraint",
}
_BOOLEANS: dict[str, list[Term]] = {"true": [1], "false": [0]}


class _Predicate(NamedTuple):
    parameter_count: int
    tree: Term


def is_xcsp2(document: Document) -> bool:
    return document.first_character == "<" and any(
        document.xml.find(tag) is not None for tag in ("presentation", "domains")
    )


def read_xcsp2(document: Document, options: ReadOptions) -> Network:
    root = document.xml
    for section in children(root):
        with at(section):
            if section.tag == "presentation":
                if (kind := section.get("type", "CSP").strip().upper()) not in ("CSP", "DISCSP"):
                    raise InputError(f"the instance is of type {quote(kind)}, not CSP.")
            elif section.tag == "agents":
                note(f"{document.label}: line {line_of(section)}: the agents are ignored.")
            elif section.tag not in _SECTIONS:
                raise InputError(f"unexpected <{section.tag}> in an XCSP 2 instance.")
    with at(root):
        child(root, "variables")
    builder = Builder(options.skip_non_binary)
    domains = _named(root, "domains", lambda element: builder.domain(integers(text_of(element))))
    for element in _entries(root, "variables"):
        with at(element):
            domain = _lookup(domains, attribute(element, "domain"), "domain")
            builder.declare(attribute(element, "name"), domain)
    definitions: dict[str, Tuples | _Predicate | None] = {
        **_named(root, "relations", _relation),
        **_named(root, "predicates", _predicate),
    }
    for element in _entries(root, "constraints"):
        reference = element.get("reference", "").strip()
        kind = "predicate" if isinstance(definitions.get(reference), _Predicate) else "relation"
        kind = reference if reference.startswith("global:") else kind
        with constraint_at(builder, kind, line_of(element)):
            _post(builder, element, definitions)
    return builder.build()


def _entries(root: Element, section: str) -> Iterator[Element]:
    for found in root.findall(section):
        for element in children(found):
            if element.tag != _SECTIONS[section]:
                with at(element):
                    raise InputError(f"unexpected <{element.tag}> in <{section}>.")
            yield element


def _named(root: Element, section: str, read: Callable[[Element], T]) -> dict[str, T]:
    entries = {}
    for element in _entries(root, section):
        with at(element):
            name = attribute(element, "name")
            if name in entries:
                raise InputError(f"{quote(name)} is defined twice.")
            entries[name] = read(element)
    return entries


def _lookup(entries: dict[str, T], name: str, role: str) -> T:
    if name not in entries:
        raise InputError(f"the {role} {quote(name)} is not defined.{suggest(name, entries)}")
    return entries[name]


def _relation(element: Element) -> Tuples | None:
    """Return the tuples, or None for a soft relation."""
    semantics, arity = attribute(element, "semantics"), integer(attribute(element, "arity"))
    if semantics == "soft":
        return None
    if semantics not in ("supports", "conflicts"):
        raise InputError(f"the semantics {quote(semantics)} is not supports or conflicts.")
    words: list[str] = []
    for row in text_of(element).split("|"):
        if len(cells := row.split()) not in (0, arity):
            raise InputError(f"the tuple {quote(row.strip())} does not have {arity} values.")
        words += cells
    values = {word: integer(word) for word in dict.fromkeys(words)}
    return Tuples([values[word] for word in words], arity, semantics == "supports")


def _predicate(element: Element) -> _Predicate:
    words = text_of(child(element, "parameters")).split()
    if len(words) % 2 or set(words[::2]) - {"int"} or len(set(words[1::2])) < len(words) // 2:
        raise InputError("a predicate's parameters are distinct, as in 'int X0 int X1'.")
    known = dict(_BOOLEANS)
    known |= {name: [Parameter(number)] for number, name in enumerate(words[1::2])}
    text = text_of(child(child(element, "expression"), "functional"))
    return _Predicate(len(words) // 2, parse_one(text, lambda w: _lookup(known, w, "parameter")))


def _post(
    builder: Builder, element: Element, definitions: dict[str, Tuples | _Predicate | None]
) -> None:
    def resolve(word: str) -> list[Term]:
        builder.domain_of(word)
        return [Variable(word)]

    place, reference = f"line {line_of(element)}", attribute(element, "reference")
    scope = [term for word in attribute(element, "scope").split() for term in resolve(word)]
    if reference.startswith("global:"):
        if reference.lower() != "global:alldifferent":
            raise NotBinaryError("is not supported in XCSP 2")
        if len(element):
            listed = text_of(child(element, "parameters")).strip()
            scope = parse(re.sub(r"^\[|\]$", "", listed), resolve) or scope
        post_expressions(builder, (call("ne", *pair) for pair in all_pairs(builder, scope)), place)
        return
    definition = _lookup(definitions, reference, "relation or predicate")
    if definition is None:
        raise NotBinaryError("is soft, which is not supported")
    if isinstance(definition, Tuples):
        definition.post(builder, scope, place)
        return
    arguments = parse(text_of(child(element, "parameters")), resolve)
    if len(arguments) != definition.parameter_count:
        raise InputError(f"{len(arguments)} arguments for {definition.parameter_count} parameters.")
    post_expressions(builder, substitute(definition.tree, arguments), place)
