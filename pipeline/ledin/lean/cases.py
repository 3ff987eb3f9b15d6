"""The cases of the definitions that rewrite all terms of a formula into a few free ones.

They are found by working the formula out with made-up values for the free terms, and become rules for `simp`.
"""

import ast
import zlib
from collections.abc import Iterable, Mapping
from functools import reduce
from itertools import pairwise
from math import prod
from typing import NamedTuple, cast

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import parameter, quotient, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import norm
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, alone, base_of, holds, letters_of, number
from ledin.lean.statement import Definition, Statement, left_out, linear_text
from ledin.questions.language.linear import Linear, as_linear, linear_of, single
from ledin.questions.language.sequences import KnownSequence

_MAX_SPAN = 10  # cases of one definition in one step
Place = Mapping[str, Linear]  # what each letter stands for


class Body(NamedTuple):
    """The terms of a sum that hold the outer letter, as those of a convolution do."""

    name: str
    letter: str
    coefficients: Coefficients  # of their recurrence in that letter


class Cases:
    """Works a formula out with made-up values, and notes the cases of the definitions that this takes."""

    def __init__(
        self, statement: Statement, seed: int, nonzero: list[Scalar], bodies: Mapping[Factor, Body] = {}
    ) -> None:
        self.statement, self.seed, self.nonzero, self.bodies = statement, seed, nonzero, bodies
        self.reached: dict[Factor, list[tuple[Linear, Linear]]] = {}  # the letter of a body, and the limit
        self.spellings: dict[tuple[Factor, str], Linear] = {}  # each index as Lean has it after unfolding
        self.spans: dict[tuple[Factor, Linear], list[int]] = {}

    def _made_up(self, *key: object) -> fmpq:
        return fmpq(zlib.crc32(repr((self.seed, key)).encode()) % 9973 + 2)

    def value(self, e: Expression, place: Place) -> Scalar:
        terms = (
            prod((self._factor(f, place) for f in term.factors), start=cast(Scalar, term.coefficient))
            for term in e
        )
        return sum(terms, ZERO)

    def _index(self, e: Expression, place: Place) -> Linear:
        if not (index := as_linear(e)) or index.has_floor:
            raise left_out(f"it has parameters, and the index {as_text(e)} is not linear")
        return reduce(
            Linear.plus,
            (place.get(name, single(name)).times(c) for name, c in index.terms),
            Linear((), index.constant),
        )

    def _note(self, what: Factor, typed: Expression, place: Place, *more: int) -> Linear:
        """Returns the index. `more` are constant indices whose cases any other constant index needs."""
        index, linear = self._index(typed, place), linear_of(typed)
        spelled = (
            (f"({linear_text(place[name])})" if name in place else name, c) for name, c in linear.terms
        )
        self.spellings[what, linear_text(linear._replace(terms=tuple(spelled)))] = index
        self.spans.setdefault((what, Linear(index.terms)), []).extend(
            (*(() if index.terms else more), index.constant)
        )
        return index

    def _factor(self, factor: Factor, place: Place) -> Scalar:
        if factor.exponent:
            base, exponent = self.value(base_of(factor), place), self._index(factor.exponent, place)
            if letters_of(factor.exponent) or exponent.constant < 0:
                if letters_of(base_of(factor)) - set(self.statement.parameters):
                    raise left_out(f"{as_text(alone(factor))} is no power of a parameter")
                self._note(Factor("group", inner=base_of(factor)), factor.exponent, place, 0)
            return base**exponent.constant * (
                self._made_up(base_of(factor), exponent.terms) if exponent.terms else ONE
            )
        if factor.kind == "letter" and factor.text not in self.statement.parameters:
            index = self._index(alone(factor), place)
            return sum((self._made_up(name) * c for name, c in index.terms), fmpq(index.constant))
        if factor.kind in ("letter", "number"):
            return parameter(factor.text) if factor.kind == "letter" else fmpq(int(factor.text))
        if factor.kind == "group":
            return self.value(factor.inner, place)
        if factor.kind == "fraction" and not letters_of(factor.parts[0]) - set(self.statement.parameters):
            return self.value(factor.inner, place) / self.value(factor.parts[0], place)
        if factor.kind == "call":
            return self._term(factor, place)
        if factor in self.bodies:
            return self._convolution(factor, place)
        if factor.kind == "sum" and not letters_of(factor.inner) & (place.keys() - {factor.text}):
            low, high = (self._index(limit, place) for limit in factor.parts)
            if not low.terms and not holds(factor.inner, "sum"):
                return self._sum(factor, low, high, place)
        raise left_out(f"it has parameters, and holds {as_text(alone(factor))}")

    def _term(self, call: Factor, place: Place) -> Scalar:
        symbol = call.text
        d, w = self.statement.definitions[symbol], self.statement.proven.scope.sequences[symbol]
        if letters_of(d.forcing) - set(d.parameters):
            raise left_out("it has parameters, and a forcing term that varies")
        index = self._note(
            Factor("call", symbol), call.inner, place, *range(d.start, d.start + len(d.initial))
        )
        if index.terms:
            w = KnownSequence(
                "",
                w.coefficients,
                tuple(self._made_up(symbol, index.terms, i) for i in range(len(w.initial))),
                w.constant,
            )
        return w.term(index.constant)

    def _sum(self, total: Factor, low: Linear, high: Linear, place: Place) -> Scalar:
        """Its terms from the least upper limit that has been asked for, or from its start."""
        key = (total._replace(parts=(low.tree(),)), Linear(high.terms))
        self._note(key[0], total.parts[1], place, low.constant - 1)
        if not (first := self.spans[key][0]) <= high.constant <= first + _MAX_SPAN:
            raise left_out("it has parameters, and sums whose limits are far apart")
        steps = range(first + 1, high.constant + 1)
        terms = (self.value(total.inner, {**place, total.text: Linear(high.terms, j)}) for j in steps)
        return sum(terms, self._made_up(key) if high.terms else ZERO)

    def _convolution(self, total: Factor, place: Place) -> Scalar:
        """Up to the first limit that was asked for, the sum obeys the recurrence of its terms."""
        body, (low, high) = self.bodies[total], (self._index(limit, place) for limit in total.parts)
        at, start = place.get(body.letter, single(body.letter)), low.plus(-1)
        head: Scalar = ZERO
        if high.terms:
            self.reached.setdefault(total, []).append((at, high))
            start = self.reached[total][0][1]
            free = tuple(self._made_up(total, i) for i in range(len(body.coefficients)))
            head = KnownSequence("", body.coefficients, free).term(at.constant)
        what = Factor("sum", body.name, at.tree(), parts=(low.tree(),))
        self._note(what, total.parts[1], place)
        self.spans[what, Linear(high.terms)].append(start.constant)
        if not 0 <= high.constant - start.constant <= _MAX_SPAN:
            raise left_out("it has sums whose limits are far apart")
        steps = (Linear(high.terms, j) for j in range(start.constant + 1, high.constant + 1))
        return sum((self.value(total.inner, {body.letter: at, total.text: k}) for k in steps), head)

    def _at(self, what: Factor, index: Linear | str) -> str:
        statement, i = self.statement, index if isinstance(index, str) else linear_text(index)
        if what.kind == "sum" and any(what.text == body.name for body in self.bodies.values()):
            at = linear_text(linear_of(what.inner))
            return f"total ({statement.index(what.parts[0])}) ({i}) ({what.text} ({at}))"
        if what.kind == "sum":
            return (
                f"total ({statement.index(what.parts[0])}) ({i}) (fun "
                f"{what.text} => {statement.value(what.inner)})"
            )
        return (
            f"power {statement.value(what.inner)} ({i})"
            if what.kind == "group"
            else f"{statement.sequence(what.text)} ({i})"
        )

    def rules(self, lows: Mapping[str, int]) -> list[str]:
        """Each case as a rule for `simp`. `lows` has the least value of each letter that has one."""
        rules = [
            (
                f"↓show {self._at(what, text)} = {self._at(what, index)} from congrArg "
                f"(fun place => {self._at(what, 'place')}) (by omega)"
            )
            for (what, text), index in self.spellings.items()
            if _syntax(text) != _syntax(linear_text(index))
        ]
        for (what, base), places in self.spans.items():
            if max(places) - min(places) > _MAX_SPAN:
                raise left_out("it has parameters, and indices that are far apart")
            indices = [base.plus(j) for j in range(min(places), max(places) + 1)]
            rules += (
                self._of_a_sum(what, indices)
                if what.kind == "sum"
                else self._of_a_sequence(what, indices, lows)
            )
        for total, reached in self.reached.items():
            body, limits = self.bodies[total], (linear_of(total.parts[0]), reached[0][1])
            shifts, order = sorted({at for at, _ in reached}), len(body.coefficients)
            for window in (shifts[i : i + order + 1] for i in range(len(shifts) - order)):
                arguments = " ".join(f"({linear_text(i)})" for i in (*limits, *window))
                rules.append(f"({body.name}_step {arguments} (by omega))")
        return rules + [body.name for body in self.bodies.values()]

    def _of_a_sum(self, total: Factor, indices: list[Linear]) -> list[str]:
        empty = (
            []
            if indices[0].terms
            else [f"↓show {self._at(total, indices[0])} = 0 from total_empty _ (by omega)"]
        )
        return empty + [
            f"↓show {self._at(total, j)} = {self._at(total, i)} + _ from total_next _ (by omega)"
            for i, j in pairwise(indices)
        ]

    def _of_a_sequence(self, what: Factor, indices: list[Linear], lows: Mapping[str, int]) -> list[str]:
        """Powers are a sequence too. Below its start, a case gives its first term and not its last."""
        statement = self.statement
        if what.kind == "group":
            d = Definition("power", [self.value(what.inner, {})], number(0), 0, [ONE], [])
            lemma, coefficients = f"power_next {statement.value(what.inner)}", [statement.value(what.inner)]
        else:
            d = statement.definitions[what.text]
            lemma, coefficients = (
                f"{d.name}_step {' '.join(d.parameters)}",
                list(map(statement.scalar, d.coefficients)),
            )
        given = () if indices[0].terms else enumerate(d.initial, d.start)
        why = "power_zero _" if what.kind == "group" else "rfl"
        rules = [
            f"show {self._at(what, str(j))} = {statement.scalar(value)} from {why}" for j, value in given
        ]
        for window in (
            indices[i : i + len(coefficients) + 1] for i in range(len(indices) - len(coefficients))
        ):
            first = window[0]
            is_late = all(c > 0 and name in lows for name, c in first.terms) and first.at(lows) >= d.start
            add_divisors(self.nonzero, [] if is_late else d.coefficients[:1])
            case = (
                f"{lemma} {' '.join(f'({linear_text(i)})' for i in window)} (by omega) "
                f"{'(.inr (by omega))' if is_late else '(.inl (by set_option simprocs true in grind only))'}"
            )
            if not first.terms and first.constant < d.start:
                others = "".join(
                    f" - {c} * {self._at(what, i)}"
                    for c, i in zip(coefficients[1:], window[1:], strict=False)
                )
                earlier = (
                    f"({self._at(what, window[-1])}{others} - "
                    f"{statement.value(d.forcing)}) / {coefficients[0]}"
                )
                case = (
                    f"show {self._at(what, first)} = {earlier} by set_option "
                    f"simprocs true in (have := {case}; grind only)"
                )
            rules.append(f"({case})")
        return rules


def _syntax(index: str) -> str:
    """The same for two spellings that differ only in idle brackets."""
    return ast.dump(ast.parse(index))


def add_divisors(nonzero: list[Scalar], values: Iterable[Scalar]) -> None:
    """Adds the irreducible polynomials above and below the bar of each value."""
    for side in (side for value in values if degrees(value) for side in top_and_bottom(norm(value))):
        factors = (quotient(factor) for factor, _ in side.factor()[1])
        nonzero.extend(one for one in factors if one not in nonzero and -one not in nonzero)
