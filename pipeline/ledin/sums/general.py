"""Forms in symbolic a, b, p and q: their spelling, and their proof as identities of polynomials.

With d = 1 − p + q, the coefficient of n^j in P1 or P2 is a polynomial over d^(m−j+1), and C is one over
d^(m+1). Only the numerators are kept.
"""

import re
from typing import NamedTuple

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from ledin.errors import InputError, quoted

RING = fmpz_mpoly_ctx.get(("a", "b", "p", "q", "n"), "deglex")
a, b, p, q, n = RING.gens()
d = 1 - p + q
MAX_M = 40

_MONOMIAL = re.compile(r"(-?)([0-9]*)((?:\*?[abpq](?:\^[0-9]{1,3})?)*)")


class GeneralForm(NamedTuple):
    P1: list[fmpz_mpoly]  # by power of n
    P2: list[fmpz_mpoly]
    C: fmpz_mpoly

    @property
    def m(self) -> int:
        return len(self.P1) - 1


def denominator_text(exponent: int) -> str:
    return "1 - p + q" if exponent == 1 else f"(1 - p + q)^{exponent}"


def parse_polynomial(text: str) -> fmpz_mpoly:
    """Read what `str` gives for a polynomial in a, b, p and q. Nothing is evaluated."""
    error = InputError(f"{quoted(text)} is not a polynomial in the stored spelling")
    terms = {}
    for piece in text.replace(" - ", " + -").split(" + "):
        if not (match := _MONOMIAL.fullmatch(piece)):
            raise error
        exponents = dict(re.findall(r"([abpq])\^?([0-9]*)", match[3]))
        monomial = tuple(int(exponents.get(name, 0) or name in exponents) for name in RING.names())
        terms[monomial] = fmpz(match[1] + (match[2] or "1"))
    polynomial = RING.from_dict(terms)
    if str(polynomial) != text:
        raise error
    return polynomial


def first_wrong_part(form: GeneralForm) -> tuple[str, int] | None:
    """The part and the power of n at which the proof fails, or None when the form holds for all a, b, p, q.

    The identities are P(n)·B − P(n−1) = n^m·e·B for B = ((0, 1), (−q, p)) and T(0) = 0, times d^(m+1).
    """
    P1, P2 = (sum((c * (d * n) ** j for j, c in enumerate(P)), RING.constant(0)) for P in (form.P1, form.P2))
    first = -q * P2 - P1.compose(a, b, p, q, n - 1)
    second = P1 + p * P2 - P2.compose(a, b, p, q, n - 1) - n**form.m * d ** (form.m + 1)
    if not (first.is_zero() and second.is_zero()):
        power = int(max(first.degrees()[-1], second.degrees()[-1]))
        # An error in P1 alone cancels in the top power of this sum.
        return "P1" if (first + second).degrees()[-1] < power else "P2", power
    return None if (form.P1[0] * a + form.P2[0] * b + form.C).is_zero() else ("C", 0)
