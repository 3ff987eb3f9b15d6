"""An infinite sum converges just when its terms' shortest recurrence has all roots in the unit circle."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from flint import fmpq

from ledin.algebra.numbers.parameters import Z, quotient, top_and_bottom
from ledin.algebra.numbers.scalars import degrees, inner, monomial_count, specialised
from ledin.algebra.numbers.surds import Surd, is_real, norm
from ledin.algebra.numbers.traces import in_one_letter
from ledin.algebra.recurrences.characteristic import (
    Coefficients,
    factors,
    recurrence_within,
    without_zero_roots,
)
from ledin.algebra.recurrences.euclid import as_recurrence, monic, roots_inside_unit_circle, without_roots
from ledin.errors import LimitError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, substituted
from ledin.questions.language.claims import Relation
from ledin.questions.language.linear import Linear
from ledin.questions.proving.domain.inequalities import points
from ledin.questions.proving.domain.parameters import interval_of, parameter_points
from ledin.questions.proving.equations.root_count import Bound
from ledin.questions.proving.evaluation.cost import check_cost

_MAX_ORDER = 250
_MAX_ORDER_IN_MANY = 8  # parameters
_MAX_SIZE = 4000  # with parameters: the square of the order, times the monomials in a term

_SMALL = [fmpq(1, 10**9), fmpq(10**9), fmpq(1, 1000), fmpq(1, 2), fmpq(1), fmpq(1000)]


class Diverges(Exception):
    """The message is the sum."""


def converging(
    total: Expression, k: str, low: Linear, body: Expression, bound: Bound, is_hard: bool
) -> tuple[int, list[Coefficients]]:
    """An order for the terms, and the factors of their recurrence whose roots depend on parameters.

    A grid of the other letters spans them all. After a binomial sum, roots 0 may take as many terms again.
    """
    terms = substituted(body, {k: low.plus(Linear(((k, 1),))).tree()})
    orders = bound.orders(terms)
    order, needs = orders.pop(k, 1) * (1 + is_hard), list[Coefficients]()
    grid = {name: range(count) for name, count in orders.items()}
    check_cost(terms, grid | {k: range(2 * order)}, bound.evaluator.scope)
    term = bound.evaluator.function(terms)
    last = {name: side[-1] for name, side in grid.items()} | {k: 2 * order}
    size = 0 if isinstance(value := term(last), fmpq) else order**2 * monomial_count(value)
    if order > (_MAX_ORDER if len(degrees(value)) < 3 else _MAX_ORDER_IN_MANY) or size > _MAX_SIZE:
        raise LimitError("the recurrence of this infinite sum is past the limit of size: lower a power")
    for point in points(grid):
        values = [term(point | {k: i}) for i in range(2 * order + 2)]
        for factor, _ in factors(without_zero_roots(recurrence_within(order, values.__getitem__)[0])):
            if any(map(degrees, factor)):
                needs.append(as_recurrence(without_roots(monic(factor))))
            elif not all(map(is_real, factor)):
                raise OutsideError(f"{as_text(total)} is outside the class: its terms are not real")
            elif not roots_inside_unit_circle(monic(factor)):
                raise Diverges(as_text(total))
    return order, list(dict.fromkeys(needs))


def converges_at(needs: list[Coefficients], values: Mapping[str, fmpq]) -> bool:
    with suppress(ArithmeticError):
        return all(roots_inside_unit_circle(monic(tuple(specialised(c, values) for c in f))) for f in needs)
    return False


def converges_somewhere(needs: list[Coefficients], bounds: Iterable[Relation] = ()) -> bool:
    """Whether values of the parameters are found, within the bounds, at which all these roots are small."""
    coefficients = [norm(c) for factor in needs for c in factor]
    names = {name for c in coefficients for name in degrees(c)}
    zeros = [
        root + _SMALL[0]
        for c in coefficients
        if len(own := degrees(top := quotient(top_and_bottom(c)[0]))) == 1
        for root, _ in in_one_letter(top, min(own)).roots()
    ]
    trials = parameter_points(names, bounds, [*_SMALL, *zeros])
    return not needs or any(converges_at(needs, values) for values in trials)


def converges_throughout(needs: list[Coefficients], bounds: Iterable[Relation]) -> bool:
    """Whether that is proven on the whole interval that the bounds give to the only parameter.

    Roots move continuously. One on the unit circle is also a root of the reversed polynomial, so that their
    resultant is 0. Where neither that nor a denominator has a zero in the interval, one point decides it.
    """
    names = {name for factor in needs for c in factor for name in degrees(c)}
    if len(names) != 1 or any(isinstance(c, Surd) for factor in needs for c in factor):
        return False
    (x,), z = names, quotient(Z)
    interval = interval_of(x, bounds)
    for factor in needs:
        polynomial = monic(factor)
        f, g = (
            top_and_bottom(norm(inner(run, (z**i for i in range(len(run))))))
            for run in (polynomial[::-1], polynomial)
        )
        resultant = quotient(f[0].resultant(g[0], "z_"))
        if not (interval.keeps_from_zero(resultant, x) and interval.keeps_from_zero(quotient(f[1]), x)):
            return False
    return converges_at(needs, {x: interval.middle})
