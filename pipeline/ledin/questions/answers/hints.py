"""What a false claim may have meant. A hint is given only once it is proven."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, bits
from ledin.algebra.recurrences.characteristic import shortest_recurrence
from ledin.errors import InputError
from ledin.formulas import tree
from ledin.formulas.printer import length
from ledin.formulas.prose import Math, Words, listed, math, text_of
from ledin.formulas.tidy import scaled
from ledin.formulas.tree import Expression, holds, letters_of, number, walk
from ledin.questions.answers import wording
from ledin.questions.answers.proof import decided_links
from ledin.questions.answers.request import request
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.slips import Site, factor_edits, lacks_its_letter, sites
from ledin.questions.finding.sums.closed import Closed, closed_form
from ledin.questions.language.claims import (
    Claim,
    Logic,
    Relation,
    Stated,
    claim_math,
    expressions_in,
    terms_in,
    with_own_letters,
)
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.language.statement import Typed
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.equations.grid import prove, value_at
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_plain_equation, needs_resolving
from ledin.questions.proving.recurrences.typed_sequences import with_sequences

_MAX_EDITS = 400  # of each kind, on each side
_MAX_WORK = 30_000  # edits times characters
_MAX_SUMS = 6
_LONGEST_NUMBER = 40  # bits
_LONGEST_DIFFERENCE = 24  # characters
_SHORT_ORDER = 10
_FAILURES = (ArithmeticError, InputError, Diverges)

Sides = tuple[Expression, Expression]


def all_hints(claim: Claim, stated: Stated, scope: Scope) -> list[Words]:
    if needs_resolving(terms_in(claim)):
        return _values_in_fact(claim, scope)
    if not isinstance(claim, Relation) or not is_plain_equation(claim):
        return _where_it_holds(claim, stated, scope)
    own = with_own_letters(claim, scope.parameters_in(terms_in(claim)))
    left, right = expressions_in(own)
    return [
        *(_where_it_holds(claim, stated, scope) if _holds_often(claim, scope) else []),
        *_slips(left, right, scope),
    ]


def _where_it_holds(claim: Claim, stated: Stated, scope: Scope) -> list[Words]:
    from ledin.questions.answers.members import in_words, members

    found: list[Words] = []
    parts = [claim.left, claim.right] if isinstance(claim, Logic) and claim.word in ("if", "iff") else []
    for part in (
        claim,
        *(
            part
            for part in parts
            if holds(terms_in(part), "call") or any(f.exponent for f in walk(terms_in(part)))
        ),
    ):
        with suppress(*_FAILURES):
            n, low, where = members(part, stated, scope)
            found.append(
                (
                    *((claim_math(part), " is ") if part is not claim else ()),
                    "true ",
                    *in_words(where, n, low),
                )
            )
    return found


def _holds_often(claim: Relation, scope: Scope) -> bool:
    """As it would for all even n."""
    if len(letters := letters_of(terms_in(claim))) == 1 and not scope.parameters_in(terms_in(claim)):
        with suppress(*_FAILURES):
            evaluator = _quick(scope)
            return sum(evaluator.holds(claim, dict.fromkeys(letters, j)) for j in range(13, 25)) in range(
                2, 12
            )
    return False


def _values_in_fact(claim: Claim, scope: Scope) -> list[Words]:
    from ledin.questions.answers.solution import resolved

    found: list[Words] = []
    for side in filter(needs_resolving, expressions_in(claim)):
        with suppress(*_FAILURES):
            closed = resolved(side, scope)
            if closed and _passes((side, closed.result), closed.proof, closed.scope):
                found.append(("in fact ", math(side, closed.result), *_where(closed.proof)))
    return found


def _slips(left: Expression, right: Expression, scope: Scope) -> list[Words]:
    hinter = _Hinter((left, right), scope)
    found = [
        *hinter.other_starts(),
        *hinter.signs(),
        *hinter.difference(),
        *hinter.edits(),
        *hinter.numbers(),
    ]
    lacking = filter(None, map(lacks_its_letter, walk(left + right)))
    found += [words for words in dict.fromkeys(lacking) if all(hint[:2] != words for hint in found)]
    said: dict[object, Words] = {}
    for hint in (*found, *hinter.sums()):  # each formula once
        formula = next(
            (part for part in reversed(hint) if isinstance(part, Math) and "=" in part.parts), None
        )
        said.setdefault(hint if not formula or "starts" in str(hint[0]) else frozenset(formula.sides), hint)
    return list(said.values())


class _Hinter:
    def __init__(self, sides: Sides, scope: Scope) -> None:
        self.sides, self.scope, self.both = sides, scope, sides[0] + sides[1]
        self.evaluator = _quick(scope)
        letters = sorted(letters_of(self.both) & integer_letters(scope, *sides))
        self.points = [{name: start + 3 * i for i, name in enumerate(letters)} for start in (8, 11)]
        self.tried = {sides}
        self.most = min(_MAX_EDITS, _MAX_WORK // length(self.both))

    def other_starts(self) -> Iterator[Words]:
        for w in (w for w in self.scope.used_in(self.both) if not w.head):
            order = len(w.coefficients)
            for shift in (1, -1, 2) if order < 3 else (1, -1, 2, -2, 3, 4, 5):
                other = replace(w, initial=tuple(w.term(shift + j) for j in range(order)), rule=None)
                shifted = replace(self.scope, sequences={**self.scope.sequences, w.symbol: other})
                if proof := self._proof(self.sides, _quick(shifted), restarted=other):
                    start = listed((math(scalar_tree(term)),) for term in other.initial)
                    terms = listed(wording.first_terms(other))
                    yield (f"true if {w.symbol} starts ", *start, ", that is with ", *terms, *_where(proof))
                    break

    def signs(self) -> Iterator[Words]:
        left, right = self.sides
        yield from self._hint((left, tree.negated(right)), ("true with the sign changed",))
        self.tried.add((tree.negated(left), right))
        for side, site in self._sites():
            changed = self._put(side, site, (site.term._replace(negative=not site.term.negative),))
            if changed[side] not in (self.sides[side], tree.negated(self.sides[side])):
                term = (site.term._replace(negative=False),)
                words = ("true with the sign of ", math(term), " changed")
                yield from self._hint(changed, words)

    def difference(self) -> Iterator[Words]:
        left, right = self.sides
        closed = self._closed(left + tree.negated(right)) if self._may_differ_little() else None
        if not closed or closed.new or length(gap := closed.result) > _LONGEST_DIFFERENCE:
            return
        if not letters_of(gap) or length(gap) < min(map(length, self.sides)):
            size = tree.negated(gap) if len(gap) == 1 and gap[0].negative else gap
            yield (
                "the sides differ by ",
                math(size),
                ": ",
                math(left, _plus(right, gap)),
                *_where(closed.proof),
            )

    def _may_differ_little(self) -> bool:
        """A short difference obeys a short recurrence, and its values show that sooner than its form."""
        with suppress(*_FAILURES):
            points = (
                {name: at + j for name, at in self.points[0].items()} for j in range(2 * _SHORT_ORDER + 2)
            )
            if letters_of(self.both) <= self.points[0].keys() and not self.scope.parameters_in(self.both):
                return len(shortest_recurrence([self._gap(self.sides, at) for at in points])) <= _SHORT_ORDER
        return True

    def edits(self) -> Iterator[Words]:
        for side in (0, 1):
            for new, words in islice(factor_edits(self.sides[side], self.scope), self.most):
                yield from self._hint((self.sides[0], new) if side else (new, self.sides[1]), words)

    def numbers(self) -> Iterator[Words]:
        """The right number is solved for at one point. It may stand above a fraction's bar, or below."""
        whole = (
            [(1, Site(tree.as_term(self.sides[1]), lambda e: e or number(0)))]
            if len(self.sides[1]) > 1
            else []
        )
        for side, site in (*whole, *self._sites()):
            term = site.term
            with suppress(*_FAILURES):
                at_1, at_2 = (
                    self._gap(self._put(side, site, _scaled(fmpq(c), site)), self.points[0]) for c in (1, 2)
                )
                ratio = at_1 / (at_1 - at_2)
                for c in (
                    (1 + ratio, 2 / (2 - ratio)) if isinstance(ratio, fmpq) and ratio != 2 else (1 + ratio,)
                ):
                    if not isinstance(c, fmpq) or bits(c) > _LONGEST_NUMBER or c == -term.coefficient:
                        continue
                    new, old = _scaled(c, site), (term._replace(negative=False),)
                    words: Words = ("true with ", math(new), " for ", math((term,)))
                    if not c:
                        words = ("true without ", math(old))
                    elif term.numerator and (c < 0) == term.negative:
                        words = (
                            "true with ",
                            math(number(abs(c))),
                            " for ",
                            math(number(abs(term.coefficient))),
                        )
                    if (
                        term.numerator
                        or c.q == 1
                        or (side and all(f.kind != "fraction" for f in term.factors))
                    ):
                        yield from self._hint(self._put(side, site, new), words)

    def sums(self) -> Iterator[Words]:
        outermost = [
            factor for site in sites(self.both) for factor in site.term.factors if factor.kind == "sum"
        ]
        inner = {factor for total in outermost for factor in walk(total.inner)}
        for total in [total for total in dict.fromkeys(outermost) if total not in inner][:_MAX_SUMS]:
            if closed := self._closed(tree.alone(total)):
                defined = [part for w in closed.new for part in ("; ", *wording.legend(w))]
                yield ("in fact ", math(closed.typed, closed.result), *_where(closed.proof), *defined)

    def _sites(self) -> Iterator[tuple[int, Site]]:
        return ((side, site) for side in (1, 0) for site in islice(sites(self.sides[side]), self.most))

    def _put(self, side: int, site: Site, new: Expression) -> Sides:
        return (self.sides[0], site.put(new)) if side else (site.put(new), self.sides[1])

    def _hint(self, sides: Sides, words: Words) -> Iterator[Words]:
        if sides not in self.tried and sides[0] != sides[1]:
            self.tried.add(sides)
            if proof := self._proof(sides, self.evaluator):
                yield (*words, ": ", math(*sides), *_where(proof))

    def _gap(self, sides: Sides, point: dict[str, int], evaluator: Evaluator | None = None) -> Scalar:
        return value_at(sides[0] + tree.negated(sides[1]), point, evaluator or self.evaluator)

    def _proof(
        self, sides: Sides, evaluator: Evaluator, restarted: KnownSequence | None = None
    ) -> Proof | None:
        """Most candidates already fail at a point or two."""
        with suppress(*_FAILURES):
            is_likely = not any(self._gap(sides, point, evaluator) for point in self.points)
            if is_likely and (proof := prove(*sides, evaluator.scope)):
                scope = _with_other_first_terms(restarted, self.scope) if restarted else self.scope
                return proof if _passes(sides, proof, scope) else None
        return None

    def _closed(self, e: Expression) -> Closed | None:
        with suppress(*_FAILURES):
            closed = closed_form(e, self.scope)
            return closed if _passes((e, closed.result), closed.proof, closed.scope) else None
        return None


def _passes(sides: Sides, proof: Proof, scope: Scope) -> bool:
    """The one door of a hint: its whole text, with its range, is read and decided as a user's would be."""
    text = ", ".join(map(text_of, [(math(*sides),), *wording.bounds(proof.conditions)]))
    asked = request(text, replace(scope, is_stored=True), "prove")
    assert asked.statement.claim
    return all(decision.proof for _, decision in decided_links(asked.statement.claim, asked))


def _with_other_first_terms(w: KnownSequence, scope: Scope) -> Scope:
    """Every sequence that was typed is defined again, as its rule may hold w."""
    rules = {symbol: one.rule for symbol, one in scope.sequences.items() if one.rule}
    typed = {
        name: Typed(name, Relation(rule.sides, ("=",)), dict(rule.given)) for name, rule in rules.items()
    }
    typed.setdefault(w.symbol, Typed(w.symbol)).given = dict(enumerate(map(scalar_tree, w.initial)))
    return with_sequences(typed.values(), scope)


def _quick(scope: Scope) -> Evaluator:
    return Evaluator(scope, signed=True, max_bits=100_000, budget=200_000)


def _scaled(c: fmpq, site: Site) -> Expression:
    return tree.ungrouped(scaled(c, site.term.factors))


def _plus(e: Expression, gap: Expression) -> Expression:
    """With plain numbers added up."""
    total = sum((term.coefficient for term in e + gap if not term.factors), fmpq())
    return tuple(term for term in e + gap if term.factors) + scaled(total) or number(0)


def _where(proof: Proof) -> Words:
    return wording.extent(proof) if wording.conditions(proof) else ()
