"""Rational functions of parameters such as x, p and q, which mix freely with FLINT's rationals.

A value is always in lowest terms with a monic denominator, and one without a parameter is a plain rational.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import compress
from operator import add
from string import ascii_letters
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.caches import memoised

NAMES = (*ascii_letters, "z_")  # the last is the variable of characteristic polynomials
RING = fmpq_mpoly_ctx.get(NAMES, "deglex")
Z = RING.gen(len(ascii_letters))
_ONE = RING.constant(1)  # every polynomial has this very object as its denominator
_NUMBERS = (fmpq, int)
_MAX_DENSE = 200  # a degree

Powers: TypeAlias = tuple[tuple[str, int], ...]


class RationalFunction:
    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top, self.bottom = top, bottom

    def __add__(self, other: Rational | int) -> Rational:
        if not isinstance(other, RationalFunction):
            if not isinstance(other, _NUMBERS):
                return NotImplemented
            return RationalFunction(self.top + self.bottom * other, self.bottom) if other else self
        if self.bottom is other.bottom is _ONE:
            return _lowest(self.top + other.top, _ONE)
        if self.bottom == other.bottom:
            return quotient(self.top + other.top, self.bottom)
        return self._plus_unlike(other)

    def _plus_unlike(self, other: RationalFunction) -> Rational:
        """Return the sum over the least common denominator.

        A factor can cancel only if both have it equally often.
        """
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top = self.top * theirs + other.top * mine
        bottom = self.bottom * theirs
        may_cancel = _without_factors_of(mine * theirs, common)
        return _lowest(top, bottom) if may_cancel.is_one() else quotient(top, bottom)

    def __mul__(self, other: Rational | int) -> Rational:
        if not isinstance(other, RationalFunction):
            if not isinstance(other, _NUMBERS):
                return NotImplemented
            return RationalFunction(self.top * other, self.bottom) if other else ZERO
        if self.bottom is other.bottom is _ONE:
            return RationalFunction(self.top * other.top, _ONE)
        (a, d), (c, b) = _cancelled(self.top, other.bottom), _cancelled(other.top, self.bottom)
        return _lowest(a * c, b * d)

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
        return RationalFunction(self.top**exponent, _ONE if self.bottom is _ONE else self.bottom**exponent)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        return f"({self.top})/({1 if self.bottom is _ONE else self.bottom})"

    @cached_property
    def degrees(self) -> dict[str, int]:
        """Of the numerator and the denominator together, in each parameter that there is."""
        both = self.top.degrees()
        if self.bottom is not _ONE:
            both = tuple(map(add, both, self.bottom.degrees()))
        return {name: int(degree) for name, degree in compress(zip(NAMES, both, strict=True), both)}


Rational: TypeAlias = fmpq | RationalFunction  # in the parameters


@memoised(None)
def parameter(name: str) -> Rational:
    return RationalFunction(RING.gen(NAMES.index(name)), _ONE)


def quotient(top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> Rational:
    return _lowest(*_cancelled(top, bottom))


def added_up(values: list[Rational]) -> Rational:
    """As `sum`, but brought to lowest terms only once, which is no work at all where the sum is 0."""
    top, bottom = RING.constant(0), _ONE
    for above, below in sorted(map(top_and_bottom, values), key=lambda pair: len(pair[1])):
        theirs, rest = divmod(below, bottom)
        if not rest:  # as with rising powers of one denominator, whose gcd would be slow
            top, bottom = top * theirs + above, below
            continue
        common = bottom.gcd(below)
        mine, theirs = bottom / common, below / common
        top, bottom = top * theirs + above * mine, bottom * theirs
    return quotient(top, bottom) if top else ZERO


def polynomial_of(terms: Iterable[tuple[Mapping[str, int], fmpq]]) -> Rational:
    """From the exponents and the coefficient of each term."""
    found: dict[tuple[int, ...], fmpq] = {}
    for powers, c in terms:
        exponents = [0] * len(NAMES)
        for name, e in powers.items():
            exponents[NAMES.index(name)] = e
        found[tuple(exponents)] = found.get(tuple(exponents), ZERO) + c
    return quotient(RING.from_dict({key: c for key, c in found.items() if c}))


def _cancelled(top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return (top, bottom) if common.is_one() else (top / common, bottom / common)


def _without_factors_of(other: fmpq_mpoly, polynomial: fmpq_mpoly) -> fmpq_mpoly:
    shared = polynomial.gcd(other * other)
    while not shared.is_one():
        polynomial = polynomial / shared
        shared = polynomial.gcd(shared * shared)
    return polynomial


def _lowest(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Rational:
    """For a monic bottom that shares nothing with the top."""
    if not top:
        return ZERO
    if not bottom.is_one():
        return RationalFunction(top, bottom)
    return top.leading_coefficient() if top.is_constant() else RationalFunction(top, _ONE)


def top_and_bottom(value: Rational) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    return (value.top, value.bottom) if isinstance(value, RationalFunction) else (RING.constant(value), _ONE)


def monomials(polynomial: fmpq_mpoly) -> Iterator[tuple[Powers, fmpq]]:
    for exponents, coefficient in polynomial.terms():
        yield (
            tuple(zip(compress(NAMES, exponents), map(int, filter(None, exponents)), strict=True)),
            coefficient,
        )


def univariate(polynomial: fmpq_mpoly, name: str) -> fmpq_poly:
    """For a polynomial in this parameter alone."""
    coefficients = polynomial.coeffs()
    if len(coefficients) > polynomial.total_degree():  # no power is missing, so the slow exponents are known
        return fmpq_poly(coefficients[::-1])
    place, found = NAMES.index(name), fmpq_poly()
    for exponents, c in polynomial.terms():
        found[int(exponents[place])] = c
    return found


def in_parameter(polynomial: fmpq_poly, name: str) -> fmpq_mpoly:
    letter, total = RING.gen(NAMES.index(name)), RING.constant(0)
    for c in reversed(polynomial.coeffs()):
        total = total * letter + c
    return total


def factored(polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    """A number, and the irreducible factors with their multiplicities. FLINT is far quicker in one letter."""
    name, *others = [*compress(NAMES, polynomial.degrees())] or [""]
    if others or not name or polynomial.total_degree() > _MAX_DENSE:
        scale, found = polynomial.factor()
        return scale, [(factor, int(count)) for factor, count in found]
    scale, parts = univariate(polynomial, name).factor()
    return scale, [(in_parameter(factor, name), count) for factor, count in parts]
