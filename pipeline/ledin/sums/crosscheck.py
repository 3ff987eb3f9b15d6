"""Compares stored values with every formula of the paper that applies to them, for small parameters."""

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import parts
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.sums import paper
from ledin.sums.summand import Summand

MAX_M = 4
_N = 3


def disputed_form(g: Summand, m: int, P: Sequence[fmpq_poly], constant: fmpq) -> str | None:
    """The name of a result that disagrees with this form of Σ k^m·g(k), if any."""
    if not g.w.is_horadam or g.s != 1 or m > MAX_M or abs(g.h) > 5 or abs(g.r) > 50:
        return None
    return next((name for name, agrees in _form_checks(g, m, P, constant) if not agrees), None)


def disputed_constant(sequence: Recurrence, r: int, constants: Sequence[fmpq]) -> int | None:
    """An m at which C(m,r) disagrees with the paper, if any."""
    if not sequence.is_horadam:
        return None
    a, b, p, q = _parameters(sequence)
    if p == q + 1:
        return None
    w, top = paper.horadam(a, b, p, q), min(MAX_M, len(constants) - 1)
    routes = [
        paper.theorem_3_constants(top, r, w, p, q),
        [paper.explicit_constant(m, r, w, p, q) for m in range(top + 1)],
    ]
    if b == p == -q == 1 and r == 0 and a in (0, 2):
        routes.append(paper.theorem_1(top)[3] if a else paper.theorem_1(top)[2])
    return next((m for route in routes for m, value in enumerate(route) if value != constants[m]), None)


def _form_checks(g: Summand, m: int, P: Sequence[fmpq_poly], constant: fmpq) -> Iterator[tuple[str, bool]]:
    a, b, p, q = _parameters(g.w)
    w, x, h, r = paper.horadam(a, b, p, q), parts(g.x)[0], g.h, g.r
    value = x**_N * (P[0](_N) * w(h * _N + r) + P[1](_N) * w(h * _N + r + 1)) + constant
    V = paper.V(p, q)(h)
    if x * V == 1:
        yield "Theorem 6", value == paper.theorem_6(m, _N, r, h, w, p, q)
    if x != 1 or not 1 - V + q**h:
        return
    yield "Theorem 7", value == paper.theorem_7(m, _N, r, h, w, p, q)
    if h != 1:
        return
    yield "Theorem 3", list(P) == [route[m] for route in paper.theorem_3(m, p, q)]
    yield "explicit P1 and P2", tuple(P) == paper.explicit_polynomials(m, p, q)
    is_lucas_sequence = a in (0, 2) and b == 1
    if p == -q == 1:
        yield "Theorem 1", list(P) == [route[m] for route in paper.theorem_1(m)[:2]]
        yield "Theorem 2", not is_lucas_sequence or value == paper.theorem_2(m, _N, r, w)
    if p == 1 and r == 0:
        yield "Theorem 4", value == paper.theorem_4(m, _N, w, q)
        yield "Theorem 5", not is_lucas_sequence or value == paper.theorem_5(m, _N, w, q)


def _parameters(w: Recurrence) -> list[fmpq]:
    return [parts(value)[0] for value in (*w.initial, *w.pq)]
