"""Proofs of rows as they are printed: in letters, in any terms, scaled or convolved. None uses the solver.

Let y be the sequence that obeys the recurrence and has letters for its first terms, so that y(j) can stand
for w(hn + r + j) at any n. A form T(n) equals the sum, by induction, if T(0) = 0 and

    P(n)·v(0) − P(n−1)·v(−h)/x = scale·n^m·y(0)^s

as an identity in n, in the first terms of y and in all other letters. So it holds for every value of those at
which the row and the sum are defined.
"""

from collections.abc import Sequence
from functools import cached_property

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ONE, Number
from ledin.algebra.numbers.in_n import n
from ledin.algebra.numbers.quotient import Quotient, letters_in, total
from ledin.sums.shape import Row, Shape, with_letters

_ANY_TERM = "y_"  # no user's letter has this name


class RowProver:
    """Proves the rows of one shape.

    A convolution needs a `recurrence` that w(hj + r)^s obeys. It is checked here before it is used.
    """

    def __init__(self, shape: Shape, recurrence: Sequence[Number] = ()) -> None:
        self.shape = shape
        self.g = shape.summed
        self._y = with_letters(self.g.w, _ANY_TERM)
        self._chi: list[Number] = [*(-c for c in reversed(recurrence)), ONE]
        self._last: tuple[Row, Number] | None = None  # the latest proven row, with its scale
        self._monomials: dict[int, list[Number]] = {}

    def proves(self, row: Row) -> bool:
        """Return whether the row holds for all n ≥ 0."""
        scale = self.shape.scale_at(row.m)
        if not self._is_well_formed(row, scale):
            return False
        if self.shape.is_convolution:
            return self._proves_a_convolution(row, scale)
        start = self.shape.monomials(self.g.w, self.g.r)
        at_zero = [in_n.at(P, 0) for P in row.P]
        starts_at_zero = not _dot(at_zero, start) + row.constant
        if not (starts_at_zero and self._has_the_step(row, scale, at_zero)):
            return False
        self._last = row, scale
        return True

    def _is_well_formed(self, row: Row, scale: Number) -> bool:
        """Return whether n stands only where the proof takes it to, and no letter of y stands anywhere."""
        cells = [*row.P, row.constant, scale]
        free_of_n = [scale, *row.P] if self.shape.is_convolution else [scale, row.constant]
        below = [Quotient(cell.bottom, cell.bottom**0) for cell in cells if isinstance(cell, Quotient)]
        has_y = any(name.startswith(_ANY_TERM) for name in letters_in(cells))
        return len(row.P) == len(self.g.exponents) and "n" not in letters_in(free_of_n + below) and not has_y

    def _has_the_step(self, row: Row, scale: Number, at_zero: list[Number]) -> bool:
        """Return whether the identity of the step holds.

        Working out P(n−1) takes most of the time, and a row that follows a proven one is spared it. Then the
        difference of the two sides has the derivative 0, so it is enough that it is 0 at n = 1.
        """
        if self._follows_the_last(row, scale):
            now = [in_n.at(P, 1) for P in row.P]
            return self._step(now, at_zero) == scale * self._summand(0)
        before = [in_n.shifted(P, -1) for P in row.P]
        return self._step(row.P, before) == scale * n**row.m * self._summand(0)

    def _follows_the_last(self, row: Row, scale: Number) -> bool:
        """Return whether this row's derivative is m times the proven row for m − 1, but for their scales."""
        if not self._last:
            return False
        last, last_scale = self._last
        if last.m != row.m - 1 or not last_scale:
            return False
        ratio = scale / last_scale * row.m
        return all(in_n.derivative(P) == Q * ratio for P, Q in zip(row.P, last.P, strict=True))

    def _step(self, now: list[Number], before: list[Number]) -> Number:
        return _dot(now, self._v(0)) - _dot(before, self._v(-self.g.h)) / self.g.x

    def _proves_a_convolution(self, row: Row, scale: Number) -> bool:
        """Return whether both sides obey one recurrence χ with the same added term, and start alike.

        With g(j) = w(hj + r)^s and f(k) = k^m·x^k, the sum S(n) = Σ(k=1..n) f(k)·g(n−k) obeys
        Σ(j) χ[j]·S(n+j) = Σ(j) χ[j]·Σ(t=1..j) f(n+t)·g(j−t), as χ takes away each term with k ≤ n.
        """
        g, chi = self.g, self._chi
        places = range(len(chi))
        if _dot(chi, [self._summand(g.h * j) for j in places]):
            return False
        if _dot(chi, [_dot(row.P, self._v(g.h * j)) for j in places]):
            return False
        left = _dot(chi, [g.x**j * in_n.shifted(row.constant, j) for j in places])
        right = _dot(chi, [self._latest_terms(n, j, row.m) for j in places])
        if left != scale * right:
            return False
        return all(self._convolved(row, j) == scale * self._latest_terms(0, j, row.m) for j in places[:-1])

    def _latest_terms(self, start: Number | int, count: int, m: int) -> Number:
        """Return Σ(t=1..count) (start + t)^m·x^t·g(count − t). From the start 0 that is S(count)."""
        steps = range(1, count + 1)
        return total((start + t) ** m * self.g.x**t * self._first_values[count - t] for t in steps)

    @cached_property
    def _first_values(self) -> list[Number]:
        g = self.g
        return [g.w.term(g.h * j + g.r) ** g.s for j in range(len(self._chi))]

    def _convolved(self, row: Row, place: int) -> Number:
        """Return the form of a convolution at n = place."""
        g = self.g
        terms = self.shape.monomials(g.w, g.h * place + g.r)
        return _dot(row.P, terms) + g.x**place * in_n.at(row.constant, place)

    def _summand(self, index: int) -> Number:
        return self._y.term(index) ** self.g.s

    def _v(self, index: int) -> list[Number]:
        if index not in self._monomials:
            self._monomials[index] = self.shape.monomials(self._y, index)
        return self._monomials[index]


def _dot(left: Sequence[Number], right: Sequence[Number]) -> Number:
    return total(a * b for a, b in zip(left, right, strict=True))
