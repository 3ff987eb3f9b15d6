"""The recurrence with the most spare terms, perhaps after a few irregular ones.

The terms are taken from the last one backwards, which gives the order of every tail at once.
"""

from collections.abc import Iterator
from itertools import pairwise, product
from math import comb
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.scalars import Scalar, combination, inner, rationals
from ledin.algebra.recurrences.characteristic import shortest_recurrence
from ledin.algebra.recurrences.hankel import orders_of, recurrence_of
from ledin.questions.language.sequences import Scope

MIN_SPARE = 2
MAX_ORDER = 500
_FEW_TERMS = 20
_SHIFTS = range(12)
_FEW = 3  # irregular terms other than 0 may outnumber the spare ones by so many


class Fit(NamedTuple):
    coefficients: tuple[fmpq, ...]
    irregular: int  # first terms that it does not cover
    spare: int


class NoFit(NamedTuple):
    order: int  # no lower one fits all the terms
    more: int  # terms would test that order


def simple_fit(terms: list[fmpq], scope: Scope) -> Fit | None:
    """For a few terms. A simple shape has fewer free numbers than a general recurrence of its order."""
    shapes = _shapes(terms, scope) if MIN_SPARE < len(terms) <= _FEW_TERMS else ()
    usable = [
        Fit(c, 0, len(terms) - free)
        for c, free in shapes
        if len(terms) - free >= MIN_SPARE and len(c) <= len(terms)
    ]
    return max(usable, key=lambda fit: fit.spare, default=None)


def _shapes(terms: list[fmpq], scope: Scope) -> Iterator[tuple[tuple[fmpq, ...], int]]:
    """The recurrence and the free numbers of a polynomial, of c·r^n + d, and of c·w(n + s) + d."""
    gaps = steps = [b - a for a, b in pairwise(terms)]
    for count in range(1, len(terms)):
        if not any(gaps):
            yield tuple(fmpq((-1) ** i * comb(count, i + 1)) for i in range(count)), count
            break
        gaps = [b - a for a, b in pairwise(gaps)]
    if all(steps) and len({b / a for a, b in pairwise(steps)}) == 1:
        yield (1 + (r := steps[1] / steps[0]), -r), 3
    for w, shift in product((w for w in scope.sequences.values() if w.name and not w.parameters), _SHIFTS):
        values = [w.term(shift + i) for i in range(len(terms))]
        for rows in ([values], [values, list[Scalar]([ONE] * len(terms))]):
            if (weights := combination(rows, terms)) and weights[0]:
                later = [inner(weights, (w.term(shift + i), ONE)) for i in range(2 * len(w.coefficients) + 4)]
                yield tuple(rationals(shortest_recurrence(later)) or ()), len(rows) + 1
                break


def best_fit(terms: list[fmpq]) -> Fit | NoFit:
    """The recurrence that leaves the most terms to spare, or what it would take to find one.

    >>> best_fit([fmpq(t) for t in (2, 1, 3, 4, 7, 11, 18, 29)])
    Fit(coefficients=(1, 1), irregular=0, spare=4)
    """
    orders = orders_of(terms[::-1], MAX_ORDER)
    usable = [
        (count - 2 * order, count, order) for count, (order, is_full) in enumerate(orders, 1) if is_full
    ]
    for spare, count, order in sorted(usable, reverse=True)[:3]:
        irregular = len(terms) - count
        is_supported = spare >= MIN_SPARE and sum(map(bool, terms[:irregular])) <= spare + _FEW
        if is_supported and (coefficients := recurrence_of(terms[irregular:], order)) is not None:
            return Fit(coefficients, irregular, spare)
    order = max(orders[-1][0] if orders else 0, 1)
    return NoFit(order, max(2 * order + MIN_SPARE - len(terms), MIN_SPARE if len(terms) > 3 else 1))
