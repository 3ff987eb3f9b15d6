"""Candidates for a sum of fractions: N(k)/D(k), where D is made of shifted factors of the denominator.

N is fitted to the partial sums times D. proving/analysis/telescoping.py decides whether a candidate is right.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

from flint import fmpq

from ledin.algebra.numbers.scalars import Vector, rationals
from ledin.algebra.recurrences.hankel import orders_of
from ledin.errors import InputError
from ledin.formulas.printer import length
from ledin.formulas.tree import (
    Expression,
    Factor,
    alone,
    base_of,
    holds,
    letters_of,
    negated,
    number,
    only_factor,
    power,
    times,
    ungrouped,
    walk,
)
from ledin.questions.finding.forms.layout import factored_tree
from ledin.questions.finding.sums.naming import in_sequences
from ledin.questions.language.linear import as_linear, linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import over
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.analysis.limits import limit_value
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import fitted_run, run_of

_MAX_ORDER = 20
_MAX_GAP = 12  # steps between two factors of one kind
_MAX_FACTORS = 6


def partial_sums(total: Factor, scope: Scope) -> Iterator[Expression]:
    """In the letter of the sum. The shortest comes first."""
    k, low, evaluator = total.text, linear_of(total.parts[0]).constant, Evaluator(scope, max_bits=10**6)
    divisors = Preparer(scope, alone(total)).prepared(total.inner).divisors
    places = range(low, low + 2 * _MAX_ORDER + 6)
    sums = list(accumulate(evaluator.value(total.inner, {k: j}) for j in places))
    ways: list[Expression] = []
    for bottom in dict.fromkeys(_denominators(_by_base(divisors), k)):
        below = [evaluator.value(bottom, {k: j}) for j in places]
        if not ways[2:] and (
            top := _fitted([s * d for s, d in zip(sums, below, strict=True)], total, low, scope)
        ):
            ways += _spellings(top, bottom, k, low, total, scope)
    yield from sorted(ways, key=length)


def _by_base(divisors: Counter[Expression]) -> Counter[Expression]:
    """F(k)^2 is F(k), twice."""
    found: Counter[Expression] = Counter()
    for e, times_over in divisors.items():
        factor = only_factor(e)
        exponent = as_linear(factor.exponent) if factor and factor.exponent else None
        is_power = factor and exponent and not exponent.terms
        found[base_of(factor) if factor and is_power else ungrouped(e)] += times_over * (
            exponent.constant if exponent and is_power else 1
        )
    return found


def _denominators(divisors: Counter[Expression], k: str) -> Iterator[Expression]:
    def shifted(e: Expression, step: int) -> Expression:
        return moved(e, {k: single(k).plus(step)})

    if not divisors or len(divisors) > _MAX_FACTORS:
        return
    filled, lower = Counter[Expression](), Counter[Expression]()  # the factors between two of one kind
    for e in divisors:
        for gap in range(1, _MAX_GAP + 1):
            if any(shifted(other, 0) == shifted(e, gap) for other in divisors):
                filled |= Counter({shifted(e, step): divisors[e] for step in range(1, gap + 1)})
                lower[e] = divisors[e]
    later = Counter({shifted(e, 1): times_over for e, times_over in divisors.items()})
    earlier = Counter({shifted(e, -1): times_over for e, times_over in divisors.items()})
    singles = [Counter({e: times_over}) for e, times_over in divisors.items()]
    for one in (
        *singles,
        filled,
        filled | (divisors - lower),
        divisors,
        later,
        divisors | later,
        divisors | earlier,
    ):
        if one:
            yield times(
                *(power(e, number(times_over)) if times_over > 1 else e for e, times_over in one.items())
            )


def _fitted(values: Vector, total: Factor, first: int, scope: Scope) -> Expression:
    """Empty if they obey no short recurrence in known sequences."""
    plain = rationals(values)
    if plain is None or orders_of(plain, _MAX_ORDER)[-1][0] > _MAX_ORDER:
        return ()
    return in_sequences(fitted_run(first, values), total.text, scope.used_in(total.inner), scope)


def _spellings(
    top: Expression, bottom: Expression, k: str, low: int, total: Factor, scope: Scope
) -> Iterator[Expression]:
    """As one fraction, and as its limit plus one that dies away."""
    whole_fraction = over(top, bottom)
    if not holds(whole_fraction, "call") and not any(letters_of(f.exponent) for f in walk(whole_fraction)):
        yield factored_tree(Evaluator(scope).value(whole_fraction, {}), rising=False)
        return
    yield whole_fraction
    with suppress(InputError, Diverges, ArithmeticError):
        if isinstance(c := Evaluator(scope).value(limit_value(whole_fraction, k, scope), {}), fmpq) and c:
            run = run_of(top + negated(times(number(c), bottom)), k, low, scope)
            if rest := in_sequences(run, k, scope.used_in(total.inner), scope):
                factor = only_factor((rest[0]._replace(negative=False),)) if not rest[1:] else None
                if factor and factor.kind == "fraction":
                    rest, bottom = (
                        negated(factor.inner) if rest[0].negative else factor.inner,
                        times(factor.parts[0], bottom),
                    )
                elif not rest[1:] and rest[0].denominator:
                    rest, bottom = (
                        number(fmpq(rest[0].coefficient.p)),
                        times(number(fmpq(rest[0].coefficient.q)), bottom),
                    )
                yield number(c) + over(rest, bottom)
