"""A table for people, in parts that each have a caption, headings and a row for each m.

Series that share their polynomials make one part, and their constants stand side by side, as C and K do. A
triangle has a part for each polynomial. The formats only lay these out.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import NamedTuple, TypeAlias

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import Number
from ledin.errors import InputError
from ledin.formulas.prose import Math, math
from ledin.formulas.quotients import Outer, Written, written
from ledin.formulas.tree import Expression, Factor, number
from ledin.printed import statement
from ledin.printed.captions import Caption
from ledin.printed.headings import Heading, Headings
from ledin.printed.model import CONSTANT, PrintedTable, Series
from ledin.printed.records import named_cells, padded
from ledin.printed.widths import width
from ledin.sums.shape import Row

Fits: TypeAlias = Callable[[Expression], bool]  # whether a fraction has room in a format


def always(_: Expression) -> bool:
    return True


@dataclass(frozen=True)
class Cell:
    value: Written

    @cached_property
    def fraction(self) -> Expression:
        return self.value.fraction()

    @cached_property
    def opened(self) -> Expression:
        """The same as 1/d·(…), in which a line may break."""
        return self.value.opened()

    @cached_property
    def width(self) -> float:
        """The width of the fraction as TeX sets it."""
        return width(self.fraction)

    def expression(self, fits: Fits = always, after: tuple[Factor, ...] = ()) -> Expression:
        """Return it as one fraction, or if that has no room, in a shape in which a line may break."""
        fraction = self.value.fraction(after) if after else self.fraction
        return fraction if not self.value.bottom or fits(fraction) else self.value.opened(after)


class Identity(NamedTuple):
    """One row of one series, written out as a book does."""

    series: Series
    row: Row
    letter: str  # that the sum runs over

    def math(self, fits: Fits = always) -> Math:
        series, row = self.series, self.row
        cells = (Cell(written(P)) for P in row.P)
        terms = (one.expression(fits, v) for one, v in zip(cells, statement.monomials(series), strict=True))
        constant = _cell(statement.first_terms(series), row.constant).expression(fits)
        total = statement.the_sum(series, self.letter, row.m, statement.scale_of(series, row.m))
        return math(total, statement.the_form(series, terms, constant) or number(0))


class Line(NamedTuple):
    m: int
    cells: list[Cell | None]  # a triangle has no cell past the degree


class Part(NamedTuple):
    caption: Caption
    headings: list[Heading]
    lines: Iterable[Line]  # a list unless the table is large
    has_panels: bool = False  # whether its columns may go on below, where they are too many for a line


class Identities(NamedTuple):
    """A part in the layout `sums`."""

    caption: Caption
    identities: Iterable[Identity]


def parts_of(table: PrintedTable) -> list[Part]:
    if table.is_triangle:
        return [part for block in _blocks(table) for part in block.triangles()]
    if table.columns == {CONSTANT}:
        return [_Block(table, table.series).part(has_panels=True)]
    return [part for block in _blocks(table) if (part := block.part()).headings]


def identities_of(table: PrintedTable) -> list[Identities]:
    if table.is_triangle or table.columns:
        raise InputError(
            "the layout sums writes whole forms, so it takes neither --coefficients nor --column"
        )
    return [block.identities() for block in _blocks(table)]


def measured(parts: list[Part]) -> list[list[Line]]:
    """Return all lines of each part, for a layout that must know their widths."""
    return [list(part.lines) for part in parts]


def panels(widths: list[float], room: float) -> list[range]:
    """Return the columns in runs that each fit the room, as far as a single column does."""
    runs = []
    start = 0
    for i in range(1, len(widths)):
        if fsum(widths[start : i + 1]) > room:
            runs.append(range(start, i))
            start = i
    return [*runs, range(start, len(widths))]


def within(lines: list[Line], columns: range) -> list[Line]:
    """Return the lines of one panel. Those that have no cell in it are left out."""
    cut = (Line(line.m, line.cells[columns.start : columns.stop]) for line in lines)
    return [line for line in cut if any(line.cells)]


class _Block:
    """Series that are shown together."""

    def __init__(self, table: PrintedTable, members: Iterable[Series]) -> None:
        self.table = table
        self.members = tuple(members)
        self.headings = Headings(table, self.members)
        has_letters = any(one.g.letters for one in self.members)
        # The caption has the conditions of all rows, so rows in letters are worked out first.
        self._held = list(self._solved(self.members)) if has_letters or not table.is_large else None

    def part(self, has_panels: bool = False) -> Part:
        """Return the part with the polynomials that the members share, and then the constant of each."""
        first = self.members[0]
        names = [name for name in first.polynomials if self.table.shows(name)]
        headings = [self.headings.polynomial(name) for name in names]
        shown = self.members if self.table.shows(CONSTANT) else ()
        headings += [self.headings.constant(one) for one in shown]
        first_terms = list(map(statement.first_terms, self.members))

        def line(rows: list[Row]) -> Line:
            polynomials = named_cells(first, rows[0])
            cells = [_cell(first_terms[0], polynomials[name]) for name in names]
            constants = [_cell(first_terms[i], rows[i].constant) for i in range(len(shown))]
            return Line(rows[0].m, [*cells, *constants])

        lines = self._kept(map(line, self._rows(shown or [first])))
        return Part(self._caption(has_constants=bool(shown)), headings, lines, has_panels)

    def triangles(self) -> Iterator[Part]:
        """Yield a triangle for each polynomial, and for the constant of each convolution."""
        first = self.members[0]
        for name in filter(self.table.shows, first.polynomials):
            yield self._triangle(first, name, self.headings.polynomial(name))
        if self.table.shows(CONSTANT):
            for series in self.members:
                yield self._triangle(series, CONSTANT, self.headings.constant(series))

    def identities(self) -> Identities:
        index = self.table.index
        rows = (pair for rows in self._rows(self.members) for pair in zip(self.members, rows, strict=True))
        caption = self._caption(has_constants=True, has_forms=False)
        return Identities(caption, (Identity(series, row, index) for series, row in rows))

    def _triangle(self, series: Series, name: str, polynomial: Heading) -> Part:
        """Return the part with m down and the powers of n across. A degenerate sum has more powers."""
        first_terms = statement.first_terms(series)

        def line(rows: list[Row]) -> Line:
            (row,) = rows
            coefficients = in_n.coefficients(named_cells(series, row)[name])
            count = 1 if polynomial.is_free_of_n else row.m + 1
            return Line(row.m, [_cell(first_terms, c) for c in padded(coefficients, count)])

        lines = self._kept(map(line, self._rows([series])))
        if isinstance(lines, list):
            count = max(len(one.cells) for one in lines)
            lines = [Line(m, [*cells, *[None] * (count - len(cells))]) for m, cells in lines]
        else:
            count = self.table.degrees[-1] + 1 + len(series.polynomials)
        headings = [
            Heading("n", exponent=power, holds_numbers=not series.g.letters) for power in range(count)
        ]
        caption = self._caption(has_constants=name == CONSTANT, coefficients_of=polynomial)
        return Part(caption, headings, lines, has_panels=True)

    def _caption(
        self, has_constants: bool, has_forms: bool = True, coefficients_of: Heading | None = None
    ) -> Caption:
        conditions = []
        for i, series in enumerate(self.members):
            conditions += statement.conditions(series, (rows[i] for rows in self._held or ()))
        unique = tuple(dict.fromkeys(conditions))
        return Caption(self.table, self.headings, unique, has_constants, has_forms, coefficients_of)

    def _rows(self, wanted: Iterable[Series]) -> Iterator[list[Row]]:
        """Yield, for each m, the row of each of these members."""
        if self._held is None:
            return self._solved(tuple(wanted))
        places = [next(i for i, member in enumerate(self.members) if member is one) for one in wanted]
        return ([rows[i] for i in places] for rows in self._held)

    def _solved(self, members: tuple[Series, ...]) -> Iterator[list[Row]]:
        each = (one.rows(self.table.degrees) for one in members)
        for _, *rows in zip(self.table.paced(members[0]), *each, strict=True):
            yield rows

    def _kept(self, lines: Iterable[Line]) -> Iterable[Line]:
        return lines if self.table.is_large else list(lines)


def _blocks(table: PrintedTable) -> list[_Block]:
    by_kin: dict[object, list[Series]] = {}
    for series in table.series:
        by_kin.setdefault(series.kin, []).append(series)
    return [_Block(table, members) for members in by_kin.values()]


def _cell(first_terms: Outer, value: Number) -> Cell:
    return Cell(written(value, first_terms))
