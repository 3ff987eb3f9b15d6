"""Rational functions of parameters such as x, p and q, which mix freely with FLINT's rationals.

A value is always in lowest terms with a monic denominator, and one without a parameter is a plain rational.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from string import ascii_letters
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ledin.algebra.numbers.exact import ONE, ZERO

NAMES = (*ascii_letters, "z_")  # the last is the variable of characteristic polynomials
RING = fmpq_mpoly_ctx.get(NAMES, "deglex")
Z = RING.gen(len(ascii_letters))
_ONE = RING.constant(1)

Powers: TypeAlias = tuple[tuple[str, int], ...]


class RationalFunction:
    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top, self.bottom = top, bottom

    def __add__(self, other: Rational | int) -> Rational:
        if not isinstance(other, RationalFunction):
            if not isinstance(other, fmpq | int):
                return NotImplemented
            return RationalFunction(self.top + self.bottom * other, self.bottom)
        if self.bottom == other.bottom:
            return quotient(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __mul__(self, other: Rational | int) -> Rational:
        if not isinstance(other, RationalFunction):
            if not isinstance(other, fmpq | int):
                return NotImplemented
            return RationalFunction(self.top * other, self.bottom) if other else ZERO
        return quotient(self.top * other.top, self.bottom * other.bottom)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Rational:
        return RationalFunction(-self.top, self.bottom)

    def __sub__(self, other: Rational | int) -> Rational:
        return self + -other

    def __rsub__(self, other: Rational | int) -> Rational:
        return -self + other

    def __truediv__(self, other: Rational | int) -> Rational:
        return self * (ONE / other)

    def __rtruediv__(self, other: Rational | int) -> Rational:
        return quotient(self.bottom, self.top) * other

    def __pow__(self, exponent: int) -> Rational:
        if exponent <= 0:
            return ONE / self**-exponent if exponent else ONE
        return RationalFunction(self.top**exponent, self.bottom**exponent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        return f"({self.top})/({self.bottom})"


Rational: TypeAlias = fmpq | RationalFunction  # in the parameters


def parameter(name: str) -> Rational:
    return RationalFunction(RING.gen(NAMES.index(name)), _ONE)


def quotient(top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> Rational:
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
    if top.is_constant() and bottom.is_one():
        return top.leading_coefficient() if top else ZERO
    return RationalFunction(top, bottom)


def top_and_bottom(value: Rational) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    return (value.top, value.bottom) if isinstance(value, RationalFunction) else (RING.constant(value), _ONE)


def monomials(polynomial: fmpq_mpoly) -> Iterator[tuple[Powers, fmpq]]:
    places = [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]
    for exponents, coefficient in polynomial.terms():
        yield tuple((NAMES[i], int(exponents[i])) for i in places if exponents[i]), coefficient
