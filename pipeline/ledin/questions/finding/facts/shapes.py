"""What the shapes of statements are built with.

Each statement is only proposed here, and proven before it is stored.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, cast

from flint import fmpq

from ledin.algebra.numbers.scalars import Vector, combination
from ledin.errors import InputError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, alone, calls_in, letters_of, number, power, times
from ledin.questions.finding.forms.members import member
from ledin.questions.finding.kin import first_kind, stepped_recurrence
from ledin.questions.finding.sums.lifting import solved
from ledin.questions.language.claims import Claim, Relation, relation
from ledin.questions.language.linear import linear_of
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.reading.statement import read_expression

KINDS = ("explicit", "law", "step", "divisibility", "bound", "limit", "reciprocal")
MAX_STATED_ORDER = 8


class Fact(NamedTuple):
    ending: str  # of its id, which is its anchor and never changes
    kind: str
    name: str
    claim: Claim
    low: int | None = None  # of n, where it must be stated


@dataclass(frozen=True)
class Subject:
    """A sequence, with what its shapes are made of."""

    w: KnownSequence
    scope: Scope

    def read(self, pattern: str, **parts: Expression) -> Expression:
        """{w} stands for the symbol."""
        spelled = {name: f"({as_text(e)})" for name, e in parts.items()}
        return read_expression(pattern.format(w=self.w.symbol, **spelled), self.scope)

    def solved(self, e: Expression) -> Claim:
        closed = solved(e, self.scope)
        if closed.new or closed.result == e:
            raise OutsideError("it has no short form in the catalog's sequences")
        return relation(e, "=", closed.result)

    def weights(self, e: Expression, *basis: Expression) -> Vector:
        """The constants that make e a combination of these, as far as a few values show."""
        letters, evaluator = sorted(letters_of(e)), Evaluator(self.scope)
        points = [
            {name: (3 + i) ** (j + 1) % 23 for j, name in enumerate(letters)} for i in range(len(basis) + 8)
        ]
        target, *rows = ([evaluator.value(one, point) for point in points] for one in (e, *basis))
        if not (weights := combination(rows, target)):
            raise OutsideError("no constants fit")
        return weights

    def fitted(self, e: Expression, *basis: Expression) -> Relation:
        """The equation of e with that combination. A part's own number joins its constant."""
        parts = [_as_powers(part) for part in basis]
        terms = list(zip(self.weights(e, *parts), parts, strict=True))
        return relation(e, "=", moved(combination_tree(terms), {}))

    @property
    def discriminant(self) -> fmpq:
        p, minus_q = cast(tuple[fmpq, fmpq], self.w.coefficients)
        return p * p + 4 * minus_q

    def companion(self, index: str) -> Expression:
        """The catalog's term for V if this sequence is a multiple of U, and for U if it is one of V."""
        u, v = (calls_in(e) for e in (self.u(index), self.v(index)))
        if (
            len(u) != 1
            or len(v) != 1
            or u[0].text == v[0].text
            or self.w.symbol not in (u[0].text, v[0].text)
        ):
            raise OutsideError("the catalog has no companion of it")
        return alone(v[0] if u[0].text == self.w.symbol else u[0])

    @property
    def is_horadam(self) -> bool:
        return (
            len(member(self.w).family.coefficients) == len(self.w.coefficients) == 2 and not self.w.constant
        )

    def u(self, index: str) -> Expression:
        return first_kind(self.w, linear_of(self.read(index)), self.scope)

    def v(self, index: str) -> Expression:
        """A multiple of V uses its own terms."""
        is_own = self.w.initial[1] * 2 == self.w.initial[0] * self.w.coefficients[0]
        return stepped_recurrence(
            self.w, linear_of(self.read(index)), Scope({}, {}) if is_own else self.scope
        )[0]

    def q(self, exponent: str, sign: int = 1) -> Expression:
        return raised_to(self.w.coefficients[1] * -sign, linear_of(self.read(exponent)))


def _as_powers(e: Expression) -> Expression:
    """A product without its numbers, and with a repeated factor as a power: 2·w(n)·w(n) gives w(n)²."""
    if e[1:]:
        return e
    counts = Counter(factor for factor in e[0].factors if factor.kind != "number" or factor.exponent)
    return times(*(power(alone(f), number(count)) if count > 1 else alone(f) for f, count in counts.items()))


def tried(ending: str, kind: str, name: str, find: Callable[[], Claim], low: int | None = None) -> list[Fact]:
    """Nothing where the shape does not apply."""
    try:
        return [Fact(ending, kind, name, find(), low)]
    except (InputError, ArithmeticError, Diverges):
        return []
