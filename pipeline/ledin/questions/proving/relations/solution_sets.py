"""The set on which a claim in one letter holds: some values, and from some point on, some residues.

periods.py tells from where its truth repeats, so the values up to the end of one period tell all.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ledin.algebra.recurrences.periods import period, residue_at
from ledin.errors import InputError, LimitError, OutsideError, UndefinedError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression
from ledin.questions.language.claims import Claim, relation
from ledin.questions.language.functions import whole
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.equations.grid import value_at
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import fraction_of, quotient_of
from ledin.questions.proving.relations.eventual_signs import sign_settles
from ledin.questions.proving.relations.periods import MAX_LOOKED_AT, Settler, check_length, whole_terms

_MAX_BITS = 400_000
_MAX_TERMS = 300_000  # of sums, at all values together
_SHORT = 200  # so few values are simply looked at


class Holds(NamedTuple):
    """Below `start`, n belongs if it is among the values. From there on, if n mod `modulus` is a residue."""

    values: list[int]
    start: int
    modulus: int
    residues: list[int]

    def contains(self, n: int) -> bool:
        return n in self.values if n < self.start else n % self.modulus in self.residues


def truths(claim: Claim, n: str, places: range, scope: Scope, repeated: int = 0) -> Iterator[bool | None]:
    """Whether the claim holds at each place. It is None where a side divides by zero, or has no value yet.

    The last `repeated` places stand for all later ones. Where we cannot tell, OutsideError is raised. So it
    is for any later gap: the remainder of a fraction, say, may have a value for the reader.
    """
    evaluator, has_begun = Evaluator(scope, max_bits=_MAX_BITS, budget=_MAX_TERMS), False
    for value in places:
        try:
            yield evaluator.holds(claim, {n: value}, partial(value_at, point={n: value}, evaluator=evaluator))
            has_begun = True
        except ZeroDivisionError:
            yield None
        except (ArithmeticError, Diverges) as error:
            if not isinstance(error, UndefinedError) or has_begun or value >= places.stop - repeated:
                why = f"{error} diverges" if isinstance(error, Diverges) else error
                raise OutsideError(
                    f"{f'for some {n} ' if n else ''}a side has no exact value: {why}"
                ) from error
            yield None


def to_look_at(claim: Claim, n: str, low: int, high: int | None, scope: Scope) -> tuple[range, int]:
    """The values that tell all, and the period with which the last of them repeat.

    That is 0 if the range ends.
    """
    if high is not None and high - low < _SHORT:
        return range(low, high + 1), 0
    try:
        settled = Settler(n, low, scope).claim(claim)
        check_length(settled, low)
    except InputError:
        if high is None or high - low >= MAX_LOOKED_AT:
            raise
        return range(low, high + 1), 0
    if high is not None and high < settled.start + settled.period:
        return range(low, high + 1), 0
    return range(low, settled.start + settled.period), settled.period


def holding(claim: Claim, n: str, low: int, high: int | None, scope: Scope) -> Holds:
    """The set on which the claim holds, written with the least modulus and then the least start.

    >>> from ledin.questions.language.examples import SCOPE, claim
    >>> holding(claim("7 | F(n)"), "n", 0, None, SCOPE)
    Holds(values=[], start=0, modulus=8, residues=[0])
    """
    places, length = to_look_at(claim, n, low, high, scope)
    if high is not None and length:
        if high - low >= MAX_LOOKED_AT:
            raise LimitError(
                f"the range is past the limit of {MAX_LOOKED_AT:,} values; leave its upper end out"
            )
        places, length = range(low, high + 1), 0
    found = list(truths(claim, n, places, scope, length))
    if set(found) == {None}:
        raise OutsideError(f"a side has no value for any {n} in the range")
    members = dict(zip(places, map(bool, found), strict=True))
    start = places.stop - length
    tail = [members[value] for value in range(start, places.stop)] or [False]
    modulus = next(m for m in range(1, len(tail) + 1) if not len(tail) % m and tail[m:] == tail[:-m])
    residues = {(start + i) % modulus for i in range(modulus) if tail[i]}
    while start > low and members[start - 1] == ((start - 1) % modulus in residues):
        start -= 1
    return Holds([value for value in range(low, start) if members[value]], start, modulus, sorted(residues))


def period_of(
    e: Expression, n: str, low: int, modulus: int, scope: Scope, most: int
) -> tuple[int, int, list[int]]:
    """Where the residues of an integer sequence begin to repeat, after how many, and the first of them."""
    top, divisors, bottom = fraction_of(e, n, low, scope)
    run = quotient_of(top, bottom) if divisors else top
    if (
        not run
        or whole_terms(run)[2] != 1
        or any(sum(sign_settles(divisor)) - low > MAX_LOOKED_AT for divisor in divisors)
    ):
        raise OutsideError(f"{as_text(e)} is not always a whole number, so it has no residues")
    coefficients, initial, _ = whole_terms(run)
    if divisors and any(
        truth is None
        for d in divisors
        for truth in truths(relation(e, "=", e), n, range(run.start, sum(sign_settles(d))), scope)
    ):
        raise OutsideError(f"{as_text(e)} divides by zero")
    skipped, length = period(coefficients, initial, modulus)
    start, evaluator = run.start + skipped, Evaluator(scope)
    with suppress(ArithmeticError):  # before the run starts, the terms may already be those of the period
        while (
            start > low
            and not skipped
            and whole(evaluator.value(e, {n: start - 1})) % modulus
            == residue_at(coefficients, initial, modulus, (start - 1 - run.start) % length)
        ):
            start -= 1
    places = range(start, start + min(length, most))
    return (
        start,
        length,
        [
            residue_at(coefficients, initial, modulus, j - run.start if skipped else (j - run.start) % length)
            for j in places
        ],
    )
