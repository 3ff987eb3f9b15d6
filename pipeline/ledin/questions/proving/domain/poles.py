"""The points of a range at which a formula is undefined.

A divisor that obeys a recurrence has a sign that settles, so its zeros are found by looking at finitely many
values.
"""

from contextlib import suppress
from dataclasses import replace

from ledin.algebra.numbers.parameters import quotient, top_and_bottom
from ledin.algebra.numbers.scalars import degrees
from ledin.algebra.numbers.surds import norm
from ledin.algebra.numbers.traces import in_one_letter
from ledin.errors import LimitError, OutsideError
from ledin.formulas.tree import ONE, Expression, divided, letters_of, number
from ledin.questions.language.claims import relation
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Proof, merged
from ledin.questions.proving.domain.ranges import Range, denied
from ledin.questions.proving.recurrences.shortest import fraction_of
from ledin.questions.proving.relations.eventual_signs import sign_settles
from ledin.questions.proving.relations.periods import Settled, both, check_length
from ledin.questions.proving.relations.solution_sets import truths


def first_pole(e: Expression, n: str, low: int, high: int | None, scope: Scope) -> int | None:
    """The least n from low to high at which e has no value.

    Raises OutsideError or LimitError if we cannot tell.
    """
    settled = both(Settled(low), *(Settled(*sign_settles(run)) for run in fraction_of(e, n, low, scope)[1]))
    if high is not None and high < settled.start + settled.period:
        settled = Settled(high)
    check_length(settled, low)
    places = range(low, settled.start + settled.period)
    found = zip(places, truths(relation(e, "=", number(0)), n, places, scope), strict=True)
    return next((j for j, truth in found if truth is None), None)


def is_defined_on(e: Expression, region: Range, scope: Scope) -> bool:
    """Whether e is proven to have a value throughout the range.

    It must have one letter. Without a least value, the part below 0 is looked at in −n.
    """
    if len(letters := letters_of(e)) == 1 and not scope.parameters_in(e):
        (n,) = letters
        with suppress(OutsideError, LimitError):
            if (low := region.low(n)) is not None:
                return first_pole(e, n, low, region.high(n), scope) is None
            return all(
                first_pole(one, n, 0, None, scope) is None for one in (e, moved(e, {n: single(n).times(-1)}))
            )
    return not letters and not scope.parameters_in(e)


def without_idle_divisors(proof: Proof, stated: Range, scope: Scope) -> Proof:
    """Drops each condition d ≠ 0 that the range implies, such as n + 1 ≠ 0 for n ≥ 0."""
    region, nonzero, needed = Range(tuple(proof.conditions)), [], []
    for value in proof.nonzero:  # a letter outside every index was taken for a parameter
        n = min(degrees(value), default="")
        if degrees(value).keys() == {n} and (low := stated.plus(*region.bounds).low(n)) is not None:
            sides = (in_one_letter(quotient(side), n) for side in top_and_bottom(norm(value)))
            if not any(root.q == 1 and root >= low for f in sides for root, _ in f.roots()):
                needed.append(Proof([n], {n: low}))
                continue
        nonzero.append(value)

    def is_idle(divisor: Expression) -> bool:
        if linear := as_linear(divisor):
            return region.implies(linear.plus(-1)) or region.implies(denied(linear))
        return bool(letters_of(divisor)) and is_defined_on(divided(ONE, divisor), region, scope)

    varying = [divisor for divisor in dict.fromkeys(proof.varying) if not is_idle(divisor)]
    return merged([replace(proof, nonzero=nonzero, varying=varying), *needed])
