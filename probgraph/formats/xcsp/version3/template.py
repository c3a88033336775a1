"""A constraint's element, read once and filled with any number of argument lists."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

from probgraph.errors import InputError, quote
from probgraph.formats.input.xml_text import Element, child, children, text_of
from probgraph.formats.xcsp.version3.variables import Declarations, symbol
from probgraph.model.adding import NotBinaryError, Tuples, among
from probgraph.model.constraints.rules import ANY, Cell
from probgraph.model.constraints.trees import Call, Term, parse, substitute
from probgraph.model.integers import integer, open_range

_CONDITION = re.compile(r"\s*\(\s*(\w+)\s*,(.*)\)\s*", re.DOTALL)
_COMPARISONS = ("lt", "le", "ge", "gt", "eq", "ne")
_CELL = r"\s*+[^\s(),]++\s*+"
_SEPARATORS = str.maketrans("(),", "   ")


def as_sets(text: str) -> str:
    return text.replace("{", "set(").replace("}", ")")


class Template:
    def __init__(self, element: Element, declarations: Declarations) -> None:
        self.element = element
        self.declarations = declarations
        self.arguments: list[Term] = []
        self._parsed: dict[str, list[Term]] = {}
        self._tuples: Tuples | None = None
        self._written = ""

    @cached_property
    def tags(self) -> list[str]:
        return [part.tag for part in children(self.element)] if len(self.element) else []

    @cached_property
    def _parameters(self) -> list[str]:
        return re.findall(r"%([0-9]+|\.\.\.)", "".join(map(str, self.element.itertext())))

    @cached_property
    def parameter_count(self) -> int:
        """The number of numbered parameters, after which `%...` starts."""
        return max((integer(word) + 1 for word in self._parameters if word != "..."), default=0)

    def fill(self, arguments: list[Term], written: str = "") -> None:
        if self._parameters.count("...") > 1:
            raise InputError("%... appears twice, so its arguments cannot be shared out.")
        self._written = written
        if len(arguments) > self.parameter_count and "..." not in self._parameters:
            raise InputError(f"{len(arguments)} arguments for {self.parameter_count} parameters.")
        self.arguments = arguments

    def allow(self, *tags: str) -> None:
        """Refuse a variant of the constraint whose meaning the reader would miss."""
        for tag in self.tags:
            if tag not in tags:
                raise NotBinaryError(f"is not supported with <{tag}>")

    def text(self, element: Element) -> str:
        """Return an element's text, or that of the element which its `as` names."""
        if alias := element.get("as"):
            named = element.getroottree().xpath("//*[@id=$alias]", alias=alias)
            if not isinstance(named, list) or not named or not isinstance(named[0], Element):
                raise InputError(f"as={quote(alias)} names nothing.")
            element = named[0]
        return text_of(element)

    def parse(self, text: str) -> list[Term]:
        if text not in self._parsed:
            self._parsed[text] = parse(text, self.declarations.resolve)
        if "%" not in text:
            return self._parsed[text]
        filled: list[Term] = []
        for term in self._parsed[text]:
            filled += substitute(term, self.arguments, self.parameter_count)
        return filled

    def terms(self, tag: str = "list") -> list[Term]:
        """Return the terms of a child, whose tags may be left out if it is the only one."""
        bare = not self.tags and tag in ("list", "function")
        return self.parse(self.text(self.element if bare else child(self.element, tag)))

    def term(self, tag: str) -> Term:
        terms = self.terms(tag)
        if len(terms) != 1:
            raise InputError(f"<{tag}> needs one term, and has {len(terms)}.")
        return terms[0]

    def lists(self) -> Iterator[tuple[list[Term], int]]:
        """Yield each list with its `startIndex`."""
        for part in self.element.findall("list") or [self.element]:
            yield self.parse(self.text(part)), integer(part.get("startIndex", "0"))

    def refuse_holes(self) -> None:
        """For a constraint in which a variable's position in its list matters."""
        lists = map(self.text, self.element.findall("list") or [self.element])
        for word in " ".join([*lists, self._written]).split():
            if word in self.declarations.holed:
                raise InputError(
                    f"{quote(word)} covers a cell with no domain, so the positions in "
                    f"<{self.element.tag}> cannot be told. List the variables one by one."
                )

    def rows(self, tag: str) -> list[list[Term | None]]:
        """Read a matrix, written as `x[][]` or as `(a,b)(c,d)`."""
        text = self.text(child(self.element, tag)).strip()
        if not text.startswith("("):
            return self.declarations.matrix(text)
        calls = self.parse(re.sub(r"(^|(?<=\)))\s*\(", " set(", text))
        rows: list[list[Term | None]] = [[*row.operands] for row in calls if isinstance(row, Call)]
        if len(rows) != len(calls) or len({len(row) for row in rows}) != 1:
            raise InputError(f"<{tag}> needs rows of one length, such as (a,b)(c,d).")
        return rows

    def condition(self, text: str | None = None) -> Callable[[Term], Term]:
        """Read `(le,10)`, `(in,1..5)` or `(notin,{1,3})` as a function of the left side."""
        text = text or self.text(child(self.element, "condition"))
        match = _CONDITION.fullmatch(text)
        if match and match[1] in _COMPARISONS and len(right := self.parse(match[2])) == 1:
            return lambda left: Call(match[1], (left, right[0]))
        if match and match[1] in ("in", "notin") and "%" in match[2]:
            members = self.parse(as_sets(match[2]))
            return lambda left: Call(match[1], (left, *members))
        if match and match[1] in ("in", "notin"):
            words = re.sub(r"^set|[{}(),]", " ", match[2].strip()).split()
            spans = [open_range(word) for word in words]
            return lambda left: Call("eq", (among(left, spans), int(match[1] == "in")))
        raise InputError(f"{quote(text.strip())} is not a condition, such as (le,10).")

    def conditions(self) -> list[Callable[[Term], Term]]:
        texts = re.findall(
            r"\((?:[^()]|\([^()]*\))*\)", self.text(child(self.element, "conditions"))
        )
        return list(map(self.condition, texts))

    def flag(self, tag: str, name: str) -> bool:
        return child(self.element, tag).get(name, "false") in ("true", "1")

    def table(self) -> tuple[str, bool]:
        """Return the text of the tuples, and whether they are the allowed ones."""
        if ("supports" in self.tags) == ("conflicts" in self.tags):
            raise InputError("<extension> needs either <supports> or <conflicts>.")
        allowed = "supports" in self.tags
        return self.text(child(self.element, "supports" if allowed else "conflicts")), allowed

    def tuples(self, arity: int) -> Tuples:
        if self._tuples is None:
            text, allowed = self.table()
            if arity > 1 or "(" in text:
                well_formed = re.match(rf"(?:\s*+\({_CELL}(?:,{_CELL}){{{arity - 1}}}\))*+", text)
                rest = text[well_formed.end() if well_formed else 0 :].strip()
                if rest:
                    raise InputError(f"expected a tuple of {arity} values at {quote(rest)}.")
            words = text.translate(_SEPARATORS).split()
            cells = {word: self._cell(word) for word in dict.fromkeys(words)}
            self._tuples = Tuples([cells[word] for word in words], arity, allowed)
        return self._tuples

    def _cell(self, word: str) -> Cell:
        if word == "*":
            return ANY
        value = symbol(word)
        if isinstance(value, str) and not (self.declarations.symbols and word.isidentifier()):
            return value if word in self.declarations.symbols else integer(word)
        return value
