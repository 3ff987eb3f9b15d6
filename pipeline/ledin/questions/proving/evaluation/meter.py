"""The operations whose results may be huge, each within a limit of size, and the count of the work done."""

from math import prod
from typing import cast

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import RationalFunction
from ledin.algebra.numbers.scalars import Scalar, bits, degrees
from ledin.errors import LimitError, TooLongError
from ledin.questions.language.functions import applied, whole

_MAX_MONOMIALS = 10**7  # by a count that is far too high for most polynomials


class Meter:
    """An evaluator's functions refer to this and not to the evaluator, so they are freed as soon as it is."""

    def __init__(self, max_bits: int, budget: int) -> None:
        self.max_bits = max_bits
        self.budget = budget  # of terms, in all sums together
        self.work = 0  # done so far: terms that were added, of which a long one counts as several

    def raised(self, base: Scalar, exponent: int) -> Scalar:
        if isinstance(base, fmpq):
            if base == -1:  # FLINT takes no huge exponent, whatever the base
                return base if exponent % 2 else ONE
            if base == 1 or exponent == 0:
                return ONE
            if base == 0:
                return ZERO if exponent > 0 else ONE / base  # which raises ZeroDivisionError
            size = base.height_bits()
        elif isinstance(base, RationalFunction):
            size = 1 + bits(base)
            if prod(1 + degree * abs(exponent) for degree in degrees(base).values()) > _MAX_MONOMIALS:
                raise LimitError("a power of parameters is past the limit of size")
        else:
            size = bits(base) // 4 + 2
        self.check_size((size - 1) * abs(exponent))
        return base**exponent

    def binomial(self, top: Scalar, bottom: int) -> Scalar:
        """A polynomial in its top, also where that is negative."""
        if bottom < 0:
            return ZERO
        if not isinstance(top, fmpq) or top.q != 1:
            self.check_size(bottom * bottom * 100)
            return prod(((top + fmpq(-i)) / fmpq(i + 1) for i in range(bottom)), start=cast(Scalar, ONE))
        t, sign = (int(top.p), 1) if top >= 0 else (bottom - int(top.p) - 1, 1 - 2 * (bottom % 2))
        if (bottom := min(bottom, t - bottom)) < 0:
            return ZERO
        self.check_size(min(t, bottom * t.bit_length()))
        if t < 2**31:
            return fmpq(fmpz.bin_uiui(t, bottom) * sign)
        return fmpq(fmpz(t - bottom + 1).rising(bottom) // fmpz.fac_ui(fmpz(bottom)) * sign)

    def applied(self, name: str, *values: Scalar) -> Scalar:
        if name != "factorial" or (size := whole(values[0])) < 0:
            return applied(name, *values)
        self.check_size(size * size.bit_length())
        return fmpq(fmpz.fac_ui(fmpz(size)))

    def check_size(self, size: int) -> None:
        if size > self.max_bits:
            raise TooLongError(
                f"a number on the way is past the limit of {round(self.max_bits * 0.3, -3):,.0f} digits"
            )
