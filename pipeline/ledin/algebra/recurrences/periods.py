"""When an integer sequence repeats modulo m.

Modulo p^e, the part of the state that z does not kill has an order that divides p^k·lcm(p^d − 1), over the
degrees d of the factors of the characteristic polynomial modulo p. Primes are taken out of that multiple for
as long as the state still returns. The periods of the prime powers then give that of m.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from math import lcm, prod
from operator import indexOf, mul
from typing import NamedTuple, TypeAlias

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly

from ledin.caches import memoised
from ledin.errors import LimitError

MAX_FACTORED_BITS = 135  # forty digits

_MAX_STEPS = 30_000_000

Integers: TypeAlias = tuple[int, ...]


class Period(NamedTuple):
    start: int
    length: int


@memoised(1)
def period(coefficients: Integers, initial: Integers, modulus: int) -> Period:
    """The least start, and the least length.

    >>> period((1, 1), (0, 1), 10), period((2,), (1,), 24)
    (Period(start=0, length=60), Period(start=3, length=2))
    """
    parts = [
        _of_a_prime_power(coefficients, initial, p, e) for p, e in _primes(modulus).items() if coefficients
    ]
    return Period(max([0, *(part.start for part in parts)]), lcm(*[part.length for part in parts]))


def residues_of(coefficients: Integers, initial: Integers, modulus: int) -> Iterator[int]:
    """The terms modulo m, without end."""
    state, weights = [term % modulus for term in initial], coefficients[::-1]
    if len(state) == 2:  # the tables spend most of their time here
        (a, b), (q, p) = state, weights
        while True:
            yield a
            a, b = b, (p * b + q * a) % modulus
    while True:
        state.append(sum(map(mul, weights, state)) % modulus)
        yield state.pop(0)


@memoised(2048)
def first_zero(coefficients: Integers, initial: Integers, modulus: int) -> int | None:
    """The least n ≥ 1 at which the modulus divides the term. There is none if a divisor of it has none."""
    if any(first_zero(coefficients, initial, modulus // p) is None for p in _primes(modulus)):
        return None
    reach = sum(period(coefficients, initial, modulus))
    with suppress(ValueError):
        return 1 + indexOf(
            islice(residues_of(coefficients, initial, modulus), 1, 1 + min(reach, _MAX_STEPS)), 0
        )
    if reach > _MAX_STEPS:
        raise LimitError(f"modulo {modulus}, no term is 0 within the limit of {_MAX_STEPS:,} terms")
    return None


def residue_at(coefficients: Integers, initial: Integers, modulus: int, j: int) -> int:
    weights = _power(coefficients, j, modulus)
    return sum(map(mul, weights, initial)) % modulus


@memoised(1024)
def _of_a_prime_power(coefficients: Integers, initial: Integers, p: int, e: int) -> Period:
    """Return the start and the length of the repeat modulo p^e."""
    order = len(coefficients)
    modulus = p**e
    settled = 0 if coefficients[-1] % p else order * e  # by then the part that z kills is gone
    terms = list(islice(residues_of(coefficients, initial, modulus), settled + 2 * order))

    def returns(start: int, weights: list[int]) -> bool:
        return all(
            sum(map(mul, weights, terms[j:])) % modulus == terms[j] for j in range(start, start + order)
        )

    primes = _multiple_of_the_period(coefficients, p, e)
    length = prod(prime**count for prime, count in primes.items())
    for prime in primes:
        while not length % prime and returns(settled, _power(coefficients, length // prime, modulus)):
            length //= prime
    weights = _power(coefficients, length, modulus)
    return Period(next(start for start in range(settled + 1) if returns(start, weights)), length)


def _multiple_of_the_period(coefficients: Integers, p: int, e: int) -> Counter[int]:
    """Return the prime factors of p^k·lcm(p^d − 1)."""
    primes = Counter[int]()
    _, factors = _ring(p)([*(-c for c in reversed(coefficients)), 1]).factor()
    for factor, multiplicity in factors:
        primes |= _of_the_units(p, factor.degree())
        primes[p] = max(primes[p], e - 1 + (int(multiplicity) - 1).bit_length())
    return primes


def _power(coefficients: Integers, exponent: int, modulus: int) -> list[int]:
    """z^exponent modulo the characteristic polynomial and a number."""
    if modulus == 1:
        return []
    ring = _ring(modulus)
    f = ring([*(-c for c in reversed(coefficients)), 1])
    return list(map(int, (ring.gen() % f).pow_mod(exponent, f).coeffs()))


_ring = memoised(1024)(fmpz_mod_poly_ctx)


@memoised(1024)
def _of_the_units(p: int, d: int) -> Counter[int]:
    """The primes of p^d − 1, from its cyclotomic parts."""
    return sum(
        (_primes(int(fmpz_poly.cyclotomic(i)(p))) for i in range(1, d + 1) if not d % i), Counter[int]()
    )


@memoised(2048)
def _primes(whole: int) -> Counter[int]:
    if whole.bit_length() > MAX_FACTORED_BITS and not all(
        p.is_probable_prime() for p, _ in fmpz(whole).factor_smooth(20)
    ):
        raise LimitError("this period needs the factors of a number past the limit of 40 digits")
    return Counter({int(prime): int(count) for prime, count in fmpz(whole).factor()})
