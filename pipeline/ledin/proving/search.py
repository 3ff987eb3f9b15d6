"""Looks for the smallest counterexample. Points go by their total distance from the start of the range."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, bits
from ledin.algebra.numbers.surds import Surd
from ledin.errors import InputError, LimitError
from ledin.language.moving import specialised
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, holds, letters_of
from ledin.proving.convergence import Diverges
from ledin.proving.evaluate import Evaluator
from ledin.proving.letters import integer_letters
from ledin.proving.prover import at_point, value_at
from ledin.proving.ranges import satisfied
from ledin.proving.stated import Range

_PARAMETERS = [fmpq(c) for c in (1, 2, 3, -1, 5, -2, 7, 11)]
_CONVERGING = [fmpq(1, 2), fmpq(1, 3), fmpq(1, 10), fmpq(1, 1000), fmpq(2), fmpq(10), fmpq(1000)]
_TRIES = 200  # of numbers for the parameters


@dataclass(frozen=True)
class Counterexample:
    point: dict[str, fmpq]
    values: tuple[Scalar, ...]  # of both sides; none if a sum diverges


class Search:
    def __init__(
        self,
        left: Expression,
        right: Expression,
        stated: Range,
        scope: Scope,
        max_bits: int,
        budget: int = 10**7,
    ) -> None:
        self.sides, self.stated, self.scope = (left, right), stated, scope
        self.integers = sorted(letters_of(left + right) & integer_letters(scope, left, right))
        self.letters = sorted({*self.integers, *stated.letters})
        self.evaluator = Evaluator(scope, max_bits=max_bits, budget=budget)
        self.compared = self.undefined = 0  # points
        self.distance = -1  # up to which all points are done

    def start(self, letter: str) -> int:
        low, high = self.stated.low(letter), self.stated.high(letter)
        return low if low is not None else 0 if high is None else min(high, 0)

    def first(self, counts: Mapping[str, int], limit: int, both_ways: bool = False) -> Counterexample | None:
        """Among so many values of each letter, and `limit` points in all. A LimitError ends the search."""
        runs = [list(islice(self._values(name, both_ways), counts.get(name, 1))) for name in self.letters]
        self.compared, self.undefined, self.distance = 0, 0, -1
        with suppress(LimitError):
            for distance in range(sum(map(len, runs)) - len(runs) + 1):
                for places in _shares(distance, list(map(len, runs))):
                    if (limit := limit - 1) < 0:
                        return None
                    point = {name: run[i] for name, run, i in zip(self.letters, runs, places, strict=True)}
                    if satisfied(list(self.stated.bounds), point) and (found := self._compare(point)):
                        return found
                self.distance = distance
        return None

    def _values(self, letter: str, both_ways: bool) -> Iterator[int]:
        start, low, high = self.start(letter), self.stated.low(letter), self.stated.high(letter)
        goes_down = low is None and (both_ways or high is not None)
        for offset in range(10**6):
            if high is None or start + offset <= high:
                yield start + offset
            elif not goes_down:
                return
            if goes_down and offset:
                yield start - offset

    def _compare(self, point: dict[str, int]) -> Counterexample | None:
        numbers = {name: fmpq(value) for name, value in point.items()}
        try:
            left, right = (value_at(side, point, self.evaluator) for side in self.sides)
        except Diverges:
            return Counterexample(numbers, ())
        except ArithmeticError:
            self.undefined += 1
            return None
        self.compared += 1
        if left == right:
            if not isinstance(left, Surd) and bits(left) > self.evaluator.max_bits:
                raise LimitError("the values have grown too long")
            return None
        return self._in_numbers(point) or Counterexample(numbers, (left, right))

    def _in_numbers(self, point: dict[str, int]) -> Counterexample | None:
        """With small numbers for the parameters."""
        both = self.sides[0] + self.sides[1]
        names = sorted((letters_of(both) | self.scope.parameters_in(both)) - point.keys())
        choices = _CONVERGING if holds(both, "infinity") else _PARAMETERS
        shares = (places for total in range(20) for places in _shares(total, [len(choices)] * len(names)))
        for places in islice(shares, _TRIES if names else 0):
            values = {name: choices[i] for name, i in zip(names, places, strict=True)}
            with suppress(ArithmeticError, InputError, Diverges):
                fixed = (specialised(at_point(side, point), self.scope, values) for side in self.sides)
                left, right = (value_at(side, {}, Evaluator(scope)) for side, scope in fixed)
                if left != right:
                    return Counterexample(
                        {name: fmpq(c) for name, c in point.items()} | values, (left, right)
                    )
        return None


def _shares(total: int, counts: list[int]) -> Iterator[tuple[int, ...]]:
    """Places in lists of these lengths that add up to the total."""
    if not counts:
        yield from [()] * (total == 0)
        return
    room = sum(counts[1:]) - len(counts) + 1
    for first in range(max(total - room, 0), min(total, counts[0] - 1) + 1):
        for rest in _shares(total - first, counts[1:]):
            yield (first, *rest)
