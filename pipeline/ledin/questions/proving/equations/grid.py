"""Decides whether two expressions of the class are equal.

In each integer letter their difference obeys a recurrence whose order is read off the tree. So if it vanishes
on a grid with those orders as its sides, it vanishes everywhere. Parameters stay symbolic throughout.

A binomial sum obeys its recurrence only from some n on, and that recurrence may have roots 0, which take as
many more steps to die out. The grid starts beyond both, and the values below it are then decided one by one.

With a product of letters in an index, one letter takes each value of its grid, and what is left is proven
again.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar
from ledin.errors import InputError, LimitError, OutsideError, UnknownValueError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    base_of,
    fresh_letter,
    holds,
    letters_of,
    negated,
    number,
    substituted,
    walk,
)
from ledin.questions.language.linear import MAX_DIVISOR, Linear, Point, as_linear, as_products
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges, converges_somewhere
from ledin.questions.proving.decision import Proof, merged
from ledin.questions.proving.domain.inequalities import at_least, least, points
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.equations.differences import difference_of
from ledin.questions.proving.equations.prepare import Prepared, Preparer
from ledin.questions.proving.equations.root_count import SteppedBound
from ledin.questions.proving.equations.steps import Steps
from ledin.questions.proving.evaluation.cost import check_cost
from ledin.questions.proving.evaluation.exact import Evaluator

_MAX_EXCEPTIONS = 60
_MAX_STEPPED_ORDER = 60
_SHORT_GRID = 12


def prove(left: Expression, right: Expression, scope: Scope) -> Proof | None:
    """The proof that two formulas are equal, by their values in a grid.

    None if the two differ however large the letters are. Raises OutsideError and LimitError.

    >>> from ledin.questions.language.examples import SCOPE, formula
    >>> prove(formula("F(n+1)*F(n-1) - F(n)^2"), formula("(-1)^n"), SCOPE).letters
    ['n']
    >>> prove(formula("F(2*n)"), formula("F(n)^2"), SCOPE) is None
    True
    """
    try:
        proof = _in_a_grid(left, right, scope)
    except OutsideError:
        if not has_steps(left + right, scope):
            raise
        letters = letters_of(left + right) & integer_letters(scope, left, right)
        if not (proof := _with_parameters_for_steps(left, right, scope)):
            for n in sorted(letters, key=lambda name: (name != "n", name)) if len(letters) > 1 else ():
                with suppress(OutsideError):
                    proof = _letter_by_letter(n, letters - {n}, left, right, scope)
                    break
            else:
                raise
    if proof:
        _widen(proof, left, right, scope)
    return proof


def has_steps(e: Expression, scope: Scope) -> bool:
    """Whether an index or an exponent holds a product of letters, or a base varies with its exponent."""
    integers = integer_letters(scope, e)
    return any(
        (index and not as_linear(index) and as_products(index) is not None)
        or (factor.exponent and letters_of(factor.exponent) and letters_of(base_of(factor)) & integers)
        for factor in walk(e)
        for index in (factor.exponent, factor.inner if factor.kind == "call" else ())
    )


def _with_parameters_for_steps(left: Expression, right: Expression, scope: Scope) -> Proof | None:
    """A proof by the lemma of steps.py. None says nothing, as the claim may need more than that lemma."""
    if holds(left + right, "infinity") or not holds(left + right, "sum"):
        return None
    steps = Steps(left + right, scope)
    try:
        sides = steps.hidden(left), steps.hidden(right)
        general = _in_a_grid(*sides, steps.scope)
    except (InputError, ArithmeticError):
        return None
    if not general:
        return None
    preparer = Preparer(scope, left, right, steps=True)
    letters = sorted(letters_of(left + right) & preparer.integers)
    for divisor in preparer.prepared(left + negated(right)).divisors:
        _check_divisor(divisor, (dict.fromkeys(letters, j) for j in range(1, 13)), preparer)
    if preparer.has_varying_base:  # such a base may be 0, which has no negative power
        general.lows = dict.fromkeys(general.letters, 0) | general.lows
    return replace(general, letters=letters, nonzero=preparer.nonzero, varying=preparer.varying)


def _letter_by_letter(
    n: str, fixed: frozenset[str], left: Expression, right: Expression, scope: Scope
) -> Proof | None:
    """A base such as F(m) may be 0, and then the recurrence in n runs only upwards."""
    preparer = Preparer(scope, left, right, steps=True)
    if holds(left + right, "infinity"):
        raise OutsideError("a sum is infinite")
    difference = preparer.prepared(left + negated(right))
    own = [condition for condition in difference.conditions if n in condition.linear.letters]
    lows = [least(condition.linear) for condition in own]
    if None in lows:
        raise OutsideError(f"a limit holds {n} and another letter")
    order = SteppedBound(preparer.evaluator, preparer.integers, fixed).orders(difference.top).get(n, 1)
    if order > _MAX_STEPPED_ORDER:
        raise LimitError(f"with a product of letters, the order is past the limit of {_MAX_STEPPED_ORDER}")
    start, parts = max([0, *filter(None, lows)]), list[Proof]()
    skips = order if any(condition.is_hard for condition in own) else 0
    while len(parts) < order:
        if found := prove(at_point(difference.top, {n: start + len(parts)}), number(0), scope):
            parts.append(found)
        elif (skips := skips - len(parts) - 1) < 0:
            return None
        else:
            start, parts = start + len(parts) + 1, []
    for divisor in difference.divisors:
        _check_divisor(
            divisor,
            (dict.fromkeys(fixed, j) | {n: start + i} for j in range(1, 6) for i in range(4)),
            preparer,
        )
    others = [condition.linear for condition in difference.conditions if condition not in own]
    bounded = {n: start} if own or preparer.has_varying_base else {}
    own_proof = Proof([n, *fixed], bounded, others, preparer.nonzero, preparer.varying)
    return replace(merged([own_proof, *parts]), reach={n: start + order})


def _check_divisor(divisor: Expression, places: Iterable[dict[str, int]], preparer: Preparer) -> None:
    if not any(map(preparer.evaluator.function(divisor), places)):
        raise InputError(f"the formula divides by {as_text(divisor)}, which is always 0")


def _in_a_grid(left: Expression, right: Expression, scope: Scope) -> Proof | None:
    preparer = Preparer(scope, e := left + negated(right))
    difference, letters = preparer.prepared(e), sorted(letters_of(e) & preparer.integers)
    has_parameters = len(letters) < len(letters_of(e)) or scope.parameters_in(e)
    is_settled = has_parameters and _by_its_difference(difference, preparer)
    grid = {} if is_settled else grid_of(difference, preparer)
    value = preparer.evaluator.function(difference.top)
    for divisor in difference.divisors:
        _check_divisor(
            divisor, points(grid_of(Prepared(divisor, conditions=difference.conditions), preparer)), preparer
        )
    if len(difference.divisors) > 1:  # each may be 0 just where the others are not
        near = (
            dict.fromkeys(letters, 0) | {n: 5 + 7 * i + j for i, n in enumerate(letters)}
            for j in range(MAX_DIVISOR)
        )
        if not any(map(preparer.evaluator.function(difference.bottom), near)):
            whole_grid = grid_of(Prepared(difference.bottom, conditions=difference.conditions), preparer)
            _check_divisor(difference.bottom, points(whole_grid), preparer)
    if not is_settled and any(map(value, points(grid))):
        return None
    proof = Proof(
        letters, {}, [], preparer.nonzero, list(dict.fromkeys(preparer.varying)), preparer.converging
    )
    if proof.converging and not converges_somewhere(proof.converging):
        raise OutsideError(f"no values of the parameters were found for which {as_text(left)} converges")
    proof.reach = {name: side.stop for name, side in grid.items()}
    for linear, is_hard in difference.conditions:
        if (low := least(linear)) is None:
            proof.others.append(linear)
            continue
        (n,) = linear.letters
        if is_hard and n in grid:
            low = grid[n].start
        elif low < 0 and linear.at({n: -1}) <= 0:  # the sum is empty below 0, which nobody asks about
            low = 0
        proof.lows[n] = max(low, proof.lows.get(n, low))
    proof.others = list(dict.fromkeys(proof.others))
    if proof.others and not Range(tuple(proof.conditions)).point():
        raise OutsideError(f"{as_text(left)} is outside the class: its sums never have their terms together")
    return proof


def _by_its_difference(prepared: Prepared, preparer: Preparer) -> bool:
    """Whether differences.py proves it.

    That is tried only where the grid is long and its values are polynomials.
    """
    letters, scope = letters_of(prepared.top), preparer.scope
    parameters = (letters - preparer.integers) | scope.parameters_in(prepared.top)
    if (
        not parameters
        or len(own := letters & preparer.integers) != 1
        or any(c.is_hard for c in prepared.conditions)
    ):
        return False
    (n,), t = own, fresh_letter(parameters | preparer.integers)
    if preparer.bound.orders(prepared.top)[n] <= _SHORT_GRID or not (
        step := difference_of(prepared.top, n, t)
    ):
        return False
    grid = grid_of(Prepared(step), preparer)
    check_cost(prepared.top, {n: range(1)}, scope)
    return not preparer.evaluator.value(prepared.top, {n: 0}) and not any(
        map(preparer.evaluator.function(step), points(grid))
    )


def grid_of(prepared: Prepared, preparer: Preparer) -> dict[str, range]:
    """Values of the letters that settle whether the expression is 0.

    Raises LimitError if that is too much.
    """
    starts: dict[str, int] = {}
    for linear, _ in prepared.conditions:
        if (low := least(linear)) is not None:
            (n,) = linear.letters
            starts[n] = max(low, starts.get(n, 0))
    hard = {name for linear, is_hard in prepared.conditions if is_hard for name in linear.letters}
    grid = {}
    for name, order in preparer.bound.orders(prepared.top).items():
        start = starts.get(name, 0) + (order if name in hard else 0)
        grid[name] = range(start, start + order)
    check_cost(prepared.top, grid, preparer.scope)
    return grid


def value_at(e: Expression, point: Point, evaluator: Evaluator) -> Scalar:
    """The value as typed, with a reversed sum empty and an infinite sum worked out. May raise Diverges."""
    if not holds(e, "infinity"):
        return evaluator.value(e, point)
    fixed = at_point(e, point)
    preparer = Preparer(evaluator.scope, fixed)
    try:
        return preparer.evaluator.value(preparer.prepared(fixed).top, {})
    except InputError as error:
        raise UnknownValueError(str(error)) from error


def at_point(e: Expression, point: Point) -> Expression:
    return substituted(e, {name: number(value) for name, value in point.items()})


def _holds_at(n: str, value: int, difference: Expression, proof: Proof, evaluator: Evaluator) -> bool | None:
    """Whether the difference is 0 with this value of n, for all that the proof allows of the other letters.

    It is False only if a point shows that. It is None if there is no value, or if we cannot tell.
    """
    others = Range(tuple(c for c in proof.conditions if c != at_least(n, proof.lows[n]))).at(
        n, Linear((), value)
    )
    rest = [name for name in proof.letters if name != n]
    with suppress(InputError, Diverges, ArithmeticError):
        if not rest:
            try:
                return not value_at(difference, {n: value}, evaluator)
            except ZeroDivisionError:
                return True if proof.varying else None  # a condition already shuts this value out
        found = prove(at_point(difference, {n: value}), number(0), evaluator.scope)
        if found and all(c in proof.nonzero or isinstance(c, fmpq) for c in found.nonzero):
            if all(map(others.implies, found.conditions)):
                return True
            m, start = rest[0], others.low(rest[0])
            if found.conditions == [at_least(m, found.lows.get(m, 0))] and not rest[1:] and start is not None:
                below = range(start, found.lows[m])
                if len(below) < _SHORT_GRID:
                    return not any(value_at(difference, {n: value, m: j}, evaluator) for j in below) or None
        for step in range(3):
            point = others.plus(*(at_least(name, step) for name in rest)).point(rest)
            if point and value_at(difference, point | {n: value}, evaluator):
                return False
    return None


def _widen(proof: Proof, left: Expression, right: Expression, scope: Scope) -> None:
    """Lowers each low towards 0 for as long as the equality holds, and notes the exceptions below it."""
    for n, low in proof.lows.items():
        if 0 < low <= 10 * _MAX_EXCEPTIONS:
            evaluator = Evaluator(scope)
            truths = [_holds_at(n, value, left + negated(right), proof, evaluator) for value in range(low)]
            proof.lows[n] = max((value + 1 for value, truth in enumerate(truths) if not truth), default=0)
            if proof.lows[n] <= _MAX_EXCEPTIONS and False in truths:
                proof.exceptions[n] = [value for value, truth in enumerate(truths) if truth is False]
