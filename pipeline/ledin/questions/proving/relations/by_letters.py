"""Decides congruences, divisibility, order and logic.

In one letter, each value is looked at until the claim repeats. In several, a congruence in the hypothesis is
solved for a letter, and a divisibility is proven for as many values of one letter as the order: by Fatou's
lemma a sequence of integers has a monic recurrence with whole coefficients, so a divisor of those terms
divides all.
"""

from contextlib import suppress
from functools import partial
from itertools import pairwise

from ledin.algebra.numbers.scalars import degrees
from ledin.errors import LimitError, OutsideError
from ledin.formulas.tree import letters_of, number, power, substituted, times, variable
from ledin.questions.language.claims import Claim, Logic, Relation, Stated, terms_in, with_sides
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.counterexamples import Search
from ledin.questions.proving.decision import Decision, proof_on, without_value
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.ranges import Range, range_of
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.equations.on_a_range import decide, exhausted
from ledin.questions.proving.equations.pieces import slices_of
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.equations.root_count import SteppedBound
from ledin.questions.proving.evaluation.exact import MAX_BITS
from ledin.questions.proving.kinds import is_plain_equation
from ledin.questions.proving.relations.lemmas import follows_by_induction, is_gcd_law
from ledin.questions.proving.relations.solution_sets import to_look_at, truths

_REACH = 3000  # values of one letter, in a search that may find nothing
_POINTS = 3000
_SEARCH_BITS = 100_000
_MAX_SLICES = 400
_FEW_SLICES = 12


def decide_relation(claim: Claim, stated: Stated, scope: Scope) -> Decision:
    """A letter without a lower bound starts at 0, unless it is said to be any integer.

    A relation with a parameter is never proven. It may be refuted.
    """
    e, typed = terms_in(claim), range_of(stated)
    letters = sorted(letters_of(e) & stated.whole)
    loose = [n for n in letters if n not in stated.integers and typed.low(n) is None]
    region = typed.plus(*(at_least(n, 0) for n in loose if (high := typed.high(n)) is None or high > 0))
    search = Search(claim, region, stated, scope, _SEARCH_BITS)
    reason = "with several letters or with parameters, this relation is outside the class"
    try:
        if not search.parameters and not scope.parameters_in(e):
            if is_gcd_law(claim, region, scope) or _is_bounded_by_a_root(claim, letters, region, scope):
                return Decision("proven", proof_on(region, letters))
            if len(letters) == 1:
                decision = _in_one_letter(claim, letters[0], region, bool(loose), scope)
                is_exact = region.letters <= set(letters) and not any(b.has_floor for b in region.bounds)
                if decision.proof or (is_exact and not stated.real):  # else it may lie outside the range
                    return decision
            if not stated.real and (by_points := exhausted(claim, region, stated, scope)):
                return by_points
        if found := search.first(dict.fromkeys(search.letters, 12), 150, both_ways=True):
            return Decision("false", counterexample=found)
        if not search.undefined and _Several(scope, stated.whole).proves(claim, region):
            return Decision("proven", proof_on(region, letters))
    except (OutsideError, LimitError) as error:
        reason = str(error)
    if found := search.first(dict.fromkeys(search.letters, _REACH), _POINTS, both_ways=True):
        return Decision("false", counterexample=found)
    return Decision("undecided", reason=reason, search=search.searched)


def _is_bounded_by_a_root(claim: Claim, letters: list[str], region: Range, scope: Scope) -> bool:
    if not isinstance(claim, Relation) or len(letters) != 1 or (low := region.low(letters[0])) is None:
        return False
    return all(follows_by_induction(link, letters[0], low, scope) for link in claim.links())


def _in_one_letter(claim: Claim, n: str, region: Range, is_loose: bool, scope: Scope) -> Decision:
    """Without a lower bound, the part below 0 is decided in −n."""
    low, high = region.low(n), region.high(n)
    halves = [(1, low, high)] if low is not None else ([(1, 0, high)] if high is None or high >= 0 else [])
    if low is None:
        halves.append((-1, 1 if high is None else max(1, -high), None))
    undefined, defined, gaps_repeat = list[int](), list[int](), False
    for direction, first, last in halves:
        turned = (
            claim if direction > 0 else with_sides(claim, partial(moved, values={n: single(n).times(-1)}))
        )
        places, length = to_look_at(turned, n, first, last, scope)
        for value, truth in zip(places, truths(turned, n, places, scope, length), strict=True):
            if truth is False:
                found = Search(claim, Range(), Stated(whole=frozenset(n)), scope, MAX_BITS).at(
                    {n: direction * value}
                )
                return (
                    Decision("false", counterexample=found)
                    if found
                    else without_value({n: direction * value})
                )
            (defined if truth else undefined).append(direction * value)
        if length and not (defined and direction * defined[-1] >= places.stop - length):
            return without_value({n: direction * places[-1]})
        gaps_repeat |= bool(length and undefined) and direction * undefined[-1] >= places.stop - length
    if undefined and not (is_loose and defined and low is not None):
        return without_value({n: undefined[0]})
    proof = proof_on(region.plus(*([at_least(n, defined[0])] if undefined else [])), [n])
    proof.reach = {n: min(max(defined) + 1, 60)}
    proof.skips_gaps = gaps_repeat or (bool(undefined) and undefined[-1] > defined[0])
    return Decision("proven", proof)


class _Several:
    def __init__(self, scope: Scope, integers: frozenset[str]) -> None:
        self.scope, self.integers, self.left = scope, integers, _MAX_SLICES

    def proves(self, claim: Claim, region: Range) -> bool:
        """Whether the claim is proven. The proof may cover more than the region, but never less."""
        self.left -= 1
        letters = sorted(letters_of(terms_in(claim)))
        if self.left < 0:
            return False
        if isinstance(claim, Relation) and is_plain_equation(claim):
            stated = Stated(
                tuple(b.tree() for b in region.bounds if b.letters <= set(letters)), self.integers
            )
            proofs = (decide(a, b, stated, self.scope).proof for a, b in pairwise(claim.sides))
            return all(
                proof and not (proof.is_narrowed or any(map(degrees, proof.nonzero))) for proof in proofs
            )
        if self.scope.parameters_in(terms_in(claim)) or not self.integers.issuperset(letters):
            return False
        if region.letters - set(letters) and (slices := slices_of(region, frozenset(letters), _FEW_SLICES)):
            return all(
                self.proves(with_sides(claim, partial(moved, values={n: value})), region.at(n, value))
                for n, value in slices
            )
        if any(region.low(n) is None for n in letters):
            return False
        if not letters:
            return next(truths(claim, "", range(1), self.scope)) is True
        if not letters[1:]:
            own = Range((at_least(letters[0], region.low(letters[0]) or 0),))
            return _in_one_letter(claim, letters[0], own, False, self.scope).verdict == "proven"
        if isinstance(claim, Relation):
            return all(self._divides(link, region, letters) for link in claim.links())
        if claim.word == "and":
            return self.proves(claim.left, region) and self.proves(claim.right, region)
        return claim.word == "if" and (
            self._under(claim.left, claim.right, region) or self.proves(claim.right, region)
        )

    def _under(self, hypothesis: Claim, claim: Claim, region: Range) -> bool:
        """For a hypothesis d | n − c, where d is a number or a letter: n is d·t + c."""
        if isinstance(hypothesis, Logic):
            return hypothesis.word == "and" and self._under(
                hypothesis.left, Logic("if", hypothesis.right, claim), region
            )
        if hypothesis.signs not in (("=",), ("|",)) or not hypothesis.division:
            return False
        d, multiple = map(as_linear, hypothesis.division)
        if not d or not multiple or multiple.has_floor or [c for _, c in multiple.terms] != [1]:
            return False
        ((n, _),), c = multiple.terms, -multiple.constant
        low, smallest = region.low(n), region.least(d)
        if low is None or smallest is None or n in d.letters:
            return False
        if smallest < 0 or (low < c if d.terms else not smallest):
            return False
        first = 0 if d.terms else -((c - low) // d.constant)
        value = times(d.tree(), variable(n)) + (number(c) if c else ())
        rest = (
            at_least(name, end)
            for name in sorted(region.letters - {n})
            if (end := region.low(name)) is not None
        )
        changed = with_sides(claim, lambda e: moved(substituted(e, {n: value}), {}))
        return self.proves(changed, Range((*rest, at_least(n, first))))

    def _divides(self, link: Relation, region: Range, letters: list[str]) -> bool:
        if not link.division or link.signs == ("!=",):
            return False
        divisor, e = link.division
        grid = Range(tuple(at_least(name, region.low(name) or 0) for name in letters))
        if not is_integral(e, grid, self.scope):
            return False
        preparer = Preparer(
            self.scope, e, *(power(number(2), variable(name)) for name in letters), steps=True
        )
        prepared = preparer.prepared(e)
        if prepared.divisors or any(
            is_hard or not grid.implies(linear) for linear, is_hard in prepared.conditions
        ):
            return False
        for n in (name for name in letters if name not in letters_of(divisor)):
            with suppress(OutsideError):
                bound = SteppedBound(preparer.evaluator, preparer.integers, frozenset(letters) - {n})
                places = range(low := grid.low(n) or 0, low + bound.orders(prepared.top).get(n, 1))
                return all(self.proves(with_sides(link, partial(moved, values={n: j})), grid) for j in places)
        return False
