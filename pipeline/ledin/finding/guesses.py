"""The recurrence with the most spare terms, perhaps after a few irregular ones.

The terms are taken from the last one backwards, which gives the order of every tail at once.
"""

from typing import NamedTuple

from flint import fmpq

from ledin.algebra.recurrences.hankel import orders_of, recurrence_of

MIN_SPARE = 2
MAX_ORDER = 500
_FEW = 3  # irregular terms other than 0 may outnumber the spare ones by so many


class Fit(NamedTuple):
    coefficients: tuple[fmpq, ...]
    irregular: int  # first terms that it does not cover
    spare: int


class NoFit(NamedTuple):
    order: int  # no lower one fits all the terms
    more: int  # terms would test that order


def best_fit(terms: list[fmpq]) -> Fit | NoFit:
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
