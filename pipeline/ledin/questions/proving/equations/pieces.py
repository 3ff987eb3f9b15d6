"""Proves an equation on a whole range, piece by piece.

A proof holds where no sum has a negative number of terms. Where that leaves part of the range out, the range
is cut in two, and a sum that is empty on one piece is 0 there. A piece that is only a few values thick is
taken one slice at a time.
"""

from collections.abc import Iterator
from contextlib import suppress

from ledin.errors import InputError
from ledin.formulas.tree import Expression, Factor, alone, letters_of, number, replaced, walk
from ledin.questions.language.linear import Linear, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.ranges import Range, denied
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.equations.prepare import Preparer

_MAX_PIECES = 150  # proofs in all
_MAX_SLICES = 100


class Pieces:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.left = scope, _MAX_PIECES
        self.proofs: list[Proof] = []  # what each divides by stays a condition
        self.failing: Range | None = None  # the piece at which it gave up

    def cover(self, e: Expression, piece: Range, whole_piece: Range | None = None) -> bool:
        """Whether e is proven to be 0 on all of it.

        `whole_piece` is the same, in all of the first letters.
        """
        whole_piece = whole_piece or piece
        if piece.is_empty:
            return True
        self.left, self.failing = self.left - 1, whole_piece
        if self.left < 0:
            return False
        e, conditions = _without_empty_sums(e, piece), list[Linear]()
        with suppress(InputError, Diverges):
            if proof := prove(e, number(0), self.scope):
                if not (conditions := [c for c in proof.conditions if not piece.implies(c)]):
                    self.proofs.append(proof)
                    return True
            else:
                conditions = [
                    condition.linear for condition in Preparer(self.scope, e).prepared(e).conditions
                ]
        if slices := slices_of(piece, letters_of(e), self.left):
            return all(
                self.cover(
                    moved(e, {name: value}), piece.at(name, value), whole_piece.plus(gap, gap.times(-1))
                )
                for name, value in slices
                for gap in [single(name).minus(value)]
            )
        for condition in (*conditions, *_counts(e)):
            if not piece.implies(condition) and not piece.implies(denied(condition)):
                halves = (denied(condition), condition)
                return all(self.cover(e, piece.plus(half), whole_piece.plus(half)) for half in halves)
        return False


def _counts(e: Expression) -> Iterator[Linear]:
    """For each sum in the free letters, that it has a term."""
    for factor in walk(e):
        low, high = map(as_linear, factor.parts) if factor.kind == "sum" else (None, None)
        if low and high and high.minus(low).letters <= letters_of(e):
            yield high.minus(low)


def slices_of(piece: Range, letters: frozenset[str], most: int) -> list[tuple[str, Linear]]:
    """A letter with each of its values, perhaps in terms of the other letters. Empty if the piece is wide."""
    ways = []
    for linear in (*map(single, sorted(letters & piece.letters)), *piece.bounds):
        name = next((name for name, c in linear.terms if abs(c) == 1 and name in letters), None)
        if name and not linear.has_floor and (values := piece.values(linear)) is not None:
            c = int(linear.slope(name))
            if values.stop - values.start <= min(most, _MAX_SLICES):
                ways.append([(name, single(name).minus(linear.plus(-value).times(c))) for value in values])
    return min(ways, key=len, default=[])


def _without_empty_sums(e: Expression, piece: Range) -> Expression:
    """And without binomials whose bottom is negative."""

    def change(factor: Factor) -> Expression | None:
        limits = list(map(as_linear, factor.parts))
        if factor.kind == "binomial" and limits[0] and piece.implies(denied(limits[0])):
            return number(0)
        if factor.kind != "sum" or not (low := limits[0]):
            return None
        k, high = single(factor.text), limits[1]
        if high and piece.implies(denied(high.minus(low))):
            return number(0)
        within = piece.plus(k.minus(low), *([high.minus(k)] if high else []))
        return alone(factor._replace(inner=_without_empty_sums(factor.inner, within)))

    return replaced(e, change)
