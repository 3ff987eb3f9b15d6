"""Which clauses define a sequence, and how: a recurrence with first terms, first terms, or a formula."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import cast

from flint import fmpq

from ledin.caches import memoised
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    calls_in,
    is_a_letter,
    letters_of,
    number,
    only_factor,
    replaced,
    substituted,
    times,
    walk,
)
from ledin.questions.language.claims import Claim, Relation, terms_in
from ledin.questions.language.linear import as_linear, linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import KnownSequence, Rule, Scope
from ledin.questions.language.statement import Typed

EXAMPLE = '"a(n) = a(n-1) + 2a(n-2), a(0)=0, a(1)=1"'


def lone_term(e: Expression) -> Factor | None:
    factor = only_factor(e)
    return factor if factor and factor.kind == "call" and not factor.exponent else None


@memoised(16)
def given_by(claim: Claim) -> str:
    """The symbol, for a clause such as a(0) = a(1) = 1."""
    if not isinstance(claim, Relation) or not claim.is_equation:
        return ""
    terms = [
        term
        for side in claim.sides[:-1]
        if (term := lone_term(side)) and (j := as_linear(term.inner)) and not j.terms
    ]
    is_given = len(terms) == len(claim.signs) and len({term.text for term in terms}) == 1
    return terms[0].text if is_given and not calls_in(claim.sides[-1], terms[0].text) else ""


def ruled_by(claim: Claim, own: Iterable[str]) -> str:
    """The symbol, for an equation that ties a term of one of these sequences to other terms of them."""
    if not isinstance(claim, Relation) or claim.signs != ("=",) or claim.modulus:
        return ""
    moving = [call for call in calls_in(terms_in(claim)) if call.text in own and letters_of(call.inner)]
    return moving[0].text if len({call[:3] for call in moving}) > 1 else ""


def written_out(e: Expression, formulas: Mapping[str, Relation]) -> Expression:
    """With each term of a sequence such as a(n) = 1/F(n) replaced by its formula."""

    def change(factor: Factor) -> Expression | None:
        if factor.kind != "call" or factor.text not in formulas:
            return None
        term, formula = formulas[factor.text].sides
        n, index = min(letters_of(term)), written_out(factor.inner, formulas)
        return (
            moved(formula, {n: linear}) if (linear := as_linear(index)) else substituted(formula, {n: index})
        )

    return replaced(e, change) if formulas else e


def formula_for(claim: Claim) -> str:
    """The symbol, for a clause such as a(n) = 1/F(n)."""
    if (
        not isinstance(claim, Relation)
        or claim.signs != ("=",)
        or claim.modulus
        or not (term := lone_term(claim.sides[0]))
    ):
        return ""
    return term.text if is_a_letter(term.inner) and not calls_in(claim.sides[1], term.text) else ""


def is_proper(claim: Claim) -> bool:
    """Whether it looks like a recurrence: linear, at one speed, and with no term twice."""
    calls = calls_in(e := terms_in(claim))
    indices = [index and index.terms for call in calls for index in [as_linear(call.inner)]]
    return (
        len(set(indices)) == 1
        and [c for _, c in indices[0] or ()] == [1]
        and len(set(calls)) == len(calls)
        and not any(call.exponent for call in calls)
        and all([f.kind for f in term.factors].count("call") < 2 for term in e)
        and not any(calls_in(alone(f)) for f in walk(e) if f.kind == "function")
    )


def by_their_rules(definitions: Iterable[Typed], scope: Scope) -> dict[str, KnownSequence]:
    """The sequences with first terms, fit only to be evaluated term by term."""
    found = {}
    for one in definitions:
        n, known = "n", scope.sequences.get(one.symbol)
        if one.equation and one.given and is_proper(one.equation):
            indices = [linear_of(call.inner) for call in calls_in(terms_in(one.equation))]
            (left, right), n, shift = (
                one.equation.sides,
                min(indices[0].letters),
                max(i.constant for i in indices),
            )
            found[one.symbol] = KnownSequence(
                one.symbol, (fmpq(1),), (fmpq(),), rule=Rule((left, right), n, shift, one.given)
            )
        elif (
            known and not one.equation and len(one.given) >= len(known.coefficients) and not known.parameters
        ):
            terms = [
                alone(Factor("call", one.symbol, single(n).plus(-i).tree()))
                for i in range(len(known.coefficients) + 1)
            ]
            right = tuple(
                times(number(cast(fmpq, c)), e)[0]
                for c, e in zip((*known.coefficients, known.constant), (*terms[1:], ONE), strict=True)
            )
            found[one.symbol] = replace(known, rule=Rule((terms[0], right), n, 0, one.given))
    return found


def names_in(definitions: Iterable[Typed]) -> frozenset[str]:
    """The letters and the symbols that they use, which nothing new may be called."""
    return frozenset([f.text for one in definitions for claim in one.claims() for f in walk(terms_in(claim))])
