"""Integer combinations of letters and 1, as in an index, a limit or an exponent.

A floor counts as a letter.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from ledin.caches import memoised
from ledin.errors import LimitError
from ledin.formulas.tree import Expression, Factor, alone, base_of, divided, number, times, variable

MAX_DIVISOR = 60
_MAX_BITS = 20_000
_MAX_INDEX_POWER = 4
_MAX_PRODUCTS = 50

Terms: TypeAlias = tuple[tuple[str, int], ...]
Point: TypeAlias = Mapping[str, int]


class Floor(str):
    """floor(inner/divisor), spelled so that equal floors are equal and sort after the letters."""

    inner: Linear
    divisor: int


class Linear(NamedTuple):
    terms: Terms = ()
    constant: int = 0

    def plus(self, other: Linear | int) -> Linear:
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other)
        mine, theirs = self.terms, other.terms
        return Linear(
            collected(mine + theirs) if mine and theirs else mine or theirs, self.constant + other.constant
        )

    def minus(self, other: Linear) -> Linear:
        return self.plus(other.times(-1))

    def times(self, factor: int) -> Linear:
        return Linear(tuple([(name, c * factor) for name, c in self.terms if factor]), self.constant * factor)

    @property
    def letters(self) -> set[str]:
        found = set()
        for name, _ in self.terms:
            found |= name.inner.letters if isinstance(name, Floor) else {name}
        return found

    @property
    def has_floor(self) -> bool:
        return Floor in [type(name) for name, _ in self.terms]

    def at(self, point: Point) -> int:
        total = self.constant
        for name, c in self.terms:
            total += c * (name.inner.at(point) // name.divisor if isinstance(name, Floor) else point[name])
        return total

    def slope(self, letter: str) -> int | Fraction:
        """The mean growth as the letter goes up by 1."""
        total: int | Fraction = 0
        for name, c in self.terms:
            if isinstance(name, Floor):
                total += Fraction(c * name.inner.slope(letter), name.divisor)
            elif name == letter:
                total += c
        return total

    def period(self, letter: str) -> int:
        """A step of the letter that moves every floor by a whole number."""
        floors = (name for name, _ in self.terms if isinstance(name, Floor) and letter in name.inner.letters)
        period = lcm(*(name.inner.period(letter) * name.divisor for name in floors))
        if period > MAX_DIVISOR:
            raise LimitError(f"the floors together have a period past the limit of {MAX_DIVISOR}")
        return period

    def substituted(self, letter: str, value: Linear) -> Linear:
        total = Linear((), self.constant)
        for name, c in self.terms:
            if isinstance(name, Floor):
                part = floored(name.inner.substituted(letter, value), name.divisor)
            else:
                part = value if name == letter else single(name)
            total = total.plus(part.times(c))
        return total

    def tree(self) -> Expression:
        """With a positive term first, if there is one."""
        return _tree(self)


@memoised(4096)
def _tree(linear: Linear) -> Expression:
    terms = [scaled(c, tree_of(name)) for name, c in linear.terms] + (
        [number(linear.constant)] if linear.constant else []
    )
    terms.sort(
        key=lambda term: term[0].negative or (not term[0].factors and any(c > 0 for _, c in linear.terms))
    )
    return tuple(term[0] for term in terms) or number(0)


@memoised(256, typed=True)
def single(name: str) -> Linear:
    return Linear(((name, 1),))


def letters_in(name: str) -> set[str]:
    return name.inner.letters if isinstance(name, Floor) else {name}


def collected(terms: Iterable[tuple[str, int]]) -> Terms:
    total: dict[str, int] = {}
    for name, c in terms:
        total[name] = total.get(name, 0) + c
    return tuple(sorted([pair for pair in total.items() if pair[1]]))


def floored(inner: Linear, divisor: int) -> Linear:
    """With all that divides evenly taken out."""
    whole = Linear(
        tuple((name, c // divisor) for name, c in inner.terms if not c % divisor), inner.constant // divisor
    )
    rest = tuple((name, c) for name, c in inner.terms if c % divisor)
    if not rest:
        return whole
    common = gcd(divisor, *(c for _, c in rest))
    inner = Linear(tuple((name, c // common) for name, c in rest), inner.constant % divisor // common)
    spelled = "".join(f"{c:+}*{name}" for name, c in inner.terms)
    name = Floor(f"⌊{spelled}{inner.constant:+}/{divisor // common}⌋")
    name.inner, name.divisor = inner, divisor // common
    return whole.plus(single(name))


def tree_of(name: str) -> Expression:
    if not isinstance(name, Floor):
        return variable(name)
    return alone(Factor("floor", inner=divided(name.inner.tree(), number(name.divisor))))


def scaled(c: int, e: Expression) -> Expression:
    return (times(number(abs(c)), e)[0]._replace(negative=c < 0),)


@memoised(4096)
def as_linear(e: Expression) -> Linear | None:
    found = over_a_number(e)
    return found[0] if found and found[1] == 1 else None


def linear_of(e: Expression) -> Linear:
    """Of an index, a limit or an exponent in a prepared tree."""
    linear = as_linear(e)
    assert linear, "prepare lets nothing else through"
    return linear


def over_a_number(e: Expression) -> tuple[Linear, int] | None:
    """In lowest terms, with a positive denominator."""
    total, denominator = Linear(), 1
    for term in e:
        top, bottom = Linear((), int(term.coefficient.p)), int(term.coefficient.q)
        for factor in term.factors:
            found = _factor(factor)
            if not found or (found[0].terms and top.terms):
                return None
            top = found[0].times(top.constant) if found[0].terms else top.times(found[0].constant)
            bottom *= found[1]
        total, denominator = total.times(bottom).plus(top.times(denominator)), denominator * bottom
    common = gcd(denominator, total.constant, *(c for _, c in total.terms))
    terms = tuple((name, c // common) for name, c in total.terms)
    return Linear(terms, total.constant // common), denominator // common


def _factor(factor: Factor) -> tuple[Linear, int] | None:
    found = _base(factor)
    if not found or not factor.exponent:
        return found
    exponent, (base, denominator) = as_linear(factor.exponent), found
    if not exponent or exponent.terms or exponent.constant < 0 or (base.terms and exponent.constant != 1):
        return None
    if (max(abs(base.constant), denominator).bit_length() - 1) * exponent.constant > _MAX_BITS:
        raise LimitError("a power in an index, a limit or an exponent is past the limit of 6,000 digits")
    return Linear(base.terms, base.constant**exponent.constant), denominator**exponent.constant


def _base(factor: Factor) -> tuple[Linear, int] | None:
    if factor.kind == "letter":
        return single(factor.text), 1
    if factor.kind == "number":
        return Linear((), int(factor.text)), 1
    found = over_a_number(factor.inner) if factor.kind in ("group", "floor", "fraction") else None
    if not found or factor.kind == "group":
        return found
    if factor.kind == "floor":
        return floored(*found), 1
    below = over_a_number(factor.parts[0])
    if not below or below[0].terms or not (divisor := below[0].constant):
        return None
    return found[0].times(below[1] if divisor > 0 else -below[1]), found[1] * abs(divisor)


@memoised(1024)
def as_products(e: Expression) -> dict[Terms, int] | None:
    """An index such as m*(n + 1) multiplied out: the whole coefficient of each product of letters."""
    total: dict[Terms, int] = {}
    for term in e:
        found: dict[Terms, int] | None = None if term.denominator else {(): int(term.coefficient.p)}
        for factor in term.factors:
            exponent = as_linear(factor.exponent) if factor.exponent else Linear((), 1)
            if not exponent or exponent.terms or not 0 <= exponent.constant <= _MAX_INDEX_POWER:
                return None
            part = as_products(base_of(factor)) if factor.kind in ("group", "number") else None
            part = {((factor.text, 1),): 1} if factor.kind == "letter" else part
            for _ in range(exponent.constant):
                found = None if found is None or part is None else _multiplied(found, part)
        if found is None:
            return None
        total |= {key: total.get(key, 0) + c for key, c in found.items()}
    return {key: c for key, c in total.items() if c}


def _multiplied(left: dict[Terms, int], right: dict[Terms, int]) -> dict[Terms, int] | None:
    total: dict[Terms, int] = {}
    for a, x in left.items():
        for b, y in right.items():
            key = collected(a + b)
            total[key] = total.get(key, 0) + x * y
    return total if len(total) <= _MAX_PRODUCTS else None


def products_tree(products: Mapping[Terms, int]) -> Expression:
    """The longest products first, but a positive one before all."""
    terms = [
        scaled(c, alone(*(Factor("letter", name, (), number(e) if e > 1 else ()) for name, e in key)))[0]
        for key, c in sorted(products.items(), key=lambda item: (-len(item[0]), item[0]))
        if c
    ]
    return tuple(sorted(terms, key=lambda term: term.negative)) or number(0)
