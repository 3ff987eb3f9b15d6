"""A second look at every answer. It adds no proof, but turns a slip in rewriting or in a range into a visible
fault.

The claim as it was read is evaluated by definition, at the first points of the range that the answer speaks
of and just past the grid of its proof. A point without a value, or one that is too much work, is passed over.
So is a limit, as no number of terms can show that one is wrong. If every point is too much work, as where the
range starts far from 0, an equation is compared modulo a prime, by the recurrences of its terms.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from flint import fmpq

from ledin.algebra.numbers.scalars import specialised
from ledin.caches import memoised
from ledin.errors import Fault, InputError, LimitError
from ledin.formulas.tree import Expression, holds, letters_of, number, walk
from ledin.questions.language import moving
from ledin.questions.language.claims import Claim, Relation, Stated, expressions_in, relation, terms_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.functions import is_whole
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Counterexample, Proof
from ledin.questions.proving.domain.inequalities import at_least, shares
from ledin.questions.proving.domain.ranges import Range, range_of
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.evaluation.modular import residue

_BUDGET = 1200  # factors, for all points of one answer
_POINTS = 5  # for each letter
_ALONE = 20_000  # for an answer about one point
_SAMPLES = [fmpq(c) for c in (3, 5, -2, 7, 4, -3, 11, 6)]
_PRIME = 2**61 - 1
_TINY = fmpq(1, 10**4)


def look_at_proof(claim: Claim, proof: Proof, scope: Scope, given: Stated | None = None) -> bool:
    """Works a proven claim out term by term at some points, and raises Fault where it fails.

    With a stated range, the answer must hold on all of it, from the lows of the proof on.

    Returns False if every point was too much work, so that nothing has been checked.

    >>> from ledin.questions.language.examples import SCOPE, claim
    >>> look_at_proof(claim("F(n+2) = F(n+1) + F(n)"), Proof(["n"]), SCOPE)
    True
    """
    claimed, stated = Range(tuple(proof.conditions)), given and range_of(given)
    if claimed.is_empty:
        raise Fault("the proof holds under conditions that nothing meets")
    if isinstance(stated, Range) and stated.bounds:
        lows = (at_least(n, low) for n, low in proof.lows.items() if stated.low(n) is None)
        claimed = stated.plus(*lows)
    direct = Direct(scope.sequences, _parameters(claim, proof, scope), _budget(claim))
    points, is_seen, is_far = _points(claimed, tuple(proof.letters), tuple(proof.reach.items())), False, False
    for point in points:
        try:
            _require(direct.holds(claim, point), point, direct)
            is_seen = True
        except LimitError:
            is_far = True
        except ArithmeticError:
            pass
        if direct.budget <= 0:
            break
    return is_seen or not is_far or _look_far(claim, points, direct, scope)


def _look_far(claim: Claim, points: list[dict[str, int]], direct: Direct, scope: Scope) -> bool:
    """Whether any of the points could be looked at, with more work or else modulo a prime."""
    patient, is_seen = Direct(scope.sequences, direct.parameters, _ALONE), False
    for point in points:
        with suppress(ArithmeticError, InputError):
            try:
                _require(patient.holds(claim, point), point, direct)
            except LimitError:
                _require(_agrees_modulo_a_prime(claim, point, direct.parameters, scope), point, direct)
            is_seen = True
    return is_seen


def _agrees_modulo_a_prime(
    claim: Claim, point: dict[str, int], parameters: Mapping[str, fmpq], scope: Scope
) -> bool:
    if not isinstance(claim, Relation) or not claim.is_equation or holds(terms_in(claim), "sum", "limit"):
        raise LimitError("only the terms of an equation have residues")
    values = {**parameters, **{name: fmpq(value) for name, value in point.items()}}
    return len({residue(*moving.specialised(side, scope, values), _PRIME) for side in claim.sides}) == 1


def _require(is_true: bool, point: Mapping[str, int], direct: Direct) -> None:
    if not is_true:
        raise Fault(f"the answer fails term by term{_at({**point, **direct.parameters})}")


def look_at_counterexample(claim: Claim, found: Counterexample, given: Stated, scope: Scope) -> None:
    direct, stated = Direct(scope.sequences, found.point, _ALONE), range_of(given)
    point = {name: int(c.p) for name, c in found.point.items() if c.q == 1}
    if not (
        given.whole <= point.keys()
        and stated.contains(point)
        and all(direct.holds(b, {}) for b in given.real)
    ):
        raise Fault(f"the counterexample{_at(found.point)} is outside the range")
    with suppress(ArithmeticError, LimitError):
        if direct.holds(claim, {}):
            raise Fault(f"the counterexample{_at(found.point)} is none, term by term")
        if isinstance(claim, Relation) and claim.signs == ("=",) and not claim.modulus:
            for side, value in zip(claim.sides, found.values, strict=False):
                if direct.value(side, {}) != value:
                    raise Fault(f"a side has another value{_at(found.point)}, term by term")


def look_at_value(
    e: Expression, value: Expression, at: Mapping[str, fmpq], scope: Scope, modulus: int | None = None
) -> None:
    direct = Direct(scope.sequences, at, _ALONE)
    with suppress(ArithmeticError, LimitError):
        if modulus and not is_whole(direct.value(e, {})):
            return
        if not direct.holds(relation(e, "=", value, number(modulus) if modulus else ()), {}):
            raise Fault("the value differs from that of its terms, added one by one")


def look_at_divergence(e: Expression, scope: Scope, at: Mapping[str, fmpq] | None = None) -> None:
    """A sum that is said to diverge must have no value.

    One with letters is passed over unless they have values.
    """
    if (letters_of(e) | scope.parameters_in(e)) <= (at or {}).keys():
        with suppress(ArithmeticError, LimitError):
            Direct(scope.sequences, at or {}, 2 * _ALONE).value(e, {})
            raise Fault("the sum is said to diverge, but its terms have a sum")


def look_at_members(claim: Claim, n: str, members: Mapping[int, bool], scope: Scope) -> None:
    """Whether the claim holds, for some values of its one letter."""
    direct = Direct(scope.sequences, {}, 2 * _BUDGET)
    for value, is_member in members.items():
        with suppress(ArithmeticError, LimitError):
            if direct.holds(claim, {n: value}) != is_member:
                raise Fault(f"the answer fails term by term at {n} = {value}")


def proven(left: Expression, right: Expression, scope: Scope) -> Proof | None:
    """`prove`, with the second look."""
    if proof := prove(left, right, scope):
        look_at_proof(relation(left, "=", right), proof, scope)
    return proof


def _budget(claim: Claim) -> int:
    """An infinite sum needs many terms, and their square if each is a sum."""
    if not any(holds(e, "infinity") for e in expressions_in(claim)):
        return _BUDGET
    return 2 * _ALONE if any(holds(factor.inner, "sum") for factor in walk(terms_in(claim))) else 4 * _BUDGET


def _parameters(claim: Claim, proof: Proof, scope: Scope) -> dict[str, fmpq]:
    """Numbers at which nothing vanishes that the proof divides by. An infinite sum needs small ones."""
    sides = expressions_in(claim)
    letters = frozenset[str]().union(*map(letters_of, sides))
    if not (names := sorted((letters | scope.parameters_in(*sides)) - set(proof.letters))):
        return {}
    for turn in range(len(_SAMPLES)):
        values = {name: _SAMPLES[(i + turn) % len(_SAMPLES)] + turn for i, name in enumerate(names)}
        values |= {name: c * _TINY for name, c in values.items() if proof.converging and name in letters}
        with suppress(ArithmeticError):
            if all(specialised(value, values) for value in proof.nonzero):
                break
    return values


@memoised(256)
def _points(claimed: Range, own: tuple[str, ...], reach: tuple[tuple[str, int], ...]) -> list[dict[str, int]]:
    letters = sorted({*own, *claimed.letters})
    if (corner := claimed.point(letters)) is None:
        return []
    steps = (0, 1, -1, 2, -2, 3, 4)
    moves = (places for total in range(8) for places in shares(total, [len(steps)] * len(letters)))
    near = ({n: corner[n] + steps[i] for n, i in zip(letters, places, strict=True)} for places in moves)
    first = list(islice(filter(claimed.contains, islice(near, 200)), _POINTS * len(letters) or 1))
    past = {n: max(dict(reach).get(n, 0), corner[n] + _POINTS) for n in letters}
    return [*first, past] if letters and claimed.contains(past) else first


def _at(point: Mapping[str, int | fmpq]) -> str:
    return (" at " if point else "") + ", ".join(f"{name} = {value}" for name, value in point.items())
