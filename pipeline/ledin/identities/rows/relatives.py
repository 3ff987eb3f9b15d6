"""The sequences that a result about some others may be written in.

A task gets only these. So what it wrote stays valid when the catalog gains or loses any other sequence.
"""

from collections.abc import Collection, Iterable
from math import gcd, isqrt, prod

from ledin.algebra.recurrences.characteristic import as_polynomial, factors
from ledin.catalog import NamedSequence
from ledin.questions.language.sequences import catalog_symbols, from_catalog


class Relatives:
    def __init__(self, sequences: Iterable[NamedSequence]) -> None:
        self._named = catalog_symbols(sequences)
        self._by_id = {w.id: w for w in self._named.values()}
        self._discriminants = {name: _discriminants(w) for name, w in self._by_id.items()}

    def of(self, ids: Collection[str]) -> dict[str, NamedSequence]:
        """By symbol. Without ids, it is all of them.

        The roots of a closed form lie in the field of the summand's roots. Another sequence's roots can lie
        there only if its discriminant is a square times primes that divide the summand's discriminants. So
        the Lucas numbers (5) are related to the Fibonacci numbers (5), and the Pell numbers (8) are not.
        """
        primes = prod(d for name in ids for d in self._discriminants[name])
        rules = {self._by_id[name].w.coefficients for name in ids}
        return {
            symbol: w
            for symbol, w in self._named.items()
            if not ids
            or w.w.coefficients in rules
            or any(_is_a_square_without(primes, d) for d in self._discriminants[w.id])
        }


def _discriminants(w: NamedSequence) -> list[int]:
    """Those of the irreducible factors of its recurrence that are not linear, without their signs."""
    polynomials = (as_polynomial(factor) for factor, _ in factors(from_catalog(w, "w").coefficients))
    return [abs(int(f.numer().discriminant())) for f in polynomials if f and f.degree() > 1]


def _is_a_square_without(primes: int, number: int) -> bool:
    while (shared := gcd(primes, number)) > 1:
        number //= shared
    return isqrt(number) ** 2 == number
