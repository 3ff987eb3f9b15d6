"""A sequence as a sum over the roots of its recurrence: Σ(f) Σ(j) Σ(f(r) = 0) n^j·c(r)·r^n.

Each f is an irreducible factor, and c is a polynomial of lower degree. The sum of r^m over the roots of f is
itself a sequence with the recurrence f, so the c follow from linear equations without any root.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, Vector, combination, inner
from ledin.algebra.recurrences.characteristic import Coefficients, factors, power_of_z, quadratic_roots
from ledin.algebra.recurrences.euclid import as_recurrence, monic, without_roots
from ledin.errors import LimitError

MAX_FIELD_DEGREE = 50


class Component(NamedTuple):
    factor: Coefficients  # without square roots
    degree: int  # of n
    weights: tuple[Scalar, ...]  # of 1, r, r², … in c(r)

    def at(self, root: Scalar) -> Scalar:
        return reduce(lambda total, weight: root * total + weight, reversed(self.weights))


def components(coefficients: Coefficients, terms: Iterable[Scalar], first: int = 0) -> list[Component]:
    """Return the components that are not 0.

    The terms start at n = first, and are as many as the order or more.

    >>> from flint import fmpq
    >>> components((fmpq(1), fmpq(1)), [fmpq(2), fmpq(1)])  # the Lucas numbers
    [Component(factor=(1, 1), degree=0, weights=(1, 0))]
    """
    rational = as_recurrence(without_roots(monic(coefficients)))
    order = len(rational)
    values = list(terms)
    while len(values) < order:
        values.append(inner(coefficients, reversed(values)))
    slots = [(factor, j) for factor, multiplicity in factors(rational) for j in range(multiplicity)]
    basis = [row for factor, j in slots for row in _basis(factor, j, first, order)]
    weights = iter(combination(basis, values[:order]) or [])
    found = (Component(factor, j, tuple(islice(weights, len(factor)))) for factor, j in slots)
    return [component for component in found if any(component.weights)]


def _basis(factor: Coefficients, j: int, first: int, count: int) -> list[Vector]:
    """Return `count` values of n^j·Σ r^(n+i) from n = first on, for each i below the degree of the factor."""
    if len(factor) > MAX_FIELD_DEGREE:
        raise LimitError(f"the degree of a root is past the limit of {MAX_FIELD_DEGREE}")
    sums = _power_sums(factor, first, count + len(factor))
    return [[sums[t + i] * (first + t) ** j for t in range(count)] for i in range(len(factor))]


def exact_roots(factor: Coefficients) -> tuple[Scalar, ...]:
    """None beyond the second degree."""
    return factor if len(factor) == 1 else quadratic_roots(factor) if len(factor) == 2 else ()


def _power_sums(factor: Coefficients, first: int, count: int) -> Vector:
    """Σ r^m for m from `first` on, by Newton's identities."""
    sums: Vector = [fmpq(len(factor))]
    for m in range(1, len(factor)):
        sums.append(inner(factor, sums[:0:-1]) + factor[m - 1] * m)
    if first:
        sums = [inner(power_of_z(factor, first + i), sums) for i in range(len(factor))]
    while len(sums) < count:
        sums.append(inner(factor, reversed(sums)))
    return sums
