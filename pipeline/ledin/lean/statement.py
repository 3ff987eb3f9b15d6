"""A claim as the statement of a theorem. It prints the tree as it stands, as Lean cannot check this step.

Values are rationals and indices are integers, so no subtraction stops at 0. Lean's x/0 is 0, so every divisor
is a number, a power of a number, or stated to be other than 0.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, specialised
from ledin.errors import OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.prose import text_of
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    alone,
    base_of,
    divided,
    is_infinite,
    letters_of,
    number,
    only_factor,
    walk,
)
from ledin.lean.library import comment
from ledin.questions.answers import wording
from ledin.questions.answers.report import Proven
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import Claim, Logic, Relation, expressions_in, inequality, terms_in
from ledin.questions.language.linear import Floor, Linear, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import KnownSequence
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.recurrences.typed_sequences import shape_of_rule

_SIGNS = {"=": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_WORDS = {"and": "∧", "or": "∨", "iff": "↔", "if": "→"}


def left_out(what: str) -> OutsideError:
    return OutsideError(f"there is no Lean file for this: {what}")


@dataclass(frozen=True)
class Definition:
    """w(n + d) = Σ coefficients[i]·w(n + i) + forcing(n + d), as the text or the catalog gives it."""

    name: str
    coefficients: list[Scalar]
    forcing: Expression  # in the letter n
    start: int
    initial: list[Scalar]
    parameters: list[str]


@dataclass(frozen=True)
class Statement:
    proven: Proven

    @cached_property
    def region(self) -> Range:
        return Range(tuple(self.proven.proof.conditions))

    @cached_property
    def integers(self) -> list[str]:
        e = terms_in(self.proven.claim)
        whole = integer_letters(self.proven.scope, e) | {*self.proven.proof.letters, *"ijklmn"}
        return sorted((letters_of(e) & whole) | self.region.letters, key=lambda name: (name != "n", name))

    @cached_property
    def parameters(self) -> list[str]:
        e = terms_in(self.proven.claim)
        return sorted((letters_of(e) | self.proven.scope.parameters_in(e)) - set(self.integers))

    def is_natural(self, letter: str) -> bool:
        return self.region.implies(single(letter))

    @cached_property
    def binders(self) -> str:
        typed = [f"({name} : {'Nat' if self.is_natural(name) else 'Int'})" for name in self.integers]
        return " ".join([*typed, *(f"({name} : Rat)" for name in self.parameters)])

    @cached_property
    def arguments(self) -> str:
        return " ".join([*self.integers, *self.parameters])

    @cached_property
    def bounds(self) -> list[Linear]:
        """Those that the types of the letters do not say already."""
        return [c for c in self.region.bounds if c not in map(single, self.integers)]

    def hypotheses(self, nonzero: list[Scalar]) -> list[str]:
        bounds = (inequality(c) for c in self.bounds)
        lines = [_ordered(self.index(a), sign, self.index(b), self.is_plain(a, b)) for a, sign, b in bounds]
        return lines + [f"{self.scalar(value)} ≠ 0" for value in nonzero]

    def is_plain(self, a: Expression, b: Expression) -> bool:
        """Whether the comparison means the same in the type of its one letter as in the integers."""
        return not letters_of(b) and not b[0].negative and len(a) == 1 and as_text(a) in self.integers

    def witness(self, nonzero: list[Scalar]) -> str:
        """A theorem that some point meets the hypotheses, as impossible ones would prove anything."""
        if not (hypotheses := self.hypotheses(nonzero)):
            return ""
        point = self.region.point(self.integers)
        for values in islice(product((2, 5, 11, -7), repeat=len(self.parameters)), 300):
            at = dict(zip(self.parameters, map(fmpq, values), strict=True))
            if point is not None and all(_is_nonzero(value, at) for value in nonzero):
                shown = ", ".join(str(c) for c in (*(point[name] for name in self.integers), *values))
                return (
                    f"theorem hypotheses_can_hold : ∃ {self.binders}, "
                    f"{' ∧ '.join(hypotheses)} :=\n  ⟨{shown}, by decide +kernel⟩\n"
                )
        raise left_out("no point was found that meets its conditions")

    @cached_property
    def sides(self) -> dict[Expression, str]:
        claim = self.proven.claim
        if isinstance(claim, Relation) and len(claim.sides) == 2:
            return {claim.sides[1]: "right", claim.sides[0]: "left"} | (
                {claim.modulus: "modulus"} if claim.modulus else {}
            )
        return {e: f"side{i}" for i, e in enumerate(dict.fromkeys(expressions_in(claim)), 1)}

    def side_definitions(self) -> list[str]:
        claim, named = self.proven.claim, {name: e for e, name in self.sides.items()}
        if isinstance(claim, Relation) and len(claim.sides) == 2:  # equal parts share a name in `sides`
            named = {"left": claim.sides[0], "right": claim.sides[1]} | named
        return [f"def {name} {self.binders} : Rat := {self.value(e)}" for name, e in named.items()]

    def names_of_sides(self, link: Relation) -> list[str]:
        """Return their names in the theorem. Those of a whole claim differ even if the sides are equal."""
        return ["left", "right"] if link == self.proven.claim else [self.sides[side] for side in link.sides]

    def proposition(self, claim: Claim, arguments: str = "") -> str:
        if isinstance(claim, Logic):
            left, right = (self.proposition(part, arguments) for part in (claim.left, claim.right))
            return f"({left}) {_WORDS[claim.word]} ({right})"
        if claim.signs[1:]:
            return " ∧ ".join(f"({self.proposition(link, arguments)})" for link in claim.links())
        a, b = (f"{name} {arguments or self.arguments}".strip() for name in self.names_of_sides(claim))
        if claim.modulus:
            return (
                f"{'¬ ' if claim.signs == ('!=',) else ''}Divides ({self.sides[claim.modulus]} "
                f"{arguments or self.arguments}) ({a} - {b})"
            )
        return f"Divides ({a}) ({b})" if claim.signs == ("|",) else f"{a} {_SIGNS[claim.signs[0]]} {b}"

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        """Each sequence, after those that its own forcing term uses."""
        found: dict[str, Definition] = {}

        def add(w: KnownSequence) -> None:
            definition = self._definition(w)
            for other in self.proven.scope.used_in(definition.forcing):
                add(other)
            found.setdefault(w.symbol, definition)

        for w in self.proven.scope.used_in(terms_in(self.proven.claim)):
            add(w)
        return found

    def _definition(self, w: KnownSequence) -> Definition:
        is_free = re.fullmatch("[A-Za-z]", w.symbol) and w.symbol not in self._letters
        name, scope = (
            w.symbol
            if is_free
            else re.sub("[^A-Za-z0-9]", "", f"s{w.symbol}" if w.symbol[0].isdigit() else w.symbol) + "_seq",
            self.proven.scope,
        )
        if w.head:
            raise left_out(f"the first terms of {w.symbol} do not follow its recurrence")
        if not w.rule:
            return Definition(
                name, [*w.coefficients[::-1]], scalar_tree(w.constant), 0, [*w.initial], sorted(w.parameters)
            )
        shape, start = shape_of_rule(w.symbol, w.rule.sides, [w.symbol], scope), min(w.rule.given)
        if any(other.rule for other in scope.used_in(shape.forcing)):
            raise left_out(f"the recurrence of {w.symbol} holds another sequence that the text defines")
        forcing = moved(shape.forcing or number(0), {shape.n: single("n").plus(-shape.shift)})
        forcing, coefficients = (
            forcing if shape.lead == 1 else divided(forcing, scalar_tree(shape.lead)),
            shape.coefficients(w.symbol),
        )
        initial = [w.term(start + i) for i in range(len(coefficients))]
        return Definition(name, [*coefficients[::-1]], forcing, start, initial, sorted(w.parameters))

    @cached_property
    def _letters(self) -> set[str]:
        bound = {f.text for f in walk(terms_in(self.proven.claim)) if f.kind == "sum"}
        return {*self.integers, *self.parameters, *bound, "n"}

    def sequence_definitions(self) -> list[str]:
        lines = []
        for symbol, d in self.definitions.items():
            binders, arguments = (
                "".join(f" ({p} : Rat)" for p in d.parameters),
                "".join(f" {p}" for p in d.parameters),
            )
            coefficients, initial = (", ".join(map(self.scalar, run)) for run in (d.coefficients, d.initial))
            lines += [
                comment(text_of(wording.legend(self.proven.scope.sequences[symbol]))),
                (
                    f"def {d.name}_rule{binders} : Recurrence :=\n  ⟨[{coefficients}], "
                    f"fun n => {self.value(d.forcing)}, {d.start}, [{initial}]⟩"
                ),
                f"def {d.name}{binders} : Terms := ({d.name}_rule{arguments}).term",
            ]
        return lines

    def sequence(self, symbol: str) -> str:
        return " ".join([self.definitions[symbol].name, *self.definitions[symbol].parameters])

    def scalar(self, value: Scalar) -> str:
        return self.value(scalar_tree(value))

    def value(self, e: Expression) -> str:
        text = f"-{self.product(e[0])}" if e[0].negative else self.product(e[0])
        text += "".join(f" {'-' if term.negative else '+'} {self.product(term)}" for term in e[1:])
        return f"({text})" if e[1:] or e[0].negative else text

    def product(self, term: Term) -> str:
        """Without its sign."""
        parts = [rational(abs(term.coefficient))] if term.numerator else []
        parts += map(self.factor, term.factors)
        return f"({' * '.join(parts)})" if parts[1:] else parts[0]

    def factor(self, factor: Factor) -> str:
        if factor.exponent:
            base, exponent = self.value(base_of(factor)), as_linear(factor.exponent)
            if exponent and not exponent.terms and exponent.constant >= 0:
                return f"({base} ^ ({exponent.constant} : Nat))"
            return f"(power {base} ({self.index(factor.exponent)}))"
        match factor.kind:
            case "letter" | "number":
                return f"({factor.text} : Rat)"
            case "call":
                return f"({self.sequence(factor.text)} ({self.index(factor.inner)}))"
            case "group":
                return self.value(factor.inner)
            case "fraction":
                return (
                    f"({' / '.join([self.value(factor.inner), *map(self.value, divisors(factor.parts[0]))])})"
                )
            case "floor":
                return f"((({self.index(alone(factor))}) : Int) : Rat)"
            case "binomial":
                return f"(binomial ({self.index(factor.inner)}) ({self.index(factor.parts[0])}))"
            case "sum" if not any(map(is_infinite, factor.parts)):
                low, high = map(self.index, factor.parts)
                return f"(total ({low}) ({high}) fun {factor.text} => {self.value(factor.inner)})"
            case "function" if factor.text == "gcd":
                return f"(gcdOf {self.value(factor.inner)} {self.value(factor.parts[0])})"
        kind = {"sum": "an infinite sum", "limit": "a limit"}.get(factor.kind)
        raise left_out(
            f"it holds {kind or as_text(alone(factor))}, and the files work with finite sums of rationals"
        )

    def index(self, e: Expression) -> str:
        """An integer. Lean's division of integers is the floor, as the divisor is positive."""
        if linear := as_linear(e):
            return linear_text(linear)
        factor = only_factor(e)
        if factor and factor.kind == "function" and factor.text == "gcd":
            return f"Int.gcd ({self.index(factor.inner)}) ({self.index(factor.parts[0])})"
        if len(e) == 1 and len(e[0].factors) > 1 and not any(e[0][:3]):
            return " * ".join(f"({self.index(alone(f))})" for f in e[0].factors)
        raise left_out(f"the index {as_text(e)} is not linear")


def divisors(bottom: Expression) -> list[Expression]:
    """To divide by a product is to divide by each of its factors."""
    if bottom[1:] or not bottom[0].factors:
        return [bottom]
    return [
        *([number(bottom[0].coefficient)] if bottom[0].coefficient != 1 else []),
        *map(alone, bottom[0].factors),
    ]


def rational(value: fmpq) -> str:
    return f"({value.p} : Rat)" if value.q == 1 else f"({value.p} / {value.q} : Rat)"


def signed_terms(linear: Linear) -> list[tuple[str, int]]:
    """A positive term comes first, if there is one. The constant has the empty name."""
    terms = [*linear.terms, *([("", linear.constant)] if linear.constant or not linear.terms else [])]
    return sorted(terms, key=lambda term: (not term[0], not (term[0] and term[1] > 0)))


def linear_text(linear: Linear) -> str:
    text = ""
    for name, c in signed_terms(linear):
        atom = f"(({linear_text(name.inner)}) / {name.divisor})" if isinstance(name, Floor) else name
        part = str(abs(c)) if not name else atom if abs(c) == 1 else f"({abs(c)} * {atom})"
        text += f" {'-' if c < 0 else '+'} {part}" if text else f"-{part}" if c < 0 else part
    return text


def _ordered(a: str, sign: str, b: str, is_plain: bool) -> str:
    a = a if is_plain else f"({a} : Int)"
    return f"{b} ≤ {a}" if sign == ">=" else f"{a} ≤ {b}"


def _is_nonzero(value: Scalar, at: dict[str, fmpq]) -> bool:
    try:
        return bool(specialised(value, at))
    except ArithmeticError:
        return False
