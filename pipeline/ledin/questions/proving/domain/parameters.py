"""The real values that stated bounds allow to parameters."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple, cast

from flint import acb, arb, fmpq, fmpq_poly

from ledin.algebra.numbers.parameters import quotient, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import norm
from ledin.algebra.numbers.traces import in_one_letter
from ledin.formulas.tree import letters_of, negated
from ledin.questions.language.claims import Relation, terms_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.linear import linear_of
from ledin.questions.proving.domain.inequalities import shares

_TRIES = 400


class Interval(NamedTuple):
    """An end is None if there is none. The ends in `excluded` do not belong to it."""

    low: fmpq | None
    high: fmpq | None
    excluded: frozenset[fmpq]

    @property
    def is_empty(self) -> bool:
        low, high = self.low, self.high
        return low is not None and high is not None and (low > high or (low == high and low in self.excluded))

    @property
    def middle(self) -> fmpq:
        if self.low is None:
            return fmpq() if self.high is None else self.high - 1
        return self.low + 1 if self.high is None else (self.low + self.high) / 2

    def keeps_from_zero(self, value: Scalar, x: str) -> bool:
        """Whether this rational function of x certainly has neither a zero nor a pole in the interval."""
        sides = map(quotient, top_and_bottom(norm(value)))
        return degrees(value).keys() <= {x} and not any(
            self._may_hold_a_root(in_one_letter(f, x)) for f in sides
        )

    def _may_hold_a_root(self, f: fmpq_poly) -> bool:
        """False only if it is certain that f has no zero in it."""
        for end in self.excluded & {self.low, self.high}:
            while f and not f(end):
                f //= fmpq_poly([-end, 1])
        return not f or any(
            root.imag.contains(0)
            and not (self.low is not None and root.real < arb(self.low))
            and not (self.high is not None and root.real > arb(self.high))
            for root, _ in cast(list[tuple[acb, int]], f.numer().complex_roots())
        )


def interval_of(x: str, bounds: Iterable[Relation]) -> Interval:
    """An interval that holds every value that the bounds allow to x. It uses the bounds on x alone."""
    lows, highs, excluded = list[fmpq](), list[fmpq](), set[fmpq]()
    for bound in bounds:
        gap = linear_of(bound.sides[0] + negated(bound.sides[1]))
        if gap.letters == {x} and not gap.has_floor:
            slope = gap.terms[0][1]
            end = fmpq(-gap.constant, slope)
            (lows if (slope > 0) == (">" in bound.signs[0]) else highs).append(end)
            excluded |= set() if "=" in bound.signs[0] else {end}
    return Interval(max(lows, default=None), min(highs, default=None), frozenset(excluded))


def parameter_points(
    names: Iterable[str], bounds: Iterable[Relation], choices: list[fmpq], integers: Mapping[str, int] = {}
) -> Iterator[dict[str, fmpq]]:
    """Values to try for the parameters, within the bounds: the choices, and points at and near each end."""
    bounds = list(bounds)
    letters = sorted(set(names).union(*(letters_of(terms_in(bound)) for bound in bounds)) - integers.keys())
    runs = []
    for name in letters:
        low, high, _ = interval = interval_of(name, bounds)
        ends = [end for end in (low, high) if end is not None]
        near = [
            end + (interval.middle - end) * share
            for share in (0, 1, fmpq(1, 2), fmpq(1, 100))
            for end in ends
        ]
        inside = (
            c
            for c in (*near[:2], *choices, *near)
            if (low is None or low <= c) and (high is None or c <= high)
        )
        runs.append(list(dict.fromkeys(inside)))
    ways = (
        places for total in range(sum(map(len, runs)) + 1) for places in shares(total, list(map(len, runs)))
    )
    for places in islice(ways, _TRIES):
        values = {name: run[i] for name, run, i in zip(letters, runs, places, strict=True)}
        if all(Direct({}, values, 1000).holds(bound, integers) for bound in bounds):
            yield values
