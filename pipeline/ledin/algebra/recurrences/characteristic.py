"""Recurrences as coefficients c1..cd, perhaps with parameters. They stand for z^d − c1·z^(d−1) − … − cd."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import RationalFunction, Z, quotient, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar, Vector, added, inner, monomial_count, rationals
from ledin.algebra.numbers.surds import Surd, norm, square_root
from ledin.algebra.recurrences.euclid import (
    as_recurrence,
    common_divisor,
    convolved,
    long_division,
    monic,
    without_roots,
)
from ledin.algebra.recurrences.hankel import connections, orders_of, recurrence_of
from ledin.errors import Fault, LimitError

Coefficients: TypeAlias = tuple[Scalar, ...]

_FEW_TERMS = 30
_LEADING_BITS = 7  # of an exponent; one division by f is quicker than squaring for these
_MAX_MONOMIALS = 60_000  # of the fractions that are met on the way


def shortest_recurrence(terms: Sequence[Scalar]) -> Coefficients:
    """Return the shortest recurrence of the terms. Each irregular first term adds a coefficient 0 at the end.

    It is that of the whole sequence if the terms are twice as many as the order of any that it obeys.

    >>> from flint import fmpq
    >>> shortest_recurrence([fmpq(term) for term in (0, 1, 2, 4, 7, 12, 20)])
    (2, 0, -1)
    """
    plain = rationals(terms)
    if plain and len(plain) > _FEW_TERMS:
        least, _ = orders_of(plain, len(plain))[-1]
        if 2 * least <= len(plain) and (found := recurrence_of(plain, least)) is not None:
            return found
    order = 0
    current: Vector = [ONE]
    for order, current in connections(list(terms), ONE):
        if plain is None and sum(map(monomial_count, current)) > _MAX_MONOMIALS + 4 * order:
            raise LimitError("with parameters, this recurrence is past the limit of size: lower a power")
    padded: Vector = [*current, *[ZERO] * order]
    return tuple(-c for c in padded[1 : order + 1])


def without_zero_roots(coefficients: Coefficients) -> Coefficients:
    while coefficients and not coefficients[-1]:
        coefficients = coefficients[:-1]
    return coefficients


def factors(coefficients: Coefficients) -> list[tuple[Coefficients, int]]:
    """Each with its multiplicity, the shortest first. Without square roots, they are irreducible."""
    found: list[tuple[Coefficients, int]]
    if (plain := as_polynomial(coefficients)) is not None:
        found = [(from_polynomial(factor), count) for factor, count in plain.factor()[1]]
    elif any(isinstance(c, Surd) for c in coefficients):
        found = _factors_with_roots(monic(coefficients))
    else:
        found = [(_monic(factor), count) for factor, count in _cleared(coefficients).factor()[1]]
    found = [pair for pair in found if pair[0]]
    return sorted(found, key=lambda pair: (len(pair[0]), str(pair[0]))) if found[1:] else found


def quadratic_roots(coefficients: Coefficients) -> tuple[Scalar, Scalar]:
    p, discriminant = coefficients[0], coefficients[0] ** 2 + coefficients[1] * 4
    below = quotient(discriminant.bottom) if isinstance(discriminant, RationalFunction) else ONE
    root = square_root(discriminant * below * below) / below
    return (p + root) / fmpq(2), (p - root) / fmpq(2)


def common_multiple(recurrences: Iterable[Coefficients]) -> Coefficients:
    recurrences = list(recurrences)
    if len(plain := [f for f in map(as_polynomial, recurrences) if f is not None]) == len(recurrences):
        return from_polynomial(reduce(lambda f, g: f * (g // f.gcd(g)), plain, fmpq_poly([1])))
    counts: dict[Coefficients, int] = {}
    distinct = list(dict.fromkeys(recurrences))
    if any(isinstance(c, Surd) for one in distinct for c in one):
        multiple: Vector = [ONE]
        for polynomial in map(monic, distinct):
            multiple = convolved(multiple, long_division(polynomial, common_divisor(polynomial, multiple))[0])
        return as_recurrence(multiple)
    for factor, multiplicity in (pair for one in distinct for pair in factors(one)):
        counts[factor] = max(multiplicity, counts.get(factor, 0))
    return recurrence_product(factor for factor, multiplicity in counts.items() for _ in range(multiplicity))


def recurrence_product(recurrences: Iterable[Coefficients]) -> Coefficients:
    product: Vector = [ONE]
    for coefficients in recurrences:
        product = convolved(product, monic(coefficients))
    return as_recurrence(product)


def as_polynomial(coefficients: Coefficients) -> fmpq_poly | None:
    """None if there is a parameter."""
    plain = rationals(coefficients)
    return None if plain is None else -fmpq_poly([*reversed(plain), -1])


def from_polynomial(polynomial: fmpq_poly) -> Coefficients:
    return tuple((polynomial / -polynomial.leading_coefficient()).coeffs()[-2::-1])


def power_of_z(coefficients: Coefficients, j: int) -> Vector:
    """Return weights ρ with w(j) = Σ ρ[i]·w(i) for every sequence of this recurrence, in log j steps."""
    d = len(coefficients)
    if coefficients and coefficients[-1] and (f := as_polynomial(coefficients)) is not None:
        if j >= 0:
            return _z_to_the(j, f)
        # z^j·z^(1−d) is a power of 1/z, which is a root of the reversed polynomial.
        return _z_to_the(d - 1 - j, fmpq_poly(f.coeffs()[::-1]))[::-1]
    power: Vector = [ONE, *[ZERO] * (d - 1)]
    direction = 1 if j > 0 else -1
    for bit in f"{abs(j):b}":
        power = doubled(coefficients, power, int(bit) * direction)
    return power


def _z_to_the(exponent: int, f: fmpq_poly) -> Vector:
    """Return the coefficients of z^exponent modulo f, by squaring for each bit after the leading ones."""
    squarings = max(exponent.bit_length() - _LEADING_BITS, 0)
    found = fmpq_poly([1]).left_shift(exponent >> squarings) % f
    for place in reversed(range(squarings)):
        found = (found * found).left_shift(exponent >> place & 1) % f
    return [*found.coeffs(), *[ZERO] * (f.degree() - len(found))]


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


def _factors_with_roots(rest: Vector) -> list[tuple[Coefficients, int]]:
    """What it shares with each factor of its norm."""
    found: Counter[Coefficients] = Counter()
    for factor, _ in factors(as_recurrence(without_roots(rest))):
        while (shared := common_divisor(rest, monic(factor)))[1:]:
            found[as_recurrence(shared)] += 1
            rest = long_division(rest, shared)[0]
    return list(found.items())


def _cleared(coefficients: Coefficients) -> fmpq_mpoly:
    polynomial: Scalar = ONE
    for c in coefficients:
        polynomial = polynomial * quotient(Z) - c
    return top_and_bottom(norm(polynomial))[0]


def _monic(polynomial: fmpq_mpoly) -> Coefficients:
    rising = []
    while polynomial:
        polynomial, rest = polynomial // Z, polynomial % Z
        rising.append(rest)
    return tuple(quotient(-c, rising[-1]) for c in rising[-2::-1])


def sum_to_infinity(c: Coefficients, terms: Vector) -> Scalar:
    """The generating function at 1 of the sequence with this recurrence and these first terms."""
    return added([terms[i] - inner(c, terms[:i][::-1]) for i in range(len(c))]) / (1 - added(list(c)))


def recurrence_within(order: int, term: Callable[[int], Scalar]) -> tuple[Coefficients, Vector]:
    """The shortest recurrence of term(0), term(1), …, which is known to have at most this order, and those
    terms.

    Twice as many terms as the order fix it. Spare ones show if the order was counted too low.
    """
    terms = [term(i) for i in range(2 * order + 2)]
    if len(c := shortest_recurrence(terms)) > order:
        raise Fault("a recurrence is longer than its count of roots")
    return c, terms
