"""Numbers a + b·√d. They are outside the class, but let us give first values and look for counterexamples."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO


@dataclass(frozen=True)
class Surd:
    """With b ≠ 0, and d no square. Two different roots in one operation raise ArithmeticError."""

    a: fmpq
    b: fmpq
    d: fmpz

    def __add__(self, other: Surd | fmpq) -> Surd | fmpq:
        a, b = self._parts(other)
        return self._made(self.a + a, self.b + b)

    def __mul__(self, other: Surd | fmpq) -> Surd | fmpq:
        a, b = self._parts(other)
        return self._made(self.a * a + self.b * b * self.d, self.a * b + self.b * a)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd(-self.a, -self.b, self.d)

    def __sub__(self, other: Surd | fmpq) -> Surd | fmpq:
        return self + -other

    def __rsub__(self, other: fmpq) -> Surd | fmpq:
        return -self + other

    def __truediv__(self, other: Surd | fmpq) -> Surd | fmpq:
        return self * (ONE / other)

    def __rtruediv__(self, other: fmpq) -> Surd | fmpq:
        norm = self.a**2 - self.b**2 * self.d
        return Surd(self.a / norm, -self.b / norm, self.d) * other

    def __pow__(self, exponent: int) -> Surd | fmpq:
        if exponent <= 0:
            return ONE / self**-exponent if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def _parts(self, other: Surd | fmpq) -> tuple[fmpq, fmpq]:
        if isinstance(other, fmpq):
            return other, ZERO
        if not isinstance(other, Surd) or other.d != self.d:
            raise ArithmeticError("a square root meets another root or a parameter")
        return other.a, other.b

    def _made(self, a: fmpq, b: fmpq) -> Surd | fmpq:
        return Surd(a, b, self.d) if b else a


def square_root(value: fmpq) -> Surd | fmpq:
    d = value.p * value.q
    return fmpq(d.isqrt(), value.q) if d.is_square() else Surd(ZERO, fmpq(1, value.q), d)
