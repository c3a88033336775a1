"""Small random CPMpy models, with global constraints and partial functions inside each other."""

import operator
import random
from itertools import product

import cpmpy as cp
from cpmpy.expressions import globalconstraints
from cpmpy.expressions.utils import argval

COMPARISONS = operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge


class RandomModel:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.variables = []
        for name in "abc":
            lowest = self.random.choice([-1, 0, 0, 1])
            self.variables.append(cp.intvar(lowest, lowest + 2, name=name))
        self.constraint = self.truth(depth=2)
        # This names every variable, and holds for all their values.
        self.model = cp.Model(self.constraint, cp.sum(self.variables) < 100)

    def solutions(self):
        """Enumerate with CPMpy's own `value()`."""
        found = set()
        for values in product(*(range(x.lb, x.ub + 1) for x in self.variables)):
            for variable, value in zip(self.variables, values, strict=True):
                variable._value = value
            if argval(self.constraint):
                found.add(values)
        return found

    def variable(self):
        return self.random.choice(self.variables)

    def number(self, depth):
        if depth <= 0 or self.random.random() < 0.55:
            return self.variable()
        first, second = self.number(depth - 1), self.number(depth - 1)
        makers = [
            lambda: first + second,
            lambda: first - self.random.randint(1, 2),
            lambda: first * second,
            lambda: first // self.variable(),
            lambda: first % self.variable(),
            lambda: cp.Element([first, self.random.randint(0, 2)], self.variable()),
            lambda: abs(first - second),
            lambda: cp.Maximum([first, second]),
            lambda: cp.NValue([first, second, self.variable()]),
            lambda: cp.NValueExcept([first, second], 0),
            lambda: cp.Count([first, second], 1),
        ]
        return self.random.choice(makers)()

    def numbers(self, count):
        return [self.number(1) for _ in range(count)]

    def constants(self, count, lowest=0):
        return [self.random.randint(lowest, 2) for _ in range(count)]

    def flags(self, count):
        return [self.variable() > self.random.randint(-1, 1) for _ in range(count)]

    def truth(self, depth):
        if depth <= 0 or self.random.random() < 0.2:
            if self.random.random() < 0.25:
                return self.random.choice(COMPARISONS)(self.number(2), self.number(1))
            return self.global_constraint()
        first, second = self.truth(depth - 1), self.truth(depth - 1)
        makers = [
            lambda: ~first,
            lambda: first | second,
            lambda: first & second,
            lambda: first.implies(second),
            lambda: first == second,
            lambda: cp.Xor([first, second]),
            lambda: first + second <= self.variable(),
        ]
        return self.random.choice(makers)()

    def global_constraint(self):
        numbers, constants, flags = self.numbers, self.constants, self.flags
        automaton = [(0, 0, 0), (0, 1, 1), (1, 2, 0), (1, 1, 1)]
        diagram = [("r", 0, "x"), ("r", 1, "y"), ("x", 1, "t"), ("x", 2, "t"), ("y", 0, "t")]
        makers = [
            lambda: cp.AllDifferent(numbers(3)),
            lambda: cp.AllDifferentExcept0(numbers(3)),
            lambda: cp.AllEqual(numbers(3)),
            lambda: cp.AllEqualExceptN(numbers(3), 1),
            lambda: cp.Circuit(numbers(3)),
            lambda: cp.Inverse(numbers(2), numbers(2)),
            lambda: cp.Table(numbers(2), [constants(2) for _ in range(3)]),
            lambda: cp.NegativeTable(numbers(2), [constants(2) for _ in range(3)]),
            lambda: cp.ShortTable(numbers(2), [["*", 1], constants(2)]),
            lambda: cp.Regular(numbers(3), automaton, 0, [1]),
            lambda: globalconstraints.MDD(numbers(2), diagram),
            lambda: cp.InDomain(self.number(1), constants(2)),
            lambda: cp.IfThenElse(*flags(3)),
            lambda: cp.Cumulative(numbers(2), numbers(2), None, numbers(2), self.number(0)),
            lambda: cp.CumulativeOptional(
                numbers(2), numbers(2), None, constants(2), self.number(0), flags(2)
            ),
            lambda: cp.NoOverlap(numbers(2), numbers(2)),
            lambda: cp.NoOverlapOptional(numbers(2), numbers(2), None, flags(2)),
            lambda: globalconstraints.Reservoir(numbers(2), constants(2, -2), -1, 2),
            lambda: globalconstraints.ReservoirOptional(
                numbers(2), constants(2, -1), 0, 2, flags(2)
            ),
            lambda: cp.Precedence(numbers(3), [1, 2]),
            lambda: cp.GlobalCardinalityCount(numbers(2), [0, 1], numbers(2)),
            lambda: cp.Increasing(numbers(3)),
            lambda: cp.DecreasingStrict(numbers(3)),
            lambda: cp.LexLess(numbers(2), numbers(2)),
            lambda: cp.LexLessEq(numbers(2), numbers(2)),
            lambda: cp.LexChainLess([numbers(2), numbers(2)]),
        ]
        return self.random.choice(makers)()
