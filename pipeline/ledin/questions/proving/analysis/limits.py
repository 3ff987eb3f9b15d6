"""The limit of a quotient of sequences, from the two leading terms in each residue class.

Each of the two is c·n^d·root^n times a factor that tends to 1, so their roots and degrees decide the limit.
"""

from contextlib import suppress
from math import lcm

from flint import fmpq_poly

from ledin.algebra.numbers.scalars import rationals
from ledin.algebra.recurrences.binet import exact_roots
from ledin.algebra.recurrences.characteristic import as_polynomial
from ledin.errors import LimitError, OutsideError
from ledin.formulas import tree
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import INFINITY, Expression, Factor, alone, holds, letters_of, negated, number, power
from ledin.questions.language.radicals import combination_tree, radical_tree
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.recurrences.shortest import MAX_RUN_ORDER, Run, fitted_run, fraction_of, together
from ledin.questions.proving.relations.eventual_signs import (
    MAX_CLASSES,
    ball,
    classes_of,
    leader,
    root_balls,
    waves,
)


class NoLimit(Diverges):
    """The message says why. `sign` is that of an infinite limit, or 0."""

    def __init__(self, why: str, sign: int = 0) -> None:
        super().__init__(why)
        self.sign = sign


def limit_value(e: Expression, n: str, scope: Scope) -> Expression:
    """In numbers and roots. Raises NoLimit, OutsideError and LimitError."""
    if letters_of(e) - {n} or scope.parameters_in(e):
        raise OutsideError(
            f"the limit of {as_text(e)} is outside the class: it holds a letter other than {n}"
        )
    top, divisors, bottom = fraction_of(e, n, 0, scope)
    top, bottom = together(top, bottom)
    step = lcm(*map(classes_of, (bottom, *divisors)))
    with suppress(OutsideError):  # a top that dies away needs no leading root
        step = lcm(step, classes_of(top))
    if step > MAX_CLASSES:
        raise LimitError(f"the residue classes are past the limit of {MAX_CLASSES}")
    if not all(run.every(step, i).coefficients for run in (bottom, *divisors) for i in range(step)):
        raise NoLimit("it divides by zero again and again")
    parts = {(top.start + i) % step: (top.every(step, i), bottom.every(step, i)) for i in range(step)}
    (first, value), *others = ((i, _of_a_class(*parts[i])) for i in range(step))
    differing = (pair for pair in others if pair[1] != value)
    if other := next((pair for pair in differing if not _have_one_limit(parts[first], parts[pair[0]])), None):
        raise NoLimit(
            f"it tends to {as_text(value)} for {n} = {first} (mod {step}), but to {as_text(other[1])} "
            f"for {n} = {other[0]} (mod {step})"
        )
    if holds(value, "infinity"):
        raise NoLimit(f"it tends to {as_text(value)}", -1 if value[0].negative else 1)
    return value


def _have_one_limit(first: tuple[Run, Run], second: tuple[Run, Run]) -> bool:
    """Whether a/b − c/d tends to 0. One algebraic number may be written with the roots of two polynomials."""
    a, b, c, d = together(*first, *second)
    orders = [len(run.coefficients) for run in (a, b, c, d)]
    if (order := max(orders[0] * orders[3] + orders[2] * orders[1], orders[1] * orders[3])) > MAX_RUN_ORDER:
        raise LimitError(f"the order of this formula is past the limit of {MAX_RUN_ORDER}: lower a power")
    columns = list(zip(*(run.terms(2 * order) for run in (a, b, c, d)), strict=True))
    top, bottom = [s * v - u * t for s, t, u, v in columns], [t * v for _, t, _, v in columns]
    return _of_a_class(*together(fitted_run(0, top), fitted_run(0, bottom))) == number(0)


def _of_a_class(top: Run, bottom: Run) -> Expression:
    below = leader(bottom)
    if not top.coefficients or all(abs(wave.root) < below.wave.root.real for wave in waves(top)):
        return number(0)
    above = leader(top)
    (root, _, a), (other, _, b) = above.wave, below.wave
    is_same = (
        a.factor == b.factor and sum(z.overlaps(root) or z.overlaps(other) for z in root_balls(a.factor)) == 1
    )
    if not is_same and not root.real > other.real:
        raise OutsideError("the leading roots could not be told apart")
    if not is_same or a.degree > b.degree:
        return INFINITY if above.sign == below.sign else negated(INFINITY)
    if a.degree < b.degree:
        return number(0)
    if len(exact := [value for value in exact_roots(a.factor) if ball(value).overlaps(root)]) == 1:
        return radical_tree(a.at(exact[0]) / b.at(exact[0]))
    f, numbers = as_polynomial(a.factor), [rationals(part.weights) for part in (a, b)]
    if not (f and numbers[0] and numbers[1]):
        raise OutsideError(
            "this limit is outside the class: it mixes square roots with a root of higher degree"
        )
    value = (
        fmpq_poly(numbers[0]) * fmpq_poly(numbers[1]).xgcd(f)[1] % f
    )  # all roots of f occur, so this is its largest
    largest = alone(Factor("root", "r", polynomial(fmpq_poly(f.numer()).coeffs(), "r")))
    return combination_tree(
        [
            (value[j], power(largest, number(j)) if j > 1 else largest if j else tree.ONE)
            for j in reversed(range(f.degree()))
        ]
    )
