"""The exact number that a double stands for."""

from fractions import Fraction

Number = int | float

# A spreadsheet keeps 15 digits, so a number with fewer than this was typed as it stands.
_DIGITS_OF_A_QUOTIENT = 13
_RELATIVE_ERROR_OF_15_DIGITS = Fraction(1, 10**14)
# The seconds in a day. Few numbers are this near to a fraction by chance: one in 10,000.
_LARGEST_DENOMINATOR = 86_400


def exact(number: Number) -> int | Fraction:
    """Take a decimal as it was written, and a rounded quotient as the fraction that it came from.

    >>> exact(0.1), exact(6.66666666666667), exact(1 / 60)
    (Fraction(1, 10), Fraction(20, 3), Fraction(1, 60))
    """
    if isinstance(number, int):
        return number
    written = Fraction(repr(number))
    if float(f"{number:.{_DIGITS_OF_A_QUOTIENT - 1}g}") == number:
        return written
    nearest = written.limit_denominator(_LARGEST_DENOMINATOR)
    if abs(nearest - written) <= abs(written) * _RELATIVE_ERROR_OF_15_DIGITS:
        return nearest
    return written
