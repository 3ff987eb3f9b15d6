"""Sums of fractions and limits, replaced by what they are proven to be.

A proposed G is the sum up to k if it starts right, G(k) − G(k − 1) is the term with denominators cleared, and
no denominator is 0 from there on. An infinite sum is the limit of G.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ledin.caches import memoised
from ledin.errors import UNDEFINED, InputError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    INFINITY,
    Expression,
    Factor,
    alone,
    is_infinite,
    letters_of,
    negated,
    number,
    replaced,
)
from ledin.questions.language.linear import Linear, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.limits import NoLimit, limit_value
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.poles import first_pole
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_of_fractions, needs_resolving

Propose: TypeAlias = Callable[
    [Factor, Scope], Iterable[Expression]
]  # candidates for G, in the letter of the sum

_FEW = 200  # terms are simply added up


class Telescope(NamedTuple):
    total: Factor
    partial: Expression  # G
    first: int  # the least upper limit that it is right for


@dataclass
class Resolver:
    scope: Scope
    propose: Propose
    telescopes: list[Telescope] = field(default_factory=list)
    limits: list[tuple[Factor, Expression]] = field(default_factory=list)  # with their values
    conditions: list[Linear] = field(default_factory=list)

    def resolved(self, e: Expression) -> Expression:
        """A sum for which nothing is found stays. Raises NoLimit."""
        return replaced(e, self._change) if needs_resolving(e) else e

    def _change(self, factor: Factor) -> Expression | None:
        if factor.kind == "limit":
            before = len(self.conditions)
            body = self.resolved(factor.inner)
            if any(condition.slope(factor.text) <= 0 for condition in self.conditions[before:]):
                raise OutsideError(
                    f"{as_text(alone(factor))} is outside the class: a sum in it does not grow"
                )
            del self.conditions[before:]
            self.limits.append((factor, limit_value(body, factor.text, self.scope)))
            return self.limits[-1][1]
        if factor.kind != "sum":
            return None
        low, high, k = as_linear(factor.parts[0]), as_linear(factor.parts[1]), factor.text
        is_endless = is_infinite(factor.parts[1])
        if (
            not is_of_fractions(factor)
            or not low
            or low.terms
            or letters_of(factor.inner) - {k}
            or self.scope.parameters_in(factor.inner)
        ):
            return alone(factor)
        if not (is_endless or (high and (high.terms or high.constant - low.constant > _FEW))):
            return alone(factor)
        if (pole := first_pole(factor.inner, k, low.constant, None, self.scope)) is not None:
            if high and not high.terms and high.constant < pole:
                return alone(factor)
            is_certain = not (high and high.terms) or pole == low.constant
            raise (InputError if is_certain else OutsideError)(
                f"{as_text(alone(factor))} divides by zero at {k} = {pole}"
            )
        endless = Factor("sum", k, factor.inner, (), (factor.parts[0], INFINITY))
        if not (found := _telescope(endless, low.constant, self.scope, self.propose)):
            if is_endless and limit_value(factor.inner, k, self.scope) != number(0):
                raise NoLimit("its terms do not tend to 0")
            return alone(factor)
        self.telescopes.append(found._replace(total=factor))
        if high:
            if high.terms:
                self.conditions.append(high.plus(-found.first))
            return moved(found.partial, {k: high})
        self.limits.append((Factor("limit", k, found.partial), limit_value(found.partial, k, self.scope)))
        return self.limits[-1][1]


@memoised(16)
def _telescope(total: Factor, low: int, scope: Scope, propose: Propose) -> Telescope | None:
    """It is kept, as it serves for every upper limit, and a written proof asks for it again."""
    k, evaluator = total.text, Evaluator(scope)
    for G in propose(total, scope):
        proof = prove(G + negated(moved(G, {k: single(k).plus(-1)})), total.inner, scope)
        if not proof or not all(map(Range((at_least(k, low + 1),)).implies, proof.conditions)):
            continue
        if first_pole(G, k, low, None, scope) is not None:
            continue
        if evaluator.value(G, {k: low}) == evaluator.value(total.inner, {k: low}):
            with suppress(*UNDEFINED):
                return Telescope(total, G, low - (not evaluator.value(G, {k: low - 1})))
            return Telescope(total, G, low)
    return None
