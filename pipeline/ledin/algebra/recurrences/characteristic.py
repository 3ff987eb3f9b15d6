"""Recurrences as coefficients c1..cd, perhaps with parameters. They stand for z^d − c1·z^(d−1) − … − cd."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq_mpoly, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import RING, Scalar, Vector, Z, inner, quotient, rationals, top_and_bottom
from ledin.algebra.recurrences.hankel import orders_of, recurrence_of

Coefficients: TypeAlias = tuple[Scalar, ...]

_FEW_TERMS = 30


def shortest_recurrence(terms: Sequence[Scalar]) -> Coefficients:
    """By Berlekamp and Massey. Each irregular first term adds a coefficient 0 at the end.

    It is that of the whole sequence if the terms are twice as many as the order of any that it obeys.

    >>> from flint import fmpq
    >>> shortest_recurrence([fmpq(term) for term in (0, 1, 2, 4, 7, 12, 20)])
    (2, 0, -1)
    """
    if len(terms) > _FEW_TERMS and (plain := rationals(terms)):
        least = orders_of(plain, len(plain))[-1][0]
        if 2 * least <= len(plain) and (found := recurrence_of(plain, least)) is not None:
            return found
    current: Vector = [ONE]
    earlier: Vector = [ONE]
    order, gap = 0, 1
    last: Scalar = ONE
    for i in range(len(terms)):
        if error := inner(current, terms[max(i - order, 0) : i + 1][::-1]):
            scale, changed = error / last, current + [ZERO] * (gap + len(earlier) - len(current))
            for j, c in enumerate(earlier, gap):
                changed[j] = changed[j] - scale * c
            if 2 * order <= i:
                earlier, order, last, gap = current, i + 1 - order, error, 0
            current = changed
        gap += 1
    return tuple(-c for c in (current + [ZERO] * order)[1 : order + 1])


def without_zero_roots(coefficients: Coefficients) -> Coefficients:
    while coefficients and not coefficients[-1]:
        coefficients = coefficients[:-1]
    return coefficients


def factors(coefficients: Coefficients) -> list[tuple[Coefficients, int]]:
    """The irreducible ones, each with its multiplicity, the shortest first."""
    found: list[tuple[Coefficients, int]]
    if (plain := as_polynomial(coefficients)) is not None:
        found = [(from_polynomial(factor), count) for factor, count in plain.factor()[1]]
    else:
        found = [(_monic(factor), count) for factor, count in _cleared(coefficients).factor()[1]]
    return sorted((pair for pair in found if pair[0]), key=lambda pair: (len(pair[0]), str(pair[0])))


def common_multiple(recurrences: Iterable[Coefficients]) -> Coefficients:
    multiple = RING.constant(1)
    for polynomial in map(_cleared, dict.fromkeys(recurrences)):
        multiple *= polynomial / multiple.gcd(polynomial)
    return _monic(multiple)


def as_polynomial(coefficients: Coefficients) -> fmpq_poly | None:
    """None if there is a parameter."""
    plain = rationals(coefficients)
    return None if plain is None else fmpq_poly([*(-c for c in reversed(plain)), 1])


def from_polynomial(polynomial: fmpq_poly) -> Coefficients:
    return tuple((polynomial / -polynomial.leading_coefficient()).coeffs()[-2::-1])


def power_of_z(coefficients: Coefficients, j: int) -> Vector:
    """Weights ρ with w(j) = Σ ρ[i]·w(i) for every sequence of this recurrence. The cost grows with log j."""
    power: Vector = [ONE, *[ZERO] * (len(coefficients) - 1)]
    for bit in bin(abs(j))[2:]:
        power = doubled(coefficients, power, int(bit) * (1 if j > 0 else -1))
    return power


def doubled(coefficients: Coefficients, power: Vector, step: int) -> Vector:
    """From the weights of j to those of 2j + step, for a step of −1, 0 or 1."""
    d = len(coefficients)
    product = [inner(power[max(t - d + 1, 0) :], power[: t + 1][::-1]) for t in range(2 * d - 1)]
    if step > 0:
        product.insert(0, ZERO)
    while len(product) > d:
        top = product.pop()
        for i, c in enumerate(coefficients, 1):
            product[-i] = product[-i] + c * top
    if step < 0:
        top = product[0] / coefficients[-1]
        product = [a - top * c for a, c in zip(product[1:], coefficients[-2::-1], strict=True)] + [top]
    return product


def _cleared(coefficients: Coefficients) -> fmpq_mpoly:
    polynomial = quotient(RING.constant(1))
    for c in coefficients:
        polynomial = polynomial * quotient(Z) - c
    return top_and_bottom(polynomial)[0]


def _monic(polynomial: fmpq_mpoly) -> Coefficients:
    rising = []
    while polynomial:
        polynomial, rest = polynomial // Z, polynomial % Z
        rising.append(rest)
    return tuple(quotient(-c, rising[-1]) for c in rising[-2::-1])
