"""Whether an expression is a whole number throughout a range, as can be seen from its parts alone."""

from ledin.algebra.numbers.exact import ONE
from ledin.formulas.tree import Expression, Factor, base_of, letters_of, number
from ledin.questions.language.functions import is_whole
from ledin.questions.language.linear import as_linear, as_products, single
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.ranges import Range


def is_integral(e: Expression, region: Range, scope: Scope) -> bool:
    """Every letter is taken as an integer."""
    return all(not term.denominator and all(_factor(f, region, scope) for f in term.factors) for term in e)


def _factor(factor: Factor, region: Range, scope: Scope) -> bool:
    if factor.exponent and not (
        _is_natural(factor.exponent, region) or (base_of(factor) == number(-1) and _is_index(factor.exponent))
    ):
        return False
    if factor.kind == "call":
        w = scope.sequences[factor.text]
        is_unit = w.coefficients[-1] in (ONE, -ONE)
        if w.head or not all(map(is_whole, (*w.coefficients, *w.initial, w.constant))):
            return False
        return _is_natural(factor.inner, region) or (is_unit and _is_index(factor.inner))
    if factor.kind == "sum":
        (low, high), k = map(as_linear, factor.parts), single(factor.text)
        return bool(
            low and high and is_integral(factor.inner, region.plus(k.minus(low), high.minus(k)), scope)
        )
    if factor.kind == "binomial":
        return _is_index(factor.inner) and _is_index(factor.parts[0])
    if factor.kind == "floor":
        return _is_index(base_of(factor))
    return factor.kind in ("letter", "number", "group") and is_integral(factor.inner, region, scope)


def _is_index(e: Expression) -> bool:
    return bool(as_linear(e)) or as_products(e) is not None


def _is_natural(e: Expression, region: Range) -> bool:
    if linear := as_linear(e):
        return region.implies(linear)
    products = as_products(e)
    return (
        products is not None
        and min(products.values(), default=0) >= 0
        and all(region.implies(single(n)) for n in letters_of(e))
    )
