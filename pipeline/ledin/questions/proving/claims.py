"""Decides any claim, by the way that its kind needs, and takes the second look at the decision.

Start here to see what "proven" rests on. Ball arithmetic is loaded only for the claims that need it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from ledin.algebra.numbers.scalars import degrees
from ledin.errors import UNDEFINED, LimitError, OutsideError, TooLongError, UnknownValueError
from ledin.formulas.tree import (
    INFINITY,
    Expression,
    Factor,
    alone,
    function,
    holds,
    is_function,
    letters_of,
    negated,
    number,
    replaced,
    variable,
    walk,
)
from ledin.questions.language.claims import (
    ORDERS,
    Claim,
    Logic,
    Relation,
    Stated,
    expressions_in,
    terms_in,
    with_own_letters,
    with_sides,
)
from ledin.questions.language.functions import whole
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Counterexample, Decision, Proof, proof_on, without_value
from ledin.questions.proving.domain.inequalities import at_least, least
from ledin.questions.proving.domain.letters import with_domain
from ledin.questions.proving.domain.ranges import Range, range_of
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.equations.on_a_range import decide, exhausted
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.evaluation.modular import residue
from ledin.questions.proving.kinds import is_plain_equation, needs_resolving
from ledin.questions.proving.second_look import look_at_counterexample, look_at_proof

if TYPE_CHECKING:
    from ledin.questions.proving.analysis.telescoping import Propose

_FIRST_VALUES = 12


def decide_claim(claim: Claim, stated: Stated, scope: Scope, propose: Propose) -> Decision:
    """The verdict on a claim for a stated range. `propose` gives formulas for sums that may telescope.

    An equation must be one link. ℕ is taken from 0 if the claim holds there, and else from 1.

    >>> from ledin.questions.language.examples import SCOPE, claim
    >>> decide_claim(claim("2 | F(3*n)"), Stated(), SCOPE, lambda *_: ()).verdict
    'proven'
    """
    own, stated = (
        with_own_letters(claim, scope.parameters_in(terms_in(claim))),
        with_domain(claim, stated),
    )
    if loose := [n for n in sorted(stated.naturals) if range_of(Stated(stated.bounds)).low(n) is None]:
        wider = stated._replace(bounds=(*stated.bounds, *map(variable, loose)), naturals=frozenset())
        if (decision := decide_claim(claim, wider, scope, propose)).proof:
            return decision
    decision = _resolved(with_residues(own, scope), stated, scope, propose)
    if decision.proof:
        is_seen = look_at_proof(claim, decision.proof, scope, stated)
        return replace(decision, proof=tidied(decision.proof, scope, range_of(stated)), is_seen=is_seen)
    if decision.counterexample and not decision.note:
        look_at_counterexample(claim, decision.counterexample, stated, scope)
    return decision


def tidied(proof: Proof, scope: Scope, stated: Range | None = None) -> Proof:
    """The proof without conditions that its range implies."""
    stated = stated or Range()
    if not proof.varying and not any(
        degrees(c).keys() & {*proof.letters, *stated.letters} for c in proof.nonzero
    ):
        return proof
    from ledin.questions.proving.domain.poles import without_idle_divisors

    return without_idle_divisors(proof, stated, scope)


def with_residues(claim: Claim, scope: Scope) -> Claim:
    """A huge whole number, such as F(10^18), gives way to its residue where only that counts."""

    def reduced(e: Expression, modulus: Expression) -> Expression:
        if not letters_of(e + modulus) and is_integral(e, Range(), scope):
            with suppress(ArithmeticError):
                try:
                    Evaluator(scope, max_bits=10**5).value(e, {})
                except TooLongError:
                    if (m := whole(Evaluator(scope).value(modulus, {}))) > 0:
                        return number(residue(e, scope, m))
        return e

    def change(factor: Factor) -> Expression | None:
        return (
            function("mod", reduced(factor.inner, *factor.parts), *factor.parts)
            if is_function(alone(factor), "mod")
            else None
        )

    if isinstance(claim, Logic):
        return Logic(claim.word, with_residues(claim.left, scope), with_residues(claim.right, scope))
    if claim.modulus:
        return claim._replace(sides=tuple(reduced(side, claim.modulus) for side in claim.sides))
    if claim.signs == ("|",):
        return claim._replace(sides=(claim.sides[0], reduced(*claim.sides[::-1])))
    return with_sides(claim, lambda e: replaced(e, change) if "mod" in [f.text for f in walk(e)] else e)


def _decided(claim: Claim, stated: Stated, scope: Scope) -> Decision:
    if isinstance(claim, Relation) and is_plain_equation(claim):
        return decide(claim.sides[0], claim.sides[1], stated, scope)
    from ledin.questions.proving.relations.by_letters import decide_relation

    return decide_relation(claim, stated, scope)


def _resolved(claim: Claim, stated: Stated, scope: Scope, propose: Propose) -> Decision:
    e = terms_in(claim)
    has_infinite_side = not {INFINITY, negated(INFINITY)}.isdisjoint(expressions_in(claim))
    if not needs_resolving(e) and not holds(e, "root") and not has_infinite_side:
        decision = _decided(claim, stated, scope)
        is_inexact = decision.verdict == "undecided" and holds(e, "function") and not letters_of(e)
        with suppress(OutsideError):
            return _by_enclosures(claim, stated, scope) if is_inexact else decision
        return decision
    from ledin.questions.proving.analysis.infinite_sides import with_an_infinite_side
    from ledin.questions.proving.analysis.limits import NoLimit
    from ledin.questions.proving.analysis.telescoping import Resolver

    if has_infinite_side:
        return with_an_infinite_side(claim, scope, propose)
    resolver = Resolver(scope, propose)
    try:
        plain = with_sides(claim, resolver.resolved)
        if not letters_of(terms_in(plain)) and (
            holds(terms_in(plain), "root") or needs_resolving(terms_in(plain))
        ):
            return _by_enclosures(plain, stated, scope)
    except NoLimit:
        return with_an_infinite_side(claim, scope, propose)
    except (OutsideError, LimitError) as error:
        decision = (
            Decision("undecided") if holds(terms_in(claim), "limit") else _decided(claim, stated, scope)
        )
        return replace(decision, reason=str(error)) if decision.verdict == "undecided" else decision
    if not resolver.conditions:
        return _decided(plain, stated, scope)
    return _where_they_hold(claim, plain, resolver.conditions, stated, scope)


def _where_they_hold(
    claim: Claim, plain: Claim, conditions: list[Linear], stated: Stated, scope: Scope
) -> Decision:
    """`plain` is the claim wherever the conditions hold. Values below that are looked at one by one."""
    from ledin.questions.proving.domain.poles import is_defined_on

    typed, letters, lows = range_of(stated), letters_of(terms_in(claim)), list(map(least, conditions))
    if len(letters) != 1 or None in lows or stated.integers or stated.real or typed.letters - letters:
        return _decided(plain if all(map(typed.implies, conditions)) else claim, stated, scope)
    (n,), start = letters, max(low for low in lows if low is not None)
    if (low := typed.low(n)) is None:
        low = _first_with_a_value(claim, n, max(start, 0), scope)
    whole_range, below = typed.plus(at_least(n, low)), Linear((), start - 1).minus(single(n))
    if whole_range.is_empty or whole_range.plus(at_least(n, start)).is_empty:
        return _decided(claim, stated, scope)
    if (
        low < start
        and not (
            first := exhausted(claim, whole_range.plus(below), stated, scope)
            or Decision("undecided", reason="too many values lie before the sum starts")
        ).proof
    ):
        return first
    decision = _decided(plain, stated.plus(Stated((at_least(n, max(low, start)).tree(),))), scope)
    later = whole_range.plus(at_least(n, start))
    if decision.proof and all(is_defined_on(e, later, scope) for e in expressions_in(plain)):
        return Decision("proven", proof_on(whole_range, [n]))
    return replace(decision, widest=None)


def _first_with_a_value(claim: Claim, n: str, low: int, scope: Scope) -> int:
    for value in range(low, low + _FIRST_VALUES):
        with suppress(*UNDEFINED):
            with suppress(UnknownValueError):
                Evaluator(scope).holds(claim, {n: value})
            return value
    return low


def _by_enclosures(claim: Claim, stated: Stated, scope: Scope) -> Decision:
    """For a claim without letters, about a root of higher degree or a series with no closed form."""
    from ledin.questions.proving.analysis.enclosures import decimal, sign_of

    if (
        isinstance(claim, Logic)
        or any(link.division for link in claim.links())
        or not holds(terms_in(claim), "root", "infinity", "function")
    ):
        return _decided(claim, stated, scope)
    try:
        for link in claim.links():
            if sign_of(link.sides[0] + negated(link.sides[1]), scope) not in ORDERS[link.signs[0]]:
                left, right = (decimal(side, scope) for side in link.sides)
                return Decision(
                    "false",
                    counterexample=Counterexample({}, ()),
                    note=f"the left side is {left} and the right side is {right}, in certified digits",
                )
    except ArithmeticError:
        return without_value({})
    return Decision("proven", proof_on(Range(), []))
