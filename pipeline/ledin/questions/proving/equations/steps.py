"""A step that is a letter h, taken out of a formula.

For a sequence w of second order with w(j) = p·w(j−1) − q·w(j−2), y(k) = w(h·k + r) is the Horadam sequence
with v(h) for p, q^h for q, y(0) = w(r) and y(1) = w(h + r). Here v is the sequence of that recurrence which
starts with 2 and p. The reason is the theorem of Cayley and Hamilton: the h-th power of the companion matrix
has the trace v(h) and the determinant q^h.

So an identity that holds with four free parameters in these places holds for all integers h and r. That is
how Theorems 6 and 7 of Adegoke's paper follow from the general form.
"""

from functools import reduce
from math import gcd
from typing import TypeVar

from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Scalar
from ledin.errors import OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    base_of,
    fresh_letter,
    holds,
    letters_of,
    mapped,
    number,
    power,
    rebuilt,
    times,
    variable,
    walk,
)
from ledin.questions.language.linear import Linear, as_linear, as_products, single
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.evaluation.exact import Evaluator

_SPARE = "ABCDEIKOWXYZ"

Key = TypeVar("Key")


class Steps:
    """Rewrites parts of `whole` with parameters for all that depends on a step.

    The two terms that become parameters are y(first) and y(first + 1).
    """

    def __init__(self, whole: Expression, scope: Scope, first: int = 0) -> None:
        self.given, self.first = scope, first
        self.bound = {factor.text for factor in walk(whole) if factor.kind == "sum"}
        self.integers = integer_letters(scope, whole)
        self.taken = {factor.text for factor in walk(whole)} | scope.parameters_in(whole)
        self.scales = _step_letters(whole, self.bound)
        self.sequences: dict[tuple[str, Linear, Linear], KnownSequence] = {}  # y, by symbol, step and shift
        # The name of the parameter for each v(h), for each c^h, and for each other value.
        self.traces: dict[tuple[tuple[Scalar, ...], Linear], str] = {}
        self.powers: dict[tuple[Scalar, Linear], str] = {}
        self.values: dict[Expression, str] = {}

    @property
    def scope(self) -> Scope:
        return reduce(Scope.plus, self.sequences.values(), self.given)

    def hidden(self, e: Expression) -> Expression:
        """Raises OutsideError for a sequence whose recurrence is not of second order."""
        return mapped(e, self._factor) if letters_of(e) & self.integers else e

    def _factor(self, factor: Factor) -> Expression:
        base = base_of(factor)
        if not letters_of(factor.exponent) or not letters_of(base).isdisjoint(self.bound):
            plain = self._call(factor) if factor.kind == "call" else None
            if plain is None:
                return rebuilt(factor, self.hidden)
            return power(plain, factor.exponent) if factor.exponent else plain
        if letters_of(base) & self.integers:
            plain = self.hidden(base) if len(base) == 1 else base  # a sum becomes one parameter
            if letters_of(plain) & self.integers:
                plain = variable(self._name(self.values, base))
            return power(plain, factor.exponent)
        if holds(base, "infinity", "limit", "root") or not (split := self._split(factor.exponent)):
            return alone(factor)
        h, x, r = split
        name = self._name(self.powers, (Evaluator(self.given).value(base, {}), h))
        return times(power(variable(name), x.tree()), power(base, r.tree()) if r != Linear() else ONE)

    def _call(self, call: Factor) -> Expression | None:
        if not (split := self._split(call.inner)):
            index = as_linear(call.inner)
            own = (y for (symbol, _, r), y in self.sequences.items() if (symbol, r) == (call.text, index))
            return next((alone(Factor("call", y.symbol, number(0))) for y in own), None)
        (h, x, r), w = split, self.given.sequences[call.text]
        if len(w.coefficients) != 2 or w.constant or w.head:
            raise OutsideError(
                f"{as_text(alone(call))} is outside the class: a step that is a letter needs a "
                "recurrence of second order"
            )
        if (w.symbol, h, r) not in self.sequences:
            self.sequences[w.symbol, h, r] = self._stepped(w, h, r)
        return alone(Factor("call", self.sequences[w.symbol, h, r].symbol, x.tree()))

    def _stepped(self, w: KnownSequence, h: Linear, r: Linear) -> KnownSequence:
        p = parameter(self._name(self.traces, (w.coefficients, h)))
        q = parameter(self._name(self.powers, (-w.coefficients[1], h)))
        symbol = f"_{len(self.sequences)}"
        if r == Linear() and w.initial[1] * 2 == w.initial[0] * w.coefficients[0]:  # w is a multiple of v
            return KnownSequence(symbol, (p, -q), (w.initial[0], w.initial[0] * p / 2))
        later = KnownSequence(
            "", (p, -q), tuple(self._term(w, r.plus(h.times(self.first + j))) for j in (0, 1))
        )
        return KnownSequence(symbol, (p, -q), (later.term(-self.first), later.term(1 - self.first)))

    def _term(self, w: KnownSequence, index: Linear) -> Scalar:
        if not index.terms:
            return w.term(index.constant)
        return parameter(self._name(self.values, alone(Factor("call", w.symbol, index.tree()))))

    def _name(self, names: dict[Key, str], key: Key) -> str:
        if key not in names:
            names[key] = fresh_letter(self.taken, _SPARE)
            self.taken.add(names[key])
        return names[key]

    def _split(self, index: Expression) -> tuple[Linear, Linear, Linear] | None:
        """The step h, x and r, if the index is h·x + r and r holds no letter of a sum."""
        products = as_products(index) or {}
        steps = {name for key in products for name, _ in key if name in self.scales}
        if len(steps) != 1:
            return None
        (h,), x, r = steps, Linear(), Linear()
        for key, c in products.items():
            letters = [name for name, count in key for _ in range(count)]
            is_stepped = h in letters and c % self.scales[h] == 0
            if is_stepped:
                letters.remove(h)
            if letters[1:] or (not is_stepped and self.bound.intersection(letters)):
                return None
            part = single(letters[0]) if letters else Linear((), 1)
            if is_stepped:
                x = x.plus(part.times(c // self.scales[h]))
            else:
                r = r.plus(part.times(c))
        return (single(h).times(self.scales[h]), x, r) if x != Linear() else None


def _step_letters(e: Expression, bound: set[str]) -> dict[str, int]:
    """Each letter that multiplies the letter of a sum, with the gcd of the coefficients of such products."""
    scales: dict[str, int] = {}
    for factor in walk(e):
        for index in (factor.exponent, factor.inner if factor.kind == "call" else ()):
            for key, c in (as_products(index) or {}).items() if index else ():
                if len(key) == 2 and len(free := dict(key).keys() - bound) == 1:
                    scales[min(free)] = gcd(scales.get(min(free), 0), c)
    return scales
