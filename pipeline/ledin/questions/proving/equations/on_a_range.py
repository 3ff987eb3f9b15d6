"""Decides one equation in its stated range.

Only proofs that cover the range, or a look at every value in it, prove it. A letter without a lower bound may
get a number as one, unless it is said to be any integer. Only where no range at all is stated may the limits
of a sum be tied to one another, as in b ≥ a − 1.
"""

from contextlib import suppress
from dataclasses import replace
from math import prod

from ledin.algebra.numbers.scalars import degrees
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.errors import LimitError, OutsideError
from ledin.formulas.tree import Expression, holds, letters_of, negated
from ledin.questions.language.claims import Claim, Relation, Stated, as_relation, relation, terms_in
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges, converges_throughout
from ledin.questions.proving.counterexamples import Search
from ledin.questions.proving.decision import Decision, Proof, proof_on, without_value
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.letters import integer_letters, with_domain
from ledin.questions.proving.domain.parameters import interval_of
from ledin.questions.proving.domain.ranges import Range, range_of
from ledin.questions.proving.equations.grid import grid_of, prove
from ledin.questions.proving.equations.pieces import Pieces
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.evaluation.cost import MAX_POINTS
from ledin.questions.proving.evaluation.exact import MAX_BITS, MAX_TERMS

_REACH = 101  # values of each letter, in a search that may find nothing
_POINTS = 1000  # and points in all
_FEW_POINTS = 40
_SEARCH_BITS = 15_000
_SEARCH_WORK = 60_000
_ALL_WORK = 10**9
_WIDE = 10**6


def decide(left: Expression, right: Expression, stated: Stated, scope: Scope) -> Decision:
    equation = _Equation(left, right, with_domain(relation(left, "=", right), stated), scope)
    if real := sorted(set(equation.integers) - equation.stated.whole):
        return equation.unless_refuted(f"{real[0]} is real, and a floor is decided only for integers")
    try:
        proof = prove(left, right, scope)
    except (OutsideError, Diverges) as error:
        return equation.unproven(str(error))
    except LimitError:
        if decision := equation.exhausted():
            return decision
        raise
    return replace(equation.within(proof), widest=proof) if proof else equation.refuted()


def exhausted(claim: Claim, region: Range, stated: Stated, scope: Scope) -> Decision | None:
    """The decision from a look at every point, or None if the range is infinite or that look fails."""
    search = Search(claim, region, stated, scope, MAX_BITS, _ALL_WORK)
    runs = [region.values(single(name)) for name in search.letters]
    counts = {name: run.stop - run.start for name, run in zip(search.letters, runs, strict=True) if run}
    if len(counts) < len(runs) or prod(counts.values()) > MAX_TERMS + 1:
        return None
    if found := search.first(counts, MAX_TERMS + 1):
        return Decision("false", counterexample=found)
    if search.undefined:
        return without_value(search.undefined[0])
    is_done = search.distance == sum(counts.values()) - len(counts) and search.compared and not search.unknown
    is_finite = not (search.parameters and holds(terms_in(claim), "infinity"))
    return Decision("proven", proof_on(region, search.letters)) if is_done and is_finite else None


class _Equation:
    def __init__(self, left: Expression, right: Expression, stated: Stated, scope: Scope) -> None:
        self.left, self.right, self.stated, self.scope = left, right, stated, scope
        self.claim, self.difference = relation(left, "=", right), left + negated(right)
        self.integers = sorted(letters_of(self.difference) & integer_letters(scope, left, right))
        self.typed = range_of(stated)
        parameters = (letters_of(self.difference) | scope.parameters_in(left, right)) - set(self.integers)
        self.range = Range(tuple(bound for bound in self.typed.bounds if not bound.letters & parameters))
        # A letter such as n in n² = n·n stays symbolic, unless it has a bound.
        self.symbolic = stated._replace(whole=frozenset(self.integers), real=())
        self.open = [n for n in self.integers if n not in stated.integers and self.range.low(n) is None]

    def within(self, widest: Proof) -> Decision:
        """The stated range may reach further than the proof."""
        if widest.converging and (bounds := self._bounds_on(widest.converging)):
            if not converges_throughout(widest.converging, bounds):
                return self.unless_refuted("the sum is not proven to converge on all of the stated range")
            (x,) = {name for factor in widest.converging for c in factor for name in degrees(c)}
            needed = [c for c in widest.nonzero if not interval_of(x, bounds).keeps_from_zero(c, x)]
            widest = replace(widest, converging=[], real=list(bounds), nonzero=needed)
        if not self.range.bounds and not self.stated.integers and _is_roomy(widest):
            return Decision("proven", widest)
        narrowed = self.range.plus(*(at_least(n, low) for n, low in widest.lows.items() if n in self.open))
        narrowed = narrowed if narrowed == self.range or narrowed.point() else self.range
        if all(map(narrowed.implies, widest.conditions)):
            proof = proof_on(narrowed, self.integers, [widest])
            proof.reach = widest.reach
            return self._with_values(proof)
        return self.unproven(
            "the range reaches where a sum has a negative number of terms, or a sequence has no term",
            narrowed,
            True,
        )

    def unless_refuted(self, reason: str) -> Decision:
        found = self._search(_SEARCH_BITS).first(dict.fromkeys(self.stated.whole, _REACH), _POINTS)
        return Decision("false", counterexample=found) if found else Decision("undecided", reason=reason)

    def refuted(self) -> Decision:
        """The sides differ somewhere in the grid of the proof, but perhaps not in the stated range."""
        grid: dict[str, range] = {}
        with suppress(OutsideError):
            preparer = Preparer(self.scope, self.left, self.right)
            grid = grid_of(preparer.prepared(self.difference), preparer)
        search = self._search(MAX_BITS, _ALL_WORK if grid else _SEARCH_WORK)
        counts = {n: grid.get(n, range(1)).stop + 2 + max(-search.start(n), 0) for n in search.letters}
        wide = dict.fromkeys(counts, 4 * sum(counts.values()) + _REACH)
        if found := search.first(counts, 4 * MAX_POINTS) or self._search(MAX_BITS).first(wide, 20 * _POINTS):
            return Decision("false", counterexample=found)
        return self.unproven("the sides are not the same, but may agree within this range")

    def unproven(self, reason: str, narrowed: Range | None = None, may_hold: bool = False) -> Decision:
        """Pieces come first where the claim is likely to hold, and a search where it is not."""
        if decision := self.exhausted():
            return decision
        search, pieces = self._search(_SEARCH_BITS), Pieces(self.scope)
        counts, narrowed = dict.fromkeys(search.letters, _REACH), narrowed or self.range
        found = None if may_hold else search.first(counts, _POINTS)
        upward = (at_least(n, 0) for n in self.open if narrowed.low(n) is None and narrowed.high(n) is None)
        for piece in () if found else dict.fromkeys([narrowed, narrowed.plus(*upward)]):
            if piece.point(self.integers) and (pieces := Pieces(self.scope)).cover(self.difference, piece):
                proof = proof_on(piece, self.integers, pieces.proofs)
                if not self._bounds_on(proof.converging):
                    return self._with_values(proof)
        found = found or (search.first(counts, _POINTS) if may_hold else None)
        if (
            not found
            and pieces.failing
            and (corner := pieces.failing.plus(*self.typed.bounds).point(search.letters))
        ):
            with suppress(LimitError):
                found = self._search(MAX_BITS).at(corner)
        if not found and (self.stated.integers or self.range.bounds):
            found = self._search(_SEARCH_BITS).first(counts, _POINTS, both_ways=True)
        return (
            Decision("false", counterexample=found)
            if found
            else Decision("undecided", reason=reason, search=search.searched)
        )

    def exhausted(self) -> Decision | None:
        is_whole_range = self.range == self.typed and not self.stated.real
        return exhausted(self.claim, self.range, self.symbolic, self.scope) if is_whole_range else None

    def _search(self, max_bits: int, work: int = _SEARCH_WORK) -> Search:
        return Search(self.claim, self.typed, self.stated, self.scope, max_bits, work)

    def _bounds_on(self, converging: list[Coefficients]) -> tuple[Relation, ...]:
        """The stated bounds on those letters on which convergence depends."""
        names = {name for factor in converging for c in factor for name in degrees(c)}
        bounds = (*self.stated.real, *map(as_relation, self.typed.bounds))
        return tuple(bound for bound in bounds if names & letters_of(terms_in(bound)))

    def _with_values(self, proof: Proof) -> Decision:
        """A stated range may hold no point at which the claim divides by zero."""
        letters = letters_of(sum(proof.varying, ()))
        if letters and (letters & set(self.integers)).isdisjoint(self.open):
            region = Range(tuple(proof.conditions))
            search = Search(self.claim, region, self.symbolic, self.scope, _SEARCH_BITS, _SEARCH_WORK)
            search.first(dict.fromkeys(search.letters, _FEW_POINTS), _FEW_POINTS, both_ways=True)
            if search.undefined:
                return without_value(search.undefined[0])
        return Decision("proven", proof)


def _is_roomy(proof: Proof) -> bool:
    """Whether its conditions leave room for all letters to be large, and far from every edge."""
    edges = (*proof.conditions, *map(single, proof.letters))
    return not proof.others or Range(tuple(edge.plus(-_WIDE) for edge in edges)).point() is not None
