"""The linear form: in a family of second order with two roots, no product of terms is left.

By Binet's formula w(x)·w'(y) = S(x+y) + q^y·D(x−y), and w(−x) = q^−x·w'(x), with S, D and w' in the family.
"""

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Vector, combination, rationals
from ledin.caches import memoised
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Family, Form, Monomial, family_in
from ledin.questions.language.linear import Linear


def linearised(form: Form, with_parameters: bool = True) -> Form:
    """In a family with parameters, this may divide by p² − 4q."""
    total: Form = {}
    for monomial, c in form.items():
        part = forms.constant(c)
        for family in dict.fromkeys(map(family_in, monomial.atoms)):
            atoms = tuple([atom for atom in monomial.atoms if atom.sequence == family])
            applies = has_two_roots(family) and (with_parameters or rationals(family.coefficients))
            part = forms.product([part, _product(atoms) if applies else {Monomial(atoms=atoms): ONE}])
        forms.add_to(total, part, by=Monomial(monomial.powers, monomial.bases))
    return total


@memoised(256)
def has_two_roots(family: Family) -> bool:
    c = family.coefficients
    return len(c) == 2 and bool(c[0] * c[0] + c[1] * 4)


@memoised(4096)
def _product(atoms: tuple[Atom, ...]) -> Form:
    last, family = atoms[-1], family_in(atoms[-1])
    y = Linear(last.index_terms)
    if len(atoms) == 1:
        return _forward(family, [ONE if last.place == i else ZERO for i in range(2)], y)
    total: Form = {}
    for monomial, c in _product(atoms[:-1]).items():
        if not monomial.atoms:
            forms.add_to(total, _product((last,)), c, monomial)
            continue
        x, rest = Linear(monomial.atoms[0].index_terms), Monomial(bases=monomial.bases)
        parts = _sum_and_difference(family, monomial.atoms[0].place, last.place)
        weight = forms.exponential(-family.coefficients[1], y)
        forms.add_to(total, _forward(family, parts[:2], x.plus(y)), c, rest)
        forms.add_to(total, forms.product([_forward(family, parts[2:], x.minus(y)), weight]), c, rest)
    return total


def _forward(family: Family, start: Vector, index: Linear) -> Form:
    """With an index that rises with n, or else with its last letter."""
    if not index.terms or dict(index.terms).get("n", index.terms[-1][1]) > 0:
        return forms.sequence(family, start, index)
    p, minus_q = family.coefficients
    mirrored = forms.sequence(family, [start[0], p * start[0] - start[1]], index.times(-1))
    return forms.product([mirrored, forms.exponential(-minus_q, index)])


@memoised(256)
def _sum_and_difference(family: Family, i: int, j: int) -> Vector:
    """S(0), S(1), D(0) and D(1) for u_i(x)·u_j(y), from its values at (0,0), (1,0), (0,1) and (1,1)."""
    p, q = family.coefficients[0], -family.coefficients[1]
    rows: list[Vector] = [
        [ONE, ZERO, ZERO, -q],
        [ZERO, ONE, ONE, p],
        [ONE, ZERO, p, q],
        [ZERO, ONE, -ONE, ZERO],
    ]
    return combination(rows, [ONE if place == i + 2 * j else ZERO for place in range(4)]) or []
