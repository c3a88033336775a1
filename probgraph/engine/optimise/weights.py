"""The whole numbers that a search adds up, in place of the weights of moves."""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

# CP-SAT gives its bounds as doubles. Below this, they are exact to far less than one.
_LARGEST_TOTAL = 2**46


class WeightPrices:
    """Packs a move's weight and the move itself into one price, so that one search minimises the
    weight first, and then the number of moves.

    Weights that are too fine to add exactly are rounded down, so a bound on the prices is still a
    bound on the weights. A weight above `ceiling`, which no better repair could afford, counts as
    that much, and so leaves more digits for the others. Each price is a multiple of `unit`, which
    leaves the amounts below it to something that matters less still.
    """

    def __init__(
        self, weights: Mapping[str, Fraction], ceiling: Fraction | None = None, unit: int = 1
    ) -> None:
        if ceiling is not None:
            weights = {name: min(weight, ceiling) for name, weight in weights.items()}
        self._radix = len(weights) + 1
        """More than any number of moves."""
        # Most weights are alike, and arithmetic on fractions is slow.
        ratios = {name: weight.as_integer_ratio() for name, weight in weights.items()}
        distinct = {ratio: Fraction(*ratio) for ratio in set(ratios.values())}
        total = sum(
            (distinct[ratio] * times for ratio, times in Counter(ratios.values()).items()),
            Fraction(0),
        )
        most_steps = _LARGEST_TOTAL // (self._radix * unit) - 1
        self._step = _common_divisor(list(distinct.values()))
        self.is_exact = total <= most_steps * self._step
        if not self.is_exact:
            self._step = total / most_steps
        prices = {
            ratio: math.floor(weight / self._step) * self._radix + 1
            for ratio, weight in distinct.items()
        }
        if self.is_exact and len(distinct) == 1 and total:
            self._radix, prices = 1, dict.fromkeys(distinct, 1)
        self._radix *= unit
        self.of = {name: prices[ratio] * unit for name, ratio in ratios.items()}

    def least_weight(self, least_price: int) -> Fraction:
        """Turn a bound on the prices into a bound on the weight of the moves."""
        return least_price // self._radix * self._step


def _common_divisor(weights: list[Fraction]) -> Fraction:
    numerator = math.gcd(*(weight.numerator for weight in weights))
    denominator = math.lcm(*(weight.denominator for weight in weights))
    return Fraction(numerator or 1, denominator)
