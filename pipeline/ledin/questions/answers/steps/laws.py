"""The book's proofs of an equation without sums: by the recurrence alone, or by induction along it."""

from contextlib import suppress
from functools import partial
from itertools import product
from typing import NamedTuple

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.formulas.prose import Display, Line, Words, math
from ledin.formulas.tree import (
    Expression,
    alone,
    as_term,
    calls_in,
    divided,
    holds,
    letters_of,
    number,
    only_factor,
    times,
    variable,
)
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation, is_true, line
from ledin.questions.answers.steps.frame import Induction, chained, golden_rule, worked_out
from ledin.questions.answers.steps.rewriting import Step, rewritten
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import Relation, claim_math, relation
from ledin.questions.language.linear import Linear, as_linear, linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.typed_sequences import shape_of_rule
from ledin.questions.reading.definitions import lone_term

_MAX_DEPTH = 4


def by_rewriting(left: Expression, right: Expression, scope: Scope) -> list[Line] | None:
    """Nothing but the recurrence may be used."""
    steps = rewritten(left, right, scope) if holds(left + right, "call") else None
    if not steps or any(not step.name.startswith("the recurrence") for step in steps if step.name):
        return None
    return [
        ("We rewrite the left side until it is the right side.",),
        Display(math(left)),
        *chained(left, steps, scope),
    ]


def along_the_recurrence(
    left: Expression, right: Expression, proof: Proof, scope: Scope
) -> list[Line] | None:
    """Where both sides obey the recurrence of one of their sequences."""
    for n, (one, other) in product(
        sorted(proof.letters, key=lambda name: name != "n"), ((left, right), (right, left))
    ):
        if not (rule := recurrence_of_side(one, n, scope)) or not _is_linear(other, n):
            continue
        start = _start(n, proof)
        induction = Induction(relation(one, "=", other), n, start, start, len(rule.coefficients))
        before, assumed, goal = (
            rule.applied(one, induction),
            rule.applied(other, induction),
            induction.at(other, induction.depth),
        )
        needed = at_least(n, start.constant)
        if not is_true(relation(assumed, "=", goal), scope, needed) or not all(
            _is_plain(induction.case(s), scope) for s in induction.starts
        ):
            continue
        if not is_true(first := relation(induction.at(one, induction.depth), "=", before), scope, needed):
            continue
        reason = golden_rule(other) or (
            ("by the recurrence",) if holds(other, "call") else ("by collecting the terms",)
        )
        reason = (
            ("by the recurrence, and ", *reason) if golden_rule(other) and holds(other, "call") else reason
        )
        line(relation(before, "=", assumed), scope, needed)
        step: list[Line] = [
            Display(claim_math(first), ("by the recurrence",)),
            Display(math((), assumed), induction.by_hypothesis),
            *_collected(assumed, goal, reason, other, induction, rule, scope),
        ]
        return [*induction.lines(induction.base_cases(scope), step), *_backwards(n, proof)]
    return None


def by_a_constant_ratio(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line] | None:
    """Where one side is c^n, as in Cassini's identity."""
    for n, (one, other) in product(proof.letters, ((left, right), (right, left))):
        if any(n in letters_of(call.inner) for call in calls_in(other)) or not (c := _ratio(other, n, scope)):
            continue
        start = _start(n, proof)
        induction = Induction(relation(one, "=", other), n, start, start)
        grown, goal, by_c = induction.at(one, 1), induction.at(other, 1), partial(_times, c)
        steps = rewritten(grown, by_c(one), scope)
        if (
            not steps
            or any(not step.name.startswith("the recurrence") for step in steps if step.name)
            or not _is_plain(induction.case(start), scope)
        ):
            continue
        equation(by_c(one), by_c(other), scope)
        step: list[Line] = [
            Display(math(grown)),
            *chained(grown, steps, scope),
            Display(math((), by_c(other)), induction.by_hypothesis),
        ]
        return [
            *induction.lines(
                induction.base_cases(scope), [*step, *chained(by_c(other), [Step(goal)], scope)]
            ),
            *_backwards(n, proof),
        ]
    return None


class SideRule(NamedTuple):
    """side(n + d) = Σ c·side(n + d − i) + forcing."""

    coefficients: Coefficients
    forcing: Expression = ()

    def applied(self, side: Expression, induction: Induction) -> Expression:
        d = len(self.coefficients)
        terms = (
            t
            for i, c in enumerate(self.coefficients, 1)
            if c
            for t in wording.scaled(c, induction.at(side, d - i))
        )
        return (*terms, *self.forcing)


def recurrence_of_side(side: Expression, n: str, scope: Scope) -> SideRule | None:
    """For one term of a sequence, as it was typed, or for terms of one family."""
    calls = [call for call in calls_in(side) if n in letters_of(call.inner)]
    indices = [as_linear(call.inner) for call in calls]
    if (
        not calls
        or not _is_linear(side, n)
        or not all(index and not index.has_floor and index.slope(n) == 1 for index in indices)
    ):
        return None
    w, index = scope.sequences[calls[0].text], linear_of(calls[0].inner)
    rule = SideRule(w.coefficients, scalar_tree(w.constant) if w.constant else ())
    if (
        lone_term(side)
        and w.rule
        and not any(
            call.text != w.symbol and scope.sequences[call.text].rule
            for call in calls_in(sum(w.rule.sides, ()))
        )
    ):
        shape = shape_of_rule(w.symbol, w.rule.sides, [w.symbol], scope)
        c = shape.coefficients(w.symbol)
        forcing = shape.forcing and moved(shape.forcing, {shape.n: index.plus(len(c) - shape.shift)})
        rule = SideRule(
            c, forcing and (forcing if shape.lead == 1 else wording.scaled(ONE / shape.lead, forcing))
        )
    return rule if len(rule.coefficients) <= _MAX_DEPTH else None


def _collected(
    assumed: Expression,
    goal: Expression,
    reason: Words,
    side: Expression,
    induction: Induction,
    rule: SideRule,
    scope: Scope,
) -> list[Line]:
    """With like terms side by side first, where the side has several."""
    top = side[0].factors[0] if only_factor(side) and side[0].factors[0].kind == "fraction" else None
    terms = top.inner if top and induction.n not in letters_of(top.parts[0]) else side
    lines: list[Line] = []
    if len(terms) > 1 and not rule.forcing:
        grouped_terms = []
        for term in terms:
            moving = alone(*(f for f in term.factors if induction.n in letters_of(alone(f))))
            fixed = times(
                number(abs(term.coefficient)),
                alone(*(f for f in term.factors if induction.n not in letters_of(alone(f)))),
            )
            grouped_terms.append(
                as_term(times(fixed, rule.applied(moving, induction)))._replace(negative=term.negative)
            )
        regrouped = (
            divided(tuple(grouped_terms), top.parts[0])
            if top and terms is top.inner
            else tuple(grouped_terms)
        )
        if len([c for c in rule.coefficients if c]) > 1:
            lines.append(Display(math((), equation(assumed, regrouped, scope).sides[1])))
    return [*lines, Display(math((), goal), reason)] if goal != assumed else lines


def _is_linear(side: Expression, n: str) -> bool:
    """Whether no two terms that move with n are multiplied."""
    for term in side:
        moving = [f for f in term.factors if any(n in letters_of(call.inner) for call in calls_in(alone(f)))]
        if moving[1:] or any(
            f.exponent or f.kind not in ("call", "group", "fraction") or not _is_linear(f.inner, n)
            for f in moving
        ):
            return False
    return True


def _is_plain(case: Relation, scope: Scope) -> bool:
    """Whether a base case needs no more than values and the recurrence."""
    left, right = (worked_out(side, scope) for side in case.sides)
    steps = rewritten(left, right, scope) if left != right else []
    return steps is not None and all(step.name.startswith("the recurrence") for step in steps if step.name)


def _ratio(e: Expression, n: str, scope: Scope) -> Scalar | None:
    with suppress(ArithmeticError):
        point = dict.fromkeys(letters_of(e) & integer_letters(scope, e), 3)
        first, second = (Evaluator(scope).value(e, point | {n: j}) for j in (3, 4))
        if prove(moved(e, {n: single(n).plus(1)}), _times(second / first, e), scope):
            return second / first
    return None


def _times(c: Scalar, e: Expression) -> Expression:
    return e if c == 1 else wording.scaled(c, e)


def _start(n: str, proof: Proof) -> Linear:
    return Linear((), proof.lows.get(n, 0))


def _backwards(n: str, proof: Proof) -> list[Line]:
    words: Words = (
        "The recurrence also runs backwards, so the same step, read downwards, gives the claim for "
        "every negative ",
        math(variable(n)),
        ".",
    )
    return [words] if n not in proof.lows else []
