"""Linear recurrence sequences w(j) = c1·w(j−1) + … + cd·w(j−d) + c, for every integer j.

The state at j is the column (w(j), …, w(j+d−1)), with one more entry that stays 1 when c ≠ 0.
The companion matrix A moves it one place on. As cd ≠ 0, A is invertible and j may be negative.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO, Number, dot
from ledin.errors import InputError

Matrix: TypeAlias = list[list[Number]]


@dataclass(frozen=True)
class Recurrence:
    coefficients: tuple[Number, ...]
    initial: tuple[Number, ...]
    constant: Number = ZERO

    def __post_init__(self) -> None:
        if not self.coefficients:
            raise InputError("a recurrence needs at least one coefficient")
        if not self.coefficients[-1]:
            raise InputError("the last coefficient of a recurrence must not be zero")
        if len(self.initial) != self.order:
            raise InputError(
                f"a recurrence of order {self.order} needs as many initial terms, not {len(self.initial)}"
            )

    def __hash__(self) -> int:
        """A numerator stands for its number, which FLINT is slow to hash."""
        values = (*self.coefficients, *self.initial, self.constant)
        return hash(tuple([value.p if isinstance(value, fmpq) else value for value in values]))

    @staticmethod
    def horadam(a: Number, b: Number, p: Number, q: Number) -> Recurrence:
        """w(0) = a, w(1) = b, w(j) = p·w(j−1) − q·w(j−2). Fibonacci has q = −1."""
        if not q:
            raise InputError("q must not be 0: w(j) = p*w(j-1) - q*w(j-2) would be of first order")
        return Recurrence((p, -q), (a, b))

    @property
    def order(self) -> int:
        return len(self.coefficients)

    @property
    def size(self) -> int:
        """The number of entries in a state."""
        return self.order + bool(self.constant)

    @property
    def is_horadam(self) -> bool:
        return self.order == 2 and not self.constant

    @property
    def pq(self) -> tuple[Number, Number]:
        """p and q of a recurrence of second order."""
        first, second = self.coefficients
        return first, -second

    def matrix(self, h: int = 1) -> Matrix:
        """Return A^h, by repeated squaring."""
        if not h:
            return self._identity()
        step = self._forward() if h > 0 else self._backward()
        power = step
        lower_bits = f"{abs(h):b}".removeprefix("1")
        for bit in lower_bits:
            power = _product(power, power)
            if bit == "1":
                power = _product(power, step)
        return power

    def _identity(self) -> Matrix:
        return [[ONE if i == j else ZERO for j in range(self.size)] for i in range(self.size)]

    def _forward(self) -> Matrix:
        """Return A. Each term moves up a place, and the recurrence gives the last."""
        identity = self._identity()
        added = [self.constant] if self.constant else []
        return [*identity[1 : self.order], [*reversed(self.coefficients), *added], *identity[self.order :]]

    def _backward(self) -> Matrix:
        """Return the inverse of A. The recurrence, solved for its earliest term, gives the first."""
        identity = self._identity()
        added = [self.constant] if self.constant else []
        *others, last = self.coefficients
        earlier = [-value / last for value in (*reversed(others), -ONE, *added)]
        return [earlier, *identity[: self.order - 1], *identity[self.order :]]

    def state(self, j: int) -> list[Number]:
        start = [*self.initial, ONE][: self.size]
        return [dot(row, start) for row in self.matrix(j)]

    def term(self, j: int) -> Number:
        return self.state(j)[0]

    def terms(self, count: int, first: int = 0) -> list[Number]:
        """`count` terms from w(first) on, each from those before it."""
        terms = self.state(first)[: self.order]
        while len(terms) < count:
            terms.append(dot(self.coefficients, terms[: -self.order - 1 : -1]) + self.constant)
        return terms[:count]


def _product(left: Matrix, right: Matrix) -> Matrix:
    columns = list(zip(*right, strict=True))
    return [[dot(row, column) for column in columns] for row in left]


@dataclass(frozen=True)
class NamedSequence:
    """A sequence as a catalog lists it."""

    id: str
    name: str
    aliases: tuple[str, ...]
    symbol: str
    oeis: str
    w: Recurrence
