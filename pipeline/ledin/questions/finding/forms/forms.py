"""Expressions multiplied out: sums of coefficient·Π letter^j·Π base^letter·Π u(linear).

A family is a recurrence, and u_0, …, u_(d−1) are its sequences that start like the unit vectors. Every shift
of every sequence of the family is a combination of those, so a form holds no shifts until its terms are
named. Keys are strings with their value attached, as FLINT's numbers are slow to hash.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias, TypeVar

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.polynomials import polynomial_from
from ledin.algebra.numbers.scalars import Scalar, Vector, inner, rationals
from ledin.algebra.recurrences.characteristic import Coefficients, power_of_z
from ledin.caches import memoised
from ledin.errors import LimitError
from ledin.questions.language.linear import Linear, Point, Terms, collected, letters_in, single

MAX_PAIRS = 400_000  # of terms, in one product

Key = TypeVar("Key")


class Family(str):
    coefficients: Coefficients


class Base(str):
    value: Scalar


class Atom(NamedTuple):
    """u_place(index) of a Family. Once named, it is symbol(index + place)."""

    sequence: str
    index_terms: Terms
    place: int


class Monomial(NamedTuple):
    powers: Terms = ()
    bases: tuple[tuple[str, Base], ...] = ()  # by letter
    atoms: tuple[Atom, ...] = ()  # sorted, with repeats


Form: TypeAlias = dict[Monomial, Scalar]
UNIT = Monomial()


def family_of(coefficients: Coefficients) -> Family:
    family = Family(repr(coefficients))
    family.coefficients = coefficients
    return family


def constant(value: Scalar) -> Form:
    return {UNIT: value} if value else {}


def polynomial(linear: Linear) -> Form:
    return {Monomial(((name, 1),)): fmpq(c) for name, c in linear.terms} | constant(fmpq(linear.constant))


def exponential(base: Scalar, exponent: Linear) -> Form:
    bases = tuple((name, key) for name, c in exponent.terms if (key := _base(base**c)) != "1")
    return {Monomial(bases=bases): base**exponent.constant}


def sequence(family: Family, start: Vector, index: Linear) -> Form:
    """The sequence of the family with these first terms."""
    if not index.terms:
        return constant(inner(weights_at(family, index.constant), start))
    if len(start) == 1:
        return scaled(exponential(family.coefficients[0], index), start[0])
    if index.constant:
        start = [inner(weights_at(family, index.constant + i), start) for i in range(len(start))]
    return {Monomial(atoms=(Atom(family, index.terms, i),)): c for i, c in enumerate(start) if c}


def unit_sequence(atom: Atom, index: Linear) -> Form:
    family = family_in(atom)
    return sequence(
        family, [ONE if i == atom.place else ZERO for i in range(len(family.coefficients))], index
    )


def family_in(atom: Atom) -> Family:
    assert isinstance(atom.sequence, Family), "it has been named"
    return atom.sequence


@memoised(4096)
def weights_at(family: Family, j: int) -> Vector:
    """u_0(j), …, u_(d−1)(j)."""
    return power_of_z(family.coefficients, j)


def add_to(total: Form, form: Form, scale: Scalar = ONE, by: Monomial = UNIT) -> Form:
    """Changes `total`, by adding scale·by·form."""
    for monomial, c in form.items():
        key, value = monomial if by is UNIT else joined(monomial, by), c if scale is ONE else c * scale
        if (known := total.get(key)) is not None:
            value = known + value
        if value:
            total[key] = value
        elif known is not None:
            del total[key]
    return total


def added(forms: Iterable[Form]) -> Form:
    total: Form = {}
    for form in forms:
        add_to(total, form)
    return total


def scaled(form: Form, scale: Scalar) -> Form:
    return {monomial: c * scale for monomial, c in form.items()} if scale else {}


def product(forms: Iterable[Form]) -> Form:
    result = None
    for form in forms:
        if result is not None:
            if len(result) * len(form) > MAX_PAIRS:
                raise LimitError("the formula is past the limit of size when multiplied out: lower a power")
            total: Form = {}
            for monomial, c in form.items():
                add_to(total, result, c, monomial)
            form = total
        result = form
    return constant(ONE) if result is None else result


def joined(a: Monomial, b: Monomial) -> Monomial:
    if a is UNIT or b is UNIT:
        return b if a is UNIT else a
    powers = collected(a.powers + b.powers) if a.powers and b.powers else a.powers or b.powers
    atoms = tuple(sorted(a.atoms + b.atoms)) if a.atoms and b.atoms else a.atoms or b.atoms
    if not (a.bases and b.bases):
        return Monomial(powers, a.bases or b.bases, atoms)
    bases = dict(a.bases)
    for name, base in b.bases:
        bases[name] = _base(bases[name].value * base.value) if name in bases else base
    return Monomial(powers, tuple(sorted([pair for pair in bases.items() if pair[1] != "1"])), atoms)


def grouped(form: Form, split: Callable[[Monomial], tuple[Key, Monomial]]) -> dict[Key, Form]:
    groups: dict[Key, Form] = {}
    for monomial, c in form.items():
        key, rest = split(monomial)
        groups.setdefault(key, {})[rest] = c
    return groups


def parted(monomial: Monomial, holds: Callable[[str], bool]) -> tuple[Monomial, Monomial]:
    """The factors without a name that `holds` picks, and those with one."""
    outside, inside = (
        Monomial(
            tuple([pair for pair in monomial.powers if holds(pair[0]) == wanted]),
            tuple([pair for pair in monomial.bases if holds(pair[0]) == wanted]),
            tuple([a for a in monomial.atoms if any(holds(name) for name, _ in a.index_terms) == wanted]),
        )
        for wanted in (False, True)
    )
    return outside, inside


def names_in(form: Form) -> set[str]:
    """Its letters and its floors."""
    return {
        name for m in form for name, _ in (*m.powers, *m.bases, *(t for a in m.atoms for t in a.index_terms))
    }


def with_atoms(form: Form, change: Callable[[Atom], Form]) -> Form:
    """With each atom replaced."""
    total: Form = {}
    known: dict[tuple[Atom, ...], Form] = {(): {UNIT: ONE}}
    for (powers, bases, atoms), c in form.items():
        for i, atom in enumerate(atoms if atoms not in known else ()):
            if (atom,) not in known:
                known[atom,] = change(atom)
            if atoms[: i + 1] not in known:
                known[atoms[: i + 1]] = product([known[atoms[:i]], known[atom,]])
        add_to(total, known[atoms], c, Monomial(powers, bases) if powers or bases else UNIT)
    return total


def substituted(form: Form, k: str, value: Linear) -> Form:
    def moved(name: str) -> Linear:
        return single(name).substituted(k, value)

    def split(monomial: Monomial) -> tuple[Monomial, Monomial]:
        own, others = (
            tuple([p for p in monomial.powers if (p[0] == k) == wanted]) for wanted in (True, False)
        )
        return Monomial(others, *monomial[1:]), Monomial(own)

    total: Form = {}
    for monomial, in_k in grouped(form, split).items():
        outside, inside = parted(monomial, lambda name: k in letters_in(name))
        factors = [
            *(polynomial(moved(name)) for name, e in inside.powers for _ in range(e)),
            *(exponential(base.value, moved(name)) for name, base in inside.bases),
            *(unit_sequence(atom, Linear(atom.index_terms).substituted(k, value)) for atom in inside.atoms),
            _composed(in_k, value),
        ]
        add_to(total, product(factors), by=outside)
    return total


def in_powers(name: str, coefficients: Iterable[Scalar]) -> Form:
    return {Monomial(((name, j),)) if j else UNIT: c for j, c in enumerate(coefficients) if c}


def value_at(form: Form, point: Point) -> Scalar:
    total: Scalar = ZERO
    for (powers, bases, atoms), c in form.items():
        for name, e in powers:
            c = c * single(name).at(point) ** e
        for name, base in bases:
            c = c * base.value ** single(name).at(point)
        for atom in atoms:
            c = c * weights_at(family_in(atom), Linear(atom.index_terms).at(point))[atom.place]
        total = total + c
    return total


def _composed(in_k: Form, value: Linear) -> Form:
    """A polynomial in one letter, at this value of it."""
    by_degree = {monomial.powers[0][1] if monomial.powers else 0: c for monomial, c in in_k.items()}
    coefficients = [by_degree.get(j, ZERO) for j in range(max(by_degree) + 1)]
    if len(coefficients) > 3 and len(value.terms) <= 1 and (plain := rationals(coefficients)):
        name, slope = value.terms[0] if value.terms else ("", 0)
        return in_powers(name, polynomial_from(plain)(fmpq_poly([value.constant, slope])).coeffs())
    total = constant(coefficients.pop())
    for c in reversed(coefficients):
        total = add_to(product([total, polynomial(value)]), constant(c))
    return total


def _base(value: Scalar) -> Base:
    base = Base(value)
    base.value = value
    return base
