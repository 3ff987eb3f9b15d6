"""Values as polynomials in n, whose coefficients may have letters. No denominator holds n."""

from collections import defaultdict
from collections.abc import Sequence

from flint import fmpq, fmpz, fmpz_mpoly

from ledin.algebra.numbers.exact import ZERO, Number, parts
from ledin.algebra.numbers.gaussian import IMAGINARY_UNIT
from ledin.algebra.numbers.polynomials import polynomial_from
from ledin.algebra.numbers.quotient import Quotient, letter, lowest, polynomial_in_n

n = letter("n")


def from_coefficients(numbers: Sequence[Number]) -> Number:
    """Return the polynomial with these coefficients, from n^0 up. They must have no letters."""
    if not numbers:
        return ZERO
    reals, imags = zip(*map(parts, numbers), strict=True)
    polynomial = polynomial_in_n(polynomial_from(list(reals)))
    if any(imags):
        return polynomial + polynomial_in_n(polynomial_from(list(imags))) * IMAGINARY_UNIT
    return polynomial


def coefficients(value: Number) -> list[Number]:
    """Return the coefficients from n^0 up, without zeros at the end.

    >>> coefficients((n * n - 4 * n * letter("k")) / 2)
    [0, -2*k, 1/2]
    """
    if not _holds_n(value):
        return [value] if value else []
    assert isinstance(value, Quotient)
    found: list[Number] = [ZERO] * (degree(value) + 1)
    if value.names == {"n"}:
        for (power, *_), coefficient in value.top.terms():
            found[power] = fmpq(coefficient, value.bottom.leading_coefficient())
        return found
    by_power: dict[int, dict[tuple[int, ...], fmpz]] = defaultdict(dict)
    for (power, *others), coefficient in value.top.terms():
        by_power[power][0, *others] = coefficient
    for power, terms in by_power.items():
        found[power] = lowest(value.top.context().from_dict(terms), value.bottom)
    return found


def degree(value: Number) -> int:
    return int(value.top.degrees()[0]) if isinstance(value, Quotient) and _holds_n(value) else 0


def at(value: Number, place: int) -> Number:
    if not isinstance(value, Quotient):
        return value
    if value.top.context().names() == ("n",):
        return fmpq(value.top(place), value.bottom.leading_coefficient())
    if _holds_n(value):
        return lowest(value.top.subs({"n": place}), value.bottom)
    return value


def shifted(value: Number, by: int) -> Number:
    """Return the polynomial at n + by."""
    if not (isinstance(value, Quotient) and _holds_n(value)):
        return value
    first, *others = value.top.context().gens()
    return Quotient(value.top.compose(first + by, *others), value.bottom)


def derivative(value: Number) -> Number:
    if isinstance(value, Quotient) and _holds_n(value):
        return lowest(value.top.derivative("n"), value.bottom)
    return ZERO


def integral(value: Number) -> Number:
    """Return the antiderivative that is 0 at n = 0."""
    if not (isinstance(value, Quotient) and _holds_n(value)):
        return n * value
    top: fmpz_mpoly
    scale, top = value.top.integral("n")
    return lowest(top, value.bottom * scale)


def _holds_n(value: Number) -> bool:
    return isinstance(value, Quotient) and "n" in value.names
