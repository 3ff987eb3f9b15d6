"""The exact value of a tree at a point, with every sum added term by term.

Letters that the point leaves out are parameters, and stay symbolic. Where there is no value, as on division
by zero, one of errors.UNDEFINED is raised. Where there may be one that is not exact, UnknownValueError is.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from math import prod
from operator import mul
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import parameter, polynomial_of
from ledin.algebra.numbers.scalars import Scalar, added, degrees
from ledin.algebra.numbers.traces import trace
from ledin.algebra.recurrences.characteristic import recurrence_within, sum_to_infinity
from ledin.errors import LimitError, UnknownValueError
from ledin.formulas.tree import Expression, Factor, Term, is_infinite, letters_of, monomials_of, rational
from ledin.questions.language.claims import Claim, Relation, combined
from ledin.questions.language.functions import related, whole
from ledin.questions.language.linear import Point, as_linear
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.evaluation.meter import Meter

MAX_BITS = 33_333_333  # ten million digits
MAX_TERMS = 10_000  # in one sum

Function: TypeAlias = Callable[[dict[str, int]], Scalar]


class Evaluator:
    """With `signed`, a reversed sum is minus the terms between its limits, and no start is irregular."""

    def __init__(
        self, scope: Scope, signed: bool = False, max_bits: int = MAX_BITS, budget: int = 10**7
    ) -> None:
        self.scope, self.signed, self.meter = scope, signed, Meter(max_bits, budget)
        self._functions: dict[Expression, Function] = {}
        self._factors: dict[Factor, Function] = {}

    def value(self, e: Expression, point: Point) -> Scalar:
        return self.function(e)(dict(point))

    def holds(self, claim: Claim, point: Point, value: Callable[[Expression], Scalar] | None = None) -> bool:
        """The right part of a claim is looked at only where it matters. `value` may evaluate the sides."""
        if isinstance(claim, Relation):
            links, side = claim.links(), value or partial(self.value, point=point)
            values = [list(map(side, link.division or link.sides)) for link in links]
            self.meter.work += sum(
                v.height_bits() // 300 + 1 for pair in values for v in pair if isinstance(v, fmpq)
            )
            return all(related(link, *pair) for link, pair in zip(links, values, strict=True))
        left = self.holds(claim.left, point, value)
        if (settled := combined(claim.word, left, True)) == combined(claim.word, left, False):
            return settled
        return combined(claim.word, left, self.holds(claim.right, point, value))

    def function(self, e: Expression) -> Function:
        if (known := self._functions.get(e)) is None:
            known = self._functions[e] = self._polynomial(e) or self._added(list(map(self._term, e)))
        return known

    def integer(self, e: Expression) -> Callable[[dict[str, int]], int]:
        if (linear := as_linear(e)) is None:
            general = self.function(e)
            return lambda point: whole(general(point))

        def value(point: dict[str, int]) -> int:
            try:
                return linear.at(point)
            except KeyError as missing:  # a letter without a value is a parameter, which is no whole number
                return whole(parameter(missing.args[0]))

        return value

    def _added(self, terms: list[Function]) -> Function:
        return terms[0] if len(terms) == 1 else lambda point: added([term(point) for term in terms])

    def _polynomial(self, e: Expression) -> Function | None:
        """A long polynomial goes to FLINT whole: in one integer letter, or in parameters alone."""
        if not (monomials := monomials_of(e)):
            return None
        terms = [(powers, term.coefficient) for powers, term in zip(monomials, e, strict=True)]
        letters, by_degree = letters_of(e), [ZERO] * (1 + max(sum(powers.values()) for powers in monomials))
        for powers, c in terms:
            by_degree[sum(powers.values())] += c
        in_one, meter = fmpq_poly(by_degree if len(letters) == 1 else []), self.meter

        def value(point: dict[str, int]) -> Scalar:
            if letters.isdisjoint(point):
                return polynomial_of(terms)
            if len(letters) == 1:
                return in_one(point[min(letters)])
            at = {name: fmpq(point[name]) if name in point else parameter(name) for name in letters}
            return added(
                [prod((meter.raised(at[x], j) for x, j in powers.items()), start=c) for powers, c in terms]
            )

        return value

    def _term(self, term: Term) -> Function:
        coefficient, factors = term.coefficient, list(map(self._factor, term.factors))
        if coefficient != 1 or not factors:
            factors.append(lambda point: coefficient)
        return lambda point: reduce(mul, [factor(point) for factor in factors])

    def _factor(self, factor: Factor) -> Function:
        if (known := self._factors.get(factor)) is not None:
            return known
        known = base = self._base(factor)
        if factor.exponent:
            exponent, raised = self.integer(factor.exponent), self.meter.raised

            def known(point: dict[str, int]) -> Scalar:
                return raised(base(point), exponent(point))

            if factor.kind == "group" and not letters_of(factor.exponent):
                known = _remembered(known, letters_of(factor.inner))
        self._factors[factor] = known
        return known

    def _base(self, factor: Factor) -> Function:
        (kind, name, argument, _, parts), meter = factor, self.meter
        if kind == "letter":
            return lambda point: fmpq(point[name]) if name in point else parameter(name)
        if kind == "number":
            number = rational(False, name, "")
            return lambda point: number
        if kind == "call":
            return self._call(factor)
        if kind == "sum":
            return self._infinite_sum(factor) if is_infinite(parts[1]) else self._sum(factor)
        if kind in ("limit", "infinity", "dots"):
            return lambda point: meter.applied(kind)
        if not argument:
            return lambda point: meter.applied(name)
        first, rest = self.function(argument), list(map(self.function, parts))
        if kind == "group":
            return _remembered(first, letters_of(argument)) if argument[1:] else first
        if kind == "rootsum":
            polynomial = _remembered(rest[0], frozenset())
            return lambda point: trace(first(point), name, polynomial({}))
        if kind == "fraction":
            return lambda point: first(point) / rest[0](point)
        if kind == "binomial":
            return lambda point: meter.binomial(first(point), whole(rest[0](point)))
        return _remembered(
            lambda point: meter.applied(name or kind, first(point), *[other(point) for other in rest]),
            letters_of(argument + sum(parts, ())),
        )

    def _call(self, factor: Factor) -> Function:
        w, index = self.scope.sequences[factor.text], self.integer(factor.inner)
        term, meter = w.value if w.head and not self.signed else w.term, self.meter

        def value(point: dict[str, int]) -> Scalar:
            j = index(point)
            if not -200 < j < 200:
                growth = abs(j) if any(map(degrees, w.coefficients)) else 1
                meter.check_size(int(w.bits_per_step * 64) * abs(j) * growth // 64)
            return term(j)

        return value

    def _sum(self, factor: Factor) -> Function:
        """Partial sums are kept for as long as the other letters of the body stay the same."""
        k, body, (low, high) = factor.text, self.function(factor.inner), map(self.integer, factor.parts)
        others, signed, meter = sorted(letters_of(factor.inner) - {k}), self.signed, self.meter
        kept: dict[tuple[int | None, ...], tuple[int, Scalar]] = {}

        def value(point: dict[str, int]) -> Scalar:
            first, last, sign = low(point), high(point), 1
            if last < first:
                first, last, sign = (last + 1, first - 1, -1) if signed else (0, -1, 1)
            key = (first, *map(point.get, others))
            reached, total = kept.get(key, (first - 1, ZERO))
            if reached > last:
                reached, total = first - 1, ZERO
            meter.budget -= last - reached
            if last - first >= MAX_TERMS + 1 or meter.budget < 0:
                raise LimitError(
                    f"this sum is past the limit of {MAX_TERMS:,} terms that are added one by one"
                )
            inside, terms = dict(point), [total]
            for inside[k] in range(reached + 1, last + 1):
                terms.append(body(inside))
            kept[key] = last, (total := added(terms))
            length = total.height_bits() // 300 if isinstance(total, fmpq) else 10
            meter.work += (last - reached) * (1 + length)
            return total if sign > 0 else total * -ONE

        return value

    def _infinite_sum(self, factor: Factor) -> Function:
        """From the generating function of its terms.

        `prepare` has proven that it converges, and noted an order.
        """
        k, body, low = factor.text, self.function(factor.inner), self.integer(factor.parts[0])
        order = factor.parts[1][0].factors[0].text

        def value(point: dict[str, int]) -> Scalar:
            if not order:
                raise UnknownValueError("an infinite sum cannot be added up")
            return sum_to_infinity(
                *recurrence_within(int(order), lambda i: body({**point, k: low(point) + i}))
            )

        return value


def _remembered(function: Function, letters: frozenset[str]) -> Function:
    """A bracket of parameters alone is worked out once."""
    kept: list[Scalar] = []

    def value(point: dict[str, int]) -> Scalar:
        if not letters.isdisjoint(point):
            return function(point)
        if not kept:
            kept.append(function(point))
        return kept[0]

    return value
