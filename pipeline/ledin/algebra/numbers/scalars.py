"""The numbers of a typed formula: rationals, rational functions of parameters, and square roots of both."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import prod
from operator import mul
from typing import TypeAlias, cast

from flint import fmpq, fmpq_mat

from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.algebra.numbers.gaussian import Gaussian
from ledin.algebra.numbers.parameters import (
    Rational,
    RationalFunction,
    added_up,
    quotient,
    top_and_bottom,
)
from ledin.algebra.numbers.quotient import Quotient, total
from ledin.algebra.numbers.surds import Surd, radicand, square_root

Scalar: TypeAlias = fmpq | RationalFunction | Surd
Vector: TypeAlias = list[Scalar]
_RATIONAL = frozenset([fmpq])
_BITS_OF_ANY_LETTER = 1000  # so that a number is the better pivot


def degrees(value: Scalar) -> dict[str, int]:
    """Of the numerator and the denominator together, in each parameter that there is."""
    if isinstance(value, fmpq):
        return {}
    if isinstance(value, Surd):
        parts = list(map(degrees, value.pieces()))
        return {name: max(other.get(name, 0) for other in parts) for part in parts for name in part}
    return value.degrees


def bits(value: Scalar | Number) -> int:
    """A rough length."""
    if isinstance(value, Gaussian):
        return bits(value.real) + bits(value.imag)
    if isinstance(value, Quotient):
        return len(value.top) + len(value.bottom) + _BITS_OF_ANY_LETTER
    if isinstance(value, fmpq):
        return value.p.bit_length() + value.q.bit_length() - 1
    if isinstance(value, Surd):
        return sum(bits(piece) + 2 for piece in value.pieces())
    return sum(map(bits, numbers := value.top.coeffs() + value.bottom.coeffs())) + 12 * len(numbers) - 13


def monomial_count(value: Scalar) -> int:
    if isinstance(value, fmpq):
        return 1 + bool(value)
    pieces = value.pieces() if isinstance(value, Surd) else [value]
    return sum(len(side) for piece in pieces for side in top_and_bottom(piece))


def inner(left: Iterable[Scalar], right: Iterable[Scalar]) -> Scalar:
    """The sum of the products, as far as both reach."""
    return cast(Scalar, sum(map(mul, left, right), ZERO))


def added(terms: list[Scalar]) -> Scalar:
    """Many terms are added in halves, which keeps the denominators small for longest."""
    if any(isinstance(term, Quotient) for term in terms[-1:]):
        return cast(Scalar, total(cast(list[Number], terms)))
    if (
        len(terms) > 4
        and isinstance(terms[-1], RationalFunction)
        and not any(isinstance(t, Surd) for t in terms)
    ):
        return added_up(cast(list[Rational], terms))
    if len(terms) > 64:
        return added(terms[: len(terms) // 2]) + added(terms[len(terms) // 2 :])
    return sum(terms[1:], terms[0]) if terms else ZERO


def rationals(values: Iterable[Scalar]) -> list[fmpq] | None:
    """The values, if none has a parameter."""
    listed = list(values)
    return cast("list[fmpq]", listed) if _RATIONAL.issuperset(map(type, listed)) else None


def combination(rows: Sequence[Sequence[Scalar]], target: Sequence[Scalar]) -> Vector | None:
    """Weights for the rows that add up to the target, or None if there are none."""
    system = [list(equation) for equation in zip(*rows, target, strict=True)]
    weights: Vector = [ZERO] * len(rows)
    for equation in _reduced(system):
        pivot = next((i for i, entry in enumerate(equation) if entry), None)
        if pivot == len(rows):
            return None
        if pivot is not None:
            weights[pivot] = equation[-1]
    return weights


def _reduced(rows: list[Vector]) -> Sequence[Sequence[Scalar]]:
    """Return the reduced row echelon form. With parameters, each pivot is the shortest that there is."""
    if not rows:
        return []
    if entries := rationals(entry for row in rows for entry in row):
        return fmpq_mat(len(rows), len(rows[0]), entries).rref()[0].tolist()
    done: list[Vector] = []
    for column in range(len(rows[0])):
        usable = [row for row in rows if row[column]]
        if not usable:
            continue
        chosen = min(usable, key=lambda row: bits(row[column]))
        rows.remove(chosen)
        pivot = [entry / chosen[column] for entry in chosen]
        for row in (*done, *rows):
            if factor := row[column]:
                row[:] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
        done.append(pivot)
    return done


def specialised(value: Scalar, values: Mapping[str, fmpq]) -> Scalar:
    """Return the value with numbers for some of its parameters. Raises ZeroDivisionError at a pole."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, Surd):
        total: Scalar = ZERO
        for generators, coefficient in value.parts.items():
            roots = (square_root(specialised(radicand((g,)), values)) for g in generators)
            total = total + prod(roots, start=ONE) * specialised(coefficient, values)
        return total
    if values.keys().isdisjoint(value.degrees):
        return value
    given = dict[str | int, fmpq](values.items())
    return quotient(value.top.subs(given)) / quotient(value.bottom.subs(given))
