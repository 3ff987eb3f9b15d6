"""The book's proofs of a divisibility and of an inequality, and the general argument for any other relation."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import cast

from flint import fmpq

from ledin.algebra.numbers.scalars import combination, inner
from ledin.algebra.numbers.surds import is_real, sign
from ledin.algebra.recurrences.binet import components
from ledin.answers import wording
from ledin.answers.steps.checked import equation, is_true, line
from ledin.answers.steps.frame import Induction, golden_rule
from ledin.answers.steps.laws import SideRule, recurrence_of_side
from ledin.answers.steps.rewriting import as_written
from ledin.errors import InputError, OutsideError
from ledin.finding.explicit import explicit_formula, in_roots
from ledin.finding.forms.layout import length, scalar_tree
from ledin.finding.sums.closed import closed_form
from ledin.finding.sums.naming import in_sequences
from ledin.finding.sums.stepped import companion, stepped_recurrence
from ledin.language.claims import Claim, Relation, Sign, relation, relations_in, terms_in
from ledin.language.functions import is_whole, whole
from ledin.language.linear import Linear, as_linear, linear_of, single
from ledin.language.moving import moved
from ledin.language.printing.prose import Display, Line, Table, Words, claim_math, listed, math
from ledin.language.radicals import combination_tree
from ledin.language.reading.definitions import calls_in, lone_term
from ledin.language.sequences import Scope
from ledin.language.tree import (
    Expression,
    alone,
    base_of,
    divided,
    fresh_letter,
    holds,
    letters_of,
    multiplied,
    negated,
    number,
    times,
    variable,
    walk,
)
from ledin.proving.evaluate import Evaluator
from ledin.proving.integral import is_integral
from ledin.proving.kinds import is_special
from ledin.proving.prover import Proof, prove
from ledin.proving.ranges import at_least
from ledin.proving.runs import Run, fitted_run, fraction_of, run_of
from ledin.proving.sets import period_of, to_look_at
from ledin.proving.signs import sign_settles
from ledin.proving.stated import Range

_MULTIPLIERS = 30  # tried, for c in E(n + 1) = c·E(n) + m·W
_MAX_BASE_CASES = 8
_MAX_RESIDUES = 130
_COLUMNS = 12


def divisibility_by_induction(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """E(n + 1) = c·E(n) + m·(a whole number), or the same from more earlier cases."""
    if not link.division or link.signs == ("!=",) or letters_of(link.division[0]):
        return None
    (divisor, e), region, start = link.division, Range((at_least(n, low),)), Linear((), low)
    m, run = whole(Evaluator(scope).value(divisor, {})), run_of(e, n, low, scope)
    if m < 2 or run.start > low or not is_integral(e, region, scope) or not run.coefficients:
        return None
    claim = relation(divisor, "|", e)
    induction, ways = Induction(claim, n, start, start), []
    for c in range(min(m, _MULTIPLIERS) + 1):
        rest = (
            _over(induction.at(e, 1) + negated(times(number(c), e)), m, run, c, n, scope)
            if holds(e, "call") or c
            else ()
        )
        if rest and is_integral(rest, region, scope):
            ways.append(
                (*wording.scaled(fmpq(c), e) * bool(c), *wording.scaled(fmpq(m), rest) * (rest != number(0)))
                or number(0)
            )
    if ways:
        later = min(ways, key=length)
    elif len(run.coefficients) <= 3 and holds(e, "call"):
        induction = replace(induction, depth=len(run.coefficients))
        later = SideRule(run.coefficients).applied(e, induction)
    else:
        return None
    bases: list[Line] = []
    for one in induction.starts:
        here = induction.case(one).sides[1]
        value = Evaluator(scope).value(here, {})
        product_of = multiplied(number(m), scalar_tree(value / fmpq(m)))
        bases.append(
            (
                *induction.base_head(one),
                equation(here, scalar_tree(value), scope),
                ", which is ",
                math(product_of),
                ".",
            )
        )
    step = [
        Display(
            line(relation(induction.at(e, induction.depth), "=", later), scope, at_least(n, low)),
            ("by the recurrence",) * holds(e, "call"),
        )
    ]
    why = (
        "By the induction hypothesis, ",
        math(divisor),
        " divides ",
        *listed(((math(induction.at(e, i)),) for i in range(induction.depth)), " and "),
    )
    lead = [("We show that ", math(divisor), " divides the difference of the sides.")] * (e not in link.sides)
    head, *rest_of_it = induction.lines(bases, list(step), (*why, ", so it divides each term on the right. "))
    return [head, *lead, *rest_of_it]


def _over(e: Expression, m: int, run: Run, c: int, n: str, scope: Scope) -> Expression:
    """e/m in closed form, if its first values are whole."""
    terms = run.terms(2 * len(run.coefficients) + 1)
    values = [(b - a * c) / fmpq(m) for a, b in pairwise(terms)]
    if not all(map(is_whole, values)):
        return ()
    if (
        lone := calls_in(e)[0]
        if len({call.text for call in calls_in(e)}) == 1 and not holds(e, "sum")
        else None
    ):
        w, index = scope.sequences[lone.text], Linear(linear_of(lone.inner).terms)
        places = [index.plus(i) for i in range(len(w.coefficients))]
        rows = [[w.term(place.at({n: run.start + j})) for j in range(len(values))] for place in places]
        if weights := combination(rows, values):
            return combination_tree(
                [(c, wording.term_of(w.symbol, place)) for c, place in zip(weights, places, strict=True)][
                    ::-1
                ]
            )
    return in_sequences(fitted_run(run.start, values), n, scope.used_in(e), scope)


def inequality_by_induction(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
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
                    Display(claim_math(first), ("by the recurrence",) * holds(side, "call")),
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


def by_settling(claim: Claim, n: str, low: int, scope: Scope) -> list[Line]:
    """Why the claim repeats, with a table of residues where there is one."""
    lines: list[Line] = []
    for link in (link for one in relations_in(claim) for link in one.links()):
        with suppress(InputError, ArithmeticError):
            lines += _reason(link, n, low, scope)
    letter = math(variable(n))
    try:
        places, length = to_look_at(claim, n, low, None, scope)
    except InputError:
        return [*lines, ("The range is finite, and each value in it was decided by itself.",)]
    repeats = (f"repeats with the period {length:,}" if length > 1 else "no longer changes",)
    span = math(number(low), variable(n), number(places[-1]), sign="<=")
    since = ("So from ", math(variable(n), number(places.stop - length)), " on, whether the claim holds ")
    return [
        *lines,
        (
            *since,
            *repeats,
            ". It remains to look at each ",
            letter,
            " with ",
            span,
            ", which was done exactly.",
        ),
    ]


def _reason(link: Relation, n: str, low: int, scope: Scope) -> list[Line]:
    special = [f for f in walk(terms_in(link)) if is_special(f) and letters_of(base_of(f))]
    if not special:
        if not link.division:
            return _leading_term(link.sides[0] + negated(link.sides[1]), n, low, scope)
        divisor, e = link.division
        return (
            _quotient(divisor, e, n, scope) if letters_of(divisor) else _residues(e, divisor, n, low, scope)
        )
    factor = special[-1]
    if factor.text == "mod" or (factor.text == "gcd" and not letters_of(factor.parts[0])):
        return _residues(factor.inner, factor.parts[0], n, low, scope)
    if factor.text == "gcd":
        return _determinant(factor.inner, factor.parts[0], n, low, scope)
    others = [side for side in link.sides if side != alone(factor)]
    if factor.text == "abs" or len(others) != 1:
        return _leading_term(factor.inner, n, low, scope)
    gap = explicit_formula(closed_form(factor.inner + negated(others[0]), scope).result, scope)
    bounds = "between -1/2 and 1/2" if factor.text == "round" else "between 0 and 1"
    return [
        (
            "The whole number ",
            math(others[0]),
            " is ",
            math(alone(factor)),
            f" just when the following difference lies {bounds}:",
        ),
        Display(equation(factor.inner + negated(others[0]), gap, scope)),
    ]


def _residues(e: Expression, modulus: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    if as_linear(e):
        return []
    m, run = whole(Evaluator(scope).value(modulus, {})), run_of(e, n, low, scope)
    start, length, _ = period_of(e, n, low, m, scope, 0)
    order, u = len(run.coefficients), fresh_letter({f.text for f in walk(e)}, "uvgty")
    rule = wording.recurrence(u, run.coefficients, single(n).plus(order))
    start = max(start, run.start)
    lines: list[Line] = [
        (
            "The sequence ",
            math(wording.term_of(u, single(n)), e),
            " obeys ",
            rule,
            f". So each residue modulo {m} follows from the {order} before it.",
        ),
    ]
    places = range(low, start + length + order)
    if len(places) <= _MAX_RESIDUES:
        residues = [whole(Evaluator(scope).value(e, {n: j})) % m for j in places]
        for i in range(0, len(places), _COLUMNS):
            rows: tuple[Words, Words] = (
                (math(variable(n)), *map(str, places[i : i + _COLUMNS])),
                ("residue", *map(str, residues[i : i + _COLUMNS])),
            )
            lines.append(Table(rows))
    first, again = (math(variable(n), number(j)) for j in (start, start + length))
    return [
        *lines,
        (
            f"The {order} residues from " if order > 1 else "The residue at ",
            again,
            " are those from " if order > 1 else " is that at ",
            first,
            f", so they repeat with the period {length:,}.",
        ),
    ]


def _determinant(a: Expression, b: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    later = [moved(e, {n: single(n).plus(1)}) for e in (a, b)]
    determinant = times(a, later[1]) + negated(times(later[0], b))
    value = closed_form(determinant, scope).result
    lines: list[Line] = [
        ("A common divisor of ", math(a), " and ", math(b), " also divides"),
        Display(equation(determinant, value, scope)),
    ]
    run = run_of(determinant, n, low, scope)
    if (size := abs(whole(run.initial[0]) * whole(run.coefficients[0]))) == 1:
        return [*lines, ("So the gcd is 1.",)]
    return [
        *lines,
        (f"So the gcd follows from the residues modulo {size}.",),
        *(one for e in (a, b) for one in _residues(e, number(size), n, low, scope)),
    ]


def _quotient(divisor: Expression, e: Expression, n: str, scope: Scope) -> list[Line]:
    found = closed_form(divided(e, divisor), scope).result
    if not is_integral(found, Range((single(n),)), scope):
        return [
            (
                "The quotient ",
                math(divided(e, divisor)),
                " obeys a linear recurrence, so whether it is whole repeats.",
            )
        ]
    return [
        ("The second factor in the following is a whole number:",),
        Display(equation(e, multiplied(divisor, found), scope)),
    ]


def _leading_term(e: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    top, divisors, _ = fraction_of(e, n, low, scope)
    if as_linear(e):
        return []
    formula = (
        in_roots(components(top.coefficients, top.initial, top.start), n, frozenset())
        if top.coefficients
        else number(0)
    )
    start, step = sign_settles(top)
    shown = math(formula) if divisors else line(relation(e, "=", formula), scope, at_least(n, top.start))
    where = f"In each residue class modulo {step}, the" if step > 1 else "The"
    lines: list[Line] = [
        (
            "Over a common denominator, the top of the difference is"
            if divisors
            else "In its roots, the difference is",
        ),
        Display(shown),
    ]
    tail: Words = (
        f"{where} term of the largest root outweighs all the others together from ",
        math(variable(n), number(start)),
        " on, and gives the sign.",
    )
    return lines + [tail] * (len(top.coefficients) > 1)


def multiples_by_induction(link: Relation, proof: Proof, scope: Scope) -> list[Line] | None:
    """For d | w(m·h + r), where d does not hold m: the recurrence of every h-th term has whole coefficients."""
    term = lone_term(link.sides[1]) if link.signs == ("|",) else None
    free = sorted(letters_of(link.sides[1]) - letters_of(link.sides[0]))
    if (
        not term
        or not free
        or len((w := scope.sequences[term.text]).coefficients) != 2
        or not (v := companion(w, scope))
    ):
        return None
    m = free[0]
    zero, one = (as_linear(moved(alone(term), {m: j})[0].factors[0].inner) for j in (0, 1))
    if not zero or not one or not (h := one.minus(zero)).terms:
        return None
    start = Linear((), proof.lows.get(m, 0))
    induction, (p, q) = Induction(link, m, start, start, 2), stepped_recurrence(w, h, v)
    e = link.sides[1]
    step = equation(induction.at(e, 2), times(p, induction.at(e, 1)) + negated(times(q, e)), scope)
    others = [c for c in proof.conditions if m not in c.letters]
    bases: list[Line] = []
    for first in induction.starts:
        divisor, here = induction.case(first).sides
        quotient_there = closed_form(divided(here, divisor), scope).result
        if not is_integral(quotient_there, Range(tuple(others)), scope):
            return None
        bases.append(
            (*induction.base_head(first), equation(here, multiplied(quotient_there, divisor), scope), ".")
        )
    why = ("By the induction hypothesis, ", math(link.sides[0]), " divides both terms on the right. ")
    return induction.lines(
        bases, [Display(step, ("by the recurrence of every ", math(h.tree()), "-th term"))], why
    )
