"""What a text says, once it has been read, and the plain text that reads back to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ledin.caches import memoised
from ledin.errors import InputError, LimitError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, alone, holds, letters_of, number, only_factor, substituted
from ledin.questions.language.claims import (
    Claim,
    Relation,
    Stated,
    as_relation,
    claim_math,
    relation,
    terms_in,
)
from ledin.questions.language.linear import linear_of

_MAX_FIRST_INDEX = 100


@dataclass
class Typed:
    """What a text says about one sequence."""

    symbol: str
    equation: Relation | None = None
    given: dict[int, Expression] = field(default_factory=dict)
    bounds: tuple[Expression, ...] = ()  # stated for the equation

    def add(self, terms: Relation) -> None:
        for side in terms.sides[:-1]:
            j = linear_of(side[0].factors[0].inner).constant
            if abs(j) > _MAX_FIRST_INDEX:
                raise LimitError(f"the index of a given term is past the limit of {_MAX_FIRST_INDEX}")
            if self.given.setdefault(j, terms.sides[-1]) != terms.sides[-1]:
                raise InputError(f"a term of {self.symbol} is given twice, with two values")

    def at(self, values: Mapping[str, Expression]) -> Typed:
        """With these in place of some parameters."""
        equation = self.equation and self.equation._replace(
            sides=tuple(substituted(e, values) for e in self.equation.sides)
        )
        return Typed(
            self.symbol, equation, {j: substituted(e, values) for j, e in self.given.items()}, self.bounds
        )

    def claims(self) -> list[Relation]:
        terms = [_first_term(self.symbol, j, e) for j, e in sorted(self.given.items())]
        return [self.equation, *terms] if self.equation else terms


@memoised(256)
def _first_term(symbol: str, j: int, value: Expression) -> Relation:
    return relation(alone(Factor("call", symbol, number(j))), "=", value)


@dataclass(frozen=True)
class Statement:
    """A text that has been read."""

    claim: Claim | None  # a bare expression has no sign. None if the text only defines sequences
    stated: Stated = field(default_factory=Stated)
    definitions: tuple[Typed, ...] = ()
    verb: str = ""  # prove or find, if the text says so
    notes: tuple[str, ...] = ()  # on how it was read
    values: Mapping[str, Expression] = field(default_factory=dict)  # of letters, as in "…, p = 3"
    is_explicit: bool = False  # whether it asks for a formula without sequences, such as Binet's
    # A bare formula as it was typed, where `claim` has the paper's C(7) or P1(3,n) written out.
    in_notation: Expression = field(default=(), compare=False)
    notation_of: str = ""  # the name of the sequence that it is taken for, unless that is the paper's

    @property
    def expression(self) -> Expression:
        """The formula that is asked for. It is empty if a relation is asked."""
        return self.claim.sides[0] if isinstance(self.claim, Relation) and not self.claim.signs else ()


def plain_text(statement: Statement, with_range: bool = True) -> str:
    """The statement in the plain syntax, which reads back to it."""
    stated, claim = statement.stated, statement.claim
    bounds = []
    for e in stated.bounds:
        is_strict = e in stated.strict and bool(letters_of(e) - set("ijklmn") - stated.integers)
        bounds.append((linear_of(e).plus(int(is_strict)), is_strict))
    ranges = [claim_math(as_relation(*bound)).text() for bound in dict.fromkeys(bounds) if bound[0].terms]
    ranges += memberships(stated)
    rules = [claim_math(one).text() for typed in statement.definitions for one in typed.claims()]
    if not claim:
        return ", ".join(rules)
    if holds(terms_in(claim), "call"):
        rules += [
            f"{name} = {as_text(e)}"
            for name, e in statement.values.items()
            if name in "abpq" and not letters_of(e)
        ]
    shown = ", ".join([claim_math(claim).text(), *(ranges if with_range else [])])
    if not rules:
        return shown
    if _is_like_a_first_term(claim):
        shown = f"show that {shown}"
    return f"{shown}, where {', '.join(rules)}"


def memberships(stated: Stated) -> list[str]:
    sets = ((stated.integers, "Z"), (stated.naturals, "N"))
    return [f"{n} in {numbers}" for letters, numbers in sets for n in sorted(letters)]


def _is_like_a_first_term(claim: Claim) -> bool:
    """Beside definitions, a claim such as a(5) = 8 would be taken for one more of them."""
    first = only_factor(claim.sides[0]) if isinstance(claim, Relation) and claim.is_equation else None
    return bool(first and first.kind == "call" and not letters_of(first.inner))
