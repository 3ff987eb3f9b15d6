"""A tree at other values of its letters, with its indices worked out: F(n + 2) at n + 1 is F(n + 3)."""

from collections.abc import Mapping

from flint import fmpq

from ledin.caches import memoised
from ledin.errors import InputError
from ledin.formulas.tidy import scaled
from ledin.formulas.tree import (
    INFINITY,
    ONE,
    Expression,
    Factor,
    Term,
    base_of,
    fresh_letter,
    holds,
    mapped,
    negated,
    number,
    power,
    rebuilt,
    substituted,
    variable,
    walk,
)
from ledin.questions.language.claims import Relation, expressions_in, with_own_letters
from ledin.questions.language.linear import Linear, as_linear, as_products, products_tree
from ledin.questions.language.sequences import Scope

_DIGITS = 60  # a longer power of a number stays a power


def moved(e: Expression, values: Mapping[str, Linear | int]) -> Expression:
    trees = {name: Linear().plus(value).tree() for name, value in values.items()}
    return _worked_out(substituted(e, trees))


def specialised(e: Expression, scope: Scope, values: Mapping[str, fmpq]) -> tuple[Expression, Scope]:
    """With numbers for these letters, also where they are parameters of a sequence."""
    try:
        changed = scope.specialised(values)
    except ZeroDivisionError as error:
        raise InputError("a definition divides by zero at these values") from error
    for w in changed.used_in(e):
        if not w.coefficients[-1]:
            raise InputError(f"the last coefficient in the recurrence of {w.symbol} must not be 0")
    return substituted(e, {name: number(value) for name, value in values.items()}), changed


def partial_sum(e: Expression, taken: frozenset[str] = frozenset()) -> tuple[Expression, str] | None:
    """With a new letter in place of each infinite limit, and that letter. None if there is no such limit."""
    if not holds(e, "infinity"):
        return None
    n = fresh_letter(taken | {factor.text for factor in walk(e)}, "nmtsuvghdzyreABCDEIKOWXYZ")

    def change(part: Expression) -> Expression:
        return variable(n) if part == INFINITY else mapped(part, lambda factor: rebuilt(factor, change))

    return change(e), n


def _worked_out(e: Expression) -> Expression:
    return tuple(map(_with_one_number, mapped(e, _factor)))


@memoised(512)
def _factor(factor: Factor) -> Expression:
    floor = as_linear(base_of(factor)) if factor.kind == "floor" else None
    inside = _index if factor.kind in ("call", "binomial") else _bracket
    base = floor.tree() if floor else rebuilt(factor._replace(exponent=()), inside)
    if factor.kind == "fraction" and (fraction := base[0].factors) and fraction[0].parts == (ONE,):
        base = negated(fraction[0].inner) if base[0].negative else fraction[0].inner  # as in F(m)/2^0
    exponent = _index(factor.exponent) if factor.exponent else ONE
    return base if exponent == ONE else power(base, exponent)


def _index(e: Expression) -> Expression:
    if found := as_linear(e):
        return found.tree()
    return _worked_out(e) if (products := as_products(e)) is None else products_tree(products)


def _bracket(e: Expression) -> Expression:
    return _index(e) if not any(f.exponent for f in walk(e)) and as_linear(e) else _worked_out(e)


def _with_one_number(term: Term) -> Term:
    c, others = term.coefficient, []
    for factor in term.factors:
        exponent = as_linear(factor.exponent or ONE) if factor.kind == "number" else None
        if exponent and not exponent.terms and 0 <= exponent.constant * len(factor.text) <= _DIGITS:
            c *= int(factor.text) ** exponent.constant
        else:
            others.append(factor)
    if len(others) == len(term.factors):
        return term
    return (scaled(c, tuple(others)) or number(0))[0]


def own_letters(e: Expression, scope: Scope) -> Expression:
    """As `with_own_letters`, for one expression."""
    return expressions_in(with_own_letters(Relation((e,)), scope.parameters_in(e)))[0]
