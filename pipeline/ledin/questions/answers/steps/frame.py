"""What every induction says: its claim, its base cases, its hypothesis and its conclusion."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import cast

from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, Words, listed, math
from ledin.formulas.tree import Expression, function, letters_of, number, power, variable, walk
from ledin.questions.answers.steps.checked import equation, line
from ledin.questions.answers.steps.rewriting import Step, as_written
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import Relation, claim_math, with_sides
from ledin.questions.language.functions import CONSTANTS
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.evaluation.exact import Evaluator


@dataclass(frozen=True)
class Induction:
    """From `depth` cases in a row to the next. The step is for n ≥ `since`."""

    claim: Relation
    n: str
    first: Linear
    since: Linear
    depth: int = 1

    def at(self, e: Expression, shift: int) -> Expression:
        return moved(e, {self.n: single(self.n).plus(shift)})

    def case(self, value: Linear) -> Relation:
        return cast(Relation, with_sides(self.claim, partial(moved, values={self.n: value})))

    @property
    def starts(self) -> list[Linear]:
        return [self.first.plus(i) for i in range(self.since.minus(self.first).constant + self.depth)]

    def lines(self, bases: list[Line], step: list[Line], end: Words = ()) -> list[Line]:
        letter, n = math(variable(self.n)), single(self.n)
        whole_range, from_here = (
            math(n.tree(), start.tree(), sign=">=") for start in (self.first, self.since)
        )
        cases = listed(((math(n.plus(i).tree()),) for i in range(self.depth)), " and ")
        assumed = [Display(claim_math(self.case(n.plus(i)))) for i in range(self.depth)]
        following = math(n.plus(self.depth).tree())
        return [
            ("Proof by strong induction on " if self.depth > 1 else "Proof by induction on ", letter, "."),
            ("Claim: ", claim_math(self.claim), " for all ", whole_range, "."),
            *bases,
            ("Induction hypothesis. For some ", from_here, ", assume the claim for ", *cases, ":"),
            *assumed,
            ("Step. For ", following, " we get"),
            *step,
            (*end, "So the claim holds for ", following, ", and by induction for all ", whole_range, "."),
        ]

    def base_head(self, start: Linear) -> Words:
        return ("Base case, ", math(variable(self.n), start.tree()), ". ")

    def base_cases(self, scope: Scope) -> list[Line]:
        """Each side is worked out."""
        lines: list[Line] = []
        for start in self.starts:
            case = self.case(start)
            left, right = (worked_out(side, scope) for side in case.sides)
            if case.is_equation and left != right:
                why: Words = (equation(left, right, scope), " by the recurrence.")
            else:
                why = (
                    ("they agree.",)
                    if case.is_equation
                    else (line(case._replace(sides=(left, right)), scope), ".")
                )
            sides = (
                equation(side, value, scope) if side != value else math(side)
                for side, value in zip(case.sides, (left, right), strict=True)
            )
            lines.append(
                (
                    *self.base_head(start),
                    "The sides are ",
                    *listed(((side,) for side in sides), " and "),
                    ", and ",
                    *why,
                )
            )
        return lines

    @property
    def by_hypothesis(self) -> Words:
        return ("by the induction hypothesis",)


def worked_out(e: Expression, scope: Scope) -> Expression:
    """With each term at a fixed index as its value, and like terms collected."""
    if not letters_of(e) & integer_letters(scope, e):
        return scalar_tree(Evaluator(scope).value(e, {}))
    return as_written(e, scope) or e


def chained(start: Expression, steps: list[Step], scope: Scope) -> list[Line]:
    """The lines that continue from `start`, each with what it uses."""
    lines: list[Line] = []
    for step in steps:
        if not step.name and step is not steps[-1] and _unordered(step.result) == _unordered(start):
            continue
        equation(start, step.result, scope)
        used = listed(((equation(*identity, scope),) for identity in step.identities), " and ")
        if step.result != start:
            lines.append(
                Display(
                    math((), step.result), (f"by {step.name}, ", *used) if step.name else golden_rule(start)
                )
            )
        start = step.result
    return lines


def _unordered(e: Expression) -> Counter[object]:
    return Counter((term.coefficient, frozenset(Counter(term.factors).items())) for term in e)


def golden_rule(e: Expression) -> Words:
    """The reason that a line with φ or ψ needs."""
    names = dict.fromkeys(f.text for f in walk(e) if f.kind == "function" and f.text in CONSTANTS)
    rules = ((math(power(function(name), number(2)), function(name) + tree.ONE),) for name in names)
    return ("as ", *listed(rules, " and ")) if names else ()
