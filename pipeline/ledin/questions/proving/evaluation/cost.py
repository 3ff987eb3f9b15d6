"""Refuses a formula whose proof would be too much work, before any of it is done.

All figures are estimates.
"""

from collections.abc import Mapping
from math import log2, prod
from typing import TypeAlias

from ledin.algebra.numbers.scalars import bits, degrees
from ledin.caches import memoised
from ledin.errors import LimitError
from ledin.formulas.tree import Expression, Factor, Term, letters_of, monomials_of
from ledin.questions.language.linear import Floor, Linear, as_linear
from ledin.questions.language.sequences import KnownSequence, Scope

MAX_POINTS = 100_000
MAX_INDEX = 100_000
_MAX_BITS = 700_000
_MAX_WORK = 3e8
_BITS_IN_A_DIGIT = 3.4  # log2(10), rounded up
_BITS_IN_AN_OPERATION = 1000  # a number so long doubles the cost of each step on it
_DENSITY = 0.75  # most products of powers of the parameters do not occur, so a degree counts at this power
_ROOT_SIZE = 3  # what the root of a polynomial is taken to be


# A value's length in bits, and its degree in each parameter.
Size: TypeAlias = tuple[float, Mapping[str, float]]
_NONE: Mapping[str, float] = {}


def check_cost(e: Expression, grid: dict[str, range], scope: Scope) -> None:
    """Raise LimitError if the values of e on the grid would be too many, too long or too slow."""
    reach = {name: max(abs(side.start), abs(side.stop)) for name, side in grid.items()}
    counts = {name: len(side) for name, side in grid.items()}
    if prod(counts.values()) > MAX_POINTS:
        raise LimitError(f"the proof needs more values than the limit of {MAX_POINTS:,}: lower a power")
    scale = _Scale(scope)
    length, powers = scale.expression(e, reach, counts)
    if length > _MAX_BITS:
        raise LimitError(
            "the numbers in the proof are past the limit of 200,000 digits: lower a power or an index"
        )
    if scale.operations * (1 + length / _BITS_IN_AN_OPERATION) * _monomials(powers) > _MAX_WORK:
        raise LimitError(
            "the proof is past the limit of work: lower a power, an index or the number of letters"
        )


def _monomials(powers: Mapping[str, float]) -> float:
    """Return about how many terms a polynomial with these degrees has. Each further parameter adds fewer."""
    falling = sorted(powers.values(), reverse=True)
    return float(prod((degree + 1) ** (_DENSITY / place) for place, degree in enumerate(falling, 1)))


class _Scale:
    """Estimates the size of values, and counts the operations on the way.

    `reach` has the largest size that each integer letter takes, and `counts` how many values it takes.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.operations = 0.0

    def expression(self, e: Expression, reach: dict[str, int], counts: dict[str, int]) -> Size:
        """Return the size of a sum of terms, which is that of its largest and a little more."""
        monomials = monomials_of(e)
        if monomials and letters_of(e).isdisjoint(reach):
            return self._fixed_polynomial(e, monomials)
        longest = 0.0
        highest: dict[str, float] = {}
        for term in e:
            length, powers = self._term(term, reach, counts)
            longest = max(longest, length)
            for name, degree in powers.items():
                highest[name] = max(degree, highest.get(name, 0))
        operations = len(e) + sum(len(term.factors) for term in e)
        self.operations += operations * prod(counts.values())
        return longest + log2(len(e)), highest

    def _fixed_polynomial(self, e: Expression, monomials: list[dict[str, int]]) -> Size:
        """Return the size of a polynomial in the parameters alone, which is worked out only once."""
        self.operations += len(e)
        highest = {name: float(max(powers.get(name, 0) for powers in monomials)) for name in letters_of(e)}
        digits = max(len(term.numerator + term.denominator) for term in e)
        return _BITS_IN_A_DIGIT * digits + log2(len(e)), highest

    def _term(self, term: Term, reach: dict[str, int], counts: dict[str, int]) -> Size:
        length = _BITS_IN_A_DIGIT * (len(term.numerator) + len(term.denominator))
        powers = _NONE
        for factor in term.factors:
            own_length, own_powers = self._base(factor, reach, counts)
            exponent = _reach(as_linear(factor.exponent), reach) if factor.exponent else 1
            length += own_length * exponent
            if own_powers:
                powers = _added(powers, own_powers, exponent)
        return length, powers

    def _base(self, factor: Factor, reach: dict[str, int], counts: dict[str, int]) -> Size:
        """Return the size of a factor without its exponent."""
        kind, name, inner, _, parts = factor
        if kind == "letter":
            return (log2(reach[name] + 1), _NONE) if name in reach else (0, {name: 1})
        if kind == "number":
            return _BITS_IN_A_DIGIT * len(name), _NONE
        if kind == "call":
            return _size_of_a_term(self.scope.sequences[name], _reach(as_linear(inner), reach))
        if not inner:
            return 1, _NONE
        if kind == "rootsum":
            return self.expression(inner, reach | {name: _ROOT_SIZE}, counts)
        if kind == "sum":
            return self._sum(factor, reach, counts)
        length, powers = self.expression(inner, reach, counts)
        if kind == "binomial":
            bottom = _reach(as_linear(parts[0]), reach)
            return length * bottom, _added(_NONE, powers, bottom)
        if kind == "fraction":
            length_below, powers_below = self.expression(parts[0], reach, counts)
            return length + length_below, _added(powers, powers_below, 1)
        return length, powers

    def _sum(self, factor: Factor, reach: dict[str, int], counts: dict[str, int]) -> Size:
        """Return the size of a sum's body at its last term.

        An infinite sum takes twice its order in terms.
        """
        low, high = factor.parts
        is_infinite = high[0].factors and not as_linear(high)
        order = int(high[0].factors[0].text) if is_infinite else 0  # the prover has noted it in the limit
        terms = _reach(as_linear(low), reach) + _reach(as_linear(high), reach) + 2 * order + 1
        moving = letters_of(factor.inner) | letters_of(low)  # partial sums are kept while these stay
        kept = {name: count for name, count in counts.items() if name in moving}
        return self.expression(factor.inner, reach | {factor.text: terms}, kept | {factor.text: terms})


def _size_of_a_term(w: KnownSequence, index: int) -> Size:
    (length, powers), (step, rising) = _growth(w)
    return length + step * index, _added(powers, rising, index) if rising else powers


def _reach(linear: Linear | None, reach: dict[str, int]) -> int:
    """Return the largest size of an index, a limit or an exponent. Raises LimitError if that is too large."""
    if not linear:
        return 0
    far = abs(linear.constant)
    for name, c in linear.terms:
        own = _reach(name.inner, reach) // name.divisor + 1 if isinstance(name, Floor) else reach.get(name, 1)
        far += abs(c) * own
    if far > MAX_INDEX:
        raise LimitError(f"an index, a limit or an exponent in the proof is past the limit of {MAX_INDEX:,}")
    return far


def _added(left: Mapping[str, float], right: Mapping[str, float], times: int) -> Mapping[str, float]:
    """The degrees of left·right^times."""
    return {**left, **{name: degree * times + left.get(name, 0) for name, degree in right.items()}}


@memoised(32)
def _growth(w: KnownSequence) -> tuple[Size, Size]:
    """The size of its first terms, and what each step adds."""
    first = max(map(bits, w.initial)), dict.fromkeys(w.parameters, 1)
    return first, (w.bits_per_step, {name: d for c in w.coefficients for name, d in degrees(c).items()})
