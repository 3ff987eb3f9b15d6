"""Series from a folder of stored tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from ledin import catalog
from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import Number, dot
from ledin.algebra.numbers.quotient import letter
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.printed.model import Series
from ledin.sums.shape import Row, Shape
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import family_series, variant_series
from ledin.tables.read import forms
from ledin.tables.read.selection import select
from ledin.tables.schema import CONSTANTS, POLYNOMIALS, VARIANTS


def of_family(tables: Path, family: catalog.Family) -> Series:
    g = Summand(Recurrence.horadam(letter("a"), letter("b"), *family))
    return Series(Shape(g), partial(_family_rows, tables, g.w), is_family=True)


def of_sequence(tables: Path, sequence: catalog.NamedSequence) -> Series:
    rows = partial(_horadam_rows if sequence.w.is_horadam else _other_rows, tables, sequence)
    return Series(Shape(Summand(sequence.w)), rows, sequence.id, sequence.name, sequence.symbol)


def held(series: Series, max_m: int) -> Series:
    """Return the series up to this m, read once, for a page that shows it and offers its downloads."""
    rows = list(series.rows(range(max_m + 1)))
    return replace(series, rows=lambda degrees: (rows[m] for m in degrees))


def _family_rows(tables: Path, w: Recurrence, degrees: Sequence[int]) -> Iterator[Row]:
    for m, P in _polynomials(tables, w, degrees):
        yield Row(m, P, -dot((in_n.at(entry, 0) for entry in P), w.initial))


def _horadam_rows(tables: Path, sequence: catalog.NamedSequence, degrees: Sequence[int]) -> Iterator[Row]:
    rows = select(CONSTANTS, tables, (sequence.id,), degrees[-1])
    constants = {int(m): text for _, m, r, text in rows if r == "0"}
    for m, P in _polynomials(tables, sequence.w, degrees):
        yield Row(m, P, ratio(constants[m]))


def _other_rows(tables: Path, sequence: catalog.NamedSequence, degrees: Sequence[int]) -> Iterator[Row]:
    g = Summand(sequence.w)
    series = variant_series(sequence.id, g)
    rows = select(VARIANTS, tables, (sequence.id,), degrees[-1])
    found = forms.variant_forms(g, (row for row in rows if row[: len(series)] == series))
    for m in degrees:
        yield Row(m, list(map(in_n.from_coefficients, found[m].terms.values())), found[m].constant)


def _polynomials(tables: Path, w: Recurrence, degrees: Sequence[int]) -> Iterator[tuple[int, list[Number]]]:
    """Yield P1 and P2 for one m at a time, as a family's rows may not fit in memory."""
    rows = select(POLYNOMIALS, tables, family_series(w.pq), degrees[-1])
    for m, group in groupby(rows, lambda row: POLYNOMIALS.cell(row, "m")):
        if int(m) in degrees:
            *_, P1, P2 = zip(*group, strict=True)  # each by rising powers
            yield int(m), [in_n.from_coefficients(list(map(ratio, texts))) for texts in (P1, P2)]
