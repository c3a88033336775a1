"""Non-binary constraints as XCSP3's elements."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from probgraph.errors import InputError
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.table import TupleTable
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term, call
from probgraph.model.domain import Domain

_SIGNS = ("eq", "ne", "lt", "le", "gt", "ge")


def elements_of(constraint: NonBinary, domains: Mapping[str, Domain]) -> Iterator[str]:
    if isinstance(constraint, Count):
        yield from _count(constraint, domains)
    elif isinstance(constraint, TupleTable):
        known = [{None, *domains[name]} for name in constraint.scope]
        rows = (row for row in constraint.rows.tuples if all(map(set.__contains__, known, row)))
        tuples = {"supports" if constraint.rows.allowed else "conflicts": _tuples(rows)}
        yield _element("extension", list=" ".join(constraint.scope), **tuples)
    elif isinstance(constraint, Expression):
        yield from _Writer(constraint.scope).elements(constraint.tree)


def _element(tag: str, **children: object) -> str:
    return f"<{tag}> {' '.join(f'<{k}> {text} </{k}>' for k, text in children.items())} </{tag}>"


def _tuples(rows: Iterable[Sequence[object]]) -> str:
    return "".join(
        f"({','.join('*' if cell is None else str(cell) for cell in row)})" for row in rows
    )


def _count(count: Count, domains: Mapping[str, Domain]) -> Iterator[str]:
    weights, least, most, _ = count.scaled
    terms = []
    for name, weight in zip(count.scope, weights, strict=True):
        own = [str(value) for value in count.counted if value in domains[name]]
        if own and weight:
            test = f"in({name},set({','.join(own)}))" if own[1:] else f"eq({name},{own[0]})"
            terms.append(test if weight == 1 else f"mul({weight},{test})")
    load = f"add({','.join(terms)})" if terms[1:] else "".join(terms) or "0"
    for sign, bound in [("ge", least)] * (least > 0) + [("le", most)] * (most < sum(weights)):
        yield f"<intension> {sign}({load},{bound}) </intension>"


def _in_use(successors: Any) -> Term:
    """XCSP3's circuit is a subcircuit that is not empty."""
    return call(
        "gt", call("add", *(call("ne", to, n) for n, to in enumerate(successors.operands))), 0
    )


class _Writer:
    def __init__(self, scope: Sequence[str]) -> None:
        self._scope = scope

    def elements(self, term: Term) -> Iterator[str]:
        words = self._words
        match term:
            case Call("and", (Call("subcircuit", (xs,)), size, *rest)) if size == _in_use(xs):
                yield _element("circuit", list=words(xs))
                yield from self.elements(call("and", size, *rest))
            case Call("and", parts):
                yield from (element for part in parts for element in self.elements(part))
            case Call("alldifferent", (xs,)):
                yield _element("allDifferent", list=words(xs))
            case Call("lex_lt" | "lex_le" as name, (xs, ys)):
                lists = f"<list> {words(xs)} </list> <list> {words(ys)} </list>"
                yield f"<lex> {lists} <operator> {name[-2:]} </operator> </lex>"
            case Call("precedence", (xs, values)):
                yield _element("precedence", list=words(xs), values=words(values))
            case Call("table", (xs, Call(_, rows))):
                cells = (words(row).split() for row in rows)
                yield _element("extension", list=words(xs), supports=_tuples(cells))
            case Call("regular", (xs, Call(_, moves), start, finals)):
                steps = (words(move).split() for move in moves)
                yield _element(
                    "regular",
                    list=words(xs),
                    transitions=_tuples((f"q{a}", value, f"q{b}") for a, value, b in steps),
                    start=f"q{start}",
                    final=" ".join(f"q{state}" for state in words(finals).split()),
                )
            case Call("cumulative", (starts, lengths, heights, most)):
                yield _element(
                    "cumulative",
                    origins=words(starts),
                    lengths=words(lengths),
                    heights=words(heights),
                    condition=f"(le,{self._text(most)})",
                )
            case Call("circuit", (Call(_, successors) as xs,)):
                yield _element("circuit", list=words(xs), size=len(successors))
            case Call(sign, (Call("nvalues", (xs,)), bound)) if sign in _SIGNS:
                yield _element("nValues", list=words(xs), condition=f"({sign},{self._text(bound)})")
            case Call(sign, (Call("sub", (Call("nvalues") as count, int(less))), int(bound))):
                yield from self.elements(call(sign, count, bound + less))
            case Call(sign, (Call("element", (Call(_, entries), index)), bound)) if sign in _SIGNS:
                cases = (
                    call("and", call("eq", index, at), call(sign, entry, bound))
                    for at, entry in enumerate(entries)
                )
                yield from self.elements(call("or", *cases))
            case _:
                yield f"<intension> {self._text(term)} </intension>"

    def _words(self, term: Any) -> str:
        return " ".join(map(self._text, term.operands))

    def _text(self, term: Term) -> str:
        if isinstance(term, Parameter):
            return self._scope[term.number]
        if not isinstance(term, Call):
            return str(term)
        name, operands = term
        if name in GLOBALS or name in ("element", SPAN):
            raise InputError(
                f"XCSP3 cannot say {name} in this place. Export to .json, which keeps everything."
            )
        if len(operands) == 1 and name in ("add", "mul", "min", "max", "and", "or", "xor"):
            is_logical = name in ("and", "or", "xor")
            return self._text(call("ne", operands[0], 0) if is_logical else operands[0])
        return f"{name}({','.join(map(self._text, operands))})"
