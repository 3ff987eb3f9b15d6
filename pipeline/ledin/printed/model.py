"""A table as data: what is summed, and a line for each m. Every value is that of the strict form."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO, Number, dot
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import memoised
from ledin.formulas.tidy import letter, scaled
from ledin.formulas.tree import Expression
from ledin.sums.form import Coefficients
from ledin.sums.summand import Summand
from ledin.work.progress import progress

FIBONACCI, LUCAS = (Recurrence.horadam(*map(fmpq, values)) for values in ((0, 1, 1, -1), (2, 1, 1, -1)))


class Line(NamedTuple):
    m: int
    P: list[Coefficients]  # P1, P2, …: one for each term of the form
    constant: Expression


@dataclass(frozen=True)
class Series:
    """The forms of one summand. Without an id it is a family: its first terms are the letters a and b."""

    g: Summand
    lines: Callable[[Sequence[int]], Iterator[Line]]  # for these m, which rise
    id: str = ""
    name: str = ""
    symbol: str = "w"
    # For each m and each polynomial, its coefficients as stored text, where that is faster than from `lines`.
    triangle: Callable[[Sequence[int]], Iterator[list[list[bytes]]]] | None = None


@dataclass(frozen=True)
class PrintedTable:
    series: tuple[Series, ...]
    degrees: Sequence[int]
    is_triangle: bool = False  # whether it has a row for each power of n
    shows_progress: bool = False

    def paced(self, series: Series) -> Iterable[int]:
        """The degrees, with progress on standard error if that is wanted."""
        label = f"Writing the table of {series.id or 'p = {}, q = {}'.format(*series.g.w.pq)}"
        return progress(self.degrees, label, len(self.degrees)) if self.shows_progress else self.degrees


def constant_name(w: Recurrence) -> str:
    """Ledin's letters: K for the Lucas numbers, and C for any other sequence."""
    return "K" if w == LUCAS else "C"


def constant_in_a_and_b(g: Summand, P: list[Coefficients]) -> list[Number]:
    """The factors of a^s, a^(s−1)·b, …, b^s in the constant, which makes the form 0 at n = 0."""
    at_zero = [coefficients[0] if coefficients else ZERO for coefficients in P]
    return [-dot(at_zero, column) for column in _monomials_at_zero(g)]


def written_in_a_and_b(factors: list[Number]) -> Expression:
    s = len(factors) - 1
    return tuple(
        term for j, c in enumerate(factors) for term in scaled(c, letter("a", s - j) + letter("b", j))
    )


@memoised(8)
def _monomials_at_zero(g: Summand) -> tuple[tuple[Number, ...], ...]:
    """For each of a^s, …, b^s, its factor in each monomial of w(r) and w(r+1)."""
    shifted, rows = g.w.matrix(g.r), []
    for exponents in g.exponents:
        product: list[Number] = [ONE]
        for (of_a, of_b), exponent in zip(shifted, exponents, strict=True):
            for _ in range(exponent):
                pairs = zip([*product, ZERO], [ZERO, *product], strict=True)
                product = [of_a * same + of_b * lower for same, lower in pairs]
        rows.append(product)
    return tuple(zip(*rows, strict=True))
