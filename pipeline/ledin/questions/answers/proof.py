"""The proof of a claim that a catalog or a table states, without any hint."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ledin.algebra.numbers.scalars import Scalar, bits
from ledin.errors import InputError, LimitError, UnprovenError
from ledin.formulas.prose import Words, listed, math, text_of
from ledin.formulas.tree import letters_of, number, variable
from ledin.questions.answers import wording
from ledin.questions.answers.request import Request
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.language.claims import Claim, Logic, Relation, Stated, claim_math, relations_in, terms_in
from ledin.questions.language.statement import memberships
from ledin.questions.proving.claims import decide_claim
from ledin.questions.proving.decision import Counterexample, Decision, Proof, merged
from ledin.questions.proving.domain.letters import integer_letters, with_domain
from ledin.questions.proving.domain.ranges import range_of

Links: TypeAlias = list[tuple[Claim, Decision]]
MAX_SIDES = 20

_BITS_SHOWN = 600
_ORDINALS = ("the left side", "the right side")
_FAILURES = {
    "if": "the condition holds, but what should follow does not",
    "iff": "one part holds, and the other does not",
    "and": "one part fails",
    "or": "neither part holds",
}


def proof_of(asked: Request) -> Proof:
    return merged([decision.proof for _, decision in proven_links(asked) if decision.proof])


def proven_links(asked: Request) -> Links:
    """Raises InputError, with the counterexample or the reason, unless every link is proven."""
    claim = asked.statement.claim
    if not claim or asked.statement.expression:
        raise InputError("must be a claim, with = or another relation")
    for link, decision in (links := decided_links(claim, asked)):
        if found := decision.counterexample:
            raise UnprovenError(f"is false: {decision.note or text_of(counterexample_words(found, link))}")
        if not decision.proof:
            raise UnprovenError(f"is undecided: {decision.reason}")
    return links


def decided_links(claim: Claim, asked: Request) -> Links:
    """A chain A = B = C is decided link by link."""
    if sum(len(one.sides) for one in relations_in(claim)) > MAX_SIDES:
        raise LimitError(f"the chain is past the limit of {MAX_SIDES} sides")
    letters = letters_of(terms_in(claim))
    for bound in map(letters_of, asked.statement.stated.bounds):
        if bound and not bound & (letters | asked.scope.parameters_in(terms_in(claim))):
            raise InputError(f"the range is for {min(bound)}, which is no free letter of the claim")
    if isinstance(claim, Logic) and _only_limits_parameters(claim, asked):
        links = _decided(claim.right, asked)
        if all(d.proof and not d.proof.is_narrowed for _, d in links):  # none narrows the range
            return links
    return _decided(claim, asked)


def _only_limits_parameters(claim: Logic, asked: Request) -> bool:
    """As "if x != 1 then" before an equation."""
    if claim.word != "if" or not isinstance(claim.right, Relation) or not claim.right.is_equation:
        return False
    e = terms_in(claim.right)
    parameters = (letters_of(e) - integer_letters(asked.scope, e)) | asked.scope.parameters_in(e)
    return bool(letters := letters_of(terms_in(claim.left))) and letters <= parameters


def _decided(claim: Claim, asked: Request) -> Links:
    parts: list[Claim] = list(claim.links()) if isinstance(claim, Relation) and claim.is_equation else [claim]
    return [(part, decide_claim(part, asked.stated, asked.scope, proposed_sums)) for part in parts]


def read_text(asked: Request, with_range: bool = True) -> str:
    """The key `read` of a verdict. Its range is that of the prover, with each bound once."""
    assert asked.statement.claim
    stated = with_domain(asked.statement.claim, asked.statement.stated)
    ranges = [*map(text_of, range_words(stated)), *memberships(stated)]
    return asked.read_as(
        ", ".join([claim_math(asked.statement.claim).text(), *(ranges if with_range else [])])
    )


def range_words(stated: Stated) -> list[Words]:
    return [*wording.bounds(range_of(stated).bounds), *((claim_math(bound),) for bound in stated.real)]


def point_words(point: dict[str, fmpq]) -> Words:
    return listed((math(variable(name), number(value)),) for name, value in point.items())


def counterexample_words(found: Counterexample, claim: Claim) -> Words:
    where = ("at ", *point_words(found.point), " ") if found.point else ()
    if isinstance(claim, Logic):
        return (*where, _FAILURES[claim.word])
    if found.link and found.link.division and found.values and not letters_of(found.link.modulus):
        shown = found.link._replace(sides=tuple(map(scalar_tree, found.values)))
        return (*where, "it would say ", claim_math(shown))
    values = ((f"{side} is ", *v) for side, v in zip(_ORDINALS, _readable(found.values), strict=False))
    which = ("in ", claim_math(found.link), ", ") if found.link and claim.signs[1:] else ()
    return (*where, *which, *(listed(values, " and ") or ("the infinite sum diverges",)))


def _readable(values: Sequence[Scalar]) -> list[Words]:
    """Numbers of many lines are given in certified decimals, if those tell them apart."""
    numbers = [value for value in values if isinstance(value, fmpq)]
    if len(numbers) == 2 and max(map(bits, numbers)) > _BITS_SHOWN:
        from ledin.questions.proving.analysis.enclosures import decimal_of

        with ctx.workprec(128):
            decimals = [decimal_of(arb(value), 12) for value in numbers]
        if decimals[0] != decimals[1]:
            return [
                (f"about {decimal}",) if bits(value) > 64 else (math(scalar_tree(value)),)
                for value, decimal in zip(numbers, decimals, strict=True)
            ]
    return [(math(scalar_tree(value)),) for value in values]
