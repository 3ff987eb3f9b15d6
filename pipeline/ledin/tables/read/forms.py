"""Stored rows as the forms that pages show."""

from collections import defaultdict
from collections.abc import Iterable

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.polynomials import polynomial_from, power_of_k
from ledin.sums.form import ClosedForm
from ledin.sums.general import GeneralForm, parse_polynomial
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import exponents_text
from ledin.tables.schema import CONSTANT, Row


def polynomials(rows: Iterable[Row]) -> list[list[fmpq_poly]]:
    """P1 and P2 for each m, from the rows of one family."""
    found: dict[int, tuple[dict[int, fmpq], ...]] = defaultdict(lambda: ({}, {}))
    for _, _, m, power, *values in rows:
        for coefficients, text in zip(found[int(m)], values, strict=True):
            coefficients[int(power)] = ratio(text)
    return [list(map(_polynomial, found[m])) for m in range(len(found))]


def variant_forms(g: Summand, rows: Iterable[Row]) -> list[ClosedForm]:
    """The form for each m, from the rows of one variant."""
    found: dict[int, dict[str, dict[int, fmpq]]] = defaultdict(lambda: defaultdict(dict))
    for *_, m, exponents, power, coefficient in rows:
        found[int(m)][exponents][int(power)] = ratio(coefficient)
    names = list(map(exponents_text, g.exponents))
    return [
        ClosedForm(g, power_of_k(m), [_polynomial(found[m][name]) for name in names], found[m][CONSTANT][0])
        for m in range(len(found))
    ]


def general_forms(rows: Iterable[Row]) -> list[GeneralForm]:
    found = {(int(m), part, int(power)): parse_polynomial(numerator) for m, part, power, numerator, _ in rows}
    return [
        GeneralForm(
            [found[m, "P1", j] for j in range(m + 1)],
            [found[m, "P2", j] for j in range(m + 1)],
            found[m, "C", 0],
        )
        for m in sorted({key[0] for key in found})
    ]


def _polynomial(coefficients: dict[int, fmpq]) -> fmpq_poly:
    return polynomial_from([coefficients[j] for j in range(len(coefficients))])
