"""Compares stored values with the formulas of the paper, as a second computation beside the proof.

Whole tables are compared up to m = 100 with the recursions of Theorem 3, wherever p ≠ q + 1. Ledin's table,
which is that of the Fibonacci and Lucas numbers, is compared as far with Theorem 1 and with the Eulerian
forms too. The other theorems give the value of a sum, and are compared with each form at one n for small m.
"""

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import real
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import memoised
from ledin.sums import paper
from ledin.sums.summand import Summand

MAX_M = 100
_SMALL_M = 4
_SMALL_STEP = 5
_SMALL_SHIFT = 50
_N = 3
_GOLDEN = (fmpq(1), fmpq(-1))  # p and q of Ledin's table
_FIBONACCI = (fmpq(0), fmpq(1))  # a and b
_LUCAS = (fmpq(2), fmpq(1))

Checks = Iterator[tuple[str, bool]]  # the name of each result, with whether it agrees


def disputed_polynomials(w: Recurrence, m: int, max_m: int, P: Sequence[fmpq_poly]) -> str | None:
    """Return the name of a result that disagrees with P1 and P2 for this m, if any does.

    `max_m` is the last m that will be asked for, so that each recursion runs only once.
    """
    _, _, p, q = _parameters(w)
    if m > MAX_M or p == q + 1:
        return None
    return _first_dispute(_polynomial_checks(m, min(max_m, MAX_M), p, q, tuple(P)))


def disputed_constant(sequence: Recurrence, r: int, constants: Sequence[fmpq]) -> tuple[int, str] | None:
    """Return the least m at which C(m,r) disagrees with a result, with that result's name, if any does."""
    if not sequence.is_horadam:
        return None
    for name, route in _constant_routes(sequence, r, min(MAX_M, len(constants) - 1)):
        for m, value in enumerate(route):
            if value != constants[m]:
                return m, name
    return None


def disputed_form(g: Summand, m: int, P: Sequence[fmpq_poly], constant: fmpq) -> str | None:
    """Return the name of a theorem that disagrees with this form of Σ k^m·g(k) at one n, if any does."""
    if not g.w.is_horadam or g.s != 1 or m > _SMALL_M or abs(g.h) > _SMALL_STEP or abs(g.r) > _SMALL_SHIFT:
        return None
    return _first_dispute(_form_checks(g, m, P, constant))


def _first_dispute(checks: Checks) -> str | None:
    return next((name for name, agrees in checks if not agrees), None)


def _polynomial_checks(m: int, max_m: int, p: fmpq, q: fmpq, P: tuple[fmpq_poly, ...]) -> Checks:
    P1, P2 = _theorem_3(max_m, p, q)
    yield "Theorem 3", (P1[m], P2[m]) == P
    if (p, q) == _GOLDEN:
        P1, P2, _, _ = _theorem_1(max_m)
        yield "Theorem 1", (P1[m], P2[m]) == P
    if (p, q) == _GOLDEN or m <= _SMALL_M:
        yield "Eulerian forms", paper.explicit_polynomials(m, p, q) == P


def _constant_routes(sequence: Recurrence, r: int, max_m: int) -> Iterator[tuple[str, list[fmpq]]]:
    """Yield each result that applies, with the constants that it gives from m = 0 on."""
    a, b, p, q = _parameters(sequence)
    if p == q + 1:
        return
    w = paper.horadam(a, b, p, q)
    yield "Theorem 3", paper.theorem_3_constants(max_m, r, w, p, q)
    is_ledins = (p, q) == _GOLDEN and (a, b) in (_FIBONACCI, _LUCAS) and r == 0
    if is_ledins:
        _, _, C, K = _theorem_1(max_m)
        yield "Theorem 1", C if (a, b) == _FIBONACCI else K
    last_m = max_m if is_ledins else min(max_m, _SMALL_M)
    yield "Eulerian forms", [paper.explicit_constant(m, r, w, p, q) for m in range(last_m + 1)]


def _form_checks(g: Summand, m: int, P: Sequence[fmpq_poly], constant: fmpq) -> Checks:
    """Yield each of Theorems 2 and 4 to 7 whose conditions hold, with whether it gives the form's value."""
    a, b, p, q = _parameters(g.w)
    w = paper.horadam(a, b, p, q)
    x, h, r = real(g.x), g.h, g.r
    value = x**_N * (P[0](_N) * w(h * _N + r) + P[1](_N) * w(h * _N + r + 1)) + constant
    V = paper.V(p, q)(h)
    if x * V == 1:
        yield "Theorem 6", value == paper.theorem_6(m, _N, r, h, w, p, q)
    if x != 1 or not 1 - V + q**h:
        return
    yield "Theorem 7", value == paper.theorem_7(m, _N, r, h, w, p, q)
    if h != 1 or p != 1:
        return
    is_lucas_sequence = (a, b) in (_FIBONACCI, _LUCAS)
    if q == -1 and is_lucas_sequence:
        yield "Theorem 2", value == paper.theorem_2(m, _N, r, w)
    if r == 0:
        yield "Theorem 4", value == paper.theorem_4(m, _N, w, q)
    if r == 0 and is_lucas_sequence:
        yield "Theorem 5", value == paper.theorem_5(m, _N, w, q)


_theorem_1 = memoised(1)(paper.theorem_1)
_theorem_3 = memoised(2)(paper.theorem_3)


def _parameters(w: Recurrence) -> list[fmpq]:
    return [real(value) for value in (*w.initial, *w.pq)]
