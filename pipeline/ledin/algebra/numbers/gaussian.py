"""Gaussian rationals, which mix freely with FLINT's rationals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq, fmpz

_ZERO = fmpq(0)
_ONE = fmpq(1)


@dataclass(frozen=True)
class Gaussian:
    """real + imag·i with imag ≠ 0. A result whose imaginary part vanishes is a plain rational."""

    real: fmpq
    imag: fmpq

    def __add__(self, other: Constant | int) -> Constant:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        real, imag = _parts(other)
        return from_parts(self.real + real, self.imag + imag)

    def __mul__(self, other: Constant | int) -> Constant:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        real, imag = _parts(other)
        return from_parts(self.real * real - self.imag * imag, self.real * imag + self.imag * real)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Constant:
        return Gaussian(-self.real, -self.imag)

    def __sub__(self, other: Constant | int) -> Constant:
        return self + -other

    def __rsub__(self, other: Constant | int) -> Constant:
        return -self + other

    def __truediv__(self, other: Constant) -> Constant:
        return self * (_ONE / other)

    def __rtruediv__(self, other: Constant | int) -> Constant:
        norm = self.real**2 + self.imag**2
        return Gaussian(self.real / norm, -self.imag / norm) * other

    def __pow__(self, exponent: int) -> Constant:
        if exponent <= 0:
            return _ONE / self**-exponent if exponent else _ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __str__(self) -> str:
        size = "" if abs(self.imag) == 1 else abs(self.imag)
        sign = "-" if self.imag < 0 else "+" if self.real else ""
        return f"{self.real or ''}{sign}{size}i"


Constant: TypeAlias = fmpq | Gaussian
_OPERANDS = (fmpq, Gaussian, int, fmpz)
IMAGINARY_UNIT = Gaussian(_ZERO, _ONE)


def from_parts(real: fmpq, imag: fmpq = _ZERO) -> Constant:
    return Gaussian(real, imag) if imag else real


def _parts(value: Constant | int) -> tuple[fmpq, fmpq]:
    return (value.real, value.imag) if isinstance(value, Gaussian) else (fmpq(value), _ZERO)
