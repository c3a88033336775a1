"""An expression as a CPMpy constraint.

CPMpy makes only the nearest comparison false when it divides by zero, and XCSP3 the whole
constraint. So every function is made total here, and the conditions for its being defined travel
beside it.
"""

import operator
from collections.abc import Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import Any

from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.kind import Terms
from probgraph.model.constraints.magnitudes import magnitude, members_of
from probgraph.model.constraints.trees import SPAN, Call, Parameter, Term, call, walk
from probgraph.model.domain import Value

_COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge")
_FEW_VALUES = 64
_BEYOND_ANY_CODE = 2**60


def posted(tree: Term, scope: Sequence[str], terms: Terms) -> Any:
    """Return the constraint that an expression holds, and is defined."""
    poster = _Poster(scope, terms, _symbol_shift(tree, scope, terms))
    truth = poster.required(tree)
    return terms.cp.all([*poster.defined, truth])


def posted_truth(tree: Term, scope: Sequence[str], terms: Terms) -> Any:
    """Return the Boolean that an expression holds, for one that need not."""
    poster = _Poster(scope, terms, _symbol_shift(tree, scope, terms))
    truth = poster.truth(tree)
    return terms.cp.all([*poster.defined, truth])


def posted_value(tree: Term, scope: Sequence[str], terms: Terms) -> tuple[Any, Any]:
    """Return an expression as a number, and the condition that it is defined."""
    poster = _Poster(scope, terms, _symbol_shift(tree, scope, terms))
    value = poster.value(tree)
    return value, terms.cp.all(poster.defined)


def _symbol_shift(tree: Term, scope: Sequence[str], terms: Terms) -> int:
    """Return what to add to the codes of symbols, so that no integer here can equal one."""
    symbols = {part for part in walk(tree) if isinstance(part, str)}
    sizes = []
    for name in scope:
        symbols.update(value for value in terms.domains[name] if isinstance(value, str))
        integers = [abs(value) for value in terms.domains[name] if isinstance(value, int)]
        sizes.append(max(integers, default=0))
    if not symbols:
        return 0
    largest = 1
    for part in walk(tree):
        if isinstance(part, Call) and part.operator in ("list", "set", SPAN):
            continue
        size = magnitude(part, sizes)
        if size is not None and size < _BEYOND_ANY_CODE:
            largest = max(largest, size)
    return max(largest + 1 - min(map(terms.code, sorted(symbols))), 0)


class _Poster:
    def __init__(self, scope: Sequence[str], terms: Terms, symbol_shift: int) -> None:
        self._scope, self._terms, self._cp = scope, terms, terms.cp
        self._symbol_shift = symbol_shift
        self.defined: list[Any] = []

    def required(self, term: Term) -> Any:
        """Return the truth of a term that must hold. Only here can a solver's global stand."""
        if isinstance(term, Call) and term.operator == "and":
            return self._cp.all([self.required(part) for part in term.operands])
        if isinstance(term, Call) and term.operator in GLOBALS and GLOBALS[term.operator].nested:
            return GLOBALS[term.operator].posted(self._cp, *self._operands(term))
        return self.truth(term)

    def truth(self, term: Term) -> Any:
        if (few := self._few(term)) is not None:
            return self._takes(term, [value for value in few if value != 0])
        value = self.value(term)
        if isinstance(value, int):
            return self._cp.BoolVal(bool(value))
        return value if value.is_bool() else value != 0

    def value(self, term: Term) -> Any:
        if isinstance(term, Parameter):
            return self._variable(term)
        if isinstance(term, str):
            return self._terms.code(term) + self._symbol_shift
        if isinstance(term, int):
            return term
        assert isinstance(term, Call)
        name, operands = term
        if name in ("and", "or", "imp", "not", "xor", "iff"):
            return self._logical(name, operands)
        if name in ("in", "notin"):
            inside = self._membership(operands[0], members_of(operands[1]))
            return inside if name == "in" else ~inside
        if name in _COMPARISONS:
            pairs = combinations(operands, 2) if name == "ne" else pairwise(operands)
            return self._cp.all([self._compared(name, *pair) for pair in pairs])
        if name == "if":
            condition = self.truth(operands[0])
            then = self._guarded([condition], self.value, operands[1])
            otherwise = self._guarded([~condition], self.value, operands[2])
            if isinstance(condition, self._cp.BoolVal):
                return then if condition.value() else otherwise
            branches = [self._plain(otherwise), self._plain(then)]
            return self._cp.Element(branches, self._integer(condition))
        if name in ("add", "sub", "neg", "mul", "element"):
            parts = self._linear(term)
            constant = sum(w * part for w, part in parts if isinstance(part, int))
            varying = [(w, part) for w, part in parts if w and not isinstance(part, int)]
            if len(varying) == 1 and varying[0][0] == 1:
                return varying[0][1] + constant
            return self._terms.weighted_sum(varying) + constant if varying else constant
        if name in GLOBALS:
            nested = GLOBALS[name].nested
            if nested is None:
                return GLOBALS[name].posted(self._cp, *self._operands(term))
            return nested(self._terms, *self._operands(term))
        return self._arithmetic(name, list(map(self.value, operands)))

    def _variable(self, variable: Parameter) -> Any:
        name = self._scope[variable.number]
        domain = self._terms.domains[name]
        if set(domain) <= {0, 1}:
            return self._takes(variable, [1])
        symbols = [value for value in domain if isinstance(value, str)]
        if symbols and self._symbol_shift:
            is_symbol = self._plain(self._takes(variable, symbols))
            return self._terms.number(name) + self._symbol_shift * is_symbol
        return self._terms.number(name)

    def _operands(self, term: Call) -> list[Any]:
        shapes = zip(GLOBALS[term.operator].shape, term.operands, strict=True)
        return [self._operand(shape, operand) for shape, operand in shapes]

    def _linear(self, term: Term) -> list[tuple[int, Any]]:
        """Return weights and terms. CPMpy would make an integer variable of each nested sum."""
        match term:
            case Call("add", parts):
                return [one for part in parts for one in self._linear(part)]
            case Call("sub", (left, right)):
                return self._linear(call("add", left, call("neg", right)))
            case Call("neg", (part,)):
                return self._linear(call("mul", -1, part))
            case Call("mul", (int(factor), part)) | Call("mul", (part, int(factor))):
                return [(factor * weight, one) for weight, one in self._linear(part)]
            case Call("mul", parts):
                return [(1, reduce(operator.mul, (self._plain(self.value(p)) for p in parts)))]
            case Call("element", (entries, index)):
                return [(w, self._plain(one)) for w, one in self._element(entries, index)]
        return [(1, self._plain(self.value(term)))]

    def _few(self, term: Term) -> Sequence[Value] | None:
        """Return the domain of a plain variable, if it is small."""
        if not isinstance(term, Parameter):
            return None
        domain = self._terms.domains[self._scope[term.number]]
        return domain if len(domain) <= _FEW_VALUES else None

    def _takes(self, variable: Any, values: Sequence[Value]) -> Any:
        return self._terms.takes(self._scope[variable.number], values)

    def _guarded(self, conditions: list[Any], evaluate: Any, term: Term) -> Any:
        """Evaluate something that needs to be defined only if all the conditions hold."""
        outer, self.defined = self.defined, []
        value = evaluate(term)
        if self.defined:
            outer.append(self._cp.any([*(~one for one in conditions), self._cp.all(self.defined)]))
        self.defined = outer
        return value

    def _logical(self, name: str, operands: Sequence[Term]) -> Any:
        cp, truths, unsettled = self._cp, [], list[Any]()
        for place, operand in enumerate(operands):
            truth = self._guarded(unsettled, self.truth, operand)
            truths.append(~truth if name == "not" or (name, place) == ("imp", 0) else truth)
            if name in ("and", "or", "imp"):
                unsettled.append(truths[-1] if name == "and" else ~truths[-1])
        if name == "xor":
            return reduce(operator.ne, truths)
        if name == "iff":
            return cp.all([a == b for a, b in pairwise(truths)])
        return cp.all(truths) if name == "and" else cp.any(truths)

    def _compared(self, name: str, left: Term, right: Term) -> Any:
        compare = getattr(operator, name)
        if isinstance(right, int | str) and (few := self._few(left)) is not None:
            return self._takes(left, [value for value in few if compare(value, right)])
        if isinstance(left, int | str) and (few := self._few(right)) is not None:
            return self._takes(right, [value for value in few if compare(left, value)])
        return self._between(compare, self.value(left), self.value(right))

    def _between(self, compare: Any, left: Any, right: Any) -> Any:
        """Settle what the bounds decide, so that a constant of any size stays out of the solver."""
        (low, high), (other_low, other_high) = map(_bounds, (left, right))
        if high < other_low or other_high < low or low == high == other_low == other_high:
            return self._cp.BoolVal(compare(low, other_low))
        return compare(left, right)

    def _membership(self, subject: Term, members: Sequence[Term]) -> Any:
        if self._few(subject) is not None and all(isinstance(one, int | str) for one in members):
            return self._takes(subject, [one for one in members if isinstance(one, int | str)])
        own, options = self.value(subject), [self._cp.BoolVal(False)]
        for member in members:
            if isinstance(member, Call) and member.operator == SPAN:
                low, high = member.operands
                options.append(
                    self._between(operator.ge, own, low) & self._between(operator.le, own, high)
                )
            else:
                options.append(self._between(operator.eq, own, self.value(member)))
        return self._cp.any(options)

    def _element(self, entries: Any, index: Term) -> list[tuple[int, Any]]:
        values, few = [self._plain(self.value(one)) for one in entries.operands], self._few(index)
        if few is not None and all(isinstance(value, int) for value in values):
            inside = [at for at in few if isinstance(at, int) and 0 <= at < len(values)]
            if len(inside) < len(few):
                self.defined.append(self._takes(index, inside))
            entries = dict.fromkeys(values[at] for at in inside)
            return [
                (v, self._takes(index, [at for at in inside if values[at] == v])) for v in entries
            ]
        at = self._integer(self.value(index))
        if _bounds(at)[0] < 0 or _bounds(at)[1] >= len(values):
            self.defined.append(inside := (at >= 0) & (at < len(values)))
            at = self._cp.min(self._cp.max(at, 0), len(values) - 1)
        return [(1, self._cp.Element(values, at))]

    def _plain(self, value: Any) -> Any:
        return _bounds(value)[0] if isinstance(value, self._cp.BoolVal) else value

    def _integer(self, value: Any) -> Any:
        """Some of CPMpy's functions take neither a constant nor a Boolean."""
        if isinstance(value, int | self._cp.BoolVal):
            constant = _bounds(value)[0]
            return self._cp.intvar(constant, constant)
        return self._cp.sum([value, self._cp.intvar(0, 0)]) if value.is_bool() else value

    def _operand(self, shape: str, term: Any) -> Any:
        if shape in "nk":
            return self._plain(self.value(term))
        if shape == "t":
            return [self._operand("c", row) for row in term.operands]
        values = list(map(self.value, term.operands))
        return values if shape == "c" else list(map(self._integer, values))

    def _arithmetic(self, name: str, values: list[Any]) -> Any:
        cp = self._cp
        values = list(map(self._plain, values))
        first, last = values[0], values[-1]
        if name == "sqr":
            return first * first
        if name in ("min", "max"):
            return (cp.Minimum if name == "min" else cp.Maximum)(list(map(self._integer, values)))
        if name in ("abs", "dist"):
            return cp.Abs(self._integer(first if name == "abs" else first - last))
        if name == "pow":
            return self._power(self._integer(first), last)
        if _bounds(last)[0] <= 0 <= _bounds(last)[1]:
            self.defined.append((last := self._integer(last)) != 0)
            last = last + (last == 0)
        return (cp.Division if name == "div" else cp.Modulo)(self._integer(first), last)

    def _power(self, base: Any, exponent: Any) -> Any:
        def raised(times: int) -> Any:
            if times >= 0:
                return reduce(operator.mul, [base] * times, 1)
            return (base == 1) + (base == -1) * (-1 if times % 2 else 1)

        low, high = _bounds(exponent)
        if low < 0:
            self.defined.append((base != 0) | (self._integer(exponent) >= 0))
        if low == high:
            return raised(low)
        return self._cp.Element(
            list(map(raised, range(low, high + 1))), self._integer(exponent - low)
        )


def _bounds(value: Any) -> tuple[int, int]:
    low, high = (value, value) if isinstance(value, int) else value.get_bounds()
    return int(low), int(high)
