"""Two theorems that decide relations which do not repeat, or whose values are not exact.

If p and q are coprime integers, the Lucas sequence U has gcd(U(m), U(n)) = |U(gcd(m, n))|. The addition law
and coprime neighbours give gcd(U(m + n), U(n)) = gcd(U(m), U(n)), which is a step of Euclid's algorithm.

If a recurrence has no negative coefficient, an inequality between two of its solutions passes from as many
neighbouring terms as its order to the next. One such solution is the powers of any of its roots.
"""

from math import gcd

from flint import fmpq

from ledin.algebra.numbers.scalars import rationals
from ledin.algebra.numbers.traces import in_one_letter
from ledin.algebra.recurrences.characteristic import as_polynomial
from ledin.formulas.tree import (
    Factor,
    alone,
    is_function,
    letters_of,
    negated,
    number,
    only_factor,
    ungrouped,
    variable,
)
from ledin.questions.language.claims import ORDERS, Claim, Relation, relation
from ledin.questions.language.functions import is_whole, whole
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.relations.solution_sets import holding
from ledin.questions.reading.definitions import lone_term


def is_gcd_law(claim: Claim, region: Range, scope: Scope) -> bool:
    """Whether the claim is gcd(U(x), U(y)) = U(gcd(x, y)), and the theorem's hypotheses hold on the range."""
    if not isinstance(claim, Relation) or not claim.is_equation or claim.signs[1:]:
        return False
    left, right = claim.sides if is_function(claim.sides[0], "gcd") else claim.sides[::-1]
    has_bars = is_function(right, "abs")
    term = lone_term(right[0].factors[0].inner if has_bars else right)
    if not term or not is_function(left, "gcd") or not is_function(ungrouped(term.inner), "gcd"):
        return False
    outer, inner = left[0].factors[0], ungrouped(term.inner)[0].factors[0]
    terms = [one for e in (outer.inner, *outer.parts) if (one := lone_term(e)) and one.text == term.text]
    indices = [index for e in (inner.inner, *inner.parts) if (index := as_linear(e))]
    if len(terms) != 2 or len(indices) != 2 or {as_linear(one.inner) for one in terms} != set(indices):
        return False
    w = scope.sequences[term.text]
    if w.head or w.constant or w.initial != (fmpq(0), fmpq(1)) or not all(map(is_whole, w.coefficients)):
        return False
    p, minus_q = map(whole, w.coefficients)
    is_signed = abs(minus_q) == 1 and not w.rule  # then U(−n) is ±U(n)
    if gcd(p, minus_q) != 1 or not (is_signed or all(map(region.implies, indices))):
        return False
    if has_bars:
        return True
    where = holding(
        relation(alone(Factor("call", w.symbol, variable("n"))), ">=", number(0)), "n", 0, None, scope
    )
    return (where.start, where.modulus, where.residues) == (0, 1, [0])


def follows_by_induction(link: Relation, n: str, low: int, scope: Scope) -> bool:
    """Whether an inequality between w(n + i) and root(…)^(n + j) is proven for all n ≥ low."""
    factors = {factor.kind: factor for side in link.sides if (factor := only_factor(side))}
    if link.signs[0] not in ("<", "<=", ">", ">=") or factors.keys() != {"call", "root"}:
        return False
    term, root = factors["call"], factors["root"]
    w, indices = scope.sequences[term.text], map(as_linear, (term.inner, root.exponent))
    if term.exponent or not root.exponent or not all(i and i.terms == single(n).terms for i in indices):
        return False
    coefficients, polynomial = rationals(w.coefficients), as_polynomial(w.coefficients)
    if (
        w.head
        or w.constant
        or w.parameters
        or not coefficients
        or not polynomial
        or min(coefficients) < fmpq(0)
    ):
        return False
    if letters_of(root.inner) != {root.text} or polynomial % in_one_letter(
        Evaluator(scope).value(root.inner, {}), root.text
    ):
        return False
    from ledin.questions.proving.analysis.enclosures import sign_of

    gaps = (moved(link.sides[0] + negated(link.sides[1]), {n: low + i}) for i in range(len(coefficients)))
    return all(sign_of(gap, scope) in ORDERS[link.signs[0]] for gap in gaps)
