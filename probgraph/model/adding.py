"""Adding expressions and tables to a network, whatever their number of variables."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import combinations
from math import comb

import numpy as np

from probgraph.errors import InputError, placed
from probgraph.hints import Hint, Option
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.evaluation import Formula, holds, satisfying
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.magnitudes import magnitude
from probgraph.model.constraints.rules import ANY, Cell, PairTable
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.constraints.trees import (
    Call,
    Parameter,
    Term,
    Variable,
    abstract,
    call,
    conjunction,
    walk,
)
from probgraph.model.domain import Value

SKIP_HINT = Hint("To import the rest of the network, use {}.", Option("skip_non_binary", True))


class NotBinaryError(InputError):
    """A well-formed constraint that is not binary, or not supported. The message says why."""


@contextmanager
def constraint_at(builder: Builder, kind: str, line: int) -> Iterator[None]:
    """Name the line of any error in a constraint. If asked, skip one that is not binary."""
    try:
        yield
    except NotBinaryError as error:
        if not builder.skips_non_binary:
            raise InputError(f"line {line}: this {kind} constraint {error}.", SKIP_HINT) from None
        builder.leave_out(kind, line)
    except InputError as error:
        raise placed(f"line {line}", error) from None


def post_expressions(
    builder: Builder, expressions: Iterable[Term], place: str, kind: str = "expression"
) -> None:
    """Add one constraint: as the expressions that it splits into if all are binary, else whole."""
    parts = list(expressions)
    try:
        post_binary(builder, parts, place)
    except NotBinaryError:
        post_whole(builder, conjunction(parts), place, kind)


def post_whole(builder: Builder, term: Term, place: str, kind: str) -> None:
    if builder.skips_non_binary:
        raise NotBinaryError("is not binary")
    if builder.has_text or builder.checks_values:
        _mention_constants(builder, term, place)
    scope: dict[str, Parameter] = {}
    tree = abstract(term, scope)
    bounds = [builder.domain_of(name).magnitude for name in scope]
    magnitude(call("not", tree), bounds)
    for part in walk(tree):
        if isinstance(part, Call) and part.operator in ("add", "sub", "dist", "mul", "sqr", "pow"):
            limits.SOLVER_NUMBER.check(magnitude(part, bounds) or 0)
    whole = Expression(tuple(scope), tree, kind, place)
    counts = whole.as_counts({name: builder.domains[name].values for name in scope})
    builder.keep(counts[0] if counts and len(counts) == 1 else whole)


def post_binary(builder: Builder, expressions: Iterable[Term], place: str) -> None:
    """Add all the expressions that one constraint splits into, or none if one is not binary."""
    formulas: dict[Term, Formula] = {}
    scoped = []
    for expression in expressions:
        if builder.has_text or builder.checks_values:
            _mention_constants(builder, expression, place)
        scope: dict[str, Parameter] = {}
        tree = abstract(expression, scope)
        if len(scope) > 2:
            raise NotBinaryError(f"is not binary: it ties {len(scope)} variables")
        if not scope and not holds(tree, ()).all():
            raise NotBinaryError("has no variable and never holds")
        scoped.append((tuple(scope), formulas.setdefault(tree, Formula(tree))))
    for names, formula in scoped:
        if len(names) == 2:
            builder.constrain(names[0], names[1], formula, place)
        elif names:
            builder.restrict(names[0], satisfying(formula.tree, builder.domain_of(names[0])))


def _mention_constants(builder: Builder, term: Term, place: str) -> None:
    if not isinstance(term, Call):
        return
    operands = term.operands
    if term.operator in ("in", "notin") and operands and isinstance(operands[-1], Call):
        operands = (operands[0], *operands[-1].operands)
    if term.operator in ("eq", "ne", "in", "notin"):
        constants = [operand for operand in operands if isinstance(operand, int | str)]
        for variable in (operand for operand in operands if isinstance(operand, Variable)):
            builder.mention(place, None, variable.name, constants)
    for operand in term.operands:
        _mention_constants(builder, operand, place)


def all_pairs(builder: Builder, terms: Sequence[Term]) -> Iterator[tuple[Term, Term]]:
    builder.expect(comb(len(terms), 2))
    return combinations(terms, 2)


class Tuples:
    """The tuples of a table, flat, for any number of constraints to share."""

    def __init__(self, cells: Sequence[Cell], arity: int, allowed: bool) -> None:
        self.cells, self.arity, self.allowed = cells, arity, allowed
        self._binary = PairTable(cells[0::2], cells[1::2], allowed) if arity == 2 else None

    @cached_property
    def _columns(self) -> list[list[Value]]:
        columns = (dict.fromkeys(self.cells[column :: self.arity]) for column in range(self.arity))
        return [[cell for cell in column if cell is not None] for column in columns]

    @cached_property
    def _rows(self) -> Rows:
        limits.TABLE_CELLS.check(len(self.cells))
        return Rows(tuple(zip(*[iter(self.cells)] * self.arity, strict=True)), self.allowed)

    def _as_expression(self, scope: Sequence[Term]) -> Term:
        rows = (zip(scope, row, strict=True) for row in self._rows.tuples)
        matches = (conjunction(call("eq", t, v) for t, v in row if v is not None) for row in rows)
        return call("eq", call("or", 0, *matches), int(self.allowed))

    def post(self, builder: Builder, scope: Sequence[Term], place: str) -> None:
        if self.cells and len(scope) != self.arity:
            raise InputError(f"the tuples have {self.arity} values for {len(scope)} variables.")
        if any(isinstance(term, Call) for term in scope):
            post_whole(builder, self._as_expression(scope), place, "table")
            return
        names = list(dict.fromkeys(term.name for term in scope if isinstance(term, Variable)))
        if len(names) > 2 and builder.skips_non_binary:
            raise NotBinaryError("is not binary")
        if builder.has_text or builder.checks_values:
            for column, (term, values) in enumerate(zip(scope, self._columns, strict=False)):
                if isinstance(term, Variable):
                    builder.mention(place, column, term.name, values)
        if self._binary and len(names) == len(scope) == 2:
            builder.constrain(names[0], names[1], self._binary, place)
            return
        if len(names) == len(scope) > 2:
            builder.keep(TupleTable(tuple(names), self._rows, place))
            return
        rows = list(self._projected(scope, names))
        if len(names) > 2:
            builder.keep(
                TupleTable(tuple(names), Rows(tuple(map(tuple, rows)), self.allowed), place)
            )
        elif len(names) == 2:
            table = PairTable([row[0] for row in rows], [row[1] for row in rows], self.allowed)
            builder.constrain(names[0], names[1], table, place)
        elif names:
            listed = {row[0] for row in rows}
            found = [ANY in listed or v in listed for v in builder.domain_of(names[0]).values]
            builder.restrict(names[0], np.array(found, np.bool_) == self.allowed)
        else:
            post_expressions(builder, [int(bool(rows) == self.allowed)], place)

    def _projected(self, scope: Sequence[Term], names: list[str]) -> Iterator[list[Cell]]:
        """Yield the tuples that agree with the scope's constants and repeated variables."""
        for start in range(0, len(self.cells), self.arity or 1):
            chosen: dict[str, Value] = {}
            if all(
                cell is ANY
                or cell == (chosen.setdefault(t.name, cell) if isinstance(t, Variable) else t)
                for t, cell in zip(scope, self.cells[start : start + self.arity], strict=True)
            ):
                yield [chosen.get(name, ANY) for name in names]


def among(term: Term, spans: Iterable[range]) -> Term:
    """Return the expression for membership in ranges, without listing their values."""
    return call("or", 0, *(call("le", span.start, term, span.stop - 1) for span in spans))
