"""The two sequences that every family of second order has: U, which starts 0, 1, and V, which starts 2, p."""

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, combination, degrees
from ledin.errors import OutsideError
from ledin.formulas.printer import length
from ledin.formulas.tree import Expression, Factor, alone
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.linear import Linear
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.language.sequences import KnownSequence, Scope


def first_kind(w: KnownSequence, index: Linear, scope: Scope) -> Expression:
    return _term((ZERO, ONE), w, index, scope)


def stepped_recurrence(w: KnownSequence, h: Linear, scope: Scope) -> tuple[Expression, Expression]:
    """V(h) and q^h, which are the p and the q of every h-th term."""
    return _term((fmpq(2), w.coefficients[0]), w, h, scope), raised_to(-w.coefficients[1], h, scalar_tree)


def _term(start: tuple[Scalar, Scalar], w: KnownSequence, index: Linear, scope: Scope) -> Expression:
    """As a multiple of one known sequence, or else in two terms of w."""
    family = [
        v
        for v in scope.sequences.values()
        if v.coefficients == w.coefficients and not v.constant and not v.head
    ]
    ways = []
    for v, shifts in (*((v, (0,)) for v in (w, *family)), (w, (1, 0)), (w, (1, -1))):
        if (
            weights := combination([[v.term(shift + j) for j in range(2)] for shift in shifts], start)
        ) and not any(map(degrees, weights[: len(shifts) == 1])):
            terms = (alone(Factor("call", v.symbol, index.plus(shift).tree())) for shift in shifts)
            ways.append(combination_tree(list(zip(weights, terms, strict=True)), scalar_tree))
    if not ways:
        raise OutsideError(f"{w.symbol} is a plain power in disguise: write it as one")
    return min(ways, key=length)
