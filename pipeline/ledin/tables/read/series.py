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
from ledin.formulas.tree import fresh_letter
from ledin.printed.model import Series
from ledin.sums.form import ClosedForm
from ledin.sums.shape import Row, Shape, family_shape
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.formula_cells import read_formula
from ledin.tables.inventory import family_series, forms_series, variant_series
from ledin.tables.read import forms
from ledin.tables.read.selection import select
from ledin.tables.schema import CONSTANTS, FORMS, POLYNOMIALS, VARIANTS


def of_family(tables: Path, family: catalog.Family) -> Series:
    g = Summand(Recurrence.horadam(letter("a"), letter("b"), *family))
    return Series(Shape(g), partial(_family_rows, tables, g.w), is_family=True)


def of_forms(tables: Path, family: catalog.Family, name: str) -> Series:
    """Return the series of a family that only the table `forms` holds."""
    shape = family_shape(*family)
    symbol = fresh_letter(shape.letters, "wuvyzWUV")
    return Series(shape, partial(_forms_rows, tables, family), name=name, symbol=symbol, is_family=True)


def of_variant(sequence: catalog.NamedSequence, by_m: Sequence[ClosedForm]) -> Series:
    """Return the series of forms that have been read already."""
    shape = Shape(by_m[0].summand)
    return Series(shape, partial(_rows_of, by_m), sequence.id, sequence.name, sequence.symbol)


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


def _forms_rows(tables: Path, family: catalog.Family, degrees: Sequence[int]) -> Iterator[Row]:
    for _, _, m, P1, P2, constant, _ in select(FORMS, tables, forms_series(family), degrees[-1]):
        if int(m) in degrees:
            yield Row(int(m), [read_formula(P1), read_formula(P2)], read_formula(constant))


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
    return _rows_of(found, degrees)


def _rows_of(by_m: Sequence[ClosedForm], degrees: Sequence[int]) -> Iterator[Row]:
    for m in degrees:
        yield Row(m, list(map(in_n.from_coefficients, by_m[m].terms.values())), by_m[m].constant)


def _polynomials(tables: Path, w: Recurrence, degrees: Sequence[int]) -> Iterator[tuple[int, list[Number]]]:
    """Yield P1 and P2 for one m at a time, as a family's rows may not fit in memory."""
    rows = select(POLYNOMIALS, tables, family_series(w.pq), degrees[-1])
    for m, group in groupby(rows, lambda row: POLYNOMIALS.cell(row, "m")):
        if int(m) in degrees:
            *_, P1, P2 = zip(*group, strict=True)  # each by rising powers
            yield int(m), [in_n.from_coefficients(list(map(ratio, texts))) for texts in (P1, P2)]
