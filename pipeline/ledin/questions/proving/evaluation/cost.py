"""Refuses a formula whose proof would be too much work, before any of it is done.

All figures are estimates.
"""

from collections.abc import Mapping
from math import log2, prod
from typing import TypeAlias

from ledin.algebra.numbers.scalars import bits, degrees
from ledin.caches import memoised
from ledin.errors import LimitError
from ledin.formulas.tree import Expression, Factor, letters_of, monomials_of
from ledin.questions.language.linear import Floor, Linear, as_linear
from ledin.questions.language.sequences import KnownSequence, Scope

MAX_POINTS = 100_000
MAX_INDEX = 100_000
_MAX_BITS = 700_000
_MAX_WORK = 3e8


# A value's length in bits, and its degree in each parameter.
Size: TypeAlias = tuple[float, Mapping[str, float]]
_NONE: Mapping[str, float] = {}


def check_cost(e: Expression, grid: dict[str, range], scope: Scope) -> None:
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
    falling = sorted(powers.values(), reverse=True)  # most products of powers do not occur
    in_parameters = prod((degree + 1) ** (0.75 / place) for place, degree in enumerate(falling, 1))
    if scale.operations * (1 + length / 1000) * in_parameters > _MAX_WORK:
        raise LimitError(
            "the proof is past the limit of work: lower a power, an index or the number of letters"
        )


class _Scale:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.operations = scope, 0.0

    def expression(self, e: Expression, reach: dict[str, int], counts: dict[str, int]) -> Size:
        if (monomials := monomials_of(e)) and letters_of(e).isdisjoint(reach):  # it is worked out once
            self.operations += len(e)
            most = {name: float(max(powers.get(name, 0) for powers in monomials)) for name in letters_of(e)}
            return 3.4 * max(len(term.numerator + term.denominator) for term in e) + log2(len(e)), most
        longest, highest, operations = 0.0, _NONE, len(e)
        for _, numerator, denominator, factors in e:
            length, powers = 3.4 * (len(numerator) + len(denominator)), _NONE
            for factor in factors:
                own_length, own = self._base(factor, reach, counts)
                exponent = _reach(as_linear(factor.exponent), reach) if factor.exponent else 1
                length += own_length * exponent
                if own:
                    powers = _added(powers, own, exponent)
            if length > longest:
                longest = length
            if powers:
                highest = {**highest, **{name: max(d, highest.get(name, 0)) for name, d in powers.items()}}
            operations += len(factors)
        self.operations += operations * prod(counts.values())
        return longest + log2(len(e)), highest

    def _base(self, factor: Factor, reach: dict[str, int], counts: dict[str, int]) -> Size:
        kind, name, inner, _, parts = factor
        if kind == "letter":
            return (log2(reach[name] + 1), _NONE) if name in reach else (0, {name: 1})
        if kind == "number":
            return 3.4 * len(name), _NONE
        if kind == "call":
            (length, powers), (step, rising) = _growth(self.scope.sequences[name])
            j = _reach(as_linear(inner), reach)
            return length + step * j, _added(powers, rising, j) if rising else powers
        if not inner:
            return 1, _NONE
        if kind == "rootsum":
            return self.expression(inner, reach | {name: 3}, counts)
        if kind == "sum":
            order = parts[1][0].factors[0].text if parts[1][0].factors and not as_linear(parts[1]) else 0
            far = sum(_reach(as_linear(limit), reach) for limit in parts) + 2 * int(order) + 1
            moving = letters_of(inner) | letters_of(parts[0])  # partial sums are kept while these stay
            kept = {other: count for other, count in counts.items() if other in moving}
            return self.expression(inner, reach | {name: far}, kept | {name: far})
        length, powers = self.expression(inner, reach, counts)
        if kind == "binomial":
            bottom = _reach(as_linear(parts[0]), reach)
            return length * bottom, _added(_NONE, powers, bottom)
        more, below = self.expression(parts[0], reach, counts) if kind == "fraction" else (0, _NONE)
        return length + more, _added(powers, below, 1) if below else powers


def _reach(linear: Linear | None, reach: dict[str, int]) -> int:
    if not linear:
        return 0
    far = abs(linear.constant)
    for name, c in linear.terms:
        far += abs(c) * (
            _reach(name.inner, reach) // name.divisor + 1 if isinstance(name, Floor) else reach.get(name, 1)
        )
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
