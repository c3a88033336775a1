"""Non-binary constraints as XCSP3's elements."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import Any

from probgraph.errors import InputError
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.table import TupleTable
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term, call, listed
from probgraph.model.domain import Domain

_SIGNS = ("eq", "ne", "lt", "le", "gt", "ge")
_MIRRORED = {"eq": "eq", "ne": "ne", "lt": "gt", "le": "ge", "gt": "lt", "ge": "le"}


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
    else:
        raise InputError(
            f"XCSP3 would lose {constraint.name or 'a rule'}. "
            "Export to .json, which keeps everything."
        )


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
    """Keeps to XCSP3-core: comparisons have two operands, and lists hold only variables."""

    def __init__(self, scope: Sequence[str]) -> None:
        self._scope = scope

    def elements(self, term: Term) -> Iterator[str]:
        match term:
            case Call("and", (Call("subcircuit", (entries,)), size, *rest)) if size == _in_use(
                entries
            ):
                yield _element("circuit", list=self._variables("circuit", entries))
                yield from self.elements(call("and", size, *rest))
            case Call("eq", (Call("or", (0, *options)), 1)) if options:
                yield from self.elements(call("or", *options) if options[1:] else options[0])
            case Call("and", parts):
                for part in parts:
                    yield from self.elements(part)
            case Call(sign, operands) if sign in _SIGNS and len(operands) > 2:
                yield from self.elements(_in_pairs(term))
            case Call(sign, (int(bound), Call("nvalues" | "element" | "sub") as left)) if (
                sign in _SIGNS
            ):
                yield from self.elements(call(_MIRRORED[sign], left, bound))
            case Call(sign, (Call("sub", (Call("nvalues") as count, int(less))), bound)) if (
                sign in _SIGNS
            ):
                yield self._distinct_values(count, less, sign, bound)
            case Call(sign, (Call("nvalues") as count, bound)) if sign in _SIGNS:
                yield self._distinct_values(count, 0, sign, bound)
            case Call(sign, (Call("element", (Call(_, entries), index)), bound)) if sign in _SIGNS:
                cases = (
                    call("and", call("eq", index, place), call(sign, entry, bound))
                    for place, entry in enumerate(entries)
                )
                yield from self.elements(call("or", *cases))
            case Call(name, _) if name in GLOBALS:
                try:
                    yield self._global(term)
                except InputError:
                    spelled_out = _spelled_out(term)
                    if spelled_out is None:
                        raise
                    yield from self.elements(spelled_out)
            case _:
                yield f"<intension> {self._text(term)} </intension>"

    def _global(self, term: Call) -> str:
        name, words = term.operator, self._words
        variables = self._variables(name, term.operands[0])
        match term:
            case Call("alldifferent", _):
                return _element("allDifferent", list=variables)
            case Call("lex_lt" | "lex_le", (_, seconds)):
                lists = (
                    f"<list> {variables} </list> <list> {self._variables(name, seconds)} </list>"
                )
                return f"<lex> {lists} <operator> {name[-2:]} </operator> </lex>"
            case Call("precedence", (_, values)):
                return _element("precedence", list=variables, values=words(values))
            case Call("table", (_, Call(_, rows))):
                cells = (words(row).split() for row in rows)
                return _element("extension", list=variables, supports=_tuples(cells))
            case Call("regular", (_, Call(_, moves), start, finals)):
                steps = (words(move).split() for move in moves)
                return _element(
                    "regular",
                    list=variables,
                    transitions=_tuples((f"q{a}", value, f"q{b}") for a, value, b in steps),
                    start=f"q{start}",
                    final=" ".join(f"q{state}" for state in words(finals).split()),
                )
            case Call("cumulative", (_, lengths, heights, most)):
                return _element(
                    "cumulative",
                    origins=variables,
                    lengths=self._amounts(name, lengths),
                    heights=self._amounts(name, heights),
                    condition=self._condition(name, "le", most),
                )
            case Call("circuit", (Call(_, successors),)):
                return _element("circuit", list=variables, size=len(successors))
        raise _cannot_say(name)

    def _distinct_values(self, count: Any, less: int, sign: str, bound: Term) -> str:
        """Write that a count of distinct values, `less` some, compares with a bound.

        A constant in the list is always among the values, so it becomes an exception.
        """
        entries = count.operands[0].operands
        constants = [entry for entry in dict.fromkeys(entries) if isinstance(entry, int | str)]
        others = listed(entry for entry in entries if not isinstance(entry, int | str))
        if isinstance(bound, int):
            bound += less - len(constants)
        elif less != len(constants):
            raise _cannot_say("nvalues")
        children = {"list": self._variables("nvalues", others)}
        if constants:
            children["except"] = " ".join(map(str, constants))
        return _element("nValues", **children, condition=self._condition("nvalues", sign, bound))

    def _condition(self, name: str, sign: str, bound: Term) -> str:
        if isinstance(bound, Call):
            raise _cannot_say(name)
        return f"({sign},{self._text(bound)})"

    def _variables(self, name: str, entries: Any) -> str:
        if not _are_distinct_variables(entries):
            raise _cannot_say(name)
        return self._words(entries)

    def _amounts(self, name: str, entries: Any) -> str:
        """A list of lengths or heights holds either numbers or variables."""
        if {type(entry) for entry in entries.operands} not in ({int}, {Parameter}):
            raise _cannot_say(name)
        return self._words(entries)

    def _words(self, term: Any) -> str:
        return " ".join(map(self._text, term.operands))

    def _text(self, term: Term) -> str:
        if isinstance(term, Parameter):
            return self._scope[term.number]
        if not isinstance(term, Call):
            return str(term)
        name, operands = term
        if name in GLOBALS or name in ("element", SPAN):
            raise _cannot_say(name)
        if name == "or" and operands[0] == 0 and len(operands) > 1:
            return self._text(call("or", *operands[1:]))
        if len(operands) > 2 and name in (*_SIGNS, "iff"):
            return self._text(_in_pairs(term))
        if len(operands) == 1 and name in ("add", "mul", "min", "max", "and", "or", "xor"):
            is_logical = name in ("and", "or", "xor")
            return self._text(call("ne", operands[0], 0) if is_logical else operands[0])
        return f"{name}({','.join(map(self._text, operands))})"


def _spelled_out(term: Call) -> Term | None:
    """Say a global constraint with plain operators, for operands that its element cannot take."""
    match term:
        case Call("alldifferent", (Call(_, entries),)):
            return call("and", *(call("ne", *pair) for pair in combinations(entries, 2)))
        case Call("table", (Call(_, entries), Call(_, rows))) if rows:
            return call("or", *(_equal(entries, row) for row in rows))
        case Call("lex_lt" | "lex_le" as name, (Call(_, firsts), Call(_, seconds))):
            rest = call(name[-2:], firsts[-1], seconds[-1])
            for first, second in zip(firsts[-2::-1], seconds[-2::-1], strict=True):
                is_tied = call("and", call("eq", first, second), rest)
                rest = call("or", call("lt", first, second), is_tied)
            return rest
        case Call("cumulative", (Call(_, starts), Call(_, lengths), Call(_, heights), most)):
            conditions = [call("ge", amount, 0) for amount in (*lengths, *heights)]
            for moment in starts:
                loads = [
                    call("mul", height, _is_running(start, length, moment))
                    for start, length, height in zip(starts, lengths, heights, strict=True)
                ]
                conditions.append(call("le", call("add", *loads), most))
            return call("and", *(part for part in conditions if not _is_trivial(part)))
    return None


def _equal(entries: Sequence[Term], row: Any) -> Term:
    return call("and", *(call("eq", *pair) for pair in zip(entries, row.operands, strict=True)))


def _is_running(start: Term, length: Term, moment: Term) -> Term:
    return call("and", call("le", start, moment), call("lt", moment, call("add", start, length)))


def _is_trivial(condition: Call) -> bool:
    amount = condition.operands[0]
    return condition.operator == "ge" and isinstance(amount, int) and amount >= 0


def _in_pairs(term: Call) -> Term:
    """Spell out a comparison of three operands or more."""
    pairs = combinations(term.operands, 2) if term.operator == "ne" else pairwise(term.operands)
    return call("and", *(call(term.operator, *pair) for pair in pairs))


def _are_distinct_variables(entries: Any) -> bool:
    are_variables = all(isinstance(entry, Parameter) for entry in entries.operands)
    return are_variables and len(set(entries.operands)) == len(entries.operands) > 0


def _cannot_say(name: str) -> InputError:
    return InputError(
        f"XCSP3 cannot say {name} in this form. Export to .json, which keeps everything."
    )
