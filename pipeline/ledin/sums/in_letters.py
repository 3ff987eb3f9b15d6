"""The solver's rows P(m,n) where the recurrence or the weight has letters.

As P(m,n) = Σ(t) binom(m,t)·c(t)·n^(m−t), each P(m,n) is I(n) + c(m), where I is m times the integral of the
row before. At n = 0 the solver's identity reads c(m)·(B − 1) = I(−1), and for m = 0 it is c(0)·(B − 1) = e·B.
The summand obeys a recurrence of its own, for which `telescoping.py` gives the inverse of B − 1 as a
polynomial in B, and the part on the eigenvalue 1.
"""

from collections.abc import Iterator, Sequence
from typing import cast

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.algebra.numbers.quotient import polynomial_in_n, total
from ledin.algebra.numbers.scalars import Vector, combination
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.algebra.recurrences.recurrence import Matrix
from ledin.sums.solver import degenerate_polynomials
from ledin.sums.summand import Summand
from ledin.sums.telescoping import inverse_of_a_difference, rows_on_one


def polynomials(g: Summand, degrees: Sequence[int]) -> Iterator[list[Number]]:
    """Yield P1, P2, … for each of these m, which rise.

    >>> from ledin.algebra.numbers.quotient import letter
    >>> from ledin.algebra.recurrences.recurrence import Recurrence
    >>> next(polynomials(Summand(Recurrence.horadam(ZERO, ONE, letter("k"), -ONE)), [2]))[1]
    (n^2*k^2 - 4*n*k + 8)/(k^3)
    """
    recurrence, basis = own_recurrence(g)
    own = cast(Coefficients, recurrence)
    on_one = [times_matrix(row, basis) for row in cast(Matrix, rows_on_one(own))]
    inverse = _polynomial_in(g.matrix, cast(list[Number], inverse_of_a_difference(own)))
    wanted = set(degrees)
    regular = times_matrix(g.matrix[0], inverse)
    for m in range(degrees[-1] + 1):
        if m:
            integrals = [in_n.integral(P * m) for P in regular]
            c = times_matrix([in_n.at(one, -1) for one in integrals], inverse)
            regular = [one + at_zero for one, at_zero in zip(integrals, c, strict=True)]
        if m in wanted and not on_one:
            yield regular
        elif m in wanted:
            factors = list(map(polynomial_in_n, degenerate_polynomials(len(on_one), m)))
            yield [P + part for P, part in zip(regular, times_matrix(factors, on_one), strict=True)]


def own_recurrence(g: Summand) -> tuple[tuple[Number, ...], Matrix]:
    """Return the shortest recurrence that g obeys for all first terms, and e·B^j for j below its order."""
    row: list[Number] = [ONE, *[ZERO] * (len(g.exponents) - 1)]
    basis: Matrix = []
    weights = None
    while weights is None:
        basis.append(row)
        row = times_matrix(row, g.matrix)
        weights = weights_for(row, basis)
    return tuple(reversed(weights)), basis


def weights_for(target: list[Number], rows: Matrix) -> list[Number] | None:
    """Return the weights with which the rows add up to the target, or None if there are none."""
    return cast("list[Number] | None", combination(cast(list[Vector], rows), cast(Vector, target)))


def times_matrix(row: Sequence[Number], matrix: Matrix) -> list[Number]:
    columns = zip(*matrix, strict=True)
    return [total(a * b for a, b in zip(row, column, strict=True) if a and b) for column in columns]


def _polynomial_in(matrix: Matrix, coefficients: list[Number]) -> Matrix:
    """Return the sum of these multiples of the powers 0, 1, 2, … of the matrix."""
    rows = []
    for i in range(len(matrix)):
        by_power: Matrix = [[ONE if j == i else ZERO for j in range(len(matrix))]]
        while len(by_power) < len(coefficients):
            by_power.append(times_matrix(by_power[-1], matrix))
        rows.append(times_matrix(coefficients, by_power))
    return rows
