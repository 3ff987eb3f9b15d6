"""An equation in which a side is ±∞, or is a limit or a sum without a finite value.

It is decided only if it has no letter, and each side is finite, ±∞, or one limit or sum times a number. An
infinite sum is the limit of its partial sums. Nothing is said about ∞ − ∞ or 1/∞.
"""

from ledin.errors import LimitError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import INFINITY, Expression, Factor, alone, holds, letters_of, negated, only_factor
from ledin.questions.language.claims import Claim, Relation, terms_in
from ledin.questions.language.moving import partial_sum
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.enclosures import enclosure
from ledin.questions.proving.analysis.limits import NoLimit
from ledin.questions.proving.analysis.telescoping import Propose, Resolver
from ledin.questions.proving.decision import Counterexample, Decision, Proof
from ledin.questions.proving.kinds import needs_resolving

_INFINITE = {INFINITY: 1, negated(INFINITY): -1}


def with_an_infinite_side(claim: Claim, scope: Scope, propose: Propose) -> Decision:
    e = terms_in(claim)
    if not isinstance(claim, Relation) or claim.signs != ("=",) or claim.modulus or letters_of(e):
        return Decision("undecided", reason="a side has no finite value")
    try:
        (left, why), (right, why_too) = (_tendency(side, Resolver(scope, propose)) for side in claim.sides)
    except (OutsideError, LimitError) as error:
        return Decision("undecided", reason=str(error))
    if left == right and left in (1, -1):
        return Decision("proven", Proof())
    if left == right or ("unknown" in (left, right) and "finite" not in (left, right)):
        return Decision("undecided", reason=f"a side has no value: {why or why_too}")
    reason = f"there is no finite limit, as {why or why_too}" if why or why_too else "one side is finite"
    return Decision("false", counterexample=Counterexample({}), note=reason)


def _tendency(side: Expression, resolver: Resolver) -> tuple[int | str, str]:
    """±1 for ±∞, or "finite", or "none" if there is no limit, or "unknown" if it is only known not to be
    finite.

    The reason follows, in words.
    """
    if side in _INFINITE:
        return _INFINITE[side], ""
    factor = only_factor((side[0]._replace(negative=False, numerator="", denominator=""), *side[1:]))
    is_lone = bool(factor and factor.kind in ("sum", "limit") and not factor.exponent and side[0].coefficient)
    is_lone = bool(is_lone and factor and not holds(factor.inner, "infinity", "limit"))
    taken = alone(factor) if factor and is_lone else side
    if is_lone and not needs_resolving(taken) and (partial := partial_sum(taken)):
        taken = alone(Factor("limit", partial[1], partial[0]))
    try:
        if holds(plain := resolver.resolved(taken), "infinity"):
            raise OutsideError(f"no value was found for {as_text(side)}")
        enclosure(plain, resolver.scope)
    except NoLimit as failure:
        if not is_lone:
            raise OutsideError(f"a side has no value: {failure}") from failure
        direction = -failure.sign if side[0].negative else failure.sign
        return direction or ("none" if holds(taken, "limit") else "unknown"), str(failure)
    except ArithmeticError as error:
        raise OutsideError(f"{as_text(side)} has no exact value") from error
    return "finite", ""
