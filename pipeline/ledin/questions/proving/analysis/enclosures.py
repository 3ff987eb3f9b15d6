"""A ball that is certain to hold the value of a formula without letters, and the digits that it fixes."""

from contextlib import suppress
from functools import partial, reduce
from math import prod

from flint import acb, arb, ctx

from ledin.algebra.numbers.parameters import quotient, top_and_bottom
from ledin.algebra.numbers.scalars import bits
from ledin.algebra.numbers.surds import Surd
from ledin.algebra.numbers.traces import in_one_letter
from ledin.algebra.recurrences.binet import MAX_FIELD_DEGREE
from ledin.algebra.recurrences.characteristic import Coefficients, factors, from_polynomial
from ledin.errors import LimitError, OutsideError, UndefinedError, UnknownValueError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    Factor,
    alone,
    base_of,
    holds,
    is_function,
    is_infinite,
    replaced,
    variable,
    walk,
)
from ledin.questions.language.functions import whole
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import fraction_of, together
from ledin.questions.proving.relations.eventual_signs import (
    Wave,
    ball,
    classes_of,
    leader,
    root_balls,
    sign_settles,
    waves,
)

DIGITS = 30
_PRECISIONS = (256, 1024, 4096, 32768)  # bits
_MAX_TERMS = 4000


def enclosure(e: Expression, scope: Scope, precision: int = _PRECISIONS[0]) -> acb:
    """Raises OutsideError, LimitError and ArithmeticError."""
    with ctx.workprec(precision):
        with suppress(UnknownValueError):
            value = Evaluator(scope).value(e, {})
            with ctx.workprec(precision + 2 * bits(value)):
                return ball(value)
        terms = (prod((_factor(f, scope) for f in term.factors), start=acb(term.coefficient)) for term in e)
        return sum(terms, acb())


def decimal(e: Expression, scope: Scope) -> str:
    """The value in certified digits. Raises OutsideError if no precision that is tried fixes them."""
    for precision in _PRECISIONS:
        if (value := enclosure(e, scope, precision)).is_finite() and (
            value.is_zero() or value.rel_accuracy_bits() > 4 * DIGITS
        ):
            return decimal_of(value)
    raise OutsideError(f"the digits of {as_text(e)} could not be fixed")


def decimal_of(value: acb | arb, digits: int = DIGITS) -> str:
    """Rounds a ball that fixes this many digits. Each is certain, but for one unit in the last place."""
    real, imag = (
        part.str(digits, radius=False) if abs(part) > 0 else "" for part in (value.real, value.imag)
    )
    if not imag:
        return real or "0"
    return f"{real} + {imag}i".replace("+ -", "- ") if real else f"{imag}i"


def decimals_of_roots(coefficients: Coefficients, digits: int) -> list[str]:
    """Of a rational recurrence, the largest first. A rational root is exact."""
    found = []
    for factor, multiplicity in factors(coefficients):
        with ctx.workprec(_PRECISIONS[0]):
            for root in root_balls(factor) if factor[1:] else [ball(factor[0])]:
                shown = str(factor[0]) if len(factor) == 1 else decimal_of(root, digits)
                found.append(
                    (-abs(root).mid(), shown + (f" ({multiplicity} times)" if multiplicity > 1 else ""))
                )
    return [shown for _, shown in sorted(found, key=lambda pair: pair[0])]


def sign_of(e: Expression, scope: Scope) -> int:
    """The sign of a formula without letters.

    It is found to be 0 only if the polynomial of its one root divides it.
    """
    roots = {factor._replace(exponent=()) for factor in walk(e) if factor.kind == "root"}
    for precision in _PRECISIONS[:1] if holds(e, "infinity") else _PRECISIONS:
        if (value := enclosure(e, scope, precision)).imag.is_zero() and abs(value.real) > 0:
            return 1 if value.real > 0 else -1
    if len(roots) == 1 and not holds(e, "infinity") and value.is_finite():
        (root,), evaluator = roots, Evaluator(scope)
        exact = evaluator.value(
            replaced(e, lambda factor: variable(root.text) if factor == root else None), {}
        )
        if not isinstance(exact, Surd):
            f = in_one_letter(evaluator.value(root.inner, {}), root.text)
            if not in_one_letter(quotient(top_and_bottom(exact)[0]), root.text) % f:
                return 0
    raise OutsideError(
        f"the sides agree to {DIGITS} digits or are not real, and no closed form was found to compare"
    )


def _factor(factor: Factor, scope: Scope) -> acb:
    part = partial(enclosure, scope=scope, precision=ctx.prec)
    with suppress(UnknownValueError):
        Evaluator(scope).value(alone(factor), {})
        return part(alone(factor))
    if factor.exponent:
        return part(base_of(factor)) ** whole(Evaluator(scope).value(factor.exponent, {}))
    if factor.kind == "root":
        f = in_one_letter(Evaluator(scope).value(factor.inner, {}), factor.text)
        if f.degree() > MAX_FIELD_DEGREE:
            raise LimitError(f"the degree of a root is past the limit of {MAX_FIELD_DEGREE}")
        real = [root.real for root in root_balls(from_polynomial(f)) if root.imag.is_zero()]
        if not real:
            raise UndefinedError("the polynomial has no real root")
        return acb(reduce(arb.max, real))
    if factor.kind == "sum" and is_infinite(factor.parts[1]):
        return _series(factor, scope)
    if (
        is_function(alone(factor), "sqrt")
        and (square := part(factor.inner)).imag.is_zero()
        and square.real > 0
    ):
        return square.sqrt()
    if factor.kind not in ("group", "fraction"):
        raise OutsideError(f"{as_text(alone(factor))} is outside the class")
    return part(factor.inner) / (part(factor.parts[0]) if factor.parts else 1)


def _series(total: Factor, scope: Scope) -> acb:
    """Its first terms, and a geometric bound on the rest of each residue class."""
    k, evaluator = total.text, Evaluator(scope)
    low = whole(evaluator.value(total.parts[0], {}))
    top, divisors, bottom = fraction_of(total.inner, k, low, scope)
    top, bottom = together(top, bottom)
    step, count = classes_of(bottom), 64
    parts = [(waves(top.every(step, i)), leader(bottom.every(step, i))) for i in range(step)]
    nonzero = max([low, *(sum(sign_settles(divisor)) for divisor in divisors)])
    count = max(count, nonzero - top.start, *(below.threshold() for _, below in parts))
    while top.start - low + step * count <= _MAX_TERMS:
        rest = sum((_tail(wave, below.wave, count) for above, below in parts for wave in above), arb())
        if rest < arb(2) ** (56 - ctx.prec):
            terms = (ball(evaluator.value(total.inner, {k: j})) for j in range(low, top.start + step * count))
            return sum(terms, acb(arb(0, rest.upper())))
        count *= 2
    raise OutsideError(
        f"{as_text(alone(total))} has no closed form that was found, and its terms fall too slowly "
        "for certified digits"
    )


def _tail(wave: Wave, below: Wave, t: int) -> arb:
    """From the threshold on, the bottom is at least half of its leading term."""
    ratio, degree = abs(wave.root) / abs(below.root), wave.exact.degree
    gap = 1 - ratio * (arb(t + 1) / t) ** degree
    return 2 * abs(wave.c) / abs(below.c) * arb(t) ** degree * ratio**t / gap if gap > 0 else arb(1)
