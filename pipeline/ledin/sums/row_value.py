"""What a row's form comes to, for a value of n and of each letter."""

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from ledin.algebra.numbers.exact import Number, dot
from ledin.algebra.numbers.quotient import substituted
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError
from ledin.sums import limits
from ledin.sums.shape import SHIFTED_TERM, Row, Shape


def value_of(shape: Shape, row: Row, n: int, r: int, letters: Mapping[str, Number]) -> Number:
    """Return the value for the shift r. Raises InputError where a condition of the row fails."""
    try:
        return _value(shape, row, n, r, letters)
    except ZeroDivisionError as error:
        raise InputError("these values fail a condition of the row, as a denominator is 0") from error


def _value(shape: Shape, row: Row, n: int, r: int, letters: Mapping[str, Number]) -> Number:
    """Return the same. Raises ZeroDivisionError at a pole."""
    given = shape.g.w
    coefficients, initial = (
        tuple(substituted(c, letters) for c in run) for run in (given.coefficients, given.initial)
    )
    w = Recurrence(coefficients, initial, substituted(given.constant, letters))
    g = replace(shape.g, w=w, x=substituted(shape.g.x, letters), r=r)
    far = replace(g, r=g.h * n + r)
    limits.check_value_size(limits.number_digits(far, 0) + n * limits.digits_of(g.x), w.order)
    values = {**letters, "n": fmpq(n)}
    if shape.shift:
        values |= {f"{SHIFTED_TERM}{j}": term for j, term in enumerate(w.terms(w.order, r))}
    terms = dot((substituted(P, values) for P in row.P), shape.monomials(w, g.h * n + r))
    constant = substituted(row.constant, values)
    return terms + g.x**n * constant if shape.is_convolution else g.x**n * terms + constant
