"""The table of P1, P2 and the constants by m, as the pages show it and offer it for download."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path

from markupsafe import Markup

from ledin.formulas.prose_html import html_of, mathml_of
from ledin.formulas.tree import Expression
from ledin.printed.captions import Caption
from ledin.printed.formats import Style, write_table
from ledin.printed.headings import Heading
from ledin.printed.html import cell_markup
from ledin.printed.model import PrintedTable, Series
from ledin.printed.parts import Cell, parts_of
from ledin.site import names
from ledin.sums.formula import variant_code
from ledin.work.files import write_text

ROOMS = (30, 42, 54, 69)  # the widths, in em, from which table.css can set a table in columns
_DOWNLOADS = {"csv": "table.csv", "latex": "table.tex"}
_BUDGET_BYTES = 200_000
_BYTES_BESIDE_A_CELL = 120
_EM_BESIDE_THE_COLUMNS = 6  # for m and the copy menu
_LINES_OF_A_CELL = 6
# These are in digits.
_BESIDE_A_NUMBER = 3  # its sign and the padding
_BESIDE_A_COEFFICIENT = 4  # its sign and its power of n
_BESIDE_A_TERM = 9  # those, a bracket and the padding
_WIDEST_SHARE = 24


@dataclass(frozen=True)
class ShownTable:
    headings: list[tuple[Markup, Markup, bool]]  # the title, the bare name, and whether it holds numbers
    rows: list[list[Markup]]  # by m, from 0
    rooms: list[int]  # for each of the first rows, the least room for the columns up to that row
    caption: Caption

    def within(self, budget_bytes: int = _BUDGET_BYTES) -> "ShownTable":
        """Return the table with only those first rows that fit."""
        sizes = accumulate(sum(len(cell.encode()) for cell in row) for row in self.rows)
        count = sum(size <= budget_bytes for size in sizes)
        return replace(self, rows=self.rows[:count], rooms=self.rooms[:count])

    @property
    def parts(self) -> list[tuple[int, range]]:
        """The m that stand in columns, with their room, and then those that fit no page, with the room 0."""
        count = len(self.rooms)
        parts = ((max(self.rooms, default=0), range(count)), (0, range(count, len(self.rows))))
        return [(room, degrees) for room, degrees in parts if degrees]

    @property
    def identity(self) -> Markup:
        """The sum, with how the columns make its form."""
        return Markup(mathml_of(self.caption.identity("mathml")))

    @property
    def sentences(self) -> list[Markup]:
        """Its whole caption, with the definition and the conditions."""
        return [Markup(html_of(sentence)) for sentence in self.caption.sentences("mathml")]

    @property
    def address(self) -> str:
        """That of the same table at table/."""
        return names.table_address(self.caption.table.series, max(len(self.rows) - 1, 0))

    @property
    def file_name(self) -> str:
        """What a browser calls its downloads, without the ending."""
        return file_name(self.caption.table.series)

    @property
    def weight(self) -> int:
        return sum(len(cell.encode()) + _BYTES_BESIDE_A_CELL for row in self.rows for cell in row)


def shown_table(series: Iterable[Series], max_m: int, widest: int = ROOMS[-1]) -> ShownTable:
    """Return the table of series that share their polynomials."""
    (part,) = parts_of(PrintedTable(tuple(series), range(max_m + 1)))
    cells = [[cell for cell in line.cells if cell] for line in part.lines]
    rows = [[Markup(cell_markup(cell)) for cell in row] for row in cells]
    rooms = list(_rooms(part.headings, cells, widest))
    return ShownTable(list(map(_heading, part.headings)), rows, rooms, part.caption)


def file_name(series: Sequence[Series]) -> str:
    """Return a name for the downloads of a table, such as fibonacci-lucas-table or p2q-1-table."""
    first = series[0]
    if first.is_family:
        return re.sub(r"[^\w+-]", "", "p{}q{}".format(*first.g.w.pq).replace("/", "over")) + "-table"
    words = [*(one.id for one in series), variant_code(first.g), "table"]
    return "-".join(filter(None, words))


def write_downloads(page: Path, series: Iterable[Series], count: int) -> None:
    """The first `count` rows, as `ledin table` prints them."""
    table = PrintedTable(tuple(series), range(max(count, 1)))
    for format, name in _DOWNLOADS.items():
        write_table(table, Style(format), text := io.BytesIO())
        write_text(page / name, text.getvalue().decode())


def _heading(heading: Heading) -> tuple[Markup, Markup, bool]:
    return (
        Markup(f"<math>{heading.title('mathml')}</math>"),
        Markup(heading.name("mathml")),
        heading.holds_numbers,
    )


def _rooms(headings: list[Heading], rows: list[list[Cell]], widest: int) -> Iterator[int]:
    """Yield for each row the least room for the columns up to it, as long as there is one."""
    needs = [0] * len(headings)  # in digits, of which two make an em
    for row in rows:
        own = (_need(heading, cell.opened) for heading, cell in zip(headings, row, strict=True))
        needs = list(map(max, needs, own))
        fitting = [one for one in ROOMS if _EM_BESIDE_THE_COLUMNS + sum(needs) // 2 <= one <= widest]
        if not fitting:
            return
        yield fitting[0]


def _need(heading: Heading, cell: Expression) -> int:
    """Return the digits of room for a cell: its longest number, and for a polynomial a share of its terms."""
    digits = _digits(cell) or [1]
    if heading.holds_numbers:
        return max(digits) + _BESIDE_A_NUMBER
    whole = sum(length + _BESIDE_A_COEFFICIENT for length in digits)
    return max(max(digits) + _BESIDE_A_TERM, min(whole // _LINES_OF_A_CELL, _WIDEST_SHARE))


def _digits(e: Expression) -> list[int]:
    own = [max(len(term.numerator), len(term.denominator)) for term in e]
    return own + [length for term in e for factor in term.factors for length in _digits(factor.inner)]
