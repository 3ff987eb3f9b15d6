"""The solution of a typed recurrence, in a textbook's parts: homogeneous, particular, constants."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ledin.algebra.numbers.exact import ZERO
from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.recurrences.binet import Component, components, exact_roots
from ledin.algebra.recurrences.characteristic import Coefficients, factors
from ledin.algebra.recurrences.euclid import as_recurrence, monic, without_roots
from ledin.formulas.tidy import letter
from ledin.formulas.tree import Expression, Factor, alone, as_term, number, power, times, variable
from ledin.questions.finding.explicit import characteristic_tree, in_roots, root_letter
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.linear import single
from ledin.questions.language.radicals import raised_to
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.language.statement import Typed
from ledin.questions.proving.recurrences.typed_sequences import FREE, shape_of_rule
from ledin.questions.reading.definitions import names_in


class Basis(NamedTuple):
    """One solution of the homogeneous recurrence, with the name and the value of its constant."""

    name: str
    solution: Expression
    value: Scalar


@dataclass(frozen=True)
class RootForm:
    """A sequence as a sum over the roots of its recurrence."""

    w: KnownSequence
    n: str
    start: int  # from which the formula holds
    parts: list[Component]
    own: Coefficients  # of the recurrence as typed, without its forcing term
    taken: frozenset[str]

    def formula(self, real: bool = False) -> Expression:
        return in_roots(self.parts, self.n, self.taken, real)

    @cached_property
    def slots(self) -> list[tuple[Coefficients, int]]:
        """The factor and the degree of each homogeneous solution."""
        rational = as_recurrence(without_roots(monic(self.own)))
        return [(factor, j) for factor, multiplicity in factors(rational) for j in range(multiplicity)]

    def particular(self) -> Expression:
        return in_roots([part for part in self.parts if part[:2] not in self.slots], self.n, self.taken)

    def basis(self) -> list[Basis]:
        """Empty if the letters run out, or a coefficient has a square root."""
        found, by_slot = [], {part[:2]: part for part in self.parts}
        for factor, j in self.slots:
            part, of_n = (
                by_slot.get((factor, j), Component(factor, j, (ZERO,) * len(factor))),
                alone(*letter(self.n, j)),
            )
            for root in exact_roots(factor):
                found.append((times(of_n, raised_to(root, single(self.n), scalar_tree)), part.at(root)))
            for i, weight in enumerate(part.weights if len(factor) > 2 else ()):
                r = root_letter(self.taken | {self.n})
                total = Factor(
                    "rootsum",
                    r,
                    power(variable(r), single(self.n).plus(i).tree()),
                    (),
                    (characteristic_tree(factor, r),),
                )
                found.append((times(of_n, alone(total)), weight))
        names = [name for name in FREE if name not in self.taken]
        return (
            [Basis(name, *one) for name, one in zip(names, found, strict=False)]
            if len(self.own) == len(found) <= len(names)
            else []
        )

    def general(self) -> Expression:
        """With a free constant for each homogeneous solution."""
        particular = self.particular()
        return tuple(as_term(times(variable(name), e)) for name, e, _ in self.basis()) + (
            particular if particular != number(0) else ()
        )


def solution_of(one: Typed, group: Iterable[Typed], scope: Scope) -> RootForm:
    """Where no first term is given, it is the one whose first terms are 0."""
    w, symbols = scope.sequences[one.symbol], [other.symbol for other in group]
    taken = names_in(group)
    n, own = "n", w.coefficients
    if one.equation:
        shape = shape_of_rule(one.symbol, one.equation.sides, symbols, scope)
        n, own = (
            shape.n,
            shape.coefficients(one.symbol)
            if {name for name, _ in shape.weights} == {one.symbol}
            else w.homogeneous[0],
        )
    if not one.given and len(symbols) == 1:
        w = scope.specialised(dict.fromkeys(w.parameters - taken, ZERO)).sequences[one.symbol]
    else:
        taken |= w.parameters
    start = min(w.rule.given if w.rule else one.given, default=0) if w.regular is None else w.regular
    coefficients = w.homogeneous[0]
    return RootForm(
        w,
        n,
        start,
        components(coefficients, (w.term(start + i) for i in range(len(coefficients))), start),
        own,
        taken,
    )
