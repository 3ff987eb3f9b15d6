"""Derivatives at y = 0 of a quotient N(e^y)/D(e^y) of polynomials, with D(1) ≠ 0.

A series is the list of its derivatives, so a product of series is a binomial convolution. After the
change y → D(1)·y these are all integers, and Newton's iteration runs on them with exact divisions and no
greatest common divisor. That takes half the time of FLINT's series over the rationals.
"""

from collections.abc import Iterable, Iterator

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly


def quotients(numerators: Iterable[fmpq_poly], denominator: fmpq_poly, count: int) -> Iterator[list[fmpq]]:
    """Yield, for each numerator N, the first `count` derivatives of N(e^y)/D(e^y).

    >>> next(quotients([fmpq_poly([1])], fmpq_poly([2, -1]), 6))  # A000670
    [1, 1, 3, 13, 75, 541]
    """
    D = denominator.numer()
    lead = sum(D.coeffs(), fmpz())
    divisor = [value // lead for value in _derivatives(D, lead, count)]
    inverse = _inverse(divisor, (count + 1) // 2)
    for N in numerators:
        scale = lead * N.denom()
        values = []
        for value in _divide(_derivatives(N.numer(), lead, count), divisor, inverse):
            values.append(fmpq(value * denominator.denom(), scale))
            scale *= lead
        yield values


def _derivatives(polynomial: fmpz_poly, rate: fmpz, count: int) -> list[fmpz]:
    """The series polynomial(e^(rate·y))."""
    values = []
    for _ in range(count):
        values.append(polynomial(1))
        polynomial = polynomial.derivative().left_shift(1) * rate
    return values


def _inverse(divisor: list[fmpz], count: int) -> list[fmpz]:
    if count == 1:
        return [fmpz(1)]
    one = [fmpz(1)] + [fmpz()] * (count - 1)
    return _divide(one, divisor, _inverse(divisor, (count + 1) // 2))


def _divide(dividend: list[fmpz], divisor: list[fmpz], inverse: list[fmpz]) -> list[fmpz]:
    """The quotient, from an inverse of half its length (the step of Karp and Markstein)."""
    count, half = len(dividend), len(inverse)
    if any(dividend[1:half]):
        low = _convolve(dividend[:half], 0, inverse, range(half))
    else:
        low = [dividend[0] * value for value in inverse]
    product = _convolve(divisor[:count], 0, low, range(half, count))
    residue = [wanted - got for wanted, got in zip(dividend[half:], product, strict=True)]
    return low + _convolve(residue, half, inverse, range(half, count))


def _convolve(left: list[fmpz], start: int, right: list[fmpz], places: range) -> list[fmpz]:
    """Derivatives `places` of a product. The derivatives of `left` begin at `start`; earlier ones are 0."""
    if not places:
        return []
    product = _cleared(left, start).mul_low(_cleared(right, 0), places.stop - start)
    scale = fmpz.fac_ui(fmpz(len(right) - 1))
    values = []
    for t in reversed(places):
        values.append(product[t - start] // scale)
        scale *= t
    return values[::-1]


def _cleared(derivatives: list[fmpz], start: int) -> fmpz_poly:
    """The Taylor coefficients from `start` on, times the factorial that makes the last one whole."""
    scale, coefficients = fmpz(1), []
    for t in reversed(range(len(derivatives))):
        coefficients.append(derivatives[t] * scale)
        scale *= start + t
    return fmpz_poly(coefficients[::-1])
