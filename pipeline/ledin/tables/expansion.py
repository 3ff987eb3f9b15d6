"""The digits of binom(m,t)·c(t), for one m after another.

Most of a large table's time goes into changing long numbers from binary to decimal. So a whole c(t) is
changed once, and then multiplied by m/(m−t) in base ten, in a context that traps any rounding.
"""

import decimal
from collections.abc import Iterator
from itertools import count

from flint import fmpq, fmpz

from ledin.algebra.numbers import as_ratio

_EXACT = decimal.Context(
    prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact, decimal.InvalidOperation]
)


def binomial_multiples(c: fmpq, t: int, first_m: int) -> Iterator[str]:
    """binom(m,t)·c as a ratio, for m = first_m, first_m + 1, ….

    >>> from itertools import islice
    >>> list(islice(binomial_multiples(fmpq(5), 2, 2), 4))
    ['5/1', '15/1', '30/1', '50/1']
    """
    value = c * fmpz.bin_uiui(first_m, t)
    later = count(first_m + 1)
    if c.q != 1:  # lowest terms need common divisors, which are cheap only in binary
        for m in later:
            yield as_ratio(value)
            value *= fmpq(m, m - t)
    digits = decimal.Decimal(str(value))
    multiply, divide = _EXACT.multiply, _EXACT.divide_int
    for m in later:
        yield f"{digits!s}/1"
        digits = divide(multiply(digits, m), m - t)
