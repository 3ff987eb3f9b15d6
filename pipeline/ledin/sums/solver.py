"""The one solver: the row P(n) of polynomials with P(n)·B − P(n−1) = n^m·e·B.

That identity makes Σ(k=1..n) k^m·e·B^k·u telescope to P(n)·B^n·u − P(0)·u.

Away from the eigenvalue 1, P(m,n) = Σ(t) binom(m,t)·c(t)·n^(m−t). The rows c(t) are the derivatives at
y = 0 of −Σ(k≥1) E^k·e·B^k with E = exp(y), a rational function of E, so one division of power series
gives every m at once. On the eigenvalue 1 the sum is a polynomial Q(n), and that part of P is Q(n)·B^−n.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ledin.algebra.numbers.exact import Number
from ledin.algebra.numbers.gaussian import from_parts
from ledin.algebra.numbers.polynomials import binomial, polynomial_from
from ledin.sums.form import ClosedForm
from ledin.sums.series import quotients
from ledin.sums.splitting import Splitting, identity, split
from ledin.sums.summand import Summand

_n = fmpq_poly([0, 1])


@dataclass(frozen=True)
class SolvedRows:
    """Every P(m,n) of one matrix B, up to some m."""

    splitting: Splitting
    c: list[list[fmpq]]  # c[i][t] is entry i of the row c(t)

    def row(self, m: int) -> list[fmpq_poly]:
        binomials = (fmpz_poly([1, 1]) ** m).coeffs()
        P = [polynomial_from([c[m - j] * b for j, b in enumerate(binomials)]) for c in self.c]
        for part, direction in self._degenerate_parts(m):
            P = [entry + part * weight for entry, weight in zip(P, direction, strict=True)]
        return P

    def constants(self, u: fmpq_mat, max_m: int) -> list[fmpq]:
        """−P(m,0)·u for m = 0..max_m."""
        rows = fmpq_mat([c[: max_m + 1] for c in self.c]).transpose()
        return (rows * -u).entries()

    def _degenerate_parts(self, m: int) -> Iterator[tuple[fmpq_poly, list[fmpq]]]:
        """Q(n)·B^−n as a sum over j of a polynomial times the row e·Z·N^j."""
        power = self.splitting.Z
        for polynomial in degenerate_polynomials(self.splitting.depth, m):
            yield polynomial, power.tolist()[0]
            power = power * self.splitting.N


def solve(B: fmpq_mat, max_m: int) -> SolvedRows:
    splitting = split(B)
    return SolvedRows(splitting, _generating_coefficients(B, splitting, identity(B.nrows()), max_m))


def closed_form(summand: Summand, f: fmpq_poly) -> ClosedForm:
    """Return the form of Σ(k=1..n) f(k)·summand(k).

    >>> from ledin.algebra.recurrences.recurrence import Recurrence
    >>> form = closed_form(Summand(Recurrence.horadam(*map(fmpq, (0, 1, 1, -1)))), fmpq_poly([0, 1]))
    >>> [P.coeffs() for P in form.P], form.constant  # Σ k·F(k) = (n−1)F(n) + (n−2)F(n+1) + 2
    ([[-1, 1], [-2, 1]], 2)
    """
    solution = solve(summand.B, max(f.degree(), 0))
    P = [fmpq_poly()] * summand.B.nrows()
    for m, coefficient in enumerate(f.coeffs()):
        if coefficient:
            P = [entry + coefficient * part for entry, part in zip(P, solution.row(m), strict=True)]
    at_zero = fmpq_mat([[entry[0] for entry in P]])
    return ClosedForm(summand, f, P, from_parts(*(-(at_zero * u)[0, 0] for u in summand.columns)))


def constants(summand: Summand, max_m: int) -> list[Number]:
    """The constants alone, for m = 0..max_m: one series in place of one for each state."""
    B = summand.B
    columns = fmpq_mat([(-u).entries() for u in summand.columns]).transpose()
    series = _generating_coefficients(B, split(B), columns, max_m)
    return [from_parts(*values) for values in zip(*series, strict=True)]


def degenerate_polynomials(depth: int, m: int) -> list[fmpq_poly]:
    """Return, for each j below the depth, the polynomial that multiplies the row e·Z·N^j in Q(n)·B^−n."""
    sums = [sum_to_n(binomial(_n, i), m) for i in range(depth)]
    return [sum((sums[i] * binomial(-_n, j - i) for i in range(j + 1)), fmpq_poly()) for j in range(depth)]


def _generating_coefficients(
    B: fmpq_mat, splitting: Splitting, columns: fmpq_mat, max_m: int
) -> list[list[fmpq]]:
    """c(t)·u for t = 0..max_m, for each column u of `columns`."""
    denominator = fmpq_poly(B.charpoly().coeffs()[::-1])
    while not denominator(1):
        denominator //= 1 - _n
    row = fmpq_mat(splitting.regular.tolist()[:1])
    heads = [[fmpq()] * columns.ncols()]
    for _ in range(denominator.degree()):
        row = row * B
        heads.append((row * -columns).entries())
    numerators = (denominator.mul_low(fmpq_poly(list(head)), len(heads)) for head in zip(*heads, strict=True))
    return list(quotients(numerators, denominator, max_m + 1))


def sum_to_n(factor: fmpq_poly, m: int) -> fmpq_poly:
    """Σ(k=1..n) k^m·factor(k), by Faulhaber's formula."""
    summand = factor.left_shift(m)
    total = summand
    for j, coefficient in enumerate(summand.coeffs()):
        if coefficient:
            total += fmpq_poly.bernoulli_poly(j + 1) * coefficient / (j + 1)
    return total - total[0]
