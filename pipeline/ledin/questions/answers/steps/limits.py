"""The proofs of a sum of fractions, which telescopes, and of a limit."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce
from operator import or_

from ledin.algebra.recurrences.binet import exact_roots
from ledin.algebra.recurrences.characteristic import common_multiple, factors
from ledin.errors import InputError
from ledin.formulas.prose import Display, Line, Words, math
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    as_term,
    divided,
    fresh_letter,
    function,
    holds,
    is_infinite,
    letters_of,
    number,
    only_factor,
    power,
    summed,
    times,
    ungrouped,
    variable,
    walk,
)
from ledin.questions.answers import wording
from ledin.questions.answers.steps.binet import powers_in
from ledin.questions.answers.steps.checked import Explain, equation, is_true, line
from ledin.questions.finding.explicit import explicit_formula
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.language.claims import Claim, claim_math, relation, with_sides
from ledin.questions.language.linear import linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.enclosures import decimal_of
from ledin.questions.proving.analysis.telescoping import Resolver, Telescope
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.recurrences.shortest import fraction_of
from ledin.questions.proving.relations.eventual_signs import ball, root_balls


def by_resolving(claim: Claim, scope: Scope, explain: Explain) -> tuple[list[Line], Claim]:
    """The lines for its sums of fractions and its limits, and the claim that is left."""
    resolver, lines = Resolver(scope, proposed_sums), list[Line]()
    plain = with_sides(claim, resolver.resolved)
    for telescope in resolver.telescopes:
        lines += _telescoping(telescope, scope, explain)
    for factor, value in resolver.limits:
        lines += _limit(factor, value, scope)
    return lines, plain


def _telescoping(telescope: Telescope, scope: Scope, explain: Explain) -> list[Line]:
    total, G, first = telescope
    k, low = total.text, linear_of(total.parts[0])
    varying = tuple(term for term in G if letters_of((term,)))
    earlier = moved(varying, {k: single(k).plus(-1)})
    difference = varying + tuple(term._replace(negative=not term.negative) for term in earlier)
    difference = difference[::-1] if difference[0].negative else difference
    high = (
        total.parts[1]
        if not is_infinite(total.parts[1])
        else variable(fresh_letter({f.text for f in walk(alone(total))}, "nmNtj"))
    )
    partial_total, value = summed(k, total.parts[0], high, total.inner), moved(G, {k: linear_of(high)})
    since = math(variable(k), number(first + 1), sign=">=")
    apart: Words = () if first < low.constant else ("The first term stands apart. ",)
    return [
        (*apart, "For ", since, " no denominator is 0, and each term is a difference:"),
        Display(
            equation(total.inner, difference, scope),
        ),
        *_over_the_denominator(total.inner, difference, k, first + 1, scope, explain),
        ("So the sum telescopes. All but its two ends cancel:",),
        Display(line(relation(partial_total, "=", value), scope, linear_of(high).plus(-first))),
    ]


def _over_the_denominator(
    term: Expression, difference: Expression, k: str, low: int, scope: Scope, explain: Explain
) -> list[Line]:
    """The equation without fractions that makes the term that difference, and its proof."""
    sides = [Preparer(scope, term, difference).prepared((t,)) for t in (*term, *difference)]
    common = reduce(or_, (side.divisors for side in sides))
    tops = [as_term(times(side.top, *(common - side.divisors).elements())) for side in sides]
    left, right = (ungrouped(tuple(part)) for part in (tops[: len(term)], tops[len(term) :]))
    lines: list[Line] = [
        ("Indeed, over the common denominator this says",),
        Display(equation(left, right, scope)),
    ]
    if holds(left + right, "call") and (proof := prove(left, right, scope)):
        return lines + explain(left, right, replace(proof, lows={k: low}), scope)
    return [*lines, ("which holds when it is multiplied out.",)]


def _limit(factor: Factor, value: Expression, scope: Scope) -> list[Line]:
    n, body = factor.text, factor.inner
    lines: list[Line] = []
    with suppress(InputError):
        for w in scope.used_in(body):
            term = wording.term_of(w.symbol, single(n))
            if not lines:
                lines.append(("By the explicit formula,",))
            lines.append(Display(equation(term, explicit_formula(term, scope), scope)))
    reason = (
        "Divide the top and the bottom by the largest term of the bottom. Each term with a smaller root, "
        "or a lower power of "
    )
    lines.append((reason, math(variable(n)), ", then tends to 0."))
    with suppress(InputError, ArithmeticError):
        lines += _sizes_of_roots(body, n, scope)
    return [*lines, ("What is left is",), Display(line(relation(alone(factor), "=", value), scope))]


def _sizes_of_roots(body: Expression, n: str, scope: Scope) -> list[Line]:
    """Why the other roots are smaller, with the quotient in their ratios where it can be written so."""
    top, _, bottom = fraction_of(body, n, 0, scope)
    own = common_multiple([top.coefficients, bottom.coefficients])
    if any(len(factor) > 2 for factor, _ in factors(own)):
        sizes = ", ".join(
            decimal_of(abs(root), 6) for factor, _ in factors(own) for root in root_balls(factor)
        )
        return [(f"The absolute values of the roots are {sizes}.",)]
    roots = [root for factor, _ in factors(own) for root in exact_roots(factor)]
    below = [root for factor, _ in factors(bottom.coefficients) for root in exact_roots(factor)]
    largest = max(below, key=lambda root: abs(ball(root)).mid())
    ratios = {
        root: scalar_tree(root) if largest == 1 else divided(scalar_tree(root), scalar_tree(largest))
        for root in roots
        if root != largest
    }
    facts = [relation(function("abs", ratio), "<", ONE) for ratio in ratios.values()]
    lines: list[Line] = [Display(claim_math(fact)) for fact in facts if is_true(fact, scope)]
    fraction = only_factor(body)
    if lines and fraction and fraction.kind == "fraction":
        parts = [powers_in(e, n, scope) for e in (fraction.inner, fraction.parts[0])]
        if all(parts) and all(root in roots for part in parts for _, root in part):
            scale = next(c for c, root in parts[1] if root == largest)
            above, beneath = (
                tuple(
                    t
                    for c, root in part
                    for t in combination_tree(
                        [(c / scale, power(ratios[root], variable(n)) if root in ratios else ONE)],
                        scalar_tree,
                    )
                )
                for part in parts
            )
            return [
                ("That gives",),
                Display(equation(body, divided(above, beneath), scope)),
                ("and here",),
                *lines,
            ]
    return [("For the roots we have",), *lines] if lines else []
