"""Numbers with square roots, in the field that those generate.

A value is Σ c·√(product of generators). A generator is a prime, −1, or one polynomial in the parameters that
is no square. Such roots are independent, so two values are equal just when their parts are.

>>> square_root(fmpq(2)) * square_root(fmpq(12)) == 2 * square_root(fmpq(6))
True
"""

from __future__ import annotations

from math import prod
from typing import TypeAlias, cast

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import Rational, RationalFunction
from ledin.caches import memoised
from ledin.errors import LimitError, UnknownValueError

Generator: TypeAlias = int | RationalFunction
Key: TypeAlias = frozenset[Generator]

MAX_RADICAND_BITS = 130  # it must be factored
MAX_GENERATORS = 6
_KEPT_POWERS = 8
_NONE: Key = frozenset()


class Surd:
    """It has a root. A result without one is a rational number or function."""

    _powers: tuple[
        Surd | Rational, ...
    ] = ()  # from the square on, as a proof asks for them one after another

    def __init__(self, parts: dict[Key, Rational]) -> None:
        self._parts = parts

    @property
    def parts(self) -> dict[Key, Rational]:
        return self._parts

    def __add__(self, other: Surd | Rational | int) -> Surd | Rational:
        total = dict(self.parts)
        for key, c in parts_of(other).items():
            total[key] = total[key] + c if key in total else c
        return _made(total)

    def __mul__(self, other: Surd | Rational | int) -> Surd | Rational:
        total: dict[Key, Rational] = {}
        for b, y in parts_of(other).items():
            for a, x in self.parts.items():
                c, key = x * y * radicand(a & b) if a & b else x * y, a ^ b
                total[key] = total[key] + c if key in total else c
        return _made(total)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd({key: -c for key, c in self.parts.items()})

    def __sub__(self, other: Surd | Rational | int) -> Surd | Rational:
        return self + -other

    def __rsub__(self, other: Rational | int) -> Surd | Rational:
        return -self + other

    def __truediv__(self, other: Surd | Rational | int) -> Surd | Rational:
        return self * (ONE / other)

    def __rtruediv__(self, other: Rational | int) -> Surd | Rational:
        conjugate = self.conjugate(self.generators[0])
        return conjugate * other / (self * conjugate)

    def __pow__(self, exponent: int) -> Surd | Rational:
        if exponent <= 1:
            return self if exponent == 1 else (ONE / self) ** -exponent if exponent else ONE
        if exponent <= _KEPT_POWERS:
            while len(self._powers) < exponent - 1:
                self._powers += (self * (self._powers[-1] if self._powers else self),)
            return self._powers[exponent - 2]
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self.parts == other.parts

    def __hash__(self) -> int:
        """A numerator stands for its fraction, which FLINT is slow to hash."""
        return sum([hash((key, c.p if isinstance(c, fmpq) else c)) for key, c in self.parts.items()])

    def __repr__(self) -> str:
        return " + ".join(sorted(f"{c}*sqrt({radicand(key)})" for key, c in self.parts.items()))

    @property
    def generators(self) -> list[Generator]:
        return _in_order(_NONE.union(*self.parts))

    def pieces(self) -> list[Rational]:
        """Its coefficients, and what it takes the roots of."""
        return [*self.parts.values(), *[radicand((g,)) for g in self.generators]]

    def conjugate(self, generator: Generator) -> Surd:
        return cast(Surd, _made({key: -c if generator in key else c for key, c in self.parts.items()}))


class _Quadratic(Surd):
    """u + v·√key, where v is not 0. Most values have one root only, and their arithmetic is shorter."""

    def __init__(self, u: Rational, v: Rational, key: Key) -> None:
        self.u, self.v, self.key = u, v, key

    @property
    def parts(self) -> dict[Key, Rational]:
        return {_NONE: self.u, self.key: self.v} if self.u else {self.key: self.v}

    def __add__(self, other: Surd | Rational | int) -> Surd | Rational:
        if not isinstance(other, Surd):
            return _Quadratic(self.u + other, self.v, self.key)
        if not isinstance(other, _Quadratic) or other.key != self.key:
            return super().__add__(other)
        u, v = self.u + other.u, self.v + other.v
        return _Quadratic(u, v, self.key) if v else u

    def __mul__(self, other: Surd | Rational | int) -> Surd | Rational:
        u, v, key = self.u, self.v, self.key
        if not isinstance(other, Surd):
            return _Quadratic(u * other, v * other, key) if other else ZERO
        if not isinstance(other, _Quadratic) or other.key != key:
            return super().__mul__(other)
        u, v = u * other.u + v * other.v * radicand(key), u * other.v + v * other.u
        return _Quadratic(u, v, key) if v else u

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return _Quadratic(-self.u, -self.v, self.key)

    def __rtruediv__(self, other: Surd | Rational | int) -> Surd | Rational:
        """Python also calls this for a Surd with several roots, as a subclass goes first."""
        u, v = self.u, self.v
        size = u * u - v * v * radicand(self.key)
        return _Quadratic(u / size, -v / size, self.key) * other


def parts_of(value: Surd | Rational | int) -> dict[Key, Rational]:
    return (
        value.parts if isinstance(value, Surd) else {_NONE: fmpq(value) if isinstance(value, int) else value}
    )


@memoised(256)
def radicand(generators: Key | tuple[Generator]) -> Rational:
    product: Rational = ONE
    for generator in generators:
        product = product * generator
    return product


@memoised(256)
def _in_order(generators: Key) -> list[Generator]:
    return sorted(generators, key=str)


def root_of(key: Key) -> Surd | Rational:
    """The square root of the product of these generators."""
    return _Quadratic(ZERO, ONE, key) if key else ONE


def square_root(value: Surd | Rational) -> Surd | Rational:
    """The principal one. Raises ArithmeticError where it is not in such a field."""
    if isinstance(value, Surd):
        raise UnknownValueError("a root within a root has no exact value here")
    if isinstance(value, RationalFunction):
        if not value.bottom.is_one() or not any(count % 2 for _, count in value.top.factor()[1]):
            raise UnknownValueError("this root of parameters depends on their signs")
        return root_of(frozenset([value]))
    return _of_a_fraction(int(value.p), int(value.q))


@memoised(64)
def _of_a_fraction(top: int, bottom: int) -> Surd | Rational:
    whole = fmpz(abs(top * bottom))
    if not whole.is_square() and whole.bit_length() > MAX_RADICAND_BITS:
        raise LimitError("a number under a root is past the limit of 39 digits")
    odd = [] if whole.is_square() else [int(prime) for prime, count in whole.factor() if count % 2]
    return _made({frozenset(odd + ([-1] if top < 0 else [])): fmpq((whole // prod(odd)).isqrt(), bottom)})


def norm(value: Surd | Rational) -> Rational:
    """A multiple without roots, which is 0 wherever the value is."""
    while isinstance(value, Surd):
        value = value * value.conjugate(value.generators[0])
    return value


def is_real(value: Surd | Rational) -> bool:
    """Whether it is a real number, without parameters."""
    return all(
        isinstance(c, fmpq) and all(isinstance(g, int) and g > 0 for g in key)
        for key, c in parts_of(value).items()
    )


def sign(value: Surd | Rational) -> int:
    """Exactly: of a + b·√g with unlike signs, a² − b²·g tells which is larger."""
    if isinstance(value, fmpq):
        return (value > 0) - (value < 0)
    if not isinstance(value, Surd) or not is_real(value):
        raise UnknownValueError("only a real number has a sign")
    g = value.generators[0]
    a = sign(_made({key: c for key, c in value.parts.items() if g not in key}))
    b = sign(_made({key - {g}: c for key, c in value.parts.items() if g in key}))
    return b if a * b >= 0 else a * sign(value * value.conjugate(g))


def floor(value: Surd | Rational) -> fmpz:
    if isinstance(value, fmpq):
        return value.floor()
    if not is_real(value):
        raise UnknownValueError("only a real number has a floor")
    squares = ((sign(c), c * c * radicand(key)) for key, c in parts_of(value).items())
    above = sum((s * floor(square).isqrt() + 1 for s, square in squares), fmpz())
    while sign(value - fmpq(above)) < 0:
        above -= 1
    return above


def _made(parts: dict[Key, Rational]) -> Surd | Rational:
    parts = {key: c for key, c in parts.items() if c}
    if not any(parts):
        return parts.get(_NONE, ZERO)
    if len(parts) > 2 and len(_NONE.union(*parts)) > MAX_GENERATORS:
        raise LimitError(f"the square roots are past the limit of {MAX_GENERATORS} primes")
    if len({g for key in parts for g in key if not isinstance(g, int)}) > 1:
        raise UnknownValueError("two different roots of parameters may depend on one another")
    if len(parts) == 1 + (_NONE in parts):
        return _Quadratic(parts.get(_NONE, ZERO), parts[key := max(parts)], key)
    return Surd(parts)


PHI = (square_root(fmpq(5)) + 1) / fmpq(2)
PSI = 1 - PHI
