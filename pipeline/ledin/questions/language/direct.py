"""What a tree means: its value by definition, term by term, with no bound and no rewriting.

It reads definitions and dots, and is the oracle of the second look. Where there is no value, ArithmeticError
is raised. Its work is counted, and LimitError is raised when the count runs out.
"""

from collections.abc import Mapping
from math import prod

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Scalar, Vector, bits, inner, specialised
from ledin.algebra.numbers.surds import is_real
from ledin.algebra.numbers.traces import trace
from ledin.algebra.recurrences.characteristic import shortest_recurrence, sum_to_infinity
from ledin.algebra.recurrences.euclid import monic, roots_inside_unit_circle
from ledin.errors import LimitError, UndefinedError, UnknownValueError
from ledin.formulas.tree import Expression, Factor, holds, is_infinite, rational, walk
from ledin.questions.language.claims import Claim, Logic
from ledin.questions.language.functions import applied, related, whole
from ledin.questions.language.linear import Point
from ledin.questions.language.sequences import KnownSequence, Rule

_FITTED, _MAX_ORDER, _FAR = 28, 10, 150  # terms of an infinite sum, their order, and the place of one more
_MAX_BITS = 40_000


class Direct:
    """Letters with no value in `parameters` or the point stay symbolic."""

    def __init__(
        self, sequences: Mapping[str, KnownSequence], parameters: Mapping[str, fmpq], budget: int
    ) -> None:
        self.sequences, self.parameters, self.budget = sequences, parameters, budget
        self.terms: dict[tuple[str, int], Scalar] = {}
        # Of each sequence: its coefficients, its constant, and its terms upwards and downwards.
        self._runs: dict[str, tuple[Vector, Scalar, Vector, Vector]] = {}

    def holds(self, claim: Claim, point: Point) -> bool:
        """The right part of a compound claim needs a value only where it matters."""
        if not isinstance(claim, Logic):
            truths = []
            for link in claim.links():  # each needs a value
                first, second = link.division or link.sides
                truths.append(related(link, self.value(first, point), self.value(second, point)))
            return all(truths)
        left = self.holds(claim.left, point)
        match claim.word:
            case "and":
                return left and self.holds(claim.right, point)
            case "or":
                return left or self.holds(claim.right, point)
            case "if":
                return not left or self.holds(claim.right, point)
        return left == self.holds(claim.right, point)

    def value(self, e: Expression, point: Point) -> Scalar:
        total: Scalar = ZERO
        for term in e:
            product: Scalar = term.coefficient
            for factor in term.factors:
                base = self._base(factor, point)
                product *= _raised(base, self._whole(factor.exponent, point)) if factor.exponent else base
            total += product
            self._spend(len(term.factors))
        return total

    def _base(self, factor: Factor, point: Point) -> Scalar:
        """The value of a factor without its exponent."""
        kind, name, argument, _, parts = factor
        if kind == "letter" and name in point:
            return fmpq(point[name])
        if kind == "letter":
            return self.parameters[name] if name in self.parameters else parameter(name)
        if kind == "number":
            return rational(False, name, "")
        if kind == "call":
            return self.term(name, self._whole(argument, point))
        if kind == "group":
            return self.value(argument, point)
        if kind == "sum" and not is_infinite(parts[1]):
            places = range(self._whole(parts[0], point), self._whole(parts[1], point) + 1)
            self._spend(max(places.stop - places.start, 0))
            return sum((self.value(argument, {**point, name: k}) for k in places), start=ZERO)
        if kind == "sum":
            return self._infinite_sum(factor, point)
        if kind == "rootsum":
            inside = Direct(
                self.sequences, {k: c for k, c in self.parameters.items() if k != name}, self.budget
            )
            point = {letter: value for letter, value in point.items() if letter != name}
            value = trace(inside.value(argument, point), name, inside.value(parts[0], point))
            self.budget = inside.budget
            return value
        values = [self.value(e, point) for e in (argument, *parts) if e]
        if kind == "binomial" or name == "factorial":
            self._spend(abs(bottom := whole(values[-1])))
            if kind == "function" and bottom < 0:
                raise UndefinedError("a negative number has no factorial")
            below = ONE if kind == "function" else fmpq(fmpz.fac_ui(fmpz(max(bottom, 0))))
            return prod((values[0] - i for i in range(bottom)), start=ONE if bottom >= 0 else ZERO) / below
        return values[0] / values[1] if kind == "fraction" else applied(name or kind, *values)

    def term(self, symbol: str, j: int) -> Scalar:
        if (known := self.terms.get((symbol, j))) is not None:
            return known
        w = self.sequences[symbol]
        if w.rule and j >= (first := min(w.rule.given)):
            self._spend(j - first)
            for i in range(first, j + 1):
                if (symbol, i) not in self.terms:
                    self.terms[symbol, i] = self._by_rule(symbol, w.rule, i)
            return self.terms[symbol, j]
        if w.head:
            return specialised(w.value(j), self.parameters)
        self._spend(abs(j) // 8)
        if symbol not in self._runs:
            c, start, (added,) = (
                [specialised(x, self.parameters) for x in run]
                for run in (w.coefficients, w.initial, [w.constant])
            )
            self._runs[symbol] = c, added, start, start[::-1]
        c, added, upwards, downwards = self._runs[symbol]
        while len(upwards) <= j:
            upwards.append(inner(c, reversed(upwards)) + added)
        while len(downwards) < len(c) - j:
            downwards.append(
                (downwards[-len(c)] - added - inner(c, downwards[len(downwards) + 1 - len(c) :])) / c[-1]
            )
        value = upwards[j] if j >= 0 else downwards[len(c) - 1 - j]
        if not w.rule:
            self.terms[symbol, j] = value
        return value

    def _by_rule(self, symbol: str, rule: Rule, j: int) -> Scalar:
        """The equation is linear in its highest term, so two trials give that."""
        if j in rule.given:
            return self.value(rule.given[j], {})
        gaps, before, point = [], len(self.terms), {rule.letter: j - rule.shift}
        for trial in (ZERO, ONE):
            self.terms[symbol, j] = trial
            try:
                gaps.append(self.value(rule.sides[0], point) - self.value(rule.sides[1], point))
            finally:
                while len(self.terms) > before:  # the latest may rest on the trial
                    self.terms.popitem()
        return gaps[0] / (gaps[0] - gaps[1])

    def _infinite_sum(self, total: Factor, point: Point) -> Scalar:
        """From the recurrence that its terms obey, with many terms and one far term to spare.

        No number of terms tells anything about other sums, or about a limit, so those have no value here.
        """
        low = self._whole(total.parts[0], point)
        starts_late = any(
            t.numerator[1:] for f in walk(total.inner) if f.kind == "sum" for t in sum(f.parts, ())
        )
        if starts_late or holds(total.inner, "floor", "binomial", "function"):
            raise UnknownValueError("its first terms may be unlike the later ones")
        *terms, far = (
            self.value(total.inner, {**point, total.text: low + i}) for i in (*range(_FITTED), _FAR)
        )
        c = shortest_recurrence(terms) if all(map(is_real, terms)) else None
        while c is not None and len(c) <= _MAX_ORDER and len(terms) <= _FAR:
            terms.append(inner(c, reversed(terms)))
        if c is None or len(c) > _MAX_ORDER or terms[-1] != far:
            raise UnknownValueError("its terms obey no short recurrence")
        if not roots_inside_unit_circle(monic(c)):
            raise UndefinedError("the sum diverges")
        return sum_to_infinity(c, terms)

    def _whole(self, e: Expression, point: Point) -> int:
        return whole(self.value(e, point))

    def _spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise LimitError("this is past the limit of what is worked out term by term")


def _raised(value: Scalar, exponent: int) -> Scalar:
    if bits(value) * abs(exponent) > _MAX_BITS:
        raise LimitError("a number is past the limit of what is worked out directly")
    return value**exponent
