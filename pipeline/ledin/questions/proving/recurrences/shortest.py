"""An expression in one integer letter as one sequence: its shortest recurrence, exactly, from some n on.

The count of roots bounds its order, and twice as many values as the order fix a recurrence (Berlekamp and
Massey).
"""

from typing import NamedTuple

from ledin.algebra.numbers import exact
from ledin.algebra.numbers.scalars import Scalar, Vector, inner, rationals
from ledin.algebra.recurrences.characteristic import (
    Coefficients,
    recurrence_within,
    shortest_recurrence,
    without_zero_roots,
)
from ledin.algebra.recurrences.hankel import orders_of
from ledin.errors import LimitError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import ONE, Expression, letters_of, number, power, variable
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.inequalities import least
from ledin.questions.proving.equations.grid import grid_of
from ledin.questions.proving.equations.prepare import Prepared, Preparer

MAX_RUN_ORDER = 120
_MAX_QUOTIENT_ORDER = 30


class Run(NamedTuple):
    start: int
    coefficients: Coefficients  # none for 0
    initial: tuple[Scalar, ...]  # from the start on

    def terms(self, count: int) -> Vector:
        found = list(self.initial)
        while len(found) < count:
            found.append(inner(self.coefficients, reversed(found)))
        return found[:count]

    def since(self, start: int) -> "Run":
        return Run(
            start,
            self.coefficients,
            tuple(self.terms(start - self.start + len(self.initial))[start - self.start :]),
        )

    def every(self, step: int, first: int) -> "Run":
        """Its terms at start + first + step·t, for t = 0, 1, …."""
        return fitted_run(0, self.terms(first + 2 * step * len(self.coefficients))[first::step])


def fitted_run(start: int, values: Vector) -> Run:
    """The run of these values. There must be twice as many as the order of some recurrence that they obey."""
    return _run(start, shortest_recurrence(values), values)


def _run(start: int, full: Coefficients, values: Vector) -> Run:
    coefficients = without_zero_roots(full)
    skipped = len(full) - len(coefficients)
    return Run(start + skipped, coefficients, tuple(values[skipped : len(full)]))


def fraction_of(e: Expression, n: str, low: int, scope: Scope) -> tuple[Run, list[Run], Run]:
    """The runs of its numerator, of all that it divides by, and of its denominator, from `low` or later."""
    preparer = Preparer(scope, e, power(number(2), variable(n)))
    prepared = preparer.prepared(e)
    lows = [least(condition.linear) for condition in prepared.conditions]
    if None in lows or (letters_of(e) & preparer.integers) - {n}:
        raise OutsideError(
            f"{as_text(e)} is outside the class: it needs one integer letter, and limits that rise with it"
        )
    sides = [
        prepared.top,
        prepared.bottom,
        *(preparer.prepared(divisor).top for divisor in dict.fromkeys(preparer.varying)),
    ]
    grids = [
        grid_of(Prepared(side, conditions=prepared.conditions), preparer).get(n, range(1)) for side in sides
    ]
    if max(map(len, grids)) > MAX_RUN_ORDER:
        raise LimitError(f"the order of this formula is past the limit of {MAX_RUN_ORDER}: lower a power")
    is_hard = any(condition.is_hard for condition in prepared.conditions)
    start = max(
        [low, *(value for value in lows if value is not None), *(grid.start for grid in grids if is_hard)]
    )

    def run(side: Expression, grid: range) -> Run:
        if side == ONE:
            return Run(start, (exact.ONE,), (exact.ONE,))
        return _run(
            start, *recurrence_within(len(grid), lambda i: preparer.evaluator.value(side, {n: start + i}))
        )

    top, bottom, *divisors = map(run, sides, grids)
    return top, divisors, bottom


def run_of(e: Expression, n: str, low: int, scope: Scope) -> Run:
    """The shortest recurrence that e obeys in n, from `low` on.

    >>> from ledin.questions.language.examples import SCOPE, formula
    >>> run_of(formula("F(n)^2"), "n", 0, SCOPE)
    Run(start=0, coefficients=(2, 2, -1), initial=(0, 1, 1))
    """
    top, divisors, _ = fraction_of(e, n, low, scope)
    if divisors:
        raise OutsideError(f"{as_text(e)} is outside the class: it divides by what varies with {n}")
    return top


def together(*runs: Run) -> list[Run]:
    return [run.since(max(one.start for one in runs)) for run in runs]


def quotient_of(top: Run, bottom: Run) -> Run | None:
    """If top/bottom obeys a short recurrence too, from past the first zeros of the bottom on.

    It is fitted, and then proven: top − bottom·quotient has an order that is known, and that many zeros.
    """
    top, bottom = together(top, bottom)
    above, below = (rationals(run.terms(3 * _MAX_QUOTIENT_ORDER)) or [] for run in (top, bottom))
    skipped = max((i + 1 for i, value in enumerate(below) if not value), default=0)
    values = [a / b for a, b in zip(above[skipped:], below[skipped:], strict=False)]
    if (
        not values
        or 2 * (order := orders_of(values, _MAX_QUOTIENT_ORDER)[-1][0]) > len(values)
        or order > _MAX_QUOTIENT_ORDER
    ):
        return None
    found = fitted_run(top.start + skipped, list(values))
    count = len(top.coefficients) + len(bottom.coefficients) * len(found.coefficients)
    columns = zip(*(run.terms(count) for run in together(top, bottom, found)), strict=True)
    return found if all(a == b * c for a, b, c in columns) else None
