"""The sequences that a formula may name, and the names that it may call them by."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO, real
from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Scalar, Vector, bits, degrees, inner, specialised
from ledin.algebra.recurrences.characteristic import Coefficients, doubled, power_of_z
from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.caches import memoised
from ledin.errors import UndefinedError
from ledin.formulas.tree import Expression, calls_in

HABITS = {
    **dict.fromkeys(("f", "Fib", "fib", "Fibo"), "fibonacci"),
    **dict.fromkeys(("l", "LucasL", "lucasl", "Luc", "luc"), "lucas"),
    "P": "pell",
    "T": "tribonacci",
    "Trib": "tribonacci",
}
_RESERVED = re.compile("[knrwx]|sum|inf|floor|binomial")  # as the plain syntax needs them
_KEPT_TERMS = 5000
_STEPS = 64  # up to here, terms follow one from another


class Rule(NamedTuple):
    """A sequence as it was typed: an equation in one letter, whose highest term is at letter + shift."""

    sides: tuple[Expression, Expression]
    letter: str
    shift: int
    given: Mapping[int, Expression]  # the first terms
    contradicted: tuple[int, ...] = ()  # those of them that break the equation within its stated range


@dataclass(frozen=True, eq=False)
class KnownSequence:
    """w(j) = c1·w(j−1) + … + cd·w(j−d) + constant, with initial terms from w(0).

    After an irregular start that holds only for j ≥ `regular`, and `term` gives what it would be before.
    """

    symbol: str
    coefficients: Coefficients
    initial: tuple[Scalar, ...]
    constant: Scalar = ZERO
    name: str = ""  # from the catalog
    rule: Rule | None = None
    head: Mapping[int, Scalar] = field(default_factory=dict)  # the irregular first terms
    _terms: dict[int, Scalar] = field(default_factory=dict, init=False, repr=False)
    _halves: dict[int, Vector] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def parameters(self) -> set[str]:
        values = (*self.coefficients, *self.initial, self.constant, *self.head.values())
        return {name for value in values for name in degrees(value)}

    @property
    def regular(self) -> int | None:
        return max(self.head) + 1 if self.head else None

    def value(self, j: int) -> Scalar:
        """With the irregular start, before which there is no term."""
        if not self.head or j > max(self.head):
            return self.term(j)
        if j not in self.head:
            raise UndefinedError(f"{self.symbol}({j}) is not defined")
        return self.head[j]

    @cached_property
    def homogeneous(self) -> tuple[Coefficients, tuple[Scalar, ...]]:
        """Coefficients and initial terms without a constant, which costs one more order."""
        if not self.constant:
            return self.coefficients, self.initial
        c, following = self.coefficients, inner(self.coefficients, self.initial[::-1]) + self.constant
        return tuple(a - b for a, b in zip((*c, ZERO), (-ONE, *c), strict=True)), (*self.initial, following)

    @cached_property
    def bits_per_step(self) -> float:
        """How fast the terms lengthen."""
        if any(map(degrees, self.coefficients)):
            return sum(map(bits, self.coefficients))
        return (
            max(bits(weight) for j in (_STEPS, -_STEPS) for weight in power_of_z(self.homogeneous[0], j))
            / _STEPS
        )

    def term(self, j: int) -> Scalar:
        terms = self._terms
        if (found := terms.get(j)) is not None:
            return found
        coefficients, initial = self.homogeneous
        if len(terms) > _KEPT_TERMS:
            terms.clear()
            self._halves.clear()
        if 0 <= j < len(initial):
            found = initial[j]
        elif 0 < j < _STEPS or all(j - i in terms for i in range(1, len(initial) + 1)):
            found = inner(coefficients, [self.term(j - i) for i in range(1, len(initial) + 1)])
        elif -_STEPS < j < 0:
            latest, *between = [self.term(j + i) for i in range(len(initial), 0, -1)]
            found = (latest - inner(coefficients, between)) / coefficients[-1]
        else:
            found = inner(self._weights(j), initial)
        if abs(j) < 10 * _KEPT_TERMS:
            terms[j] = found
        return found

    def _weights(self, j: int) -> Vector:
        """A proof asks for many indices, which share their halves."""
        if not 1 < abs(j) < _KEPT_TERMS * 4:
            return power_of_z(self.homogeneous[0], j)
        half = j // 2 if j > 0 else -(-j // 2)
        if half not in self._halves:
            self._halves[half] = self._weights(half)
        return doubled(self.homogeneous[0], self._halves[half], j - 2 * half)


@dataclass(frozen=True, eq=False)
class Scope:
    """The sequences that are known, and how a typed name finds one."""

    sequences: Mapping[str, KnownSequence]  # by symbol
    labels: Mapping[str, str]  # from a squeezed id, name, alias or A-number to a symbol
    symbols: Mapping[str, str] = field(default_factory=dict)  # by id
    is_stored: bool = False  # in a catalog or a table, U and V are the catalog's, and i and e are letters

    def resolve(self, name: str) -> str | None:
        if name in self.sequences:
            return name
        if name in HABITS:
            return self.labels.get(HABITS[name])
        return self.labels.get(_squeezed(name)) if len(name) > 1 else None

    def plus(self, sequence: KnownSequence) -> Scope:
        """With one more, or with another under a known symbol. An A-number keeps its meaning."""
        sequences, labels = {**self.sequences, sequence.symbol: sequence}, dict(self.labels)
        for label, symbol in self.labels.items() if sequence.symbol in self.sequences else ():
            if symbol == sequence.symbol and re.fullmatch("a[0-9]{6,7}", label):
                labels[label] = label.upper()
                sequences[label.upper()] = replace(self.sequences[symbol], symbol=label.upper())
        return Scope(sequences, labels)

    def used_in(self, *expressions: Expression) -> list[KnownSequence]:
        return list(
            {call.text: self.sequences[call.text] for e in expressions for call in calls_in(e)}.values()
        )

    def parameters_in(self, *expressions: Expression) -> frozenset[str]:
        """Those of the sequences that they use."""
        return frozenset([name for w in self.used_in(*expressions) for name in w.parameters])

    def specialised(self, values: Mapping[str, fmpq]) -> Scope:
        changed = {
            symbol: replace(
                w,
                coefficients=tuple(specialised(c, values) for c in w.coefficients),
                initial=tuple(specialised(term, values) for term in w.initial),
                constant=specialised(w.constant, values),
                head={j: specialised(term, values) for j, term in w.head.items()},
                rule=None,
            )
            for symbol, w in self.sequences.items()
            if w.parameters & values.keys()
        }
        return Scope({**self.sequences, **changed}, self.labels)


HORADAM = KnownSequence(
    "w", (parameter("p"), -parameter("q")), (parameter("a"), parameter("b")), name="Horadam sequence"
)

_P, _RULE = parameter("p"), HORADAM.coefficients
GENERAL = {
    "w": HORADAM,
    "u": KnownSequence("u", _RULE, (ZERO, ONE), name="Lucas sequence of the first kind"),
    "v": KnownSequence("v", _RULE, (fmpq(2), _P), name="Lucas sequence of the second kind"),
}


def catalog_scope(entries: Iterable[NamedSequence]) -> Scope:
    return scope_of(catalog_symbols(entries))


def catalog_symbols(entries: Iterable[NamedSequence]) -> dict[str, NamedSequence]:
    """Each by its symbol. A symbol that cannot be typed, or that is taken, gives way to the id."""
    named: dict[str, NamedSequence] = {}
    for entry in entries:
        symbol = entry.symbol
        if not re.fullmatch("[A-Za-z]+", symbol) or symbol in named or _RESERVED.fullmatch(symbol):
            symbol = _squeezed(entry.id)
            while (
                len(symbol) < 2 or not symbol[0].isalpha() or symbol in named or _RESERVED.fullmatch(symbol)
            ):
                symbol = "seq" + symbol
        named[symbol] = entry
    return named


def scope_of(named: Mapping[str, NamedSequence]) -> Scope:
    sequences = {"w": HORADAM} | {symbol: from_catalog(entry, symbol) for symbol, entry in named.items()}
    sequences |= {symbol: w for symbol, w in GENERAL.items() if symbol not in sequences}
    symbols, labels = {entry.id: symbol for symbol, entry in named.items()}, dict[str, str]()
    for symbol, entry in named.items():
        for label in filter(None, (entry.name, entry.oeis, *entry.aliases)):
            labels.setdefault(_squeezed(label), symbol)
    return Scope(sequences, labels | {_squeezed(name): symbols[name] for name in reversed(symbols)}, symbols)


@memoised(1024)
def from_catalog(entry: NamedSequence, symbol: str) -> KnownSequence:
    w = entry.w
    coefficients, initial = (tuple(real(value) for value in run) for run in (w.coefficients, w.initial))
    return KnownSequence(symbol, coefficients, initial, real(w.constant), entry.name)


def _squeezed(label: str) -> str:
    return re.sub(r"[\s_–-]", "", label).casefold()
