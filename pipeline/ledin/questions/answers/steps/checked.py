"""The one way for a line to get into a written proof."""

from collections.abc import Callable
from typing import TypeAlias

from ledin.caches import memoised
from ledin.errors import Fault
from ledin.formulas.prose import Line, Math, math
from ledin.formulas.tree import Expression, letters_of
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.language.claims import Claim, Stated, claim_math, terms_in
from ledin.questions.language.linear import Linear
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.claims import decide_claim
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.second_look import proven

Explain: TypeAlias = Callable[[Expression, Expression, Proof, Scope], list[Line]]  # writes out a proof


def equation(left: Expression, right: Expression, scope: Scope) -> Math:
    used = tuple(scope.used_in(left, right))
    is_typed = any(w.rule for w in used)  # such a sequence may name others of the scope
    if left != right and not (proven(left, right, scope) if is_typed else _holds(left, right, used)):
        raise Fault(f"the step {math(left, right).text()} failed its proof")
    return math(left, right)


@memoised(1024)
def _holds(left: Expression, right: Expression, used: tuple[KnownSequence, ...]) -> bool:
    """Many proofs quote the same cases of a recurrence."""
    return bool(proven(left, right, Scope({w.symbol: w for w in used}, {})))


def is_true(claim: Claim, scope: Scope, *conditions: Linear) -> bool:
    stated = Stated(tuple(c.tree() for c in conditions if c.letters <= letters_of(terms_in(claim))))
    return decide_claim(claim, stated, scope, proposed_sums).verdict == "proven"


def line(claim: Claim, scope: Scope, *conditions: Linear) -> Math:
    if not is_true(claim, scope, *conditions):
        raise Fault(f"the step {claim_math(claim).text()} failed its proof")
    return claim_math(claim)
