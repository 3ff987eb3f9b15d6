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
from ledin.algebra.numbers.quotient import letters_in, letters_named
from ledin.algebra.numbers.typed import parse_formula
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError
from ledin.sums.summand import Summand

MAX_SCALE_DIGITS = 100_000
MAX_SCALE_DEGREE = 2000
TAKEN_LETTERS = {"m": "the exponent", "n": "the upper limit", "i": "the imaginary unit"}
_FIRST_TERMS = "abcdefghlostuvyz"  # the letters for those of a family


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
    return replace(w, initial=letters_named([f"{prefix}{j}" for j in range(w.order)]))


def as_a_family(w: Recurrence, taken: frozenset[str]) -> Recurrence:
    """Return the recurrence with the first free letters of a, b, c, … for its first terms."""
    free = [name for name in _FIRST_TERMS if name not in taken]
    if len(free) < w.order:
        raise InputError(
            f"a family of order {w.order} is past the limit of {len(free)}: give its first terms"
        )
    return replace(w, initial=letters_named(free[: w.order]))


def family_shape(p: Number, q: Number) -> Shape:
    """Return the plain sum over any sequence with this p and q."""
    letters = letters_in((p, q))
    check_letters_are_free(letters)
    return Shape(Summand(as_a_family(Recurrence.horadam(ONE, ONE, p, q), letters)))


def check_letters_are_free(letters: frozenset[str]) -> None:
    if clash := letters & {*TAKEN_LETTERS, "I"}:
        name = min(clash)
        raise InputError(f"the letter {name} is taken, as {TAKEN_LETTERS[name.lower()]}: use another")
