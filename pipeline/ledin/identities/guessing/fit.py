"""The recurrence with the most spare terms, perhaps after a few irregular ones.

Berlekamp and Massey's method runs from the last term backwards, modulo a prime, and so finds the order of
every tail at once. The best tail is then solved and checked exactly.
"""

from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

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
    prime = 4_000_000_000_000_000_037
    while not fmpz(prime).is_prime() or any(term.q % prime == 0 for term in terms):
        prime += 2
    orders = _orders(
        [int(term.p % prime) * pow(int(term.q % prime), -1, prime) % prime for term in reversed(terms)], prime
    )
    usable = [
        (count - 2 * order, count, order) for count, (order, is_full) in enumerate(orders, 1) if is_full
    ]
    for spare, count, order in sorted(usable, reverse=True)[:3]:
        irregular = len(terms) - count
        is_supported = spare >= MIN_SPARE and sum(map(bool, terms[:irregular])) <= spare + _FEW
        if is_supported and (coefficients := _solved(terms[irregular:], order)) is not None:
            return Fit(coefficients, irregular, spare)
    order = max(orders[-1][0] if orders else 0, 1)
    return NoFit(order, max(2 * order + MIN_SPARE - len(terms), MIN_SPARE if len(terms) > 3 else 1))


def _orders(terms: list[int], prime: int) -> list[tuple[int, bool]]:
    """For each number of terms: the order, and whether the last coefficient is not 0."""
    current, earlier, order, gap, last = [1], [1], 0, 1, 1
    backwards, found = terms[::-1], []
    for i in range(len(terms)):
        start = len(terms) - 1 - i
        if error := sum(map(mul, current, backwards[start : start + order + 1])) % prime:
            scale, changed = (
                error * pow(last, -1, prime) % prime,
                current + [0] * (gap + len(earlier) - len(current)),
            )
            changed[gap : gap + len(earlier)] = [
                (a - scale * b) % prime for a, b in zip(changed[gap:], earlier, strict=False)
            ]
            if 2 * order <= i:
                earlier, order, last, gap = current, i + 1 - order, error, 0
            current = changed
        gap += 1
        found.append((order, order <= MAX_ORDER and any(current[order : order + 1])))
        if order > MAX_ORDER:
            break
    return found


def _solved(terms: list[fmpq], order: int) -> tuple[fmpq, ...] | None:
    rows = fmpq_mat(order, order, [terms[i + order - 1 - j] for i in range(order) for j in range(order)])
    c = rows.solve(fmpq_mat(order, 1, terms[order : 2 * order])).entries() if order else []
    residue = (fmpq_poly([1, *(-value for value in c)]) * fmpq_poly(terms)).truncate(len(terms))
    return tuple(c) if residue.degree() < order else None
