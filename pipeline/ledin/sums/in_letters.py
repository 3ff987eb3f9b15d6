"""The solver's rows P(m,n) where the recurrence or the weight has letters.

The summand obeys a recurrence of its own, for which `telescoping.py` gives the rows c(t) as polynomials in
the shift z. Putting e·B^j for z^j makes them rows of B. As P(m,n) = Σ(t) binom(m,t)·c(t)·n^(m−t), each P(m,n)
is m times the integral of the one before, plus c(m).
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
from ledin.sums.telescoping import generating_rows, rows_on_one


def polynomials(g: Summand, degrees: Sequence[int]) -> Iterator[list[Number]]:
    """Yield P1, P2, … for each of these m, which rise.

    >>> from ledin.algebra.numbers.quotient import letter
    >>> from ledin.algebra.recurrences.recurrence import Recurrence
    >>> next(polynomials(Summand(Recurrence.horadam(ZERO, ONE, letter("k"), -ONE)), [2]))[1]
    (n^2*k^2 - 4*n*k + 8)/(k^3)
    """
    recurrence, basis = own_recurrence(g)
    on_one = [times_matrix(row, basis) for row in cast(Matrix, rows_on_one(cast(Coefficients, recurrence)))]
    wanted = set(degrees)
    regular: list[Number] = [ZERO] * len(g.exponents)
    for m, c in enumerate(generating_coefficients(g, degrees[-1])):
        regular = [in_n.integral(P * m) + at_zero for P, at_zero in zip(regular, c, strict=True)]
        if m in wanted and not on_one:
            yield regular
        elif m in wanted:
            factors = list(map(polynomial_in_n, degenerate_polynomials(len(on_one), m)))
            yield [P + part for P, part in zip(regular, times_matrix(factors, on_one), strict=True)]


def generating_coefficients(g: Summand, max_m: int) -> Matrix:
    """Return the rows c(0), …, c(max_m), with an entry for each state."""
    recurrence, basis = own_recurrence(g)
    in_z = cast(Matrix, generating_rows(cast(Coefficients, recurrence), max_m))
    return [times_matrix(row, basis) for row in in_z]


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
