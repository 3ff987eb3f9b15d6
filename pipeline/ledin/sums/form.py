"""A closed form, as it is stored and as people read it.

The strict form is T(n) = P(n)·B^n·u + constant. In a degenerate sum some of it is a plain polynomial in
disguise, such as n·(M(n+1) − 2M(n)) = n for Mersenne numbers. The reading form shows it as one.
"""

from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq_mat, fmpq_poly

from ledin.algebra.numbers.exact import Number, parts
from ledin.algebra.numbers.gaussian import from_parts
from ledin.algebra.numbers.polynomials import binomial, times_matrix
from ledin.sums.splitting import Splitting
from ledin.sums.summand import Exponents, Summand

Coefficients: TypeAlias = list[Number]  # of n^0, n^1, …, without zeros at the end


@dataclass(frozen=True)
class ClosedForm:
    """Σ(k=1..n) f(k)·summand(k) in the strict form."""

    summand: Summand
    f: fmpq_poly
    P: list[fmpq_poly]  # one polynomial for each state of summand.B
    constant: Number

    @property
    def terms(self) -> dict[Exponents, Coefficients]:
        return _by_monomial(self.summand, self.P)


@dataclass(frozen=True)
class Reading:
    """T(n) = x^n·Σ(terms) polynomial(n)·Π(i) w(hn+r+i)^exponents[i] + plain(n)."""

    summand: Summand
    f: fmpq_poly
    terms: dict[Exponents, Coefficients]
    plain: Coefficients


def reading(form: ClosedForm, splitting: Splitting) -> Reading:
    """Return the form with the part that lies on Z folded into a polynomial. `splitting` is that of its B."""
    summand = form.summand
    P = list(form.P)
    plain = [fmpq_poly([part]) for part in parts(form.constant)]  # the real part, and the imaginary one
    if splitting.depth:
        for part, u in enumerate(summand.columns):
            plain[part] += _on_Z(P, u, splitting)
        P = times_matrix(P, splitting.regular)
    if summand.w.constant and summand.x == 1:  # the last monomial is the state that stays 1
        for part in range(len(summand.columns)):
            last = (part + 1) * len(summand.exponents) - 1
            plain[part] += P[last]
            P[last] = fmpq_poly()
    return Reading(summand, form.f, _by_monomial(summand, P), _joined(plain))


def _on_Z(P: list[fmpq_poly], u: fmpq_mat, splitting: Splitting) -> fmpq_poly:
    """Return P(n)·B^n·Z·u, where B^n = Σ(j) binom(n,j)·N^j."""
    total = fmpq_poly()
    column = splitting.Z * u
    for j in range(splitting.depth):
        total += times_matrix(P, column)[0] * binomial(fmpq_poly([0, 1]), j)
        column = splitting.N * column
    return total


def _by_monomial(summand: Summand, P: list[fmpq_poly]) -> dict[Exponents, Coefficients]:
    count = len(summand.exponents)
    return {exponents: _joined(P[i::count]) for i, exponents in enumerate(summand.exponents)}


def _joined(polynomials: list[fmpq_poly]) -> Coefficients:
    """The coefficients of a polynomial that is given as its real part and perhaps an imaginary one."""
    length = max(polynomial.length() for polynomial in polynomials)
    return [from_parts(*(polynomial[j] for polynomial in polynomials)) for j in range(length)]
