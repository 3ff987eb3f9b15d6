"""A table as data: what is summed, and a row for each m. Every value is that of the strict form."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from ledin.algebra.numbers.quotient import letters_in
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.formulas.tree import fresh_letter, letters_of
from ledin.formulas.typed import as_typed
from ledin.sums.shape import Row, Shape
from ledin.sums.summand import Summand
from ledin.work.progress import progress

FIBONACCI, LUCAS = (Recurrence.horadam(*map(fmpq, values)) for values in ((0, 1, 1, -1), (2, 1, 1, -1)))
CONSTANT = "constant"  # the name of its column
NO_SYMBOL = "w"  # that of a sequence which has none of its own


@dataclass(frozen=True)
class Series:
    """The rows of one sum."""

    shape: Shape
    rows: Callable[[Sequence[int]], Iterator[Row]]  # for these m, which rise
    id: str = ""  # empty for a family of second order
    name: str = ""
    symbol: str = NO_SYMBOL
    is_family: bool = False  # whether its first terms are letters that nobody gave
    # For each m and each polynomial, its coefficients as stored text, where that is faster than from `rows`.
    triangle: Callable[[Sequence[int]], Iterator[list[list[bytes]]]] | None = None

    @property
    def g(self) -> Summand:
        return self.shape.g

    @cached_property
    def polynomials(self) -> list[str]:
        return [f"P{i}" for i in range(1, len(self.g.exponents) + 1)]

    @property
    def kin(self) -> object:
        """What series that share their polynomials have in common."""
        g = self.g
        return g.w.coefficients, g.w.constant, g.x, g.h, g.s

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is Σ k^m·w(k) in numbers, as the solver writes it."""
        has_letters = self.g.letters or (letters_in(self.g.w.initial) and not self.is_family)
        return self.g.is_plain and not (has_letters or self.shape.shift or self.shape.is_reshaped)


@dataclass(frozen=True)
class PrintedTable:
    series: tuple[Series, ...]
    degrees: Sequence[int]
    is_triangle: bool = False  # whether it shows the coefficient of each power of n
    columns: frozenset[str] = frozenset()  # the chosen ones, or none for all
    is_large: bool = False  # if so, its rows are written as they come, and are not measured first
    shows_progress: bool = False

    def shows(self, column: str) -> bool:
        """Return whether it has this column. A triangle has only the columns that are polynomials in n."""
        if self.columns:
            return column in self.columns
        return column != CONSTANT or not self.is_triangle or self.series[0].shape.is_convolution

    @cached_property
    def value_columns(self) -> list[str]:
        """Those of P1, P2, … and the constant that a file for programs has, of at least two polynomials."""
        count = max(2, *(len(series.polynomials) for series in self.series))
        names = [*(f"P{i}" for i in range(1, count + 1)), CONSTANT]
        return [name for name in names if self.shows(name)]

    @cached_property
    def says_what_it_sums(self) -> bool:
        """Whether a file for programs has more than keys and values."""
        return not all(series.is_plain for series in self.series)

    @cached_property
    def letters(self) -> frozenset[str]:
        """All that have a meaning in it."""
        found = {"m", "n", "i"}
        for series in self.series:
            found |= {*series.shape.letters, series.shape.shift, series.symbol}
        scale = self.series[0].shape.scale
        return frozenset(found) | (letters_of(as_typed(scale)) if scale else frozenset())

    @cached_property
    def index(self) -> str:
        """The letter that the sums run over."""
        return fresh_letter(self.letters, "kjtlszydeghuvo")

    def paced(self, series: Series) -> Iterable[int]:
        """Return the degrees, with progress on standard error if that is wanted."""
        if not self.shows_progress:
            return self.degrees
        label = series.id or "p = {}, q = {}".format(*series.g.w.pq)
        return progress(self.degrees, f"Writing the table of {label}", len(self.degrees))


def constant_name(w: Recurrence) -> str:
    """Return Ledin's letter: K for the Lucas numbers, and C for any other sequence."""
    return "K" if w == LUCAS else "C"
