"""CPMpy models."""

from collections.abc import Iterable
from math import prod
from typing import Any

import numpy as np

from probgraph.errors import InputError, located, quote
from probgraph.feedback import counted, note
from probgraph.model import declaring, limits
from probgraph.model.adding import Tuples, all_pairs, post_expressions, post_whole
from probgraph.model.arguments import wrong_type
from probgraph.model.attributes import Attributes
from probgraph.model.builder import Builder
from probgraph.model.constraints.automata import regular
from probgraph.model.constraints.trees import Call, Term, Variable, call, conjunction, listed, walk
from probgraph.model.network import Network

_COMPARISONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_SAME = {
    name: name for name in ("and", "or", "not", "xor", "sub", "mul", "min", "max", "abs", "pow")
}
_OPERATORS = _SAME | _COMPARISONS | {"sum": "add", "-": "neg", "->": "imp", "ite": "if"}
_ON_LISTS = {"lex_less": "lex_lt", "lex_lesseq": "lex_le", "precedence": "precedence"}
_TABLES = ("table", "short_table", "negative_table")
# A constraint on two variables with more pairs of values than this stays an expression.
_MOST_PAIRS = 4_000_000


def is_cpmpy(given: object) -> bool:
    return any(kind.__module__ == "cpmpy.model" for kind in type(given).__mro__)


def from_cpmpy(model: Any) -> Network:
    """Make a network of a CPMpy model, with its variables' names. A Boolean has the values 0 and 1.

    Args:
        model: A `cpmpy.Model`. Its objective is a preference, negated if it is maximised.
    """
    if not is_cpmpy(model):
        raise wrong_type("the model", model, "a cpmpy.Model")
    from cpmpy.transformations.get_variables import get_variables_model
    from cpmpy.transformations.normalize import toplevel_list

    reader = _Reader()
    for variable in get_variables_model(model):
        reader.term(variable)
    declared = len(reader.builder.domains)
    for number, constraint in enumerate(toplevel_list(model.constraints), 1):
        with located(place := f"constraint {number}"):
            reader.post(
                constraint,
                (getattr(constraint, "_description", None) and str(constraint)[:200]) or place,
            )
    if not declared:
        raise InputError("the model has no variable.")
    if model.objective_ is not None:
        with located("the objective"):
            reader.minimize(model.objective_, model.objective_is_min)
    if added := len(reader.builder.domains) - declared:
        note(f"CPMpy's decompositions added {counted(added, 'variable')}, which '*' matches too.")
    builder = reader.builder
    narrowed = {
        x: [int(d[0]), int(d[-1])]
        for x, d in builder.values.items()
        if len(builder.domains[x]) < len(d)
    }
    builder.attributes = Attributes(bounds=narrowed)
    return builder.build()


def _lowest(amount: Any) -> int:
    return int(amount.get_bounds()[0] if hasattr(amount, "get_bounds") else amount)


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self._variables: dict[str, Any] = {}
        self._defined: list[Term] = []
        self._defining: list[Any] = []
        self._required: Any = None
        """The constraint being read. It must hold, which what stands inside it need not."""

    def post(self, constraint: Any, place: str) -> None:
        builder, name = self.builder, getattr(constraint, "name", "")
        self._required = constraint
        if name in _TABLES and (scope := self._plain(constraint.args[0])):
            cells = [
                None if cell == "*" else int(cell) for row in constraint.args[1] for cell in row
            ]
            Tuples(cells, len(scope), name != "negative_table").post(builder, scope, place)
        elif name == "alldifferent" and (scope := self._plain(constraint.args)):
            post_expressions(
                builder, (call("ne", *two) for two in all_pairs(builder, scope)), place
            )
        else:
            term = self.term(constraint)
            names = {one.name for one in walk(term) if isinstance(one, Variable)}
            if len(names) == 2 and prod(len(builder.domains[x]) for x in names) > _MOST_PAIRS:
                post_whole(builder, term, place, "expression")
            else:
                post_expressions(builder, [term], place)
        while self._defining:
            self.post(self._defining.pop(), place)

    def minimize(self, objective: Any, is_minimized: bool) -> None:
        """One that could be undefined, or needs more variables, would change the solutions."""
        variable_count, self._defined = len(self.builder.domains), []
        try:
            term = self.term(objective)
            if self._defined or self._defining or len(self.builder.domains) > variable_count:
                raise InputError("it may be undefined, or needs variables of its own.")
            declaring.minimize(self.builder, term if is_minimized else call("neg", term))
        except InputError as error:
            note(f"The model's objective is ignored: {error.cause}")

    def _plain(self, given: Iterable[Any]) -> list[Term] | None:
        from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

        given = list(given)
        is_plain = all(isinstance(x, _NumVarImpl) and not isinstance(x, NegBoolView) for x in given)
        return self.terms(given) if is_plain else None

    def terms(self, given: Any) -> list[Term]:
        return list(map(self.term, given.flat if isinstance(given, np.ndarray) else given))

    def term(self, given: Any) -> Term:
        """In CPMpy, a division by zero makes only the nearest Boolean expression false."""
        from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

        if isinstance(given, int | np.integer | np.bool_):
            return int(given)
        if isinstance(given, list | tuple | np.ndarray):
            return conjunction(self.terms(given))
        if isinstance(given, NegBoolView):
            return call("not", self.term(~given))
        if isinstance(given, _NumVarImpl):
            return self._variable(given)
        if not hasattr(given, "args"):
            raise InputError(f"{quote(given)} is no integer, and no CPMpy expression.")
        if not given.is_bool():
            return self._function(given)
        outer, self._defined = self._defined, []
        truth = self._function(given)
        guards, self._defined = self._defined, outer
        return conjunction([*guards, truth])

    def _variable(self, given: Any) -> Term:
        if given.name not in self._variables:
            self._variables[given.name] = given
            with located(f"the domain of {quote(given.name)}"):
                limits.DOMAIN_SIZE.check(int(given.ub) - int(given.lb) + 1)
                self.builder.declare(given.name, self.builder.domain(range(given.lb, given.ub + 1)))
        elif self._variables[given.name].get_bounds() != given.get_bounds():
            raise InputError(f"two variables are called {quote(given.name)}.")
        return Variable(given.name)

    def _function(self, given: Any) -> Term:
        name, args = given.name, given.args
        if name == "boolval":
            return int(args[0])
        if name in _OPERATORS:
            return Call(_OPERATORS[name], tuple(self.terms(args)))
        if name == "wsum":
            factors = zip(self.terms(args[0]), self.terms(args[1]), strict=True)
            return call("add", 0, *(call("mul", *pair) for pair in factors))
        if name in ("div", "mod"):
            dividend, divisor = self.terms(args)
            self._defined.append(call("ne", divisor, 0))
            return call(name, dividend, divisor)
        if name in ("element", "nd_element"):
            return self._element(np.array(args[0], dtype=object), args[1:])
        if name in ("count", "among"):
            values = call("set", *self.terms(args[1] if name == "among" else args[1:]))
            return call("add", 0, *(call("in", x, values) for x in self.terms(args[0])))
        if name == "nvalue_except":
            return call("sub", call("nvalues", listed([*self.terms(args[0]), int(args[1])])), 1)
        if name in ("nvalue", "alldifferent") and not args:
            return int(name == "alldifferent")
        if name in ("nvalue", "alldifferent", "circuit", "subcircuit"):
            return call("nvalues" if name == "nvalue" else name, listed(self.terms(args)))
        if name in _ON_LISTS:
            return call(_ON_LISTS[name], *(listed(self.terms(one)) for one in args))
        return self._global(given)

    def _element(self, entries: np.ndarray, indexes: Any) -> Term:
        parts = self.terms(indexes)
        for index, part, size in zip(indexes, parts, entries.shape, strict=True):
            low, high = index.get_bounds() if hasattr(index, "get_bounds") else (index, index)
            if low < 0 or high >= size:
                self._defined.append(call("le", 0, part, size - 1))
        steps = (call("mul", prod(entries.shape[at + 1 :]), part) for at, part in enumerate(parts))
        return call(
            "element", listed(self.terms(entries)), call("add", *steps) if parts[1:] else parts[0]
        )

    def _global(self, given: Any) -> Term:
        name, args = given.name, given.args
        if name in _TABLES:
            scope = self.terms(args[0])
            rows = (zip(scope, row, strict=True) for row in args[1])
            hits = (conjunction(call("eq", x, int(v)) for x, v in row if v != "*") for row in rows)
            return call("eq", call("or", 0, *hits), int(name != "negative_table"))
        if name == "regular":
            return regular(self.terms(args[0]), *args[1:])
        if name == "mdd":
            moves = [(a, v, b) for a, own in given.mapping.items() for v, b in own.items()]
            return regular(self.terms(args[0]), moves, given.root_node, [given.sink_node])
        if name == "inverse":
            forward, backward = map(self.terms, args)
            inside = [call("le", 0, to, len(backward) - 1) for to in forward]
            back = (
                call("eq", call("element", listed(backward), to), at)
                for at, to in enumerate(forward)
            )
            return conjunction([*inside, *back])
        if name == "cumulative":
            starts, lengths, heights = map(self.terms, (*args[:2], args[-2]))
            ends = zip(starts, lengths, self.terms(args[2]), strict=True) if args[4:] else ()
            fits = call(name, listed(starts), listed(lengths), listed(heights), self.term(args[-1]))
            return conjunction([fits, *(call("eq", call("add", a, b), end) for a, b, end in ends)])
        if not hasattr(given, "decompose"):
            raise InputError(f"{quote(name)} is meant for one solver only, and cannot be read.")
        return self._decomposed(given)

    def _decomposed(self, given: Any) -> Term:
        """Read CPMpy's decomposition, as far as it means what the constraint's `value()` does."""
        name, args = given.name, given.args
        self._require_defined(args)
        if name in ("reservoir", "reservoir_optional"):
            return self._reservoir(*args)
        if name == "cumulative_optional":
            return self._optional_tasks(given)
        parts, defining = given.decompose()
        if defining and given is not self._required:
            raise InputError(
                f"{quote(name)} can only be read as a constraint of its own, and stands inside "
                "another."
            )
        self._defining += defining
        if name == "no_overlap_optional":
            return conjunction([self.term(parts), *self._not_negative(args[1], args[-1])])
        if name == "gcc" and len(set(args[1])) < len(args[1]):
            # The last part bounds the sum of the counts, which a repeated value would inflate.
            return self.term(parts[:-1])
        return self.term(parts)

    def _require_defined(self, given: Any) -> None:
        """Note each partial function among the operands, which falsifies the whole constraint."""
        if isinstance(given, list | tuple | np.ndarray):
            for operand in given:
                self._require_defined(operand)
        elif hasattr(given, "args") and not given.is_bool():
            self.term(given)

    def _not_negative(self, amounts: Any, present: Any) -> list[Term]:
        conditions: list[Term] = []
        for amount, is_present in zip(amounts, present, strict=True):
            if _lowest(amount) < 0:
                is_fine = call("ge", self.term(amount), 0)
                conditions.append(call("imp", self.term(is_present), is_fine))
        return conditions

    def _reservoir(
        self, starts: Any, changes: Any, least: Any, most: Any, present: Any = None
    ) -> Term:
        """The level counts after each change that takes place."""
        presence = [1] * len(starts) if present is None else self.terms(present)
        events = list(zip(self.terms(starts), self.terms(changes), presence, strict=True))
        conditions = []
        for moment, _, is_present in events:
            changes_so_far = [
                call("mul", change, call("and", happens, call("le", start, moment)))
                for start, change, happens in events
            ]
            is_within = call("le", self.term(least), call("add", *changes_so_far), self.term(most))
            conditions.append(call("imp", is_present, is_within))
        return conjunction(conditions)

    def _optional_tasks(self, given: Any) -> Term:
        """A task that is absent has no length and no height."""
        starts, lengths, *ends, heights, most, present = given.args
        presence = self.terms(present)

        def if_present(amounts: Any) -> Term:
            pairs = zip(presence, self.terms(amounts), strict=True)
            return listed(call("mul", *pair) for pair in pairs)

        origins = self.terms(starts)
        tasks = listed(origins), if_present(lengths), if_present(heights)
        fits: Term = call("cumulative", *tasks, self.term(most))
        if _lowest(most) < 0:
            # `value()` looks at no moment if all tasks end before any starts, as absent ones may.
            sums = (call("add", *pair) for pair in zip(origins, self.terms(lengths), strict=True))
            last_end = call("max", *(self.terms(ends[0]) if ends else sums))
            is_empty = call("lt", last_end, call("min", *origins))
            fits = call("or", fits, call("and", is_empty, call("not", call("or", *presence))))
        conditions = [fits]
        if ends:
            spans = zip(presence, origins, self.terms(lengths), self.terms(ends[0]), strict=True)
            for is_present, start, length, end in spans:
                ends_there = call("eq", call("add", start, length), end)
                conditions.append(call("imp", is_present, ends_there))
        return conjunction(conditions)
