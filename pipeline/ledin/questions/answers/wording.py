"""What every answer says: where it holds, and what each sequence was taken to be."""

from collections.abc import Iterable
from typing import TypeAlias

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, as_ratio
from ledin.algebra.numbers.parameters import monomials, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import norm
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.caches import memoised
from ledin.formulas import tree
from ledin.formulas.printer import as_text
from ledin.formulas.prose import Math, Words, listed, math, text_of
from ledin.formulas.tree import Expression, Factor
from ledin.questions.finding.forms.layout import irreducible_factors, scalar_tree
from ledin.questions.language.claims import claim_math, inequality
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.sequences import GENERAL, KnownSequence
from ledin.questions.proving.decision import Proof

Json: TypeAlias = dict[str, object]


def scaled(c: Scalar, e: Expression) -> Expression:
    """c·e, with the sign in front."""
    term = tree.as_term(scalar_tree(c))
    product = tree.times(tree.ungrouped((term._replace(negative=False),)), e)
    return (tree.as_term(tree.negated(product) if term.negative else product),)


def term_of(symbol: str, index: Linear) -> Expression:
    return tree.alone(Factor("call", symbol, index.tree()))


def recurrence(
    symbol: str, coefficients: Iterable[Scalar], index: Linear, constant: Scalar = ONE - ONE
) -> Math:
    earlier = [
        t for i, c in enumerate(coefficients, 1) if c for t in scaled(c, term_of(symbol, index.plus(-i)))
    ]
    earlier += scalar_tree(constant) if constant else ()
    return math(term_of(symbol, index), tuple(earlier) or tree.number(0))


def first_terms(w: KnownSequence) -> list[Words]:
    return [(math(term_of(w.symbol, Linear((), j)), scalar_tree(term)),) for j, term in enumerate(w.initial)]


@memoised(32)
def legend(w: KnownSequence) -> Words:
    if w.rule:
        given = [(math(term_of(w.symbol, Linear((), j)), e),) for j, e in w.rule.given.items()]
        return (f"{w.symbol}: ", *listed([(math(*w.rule.sides),), *given]))
    is_named = w.name and not w.parameters and w.name not in (v.name for v in GENERAL.values())
    rule = recurrence(w.symbol, w.coefficients, single("j" if "j" not in w.parameters else "n"), w.constant)
    parts: list[Words] = [(w.name,)] if w.name else []
    return (f"{w.symbol}: ", *listed([*parts, *([] if is_named else [(rule,)]), *first_terms(w)]))


def definition(w: KnownSequence) -> Json:
    """Without a constant: one more order takes its place."""
    coefficients, initial = w.homogeneous
    return {
        "symbol": w.symbol,
        "coefficients": list(map(ratio, coefficients)),
        "initial": list(map(ratio, initial)),
    }


def sequences_json(sequences: Iterable[KnownSequence]) -> list[Json]:
    """After an irregular start, `initial` is the recurrence run backwards; `irregular` is what is true."""
    return [
        definition(w)
        | {"name": w.name}
        | ({"irregular": {j: ratio(c) for j, c in w.head.items()}} if w.head else {})
        for w in sequences
    ]


def ratio(value: Scalar) -> str:
    return as_ratio(value) if isinstance(value, fmpq) else as_text(scalar_tree(value))


def bounds(conditions: Iterable[Linear]) -> list[Words]:
    return [(math(left, right, sign=sign),) for left, sign, right in map(inequality, conditions)]


def provisos(proof: Proof, with_radius: bool = False) -> list[Words]:
    """What must not be 0, and what an infinite sum needs. People are told its radius, where that is known."""
    if not (proof.is_narrowed or proof.real or any(map(degrees, proof.nonzero))):
        return []
    sides = (side for value in proof.nonzero if degrees(value) for side in top_and_bottom(norm(value)))
    varying = {_up_to_sign(e): e for e in map(tree.ungrouped, proof.varying)}
    divisors = dict.fromkeys(
        [
            *(factor for side in sides for factor in irreducible_factors(side)),
            *varying.values(),
        ]
    )
    return [
        *((claim_math(bound),) for bound in proof.real),
        *((math(e, tree.number(0), sign="!="),) for e in divisors),
        *(
            (with_radius and within_the_radius(proof))
            or [(words,) for words in dict.fromkeys(map(_requirement, proof.converging))]
        ),
        *([("each side has a value",)] if proof.skips_gaps else []),
    ]


def _radius(proof: Proof) -> tuple[str, Expression] | None:
    if not proof.converging:
        return None
    from ledin.questions.proving.analysis.radius import radius_of  # only a series needs it

    return radius_of(proof.converging)


def within_the_radius(proof: Proof) -> list[Words]:
    """Such as |x| < 1/φ, or nothing."""
    if not (found := _radius(proof)):
        return []
    return [("|", math(tree.variable(found[0])), "| < ", math(found[1]))]


def radius_json(proof: Proof) -> Json:
    return {"radius": as_text(found[1])} if (found := _radius(proof)) else {}


def _requirement(factor: Coefficients) -> str:
    """In words, that the roots of this factor lie inside the unit circle.

    They tend to 0 with its coefficients.
    """
    for name in sorted({name for c in factor for name in degrees(c)}, key=lambda name: (name != "x", name)):
        sides = [
            [[dict(powers).get(name, 0) for powers, _ in monomials(side)] for side in top_and_bottom(norm(c))]
            for c in factor
            if c != fmpq()
        ]
        if all(min(top) > min(bottom) for top, bottom in sides):
            return f"|{name}| is small enough"
        if all(max(top) < max(bottom) for top, bottom in sides):
            return f"|{name}| is large enough"
    return "the parameters make the terms tend to 0"


def _up_to_sign(e: Expression) -> frozenset[object]:
    return frozenset(frozenset((sign * term.coefficient, term.factors) for term in e) for sign in (1, -1))


def conditions(proof: Proof) -> list[str]:
    return list(map(text_of, (*bounds(proof.conditions), *provisos(proof))))


def extent(proof: Proof) -> Words:
    """As in " for all n >= 0 and all integers r, where x - 1 != 0"."""
    bound = {name for condition in proof.conditions for name in condition.letters}
    free = [(math(tree.variable(name)),) for name in proof.letters if name not in bound]
    parts = bounds(proof.conditions)
    if free:
        parts.append((("all " if parts else "") + "integers ", *listed(free)))
    words: Words = (" for all ", *listed(parts, " and ")) if parts else ()
    return (
        (*words, ", where ", *listed(needs, " and "))
        if (needs := provisos(proof, with_radius=True))
        else words
    )
