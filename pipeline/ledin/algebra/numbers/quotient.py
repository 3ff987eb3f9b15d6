"""Formulas in letters, as quotients of polynomials with integer coefficients. They mix freely with numbers.

A quotient is in lowest terms, and one without a letter is a plain number. The letter i is the imaginary unit:
it stands only in a numerator, and only to the first power.

Each quotient lives in the ring of the few letters that it has met, with n first, so that its terms fall by
powers of n. The one ring of all letters in `parameters.py` would make a row of 5,000 terms far slower.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TypeAlias, cast

from flint import fmpq, fmpq_poly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from ledin.algebra.numbers.gaussian import Constant, Gaussian, from_parts
from ledin.caches import memoised

Value: TypeAlias = "Constant | Quotient"
Pair: TypeAlias = tuple[fmpz_mpoly, fmpz_mpoly]  # a numerator and a denominator

_ZERO = fmpq(0)
_ONE = fmpq(1)


class Quotient:
    """top/bottom, where the bottom has a positive leading coefficient."""

    def __init__(self, top: fmpz_mpoly, bottom: fmpz_mpoly) -> None:
        self.top = top
        self.bottom = bottom

    def __add__(self, other: Value | int) -> Value:
        return total([self, other]) if other else self

    def __mul__(self, other: Value | int) -> Value:
        if not other:
            return _ZERO
        if isinstance(other, fmpq):
            return Quotient(*_cancelled(self.top * other.p, self.bottom * other.q))
        ring = _ring_of([self, other])
        (a, b), (c, d) = _pair(self, ring), _pair(other, ring)
        if "i" in ring.names():
            return lowest((a * c) % (_gen(ring, "i") ** 2 + 1), b * d)
        a, d = _cancelled(a, d)
        c, b = _cancelled(c, b)
        return _value(a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Value:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Value | int) -> Value:
        return self + -other

    def __rsub__(self, other: Value | int) -> Value:
        return -self + other

    def __truediv__(self, other: Value | int) -> Value:
        return self * (_ONE / other)

    def __rtruediv__(self, other: Value | int) -> Value:
        if "i" not in self.names:
            return lowest(self.bottom, self.top) * other
        ring = self.top.context()
        conjugate = self.top.compose(*(-g if name == "i" else g for name, g in _generators(ring)))
        norm = (self.top * conjugate) % (_gen(ring, "i") ** 2 + 1)
        return lowest(self.bottom * conjugate, norm) * other

    def __pow__(self, exponent: int) -> Value:
        if exponent <= 0:
            return _ONE / self**-exponent if exponent else _ONE
        if "i" not in self.names:
            return Quotient(self.top**exponent, self.bottom**exponent)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Quotient):
            return False
        ring = _ring_of([self, other])
        return _pair(self, ring) == _pair(other, ring)

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        return str(self.top) if self.bottom.is_one() else f"({self.top})/({self.bottom})"

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        """Pickles the terms, as FLINT's polynomials cannot be pickled."""
        return _from_terms, (self.top.context().names(), self.top.to_dict(), self.bottom.to_dict())

    @cached_property
    def names(self) -> frozenset[str]:
        """The letters that it has, and i."""
        return frozenset(_names_in(self.top) + _names_in(self.bottom))


def letter(name: str) -> Quotient:
    return letters_named([name])[0]


def letters_named(names: list[str]) -> tuple[Quotient, ...]:
    """Return these letters in one ring, so that none of their sums has to change rings."""
    ring = ring_of_letters(frozenset(names))
    return tuple(Quotient(_gen(ring, name), ring.constant(1)) for name in names)


def letters_in(values: Iterable[Value]) -> frozenset[str]:
    """Return the letters of these values, without i."""
    return frozenset[str]().union(*(one.names for one in values if isinstance(one, Quotient))) - {"i"}


def total(values: Iterable[Value | int]) -> Value:
    """Return the sum, which is brought to lowest terms only once.

    >>> k = letter("k")
    >>> total([1 / k, 1 / (k * k), -1])
    (-k^2 + k + 1)/(k^2)
    """
    terms = [value for value in values if value]
    if not any(isinstance(term, Quotient) for term in terms):
        return cast(Value, sum(terms, _ZERO))
    ring = _ring_of(terms)
    top, bottom = _pair(terms[0], ring)
    for term in terms[1:]:
        above, below = _pair(term, ring)
        if below == bottom:
            top = top + above
        else:
            mine, theirs = _cancelled(bottom, below)
            top = top * theirs + above * mine
            bottom = bottom * theirs
    return lowest(top, bottom)


def lowest(top: fmpz_mpoly, bottom: fmpz_mpoly) -> Value:
    """Return top/bottom in lowest terms. The bottom must be free of i."""
    if bottom.leading_coefficient() < 0:
        top, bottom = -top, -bottom
    return _value(*_cancelled(top, bottom))


def polynomial_in_n(polynomial: fmpq_poly) -> Value:
    if polynomial.degree() < 1:
        return polynomial[0]
    ring = ring_of_letters(frozenset("n"))
    top = ring.from_dict({(j,): c for j, c in enumerate(polynomial.numer().coeffs()) if c})
    return Quotient(top, ring.constant(polynomial.denom()))


def as_pair(value: Value) -> Pair:
    """Return the numerator and the denominator of any value."""
    return _pair(value, _ring_of([value]))


def substituted(value: Value, values: Mapping[str, Value]) -> Value:
    """Return the value with these in place of some of its letters. Raises ZeroDivisionError at a pole."""
    if not isinstance(value, Quotient):
        return value
    return _substituted(value.top, values) / _substituted(value.bottom, values)


@memoised(None)
def ring_of_letters(names: frozenset[str]) -> fmpz_mpoly_ctx:
    """Return the ring in which n comes first, i last, and the others by the alphabet."""
    ordered = sorted(names, key=lambda name: (name != "n", name == "i", name.lower(), name))
    return fmpz_mpoly_ctx.get(tuple(ordered), "lex")


def _substituted(polynomial: fmpz_mpoly, values: Mapping[str, Value]) -> Value:
    known = {"i": Gaussian(_ZERO, _ONE), **values}
    bases = [known[name] if name in known else letter(name) for name in polynomial.context().names()]
    terms: list[Value] = []
    for exponents, coefficient in polynomial.terms():
        term: Value = fmpq(coefficient)
        for base, exponent in zip(bases, exponents, strict=True):
            if exponent:
                term = term * base ** int(exponent)
        terms.append(term)
    return total(terms)


def _value(top: fmpz_mpoly, bottom: fmpz_mpoly) -> Value:
    """Return a quotient that is in lowest terms already, or the number that it is if it has no letter."""
    if not top:
        return _ZERO
    if len(top) == 1 and top.is_constant() and bottom.is_constant():  # the first test is far quicker
        return fmpq(top.leading_coefficient(), bottom.leading_coefficient())
    may_be_complex = "i" in top.context().names() and bottom.is_constant()
    if not may_be_complex or _names_in(top) != ["i"]:
        return Quotient(top, bottom)
    parts = {any(exponents): fmpq(c, bottom.leading_coefficient()) for exponents, c in top.terms()}
    return from_parts(parts.get(False, _ZERO), parts.get(True, _ZERO))


def _cancelled(top: fmpz_mpoly, bottom: fmpz_mpoly) -> Pair:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom)
    return (top, bottom) if common.is_one() else (top / common, bottom / common)


def _ring_of(values: Iterable[Value | int]) -> fmpz_mpoly_ctx:
    names: set[str] = set()
    for value in values:
        if isinstance(value, Quotient):
            names.update(value.top.context().names())
        elif isinstance(value, Gaussian):
            names.add("i")
    return ring_of_letters(frozenset(names or "n"))


def _pair(value: Value | int, ring: fmpz_mpoly_ctx) -> Pair:
    if isinstance(value, Quotient):
        if value.top.context() is ring:
            return value.top, value.bottom
        return value.top.project_to_context(ring), value.bottom.project_to_context(ring)
    if isinstance(value, Gaussian):
        bottom = fmpz.lcm(value.real.q, value.imag.q)
        return (value.imag * bottom).p * _gen(ring, "i") + (value.real * bottom).p, ring.constant(bottom)
    rational = fmpq(value)
    return ring.constant(rational.p), ring.constant(rational.q)


def _gen(ring: fmpz_mpoly_ctx, name: str) -> fmpz_mpoly:
    return ring.gen(ring.variable_to_index(name))


def _generators(ring: fmpz_mpoly_ctx) -> Iterable[tuple[str, fmpz_mpoly]]:
    return zip(ring.names(), ring.gens(), strict=True)


def _names_in(polynomial: fmpz_mpoly) -> list[str]:
    degrees = zip(polynomial.context().names(), polynomial.degrees(), strict=True)
    return [name for name, degree in degrees if degree > 0]


def _from_terms(names: tuple[str, ...], *sides: dict[tuple[int, ...], fmpz]) -> Quotient:
    ring = ring_of_letters(frozenset(names))
    return Quotient(*map(ring.from_dict, sides))
