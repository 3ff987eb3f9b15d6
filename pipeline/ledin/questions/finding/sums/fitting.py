"""From a run of values and their recurrence to a form: in powers c^n and known sequences, or in a new one."""

from collections.abc import Iterator
from itertools import count

from flint import fmpz

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector, combination
from ledin.algebra.recurrences.characteristic import Coefficients, as_polynomial, factors, shortest_recurrence
from ledin.caches import memoised
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Family, Form, Monomial
from ledin.questions.finding.forms.members import member
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import KnownSequence, Scope

_STEPS = (*range(1, 13), *range(-1, -7, -1))  # h, in c^n·w(hn)


class Fitter:
    """Keeps the sequences that it had to define. `taken` holds the letters that they must not be called."""

    def __init__(self, scope: Scope, typed: list[KnownSequence], taken: frozenset[str]) -> None:
        self.scope, self.new = scope, list[KnownSequence]()
        self._known, self._taken = [*typed, *(w for w in scope.sequences.values() if not w.parameters)], taken

    def fitted(self, recurrence: Coefficients, values: Vector, n: str, first: int) -> Form:
        """The values start at n = first, and are at least as many as the order."""
        found = self.in_known(recurrence, values, n, first)
        for w in self.new:
            found = found or _combined(_units(member(w).family, n, 1), values, n, first)
        if found is not None:
            return found
        moved = KnownSequence("", recurrence, tuple(values[: len(recurrence)]))
        symbols = (letter + str(i or "") for i in count() for letter in "auvcdghsyz")
        taken = self._taken.union(*(w.parameters for w in self._known if w.symbol in self._taken))
        symbol = next(s for s in symbols if s not in taken and not self.scope.resolve(s))
        self.new.append(
            KnownSequence(symbol, recurrence, tuple(moved.term(j - first) for j in range(len(recurrence))))
        )
        self.scope = self.scope.plus(self.new[-1])
        return member(self.new[-1]).form(single(n))

    def in_known(self, recurrence: Coefficients, values: Vector, n: str, first: int) -> Form | None:
        basis: list[Form] = []
        for factor, multiplicity in factors(recurrence):
            if not (parts := next(self._spanning(factor, n), None)):
                return None
            powers = (forms.in_powers(n, [*[ZERO] * j, ONE]) for j in range(multiplicity))
            basis += [forms.product([power, part]) for power in powers for part in parts]
        return _combined(basis, values[: len(basis)], n, first)

    def _spanning(self, factor: Coefficients, n: str) -> Iterator[list[Form]]:
        if len(factor) == 1:
            yield [forms.exponential(factor[0], single(n))]
        families = dict.fromkeys(member(w).family for w in self._known if len(w.coefficients) == len(factor))
        own = _discriminant(factor)
        for family in families:  # the roots must lie in one field, so the discriminants differ by a square
            for h in _STEPS if (own * _of_the_family(family)).is_square() else ():
                if (scale := _scale(_stepped(family, h), factor)) is not None:
                    weight = forms.exponential(scale, single(n))
                    yield [forms.product([weight, unit]) for unit in _units(family, n, h)]


def _discriminant(coefficients: Coefficients) -> fmpz:
    """Up to a square. It is 0, which rules nothing out, where a coefficient is no rational number."""
    return f.numer().discriminant() if (f := as_polynomial(coefficients)) else fmpz()


@memoised(256)
def _of_the_family(family: Family) -> fmpz:
    return _discriminant(family.coefficients)


def _units(family: Family, n: str, h: int) -> list[Form]:
    return [{Monomial(atoms=(Atom(family, ((n, h),), i),)): ONE} for i in range(len(family.coefficients))]


def _combined(basis: list[Form], values: Vector, n: str, first: int) -> Form | None:
    rows = [[forms.value_at(part, {n: first + j}) for j in range(len(values))] for part in basis]
    weights = combination(rows, values)
    return None if weights is None else forms.added(map(forms.scaled, basis, weights))


@memoised(1024)
def _stepped(family: Family, h: int) -> Coefficients:
    """The recurrence of every h-th term."""
    return shortest_recurrence(
        [forms.weights_at(family, h * j)[-1] for j in range(2 * len(family.coefficients))]
    )


def _scale(known: Coefficients, wanted: Coefficients) -> Scalar | None:
    """The c that the roots of the one recurrence are multiplied by to give those of the other."""
    if len(known) != len(wanted) or (known[1:] and known[0] ** 2 * wanted[1] != wanted[0] ** 2 * known[1]):
        return None
    ratios = [ONE, *(b / a if a else ZERO for a, b in zip(known, wanted, strict=True))]
    c = next((ratios[i + 1] / ratios[i] for i in range(len(known)) if ratios[i] and ratios[i + 1]), ONE)
    return c if all(a * c**i == b for i, (a, b) in enumerate(zip(known, wanted, strict=True), 1)) else None
