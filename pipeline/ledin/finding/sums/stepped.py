"""A sum whose step is a letter h.

For a second-order w, y(k) = w(h·k + r) is the Horadam sequence with p = V(h), q = q^h, a = w(r) and b = w(h +
r). So those are taken as parameters and put back afterwards, as are c^h and a base such as L(h).
"""

from contextlib import suppress
from functools import reduce
from math import gcd
from typing import cast

from ledin.algebra.numbers.parameters import Rational, parameter
from ledin.algebra.numbers.scalars import Scalar
from ledin.errors import FaultError, InputError, OutsideError
from ledin.finding.forms.layout import length, scalar_tree
from ledin.finding.kin import stepped_recurrence
from ledin.finding.sums.closed import Closed, closed_form
from ledin.language import tree
from ledin.language.linear import Linear, as_products, products_tree, single
from ledin.language.moving import moved
from ledin.language.printing.printer import as_text
from ledin.language.sequences import Scope, Sequence
from ledin.language.tree import (
    Expression,
    Factor,
    alone,
    base_of,
    fresh_letter,
    holds,
    letters_of,
    mapped,
    number,
    only_factor,
    power,
    rebuilt,
    replaced,
    substituted,
    times,
    walk,
)
from ledin.proving.evaluate import Evaluator
from ledin.proving.letters import integer_letters
from ledin.proving.prover import has_steps, prove

_SPARE = "ABCDEIKOWXYZ"


def with_a_step(e: Expression, scope: Scope) -> Closed | None:
    """None if what is outside the class is no such step."""
    if not (ways := [way for first in (-1, 0, 1) if (way := _Steps(e, scope, first).closed())]):
        return None
    result = min(ways, key=length)
    if not (proof := prove(e, result, scope)):
        raise FaultError("the form that was found failed its proof")
    return Closed(e, result, proof, scope, [])


class _Steps:
    """The parameters are y(first) and y(first + 1), as one pair may give a shorter form than another."""

    def __init__(self, e: Expression, scope: Scope, first: int) -> None:
        self.e, self.scope, self.first = e, scope, first
        self.bound = {factor.text for factor in walk(e) if factor.kind == "sum"}
        self.taken = {factor.text for factor in walk(e)} | scope.parameters_in(e)
        self.integers = integer_letters(scope, e)
        self.values: dict[Expression, str] = {}  # the parameter for each
        self.terms: dict[tuple[str, Linear, Linear], Sequence] = {}  # by symbol, step and shift

    def closed(self) -> Expression | None:
        plain = replaced(self.e, self._hidden) if self.bound else self.e
        plain = self._without_bases(plain)
        scope = reduce(Scope.plus, self.terms.values(), self.scope)
        if has_steps(plain, scope) or plain == self.e:
            return None
        closed = closed_form(plain, scope)
        if closed.new:
            raise OutsideError(
                f"{as_text(self.e)} is outside the class: its form needs a new sequence for each step"
            )
        shown = substituted(
            replaced(closed.result, self._shown), {name: value for value, name in self.values.items()}
        )
        return moved(self._tidied(shown), {})

    def _parameter(self, value: Expression) -> Rational:
        if not letters_of(value) & self.integers and not holds(value, "call", "function"):
            return cast(Rational, Evaluator(self.scope).value(value, {}))
        if value not in self.values:
            self.values[value] = fresh_letter(self.taken | set(self.values.values()), _SPARE)
        return parameter(self.values[value])

    def _split(self, index: Expression) -> tuple[Linear, Linear, Linear] | None:
        """h, x and r, for h·x + r. Only x holds the letter of a sum."""
        products = as_products(index) or {}
        pairs = [key for key in products if sum(e for _, e in key) == 2]
        steps = {name for key in pairs if self.bound & dict(key).keys() for name, _ in key} - self.bound
        if len(steps) != 1 or any(sum(e for _, e in key) > 2 for key in products):
            return None
        (h,), x, rest = steps, Linear(), Linear()
        for key, c in products.items():
            others = [name for name, e in key for _ in range(e)]
            if key in pairs and h in others and others.count(h) == 1:
                x = x.plus(single(next(name for name in others if name != h)).times(c))
            elif key in pairs or self.bound.intersection(others):
                return None
            else:
                rest = rest.plus(single(others[0]).times(c) if others else c)
        scale = gcd(*(c for _, c in x.terms))
        return single(h).times(scale), Linear(tuple((name, c // scale) for name, c in x.terms)), rest

    def _hidden(self, factor: Factor) -> Expression | None:
        if factor.kind != "call" or not (split := self._split(factor.inner)):
            return None
        (h, x, r), w = split, self.scope.sequences[factor.text]
        if len(w.coefficients) != 2 or w.constant or w.head:
            raise OutsideError(
                f"{as_text(alone(factor))} is outside the class: a step that is a letter needs a "
                "recurrence of second order"
            )
        if (w.symbol, h, r) not in self.terms:
            p, q = map(self._parameter, stepped_recurrence(w, h, self.scope))
            later = Sequence(
                "", (p, -q), tuple(self._term(w, r.plus(h.times(self.first + j))) for j in range(2))
            )
            self.terms[w.symbol, h, r] = Sequence(
                f"_{len(self.terms)}", (p, -q), (later.term(-self.first), later.term(1 - self.first))
            )
        return alone(Factor("call", self.terms[w.symbol, h, r].symbol, x.tree()))

    def _term(self, w: Sequence, index: Linear) -> Scalar:
        return (
            self._parameter(alone(Factor("call", w.symbol, index.tree())))
            if index.terms
            else w.term(index.constant)
        )

    def _without_bases(self, e: Expression) -> Expression:
        def change(factor: Factor) -> Expression:
            base = base_of(factor)
            if factor.exponent and letters_of(factor.exponent) and letters_of(base).isdisjoint(self.bound):
                if split := self._split(factor.exponent):
                    h, x, r = split
                    rest = power(base, r.tree()) if r != Linear() else tree.ONE
                    return times(power(scalar_tree(self._parameter(power(base, h.tree()))), x.tree()), rest)
                if letters_of(base) & self.integers:
                    return power(scalar_tree(self._parameter(base)), factor.exponent)
            return rebuilt(factor, self._without_bases)

        return mapped(e, change)

    def _shown(self, factor: Factor) -> Expression | None:
        for (symbol, h, r), w in self.terms.items():
            if factor.kind == "call" and factor.text == w.symbol:
                return moved(alone(Factor("call", symbol, times(h.tree(), factor.inner) + r.tree())), {})
        return None

    def _tidied(self, e: Expression) -> Expression:
        """Each bracket without a step is shortened by itself."""
        if not has_steps(e, self.scope) and not holds(e, "fraction"):
            with suppress(InputError):
                return min(e, closed_form(e, self.scope).result, key=length)

        def change(factor: Factor) -> Expression:
            below = only_factor(factor.parts[0]) if factor.kind == "fraction" else None
            if below and below.exponent and base_of(below) == number(-1):
                return times(factor.parts[0], self._tidied(factor.inner))
            inside = only_factor(factor.inner) if factor.kind == "group" and factor.exponent else None
            if inside and inside.exponent:  # (c^h)^n
                exponent = as_products(times(inside.exponent, factor.exponent)) or {}
                if base_of(inside) == number(-1):
                    exponent = {key: 1 for key, c in exponent.items() if c % 2}
                return power(base_of(inside), products_tree(exponent)) if exponent else tree.ONE
            return rebuilt(
                factor,
                lambda part: (
                    self._tidied(part)
                    if factor.kind in ("group", "fraction") and part != factor.exponent
                    else part
                ),
            )

        zero, terms = Factor("number", "0"), mapped(e, change)
        return tuple(term for term in terms if term.coefficient and zero not in term.factors) or number(0)
