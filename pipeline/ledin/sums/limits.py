"""Limits far above real use, checked before any long work starts.

Sizes are estimated in floating point. They decide only whether a request is taken, never a value.
"""

from collections.abc import Sequence
from math import comb, lcm, log10

from flint import fmpq_poly

from ledin.algebra.numbers.exact import ONE, Number, parts
from ledin.errors import InputError
from ledin.sums.summand import Summand

MAX_M = 5000
MAX_ORDER = 50
MAX_POWER = 50
MAX_STEP = 10_000
MAX_SHIFT = 100_000
MAX_STATES = 200
MAX_FORM_DIGITS = 200_000_000
MAX_NUMBER_DIGITS = 1_000_000
MAX_VALUE_DIGITS = 10_000_000


def check_m(m: int, limit: int = MAX_M) -> None:
    if m < 0:
        raise InputError(f"m must be 0 or more, not {m}")
    check_at_most("m", m, limit)


def check_at_most(name: str, value: int, limit: int) -> None:
    if abs(value) > limit:
        raise InputError(f"{name} = {value} is past the limit of {limit:,}")


def check_shape(order: int, h: int = 1, r: int = 0, s: int = 1) -> None:
    check_at_most("the order", order, MAX_ORDER)
    check_at_most("the step", h, MAX_STEP)
    check_at_most("the shift", r, MAX_SHIFT)
    check_at_most("the power", s, MAX_POWER)


def check_form(summand: Summand, m: int, f: fmpq_poly | None = None) -> None:
    """Refuse a form of degree m that is past a limit. A weight f costs one form for each of its terms."""
    check_m(m)
    check_shape(summand.w.order, summand.h, summand.r, summand.s)
    size = states(summand)
    if size > MAX_STATES:
        raise InputError(f"this order and power need {size:,} terms, past the limit of {MAX_STATES}")
    forms = 1 + sum(map(bool, f.coeffs())) / 50 if f else 1
    longest = number_digits(summand, m)
    digits = forms * size * (m + 1) * longest / 2 + size**2 * number_digits(summand, 0)
    for estimate, limit, what in (
        (longest, MAX_NUMBER_DIGITS, "in one coefficient"),
        (digits, MAX_FORM_DIGITS, "in all"),
    ):
        if estimate > limit:
            raise InputError(
                f"this form needs about {estimate:,.0f} digits {what}, past the limit of {limit:,}; "
                "lower m, the step, the shift or the power"
            )


def check_value_size(digits: float, order: int) -> None:
    """Refuse an exact value of so many digits. A recurrence of high order carries many numbers as long."""
    limit = MAX_VALUE_DIGITS * 4 // max(order, 4)
    if digits > limit:
        raise InputError(
            f"the value has about {digits:,.0f} digits, past the limit of {limit:,}; "
            "ask for a residue with --mod"
        )


def states(summand: Summand) -> int:
    return comb(summand.w.size + summand.s - 1, summand.s) * (1 + summand.is_complex)


def number_digits(summand: Summand, m: int) -> float:
    """A rough length of the longest number in the form of degree m."""
    w = summand.w
    forward = _height([*w.coefficients])
    backward = _height([c / w.coefficients[-1] for c in (ONE, *w.coefficients[:-1])])
    step, shift = (abs(j) * (forward if j > 0 else backward) for j in (summand.h, summand.r))
    entry = summand.s * (step + _height([w.constant])) + _height([summand.x])
    return (m + 1) * (log10(m + 2) + states(summand) * entry) + summand.s * (shift + _height(w.initial))


def _height(values: Sequence[Number]) -> float:
    """The digits that a number gains in a linear combination with these coefficients."""
    rationals = [part for value in values for part in parts(value)]
    denominator = lcm(*(int(value.q) for value in rationals))
    return log10(max(1, sum(int(abs(value * denominator).p) for value in rationals))) + log10(denominator)
