"""Proofs for all n of forms as they are given. Nothing here comes from the solver.

If P(n)·B − P(n−1) = f(n)·e·B as polynomials, then P(n)·B^n·u grows by f(n)·e·B^n·u from n − 1 to n. So with
the constant that makes T(0) = 0 the form equals the sum, by induction. A few direct sums guard against
a wrong B. Where B has the eigenvalue 1, P is unique only with P(0) = 0 on that part, which is checked too.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from ledin.algebra.numbers.exact import ZERO, Number, dot, real
from ledin.algebra.numbers.gaussian import from_parts
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.sums.summand import Summand

_n = fmpq_poly([0, 1])
_DIRECT_SUMS = 3


class Prover:
    """Proves forms of one summand, for any polynomial weight f."""

    def __init__(self, summand: Summand) -> None:
        self.summand = summand
        self.B = summand.B.tolist()
        size = len(self.B)
        power = fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])
        N = summand.B - power
        self.depth = 0  # by how much the degree of P may pass that of f
        while (power * N).rank() < power.rank():
            power, self.depth = power * N, self.depth + 1
        self._kernel = fmpq_mat(power.numer_denom()[0].nullspace()[0])

    def residual(self, f: fmpq_poly, P: Sequence[fmpq_poly]) -> list[fmpq_poly]:
        """P(n)·B − P(n−1) − f(n)·e·B, which is zero for a true form."""
        left = [P[0] - f, *P[1:]]
        return [
            sum((entry * row[j] for entry, row in zip(left, self.B, strict=True) if row[j]), -P[j](_n - 1))
            for j in range(len(P))
        ]

    def proves_row(self, f: fmpq_poly, P: Sequence[fmpq_poly]) -> bool:
        at_zero = fmpq_mat([[entry[0] for entry in P]])
        return not any(self.residual(f, P)) and not any((at_zero * self._kernel).entries())

    def matches_sums(self, f: fmpq_poly, P: Sequence[fmpq_poly], constant: Number) -> bool:
        """Whether the form gives 0 at n = 0, and the direct sum at the next few n."""
        count = len(self.summand.exponents)
        total: Number = ZERO
        for n, (value, monomials) in enumerate(self._first_values):
            total = total + f(n) * value if n else total
            row = [from_parts(*(entry(n) for entry in P[i::count])) for i in range(count)]
            if dot(row, monomials) + constant != total:
                return False
        return True

    @cached_property
    def _first_values(self) -> list[tuple[Number, list[Number]]]:
        """For small n, the summand and the values x^n·Π w(hn+r+i)^exponents[i], all without B."""
        g, values = self.summand, []
        for n in range(_DIRECT_SUMS + 1):
            w = g.w.terms(g.w.order, g.h * n + g.r)
            monomials = [prod(map(pow, w, exponents), start=g.x**n) for exponents in g.exponents]
            values.append((g.value(n), monomials))
        return values


def first_wrong_constant(w: Recurrence, r: int, constants: Sequence[fmpq]) -> int | None:
    """Return the least m at which `constants` are not C(0,r), C(1,r), …, or None when they all are.

    Σ(k≥0) w(k+r)·E^k is a rational function. Drop its partial fractions at E = 1 and its value at E = 0,
    and call the rest N/D. The constants are the derivatives of N/D at E = exp(y), y = 0, so they obey
    D·C = N, a product of power series. For a Horadam sequence that is the recursion of Theorem 3.
    """
    D = fmpq_poly([1, *(-real(c) for c in w.coefficients)]) * (1 - _n if w.constant else 1)
    N = D.mul_low(fmpq_poly([real(term) for term in w.terms(w.size, r)]), w.size)
    at_one = fmpq_poly([1])
    while not D(1):
        D, at_one = D // (1 - _n), at_one * (1 - _n)
    N = N * at_one.xgcd(D)[1] % D
    N -= D * N[0]
    count = len(constants)
    product = _taylor(_derivatives(D, count)).mul_low(_taylor(constants), count)
    wrong = product - _taylor(_derivatives(N, count))
    return next(m for m in range(count) if wrong[m]) if wrong else None


def _derivatives(polynomial: fmpq_poly, count: int) -> list[fmpq]:
    """Of polynomial(exp(y)) at y = 0."""
    values = []
    for _ in range(count):
        values.append(polynomial(1))
        polynomial = polynomial.derivative() * _n
    return values


def _taylor(derivatives: Sequence[fmpq]) -> fmpq_poly:
    numerators, denominator = fmpq_mat([list(derivatives)]).numer_denom()
    scale, coefficients = fmpz(1), []
    for m in reversed(range(len(derivatives))):
        coefficients.append(numerators[0, m] * scale)
        scale *= max(m, 1)
    return fmpq_poly(coefficients[::-1], denominator * scale)
