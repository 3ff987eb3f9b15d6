"""The sum of a rational function over all roots of a polynomial, exactly.

Modulo the polynomial f the function is a polynomial g, and the sum is the leading coefficient of g·f' mod f
over that of f: both are the residue of g·f'/f at infinity.
"""

from flint import fmpq_mpoly, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import (
    Rational,
    factored,
    in_parameter,
    quotient,
    top_and_bottom,
    univariate,
)
from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import Surd, radicand, root_of
from ledin.caches import memoised
from ledin.errors import UnknownValueError


def trace(value: Scalar, r: str, polynomial: Scalar) -> Scalar:
    """Return the sum of the value over the roots r of the polynomial. Both are in the parameter r.

    Raises ArithmeticError at a pole, and where the polynomial is unfit.

    >>> from ledin.algebra.numbers.parameters import parameter
    >>> r = parameter("r")
    >>> trace(r**5, "r", r * r - r - 1)  # the Lucas number L(5)
    11
    """
    if isinstance(value, Surd):
        if any(r in degrees(radicand((g,))) for g in value.generators):
            raise UnknownValueError(f"{r} stands under a root")
        return sum((root_of(key) * trace(c, r, polynomial) for key, c in value.parts.items()), start=ZERO)
    top, bottom = top_and_bottom(value)
    f, weight, highest, others = _residue(r, polynomial, None if bottom.is_one() else quotient(bottom))
    return quotient(top * weight % f // highest) * others


@memoised(64)
def _residue(
    r: str, polynomial: Scalar, bottom: Rational | None
) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly, Rational]:
    """Return what all functions with this denominator need. Let d be the product of its factors that hold r.

    The result is f, f'/d modulo f, the leading term of f divided by r, and d over the whole denominator.
    """
    f = in_one_letter(polynomial, r)
    if f.degree() < 1:
        raise UnknownValueError(f"expected a polynomial that holds {r}")
    d = _factors_with(r, bottom) if bottom else ONE
    common, inverse, _ = in_one_letter(d, r).xgcd(f)
    if not common.is_one():
        raise ZeroDivisionError("a root of the polynomial is a pole")
    highest = fmpq_poly([f.leading_coefficient()]).left_shift(f.degree() - 1)
    weight = inverse * f.derivative() % f
    return in_parameter(f, r), in_parameter(weight, r), in_parameter(highest, r), d / (bottom or ONE)


def _factors_with(r: str, polynomial: Rational) -> Rational:
    top, _ = top_and_bottom(polynomial)
    _, factors = factored(top)
    product: Rational = ONE
    for factor, multiplicity in factors:
        if r in degrees(quotient(factor)):
            product = product * quotient(factor) ** multiplicity
    return product


def in_one_letter(value: Scalar, r: str) -> fmpq_poly:
    if isinstance(value, Surd) or degrees(value).keys() - {r} or not top_and_bottom(value)[1].is_one():
        raise UnknownValueError(f"expected a polynomial in {r} alone, with rational coefficients")
    return univariate(top_and_bottom(value)[0], r)
