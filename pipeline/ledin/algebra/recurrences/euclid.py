"""Polynomials as lists from the highest power down, for the fields in which FLINT has none."""

from collections.abc import Iterable
from operator import neg

from flint import fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector, inner, rationals
from ledin.algebra.numbers.surds import Surd, sign


def monic(coefficients: Iterable[Scalar]) -> Vector:
    """Of the recurrence c1..cd."""
    return [ONE, *map(neg, coefficients)]


def as_recurrence(polynomial: Vector) -> tuple[Scalar, ...]:
    return tuple([-c / polynomial[0] for c in polynomial[1:]])


def convolved(a: Vector, b: Vector) -> Vector:
    if (left := rationals(a)) and (right := rationals(b)):
        product: Vector = [*(fmpq_poly(left) * fmpq_poly(right)).coeffs()]
        return product + [ZERO] * (len(a) + len(b) - 1 - len(product))
    return [inner(a[max(t - len(b) + 1, 0) :], b[: t + 1][::-1]) for t in range(len(a) + len(b) - 1)]


def long_division(a: Vector, b: Vector) -> tuple[Vector, Vector]:
    """The quotient, and the remainder without leading zeros."""
    whole, rest = [], list(a)
    while len(rest) >= len(b):
        whole.append(c := rest[0] / b[0])
        rest = [x - c * y for x, y in zip(rest[1:], b[1:], strict=False)] + rest[len(b) :]
    return whole, rest[next((i for i, c in enumerate(rest) if c), len(rest)) :]


def common_divisor(a: Vector, b: Vector) -> Vector:
    while b:
        a, b = b, long_division(a, b)[1]
    return a


def without_roots(polynomial: Vector) -> Vector:
    """Times its conjugates, until no square root is left."""
    while surd := next((c for c in polynomial if isinstance(c, Surd)), None):
        g = surd.generators[0]
        polynomial = convolved(polynomial, [c.conjugate(g) if isinstance(c, Surd) else c for c in polynomial])
    return polynomial


def roots_inside_unit_circle(polynomial: Vector) -> bool:
    """The Schur–Cohn test, for real coefficients: each step lowers the degree and keeps the answer."""
    while polynomial[1:]:
        if sign((last := polynomial[-1] / polynomial[0]) * last - 1) >= 0:
            return False
        scale = ONE / polynomial[0]
        polynomial = [(a - last * b) * scale for a, b in zip(polynomial[:-1], polynomial[:0:-1], strict=True)]
    return True
