"""The solver's answer for any g that obeys one recurrence, also one with parameters:

    Σ(k=1..n) f(k)·g(k) = Σ(i) P[i](n)·g(n+i) + Σ(i) Q[i](n)·g(i) + a constant.

Q is the part on the root 1, and P has the solver's rows c(t). A row is a polynomial in the shift z, modulo
the recurrence. FLINT has no series over rational functions, so with parameters the rows come one by one from
the solver's identity, which reads c(t)·(z − 1) = Σ(s<t) binom(t,s)·(−1)^(t−s)·c(s).
"""

from collections.abc import Mapping
from math import comb

from flint import fmpq, fmpq_mat, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.polynomials import binomial
from ledin.algebra.numbers.scalars import Scalar, Vector, added, combination, rationals
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import memoised
from ledin.sums.solver import solve, sum_to_n


def telescoped(recurrence: Coefficients, f: Mapping[int, Scalar]) -> tuple[list[Vector], list[Vector]]:
    """Return P and Q, each polynomial with its coefficients from n^0 up. f holds the coefficient of each k^m.

    >>> telescoped((ONE, ONE), {1: ONE})[0]  # Σ k·F(k) = (n−1)F(n) + (n−2)F(n+1) + 2
    [[-1, 1], [-2, 1]]
    """
    return _away_from_one(recurrence, f), _on_one(recurrence, f)


def _away_from_one(recurrence: Coefficients, f: Mapping[int, Scalar]) -> list[Vector]:
    """Return P, in which k^m gives n^j the row binom(m,j)·c(m−j)."""
    rows = generating_rows(recurrence, max(f))
    P: list[Vector] = [[ZERO] * (max(f) + 1) for _ in recurrence]
    for m, scale in f.items():
        weight = scale
        for j in range(m + 1):
            for polynomial, c in zip(P, rows[m - j], strict=True):
                polynomial[j] = polynomial[j] + c * weight
            weight = weight * fmpq(m - j, j + 1)
    return P


def _on_one(recurrence: Coefficients, f: Mapping[int, Scalar]) -> list[Vector]:
    """Return Q. On the root 1, g(k) is a polynomial Σ(i) binom(k,i)·rows[i], summed by Faulhaber's rule."""
    rows = rows_on_one(recurrence)
    Q: list[Vector] = [[ZERO] * (max(f) + len(rows) + 1) for _ in recurrence] if rows else []
    for m, scale in f.items():
        for i, row in enumerate(rows):
            for j, c in enumerate(sum_to_n(binomial(fmpq_poly([0, 1]), i), m).coeffs()):
                for polynomial, entry in zip(Q, row, strict=True):
                    polynomial[j] = polynomial[j] + entry * scale * c
    return Q


def rows_on_one(recurrence: Coefficients) -> list[Vector]:
    """Return Z·(z − 1)^j for each j below the multiplicity of the root 1, where Z projects onto that root."""
    return _projections(recurrence)[1] if sum(recurrence, start=ZERO) == 1 else []


def inverse_of_a_difference(recurrence: Coefficients) -> Vector:
    """Return 1/(z − 1) by its coefficients of 1, z, z², …. On the root 1 it is 0."""
    return _projections(recurrence)[0]


@memoised(64)
def generating_rows(recurrence: Coefficients, max_m: int) -> list[Vector]:
    """Return c(0), …, c(max_m), each by its coefficients of 1, z, z², …."""
    if (plain := rationals(recurrence)) is not None:
        companion = fmpq_mat(Recurrence(tuple(plain), tuple(plain)).matrix())  # type: ignore[arg-type]
        return [list(row) for row in zip(*solve(companion, max_m).c, strict=True)]
    by_power = _shifts(_projections(recurrence)[0], recurrence)
    rows = [_times_z(by_power[0], recurrence)]
    for t in range(1, max_m + 1):
        weights = [ONE * (comb(t, s) * (-1) ** (t - s)) for s in range(t)]
        rows.append(_weighted(_weighted(weights, rows), by_power))
    return rows


@memoised(64)
def _projections(recurrence: Coefficients) -> tuple[Vector, list[Vector]]:
    """The inverse of z − 1 away from the root 1, and Z·(z − 1)^j for the projection Z onto that root."""
    depth, rest = 0, [ONE, *(-c for c in recurrence)]
    while not sum(rest, start=ZERO):
        depth, rest = depth + 1, [sum(rest[: i + 1], start=ZERO) for i in range(len(rest) - 1)]
    one: Vector = [ONE, *[ZERO] * (len(recurrence) - 1)]
    powers = _differences(one, recurrence, 2 * depth + 2)
    weights = combination(_shifts(powers[-1], recurrence), powers[depth]) or []
    inverse = _weighted(weights, _shifts(powers[depth], recurrence))
    away = _differences(inverse, recurrence, 2)[1]
    return inverse, _differences([a - b for a, b in zip(one, away, strict=True)], recurrence, depth)


def _times_z(row: Vector, recurrence: Coefficients) -> Vector:
    lower: list[Scalar] = [ZERO, *row[:-1]]
    return [entry + row[-1] * c for entry, c in zip(lower, reversed(recurrence), strict=True)]


def _shifts(row: Vector, recurrence: Coefficients) -> list[Vector]:
    rows = [row]
    while len(rows) < len(row):
        rows.append(_times_z(rows[-1], recurrence))
    return rows


def _differences(row: Vector, recurrence: Coefficients, count: int) -> list[Vector]:
    rows = []
    for _ in range(count):
        rows.append(row)
        row = [a - b for a, b in zip(_times_z(row, recurrence), row, strict=True)]
    return rows


def _weighted(weights: list[Scalar], rows: list[Vector]) -> Vector:
    return [
        added([a * b for a, b in zip(weights, column, strict=True)]) for column in zip(*rows, strict=True)
    ]
