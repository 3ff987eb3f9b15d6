"""The radius of convergence of a power series.

If the terms of a series in x obey a recurrence whose coefficient number i is c(i)·x^i, then its roots are
x times those of the recurrence with the coefficients c(i). So the series converges just for |x| < 1/ρ,
where ρ is the largest modulus among those.
"""

from typing import cast

from flint import acb, arb, ctx, fmpq, fmpq_poly

from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Scalar, degrees, rationals
from ledin.algebra.numbers.surds import square_root
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.formulas import tree
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import Expression, Factor
from ledin.questions.language.functions import CONSTANTS
from ledin.questions.language.radicals import radical_tree

_BITS = 256
_GOLDEN_POWERS = 12


def radius_of(needs: list[Coefficients]) -> tuple[str, Expression] | None:
    """The letter and the radius. None for any other kind of series, or where ρ has no plain form.

    >>> from ledin.formulas.printer import as_text
    >>> as_text(radius_of([(parameter("x"), parameter("x") ** 2)])[1])  # of Σ F(k)·x^k
    '1/phi'
    """
    names = {name for factor in needs for c in factor for name in degrees(c)}
    if len(names) != 1:
        return None
    x, product = min(names), fmpq_poly([1])
    for factor in needs:
        if (numbers := rationals(c / parameter(x) ** i for i, c in enumerate(factor, 1))) is None:
            return None
        product *= fmpq_poly([*(-c for c in reversed(numbers)), 1])
    with ctx.workprec(_BITS):
        roots = [
            (f, root)
            for f, _ in product.factor()[1]
            for root, _ in cast(list[tuple[acb, int]], f.numer().complex_roots())
        ]
        largest = [(f, root) for f, root in roots if not any(abs(other) > abs(root) for _, other in roots)]
        sizes = {_modulus(f, root.real if root.imag == 0 else None) for f, root in largest}
    if len(sizes) != 1 or not (size := sizes.pop()):
        return None
    is_rational = not tree.holds(size, "function", "root")
    return x, tree.number(1 / size[0].coefficient) if is_rational else tree.divided(tree.ONE, size)


def _modulus(f: fmpq_poly, real: arb | None) -> Expression:
    """Of the largest root of this irreducible polynomial, which is `real` unless it is complex."""
    *lower, _ = (c / f[f.degree()] for c in f.coeffs())
    if len(lower) == 1:
        return tree.number(abs(lower[0]))
    if len(lower) == 2:
        q, p = lower
        return _written(square_root(q) if real is None else (abs(p) + square_root(p * p - 4 * q)) / 2)
    if real is None:
        return ()
    turned = f if real > 0 else f(fmpq_poly([0, -1])) * (-1) ** f.degree()
    return tree.alone(Factor("root", "r", polynomial(fmpq_poly(turned.numer()).coeffs(), "r")))


def _written(value: Scalar) -> Expression:
    for j in range(1, _GOLDEN_POWERS):
        if CONSTANTS["phi"] ** j == value:
            return tree.function("phi") if j == 1 else tree.power(tree.function("phi"), tree.number(j))
    if isinstance(value, fmpq):
        return tree.number(value)
    return radical_tree(value, _written)
