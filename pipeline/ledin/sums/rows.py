"""The proven rows of a table of any shape, straight from the solver.

Each shape is a small step from the solver's row P(n):

- The constant is −P(0)·v(r), which makes the form 0 at n = 0.
- A convolution is the sum with the step −h and the shift hn + r, so there P(n) and −P(0) change places.
- Other terms are a linear map T of the state, and their row is P(n)·T^−1.
- A scale multiplies every cell.

The row is proven after those steps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq, fmpq_mat, fmpq_poly

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ONE, ZERO, Number, dot
from ledin.algebra.numbers.gaussian import IMAGINARY_UNIT, from_parts
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.numbers.quotient import letters_in, polynomial_in_n
from ledin.algebra.recurrences.recurrence import Matrix, Recurrence
from ledin.caches import memoised
from ledin.errors import BuildError, InputError
from ledin.sums import in_letters
from ledin.sums.prover import Prover
from ledin.sums.row_prover import RowProver
from ledin.sums.shape import Row, Shape
from ledin.sums.solver import SolvedRows, solve
from ledin.sums.summand import Summand


def proven_rows(shape: Shape, degrees: Sequence[int]) -> Iterator[Row]:
    """Yield the row of each of these m, which rise. Raises BuildError if a proof fails."""
    g = shape.summed
    solved = replace(g, h=-g.h) if shape.is_convolution else g
    start = g.monomials_of(g.w.state(g.r))
    change = change_of_terms(shape) if shape.terms else None
    prover = _row_prover(shape) if g.letters or shape.is_reshaped else None
    if g.letters:
        polynomials = in_letters.polynomials(solved, degrees)
    else:
        polynomials = _in_numbers(solved, degrees, is_final=prover is None)
    for m, P in zip(degrees, polynomials, strict=True):
        row = _with_its_constant(m, P, start, shape.is_convolution)
        if change:
            row = row._replace(P=in_letters.times_matrix(row.P, change))
        if shape.scale:
            row = _scaled(row, shape.scale_at(m))
        if prover:
            _require(prover.proves(row), m)
        yield row


def change_of_terms(shape: Shape) -> Matrix:
    """Return the matrix that writes the usual monomials in those of the shape's terms.

    Raises InputError if the terms depend on each other, as w(n) and w(n+2) do for p = 0.
    """
    w = shape.g.w
    units = w.matrix(0)
    chosen = [w.matrix(offset)[0] for offset in shape.terms] + units[w.order :]
    inverse = []
    for unit in units:
        weights = in_letters.weights_for(unit, chosen)
        if weights is None:
            listed = ",".join(map(str, shape.terms))
            raise InputError(f"the terms {listed} depend on each other, so no form is written in them")
        inverse.append(weights)
    return shape.g.on_monomials(inverse)


def proven_triangle(g: Summand, degrees: Sequence[int]) -> Iterator[list[list[bytes]]]:
    """Yield the coefficients of each polynomial as text, for a rational sum that is not degenerate.

    Each row is a multiple of a derivative of the last, so the proof of the last is that of them all.
    """
    from ledin.sums.expansion import coefficient_texts  # it needs numpy, which is slow to import

    solution = _solution(g, degrees[-1])
    _prove(Prover(_in_numbers_only(g)), degrees[-1], solution.row(degrees[-1]))
    for run in _runs(degrees):
        yield from coefficient_texts(solution.c, run)


def _runs(degrees: Sequence[int]) -> Iterator[range]:
    """Yield the m in runs without a gap."""
    wanted = set(degrees)
    starts = [m for m in degrees if m - 1 not in wanted]
    ends = [m for m in degrees if m + 1 not in wanted]
    for start, end in zip(starts, ends, strict=True):
        yield range(start, end + 1)


def _with_its_constant(m: int, P: list[Number], start: list[Number], is_convolution: bool) -> Row:
    minus_at_zero = [-in_n.at(entry, 0) for entry in P]
    if is_convolution:
        return Row(m, minus_at_zero, dot(P, start))
    return Row(m, P, dot(minus_at_zero, start))


def _scaled(row: Row, scale: Number) -> Row:
    return Row(row.m, [entry * scale for entry in row.P], row.constant * scale)


def _row_prover(shape: Shape) -> RowProver:
    if not shape.is_convolution:
        return RowProver(shape)
    recurrence, _ = in_letters.own_recurrence(replace(shape.g, x=ONE))
    return RowProver(shape, recurrence)


def _in_numbers(g: Summand, degrees: Sequence[int], is_final: bool) -> Iterator[list[Number]]:
    """Yield the solver's rows for a B without letters. They are proven here if no step follows."""
    solution = _solution(g, degrees[-1])
    prover = Prover(_in_numbers_only(g))
    count = len(g.exponents)
    for m in degrees:
        P = solution.row(m)
        if is_final:
            _prove(prover, m, P)
        polynomials: list[Number] = list(map(polynomial_in_n, P[:count]))
        for i, imaginary_part in enumerate(P[count:]):
            polynomials[i] = polynomials[i] + polynomial_in_n(imaginary_part) * IMAGINARY_UNIT
        yield polynomials


def _prove(prover: Prover, m: int, P: list[fmpq_poly]) -> None:
    at_zero = fmpq_mat([[entry[0] for entry in P]])
    constant = from_parts(*(-(at_zero * u)[0, 0] for u in prover.summand.columns))
    f = power_of_k(m)
    _require(prover.proves_row(f, P) and prover.matches_sums(f, P, constant), m)


def _in_numbers_only(g: Summand) -> Summand:
    """Return g with numbers for first terms that have letters.

    They serve only the direct sums that guard B.
    """
    if not letters_in(g.w.initial):
        return g
    return replace(g, w=replace(g.w, initial=tuple(fmpq(2 + 5 * j) for j in range(g.w.order))))


def _require(is_proven: bool, m: int) -> None:
    if not is_proven:
        raise BuildError(f"the proof of the row m = {m} failed, which is a bug in Ledin tables")


def _solution(g: Summand, max_m: int) -> SolvedRows:
    """Return the solution. Of the first terms it needs only whether any is complex, so a family shares it."""
    first = IMAGINARY_UNIT if _in_numbers_only(g).is_complex else ZERO
    w = Recurrence(g.w.coefficients, (first,) * g.w.order, g.w.constant)
    return _shared_solution(Summand(w, g.x, g.h, 0, g.s), max_m)


@memoised(8)
def _shared_solution(g: Summand, max_m: int) -> SolvedRows:
    return solve(g.B, max_m)
