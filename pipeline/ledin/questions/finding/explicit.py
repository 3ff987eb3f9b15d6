"""A formula without sequences: powers of the roots, with square roots, φ, ψ and sums over higher roots."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import groupby, product
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector, inner, rationals
from ledin.algebra.numbers.surds import parts_of, square_root
from ledin.algebra.recurrences.binet import Component, components, exact_roots
from ledin.algebra.recurrences.characteristic import Coefficients, as_polynomial, factors, power_of_z
from ledin.algebra.recurrences.euclid import monic
from ledin.caches import memoised
from ledin.errors import LimitError, OutsideError
from ledin.formulas.tidy import letter, polynomial
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    alone,
    fresh_letter,
    function,
    holds,
    letters_of,
    number,
    power,
    replaced,
    substituted,
    times,
    variable,
    walk,
)
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.layout import laid_out, layouts, scalar_tree
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, in_front, raised_to, shortest_of
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.recurrences.shortest import run_of

_SHIFTS = (0, 1, -1, 2, -2, 3)  # of an exponent, which may leave a plainer factor
_SLACK = 4  # characters by which the estimate of a length may mislead
_ANGLES = {
    fmpq(0): fmpq(1, 2),
    fmpq(1, 4): fmpq(1, 3),
    fmpq(1, 2): fmpq(1, 4),
    fmpq(3, 4): fmpq(1, 6),
}  # by cos²


def explicit_formula(e: Expression, scope: Scope) -> Expression:
    """For a closed form. It is still to be proven.

    >>> from ledin.questions.language.examples import SCOPE, formula
    >>> from ledin.formulas.printer import as_text
    >>> as_text(explicit_formula(formula("F(n)"), SCOPE))
    '(phi^n - psi^n)/sqrt(5)'
    """
    if not holds(e, "call"):
        return e
    taken = frozenset({factor.text for factor in walk(e)} | scope.parameters_in(e))

    def change(factor: Factor) -> Expression | None:
        if factor.kind != "call":
            return None
        n, w = fresh_letter(taken), scope.sequences[factor.text]
        formula = in_roots(components(*w.homogeneous), n, taken)
        return (
            moved(formula, {n: index})
            if (index := as_linear(factor.inner))
            else substituted(formula, {n: factor.inner})
        )

    if len(letters := letters_of(e) & integer_letters(scope, e)) == 1:
        with suppress(OutsideError, LimitError):
            run = run_of(e, n := min(letters), 0, scope)
            return in_roots(components(run.coefficients, run.initial, run.start), n, taken)
    return replaced(e, change)


def in_roots(parts: list[Component], n: str, taken: frozenset[str], real: bool = False) -> Expression:
    """With `real`, a pair of complex roots is written in cos and sin."""
    by_factor = [(factor, list(own)) for factor, own in groupby(parts, key=lambda part: part.factor)]
    powers = forms.added(
        forms.scaled(
            forms.product([forms.in_powers(n, [*[ZERO] * j, ONE]), forms.exponential(factor[0], single(n))]),
            weights[0],
        )
        for factor, j, weights in parts
        if len(factor) == 1
    )
    terms: list[Term] = []
    for factor, own in reversed(by_factor):
        if len(factor) > 2:
            terms += _over_roots(own, n, root_letter(taken | {n}))
        elif len(factor) == 2:
            terms += (_in_cos_and_sin(own, n) if real else ()) or _pair(own, n)
    terms += shortest_of([laid_out(powers), *layouts(powers)]) if powers else ()
    return tuple(terms) or number(0)


def root_letter(taken: Iterable[str]) -> str:
    return fresh_letter(set(taken), "rztsyuvghdeABCDEIKOWXYZ")


def characteristic_tree(coefficients: Coefficients, z: str) -> Expression:
    """From the highest power down."""
    terms = [(c, alone(*letter(z, len(coefficients) - i))) for i, c in enumerate(monic(coefficients)) if c]
    return tuple(term for c, e in terms for term in combination_tree([(c, e)], scalar_tree))


def factored_polynomial(coefficients: Coefficients, z: str) -> Expression:
    parts = ((characteristic_tree(factor, z), multiplicity) for factor, multiplicity in factors(coefficients))
    return times(
        *(power(base, number(multiplicity)) if multiplicity > 1 else base for base, multiplicity in parts)
    )


@memoised(256)
def _of_n(n: str, degree: int) -> Expression:
    return alone(*letter(n, degree))


def _pair(own: list[Component], n: str) -> Expression:
    """With the exponent n + shift. Only the shifts whose constants have the fewest digits are laid out."""
    try:
        roots = exact_roots(own[0].factor)
    except ArithmeticError as error:
        raise OutsideError(f"the roots of this recurrence are outside the class: {error}") from error

    constants = [part.at(roots[0]) for part in own]
    inverse = 1 / roots[0]

    def digits(shift: int) -> int:
        scale = inverse**shift if shift >= 0 else roots[0] ** -shift
        parts = [str(c) for value in constants for c in parts_of(value * scale).values() if c]
        return sum(map(len, parts)) + 8 * len(parts) + (5 if shift else 0)

    def laid_out_with(shift: int) -> Expression:
        exponent = single(n).plus(shift)
        terms = [
            (
                part.at(root) * root**-shift,
                times(_of_n(n, part.degree), raised_to(root, exponent, scalar_tree)),
            )
            for root in roots
            for part in reversed(own)
        ]
        return combination_tree(terms, scalar_tree)

    sizes = {shift: digits(shift) for shift in _SHIFTS}
    fewest = min(sizes.values())
    near = [shift for shift, size in sizes.items() if size == fewest]
    return shortest_of(list(map(laid_out_with, near[:2])))


def _over_roots(own: list[Component], n: str, r: str) -> Expression:
    """Each coefficient as a polynomial in the root, or as one over the derivative, often far shorter."""
    if not (f := as_polynomial(own[0].factor)):
        raise OutsideError(
            "this recurrence is outside the class: beyond the second degree, its roots must hold no parameter"
        )
    f, ways = fmpq_poly(f.numer()), []
    powers = {shift: _power_of_root(own[0].factor, -shift) for shift in _SHIFTS}
    for below, shift in product((fmpq_poly([1]), f.derivative()), _SHIFTS):
        by = below * powers[shift] % f
        weights = [(part.degree, _times(part.weights, by, f)) for part in reversed(own)]
        terms = [(j, i, row[i]) for j, row in weights for i in reversed(range(len(row))) if row[i]]
        ways.append(_OverRoots(terms, shift, below))
    sizes = [way.estimate() for way in ways]
    near = [way.body(n, r) for way, size in zip(ways, sizes, strict=True) if size <= min(sizes) + _SLACK]
    return alone(Factor("rootsum", r, shortest_of(near), (), (polynomial(f.coeffs(), r),)))


class _OverRoots(NamedTuple):
    """Σ c·n^j·r^i, times r^(n + shift), over a polynomial in r."""

    terms: list[tuple[int, int, Scalar]]  # j, i and c
    shift: int
    below: fmpq_poly

    def estimate(self) -> int:
        """Near the length of its body. With parameters it tells nothing, and is 0."""
        if not (plain := rationals([c for _, _, c in self.terms])):
            return 0
        lowest, together = min([i for _, i, _ in self.terms]), fmpq_poly(plain)
        content = together.numer().content()
        numbers = [*(together.numer() // content).coeffs(), content, together.denom()]
        total = sum([len(digits) + 1 for c in numbers if (digits := str(abs(c))) != "1"])
        total += sum([2 * min(j, 2) + 2 * min(i - lowest, 2) for j, i, _ in self.terms])
        divisor = str(self.below).replace(" ", "").replace("+(-", "-").replace(")", "")
        return (
            total
            + (4 if self.shift + lowest else 0)
            + (2 if len(plain) > 1 else 0)
            + (len(divisor) + 3 if divisor != "1" else 0)
        )

    def body(self, n: str, r: str) -> Expression:
        lowest = min(i for _, i, _ in self.terms)
        rising = power(variable(r), single(n).plus(self.shift + lowest).tree())
        terms = [(c, times(_of_n(n, j), _of_n(r, i - lowest))) for j, i, c in self.terms]
        return in_front(combination_tree(terms, scalar_tree), rising, polynomial(self.below.coeffs(), r))


def _power_of_root(factor: Coefficients, exponent: int) -> fmpq_poly:
    return fmpq_poly(rationals(power_of_z(factor, exponent)) or [])


def _times(weights: Iterable[Scalar], by: fmpq_poly, f: fmpq_poly) -> Vector:
    if plain := rationals(weights):
        reduced = fmpq_poly(plain) * by % f
        return [reduced[j] for j in range(f.degree())]
    rows = [by.left_shift(i) % f for i in range(f.degree())]
    return [inner(weights, (row[j] for row in rows)) for j in range(f.degree())]


def _in_cos_and_sin(own: list[Component], n: str) -> Expression:
    """By De Moivre's formula. Empty unless the roots are complex numbers and the terms are real."""
    plain = rationals(own[0].factor)
    if not plain or (p := plain[0]) ** 2 >= 4 * (q := -plain[1]):
        return ()
    size, height = square_root(q), square_root(q - p * p / 4)
    if (share := _ANGLES.get(p * p / (4 * q))) is None:
        angle = times(variable(n), function("arccos", scalar_tree(p / 2 / size)))
    else:
        angle = combination_tree([(share if p >= 0 else 1 - share, times(variable(n), function("pi")))])
    terms = [
        (c, times(_of_n(n, degree), function(name, angle)))
        for _, degree, (a, b) in reversed(own)
        for c, name in ((a * 2 + b * p, "cos"), (b * height * -2, "sin"))
    ]
    waves = combination_tree(terms, scalar_tree)
    return waves if size == 1 else times(raised_to(size, single(n)), waves)
