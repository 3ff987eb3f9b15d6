"""A range of integer letters, as inequalities, and what follows from it.

Letters are eliminated by Fourier and Motzkin's method, rounding to whole numbers on the way, and a floor is
one more letter between its two bounds. So "empty" and "implied" are always true, but may be missed. That a
range is not empty is shown only by a point in it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count, islice
from math import gcd
from typing import NamedTuple

from ledin.caches import memoised
from ledin.errors import InputError, LimitError
from ledin.formulas.printer import as_text
from ledin.questions.language.claims import Stated
from ledin.questions.language.linear import Floor, Linear, Point, Terms, as_linear, single
from ledin.questions.proving.domain.inequalities import at_least

MAX_BOUNDS = 12
_MAX_KEPT = 200  # inequalities; to forget one is safe
_MAX_TRIES = 400  # values, in the search for a point
_TARGET = "="  # no letter has this name


class Range(NamedTuple):
    bounds: tuple[Linear, ...] = ()  # each is 0 or more

    @property
    def letters(self) -> set[str]:
        return {name for bound in self.bounds for name in bound.letters}

    @property
    def is_empty(self) -> bool:
        return bool(_projected(self.bounds, ""))

    def plus(self, *bounds: Linear) -> Range:
        return Range(tuple(dict.fromkeys((*self.bounds, *bounds))))

    def least(self, linear: Linear) -> int | None:
        """It is no less anywhere in the range."""
        return _least(self.bounds, linear)

    def low(self, letter: str) -> int | None:
        return self.least(single(letter))

    def high(self, letter: str) -> int | None:
        return None if (end := self.least(single(letter).times(-1))) is None else -end

    def values(self, linear: Linear) -> range | None:
        """If they are finitely many."""
        low, high = self.least(linear), self.least(linear.times(-1))
        return None if low is None or high is None else range(low, 1 - high)

    def implies(self, condition: Linear) -> bool:
        return condition in self.bounds or self.plus(denied(condition)).is_empty

    def contains(self, point: Point) -> bool:
        return all(bound.at(point) >= 0 for bound in self.bounds)

    def at(self, letter: str, value: Linear) -> Range:
        bounds = (bound.substituted(letter, value) for bound in self.bounds)
        return Range().plus(*(bound for bound in bounds if bound.terms or bound.constant < 0))

    def point(self, letters: Iterable[str] = ()) -> dict[str, int] | None:
        """One at the lower ends, or near 0, in its own letters and these."""
        found = islice(self._points(sorted({*letters, *self.letters})), _MAX_TRIES)
        return next((point for point in found if point is not None), None)

    def _points(self, letters: list[str]) -> Iterator[dict[str, int] | None]:
        """None for each dead end."""
        if self.is_empty or not letters:
            yield None if self.is_empty else {}
            return
        name = letters[0]
        for value in outward(self.low(name), self.high(name)):
            for point in self.at(name, Linear((), value))._points(letters[1:]):
                yield None if point is None else {name: value} | point


def outward(low: int | None, high: int | None, both_ways: bool = True) -> Iterator[int]:
    """The values between two ends, from the lower one, or else from near 0."""
    start = low if low is not None else 0 if high is None else min(high, 0)
    goes_down = low is None and (both_ways or high is not None)
    for offset in count():
        if high is None or start + offset <= high:
            yield start + offset
        elif not goes_down:
            return
        if goes_down and offset:
            yield start - offset


def denied(condition: Linear) -> Linear:
    return condition.times(-1).plus(-1)


@memoised(256)
def range_of(stated: Stated) -> Range:
    """Letters in ℕ are taken from 1."""
    if len(stated.bounds) > MAX_BOUNDS:
        raise LimitError(f"the range is past the limit of {MAX_BOUNDS} inequalities")
    bounds = []
    for e in stated.bounds:
        if not (bound := as_linear(e)):
            raise InputError(
                f"a range must be linear with whole numbers, as n >= 1 is, but holds {as_text(e)}"
            )
        if bool(bound.terms) or bound.constant < 0:
            bounds.append(bound)
    found = Range().plus(*bounds)
    found = found.plus(*(at_least(name, 1) for name in sorted(stated.naturals) if found.low(name) is None))
    if found.is_empty:
        raise InputError("the stated range is empty")
    return found


@memoised(1024)
def _least(bounds: tuple[Linear, ...], linear: Linear) -> int | None:
    gap = single(_TARGET).minus(linear)
    rising = (b for b in _projected((*bounds, gap, gap.times(-1)), _TARGET) if b.slope(_TARGET) > 0)
    return max((-bound.constant for bound in rising), default=None)


@memoised(4096)
def _projected(bounds: tuple[Linear, ...], kept: str) -> list[Linear]:
    """What follows for one letter alone. An inequality without letters is among them only if it is false."""
    system = list(bounds)
    for name in dict.fromkeys(name for bound in bounds for name in _floors(bound)):
        rest = name.inner.minus(single(name).times(name.divisor))
        system += [rest, rest.times(-1).plus(name.divisor - 1)]
    while True:
        strongest: dict[Terms, int] = {}
        for terms, constant in system:
            common = gcd(*(c for _, c in terms)) or 1
            terms = tuple((name, c // common) for name, c in terms)
            strongest[terms] = min(constant // common, strongest.get(terms, constant // common))
        system = [Linear(terms, c) for terms, c in sorted(strongest.items())[:_MAX_KEPT] if terms or c < 0]
        sizes = sorted((abs(c), name) for bound in system for name, c in bound.terms if name != kept)
        if not sizes:
            return system
        largest = {name: size for size, name in sizes}
        gone = min(largest, key=lambda name: (largest[name], name))  # with coefficients 1, nothing is lost
        weighted = [(dict(bound.terms).get(gone, 0), bound) for bound in system]
        system = [bound for c, bound in weighted if not c] + [
            above.times(-b).plus(below.times(a))
            for a, above in weighted
            if a > 0
            for b, below in weighted
            if b < 0
        ]


def _floors(linear: Linear) -> Iterator[Floor]:
    for name, _ in linear.terms:
        if isinstance(name, Floor):
            yield name
            yield from _floors(name.inner)
