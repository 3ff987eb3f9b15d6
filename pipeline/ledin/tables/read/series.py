"""Series from a folder of stored tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from ledin import catalog
from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.formulas.tidy import scaled
from ledin.printed.model import Line, Series, constant_in_a_and_b, written_in_a_and_b
from ledin.sums.form import Coefficients
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import family_series, variant_series
from ledin.tables.read import forms
from ledin.tables.read.selection import select
from ledin.tables.schema import CONSTANTS, POLYNOMIALS, VARIANTS


def of_family(tables: Path, family: catalog.Family) -> Series:
    g = Summand(Recurrence.horadam(ZERO, ONE, *family))
    return Series(g, partial(_family_lines, tables, g))


def of_sequence(tables: Path, sequence: catalog.NamedSequence) -> Series:
    lines = partial(_horadam_lines if sequence.w.is_horadam else _other_lines, tables, sequence)
    return Series(Summand(sequence.w), lines, sequence.id, sequence.name, sequence.symbol)


def held(series: Series, max_m: int) -> Series:
    """The series up to this m, read once, for a page that shows it and also offers it in several formats."""
    lines = list(series.lines(range(max_m + 1)))
    return replace(series, lines=lambda degrees: (lines[m] for m in degrees))


def _family_lines(tables: Path, g: Summand, degrees: Sequence[int]) -> Iterator[Line]:
    for m, P in _polynomials(tables, g.w, degrees):
        yield Line(m, P, written_in_a_and_b(constant_in_a_and_b(g, P)))


def _horadam_lines(tables: Path, sequence: catalog.NamedSequence, degrees: Sequence[int]) -> Iterator[Line]:
    rows = select(CONSTANTS, tables, (sequence.id,), degrees[-1])
    constants = {int(m): text for _, m, r, text in rows if r == "0"}
    for m, P in _polynomials(tables, sequence.w, degrees):
        yield Line(m, P, scaled(ratio(constants[m])))


def _other_lines(tables: Path, sequence: catalog.NamedSequence, degrees: Sequence[int]) -> Iterator[Line]:
    g = Summand(sequence.w)
    series, rows = variant_series(sequence.id, g), select(VARIANTS, tables, (sequence.id,), degrees[-1])
    found = forms.variant_forms(g, (row for row in rows if row[: len(series)] == series))
    return (Line(m, list(found[m].terms.values()), scaled(found[m].constant)) for m in degrees)


def _polynomials(
    tables: Path, w: Recurrence, degrees: Sequence[int]
) -> Iterator[tuple[int, list[Coefficients]]]:
    """One m at a time, as a family's rows may not fit in memory. They are stored by m and by power."""
    for m, group in groupby(
        select(POLYNOMIALS, tables, family_series(w.pq), degrees[-1]), lambda row: row[2]
    ):
        if int(m) in degrees:
            P: list[Coefficients] = [list(map(ratio, texts)) for texts in list(zip(*group, strict=True))[4:]]
            for coefficients in P:
                while coefficients and not coefficients[-1]:
                    coefficients.pop()
            yield int(m), P
