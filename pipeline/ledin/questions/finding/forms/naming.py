"""Ways to write a form in named sequences. Each atom u_i(x) gives way to shifted terms such as F(x + 2)."""

from collections.abc import Mapping
from typing import TypeAlias

from flint import fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector, bits, combination, inner, rationals
from ledin.caches import memoised
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Family, Form, Monomial, family_in
from ledin.questions.finding.forms.members import Member
from ledin.questions.language.linear import Terms

Names: TypeAlias = Mapping[Family, tuple[Member, ...]]  # the most welcome first

WINDOWS = (0, 1, 2, -1, 3)
_NEAR = sorted(range(-8, 13), key=lambda shift: (abs(shift), shift < 0))
_SMALL = 12  # bits


def in_window(form: Form, names: Names, shift: int, choice: int = 0) -> Form:
    """In w(x + shift), w(x + shift + 1), … for one sequence w of each family."""

    def change(atom: Atom) -> Form:
        if not isinstance(atom.sequence, Family):
            return {Monomial(atoms=(atom,)): ONE}
        members = names[atom.sequence]
        w = members[min(choice, len(members) - 1)]
        return _written(w, atom.index_terms, shift, _inverse(w, shift)[atom.place])

    return forms.with_atoms(form, change)


def in_companions(form: Form, names: Names, shift: int) -> Form:
    """In F(x + shift) and L(x + shift), for each family that has such a pair."""

    def change(atom: Atom) -> Form:
        pair = names[family_in(atom)][:2]
        rows = [w.start(shift) for w in pair]
        if not (
            weights := combination(rows, [ONE if i == atom.place else ZERO for i in range(len(rows[0]))])
        ):
            return in_window({Monomial(atoms=(atom,)): ONE}, names, shift)
        return forms.added(
            _written(w, atom.index_terms, shift, [c]) for w, c in zip(pair, weights, strict=True)
        )

    return forms.with_atoms(form, change)


def term_by_term(form: Form, names: Names) -> Form:
    """Each bracket A·u_0(x) + B·u_1(x) by itself, as one shifted term where it is one."""
    slots = dict.fromkeys((family_in(atom), atom.index_terms) for monomial in form for atom in monomial.atoms)
    for family, index in slots:
        brackets: dict[Monomial, Vector] = {}
        form, earlier = {}, form
        for monomial, c in earlier.items():
            own = [atom for atom in monomial.atoms if atom[:2] == (family, index)]
            if len(own) == 1:
                rest = Monomial(*monomial[:2], tuple([atom for atom in monomial.atoms if atom != own[0]]))
                brackets.setdefault(rest, [ZERO] * len(family.coefficients))[own[0].place] = c
            else:
                form[monomial] = c
        for rest, start in brackets.items():
            forms.add_to(form, _bracket(start, index, names[family]), by=rest)
    return (
        in_window(form, names, 0)
        if any(isinstance(a.sequence, Family) for m in form for a in m.atoms)
        else form
    )


def centred(family: Family, start: Vector) -> tuple[int, Vector]:
    """The shift at which the terms of a sequence are smallest, and the terms from there on."""
    c, shift = family.coefficients, 0
    if _height(start) <= _SMALL or rationals(c) is None:
        return 0, start
    for step in (-1, 1):
        moved, at, best = start, shift, _height(start)
        while abs(at - shift) < 3 * len(c):
            at += step
            earlier = (moved[-1] - inner(c, moved[-2::-1])) / c[-1] if step < 0 else ZERO
            moved = [earlier, *moved[:-1]] if step < 0 else [*moved[1:], inner(c, moved[::-1])]
            if (height := _height(moved)) < best:
                start, shift, best = moved, at, height
    return shift, start


def direction(start: Vector) -> tuple[str, Scalar]:
    """What all multiples of these terms share, and which multiple they are."""
    scale = next(filter(None, start))
    return repr([c / scale for c in start]), scale


def _bracket(start: Vector, index: Terms, members: tuple[Member, ...]) -> Form:
    centre, moved = centred(members[0].family, start)
    starts = {0: start, centre: moved}
    for at, terms in starts.items():
        key, scale = direction(terms)
        if found := _single_terms(members).get(key):
            w, shift, its_scale = found
            return _written(w, index, shift - at, [scale / its_scale])
    ways = (
        (w, shift - at, [inner(terms, column) for column in zip(*_inverse(w, shift), strict=True)])
        for at, terms in starts.items()
        for w in members
        for shift in WINDOWS
    )
    w, shift, weights = min(ways, key=lambda way: _size(way[2]) + (2 if way[1] != 0 else 0))
    return _written(w, index, shift, weights)


@memoised(256)
def _single_terms(members: tuple[Member, ...]) -> dict[str, tuple[Member, int, Scalar]]:
    found: dict[str, tuple[Member, int, Scalar]] = {}
    for shift in _NEAR if not any(w.w.parameters for w in members) else _NEAR[:8]:
        for w in members:
            key, scale = direction(w.start(shift))
            found.setdefault(key, (w, shift, scale))
    return found


@memoised(1024)
def _inverse(w: Member, shift: int) -> list[Vector]:
    """Each u_i as a combination of the shifts of w."""
    places = range(len(w.family.coefficients))
    rows = [w.start(shift + j) for j in places]
    return [combination(rows, [ONE if i == j else ZERO for j in places]) or [] for i in places]


def _written(w: Member, index: Terms, shift: int, weights: Vector) -> Form:
    terms = {Monomial(atoms=(Atom(w.w.symbol, index, shift + j),)): c for j, c in enumerate(weights) if c}
    return terms | forms.constant(-w.offset * sum(weights, start=ZERO)) if w.offset else terms


def _size(weights: Vector) -> int:
    return sum(20 + size for size in map(bits, filter(None, weights)))


def _height(start: Vector) -> int:
    if not (plain := rationals(start)):
        return 0
    whole = fmpq_poly(plain).numer()
    return int((whole / whole.content()).height_bits())
