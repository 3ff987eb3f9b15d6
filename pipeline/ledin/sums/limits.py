"""Limits far above real use, checked before any long work starts.

Sizes are estimated in floating point. They decide only whether a request is taken, never a value.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, comb, factorial, lcm, log10, prod

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import ONE, Number, parts
from ledin.algebra.numbers.quotient import Quotient
from ledin.errors import InputError
from ledin.sums.shape import Shape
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
MAX_LETTERS = 6  # in the recurrence and the weight
MAX_M_IN_LETTERS = 200
MAX_STATES_IN_LETTERS = 10
MAX_STATES_OF_A_CONVOLUTION = 20
MAX_DEGREE_IN_LETTERS = 200  # of the denominator for m = 0, and of the first terms after the shift
MAX_TERMS_IN_LETTERS = 3_000_000  # in all rows up to the last, as each is made from the one before

_TERMS_THAT_COST_A_FORM = 50  # of a polynomial weight, as all its terms share one solution
_LOWER = "lower m, the step, the shift or the power, or give a letter a value"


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


def check_shape_of_a_table(shape: Shape, degrees: Sequence[int]) -> None:
    """Refuse a table that is past a limit, before any of it is worked out."""
    g = shape.g
    check_shape(g.w.order, g.h, g.r, g.s)
    for offset in shape.terms:
        check_at_most("the offset of a term", offset, MAX_STEP)
    if shape.is_convolution:
        _check_states(g, MAX_STATES_OF_A_CONVOLUTION, "a convolution")
    if g.letters:
        _check_letters(shape, degrees)
    check_form(g, degrees[-1])
    if shape.terms:  # the farthest costs as much as a step of that length
        check_form(replace(g, h=max(shape.terms, key=abs)), 0)


def _check_states(g: Summand, limit: int, what: str) -> None:
    count = comb(g.w.size + g.s - 1, g.s)
    if count > limit:
        raise InputError(f"this order and power need {count:,} terms, past the limit of {limit} for {what}")


def _check_letters(shape: Shape, degrees: Sequence[int]) -> None:
    g = shape.g
    if len(g.letters) > MAX_LETTERS:
        raise InputError(f"{len(g.letters)} letters are past the limit of {MAX_LETTERS}")
    if degrees[-1] > MAX_M_IN_LETTERS:
        raise InputError(f"m = {degrees[-1]} is past the limit of {MAX_M_IN_LETTERS} for a table in letters")
    _check_states(g, MAX_STATES_IN_LETTERS, "a table in letters")
    highest = max(_degree_in_letters(shape, 0, name) for name in g.letters)
    if highest > MAX_DEGREE_IN_LETTERS:
        raise InputError(
            f"this table has a degree of about {highest:,} in its letters, past the limit of "
            f"{MAX_DEGREE_IN_LETTERS}; {_LOWER}"
        )
    check_terms_in_letters([shape], degrees[-1])


def check_terms_in_letters(shapes: Sequence[Shape], max_m: int) -> None:
    """Refuse series in letters that have too many terms together."""
    terms = 0
    for shape in shapes:
        if shape.g.letters:
            terms += terms_in_letters(shape, max_m)
        if terms > MAX_TERMS_IN_LETTERS:
            raise InputError(
                f"this table needs over {terms:,} terms, past the limit of {MAX_TERMS_IN_LETTERS:,}; {_LOWER}"
            )


def terms_in_letters(shape: Shape, max_m: int) -> int:
    """Return about how many terms the rows up to this m have in all.

    A polynomial in n and L letters fills about one part in L! of the block that its degrees span.
    """
    g = shape.g
    total = 0
    for m in range(max_m + 1):
        block = (m + 1) * prod(_degree_in_letters(shape, m, name) + 1 for name in g.letters)
        total += max(block // factorial(len(g.letters)), m + 1)
    return comb(g.w.size + g.s - 1, g.s) * total


def _degree_in_letters(shape: Shape, m: int, name: str) -> int:
    """Return about the degree of a row in one letter: m + 1 times that of det(1 − B), plus that of w."""
    g = shape.g
    count = comb(g.w.size + g.s - 1, g.s)
    of_a_step = max(_degree(value, name) for value in (*g.w.coefficients, g.w.constant))
    # The roots that grow with the letter make up about one part in `size` of the product of all roots.
    of_the_determinant = count * _degree(g.x, name) + ceil(count * g.s * abs(g.h) * of_a_step / g.w.size)
    reach = abs(g.r) + max(map(abs, shape.terms), default=0)
    return (m + 1) * of_the_determinant + g.s * reach * of_a_step


def _degree(value: Number, name: str) -> int:
    if not isinstance(value, Quotient) or name not in value.names:
        return 0
    place = value.top.context().variable_to_index(name)
    return int(value.top.degrees()[place] + value.bottom.degrees()[place])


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


def digits_of(value: Number) -> float:
    """Return about how many digits a product gains with this factor."""
    return _height([value])


def mean_digits(summand: Summand, max_m: int) -> float:
    """Return the rough mean length of the numbers in all forms up to this m: a third of the longest."""
    return number_digits(summand, max_m) / 3


def _height(values: Sequence[Number]) -> float:
    """The digits that a number gains in a linear combination with these coefficients."""
    rationals = [part for value in values for part in _numbers_in(value)]
    denominator = lcm(*(int(value.q) for value in rationals))
    return log10(max(1, sum(int(abs(value * denominator).p) for value in rationals))) + log10(denominator)


def _numbers_in(value: Number) -> Sequence[fmpq]:
    if isinstance(value, Quotient):
        return [fmpq(c) for side in (value.top, value.bottom) for c in side.coeffs()]
    return parts(value)
