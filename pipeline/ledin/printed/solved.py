"""Series straight from the solver. A family is solved once, for the largest m, and each line is proven."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from flint import fmpq, fmpq_mat, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO, Gaussian, Number, dot, from_parts
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import memoised
from ledin.errors import BuildError
from ledin.formulas.tidy import scaled
from ledin.printed.model import Line, Series, constant_in_a_and_b, written_in_a_and_b
from ledin.sums.form import ClosedForm
from ledin.sums.prover import Prover
from ledin.sums.solver import SolvedRows, solve
from ledin.sums.summand import Summand

_LARGE_M = 100  # from here on a triangle is worth the import of numpy


def solved_series(g: Summand, max_m: int, identifier: str = "", name: str = "", symbol: str = "w") -> Series:
    """For a family, the first terms of g serve to check its constant in a and b."""
    is_plain = max_m >= _LARGE_M and not g.is_complex and not Prover(g).depth
    lines = partial(_lines, g, not identifier)
    return Series(g, lines, identifier, name, symbol, partial(_triangle, g) if is_plain else None)


def _lines(g: Summand, is_family: bool, degrees: Sequence[int]) -> Iterator[Line]:
    solution, prover = _solution(g, degrees[-1]), Prover(g)
    for m in degrees:
        f, P = power_of_k(m), solution.row(m)
        terms = list(ClosedForm(g, f, P, ZERO).terms.values())
        if is_family:
            factors, (a, b) = constant_in_a_and_b(g, terms), g.w.initial
            value = dot(factors, (a ** (g.s - j) * b**j for j in range(g.s + 1)))
        else:
            value = _constant(g, P)
        _require(prover.proves_row(f, P) and prover.matches_sums(f, P, value), m)
        yield Line(m, terms, written_in_a_and_b(factors) if is_family else scaled(value))


def _triangle(g: Summand, degrees: Sequence[int]) -> Iterator[list[list[bytes]]]:
    """Each row is a multiple of a derivative of the last, so the proof of the last is that of them all."""
    from ledin.sums.expansion import coefficient_texts

    top, solution, prover = degrees[-1], _solution(g, degrees[-1]), Prover(g)
    f, P = power_of_k(top), solution.row(top)
    _require(prover.proves_row(f, P) and prover.matches_sums(f, P, _constant(g, P)), top)
    for _, run in groupby(enumerate(degrees), lambda pair: pair[1] - pair[0]):
        listed = [m for _, m in run]
        yield from coefficient_texts(solution.c, range(listed[0], listed[-1] + 1))


def _constant(g: Summand, P: list[fmpq_poly]) -> Number:
    at_zero = fmpq_mat([[entry[0] for entry in P]])
    return from_parts(*(-(at_zero * u)[0, 0] for u in g.columns))


def _require(is_proven: bool, m: int) -> None:
    if not is_proven:
        raise BuildError(f"the proof of the row m = {m} failed, which is a bug in Ledin tables")


def _solution(g: Summand, max_m: int) -> SolvedRows:
    """Of the first terms it needs to know only whether any is complex, so a family shares it."""
    first = Gaussian(ZERO, ONE) if g.is_complex else fmpq()
    w = Recurrence(g.w.coefficients, (first,) * g.w.order, g.w.constant)
    return _shared_solution(Summand(w, g.x, g.h, 0, g.s), max_m)


@memoised(8)
def _shared_solution(g: Summand, max_m: int) -> SolvedRows:
    return solve(g.B, max_m)
