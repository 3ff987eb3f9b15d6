"""The formulas of K. Adegoke, "On Ledin and Brousseau's summation problems" (arXiv:2108.04113).

They are written as plainly as the paper states them, as a second route to the solver's numbers. They
are slow, and raise ZeroDivisionError where the paper's conditions fail. Parameters are rational.
"""

from collections.abc import Callable
from functools import cache
from math import comb
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_poly

from ledin.caches import memoised

Terms: TypeAlias = Callable[[int], fmpq]
Value = TypeVar("Value", fmpq, fmpq_poly)

_n = fmpq_poly([0, 1])
_ZERO = fmpq(0)


@memoised(None)
def A(i: int, j: int) -> int:
    """The Eulerian number A(i,j), with A(0,0) = 1 (OEIS A123125)."""
    return int(sum((-1) ** t * comb(i + 1, t) * (j - t) ** i for t in range(j + 1)))


def horadam(a: fmpq, b: fmpq, p: fmpq, q: fmpq) -> Terms:
    @cache
    def w(j: int) -> fmpq:
        if j < 0:
            return (p * w(j + 1) - w(j + 2)) / q
        return (a, b)[j] if j < 2 else p * w(j - 1) - q * w(j - 2)

    return w


def U(p: fmpq, q: fmpq) -> Terms:
    return horadam(fmpq(0), fmpq(1), p, q)


def V(p: fmpq, q: fmpq) -> Terms:
    return horadam(fmpq(2), p, p, q)


def _recursion(
    max_m: int, lead: fmpq, first: Callable[[int], Value], factor: Callable[[int], fmpq]
) -> list[Value]:
    """X(0..max_m) with lead·X(m) = first(m) − Σ(j<m) binom(m,j)·factor(m−j)·X(j)."""
    factors = list(map(factor, range(max_m + 1)))
    X: list[Value] = []
    for m in range(max_m + 1):
        value = first(m)
        for j in range(m):
            value -= comb(m, j) * factors[m - j] * X[j]
        X.append(value / lead)
    return X


def theorem_1(max_m: int) -> tuple[list[fmpq_poly], list[fmpq_poly], list[fmpq], list[fmpq]]:
    """P1, P2, C and K of the Fibonacci and Lucas numbers, for m = 0..max_m."""

    def factor(t: int) -> fmpq:
        return fmpq(2**t + 1)

    return (
        _recursion(max_m, fmpq(1), lambda m: (_n + 2) ** m, factor),
        _recursion(max_m, fmpq(1), lambda m: (_n + 1) ** m, factor),
        _recursion(max_m, fmpq(1), lambda m: fmpq(-1), factor),
        _recursion(max_m, fmpq(1), lambda m: fmpq(-(2 ** (m + 1) + 1)), factor),
    )


def theorem_2(m: int, n: int, r: int, w: Terms) -> fmpq:
    """Σ k^m·w(k+r), where w is the Fibonacci or the Lucas sequence."""
    total: fmpq = -int(m == 0) * w(r) + n**m * w(n + r + 2)
    total += fmpq(-1) ** (m + 1) * _eulerian(m, w, m + r + 1)
    for s in range(1, m + 1):
        total += fmpq(-1) ** s * comb(m, s) * fmpq(n) ** (m - s) * _eulerian(s, w, n + s + r + 1)
    return total


def theorem_3(max_m: int, p: fmpq, q: fmpq) -> tuple[list[fmpq_poly], list[fmpq_poly]]:
    """P1 and P2 for m = 0..max_m. Needs p ≠ q + 1."""
    return (
        _recursion(max_m, q - p + 1, lambda m: (_n + 2) ** m * q, lambda t: 2**t * q - p),
        _recursion(max_m, q - p + 1, lambda m: -((_n + 1) ** m), lambda t: 2**t * q - p),
    )


def theorem_3_constants(max_m: int, r: int, w: Terms, p: fmpq, q: fmpq) -> list[fmpq]:
    """C(m,r) for m = 0..max_m. Needs p ≠ q + 1."""
    return _recursion(max_m, q - p + 1, lambda m: -(2**m) * q * w(r) + w(r + 1), lambda t: 2**t * q - p)


def theorem_4(m: int, n: int, w: Terms, q: fmpq) -> fmpq:
    """Σ k^m·w(k) for p = 1."""
    u, v = U(fmpq(1), q), V(fmpq(1), q)

    def pair(s: int, i: int) -> fmpq:
        companion = _eulerian(s, lambda j: w(j + 1) - q * w(j - 1))
        return (v(i) * _eulerian(s, w) + u(i) * companion) / (2 * q ** (s + 1))

    total: fmpq = -int(m == 0) * w(0) - n**m * w(n + 2) / q + pair(m, m + 1)
    return total - sum((comb(m, s) * n ** (m - s) * pair(s, n + s + 1) for s in range(1, m + 1)), _ZERO)


def theorem_5(m: int, n: int, w: Terms, q: fmpq) -> fmpq:
    """Σ k^m·w(k), where w is one of the Lucas sequences U(1,q) and V(1,q)."""
    total: fmpq = -int(m == 0) * w(0) - n**m * w(n + 2) / q + _eulerian(m, w, m + 1) / q ** (m + 1)
    for s in range(1, m + 1):
        total -= comb(m, s) * n ** (m - s) * _eulerian(s, w, n + s + 1) / q ** (s + 1)
    return total


def theorem_6(m: int, n: int, r: int, h: int, w: Terms, p: fmpq, q: fmpq) -> fmpq:
    """Σ k^m·w(hk+r)/V(h)^k. Needs V(h) ≠ 0."""
    Vh = V(p, q)(h)

    def part(s: int, i: int) -> fmpq:
        return (Vh / q**h) ** (s + 1) * _eulerian(s, lambda j: w(h * (j + i + s + 1) + r) / Vh ** (j + i))

    total: fmpq = -int(m == 0) * w(r) - n**m * w(h * (n + 2) + r) / (q**h * Vh**n) + part(m, 0)
    return total - sum((comb(m, s) * n ** (m - s) * part(s, n) for s in range(1, m + 1)), _ZERO)


def theorem_7(m: int, n: int, r: int, h: int, w: Terms, p: fmpq, q: fmpq) -> fmpq:
    """Σ k^m·w(hk+r). Needs 1 − V(h) + q^h ≠ 0."""
    d = 1 - V(p, q)(h) + q**h
    total: fmpq = -int(m == 0) * w(r) - n**m * (w(h * (n + 1) + r) - q**h * w(h * n + r)) / d
    total += _double_sum(m, q**h, d, lambda i: w(h * i + r))
    for s in range(1, m + 1):
        total -= comb(m, s) * n ** (m - s) * _double_sum(s, q**h, d, lambda i: w(h * (i + n) + r))
    return total


def explicit_polynomials(m: int, p: fmpq, q: fmpq) -> tuple[fmpq_poly, fmpq_poly]:
    """P1 and P2 from Eulerian numbers. Needs p ≠ q + 1."""
    d = 1 - p + q
    P1, P2 = _n**m * q / d, -(_n**m) / d
    for s in range(1, m + 1):
        P1 += _n ** (m - s) * comb(m, s) * q * _double_sum_of_U(s, p, q, -1)
        P2 -= _n ** (m - s) * comb(m, s) * _double_sum_of_U(s, p, q, 0)
    return P1, P2


def explicit_constant(m: int, r: int, w: Terms, p: fmpq, q: fmpq) -> fmpq:
    """C(m,r) from Eulerian numbers. Needs p ≠ q + 1."""
    return -int(m == 0) * w(r) + _double_sum(m, q, 1 - p + q, lambda i: w(i + r))


def _eulerian(s: int, w: Terms, shift: int = 0) -> fmpq:
    """Σ(j=0..s) A(s,j)·w(j + shift)."""
    return sum((w(j + shift) * number for j, number in enumerate(_row_of_A(s))), _ZERO)


@memoised(None)
def _row_of_A(s: int) -> tuple[fmpq, ...]:
    return tuple(fmpq(A(s, j)) for j in range(s + 1))


def _double_sum(s: int, q: fmpq, d: fmpq, w: Terms) -> fmpq:
    """Σ(c=0..s+1) (−1)^c·binom(s+1,c)·q^c·Σ(j=0..s) A(s,j)·w(j−c), over d^(s+1)."""
    w = cache(w)
    return sum((comb(s + 1, c) * (-q) ** c * _eulerian(s, w, -c) for c in range(s + 2)), _ZERO) / d ** (s + 1)


@memoised(256)  # every m has it for each s up to m
def _double_sum_of_U(s: int, p: fmpq, q: fmpq, shift: int) -> fmpq:
    u = U(p, q)
    return _double_sum(s, q, 1 - p + q, lambda i: u(i + shift))
