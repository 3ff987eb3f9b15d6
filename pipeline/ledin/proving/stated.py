"""The range that a claim is stated for, and what follows from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ledin.errors import InputError, LimitError
from ledin.language.linear import Linear, as_linear
from ledin.language.printing.printer import as_text
from ledin.language.reading.statement import Statement
from ledin.proving.ranges import least

MAX_BOUNDS = 12


@dataclass(frozen=True)
class Range:
    bounds: tuple[Linear, ...] = ()  # each is 0 or more
    all_integers: bool = False  # for the letters without a bound

    @property
    def letters(self) -> set[str]:
        return {name for bound in self.bounds for name in bound.letters}

    @cached_property
    def _ends(self) -> dict[tuple[str, int], int]:
        """The least value of each letter, and of minus each, as far as the bounds show it."""
        ends: dict[tuple[str, int], int] = {}
        for bound in self.bounds * len(self.letters):
            if bound.has_floor:
                if (low := least(bound)) is not None:
                    key = min(bound.letters), 1
                    ends[key] = max(low, ends.get(key, low))
                continue
            for name, c in bound.terms:
                rest = Linear(tuple(pair for pair in bound.terms if pair[0] != name), bound.constant)
                if (needed := _minimum(rest.times(-1), ends)) is not None:
                    key, low = (name, c // abs(c)), -(-needed // abs(c))
                    ends[key] = max(low, ends.get(key, low))
        return ends

    def low(self, letter: str) -> int | None:
        return self._ends.get((letter, 1))

    def high(self, letter: str) -> int | None:
        return None if (end := self._ends.get((letter, -1))) is None else -end

    def values(self, letter: str) -> range | None:
        """If they are finitely many."""
        low, high = self.low(letter), self.high(letter)
        return None if low is None or high is None else range(low, high + 1)

    def implies(self, condition: Linear) -> bool:
        """False may also mean that it is not seen to."""
        pairs = (a.plus(b) for a, b in combinations(self.bounds, 2))
        rests = (_minimum(condition.minus(known), self._ends) for known in (Linear(), *self.bounds, *pairs))
        return any(rest is not None and rest >= 0 for rest in rests)

    def at(self, letter: str, value: int) -> Range | None:
        """None if this value is out of range."""
        bounds = [bound.substituted(letter, Linear((), value)) for bound in self.bounds]
        if any(not bound.terms and bound.constant < 0 for bound in bounds):
            return None
        return Range(tuple(bound for bound in bounds if bound.terms), self.all_integers)


def range_of(statement: Statement) -> Range:
    if len(statement.bounds) > MAX_BOUNDS:
        raise LimitError(f"the range is past the limit of {MAX_BOUNDS} inequalities")
    bounds = []
    for e in statement.bounds:
        if not (bound := as_linear(e)):
            raise InputError(
                f"a range must be linear with whole numbers, as n >= 1 is, but holds {as_text(e)}"
            )
        if not bound.terms and bound.constant < 0:
            raise InputError("the stated range is empty")
        bounds += [bound] * bool(bound.terms)
    return Range(tuple(dict.fromkeys(bounds)), statement.all_integers)


def _minimum(linear: Linear, ends: dict[tuple[str, int], int]) -> int | None:
    total = linear.constant
    for name, c in linear.terms:
        if (end := ends.get((name, c // abs(c)))) is None:
            return None
        total += abs(c) * end
    return total
