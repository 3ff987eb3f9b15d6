"""A large index, limit or exponent is solved for as a letter, so Σ F(k + 10^18) costs no more."""

from contextlib import suppress
from dataclasses import replace

from ledin.errors import InputError, LimitError, OutsideError
from ledin.formulas.tree import (
    Expression,
    Factor,
    base_of,
    holds,
    letters_of,
    mapped,
    power,
    rebuilt,
    summed,
    walk,
)
from ledin.questions.finding.sums.closed import Closed, closed_form
from ledin.questions.language.linear import Linear, Point, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import merged
from ledin.questions.proving.equations.binomial_sums import varies
from ledin.questions.proving.equations.grid import at_point, has_steps
from ledin.questions.proving.evaluation.exact import Evaluator

LARGE = 300
_NEAR = 40  # numbers so close share a letter
_SPARE = "ABCDEIKOWXYZ"


def solved(e: Expression, scope: Scope, point: Point | None = None) -> Closed:
    """The closed form, with these values for some integer letters."""
    values = dict(point or {})
    if not point and holds(e, "sum") and has_steps(e, scope):
        try:
            return closed_form(e, scope)
        except OutsideError:
            from ledin.questions.finding.sums.stepped import with_a_step

            if closed := with_a_step(e, scope):
                return closed
            raise
    taken = {factor.text for factor in walk(e)} | scope.parameters_in(e)
    lifted = _lifted(e, values, [name for name in _SPARE if name not in taken])
    if values:
        try:
            if found := _lowered(closed_form(lifted, scope), values):
                return replace(found, typed=e)
        except InputError:
            if point:
                raise
    return closed_form(at_point(e, point or {}), scope)


def _lifted(e: Expression, values: dict[str, int], spare: list[str]) -> Expression:
    def linear(part: Expression) -> Expression:
        found = as_linear(part)
        if not found or abs(found.constant) <= LARGE:
            return part
        size = abs(found.constant)
        name = next((name for name, value in values.items() if abs(value - size) <= _NEAR), None)
        if name is None:
            if not spare:
                return part
            values[name := spare.pop()] = size
        return (
            Linear(found.terms)
            .plus(single(name).plus(size - values[name]).times(found.constant // size))
            .tree()
        )

    def change(factor: Factor) -> Expression:
        bare = factor._replace(exponent=())
        if factor.kind == "sum":
            low, high = map(linear, factor.parts)
            base = summed(factor.text, low, high, mapped(factor.inner, change))
        else:
            base = rebuilt(
                bare, linear if factor.kind == "call" or varies(factor) else lambda c: mapped(c, change)
            )
        if not factor.exponent:
            return base
        return power(
            base, factor.exponent if letters_of(base_of(factor)) - {"x"} else linear(factor.exponent)
        )

    return mapped(e, change)


def _lowered(closed: Closed, values: Point) -> Closed | None:
    """None if the proof does not reach these values, or if it divides by zero there."""
    proof = closed.proof
    conditions = []
    for condition in proof.conditions:
        for name, value in values.items():
            condition = condition.substituted(name, Linear((), value))
        if condition.terms:
            conditions.append(condition)
        elif condition.constant < 0:
            return None
    letters = [name for name in proof.letters if name not in values]
    varying = [moved(e, values) for e in proof.varying]
    for divisor in (e for e in varying if not letters_of(e)):
        with suppress(LimitError):  # a number that is too long to work out is taken as it stands
            if not Evaluator(closed.scope, max_bits=10**6).value(divisor, {}):
                return None
    proof = merged(
        [replace(proof, letters=letters, lows={}, others=conditions, varying=varying, exceptions={})]
    )
    return replace(closed, result=moved(closed.result, values), proof=proof)
