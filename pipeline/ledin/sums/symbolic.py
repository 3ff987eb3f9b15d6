"""The solver's answer for symbolic p and q, by Kronecker substitution.

The numerator of c(t) is a polynomial in p and q with integer coefficients and degree at most t + 1 in each.
For p a power of two above twice every coefficient, and q a power of p above that degree, its value spells
out the coefficients as digits in base p. So one numerical solution gives the symbolic one.
"""

from collections.abc import Iterator
from math import comb, factorial

from flint import fmpq, fmpz, fmpz_mpoly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.sums.general import RING, GeneralForm, a, b
from ledin.sums.solver import solve
from ledin.sums.summand import Summand


def general_forms(max_m: int) -> Iterator[GeneralForm]:
    # By Theorem 3's recursion, the coefficients of c(t) add up to less than (t+1)!·16^(t+1) in size.
    bits = (factorial(max_m + 1) * 16 ** (max_m + 1)).bit_length() + 1
    stride = max_m + 2
    p = fmpq(2) ** bits
    q = p**stride
    solution = solve(Summand(Recurrence.horadam(ZERO, ONE, p, q)).B, max_m)
    c1, c2 = (
        [_unpack((value * (1 - p + q) ** (t + 1)).p, bits, stride) for t, value in enumerate(c)]
        for c in solution.c
    )
    for m in range(max_m + 1):
        P1, P2 = ([c[m - j] * comb(m, j) for j in range(m + 1)] for c in (c1, c2))
        yield GeneralForm(P1, P2, -(a * c1[m] + b * c2[m]))


def _unpack(value: fmpz, bits: int, stride: int) -> fmpz_mpoly:
    """The polynomial whose coefficients are the signed digits of `value`."""
    terms: dict[tuple[int, ...], fmpz] = {}
    place, half = 0, fmpz(1) << (bits - 1)
    while value:
        value, digit = divmod(value + half, 2 * half)
        terms[0, 0, place % stride, place // stride, 0] = digit - half
        place += 1
    return RING.from_dict(terms)
