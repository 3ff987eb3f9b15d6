"""The value of a tree modulo a number. A term or a power costs as much as the logarithm of its index.

A value is top/bottom, where the bottom holds the primes that the denominators share with the modulus. The top
is needed modulo so much more, and the bottom does not depend on that, so a second pass has enough.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import gcd, lcm
from typing import cast

from flint import fmpq, fmpq_poly, fmpz

from ledin.algebra.numbers.scalars import Scalar, rationals
from ledin.algebra.recurrences.modular import residues, z_power
from ledin.errors import InputError, LimitError, no_residue
from ledin.formulas.tree import Expression, Factor, alone, base_of
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.evaluation.exact import Evaluator, Function

_MAX_BOTTOM_BITS = 100_000
_EXACT = 300  # an index or an exponent up to here is worked out in full


@dataclass(frozen=True)
class _Residue:
    top: int
    bottom: int
    modulus: int

    def __add__(self, other: _Residue | fmpq) -> _Residue:
        other = _reduced(other, self.modulus)
        bottom = lcm(self.bottom, other.bottom)
        top = self.top * (bottom // self.bottom) + other.top * (bottom // other.bottom)
        return _Residue(top % self.modulus, bottom, self.modulus)

    def __mul__(self, other: _Residue | fmpq) -> _Residue:
        other = _reduced(other, self.modulus)
        return _Residue(self.top * other.top % self.modulus, self.bottom * other.bottom, self.modulus)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> _Residue:
        if exponent < 0:
            return (
                _Residue(pow(self.top, exponent, self.modulus), 1, self.modulus)
                * fmpq(self.bottom) ** -exponent
            )
        if (self.bottom.bit_length() - 1) * exponent > _MAX_BOTTOM_BITS:
            raise no_residue()
        return _Residue(pow(self.top, exponent, self.modulus), self.bottom**exponent, self.modulus)


def residue(e: Expression, scope: Scope, modulus: int) -> int:
    """Of a tree without letters."""
    value = _reduced(_Modular(scope, modulus).value(e, {}), modulus)
    if value.bottom > 1:
        value = _reduced(_Modular(scope, modulus * value.bottom).value(e, {}), modulus * value.bottom)
    if value.top % value.bottom:
        raise no_residue()
    return value.top // value.bottom % modulus


class _Modular(Evaluator):
    """Indices, limits, exponents and arguments stay exact, and so does a divisor that has no inverse."""

    def __init__(self, scope: Scope, modulus: int) -> None:
        super().__init__(scope)
        self.modulus, self.exact = modulus, Evaluator(scope)
        self.integer = self.exact.integer  # type: ignore[method-assign]

    def _factor(self, factor: Factor) -> Function:
        if not factor.exponent:
            return self._base(factor)
        return self._power(base_of(factor), self.integer(factor.exponent))

    def _base(self, factor: Factor) -> Function:
        if factor.kind == "fraction":
            top, inverse = self.function(factor.inner), self._power(factor.parts[0], lambda _: -1)
            return lambda point: top(point) * inverse(point)
        if factor.kind == "call":
            w, index = self.scope.sequences[factor.text], self.integer(factor.inner)
            return lambda point: (
                w.value(j) if abs(j := index(point)) <= _EXACT or (w.head and j < 0) else self._term_of(w, j)
            )
        return (
            super()._base(factor) if factor.kind in ("group", "sum") else self.exact.function(alone(factor))
        )

    def _power(self, base: Expression, exponent: Callable[[dict[str, int]], int]) -> Function:
        modular = self.function(base)

        def value(point: dict[str, int]) -> Scalar:
            found, count = _reduced(modular(point), self.modulus), exponent(point)
            if count < 0 and (found.bottom > 1 or gcd(found.top, self.modulus) > 1):
                try:
                    found, count = _reduced(1 / self.exact.value(base, point), self.modulus), -count
                except LimitError as error:
                    raise no_residue() from error
            return cast(Scalar, found**count)  # it adds and multiplies as one

        return value

    def _term_of(self, w: KnownSequence, j: int) -> Scalar:
        coefficients, initial = (rationals(values) or [] for values in w.homogeneous)
        polynomial = fmpq_poly([*(-c for c in reversed(coefficients)), 1])
        if j < 0:
            polynomial, initial, j = (
                fmpq_poly(polynomial.coeffs()[::-1]) / polynomial[0],
                initial[::-1],
                len(initial) - 1 - j,
            )
        leading, modulus = fmpq_poly([1]).left_shift(len(initial)), fmpz(self.modulus)
        weights = z_power(j, leading + residues(polynomial - leading, modulus), modulus)
        terms = (_reduced(term, self.modulus) * weights[i] for i, term in enumerate(initial))
        return cast(Scalar, sum(terms, _Residue(0, 1, self.modulus)))


def _reduced(value: object, modulus: int) -> _Residue:
    if isinstance(value, _Residue):
        return value
    if not isinstance(value, fmpq):
        raise InputError("a residue needs a rational value, and a number for every parameter")
    shared = int(value.q.gcd(pow(fmpz(modulus), value.q.bit_length(), value.q))) if value.q != 1 else 1
    if shared.bit_length() > _MAX_BOTTOM_BITS:
        raise no_residue()
    return _Residue(
        int(value.p % modulus) * pow(int(value.q // shared % modulus), -1, modulus) % modulus, shared, modulus
    )
