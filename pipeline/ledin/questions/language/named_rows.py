"""P1, P2, C and K for a sequence that the text names, as in "C(7) for the Pell numbers"."""

from typing import cast

from flint import fmpq

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import real
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import Expression, Factor, alone, number, replaced, substituted
from ledin.questions.language.linear import as_linear
from ledin.questions.language.notation import MAX_M, NOTATION
from ledin.questions.language.sequences import KnownSequence
from ledin.sums import limits
from ledin.sums.rows import proven_rows
from ledin.sums.shape import Shape
from ledin.sums.summand import Summand

_OF_NO_SEQUENCE = ("A", "delta")


def with_rows_of(w: KnownSequence, e: Expression) -> Expression:
    """Return e with each part of a row written out for w.

    Raises InputError for any other use of the notation.
    """

    def change(factor: Factor) -> Expression | None:
        if factor.kind != "function" or factor.text not in NOTATION or factor.text in _OF_NO_SEQUENCE:
            return None
        return _part(w, factor)

    return replaced(e, change)


def _part(w: KnownSequence, factor: Factor) -> Expression:
    m = as_linear(factor.inner)
    is_a_constant = factor.text in ("C", "K") and not factor.parts
    is_a_polynomial = factor.text in ("P1", "P2") and len(w.coefficients) > 1
    if not (is_a_constant or is_a_polynomial) or not m or m.terms or not 0 <= m.constant <= MAX_M:
        raise InputError(
            f"the paper's {as_text(alone(factor))} belongs to the Fibonacci and Lucas numbers; "
            f"for the {w.name}, write the sum, as in sum(k=1..n) k^3*{w.symbol}(k)"
        )
    coefficients, initial = (cast(tuple[fmpq, ...], run) for run in (w.coefficients, w.initial))
    g = Summand(Recurrence(coefficients, initial, cast(fmpq, w.constant)))  # a catalog's are rational
    limits.check_form(g, m.constant)
    (row,) = proven_rows(Shape(g), [m.constant])
    if is_a_constant:
        return number(real(row.constant))
    P = row.P[0] if factor.text == "P1" else row.P[1]
    return substituted(polynomial(in_n.coefficients(P)), {"n": with_rows_of(w, factor.parts[0])}) or number(0)
