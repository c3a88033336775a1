"""Expressions in XCSP's functional notation, such as `gt(dist(a,b),2)`: trees and their parser."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import counted
from probgraph.model import limits
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.integers import INTEGER, integer


class Call(NamedTuple):
    operator: str
    operands: tuple["Term", ...]


class Variable(NamedTuple):
    name: str


class Parameter(NamedTuple):
    """A hole in a template, or, once bound, a place in the scope. `REST` is XCSP3's `%...`."""

    number: int


Term: TypeAlias = Call | Variable | Parameter | int | str
"""A plain string is a symbolic value."""

REST = Parameter(-1)
SPAN = ".."
"""The operator of a range, which stands for its members in a set."""
_MANY = None
ARITIES: dict[str, tuple[int, int | None]] = {
    **dict.fromkeys(("neg", "abs", "sqr", "not"), (1, 1)),
    **dict.fromkeys(("sub", "div", "mod", "pow", "dist", "imp", "in", "notin"), (2, 2)),
    **dict.fromkeys(("add", "mul", "min", "max", "and", "or", "xor"), (1, _MANY)),
    **dict.fromkeys(("eq", "ne", "lt", "le", "gt", "ge", "iff"), (2, _MANY)),
    "if": (3, 3),
    "set": (0, _MANY),
    "list": (0, _MANY),
    "element": (2, 2),
    **{name: (len(one.shape), len(one.shape)) for name, one in GLOBALS.items()},
}

_TOKEN = re.compile(r"""(?:'[^']*')+|"[^"]*"|[(),]|[^\s(),]+""")
_PUNCTUATION = re.compile(r"""[(),'"]""")


def call(operator: str, *operands: Term) -> Call:
    return Call(operator, operands)


def parse(text: str, resolve: Callable[[str], list[Term]]) -> list[Term]:
    """Parse terms separated by spaces. `resolve` gives the terms that a word stands for."""
    terms: list[Term] = []
    if not _PUNCTUATION.search(text):  # A plain list, as most of a large file is.
        for word in text.split():
            _append(terms, word, resolve)
        return terms
    tokens = _TOKEN.finditer(text)
    open_calls: list[tuple[str, list[Term]]] = []
    previous = ""
    following = next(tokens, None)
    while following:
        token, following = following[0], next(tokens, None)
        after_operand = previous not in ("", "(", ",")
        if token == ")" and open_calls and previous != ",":
            operator, outer = open_calls.pop()
            outer.append(Call(operator, tuple(terms)))
            terms = outer
        elif token == "," and open_calls and after_operand:
            pass
        elif token in ("(", ")", ",") or (open_calls and after_operand):
            raise InputError(f"unexpected {quote(token)} in {quote(text.strip())}.")
        elif following and following[0] == "(":
            if token not in ARITIES:
                raise InputError(f"unknown operator {quote(token)}.{suggest(token, ARITIES)}")
            open_calls.append((token, terms))
            limits.EXPRESSION_DEPTH.check(len(open_calls))
            terms, token, following = [], "(", next(tokens, None)
        else:
            _append(terms, token, resolve)
        previous = token
    if open_calls:
        raise InputError(f"a parenthesis is not closed in {quote(text.strip())}.")
    return terms


def _append(terms: list[Term], word: str, resolve: Callable[[str], list[Term]]) -> None:
    if word[0] in "+-0123456789" and INTEGER.fullmatch(word):
        terms.append(integer(word))
    else:
        terms += resolve(word)
        limits.VARIABLES.check(len(terms))


def parse_one(text: str, resolve: Callable[[str], list[Term]]) -> Term:
    terms = parse(text, resolve)
    if len(terms) != 1:
        raise InputError(f"expected one expression, not {quote(text.strip())}.")
    return terms[0]


def substitute(term: Term, arguments: list[Term], rest: int = 0) -> list[Term]:
    """Fill a template's parameters. `REST` takes the arguments from `rest` on."""
    if isinstance(term, Parameter):
        if term.number < 0:
            return arguments[rest:]
        if term.number >= len(arguments):
            raise InputError(f"the parameter %{term.number} has no argument.")
        return [arguments[term.number]]
    if isinstance(term, Call):
        operands: list[Term] = []
        for operand in term.operands:
            operands += substitute(operand, arguments, rest)
        return [Call(term.operator, tuple(operands))]
    return [term]


def abstract(term: Term, scope: dict[str, Parameter]) -> Term:
    """Replace variables by their places in `scope`, which this fills in order of appearance.

    Constraints that differ only in their variables then have equal trees, and share a relation.
    """
    if isinstance(term, Variable):
        return scope.setdefault(term.name, Parameter(len(scope)))
    if isinstance(term, Call):
        return Call(term.operator, tuple([abstract(operand, scope) for operand in term.operands]))
    return term


def listed(terms: Iterable[Term]) -> Call:
    return Call("list", tuple(terms))


def conjunction(terms: Iterable[Term]) -> Term:
    parts = tuple(terms)
    return parts[0] if len(parts) == 1 else Call("and", parts or (1,))


def walk(term: Term) -> Iterator[Term]:
    yield term
    for operand in term.operands if isinstance(term, Call) else ():
        yield from walk(operand)


def check_arity(term: Call) -> None:
    (least, most), given = ARITIES[term.operator], len(term.operands)
    if given < least or given > (most or given):
        wanted = counted(least, "operand") if most else f"at least {counted(least, 'operand')}"
        raise InputError(f"{term.operator} takes {wanted}, not {given}.")


def spelled(term: Term) -> str:
    """Write a tree whose variables are parameters, so that `unspelled` reads it back.

    >>> spelled(call("in", Parameter(0), call("set", "it's", call(SPAN, 1, 3))))
    "in(%0,set('it''s',1..3))"
    """
    if isinstance(term, Call):
        operands = map(spelled, term.operands)
        return (
            SPAN.join(operands)
            if term.operator == SPAN
            else f"{term.operator}({','.join(operands)})"
        )
    if isinstance(term, Parameter):
        return f"%{term.number}"
    return "'" + term.replace("'", "''") + "'" if isinstance(term, str) else str(term)


def literal(word: str) -> Term | None:
    """Read a symbol in quotes, or a range."""
    if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"":
        return word[1:-1].replace("''", "'") if word[0] == "'" else word[1:-1]
    ends = word.split(SPAN)
    is_span = len(ends) == 2 and all(map(INTEGER.fullmatch, ends))
    return Call(SPAN, tuple(map(int, ends))) if is_span else None


def unspelled(text: str) -> Term:
    def resolve(word: str) -> list[Term]:
        return [Parameter(int(word[1:])) if (known := literal(word)) is None else known]

    return parse_one(text, resolve)
