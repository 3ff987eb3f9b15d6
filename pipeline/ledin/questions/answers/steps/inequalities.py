"""The book's proofs of an inequality."""

from contextlib import suppress
from typing import cast

from flint import fmpq

from ledin.algebra.numbers.scalars import inner
from ledin.algebra.numbers.surds import is_real, sign
from ledin.algebra.recurrences.binet import components
from ledin.errors import OutsideError
from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, Words, listed, math
from ledin.formulas.tree import (
    Expression,
    fresh_letter,
    function,
    holds,
    is_function,
    letters_of,
    negated,
    number,
    times,
    variable,
    walk,
)
from ledin.questions.answers.steps.checked import equation, is_true, line
from ledin.questions.answers.steps.frame import Induction, golden_rule, worked_out
from ledin.questions.answers.steps.laws import SideRule, recurrence_of_side
from ledin.questions.answers.steps.rewriting import as_written
from ledin.questions.finding.explicit import in_roots
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.sums.closed import closed_form
from ledin.questions.language.claims import Relation, Sign, claim_math, relation, terms_in
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.enclosures import decimal
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.kinds import is_special
from ledin.questions.proving.recurrences.shortest import run_of
from ledin.questions.proving.relations.lemmas import follows_by_induction

_MAX_BASE_CASES = 8


def by_induction(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """Where one side obeys a recurrence with no negative coefficient."""
    if link.division or link.signs[0] in ("=", "!=") or any(map(is_special, walk(terms_in(link)))):
        return None
    turned = relation(
        link.sides[1], cast(Sign, link.signs[0].translate(str.maketrans("<>", "><"))), link.sides[0]
    )
    for claim in sorted((link, turned), key=lambda one: not holds(one.sides[0], "call")):
        (side, other), order = claim.sides, claim.signs[0]
        rule = recurrence_of_side(side, n, scope) or _of_a_power(side, n, scope)
        if not rule or not all(is_real(c) and sign(c) >= 0 for c in rule.coefficients):
            continue
        for since in range(low, low + _MAX_BASE_CASES - len(rule.coefficients) + 1):
            induction, needed = (
                Induction(claim, n, Linear((), low), Linear((), since), len(rule.coefficients)),
                at_least(n, since),
            )
            before, assumed, goal = (
                rule.applied(side, induction),
                rule.applied(other, induction),
                induction.at(other, induction.depth),
            )
            first = relation(induction.at(side, induction.depth), "=", before)
            if is_true(relation(assumed, cast(Sign, order[0] + "="), goal), scope, needed) and is_true(
                first, scope, needed
            ):
                line(relation(before, order, assumed), scope, needed)
                step: list[Line] = [
                    Display(claim_math(first), ("by the recurrence",) if holds(side, "call") else ()),
                    Display(math((), assumed, sign=order), induction.by_hypothesis),
                    *_last_step(assumed, goal, order[0] + "=", induction, rule, scope),
                ]
                return induction.lines(induction.base_cases(scope), step)
    return None


def _of_a_power(side: Expression, n: str, scope: Scope) -> SideRule | None:
    with suppress(OutsideError):
        if (
            not holds(side, "call", "sum")
            and len(c := run_of(side, n, 0, scope).coefficients) == 1
            and c[0] != 1
        ):
            return SideRule(c)
    return None


def _last_step(
    assumed: Expression, goal: Expression, order: str, induction: Induction, rule: SideRule, scope: Scope
) -> list[Line]:
    """For a power b^n it is a fact about b."""
    other, n, since = induction.claim.sides[1], induction.n, induction.since.constant
    if prove(assumed, goal, scope):
        return [Display(math((), goal), golden_rule(goal))]
    if not rule.forcing and (ratio := _of_a_power(other, n, scope)):
        (b,), d = ratio.coefficients, induction.depth
        low, high = (
            scalar_tree(inner(rule.coefficients, (b ** (d - i) for i in range(1, d + 1)))),
            scalar_tree(b**d),
        )
        middle, top = (
            equation(e, times(scale, other), scope).sides[1] for e, scale in ((assumed, low), (goal, high))
        )
        fact = line(relation(low, cast(Sign, order), high), scope)
        return [
            Display(math((), middle)),
            Display(math((), top, sign=order), ("as ", fact)),
            Display(math((), goal)),
        ]
    larger, smaller = (goal, assumed) if order == "<=" else (assumed, goal)
    gap = closed_form(larger + negated(smaller), scope).result
    reason: Words = ("as the difference is ", line(relation(gap, ">=", number(0)), scope, at_least(n, since)))
    if (
        not holds(gap, "call")
        and not any(letters_of(f.exponent) for f in walk(gap))
        and since
        and letters_of(gap)
    ):
        t = fresh_letter({n}, "tj")
        shifted = as_written(moved(gap, {n: single(t).plus(since)}), scope)
        if not any(term.negative for term in shifted):
            reason = (
                *reason,
                ", which for ",
                math(variable(n), single(t).plus(since).tree()),
                " is ",
                math(shifted),
            )
    return [Display(math((), goal, sign=order), reason)]


def by_the_dominant_root(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """Where a term is compared with a power of a root of its own characteristic polynomial."""
    if not follows_by_induction(link, n, low, scope):
        return None
    (w,) = scope.used_in(terms_in(link))
    lines: list[Line] = [
        (
            f"The powers of this root obey the recurrence of {w.symbol}, which has no negative coefficient. "
            f"So by induction the inequality passes from any {len(w.coefficients)} neighbouring cases "
            "to the next. The first cases are",
        )
    ]
    for j in range(low, low + len(w.coefficients)):
        case = link._replace(sides=tuple(moved(side, {n: j}) for side in link.sides))
        values = listed(
            (
                (f"{decimal(side, scope)[:8]}…" if holds(side, "root") else math(worked_out(side, scope)),)
                for side in case.sides
            ),
            " and ",
        )
        lines.append(Display(line(case, scope), ("where the sides are ", *values)))
    return lines


def by_one_power(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """Where the sides differ by c·b^n, or a rounded value differs by that from a whole number."""
    if link.division:
        return None
    (left, right), letter = link.sides, math(variable(n), number(low), sign=">=")
    if is_function(left, "round"):
        left, right = right, left
    rounded = right[0].factors[0].inner if is_function(right, "round") and link.is_equation else ()
    difference = left + negated(rounded or right)
    if len((run := run_of(difference, n, low, scope)).coefficients) != 1 or run.start > low:
        return None
    gap, (b,) = in_roots(components(run.coefficients, run.initial, low), n, frozenset()), run.coefficients
    shown = Display(
        line(relation(difference, "=", gap), scope, at_least(n, low)),
        ("by the explicit formula",) if holds(difference, "call") else (),
    )
    if not rounded:
        fact = line(relation(gap, link.signs[0], number(0)), scope, at_least(n, low))
        return [("The difference of the sides is",), shown, ("and ", fact, " for all ", letter, ".")]
    if sign(b * b - 1) > 0 or not is_integral(left, Range((at_least(n, low),)), scope):
        return None
    first = relation(function("abs", scalar_tree(run.initial[0])), "<", number(fmpq(1, 2)))
    if not is_true(first, scope):
        return None
    falls = line(relation(function("abs", scalar_tree(b)), "<=", tree.ONE), scope)
    bounds = (
        "As ",
        falls,
        ", its size is largest at ",
        math(variable(n), number(low)),
        ", and there ",
        line(first, scope),
        ".",
    )
    return [
        ("The difference is",),
        shown,
        bounds,
        ("So the whole number ", math(left), " is the nearest one, for all ", letter, "."),
    ]
