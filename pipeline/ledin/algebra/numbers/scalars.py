"""Rational functions of parameters such as x, p and q, which mix freely with FLINT's rationals.

A value is always in lowest terms with a monic denominator, and one without a parameter is a plain rational.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from string import ascii_letters
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from ledin.algebra.numbers.exact import ONE, ZERO

_NAMES = (*ascii_letters, "z_")  # the last is the variable of characteristic polynomials
RING = fmpq_mpoly_ctx.get(_NAMES, "deglex")
Z = RING.gen(len(ascii_letters))
_ONE = RING.constant(1)

Powers: TypeAlias = tuple[tuple[str, int], ...]


class RationalFunction:
    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.top, self.bottom = top, bottom

    def __add__(self, other: Scalar | int) -> Scalar:
        if not isinstance(other, RationalFunction):
            return RationalFunction(self.top + self.bottom * other, self.bottom)
        if self.bottom == other.bottom:
            return quotient(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __mul__(self, other: Scalar | int) -> Scalar:
        if not isinstance(other, RationalFunction):
            return RationalFunction(self.top * other, self.bottom) if other else ZERO
        return quotient(self.top * other.top, self.bottom * other.bottom)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Scalar:
        return RationalFunction(-self.top, self.bottom)

    def __sub__(self, other: Scalar | int) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar | int) -> Scalar:
        return self * (ONE / other)

    def __rtruediv__(self, other: Scalar | int) -> Scalar:
        return quotient(self.bottom, self.top) * other

    def __pow__(self, exponent: int) -> Scalar:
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


Scalar: TypeAlias = fmpq | RationalFunction
Vector: TypeAlias = list[Scalar]


def parameter(name: str) -> Scalar:
    return RationalFunction(RING.gen(_NAMES.index(name)), _ONE)


def quotient(top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> Scalar:
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
    if top.is_constant() and bottom.is_one():
        return top.leading_coefficient() if top else ZERO
    return RationalFunction(top, bottom)


def top_and_bottom(value: Scalar) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    return (value.top, value.bottom) if isinstance(value, RationalFunction) else (RING.constant(value), _ONE)


def monomials(polynomial: fmpq_mpoly) -> Iterator[tuple[Powers, fmpq]]:
    places = [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]
    for exponents, coefficient in polynomial.terms():
        yield tuple((_NAMES[i], int(exponents[i])) for i in places if exponents[i]), coefficient


def degrees(value: Scalar) -> dict[str, int]:
    """Of the numerator and the denominator together, in each parameter that there is."""
    if isinstance(value, fmpq):
        return {}
    both = zip(_NAMES, value.top.degrees(), value.bottom.degrees(), strict=True)
    return {name: int(above + below) for name, above, below in both if above or below}


def bits(value: Scalar) -> int:
    """A rough length."""
    if isinstance(value, fmpq):
        return int(value.p.bit_length() + value.q.bit_length()) - 1
    return sum(12 + bits(c) for part in (value.top, value.bottom) for c in part.coeffs()) - 13


def inner(left: Iterable[Scalar], right: Iterable[Scalar]) -> Scalar:
    """The sum of the products, as far as both reach."""
    total: Scalar = ZERO
    for a, b in zip(left, right, strict=False):
        if a and b:
            total = total + a * b
    return total


def rationals(values: Iterable[Scalar]) -> list[fmpq] | None:
    """The values, if none has a parameter."""
    listed = list(values)
    plain = [value for value in listed if isinstance(value, fmpq)]
    return plain if len(plain) == len(listed) else None


def combination(rows: Sequence[Sequence[Scalar]], target: Sequence[Scalar]) -> Vector | None:
    """Weights for the rows that add up to the target, or None if there are none."""
    system = [list(equation) for equation in zip(*rows, target, strict=True)]
    weights: Vector = [ZERO] * len(rows)
    for equation in _reduced(system):
        pivot = next((i for i, entry in enumerate(equation) if entry), None)
        if pivot == len(rows):
            return None
        if pivot is not None:
            weights[pivot] = equation[-1]
    return weights


def _reduced(rows: list[Vector]) -> Sequence[Sequence[Scalar]]:
    """The reduced row echelon form."""
    if rows and (entries := rationals(entry for row in rows for entry in row)):
        return fmpq_mat(len(rows), len(rows[0]), entries).rref()[0].tolist()
    done: list[Vector] = []
    for column in range(len(rows[0]) if rows else 0):
        if usable := [row for row in rows if row[column]]:
            chosen = min(usable, key=lambda row: bits(row[column]))
            rows.remove(chosen)
            pivot = [entry / chosen[column] for entry in chosen]
            for row in (*done, *rows):
                if factor := row[column]:
                    row[:] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
            done.append(pivot)
    return done


def specialised(value: Scalar, values: Mapping[str, fmpq]) -> Scalar:
    """With numbers for some parameters. Raises ZeroDivisionError at a pole."""
    if isinstance(value, fmpq):
        return value
    given = dict[str | int, fmpq](values.items())
    return quotient(value.top.subs(given)) / quotient(value.bottom.subs(given))
