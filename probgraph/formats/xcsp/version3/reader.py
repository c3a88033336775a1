"""The structure of an XCSP3 instance: sections, blocks, groups and slides."""

from collections.abc import Iterator
from contextlib import suppress

from probgraph.errors import InputError, quote
from probgraph.feedback import note
from probgraph.formats.input.document import Document
from probgraph.formats.input.xml_text import Element, at, child, children, line_of, text_of
from probgraph.formats.options import ReadOptions
from probgraph.formats.xcsp.version3.kinds import EXPRESSIONS
from probgraph.formats.xcsp.version3.objectives import objective_of
from probgraph.formats.xcsp.version3.template import Template, as_sets
from probgraph.formats.xcsp.version3.variables import Declarations
from probgraph.formats.xcsp.version3.whole import WHOLE
from probgraph.model import declaring, limits
from probgraph.model.adding import (
    NotBinaryError,
    among,
    constraint_at,
    post_binary,
    post_expressions,
    post_whole,
)
from probgraph.model.builder import Builder
from probgraph.model.constraints.trees import Term, call, conjunction, parse
from probgraph.model.integers import integer, open_range
from probgraph.model.network import Network

# Any other attribute, such as reifiedBy, changes what a constraint means.
_HARMLESS = frozenset(
    ("id", "class", "note", "circular", "zeroIgnored", "case", "startIndex", "rank")
)


def is_xcsp3(document: Document) -> bool:
    return document.first_character == "<"


def read_xcsp3(document: Document, options: ReadOptions) -> Network:
    root, label = document.xml, document.label
    with at(root):
        if root.tag != "instance":
            raise InputError(f"an XCSP instance starts with <instance>, not <{root.tag}>.")
        if root.get("type", "CSP").strip().upper() not in ("CSP", "COP"):
            raise InputError(f"the instance is of type {quote(root.get('type'))}, not CSP or COP.")
        variables = child(root, "variables")
    reader = _Reader(options.skip_non_binary)
    reader.declarations.read(variables)
    for section in children(root):
        if section.tag == "constraints":
            reader.read(section)
        elif section.tag == "objectives":
            try:
                declaring.minimize(reader.builder, objective_of(section, reader.terms_in))
            except InputError as error:
                note(f"{label}: line {line_of(section)}: the objective is ignored: {error.cause}")
        elif section.tag == "annotations":
            note(f"{label}: line {line_of(section)}: the annotations are ignored.")
        elif section is not variables:
            raise InputError(f"line {line_of(section)}: unexpected <{section.tag}> in <instance>.")
    return reader.builder.build()


class _Reader:
    def __init__(self, skip: bool) -> None:
        self.builder = Builder(skip)
        self.declarations = Declarations(self.builder)

    def read(self, section: Element) -> None:
        open_blocks = [children(section)]
        while open_blocks:
            element = next(open_blocks[-1], None)
            if element is None:
                open_blocks.pop()
            elif element.tag not in ("block", "group", "slide") or _meaningful(element):
                self._post(Template(element, self.declarations), [], line_of(element))
            elif element.tag == "block":
                open_blocks.append(children(element))
            elif element.tag == "group":
                self._group(element)
            else:
                self._slide(element)

    def _split(self, element: Element, tag: str) -> tuple[Template, list[Element]]:
        """Return the template of a group or a slide, and the elements that give its arguments."""
        parts = list(children(element))
        templates = [part for part in parts if part.tag != tag]
        if len(templates) != 1 or len(parts) == 1:
            raise InputError(
                f"line {line_of(element)}: <{element.tag}> needs one constraint and its <{tag}>."
            )
        return Template(templates[0], self.declarations), [p for p in parts if p.tag == tag]

    def terms_in(self, element: Element) -> list[Term]:
        if "%" in (text := text_of(element)):
            raise InputError(f"<{element.tag}> gives the arguments, and cannot hold a parameter.")
        return parse(as_sets(text), self.declarations.resolve)

    def _group(self, element: Element) -> None:
        template, rows = self._split(element, "args")
        for row in rows:
            self._post(template, row, line_of(row))

    def _slide(self, element: Element) -> None:
        template, lists = self._split(element, "list")
        with at(element):
            windows = list(self._windows(element, template, lists))
        for window in windows:
            self._post(template, window, line_of(element))

    def _windows(
        self, element: Element, template: Template, lists: list[Element]
    ) -> Iterator[list[Term]]:
        usual = template.parameter_count if len(lists) == 1 else 1
        terms = [self.terms_in(part) for part in lists]
        offsets = [integer(part.get("offset", "1")) for part in lists]
        widths = [integer(part.get("collect", str(usual))) for part in lists]
        if min(*offsets, *widths, *map(len, terms)) < 1:
            raise InputError("<slide> needs variables, and an offset and a collect of at least 1.")
        circular = element.get("circular", "false") in ("true", "1")
        steps = range(0, len(terms[0]) - (0 if circular else widths[0] - 1), offsets[0])
        limits.VALUES.check(len(steps) * sum(widths))
        for step in range(len(steps)):
            yield [
                listed[(step * offset + shift) % len(listed)]
                for listed, offset, width in zip(terms, offsets, widths, strict=True)
                for shift in range(width)
            ]

    def _post(self, template: Template, arguments: Element | list[Term], line: int) -> None:
        kind, place = template.element.tag, f"line {line}"
        with constraint_at(self.builder, kind, line):
            if attribute := _meaningful(template.element):
                raise NotBinaryError(f"is not supported with the attribute {attribute}")
            is_whole = kind in WHOLE and not self.builder.skips_non_binary
            if kind != "extension" and kind not in EXPRESSIONS and not is_whole:
                raise NotBinaryError("is not supported")
            if isinstance(arguments, list):
                template.fill(arguments)
            else:
                template.fill(self.terms_in(arguments), text_of(arguments))
            if kind == "extension":
                self._extension(template, place)
            elif not is_whole:
                post_expressions(
                    self.builder, EXPRESSIONS[kind](template, self.builder), place, kind
                )
            elif not self._splits(template, place):
                post_whole(
                    self.builder, conjunction(WHOLE[kind](template, self.builder)), place, kind
                )

    def _splits(self, template: Template, place: str) -> bool:
        """Add a constraint as binary ones, if it is no more than that."""
        with suppress(NotBinaryError):
            if pairs := EXPRESSIONS.get(template.element.tag):
                post_binary(self.builder, pairs(template, self.builder), place)
                return True
        return False

    def _extension(self, template: Template, place: str) -> None:
        template.allow("list", "supports", "conflicts")
        scope = template.terms()
        if not scope:
            raise InputError("<extension> has no variable.")
        if len(scope) == 1 and ".." in (table := template.table())[0]:
            listed = among(scope[0], map(open_range, table[0].split()))
            post_expressions(self.builder, [listed if table[1] else call("not", listed)], place)
        else:
            template.tuples(len(scope)).post(self.builder, scope, place)


def _meaningful(element: Element) -> str | None:
    return next((str(name) for name in element.attrib if name not in _HARMLESS), None)
