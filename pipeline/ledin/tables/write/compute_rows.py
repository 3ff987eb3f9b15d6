"""The tasks that compute rows. Each writes pieces of CSV without a header, named TABLE.ROWS.csv."""

import csv
import io
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from flint import fmpq_poly, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO, as_ratio
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import forget, memoised
from ledin.catalog import Entry, Family
from ledin.errors import BuildError
from ledin.printed.cells import formula_cell
from ledin.printed.model import Series
from ledin.printed.statement import conditions_cell
from ledin.sums import general
from ledin.sums.prover import Prover
from ledin.sums.rows import proven_rows
from ledin.sums.shape import family_shape
from ledin.sums.solver import SolvedRows, solve
from ledin.sums.summand import Summand
from ledin.sums.symbolic import general_forms
from ledin.tables.inventory import exponents_text, family_series, forms_series, variant_series
from ledin.tables.schema import (
    CONSTANT,
    CONSTANTS,
    EULERIAN,
    FORMS,
    GENERAL,
    POLYNOMIALS,
    VARIANTS,
    StoredTable,
)


def write_family(
    folder: Path, family: Family, degrees: range, max_m: int, members: tuple[Entry, ...]
) -> None:
    """P1 and P2 for the m in `degrees`, and the constants of the members. `max_m` covers them all."""
    if not degrees.start:
        forget(_solve_and_prove)  # the families before this one are done, and their solutions large
    g = Summand(Recurrence.horadam(ZERO, ONE, *family))
    _write_piece(folder, POLYNOMIALS, _polynomial_lines(g, degrees, max_m))
    _write(folder, CONSTANTS, _constant_lines(members, max_m))


def write_forms(folder: Path, wanted: list[tuple[Family, range]]) -> None:
    """Write the whole forms of these families, each for its range of m."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for family, degrees in wanted:
        shape = family_shape(*family)
        series = Series(shape, partial(proven_rows, shape))
        key = forms_series(family)
        for row in series.rows(degrees):
            cells = map(formula_cell, (*row.P, row.constant))
            writer.writerow([*key, row.m, *cells, conditions_cell(series, [row])])
    _write(folder, FORMS, text.getvalue().splitlines(keepends=True))


def write_variants(folder: Path, members: tuple[Entry, ...]) -> None:
    """The variants of sequences that share a recurrence, and their constants unless they are Horadam."""
    max_m = max(m for entry in members for _, m in entry.constants)
    if not members[0].sequence.w.is_horadam:
        _write(folder, CONSTANTS, _constant_lines(members, max_m))
    lines = (
        line
        for entry in members
        for g, m in entry.variants
        for line in _variant_lines(entry.sequence.id, g, m, max_m if g.is_plain else m)
    )
    _write(folder, VARIANTS, lines)


def write_general(folder: Path, max_m: int) -> None:
    lines = []
    for form in general_forms(max_m):
        if general.first_wrong_part(form):
            raise BuildError(f"the proof failed for the general form with m = {form.m}")
        for part, numerators in (("P1", form.P1), ("P2", form.P2), ("C", [form.C])):
            for j, numerator in enumerate(numerators):
                lines.append(f"{form.m},{part},{j},{numerator},{general.denominator_text(form.m - j + 1)}\n")
    _write(folder, GENERAL, lines)


def write_eulerian(folder: Path, max_m: int) -> None:
    lines, row = [], [fmpz(1)]
    for m in range(max_m + 1):
        lines += [f"{m},{j},{value}/1\n" for j, value in enumerate(row)]
        padded = [fmpz(), *row, fmpz()]
        row = [j * padded[j + 1] + (m + 2 - j) * padded[j] for j in range(m + 2)]
    _write(folder, EULERIAN, lines)


def _write(folder: Path, table: StoredTable, lines: Iterable[str]) -> None:
    _write_piece(folder, table, map(str.encode, lines))


def _write_piece(folder: Path, table: StoredTable, lines: Iterable[bytes]) -> None:
    path, count = folder / table.name, 0
    with path.open("wb", buffering=1 << 20) as file:
        for line in lines:
            file.write(line)
            count += 1
    path.rename(folder / f"{table.name}.{count}.csv")


def _polynomial_lines(g: Summand, degrees: range, max_m: int) -> Iterator[bytes]:
    """Yield the rows of `polynomials` for these m, by rising powers of n."""
    from ledin.sums.expansion import coefficient_texts  # only workers need numpy

    solution, prover = _proven(g, max_m)
    prefix = ",".join(family_series(g.w.pq))
    if prover.depth:
        for m in degrees:
            P1, P2 = _checked_row(solution, prover, m)
            for j in range(m + prover.depth + 1):
                yield f"{prefix},{m},{j},{as_ratio(P1[j])},{as_ratio(P2[j])}\n".encode()
        return
    for m, (P1_texts, P2_texts) in zip(degrees, coefficient_texts(solution.c, degrees), strict=True):
        line = f"{prefix},{m},%d,%b,%b\n".encode()
        yield from map(line.__mod__, zip(range(m + 1), P1_texts, P2_texts, strict=True))


def _constant_lines(members: tuple[Entry, ...], max_m: int) -> Iterator[str]:
    for entry in members:
        w = entry.sequence.w
        solution, _ = _proven(Summand(w), max_m)
        for r, top in entry.constants:
            for m, value in enumerate(solution.constants(Summand(w, r=r).columns[0], top)):
                yield f"{entry.sequence.id},{m},{r},{as_ratio(value)}\n"


def _variant_lines(sequence: str, g: Summand, top: int, max_m: int) -> Iterator[str]:
    solution, prover = _proven(g, max_m)
    prefix = ",".join(variant_series(sequence, g))
    for m, constant in enumerate(solution.constants(g.columns[0], top)):
        yield f"{prefix},{m},{CONSTANT},0,{as_ratio(constant)}\n"
        row = _checked_row(solution, prover, m) if prover.depth else solution.row(m)
        for exponents, P in zip(map(exponents_text, g.exponents), row, strict=True):
            for j in range(m + prover.depth + 1):
                yield f"{prefix},{m},{exponents},{j},{as_ratio(P[j])}\n"


def _proven(g: Summand, max_m: int) -> tuple[SolvedRows, Prover]:
    """The solution for g. It does not depend on the initial terms or the shift, so a family shares it."""
    w = Recurrence(g.w.coefficients, (ZERO,) * g.w.order, g.w.constant)
    return _solve_and_prove(Summand(w, g.x, g.h, 0, g.s), max_m)


@memoised(24)
def _solve_and_prove(g: Summand, max_m: int) -> tuple[SolvedRows, Prover]:
    solution, prover = solve(g.B, max_m), Prover(g)
    _checked_row(solution, prover, max_m)  # holds every c(t), so it proves them all
    return solution, prover


def _checked_row(solution: SolvedRows, prover: Prover, m: int) -> list[fmpq_poly]:
    row = solution.row(m)
    if not prover.proves_row(power_of_k(m), row):
        raise BuildError(f"the proof failed for m = {m} and the recurrence {prover.summand.w.coefficients}")
    return row
