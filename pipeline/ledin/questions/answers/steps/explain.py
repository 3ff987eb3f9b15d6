"""Chooses how a proven equation is explained."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ledin.errors import InputError, OutsideError
from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, listed, math
from ledin.formulas.tree import Expression, calls_in, holds, letters_of, negated, number, variable, walk
from ledin.questions.answers import wording
from ledin.questions.answers.steps.binet import by_binet, by_the_binomial_theorem
from ledin.questions.answers.steps.checked import equation
from ledin.questions.answers.steps.induction import by_induction
from ledin.questions.answers.steps.laws import along_the_recurrence, by_a_constant_ratio, by_rewriting
from ledin.questions.answers.steps.series import by_shifting
from ledin.questions.answers.steps.tables import by_recurrence
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.kin import stepped_recurrence
from ledin.questions.finding.sums.closed import closed_form
from ledin.questions.language.claims import (
    Claim,
    Logic,
    Relation,
    claim_math,
    expressions_in,
    terms_in,
    with_own_letters,
    with_sides,
)
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved, partial_sum
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import Decision, Proof
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.equations.grid import has_steps
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_plain_equation, needs_resolving
from ledin.questions.proving.relations.lemmas import is_gcd_law

_EACH = "The range is finite, and each value in it was decided by itself."
_FEW_TERMS = 12  # are simply added up


def explained_claim(claim: Claim, decision: Decision, scope: Scope) -> list[Line]:
    """The book's proof where one applies, and otherwise the one that was carried out."""
    assert decision.proof
    own, lines = with_own_letters(claim, scope.parameters_in(terms_in(claim))), list[Line]()
    if needs_resolving(terms_in(own)):
        from ledin.questions.answers.steps.limits import by_resolving

        with suppress(Diverges, OutsideError):
            lines, own = by_resolving(own, scope, explained)
        if isinstance(own, Relation) and own.is_equation and lines:
            left, right = own.sides
            return lines + ([("That is the claim, as ", math(left, right), ".")] if left != right else [])
    if not letters_of(terms_in(own)) and not holds(terms_in(own), "sum"):
        return [*lines, *_worked_out(own, scope)]
    if not isinstance(own, Relation) or not is_plain_equation(own):
        return [*lines, *_of_a_relation(own, decision.proof, scope)]
    if not decision.widest:
        return (
            [
                (
                    "The range falls into pieces, on each of which a sum is empty or is not. On "
                    "each, both sides obey one recurrence and agree at as many values as its order.",
                )
            ]
            if decision.proof.letters and not _is_finite(decision.proof)
            else [(_EACH,)]
        )
    widest = decision.widest
    is_within = (
        all(map(Range(tuple(decision.proof.conditions)).implies, widest.conditions))
        and not decision.proof.others
    )
    return explained(
        own.sides[0],
        own.sides[1],
        replace(widest, lows=widest.lows | decision.proof.lows) if is_within else widest,
        scope,
    )


def explained(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line]:
    """An equation without sums is proven from the recurrence or from Binet's formula, and quotes no other
    law.
    """
    ways: list[Callable[[], list[Line] | None]] = [
        partial(by_induction, left, right, proof, scope),
        partial(by_shifting, left, right, scope),
        partial(by_shifting, right, left, scope),
        partial(_by_the_general_sum, left, right, scope),
        partial(_by_the_general_sum, right, left, scope),
        partial(by_the_binomial_theorem, left, right, scope),
        partial(by_the_binomial_theorem, right, left, scope),
    ]
    if not holds(left + right, "sum", "floor", "rootsum") and not proof.varying and not proof.others:
        ways = [
            partial(by_rewriting, left, right, scope),
            partial(along_the_recurrence, left, right, proof, scope),
            partial(by_a_constant_ratio, left, right, proof, scope),
            partial(by_binet, left, right, scope),
        ]
    if has_steps(left + right, scope):
        ways = [partial(_by_letters, left, right, proof, scope)]
    how = "Both sides obey one recurrence, and agree at as many values as its order."
    return _first_of([*ways, partial(by_recurrence, left, right, proof, scope)]) or [
        (f"{how} The steps are past the limit of what is written out.",)
    ]


def _first_of(ways: Iterable[Callable[[], list[Line] | None]]) -> list[Line] | None:
    for way in ways:
        with suppress(InputError, ArithmeticError):
            if lines := way():
                return lines
    return None


def _is_finite(proof: Proof) -> bool:
    return all(Range(tuple(proof.conditions)).values(single(n)) is not None for n in proof.letters)


def _worked_out(claim: Claim, scope: Scope) -> list[Line]:
    lines: list[Line] = []
    for e in expressions_in(claim):
        with suppress(ArithmeticError, InputError):
            if (value := scalar_tree(Evaluator(scope, max_bits=3000).value(e, {}))) != e:
                lines.append(Display(math(e, value)))
    return [("There is no letter, so each part is worked out exactly" + (":" if lines else "."),), *lines]


def _of_a_relation(claim: Claim, proof: Proof, scope: Scope) -> list[Line]:
    from ledin.questions.answers.steps import divisibility, inequalities, settling

    if is_gcd_law(claim, Range(tuple(proof.conditions)), scope):
        return divisibility.by_euclid(claim, scope)
    if _is_finite(proof) and len(proof.letters) > 1:
        return [(_EACH,)]
    if len(proof.letters) != 1:
        found = (
            _first_of([partial(divisibility.of_multiples, claim, proof, scope)])
            if isinstance(claim, Relation)
            else None
        )
        how = (
            "In one letter after another, the sequence obeys a recurrence with whole coefficients. So "
            "what holds for as many terms as its order holds for all, and those terms were decided."
        )
        return found or [
            (("The condition is solved for a letter. " if isinstance(claim, Logic) else "") + how,)
        ]
    n, low = proof.letters[0], proof.lows.get(proof.letters[0])
    if isinstance(claim, Relation) and low is not None and not proof.skips_gaps and not proof.others:
        ways = (
            inequalities.by_the_dominant_root,
            divisibility.by_induction,
            divisibility.by_residue_classes,
            partial(divisibility.by_a_quotient, explain=explained),
            partial(divisibility.by_a_determinant, explain=explained),
            inequalities.by_induction,
            inequalities.by_one_power,
        )
        proofs = [
            (link, _first_of(partial(way, link, n, low, scope) for way in ways)) for link in claim.links()
        ]
        if all(lines for _, lines in proofs):
            return [
                one
                for link, lines in proofs
                for one in (*([("Proof of ", claim_math(link), ".")] if proofs[1:] else []), *(lines or []))
            ]
    if (high := Range(tuple(proof.conditions)).high(n)) is not None:
        if low is not None:
            return settling.by_looking(claim, n, range(low, high + 1), scope)
        turned = with_sides(claim, partial(moved, values={n: single(n).times(-1)}))
        opening = (
            "Put ",
            math(negated(variable(n))),
            " in place of ",
            math(variable(n)),
            ". Then the claim is ",
        )
        since = math(variable(n), number(-high), sign=">=")
        return [
            (*opening, claim_math(turned), " for ", since, "."),
            *settling.by_settling(turned, n, -high, scope),
        ]
    below: list[Line] = (
        [("The same argument in ", math(negated(variable(n))), " covers the negative values.")]
        if low is None
        else []
    )
    return [*settling.by_settling(claim, n, low or 0, scope), *below]


def _by_letters(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line] | None:
    """For a product of letters in an index."""
    n = next(
        (name for name in sorted(proof.reach, key=lambda name: name != "n") if name in proof.letters), None
    )
    if not n:
        return None
    first, others = (
        proof.lows.get(n, 0),
        listed(((math(variable(name)),) for name in proof.letters if name != n), " and "),
    )
    places = range(first, max(proof.reach[n], first + 1))
    lines: list[Line] = [
        (
            "Fix ",
            *others,
            ". Every index is then linear in ",
            math(variable(n)),
            f", and the difference of the sides obeys a recurrence of order {len(places)} or less. So "
            "these cases settle it:",
        ),
    ]
    for j in places:
        case = equation(moved(left, {n: j}), moved(right, {n: j}), scope)
        lines.append(Display(case, ("for ", math(variable(n), number(j)))))
    return lines + _how_steps_reduce(left + right, n, scope)


def _how_steps_reduce(e: Expression, n: str, scope: Scope) -> list[Line]:
    """The law that brings each of those cases down to two neighbouring terms of a step."""
    w = scope.used_in(e)[0]
    indices = (
        as_linear(moved(call.inner, {n: j}))
        for call in calls_in(e)
        if n in letters_of(call.inner)
        for j in (1, 0)
    )
    one, zero = next(indices, None), next(indices, None)
    if (
        not one
        or not zero
        or len(w.coefficients) != 2
        or w.constant
        or len((h := one.minus(zero)).terms) != 1
    ):
        return []
    x, (v, q) = single(tree.fresh_letter({f.text for f in walk(e)}, "jitx")), stepped_recurrence(w, h, scope)
    after, here, before = (wording.term_of(w.symbol, x.plus(h.times(i))) for i in (1, 0, -1))
    law = equation(after, tree.times(v, here) + negated(tree.times(q, before)), scope)
    return [
        ("Each case is checked by writing out its sum, and reducing its terms with the product law",),
        Display(law),
    ]


def _by_the_general_sum(side: Expression, other: Expression, scope: Scope) -> list[Line] | None:
    """An infinite sum is the limit of its partial sums, and one up to a large number is one of them."""
    total = tree.only_factor(side)
    if not total or total.kind != "sum":
        return None
    high = as_linear(total.parts[1])
    if high and (high.terms or high.constant <= _FEW_TERMS):
        return None
    endless = tree.summed(total.text, total.parts[0], tree.INFINITY, total.inner)
    taken = {f.text for f in walk(other)} | scope.parameters_in(side, other)
    if not (partial := partial_sum(endless, frozenset(taken))) or holds(total.inner, "infinity"):
        return None
    with suppress(InputError):
        closed, n = closed_form(partial[0], scope), variable(partial[1])
        lines: list[Line] = [
            ("First the sum up to any ", math(n), ":"),
            Display(math(closed.typed, closed.result)),
        ]
        lines += explained(closed.typed, closed.result, closed.proof, closed.scope)
        if high:
            value = moved(closed.result, {partial[1]: high.constant})
            last = (
                math(side, value)
                if value == other
                else math(side, *equation(value, other, closed.scope).sides)
            )
            return [*lines, ("At ", math(n, high.tree()), " this gives"), Display(last)]
        rest = closed_form(closed.result + tree.negated(other), closed.scope).result
        why = "which tends to 0, as its roots are those of the terms and lie inside the unit circle."
        return [
            *lines,
            ("The partial sum minus ", math((tree.as_term(other),)), " is ", math(rest), f", {why}"),
        ]
    return None
