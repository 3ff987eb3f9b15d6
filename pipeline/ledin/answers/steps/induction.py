"""The proof of Σ(k=low..high) g(k) = R by induction on a letter of the upper limit."""

from ledin.answers.steps.checked import equation
from ledin.answers.steps.rewriting import rewritten
from ledin.finding.forms.layout import scalar_tree
from ledin.language import tree
from ledin.language.linear import Linear, as_linear, single
from ledin.language.moving import moved
from ledin.language.printing.prose import Display, Line, Math, Words, listed, math
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, Factor, Term, alone, letters_of, negated, variable, walk
from ledin.proving.evaluate import Evaluator
from ledin.proving.prover import Proof
from ledin.proving.ranges import least

_MAX_NEW_TERMS = 4  # in one step
_MAX_BASE_CASES = 3


def by_induction(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line] | None:
    """None where it does not apply."""
    if not (isolated := _isolated(left, right)) or proof.varying:
        return None
    total, closed = isolated
    low, high = map(as_linear, total.parts)
    if not low or not high or low.has_floor or high.has_floor:
        return None
    fixed = low.letters | letters_of(total.inner) - {total.text}
    n = next((name for name, h in high.terms if 0 < h <= _MAX_NEW_TERMS and name not in fixed), None)
    if not n or not (starts := _base_cases(n, high.minus(low).plus(1), proof)):
        return None
    places = [high.plus(i + 1) for i in range(int(high.slope(n)))]
    new = tuple(tree.as_term(moved(total.inner, {total.text: place})) for place in places)
    new, following = tree.ungrouped(new), single(n).plus(1)
    taken = Term(True, "", "", (Factor("group", inner=closed),)) if closed[0].negative else negated(closed)[0]
    gain = (tree.as_term(moved(closed, {n: following})), taken)
    if not (steps := rewritten(gain, new, scope)):
        return None
    claim, letter = alone(total), math(variable(n))
    lines: list[Line] = [("Proof by induction on ", letter, ".")]
    if {claim, closed} != {left, right}:
        lines += [("With the sum alone on one side, the claim is",), Display(equation(claim, closed, scope))]
    elif claim != left:
        lines.append(("We write the claim with the sum on the left.",))
    for start in starts:
        lines += _base_case(total, closed, n, start, scope)
    change = ("From ", letter, " to ", math(following.tree()))
    lines.append(("Step. ", *change, " the sum gains ", math(new), ". The right side gains"))
    lines.append(Display(math(gain)))
    previous: Expression = gain
    for step in steps:
        equation(previous, step.result, scope)
        used = listed(((equation(*identity, scope),) for identity in step.identities), " and ")
        reason: Words = (f"by {step.name}, ", *used) if step.name else ()
        if step.result != previous:
            lines.append(Display(Math(((), step.result)), reason))
        previous = step.result
    return [
        *lines,
        (
            "So both sides gain the same: if the claim holds at ",
            letter,
            ", it holds at ",
            math(following.tree()),
            ".",
        ),
    ]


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


def _base_case(total: Factor, closed: Expression, n: str, start: Linear, scope: Scope) -> list[Line]:
    here, right = moved(alone(total), {n: start}), moved(closed, {n: start})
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
    head = ("Base case, ", math(variable(n), start.tree()), ". The ", *what, ". The right side is")
    return [head, Display(equation(right, value, scope) if right != value else math(value))]
