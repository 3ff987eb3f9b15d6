"""A claim: relations between expressions, joined by logic, and the range that it is stated for."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias, cast

from ledin.formulas.prose import Math
from ledin.formulas.tree import BINDERS, Expression, apart, holds, letters_of, negated, number, walk
from ledin.questions.language.linear import Linear

Sign: TypeAlias = Literal["=", "!=", "<", "<=", ">", ">=", "|"]

ORDERS = {"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}  # signs of left − right


class Relation(NamedTuple):
    """A chain with a sign between each two sides. With a modulus, = and != are congruences."""

    sides: tuple[Expression, ...]
    signs: tuple[Sign, ...] = ()  # none for a bare expression
    modulus: Expression = ()

    def links(self) -> list[Relation]:
        if len(self.signs) == 1:
            return [self]
        pairs = zip(pairwise(self.sides), self.signs, strict=True)
        return [Relation(sides, (sign,), self.modulus) for sides, sign in pairs]

    @property
    def is_equation(self) -> bool:
        return set(self.signs) == {"="} and not self.modulus

    @property
    def division(self) -> tuple[Expression, Expression] | None:
        """Of one link that is about divisibility: the divisor, and what it is to divide."""
        left, right = self.sides
        if self.modulus:
            return self.modulus, left if right == number(0) else left + negated(right)
        return (left, right) if self.signs == ("|",) else None


class Logic(NamedTuple):
    word: Literal["and", "or", "iff", "if"]  # if left then right
    left: Claim
    right: Claim


Claim: TypeAlias = Relation | Logic


class Stated(NamedTuple):
    bounds: tuple[Expression, ...] = ()  # each is 0 or more
    integers: frozenset[str] = frozenset()  # letters that are said to be any integer
    naturals: frozenset[str] = frozenset()  # and those said to start at 0 or 1, as books differ on ℕ
    strict: frozenset[Expression] = frozenset()  # those of the bounds that stand for bound + 1 > 0
    reals: frozenset[str] = frozenset()  # letters that are said to be real numbers
    # proving/domain/letters.py fills these in. It leaves only bounds on integers in `bounds`.
    whole: frozenset[str] = frozenset()  # every letter that is an integer
    real: tuple[Relation, ...] = ()  # the bounds that hold a parameter

    def plus(self, other: Stated) -> Stated:
        return Stated(
            self.bounds + other.bounds,
            self.integers | other.integers,
            self.naturals | other.naturals,
            self.strict | other.strict,
            self.reals | other.reals,
            self.whole | other.whole,
            self.real + other.real,
        )


def relation(left: Expression, sign: Sign, right: Expression, modulus: Expression = ()) -> Relation:
    return Relation((left, right), (sign,), modulus)


def relations_in(claim: Claim) -> list[Relation]:
    return [claim] if isinstance(claim, Relation) else relations_in(claim.left) + relations_in(claim.right)


def expressions_in(claim: Claim) -> list[Expression]:
    return [e for one in relations_in(claim) for e in (*one.sides, one.modulus) if e]


def terms_in(claim: Claim) -> Expression:
    """All of them in one run, to look for letters and sequences."""
    if isinstance(claim, Logic):
        return terms_in(claim.left) + terms_in(claim.right)
    return sum(claim.sides, ()) + claim.modulus


def with_sides(claim: Claim, change: Callable[[Expression], Expression]) -> Claim:
    if isinstance(claim, Logic):
        return Logic(claim.word, with_sides(claim.left, change), with_sides(claim.right, change))
    return Relation(tuple(map(change, claim.sides)), claim.signs, claim.modulus and change(claim.modulus))


def combined(word: str, left: bool, right: bool) -> bool:
    return {"and": left and right, "or": left or right, "iff": left == right, "if": right or not left}[word]


def with_own_letters(claim: Claim, outside: frozenset[str]) -> Claim:
    """No bound letter is also a free one, one of `outside`, or bound further out. So none can be captured."""
    if not holds(terms_in(claim), *BINDERS):
        return claim
    taken = letters_of(terms_in(claim)) | outside
    names = frozenset(factor.text for factor in walk(terms_in(claim)))
    return with_sides(claim, lambda e: apart(e, taken, names))


def inequality(condition: Linear) -> tuple[Expression, Sign, Expression]:
    """As people write it: n >= 0, b >= a - 1 or n <= 10."""
    rising = Linear(tuple(pair for pair in condition.terms if pair[1] > 0))
    if rising.terms:
        return rising.tree(), ">=", rising.minus(condition).tree()
    return Linear(condition.terms).times(-1).tree(), "<=", Linear((), condition.constant).tree()


def as_relation(bound: Linear, is_strict: bool = False) -> Relation:
    """The relation that says that this is 0 or more, or else more than 0."""
    left, sign, right = inequality(bound)
    return relation(left, cast(Sign, sign[0]) if is_strict else sign, right)


def claim_math(claim: Claim) -> Math:
    """Return the claim as a line of mathematics, with brackets where its logic needs them."""
    if isinstance(claim, Relation):
        chain = [part for pair in zip(claim.signs, claim.sides[1:], strict=True) for part in pair]
        modulus = ("(mod", claim.modulus, ")") if claim.modulus else ()
        return Math((claim.sides[0], *chain, *modulus))

    def part(one: Claim, is_left: bool) -> tuple[Expression | str, ...]:
        is_bare = isinstance(one, Relation) or (
            one.word in ("and", "or")
            and (claim.word in ("if", "iff") or (is_left and one.word == claim.word))
        )
        return claim_math(one).parts if is_bare else ("(", *claim_math(one).parts, ")")

    left, right = part(claim.left, True), part(claim.right, False)
    return Math(("if", *left, "then", *right) if claim.word == "if" else (*left, claim.word, *right))
