"""What a series says, as formulas: its sum, how its cells make up the form, and where that holds."""

import json
from collections.abc import Iterable, Sequence

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.algebra.numbers.quotient import Quotient, letters_in
from ledin.formulas import quotients, tree
from ledin.formulas.printer import as_text
from ledin.formulas.quotients import Outer
from ledin.formulas.tidy import exponential, letter, polynomial, product, raised, scaled
from ledin.formulas.tree import Expression, Factor
from ledin.printed.model import Series
from ledin.sums.shape import SHIFTED_TERM, Row


def the_sum(series: Series, index: str, m: int | None, scale: Expression = ()) -> Expression:
    """Return scale·Σ k^m·x^k·w(hk + r)^s, over the letter `index`. Without a number, m stays a letter."""
    g = series.g
    power = (Factor("letter", index, exponent=tree.variable("m")),) if m is None else letter(index, m)
    place = scaled(fmpq(g.h), letter(index))
    if series.shape.is_convolution:
        place = scaled(fmpq(g.h), letter("n")) + scaled(fmpq(-g.h), letter(index))
    term = raised(_term(series, place, 0), g.s)
    total = tree.summed(index, tree.ONE, tree.variable("n"), tree.alone(*power, *weight(g.x, index), *term))
    return product(scale, after=total[0].factors) if scale else total


def scale_of(series: Series, m: int) -> Expression:
    """Return the scale of one row. It is empty if it is 1."""
    scale = series.shape.scale_at(m)
    return () if scale == 1 else value(scale)


def monomials(series: Series) -> list[tuple[Factor, ...]]:
    """Return what each of P1, P2, … multiplies."""
    place = scaled(fmpq(series.g.h), letter("n"))
    terms = [_term(series, place, offset) for offset in series.shape.offsets]
    return [
        tuple(one for term, power in zip(terms, exponents, strict=True) for one in raised(term, power))
        for exponents in series.g.exponents
    ]


def the_form(series: Series, terms: Iterable[Expression], constant: Expression) -> Expression:
    """Return the sum of the terms and the constant, with the weight x^n before the one that has it."""
    x_to_n = weight(series.g.x, "n")
    joined = tuple(term for e in terms for term in e)
    if series.shape.is_convolution:
        return joined + product(constant, before=x_to_n)
    return product(joined, before=x_to_n) + constant


def form_in_names(series: Series, polynomials: Sequence[str], constant: Expression) -> Expression:
    """Return the form with these names in place of its polynomials."""
    named = zip(polynomials, monomials(series), strict=True)
    return the_form(
        series, (tree.alone(Factor("letter", name), *factors) for name, factors in named), constant
    )


def definition(series: Series, index: str) -> list[tuple[Expression, Expression]]:
    """Return both sides of the recurrence in the letter `index`, and then of each first term."""
    w = series.g.w

    def term(step: int, shift: int) -> tuple[Factor, ...]:
        inner = polynomial([fmpq(shift), fmpq(step)], index) or tree.number(0)
        return (Factor("call", series.symbol, inner),)

    earlier = (quotients.times(c, term(1, -i)) for i, c in enumerate(w.coefficients, 1))
    rule = sum(earlier, ()) + quotients.times(w.constant, ())
    first = [(tree.alone(*term(0, j)), value(given)) for j, given in enumerate(w.initial)]
    return [(tree.alone(*term(1, 0)), rule), *first]


def first_terms(series: Series) -> Outer:
    """Return the letters of a constant that stand for first terms, with their spelling."""
    if series.shape.shift:
        return {f"{SHIFTED_TERM}{j}": _term(series, (), j) for j in range(series.g.w.order)}
    names = letters_in(series.g.w.initial) - series.g.letters
    return {name: Factor("letter", name) for name in names}


def conditions(series: Series, rows: Iterable[Row]) -> list[Expression]:
    """Return the polynomials that must not be 0, for these rows and their sums to be defined."""
    shape, w = series.shape, series.g.w
    values = [series.g.x, w.constant, *w.coefficients, *w.initial]
    if _runs_backwards(series):
        values.append(ONE / w.coefficients[-1])
    for row in rows:
        values += [*row.P, row.constant, shape.scale_at(row.m)]
    by_denominator = {str(one.bottom): one for one in values if isinstance(one, Quotient)}
    return list(dict.fromkeys(pole for one in by_denominator.values() for pole in quotients.poles(one)))


def conditions_cell(series: Series, rows: Iterable[Row]) -> str:
    """Return where the rows hold, as a JSON list in the plain syntax."""
    return json.dumps(["n >= 0", *(f"{as_text(pole)} != 0" for pole in conditions(series, rows))])


def value(number: Number) -> Expression:
    return quotients.times(number, ()) or tree.number(0)


def weight(x: Number, exponent: str) -> tuple[Factor, ...]:
    """Return x to the power of a letter, which is nothing for x = 1."""
    if isinstance(x, Quotient):
        return tree.power(value(x), tree.variable(exponent))[0].factors
    return exponential(x, exponent)


def _runs_backwards(series: Series) -> bool:
    """Return whether a term before w(0) may occur, which needs a division by the last coefficient."""
    g, shape = series.g, series.shape
    return bool(shape.shift) or g.h < 0 or g.r + min(*shape.offsets, 0) < 0


def _term(series: Series, place: Expression, offset: int) -> Factor:
    """Return w(place + r + offset)."""
    shift = tree.variable(series.shape.shift) if series.shape.shift else ()
    index = place + shift + scaled(ZERO + series.g.r + offset)
    return Factor("call", series.symbol, index or tree.number(0))
