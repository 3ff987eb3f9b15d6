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

_TERMS_THAT_COST_A_FORM = 50  # of a polynomial weight, as all its terms share one solution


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
    """Refuse a form of degree m that is past a limit. Each term of a weight f adds a little to its cost."""
    check_m(m)
    check_shape(summand.w.order, summand.h, summand.r, summand.s)
    size = states(summand)
    if size > MAX_STATES:
        raise InputError(f"this order and power need {size:,} terms, past the limit of {MAX_STATES}")
    terms_of_f = sum(map(bool, f.coeffs())) if f else 0
    forms = 1 + terms_of_f / _TERMS_THAT_COST_A_FORM
    longest = number_digits(summand, m)
    in_polynomials = forms * size * (m + 1) * longest / 2
    in_the_matrix = size**2 * number_digits(summand, 0)
    _check_digits(longest, MAX_NUMBER_DIGITS, "in one coefficient")
    _check_digits(in_polynomials + in_the_matrix, MAX_FORM_DIGITS, "in all")


def _check_digits(estimate: float, limit: int, where: str) -> None:
    if estimate > limit:
        raise InputError(
            f"this form needs about {estimate:,.0f} digits {where}, past the limit of {limit:,}; "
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


def mean_digits(summand: Summand, max_m: int) -> float:
    """Return the rough mean length of the numbers in all forms up to this m: a third of the longest."""
    return number_digits(summand, max_m) / 3


def _height(values: Sequence[Number]) -> float:
    """The digits that a number gains in a linear combination with these coefficients."""
    rationals = [part for value in values for part in parts(value)]
    denominator = lcm(*(int(value.q) for value in rationals))
    return log10(max(1, sum(int(abs(value * denominator).p) for value in rationals))) + log10(denominator)
