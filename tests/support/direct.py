"""Sums term by term, in SymPy's Gaussian rationals. No arithmetic here comes from the package."""

import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod

from sympy import QQ, QQ_I

import ledin


def exact(value):
    """From an int, a Fraction, the text of one, or a ledin.Complex."""
    value = Fraction(value) if isinstance(value, str) else value
    return QQ_I(*(QQ(part.numerator, part.denominator) for part in (value.real, value.imag)))


def plain(value):
    real, imag = (Fraction(int(part.numerator), int(part.denominator)) for part in (value.x, value.y))
    return ledin.Complex(real, imag) if imag else real


def gaussian(real, imag):
    return ledin.Complex(Fraction(real), Fraction(imag))


@dataclass(frozen=True)
class Case:
    """Σ f(k)·x^k·w(hk+r)^s, where f is k^m unless a polynomial is given."""

    coefficients: tuple
    initial: tuple
    constant: object = 0
    m: int = 0
    x: object = 1
    h: int = 1
    r: int = 0
    s: int = 1
    polynomial: tuple | None = None

    @property
    def sequence(self):
        return ledin.recurrence(self.coefficients, self.initial, self.constant)

    @property
    def options(self):
        weight = {"polynomial": self.polynomial} if self.polynomial else {"m": self.m}
        return {**weight, "weight": self.x, "step": self.h, "shift": self.r, "power": self.s}

    def form(self):
        return ledin.closed_form(self.sequence, **self.options)

    @cached_property
    def _terms(self):
        return dict(enumerate(map(exact, self.initial)))

    def w(self, j):
        terms, c, d = self._terms, [exact(value) for value in self.coefficients], len(self.coefficients)
        while j not in terms:
            i = max(terms) + 1 if j > 0 else min(terms) - 1 + d
            known = sum((c[t] * terms.get(i - 1 - t, 0) for t in range(d)), exact(self.constant))
            if j > 0:
                terms[i] = known
            else:
                terms[i - d] = (terms[i] - known) / c[-1]
        return terms[j]

    def direct(self, n):
        f = list(map(exact, self.polynomial or [0] * self.m + [1]))
        terms = (
            _at(f, k) * exact(self.x) ** k * self.w(self.h * k + self.r) ** self.s for k in range(1, n + 1)
        )
        return plain(sum(terms, exact(0)))

    def strict(self, terms, constant, n):
        """The value of a strict form, read as the interface defines it."""
        total = exact(0)
        for exponents, coefficients in terms.items():
            monomial = prod(self.w(self.h * n + self.r + i) ** e for i, e in enumerate(exponents) if e)
            total += _at(list(map(exact, coefficients)), n) * monomial
        return plain(exact(self.x) ** n * total + exact(constant))


def _at(coefficients, n):
    return sum((c * n**j for j, c in enumerate(coefficients)), exact(0))


def horadam(a, b, p, q, **options):
    return Case((p, -Fraction(q)), (a, b), **options)


def fibonacci(**options):
    return horadam(0, 1, 1, -1, **options)


# Recurrences with roots such as 1, −1, 2 and 1/2, some repeated: with the weights below they degenerate.
_SPECIAL = [(1,), (2,), (3, -2), (2, -1), (1, 2), (0, 1), (1, -1), (4, -4), (3, -3, 1), (1, 1, -1), (0, 0, 1)]


def random_case(seed, kind="rational"):
    """`kind` is "integer", "rational" or "complex"."""
    rng = random.Random(f"{kind} {seed}")

    def number(nonzero=False):
        real = Fraction(rng.choice([-3, -2, -1, 1, 2, 3] + [0] * (not nonzero)))
        if kind == "complex" and rng.random() < 0.4:
            return gaussian(real, rng.choice([-1, 1, 2, "1/2"]))
        return real if kind == "integer" else real / rng.choice([1, 1, 1, 2, 3])

    order = rng.choice([1, 2, 2, 2, 3, 4])
    coefficients = (*(number() for _ in range(order - 1)), number(nonzero=True))
    if rng.random() < 0.45:
        coefficients = rng.choice(_SPECIAL)
    low = 0 if kind == "integer" else -3
    return Case(
        coefficients,
        tuple(number() for _ in coefficients),
        constant=number() if rng.random() < 0.25 else 0,
        m=rng.randint(0, 5),
        x=rng.choice([1, 1, 1, -1, 2 if kind == "integer" else Fraction(1, 2), number(nonzero=True)]),
        h=rng.choice([1, 1, 2, rng.randint(low, 4)]),
        r=rng.randint(low, 3),
        s=rng.choice([1, 1, 2, 3 if len(coefficients) < 3 else 1]),
        polynomial=tuple(number().real for _ in range(3)) if rng.random() < 0.2 else None,
    )
