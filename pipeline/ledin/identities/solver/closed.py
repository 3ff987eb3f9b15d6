"""The closed form of a tree, proven."""

from dataclasses import dataclass

from ledin.errors import BuildError
from ledin.identities.proof.prepare import Prepared, Preparer
from ledin.identities.proof.prover import Proof, box_of, prove
from ledin.identities.sequences import Scope, Sequence
from ledin.identities.solver.expand import Expander
from ledin.identities.solver.fitting import Fitter
from ledin.identities.solver.layout import length
from ledin.identities.solver.shorten import shortest
from ledin.notation.tree import ONE, Expression, divided, letters_of, times, walk


@dataclass(frozen=True)
class Closed:
    typed: Expression
    result: Expression
    proof: Proof
    scope: Scope  # with the new sequences
    new: list[Sequence]


def closed_form(e: Expression, scope: Scope) -> Closed:
    """Raises OutsideError, LimitError and Diverges."""
    preparer, typed = Preparer(scope, e), scope.used_in(e)
    prepared = preparer.prepared(e)
    for side in (prepared.top, *prepared.divisors):  # refuses what is too large, before anything is expanded
        box_of(Prepared(side, conditions=prepared.conditions), preparer)
    fitter = Fitter(scope, typed, letters_of(e) | preparer.integers | {w.symbol for w in typed})
    expander = Expander(preparer, fitter)
    top, *bottoms = (expander.form(side) for side in (prepared.top, *prepared.divisors.elements()))
    result = shortest(top, typed + fitter.new, fitter.scope)
    if bottoms and (top or not all(bottoms)):
        below = times(*(shortest(bottom, typed + fitter.new, fitter.scope) for bottom in bottoms))
        result = ONE if result == below and top else divided(result, below)
    if not any(factor.kind in ("sum", "binomial") for factor in walk(e)):
        result = min(result, e, key=length)
    if not (proof := prove(e, result, fitter.scope)):
        raise BuildError("the proof of this form failed, which is a bug in Ledin tables")
    used = fitter.scope.used_in(result)
    return Closed(e, result, proof, fitter.scope, [w for w in fitter.new if w in used])
