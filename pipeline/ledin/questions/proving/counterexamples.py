"""Looks for the smallest counterexample. A point is one only if the claim has a value there and is false.

Points go by their total distance from the start of the range. A search is bounded by a count of its work.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, bits
from ledin.errors import UNDEFINED, InputError, LimitError, UnknownValueError
from ledin.formulas.tree import Expression, alone, holds, letters_of, number, substituted
from ledin.questions.language.claims import Claim, Logic, Relation, Stated, terms_in, with_sides
from ledin.questions.language.linear import Point
from ledin.questions.language.moving import specialised
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import Counterexample, Searched
from ledin.questions.proving.domain.inequalities import shares
from ledin.questions.proving.domain.parameters import parameter_points
from ledin.questions.proving.domain.ranges import Range, outward
from ledin.questions.proving.equations.grid import value_at
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_plain_equation

_WORK = 250_000
_PARAMETERS = [fmpq(c) for c in (1, 2, 3, -1, 5, -2, 7, 11)] + [fmpq(1, 2)]
_COMPARED = [
    fmpq(0),
    fmpq(1, 2),
    *_PARAMETERS[:6],
    fmpq(-1, 2),
    fmpq(3, 2),
    fmpq(1, 10),
    fmpq(100),
    fmpq(-100),
]
_CONVERGING = [fmpq(1, 2), fmpq(1, 3), fmpq(1, 10), fmpq(1, 1000), fmpq(2), fmpq(10), fmpq(1000)]


class Search:
    """Searches `region` in the integer letters, and the bounds of `stated` in the parameters."""

    def __init__(
        self, claim: Claim, region: Range, stated: Stated, scope: Scope, max_bits: int, work: int = _WORK
    ) -> None:
        self.claim, self.region, self.real, self.scope, self.work = claim, region, stated.real, scope, work
        e = terms_in(claim)
        self.letters = sorted(stated.whole | region.letters)
        self.parameters = (letters_of(e) | scope.parameters_in(e)) - set(self.letters)
        self.ends = {name: (region.low(name), region.high(name)) for name in self.letters}
        self.evaluator = Evaluator(scope, max_bits=max_bits)
        self.compared = 0  # points
        self.undefined: list[dict[str, int]] = []  # points without a value
        self.unknown: list[dict[str, int]] = []  # points at which we cannot tell
        self.distance = -1  # up to which all points are done

    @property
    def searched(self) -> Searched:
        return Searched({name: self.start(name) for name in self.letters}, self.compared, self.distance)

    def start(self, letter: str) -> int:
        return next(outward(*self.ends[letter]), 0)

    def first(self, counts: Mapping[str, int], limit: int, both_ways: bool = False) -> Counterexample | None:
        """The first among so many values of each letter, and `limit` points in all."""
        runs = [list(islice(outward(*self.ends[n], both_ways), counts.get(n, 1))) for n in self.letters]
        self.compared, self.undefined, self.unknown, self.distance = 0, [], [], -1
        self.evaluator.meter.work = 0
        with suppress(LimitError):
            for distance in range(sum(map(len, runs)) - len(runs) + 1):
                for places in shares(distance, list(map(len, runs))):
                    if (limit := limit - 1) < 0 or self.evaluator.meter.work > self.work:
                        return None
                    point = {name: run[i] for name, run, i in zip(self.letters, runs, places, strict=True)}
                    if self.region.contains(point) and (found := self.at(point)):
                        return found
                self.distance = distance
        return None

    def at(self, point: dict[str, int]) -> Counterexample | None:
        """Parameters stay symbolic at first. They get numbers unless the claim then holds for all of them."""
        numbers = {name: fmpq(value) for name, value in point.items()}
        found = None
        try:
            if self.real or (self.parameters and not is_plain_equation(self.claim)):
                raise UnknownValueError("the parameters need numbers")
            if self.scope.parameters_in(terms_in(self.claim)) & point.keys():
                found = self._with_numbers(numbers)
            else:
                found = _failure(self.claim, point, self.evaluator)
            self.compared += 1
            if not found or not self.parameters:
                return found and found._replace(point=numbers)
        except UNDEFINED:
            self.undefined.append(point)
            return None
        except ArithmeticError:
            pass
        self.unknown.append(point)
        is_infinite_sum, is_equation = holds(terms_in(self.claim), "infinity"), is_plain_equation(self.claim)
        choices = _CONVERGING if is_infinite_sum else _PARAMETERS if is_equation else _COMPARED
        for values in (
            parameter_points(self.parameters, self.real, choices, point)
            if self.parameters or self.real
            else ()
        ):
            self.evaluator.meter.work += 300
            with suppress(ArithmeticError, InputError):
                if failure := self._with_numbers(numbers | values):
                    return failure._replace(point=numbers | values, link=None)
                self.compared += 1
        if found:
            raise LimitError("no small numbers for the parameters show the difference")
        return None

    def _with_numbers(self, values: dict[str, fmpq]) -> Counterexample | None:
        try:
            scope = specialised(terms_in(self.claim), self.scope, values)[1]
        except InputError as error:
            raise UnknownValueError(str(error)) from error
        fixed = with_sides(self.claim, partial(substituted, values={n: number(c) for n, c in values.items()}))
        evaluator = Evaluator(scope, max_bits=self.evaluator.meter.max_bits)
        found = _failure(fixed, {}, evaluator)
        self.evaluator.meter.work += evaluator.meter.work
        return found


def _failure(claim: Claim, point: Point, evaluator: Evaluator) -> Counterexample | None:
    """Returns None if the claim holds at the point.

    Raises ArithmeticError if it is neither true nor false.
    """

    def value(e: Expression) -> Scalar:
        if bits(found := value_at(e, point, evaluator)) > evaluator.meter.max_bits:
            raise LimitError("the values have grown too long")
        return found

    try:
        if evaluator.holds(claim, point, value):
            return None
    except Diverges as error:
        if _says_that_a_sum_is_finite(claim, value):
            return Counterexample({})
        raise UnknownValueError("a sum diverges") from error
    if isinstance(claim, Logic):
        return Counterexample({})
    link = next(link for link in claim.links() if not evaluator.holds(link, point, value))
    return Counterexample({}, tuple(map(value, link.sides)), link)


def _says_that_a_sum_is_finite(claim: Claim, value: Callable[[Expression], Scalar]) -> bool:
    """Whether it equates one infinite sum, as a term, with what has a value.

    Only then does divergence refute it.
    """
    e = terms_in(claim)
    endless = [term for term in e if holds((term,), "infinity")]
    if not isinstance(claim, Relation) or not claim.is_equation or len(endless) != 1:
        return False
    factors = [factor for factor in endless[0].factors if holds(alone(factor), "infinity")]
    value(tuple(term for term in e if term is not endless[0]))
    others = alone(*(factor for factor in endless[0].factors if factor not in factors))
    return [(f.kind, f.exponent) for f in factors] == [("sum", ())] and bool(
        value(others) * endless[0].coefficient
    )
