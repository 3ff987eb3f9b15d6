"""The proof of Σ(k=low..high) g(k) = R by induction on a letter of the upper limit."""

from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, math
from ledin.formulas.tree import Expression, Factor, alone, letters_of, negated, walk
from ledin.questions.answers.steps.checked import equation
from ledin.questions.answers.steps.frame import Induction, chained
from ledin.questions.answers.steps.rewriting import rewritten
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import relation
from ledin.questions.language.linear import Linear, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.inequalities import least
from ledin.questions.proving.evaluation.exact import Evaluator

_MAX_NEW_TERMS = 4  # in one step
_MAX_BASE_CASES = 3


def by_induction(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line] | None:
    """None where it does not apply."""
    if not (isolated := _isolated(left, right)) or proof.varying:
        return None
    total, closed = isolated
    low, high = map(as_linear, total.parts)
    if proof.others and any(len(c.letters) > 1 for c in proof.others) and len(proof.others) > 1:
        return None
    if not low or not high or low.has_floor or high.has_floor:
        return None
    fixed = low.letters | letters_of(total.inner) - {total.text}
    n = next((name for name, h in high.terms if 0 < h <= _MAX_NEW_TERMS and name not in fixed), None)
    if not n or not (starts := _base_cases(n, high.minus(low).plus(1), proof)):
        return None
    places = [high.plus(i + 1) for i in range(int(high.slope(n)))]
    new = tuple(tree.as_term(moved(total.inner, {total.text: place})) for place in places)
    new, claim = tree.ungrouped(new), alone(total)
    induction = Induction(relation(claim, "=", closed), n, starts[0], starts[-1])
    grown, assumed = induction.at(claim, 1), closed + new
    if not (steps := rewritten(assumed, induction.at(closed, 1), scope)):
        return None
    lines: list[Line] = []
    if {claim, closed} != {left, right}:
        lines += [("With the sum alone on one side, the claim is",), Display(equation(claim, closed, scope))]
    taken_apart = claim + new
    equation(taken_apart, assumed, scope)
    step: list[Line] = [
        Display(equation(grown, taken_apart, scope)),
        Display(math((), assumed), induction.by_hypothesis),
        *chained(assumed, steps, scope),
    ]
    head, *rest = induction.lines(
        [_base_case(total, closed, induction, start, scope) for start in starts], step
    )
    return [head, *lines, *rest]


def _isolated(left: Expression, right: Expression) -> tuple[Factor, Expression] | None:
    """The one sum of the claim, and what it is said to be."""
    if len(sums := [factor for factor in walk(left + right) if factor.kind == "sum"]) != 1:
        return None
    side, other = (left, right) if sums[0] in walk(left) else (right, left)
    for i, term in enumerate(side):
        factors = [tree.only_factor(tree.ungrouped(alone(factor))) or factor for factor in term.factors]
        if sums[0] in factors:
            others = [factor for factor in factors if factor != sums[0]]
            scale = tree.times(tree.number(abs(term.coefficient)), alone(*others))
            if letters_of(scale):
                return None
            closed = other + tuple(t._replace(negative=not t.negative) for t in side[:i] + side[i + 1 :])
            closed = closed if scale == tree.ONE else tree.divided(closed, scale)
            return sums[0], negated(closed) if term.negative else closed
    return None


def _base_cases(n: str, count: Linear, proof: Proof) -> list[Linear]:
    """From the start of the range up to where the sum has no negative number of terms."""
    if (needed := least(count)) is None:
        return [single(n).minus(count)] if count.slope(n) == 1 and n not in proof.lows else []
    first = proof.lows.get(n, needed)
    starts = range(first, max(first, needed) + 1)
    return [Linear((), value) for value in starts] if len(starts) <= _MAX_BASE_CASES else []


def _base_case(total: Factor, closed: Expression, induction: Induction, start: Linear, scope: Scope) -> Line:
    here, right = induction.case(start).sides
    low, high = (as_linear(limit) or Linear() for limit in here[0].factors[0].parts)
    count = high.minus(low).constant + 1
    terms = [tree.as_term(moved(total.inner, {total.text: low.plus(i)})) for i in range(min(count, 6))]
    value = tree.number(0) if count <= 0 else tree.ungrouped(tuple(terms)) if count <= 6 else here
    if count > 0 and not letters_of(here):
        value = scalar_tree(Evaluator(scope).value(here, {}))
    what = (
        ("sum is empty, so it is ", math(value))
        if count <= 0
        else ("left side is ", equation(here, value, scope))
    )
    return (
        *induction.base_head(start),
        "The ",
        *what,
        ". The right side is ",
        equation(right, value, scope) if right != value else math(value),
        ".",
    )
