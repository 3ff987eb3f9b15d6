"""Numbers as the Python API gives and takes them: fractions, never floats."""

import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

from ledin.algebra.numbers.exact import Number, real
from ledin.algebra.numbers.gaussian import Constant, Gaussian, from_parts
from ledin.algebra.numbers.typed import MAX_DIGITS, parse_formula, parse_number
from ledin.errors import InputError


class _Printable(Fraction):
    """A Fraction that prints in full, also past Python's limit of 4,300 digits."""

    __slots__ = ()

    def __str__(self) -> str:
        return str(fmpq(self.numerator, self.denominator))

    def __repr__(self) -> str:
        return f"Fraction({fmpq(self.numerator)}, {fmpq(self.denominator)})"

    def __format__(self, spec: str, /) -> str:
        return super().__format__(spec) if spec else str(self)


@dataclass(frozen=True)
class Complex:
    """An exact complex number.

    >>> print(Complex(Fraction(1, 2), Fraction(-3)))
    1/2-3i
    """

    real: Fraction
    imag: Fraction

    def __str__(self) -> str:
        return str(from_parts(*(fmpq(part.numerator, part.denominator) for part in (self.real, self.imag))))


Value: TypeAlias = Fraction | Complex
Parameter: TypeAlias = int | str | Fraction | Decimal | Complex


def to_fraction(value: fmpq) -> Fraction:
    # Given one rational, Fraction copies its two parts and spares a second search for a common divisor.
    return _Printable(_LowestTerms(int(value.p), int(value.q)))  # type: ignore[call-overload,no-any-return]


@numbers.Rational.register
@dataclass(frozen=True)
class _LowestTerms:
    numerator: int
    denominator: int


def to_value(value: Number) -> Value:
    if isinstance(value, Gaussian):
        return Complex(to_fraction(value.real), to_fraction(value.imag))
    return to_fraction(real(value))


def to_number(value: Parameter) -> Constant:
    if isinstance(value, str | Decimal | Complex):
        return parse_number(str(value))
    if isinstance(value, bool) or not isinstance(value, numbers.Rational):
        raise InputError(f"{value!r} is not an exact number: give an int, a Fraction or text such as '0.1'")
    numerator, denominator = int(value.numerator), int(value.denominator)
    if max(abs(numerator), denominator) >= 10**MAX_DIGITS:
        raise InputError(f"a parameter is past the limit of {MAX_DIGITS} digits")
    return fmpq(numerator, denominator)


def to_formula(value: Parameter) -> Number:
    """Return the same, where text may have letters."""
    return parse_formula(value) if isinstance(value, str) else to_number(value)


def to_integer(name: str, value: Parameter) -> int:
    number = to_number(value)
    if isinstance(number, Gaussian) or number.q != 1:
        raise InputError(f"{name} must be a whole number, not {number}")
    return int(number.p)


def to_count(n: Parameter) -> int:
    """Return the upper limit of a sum."""
    count = to_integer("n", n)
    if count < 0:
        raise InputError(f"n must be 0 or more, not {count}")
    return count
