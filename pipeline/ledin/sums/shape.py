"""What a table sums and how it writes the sum, and one row of such a table.

A row says, with v(j) for the monomials of degree s in the terms w(j + t), and t running through `terms`:

    scale·Σ(k=1..n) k^m·x^k·w(hk + r)^s       = x^n·P(n)·v(hn + r) + constant
    scale·Σ(k=1..n) k^m·x^k·w(h(n − k) + r)^s = P·v(hn + r) + x^n·constant(n)      for a convolution
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, Number
from ledin.algebra.numbers.quotient import letter, letters_in
from ledin.algebra.numbers.typed import parse_formula
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.sums.summand import Summand

MAX_SCALE_DIGITS = 100_000
MAX_SCALE_DEGREE = 2000


class Row(NamedTuple):
    m: int
    P: list[Number]  # P1, P2, …: one for each monomial
    constant: Number


@dataclass(frozen=True)
class Shape:
    g: Summand
    shift: str = ""  # the letter, if the shift is one; g.r is then 0
    terms: tuple[int, ...] = ()  # empty for 0, 1, …
    is_convolution: bool = False
    scale: str = ""  # a formula in m and the letters

    @property
    def offsets(self) -> tuple[int, ...]:
        return self.terms or tuple(range(self.g.w.order))

    @property
    def is_reshaped(self) -> bool:
        """Whether its rows are other than the solver's."""
        return bool(self.terms or self.is_convolution or self.scale)

    @cached_property
    def summed(self) -> Summand:
        """g, and where the shift is a letter, with the letters w_0, w_1, … for w(r), w(r+1), …."""
        if not self.shift:
            return self.g
        return replace(self.g, w=with_letters(self.g.w, SHIFTED_TERM))

    @cached_property
    def letters(self) -> frozenset[str]:
        """Those of the recurrence, its first terms and the weight."""
        return self.g.letters | letters_in(self.g.w.initial)

    def scale_at(self, m: int) -> Number:
        if not self.scale:
            return ONE
        return parse_formula(self.scale, {"m": fmpq(m)}, MAX_SCALE_DIGITS, MAX_SCALE_DEGREE)

    def monomials(self, w: Recurrence, index: int) -> list[Number]:
        """Return v(index), for any sequence that obeys the recurrence."""
        terms = [w.term(index + offset) for offset in self.offsets]
        return self.g.monomials_of([*terms, ONE])


SHIFTED_TERM = "w_"  # no user's letter has this name


def with_letters(w: Recurrence, prefix: str) -> Recurrence:
    """Return the recurrence with a letter of its own for each first term."""
    return replace(w, initial=tuple(letter(f"{prefix}{j}") for j in range(w.order)))
