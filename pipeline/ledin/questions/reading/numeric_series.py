"""Reads 1/3 + 4/9 + 9/27 + 16/81 + 25/243 + …, whose powers are written as numbers.

The denominators must be geometric, and the numerators the values of a polynomial, with two terms to spare.
"""

from itertools import pairwise

from flint import fmpq, fmpq_poly

from ledin.formulas import tree
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import Expression, number, variable

_SPARE = 2


def numeric_series(terms: Expression) -> Expression:
    """Return the infinite sum that starts with these terms, or nothing."""
    if len(terms) < 2 + _SPARE or any(term.factors for term in terms):
        return ()
    tops = [int(term.numerator) for term in terms]
    bottoms = [int(term.denominator or 1) for term in terms]
    changes = {first.negative != second.negative for first, second in pairwise(terms)}
    if not all(bottoms) or len(changes) > 1 or len({fmpq(b, a) for a, b in pairwise(bottoms)}) > 1:
        return ()
    ratio = fmpq(bottoms[0], bottoms[1]) * (-1 if True in changes else 1)
    weight = _through(tops)
    if abs(ratio) == 1 or not weight:
        return ()
    scale = fmpq(-1 if terms[0].negative else 1, bottoms[0]) / ratio
    body = tree.times(polynomial((weight * scale).coeffs(), "k"), tree.power(number(ratio), variable("k")))
    return tree.summed("k", tree.ONE, tree.INFINITY, body)


def _through(values: list[int]) -> fmpq_poly:
    """Return the polynomial with these values at 1, 2, …, by Newton's differences.

    It is 0 if too few are spare.
    """
    found = fmpq_poly()
    binomial = fmpq_poly([1])
    for j in range(1, len(values) - _SPARE + 1):
        found += binomial * values[0]
        binomial *= fmpq_poly([-j, 1]) / j
        values = [b - a for a, b in pairwise(values)]
    return fmpq_poly() if any(values) else found
