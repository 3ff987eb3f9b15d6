"""The summand x^k·w(hk+r)^s, written as e·B^k·u with e = (1, 0, …, 0).

The states are the monomials of degree s in the state of the recurrence, B = x·Sym^s(A^h), and u holds
the monomials at index r. With complex parameters each state splits into a real and an imaginary one,
so B is a rational matrix, and the solver works over the rationals. With letters there is only `matrix`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from math import prod
from typing import TypeAlias

from flint import fmpq_mat

from ledin.algebra.numbers.exact import ONE, ZERO, Number, parts
from ledin.algebra.numbers.gaussian import Gaussian
from ledin.algebra.numbers.quotient import letters_in
from ledin.algebra.recurrences.recurrence import Matrix, Recurrence
from ledin.errors import InputError

Exponents: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Summand:
    w: Recurrence
    x: Number = ONE
    h: int = 1
    r: int = 0
    s: int = 1

    def __post_init__(self) -> None:
        if not self.x:
            raise InputError("the weight must not be zero")
        if self.s < 1:
            raise InputError(f"the power must be 1 or more, not {self.s}")

    def __reduce__(self) -> tuple[type[Summand], tuple[object, ...]]:
        """Pickles the parameters alone, as FLINT's matrices cannot be pickled."""
        return Summand, (self.w, self.x, self.h, self.r, self.s)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Kept, as FLINT hashes a rational slowly and a summand is looked up for every stored form."""
        return hash((self.w, self.x, self.h, self.r, self.s))

    @property
    def is_plain(self) -> bool:
        return (self.x, self.h, self.r, self.s) == (ONE, 1, 0, 1)

    @property
    def is_complex(self) -> bool:
        parameters = (self.x, self.w.constant, *self.w.coefficients, *self.w.initial)
        return any(isinstance(value, Gaussian) for value in parameters)

    @cached_property
    def _monomials(self) -> list[tuple[int, ...]]:
        """Each monomial as the sorted places of its s factors; w(hk+r)^s comes first."""
        return list(combinations_with_replacement(range(self.w.size), self.s))

    @cached_property
    def exponents(self) -> list[Exponents]:
        """For each monomial, the exponents of w(hk+r), …, w(hk+r+d−1)."""
        return [tuple(places.count(i) for i in range(self.w.order)) for places in self._monomials]

    @cached_property
    def letters(self) -> frozenset[str]:
        """Those that B has. The first terms may have more."""
        return letters_in((self.x, self.w.constant, *self.w.coefficients))

    def on_monomials(self, A: Matrix) -> Matrix:
        """Return how a linear map of the state acts on the monomials."""
        return _symmetric_power(A, self._monomials)

    def monomials_of(self, state: Sequence[Number]) -> list[Number]:
        return [prod((state[place] for place in places), start=ONE) for places in self._monomials]

    @cached_property
    def matrix(self) -> Matrix:
        """x·Sym^s(A^h), whose entries may be complex or have letters."""
        return [[self.x * entry for entry in row] for row in self.on_monomials(self.w.matrix(self.h))]

    @cached_property
    def B(self) -> fmpq_mat:
        pairs = [list(map(parts, row)) for row in self.matrix]
        if not self.is_complex:
            return fmpq_mat([[real for real, _ in row] for row in pairs])
        upper = [[real for real, _ in row] + [imag for _, imag in row] for row in pairs]
        lower = [[-imag for _, imag in row] + [real for real, _ in row] for row in pairs]
        return fmpq_mat(upper + lower)

    @cached_property
    def columns(self) -> list[fmpq_mat]:
        """The column u; for a complex summand, the two that give its real and its imaginary part."""
        pairs = list(map(parts, self.monomials_of(self.w.state(self.r))))
        reals = [real for real, _ in pairs]
        imags = [imag for _, imag in pairs]
        columns = [reals + [-imag for imag in imags], imags + reals] if self.is_complex else [reals]
        return [fmpq_mat([[entry] for entry in column]) for column in columns]

    def value(self, k: int) -> Number:
        """x^k·w(hk+r)^s, from the definition and without B."""
        return self.x**k * self.w.term(self.h * k + self.r) ** self.s


def is_lucas_weight(typed: object) -> bool:
    return isinstance(typed, str) and typed.replace(" ", "").upper() == "1/V"


def lucas_weight(w: Recurrence, h: int) -> Number:
    """The weight 1/V(h) of the paper's Theorem 6; V is the Lucas sequence 2, p, … of the same p and q."""
    if w.order != 2:
        raise InputError(f"the weight 1/V needs a recurrence of order 2, not {w.order}")
    p, q = w.pq
    V = Recurrence.horadam(ONE + ONE, p, p, q).term(h)
    if not V:
        raise InputError(f"the weight 1/V is undefined: V({h}) = 0 for p = {p}, q = {q}")
    return ONE / V


def _symmetric_power(A: Matrix, monomials: list[tuple[int, ...]]) -> Matrix:
    """Return the action of A on monomials: each row multiplies out a product of rows of A."""
    products: dict[tuple[int, ...], dict[tuple[int, ...], Number]] = {(): {(): ONE}}

    def expand(places: tuple[int, ...]) -> dict[tuple[int, ...], Number]:
        if places not in products:
            product: dict[tuple[int, ...], Number] = defaultdict(lambda: ZERO)
            for monomial, coefficient in expand(places[:-1]).items():
                for place, entry in enumerate(A[places[-1]]):
                    if entry:
                        product[tuple(sorted((*monomial, place)))] += coefficient * entry
            products[places] = product
        return products[places]

    return [[expand(row).get(column, ZERO) for column in monomials] for row in monomials]
