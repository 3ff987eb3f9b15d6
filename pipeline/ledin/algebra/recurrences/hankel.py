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
    """Yield, after each term, the order so far and the polynomial 1, −c1, −c2, …, by Berlekamp and Massey."""
    zero = one - one
    backwards = terms[::-1]
    current = [one]
    order = 0
    # The polynomial before the order last grew, its error then, and the number of terms since.
    earlier, earlier_error, gap = [one], one, 1
    for i in range(len(terms)):
        start = len(terms) - 1 - i
        error = sum(map(mul, current, backwards[start : start + order + 1]), zero)
        if error != zero:
            scale = error / earlier_error
            corrected = current + [zero] * (gap + len(earlier) - len(current))
            for place, coefficient in enumerate(earlier, gap):
                corrected[place] = corrected[place] - scale * coefficient
            if 2 * order <= i:
                earlier, earlier_error, gap = current, error, 0
                order = i + 1 - order
            current = corrected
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
