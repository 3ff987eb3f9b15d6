"""Decides whether two expressions of the class are equal.

In each integer letter their difference obeys a recurrence whose order is read off the tree. So if it vanishes
on a box with those orders as its sides, it vanishes everywhere. Parameters stay symbolic throughout.

A binomial sum obeys its recurrence only from some n on, and that recurrence may have roots 0, which take as
many more steps to die out. The box starts beyond both, and the values below it are then decided one by one.
"""

from dataclasses import dataclass, field

from ledin.algebra.numbers.scalars import Scalar
from ledin.errors import InputError, OutsideError
from ledin.language.linear import Linear, Point
from ledin.language.printing.printer import as_text
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, holds, letters_of, negated, number, substituted
from ledin.proving.cost import check_cost
from ledin.proving.evaluate import Evaluator
from ledin.proving.prepare import Prepared, Preparer
from ledin.proving.ranges import at_least, least, points

_MAX_EXCEPTIONS = 60


@dataclass
class Proof:
    """Where the equality is proven. With no lows and no other conditions, that is for all integers."""

    letters: list[str]  # the integer ones
    lows: dict[str, int]
    others: list[Linear]  # each is 0 or more
    nonzero: list[Scalar]
    varying: list[Expression]  # not 0 either
    notes: list[str]
    exceptions: dict[str, list[int]] = field(default_factory=dict)  # from 0 up to a low, where it fails

    @property
    def conditions(self) -> list[Linear]:
        return [*(at_least(name, low) for name, low in self.lows.items()), *self.others]


def prove(left: Expression, right: Expression, scope: Scope) -> Proof | None:
    """None if the two differ however large the letters are. Raises OutsideError and LimitError."""
    preparer = Preparer(scope, left, right)
    difference = preparer.prepared(left + negated(right))
    box = box_of(difference, preparer)
    value = preparer.evaluator.function(difference.top)
    for divisor in difference.divisors:
        its_box = box_of(Prepared(divisor, conditions=difference.conditions), preparer)
        if not any(map(preparer.evaluator.function(divisor), points(its_box))):
            raise InputError(f"the formula divides by {as_text(divisor)}, which is always 0")
    if any(value(point) for point in points(box)):
        return None
    letters = sorted(letters_of(left + right) & preparer.integers)
    proof = Proof(letters, {}, [], preparer.nonzero, list(dict.fromkeys(preparer.varying)), preparer.notes)
    for linear, is_hard in difference.conditions:
        if (low := least(linear)) is None:
            proof.others.append(linear)
            continue
        (n,) = linear.letters
        if is_hard and n in box:
            low = box[n].start
        elif low < 0 and linear.at({n: -1}) <= 0:  # the sum is empty below 0, which nobody asks about
            low = 0
        proof.lows[n] = max(low, proof.lows.get(n, low))
    proof.others = list(dict.fromkeys(proof.others))
    if len(letters) == 1 and any(c.slope(letters[0]) <= 0 for c in proof.others) and proof.lows:
        raise OutsideError(f"{as_text(left)} is outside the class: its sums run out of terms on both sides")
    _widen(proof, left, right, scope)
    return proof


def merged(proofs: list[Proof]) -> Proof:
    """Where all of them hold."""
    total = Proof(sorted({name for proof in proofs for name in proof.letters}), {}, [], [], [], [])
    for proof in proofs:
        for condition in proof.conditions:
            if (low := least(condition)) is not None:
                (n,) = condition.letters
                total.lows[n] = max(low, total.lows.get(n, low))
            elif condition not in total.others:
                total.others.append(condition)
        total.nonzero += proof.nonzero
        total.varying += proof.varying
        total.notes += proof.notes
        for n, values in proof.exceptions.items():
            total.exceptions[n] = sorted({*values, *total.exceptions.get(n, [])})
    return total


def box_of(prepared: Prepared, preparer: Preparer) -> dict[str, range]:
    """Values of the letters that settle whether the expression is 0.

    Raises LimitError if that is too much.
    """
    starts: dict[str, int] = {}
    for linear, _ in prepared.conditions:
        if (low := least(linear)) is not None:
            (n,) = linear.letters
            starts[n] = max(low, starts.get(n, 0))
    hard = {name for linear, is_hard in prepared.conditions if is_hard for name in linear.letters}
    box = {}
    for name, order in preparer.bound.orders(prepared.top).items():
        start = starts.get(name, 0) + order * (name in hard)
        box[name] = range(start, start + order)
    check_cost(prepared.top, box, preparer.scope)
    return box


def value_at(e: Expression, point: Point, evaluator: Evaluator) -> Scalar:
    """As typed: a reversed sum is empty. Raises ArithmeticError where there is no value."""
    if not holds(e, "infinity"):
        return evaluator.value(e, point)
    fixed = at_point(e, point)
    preparer = Preparer(evaluator.scope, fixed)
    try:
        return preparer.evaluator.value(preparer.prepared(fixed).top, {})
    except InputError as error:
        raise ArithmeticError(str(error)) from error


def at_point(e: Expression, point: Point) -> Expression:
    return substituted(e, {name: number(value) for name, value in point.items()})


def holds_at(
    n: str, value: int, left: Expression, right: Expression, proof: Proof, evaluator: Evaluator
) -> bool:
    """Whether it also holds with this value of one letter, for all that the proof allows of the others."""
    if len(proof.letters) == 1:
        try:
            return value_at(left, {n: value}, evaluator) == value_at(right, {n: value}, evaluator)
        except ArithmeticError:
            return bool(proof.varying)  # a condition already shuts this value out
    try:
        found = prove(at_point(left, {n: value}), at_point(right, {n: value}), evaluator.scope)
    except InputError:
        return False
    allowed = [linear.substituted(n, Linear((), value)) for linear in proof.others]
    return bool(
        found
        and all(name in proof.lows and low <= proof.lows[name] for name, low in found.lows.items())
        and all(linear in allowed for linear in found.others)
    )


def _widen(proof: Proof, left: Expression, right: Expression, scope: Scope) -> None:
    """Lowers each low towards 0 for as long as the equality holds, and notes the exceptions below it."""
    evaluator = Evaluator(scope)
    for n, low in proof.lows.items():
        if 0 < low <= 10 * _MAX_EXCEPTIONS:
            failed = [value for value in range(low) if not holds_at(n, value, left, right, proof, evaluator)]
            proof.lows[n] = max(failed, default=-1) + 1
            if 0 < proof.lows[n] <= _MAX_EXCEPTIONS:
                proof.exceptions[n] = failed
