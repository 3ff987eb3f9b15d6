"""The numbers of a table: rationals, Gaussian rationals, and formulas in letters that stand for either.

Digits go in and out through FLINT, which has no 4,300-digit limit as Python's `int` has.
"""

from collections.abc import Iterable
from typing import TypeAlias

from flint import fmpq

from ledin.algebra.numbers.gaussian import Gaussian
from ledin.algebra.numbers.quotient import Quotient

ZERO, ONE = fmpq(0), fmpq(1)

Number: TypeAlias = fmpq | Gaussian | Quotient


def parts(value: Number | int) -> tuple[fmpq, fmpq]:
    """Return the real and the imaginary part. Raises TypeError for a formula in letters."""
    if isinstance(value, Quotient):
        raise TypeError(f"{value} has letters")
    return (value.real, value.imag) if isinstance(value, Gaussian) else (fmpq(value), ZERO)


def real(value: Number) -> fmpq:
    """Return a number that must be rational. Raises TypeError if it is not, so no part is dropped unseen."""
    if not isinstance(value, fmpq):
        raise TypeError(f"{value} is not a rational number")
    return value


def dot(left: Iterable[Number], right: Iterable[Number]) -> Number:
    total: Number = ZERO
    for a, b in zip(left, right, strict=True):
        total = total + a * b
    return total


def as_ratio(value: Number) -> str:
    """The stored spelling of a number: lowest terms, the slash always present.

    >>> as_ratio(fmpq(50)), as_ratio(Gaussian(fmpq(1, 2), fmpq(-3)))
    ('50/1', '1/2-3/1i')
    """
    if isinstance(value, Gaussian):
        return f"{as_ratio(value.real)}{'+' if value.imag > 0 else ''}{as_ratio(value.imag)}i"
    rational = real(value)
    return f"{rational.p.str()}/{rational.q.str()}"
