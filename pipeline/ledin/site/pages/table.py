"""The table of P1, P2 and the constants by m, as the pages show it and offer it for download."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from ledin.formulas import mathml
from ledin.formulas.fractions import over_one_denominator
from ledin.formulas.tree import Expression
from ledin.printed.blocks import Heading, blocks_of
from ledin.printed.formats import write_table
from ledin.printed.model import PrintedTable, Series
from ledin.work.files import write_text

ROOMS = (30, 42, 54, 69)  # the widths, in em, from which table.css can set a table in columns
_DOWNLOADS = {"csv": "table.csv", "latex": "table.tex"}


@dataclass(frozen=True)
class ShownTable:
    headings: list[tuple[Markup, Markup, bool]]  # the title, the bare name, and whether it holds numbers
    rows: list[list[Markup]]  # by m, from 0
    values: list[list[Expression]]
    # Runs of m, each with the room that its columns need. One that fits no page has the room 0.
    parts: list[tuple[int, range]]

    @property
    def weight(self) -> int:
        return sum(len(cell.encode()) + 120 for row in self.rows for cell in row)


def shown_table(
    series: Iterable[Series], max_m: int, budget_bytes: int = 200_000, widest: int = ROOMS[-1]
) -> ShownTable:
    """The series must share their polynomials. Rows are left off where they would pass the budget."""
    (block,) = blocks_of(PrintedTable(tuple(series), range(max_m + 1)))
    rows, values = list[list[Markup]](), list[list[Expression]]()
    for row in block.rows():
        cells = [Markup(mathml.expression(over_one_denominator(cell), "w")) for cell in row.cells]
        if (budget_bytes := budget_bytes - sum(len(cell.encode()) for cell in cells)) < 0:
            break
        rows.append(cells)
        values.append(row.cells)
    return ShownTable(
        list(map(_heading, block.headings)), rows, values, _parts(block.headings, values, widest)
    )


def write_downloads(page: Path, series: Iterable[Series], count: int) -> None:
    """The first `count` rows, as `ledin table` prints them."""
    table = PrintedTable(tuple(series), range(max(count, 1)))
    for format, name in _DOWNLOADS.items():
        write_table(table, format, text := io.BytesIO())
        write_text(page / name, text.getvalue().decode())


def _heading(heading: Heading) -> tuple[Markup, Markup, bool]:
    arguments = heading.arguments.strip("()").split(",")
    title, name = (mathml.applied(heading.letter, heading.number, *given) for given in (arguments, ()))
    return Markup(f"<math>{title}</math>"), Markup(name), heading.holds_numbers


def _parts(headings: list[Heading], values: list[list[Expression]], widest: int) -> list[tuple[int, range]]:
    """A column needs room for its longest number, and a polynomial's also for a sixth of all its terms."""
    needs, room, count = [0] * len(headings), 0, 0  # in digits
    for row in values:
        for i, (heading, cell) in enumerate(zip(headings, row, strict=True)):
            digits = _digits(over_one_denominator(cell)) or [1]
            spread = 0 if heading.holds_numbers else min(sum(length + 4 for length in digits) // 6, 24)
            needs[i] = max(needs[i], max(digits) + (3 if heading.holds_numbers else 9), spread)
        fitting = [one for one in ROOMS if 6 + sum(needs) // 2 <= one <= widest]
        if not fitting:
            break
        room, count = fitting[0], count + 1
    return [part for part in ((room, range(count)), (0, range(count, len(values)))) if part[1]]


def _digits(e: Expression) -> list[int]:
    own = [max(len(term.numerator), len(term.denominator)) for term in e]
    return own + [length for term in e for factor in term.factors for length in _digits(factor.inner)]
