"""Decides one equation in its stated range.

Only a proof, or a look at every value in the range, proves it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import prod
from typing import Literal

from flint import fmpq

from ledin.errors import InputError, LimitError, OutsideError
from ledin.language.moving import moved
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, letters_of, negated
from ledin.proving.convergence import Diverges
from ledin.proving.cost import MAX_POINTS
from ledin.proving.evaluate import MAX_BITS, MAX_TERMS
from ledin.proving.prepare import Preparer
from ledin.proving.prover import Proof, box_of, merged, prove
from ledin.proving.ranges import least
from ledin.proving.search import Counterexample, Search
from ledin.proving.stated import Range

_REACH = 101  # values of each letter, in a search that may find nothing
_POINTS = 1000  # and points in all
_SEARCH_BITS = 15_000
_SEARCH_TERMS = 60_000
_MAX_CASES = 100


@dataclass(frozen=True)
class Decision:
    verdict: Literal["proven", "false", "undecided"]
    proof: Proof | None = None  # within the stated range
    widest: Proof | None = None  # whatever was stated
    counterexample: Counterexample | None = None
    reason: str = ""  # why it is undecided
    search: Search | None = None


def decide(
    left: Expression, right: Expression, stated: Range, scope: Scope, cases: int = _MAX_CASES
) -> Decision:
    """`cases` is how many values of a letter may be decided one by one."""
    letters = letters_of(left + right)
    stated = replace(stated, bounds=stated.bounds if stated.letters & letters else ())
    claim = _Claim(left, right, stated, scope, cases)
    if any(stated.values(name) == range(0) for name in claim.integers):
        raise InputError("the stated range is empty")
    try:
        proof = prove(left, right, scope)
    except (OutsideError, Diverges) as error:
        return claim.unproven(str(error))
    except LimitError:
        if decision := claim.exhausted():
            return decision
        raise
    return claim.within(proof) if proof else claim.refuted()


class _Claim:
    def __init__(self, left: Expression, right: Expression, stated: Range, scope: Scope, cases: int) -> None:
        self.left, self.right, self.stated, self.scope, self.cases = left, right, stated, scope, cases
        self.search = Search(left, right, stated, scope, _SEARCH_BITS, _SEARCH_TERMS)
        self.integers = self.search.integers
        parameters = letters_of(left + right) - set(self.integers)
        self.bounds = [bound for bound in stated.bounds if not bound.letters & parameters]
        self.is_whole = len(self.bounds) == len(stated.bounds)  # whether all the bounded letters are integers

    def within(self, widest: Proof) -> Decision:
        """The stated range may reach further than the proof."""
        stated, parts, kept, is_open = self.stated, list[Decision](), [], False
        for condition in widest.conditions:
            n, needed = min(condition.letters), least(condition)
            if stated.implies(condition):
                continue
            if needed is not None and (low := stated.low(n)) is not None and needed - low <= self.cases:
                parts += self._one_by_one(n, range(low, needed))
            elif (
                stated.all_integers
                or all(stated.low(name) is not None for name in condition.letters)
                or (needed is not None and (high := stated.high(n)) is not None and high < needed)
            ):
                is_open = True
            else:
                kept.append(condition)
        if is_open:
            parts.append(self.unproven("the stated range reaches where a sum has a negative number of terms"))
        if failed := _worst(parts):
            return replace(failed, widest=widest)
        if not stated.bounds and not stated.all_integers:
            return Decision("proven", widest, widest)
        region = replace(widest, lows={}, others=[*self.bounds, *kept], exceptions={})
        return Decision("proven", merged([region, *(part.proof for part in parts if part.proof)]), widest)

    def refuted(self) -> Decision:
        """The sides differ somewhere in the box of the proof, but perhaps not in the stated range."""
        preparer = Preparer(self.scope, self.left, self.right)
        box = box_of(preparer.prepared(self.left + negated(self.right)), preparer)
        search = Search(self.left, self.right, self.stated, self.scope, MAX_BITS)
        counts = {
            name: box.get(name, range(1)).stop + 2 + max(-search.start(name), 0) for name in search.letters
        }
        wide = dict.fromkeys(counts, 4 * sum(counts.values()) + _REACH)
        found = search.first(counts, 4 * MAX_POINTS) or search.first(wide, 20 * _POINTS)
        if found:
            return Decision("false", counterexample=found)
        return self.unproven("the sides are not the same, but may agree within this range", True)

    def unproven(self, reason: str, both_ways: bool = False) -> Decision:
        if decision := self.exhausted():
            return decision
        search, counts = self.search, dict.fromkeys(self.search.letters, _REACH)
        found = search.first(counts, _POINTS)
        if not found and (both_ways or self.stated.all_integers):
            found = search.first(counts, _POINTS, both_ways=True)
        if found:
            return Decision("false", counterexample=found)
        for name in self.integers if self.is_whole and self.integers[1:] else ():
            if (values := self.stated.values(name)) and values.stop - values.start <= self.cases:
                parts = self._one_by_one(name, values)
                return _worst(parts) or self._proven(part.proof for part in parts if part.proof)
        return Decision("undecided", reason=reason, search=search)

    def exhausted(self) -> Decision | None:
        """If the range is finite, and small enough to look at every point."""
        search = Search(self.left, self.right, self.stated, self.scope, MAX_BITS)
        runs = [self.stated.values(name) for name in search.letters]
        counts = {name: run.stop - run.start for name, run in zip(search.letters, runs, strict=True) if run}
        if not self.is_whole or len(counts) < len(runs) or prod(counts.values()) > MAX_TERMS + 1:
            return None
        if found := search.first(counts, MAX_TERMS + 1):
            return Decision("false", counterexample=found)
        is_done = (
            search.distance == sum(counts.values()) - len(counts) and search.compared and not search.undefined
        )
        return self._proven([]) if is_done else None

    def _proven(self, parts: Iterable[Proof]) -> Decision:
        return Decision("proven", merged([Proof(self.integers, {}, self.bounds, [], [], []), *parts]))

    def _one_by_one(self, n: str, values: range) -> list[Decision]:
        """Up to the first that is false. The proofs keep only what the stated range does not say."""
        parts: list[Decision] = []
        for value in values:
            if not (stated := self.stated.at(n, value)):
                continue
            if any(stated.values(name) == range(0) for name in stated.letters):
                continue
            left, right = (moved(side, {n: value}) for side in (self.left, self.right))
            try:
                part = decide(left, right, stated, self.scope, self.cases // len(values))
            except LimitError:
                raise
            except InputError as error:
                part = Decision("undecided", reason=f"at {n} = {value}, {error}")
            if found := part.counterexample:
                point = dict(sorted((found.point | {n: fmpq(value)}).items()))
                return [replace(part, counterexample=replace(found, point=point))]
            if proof := part.proof:
                conditions = [c for c in proof.conditions if c not in stated.bounds and not stated.implies(c)]
                part = replace(part, proof=replace(proof, lows={}, others=conditions, exceptions={}))
            parts.append(part)
        return parts


def _worst(parts: list[Decision]) -> Decision | None:
    return next(
        (part for verdict in ("false", "undecided") for part in parts if part.verdict == verdict), None
    )
