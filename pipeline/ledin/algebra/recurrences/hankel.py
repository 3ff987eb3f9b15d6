"""The shortest recurrence of many rational terms.

Berlekamp and Massey's method meets huge fractions on its way. So it runs modulo a prime, where the order can
only be lower, and the coefficients for that order are then solved for and checked exactly.
"""

from collections.abc import Iterator
from operator import mul
from typing import Any, TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mod_ctx

Element = TypeVar("Element", bound=Any)  # of any field


def connections(terms: list[Element], one: Element) -> Iterator[tuple[int, list[Element]]]:
    """Berlekamp and Massey: after each term, the order so far and 1, −c1, −c2, …."""
    current, earlier, order, gap, last = [one], [one], 0, 1, one
    zero, backwards = one - one, terms[::-1]
    for i in range(len(terms)):
        start = len(terms) - 1 - i
        if (error := sum(map(mul, current, backwards[start : start + order + 1]), zero)) != zero:
            scale, changed = error / last, current + [zero] * (gap + len(earlier) - len(current))
            changed[gap : gap + len(earlier)] = [
                a - scale * b for a, b in zip(changed[gap:], earlier, strict=False)
            ]
            if 2 * order <= i:
                earlier, order, last, gap = current, i + 1 - order, error, 0
            current = changed
        gap += 1
        yield order, current


def orders_of(values: list[fmpq], max_order: int) -> list[tuple[int, bool]]:
    """For each number of terms: the order, and whether the last coefficient is not 0.

    It stops past `max_order`.
    """
    prime = 4_000_000_000_000_000_037
    while not fmpz(prime).is_prime() or any(value.q % prime == 0 for value in values):
        prime += 2
    field, found = fmpz_mod_ctx(prime), []
    for order, current in connections([field(value.p) / field(value.q) for value in values], field(1)):
        found.append((order, order <= max_order and any(c != 0 for c in current[order : order + 1])))
        if order > max_order:
            break
    return found


def recurrence_of(terms: list[fmpq], order: int) -> tuple[fmpq, ...] | None:
    """For an order from `orders_of`, and twice as many terms or more. None if the prime has misled."""
    rows = fmpq_mat(order, order, [terms[i + order - 1 - j] for i in range(order) for j in range(order)])
    c = rows.solve(fmpq_mat(order, 1, terms[order : 2 * order])).entries() if order else []
    residue = (fmpq_poly([1, *(-value for value in c)]) * fmpq_poly(terms)).truncate(len(terms))
    return tuple(c) if residue.degree() < order else None
