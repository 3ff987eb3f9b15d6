"""Reads F(1) + 2F(2) + … + nF(n) as a sum.

The slots of a term are its linear parts: its coefficient, indices, exponents and so on. From one term to the
next each slot moves by a fixed step. Steps are proposed by the written terms, and a reading stands only if it
gives every one of them. They are compared in made-up sequences, so that F(1) cannot pass for F(2).
"""

from collections.abc import Callable, Iterator
from itertools import pairwise, product
from math import gcd
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar
from ledin.errors import InputError, LimitError
from ledin.formulas import tree
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, Term, alone, holds, letters_of, number, walk
from ledin.questions.language.direct import Direct
from ledin.questions.language.linear import Linear, Point, as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.reading.numeric_series import numeric_series

_BUDGET = 10_000
_MAX_SLOTS = 12
_MAX_MOVING = 6
_MAX_WRITTEN = 40
_MAX_RUNS = 8  # of dots, in one side
_MAX_EXTRA = 3  # terms at each end that are no part of the run
_SMALL = range(-2, 7)  # what a slot may be at an end that does not show it, as in 1 + 2 + … + 2^n
_ADVICE = "write it with Σ, as in sum(k=1..n) k*F(k)"


class _Reading(NamedTuple):
    """The term at k = 0, 1, …, last, in the order written."""

    term: Expression
    last: Linear


def without_dots(e: Expression, scope: Scope) -> Expression:
    if not holds(e, "dots"):
        return e
    if sum(factor.kind == "dots" for factor in walk(e)) > _MAX_RUNS:
        raise LimitError(f"the dots are past the limit of {_MAX_RUNS}; {_ADVICE}")
    e = tree.mapped(e, lambda factor: tree.rebuilt(factor, lambda child: without_dots(child, scope)))
    places = [i for i, term in enumerate(e) if _is_dots(term)]
    if not places:
        return e
    is_endless = places[-1] == len(e) - 1
    before, after = e[: places[0]], e[places[0] + 1 : len(e) - is_endless]
    if not before or any(map(_is_dots, after)):
        raise InputError(f"dots need terms before them, and brackets around each run of terms; {_ADVICE}")
    if len(e) > _MAX_WRITTEN:
        raise LimitError(f"the terms around the dots are past the limit of {_MAX_WRITTEN}; {_ADVICE}")
    runs = [(before[:i], before[i:], after[:j], after[j:]) for i in _cuts(before) for j in _cuts(after, True)]
    if len(after) > 1 and as_linear(after):  # as in 1 + 3 + … + 2n − 1
        runs.append(((), before, (tree.as_term(after),), ()))
    for head, first, last, tail in sorted(runs, key=lambda run: len(run[0] + run[3])):
        found = _Run(first, last, e[places[0]].negative, scope).sums(is_endless)
        if len(found) > 1:
            both = " or ".join(map(as_text, found[:2]))
            raise InputError(f"the dots have two readings, {both}: give more terms, or {_ADVICE}")
        if found:
            return head + found[0] + tail
    if is_endless and not after and (series := numeric_series(before)):
        is_minus_next = e[-1].negative
        if not is_minus_next or before[-2].negative:
            return series
    raise InputError(f"no general term gives every term of {as_text(e)}; {_ADVICE}")


def _is_dots(term: Term) -> bool:
    return any(factor.kind == "dots" for factor in term.factors)


def _symbols(term: Term) -> set[str]:
    return {factor.text for factor in walk((term,)) if factor.kind == "call"}


def _cuts(terms: Expression, is_after: bool = False) -> Iterator[int]:
    """Where the run may start, or end. A term beside it must be of another kind, or it may be a slip."""
    inward = [
        (_symbols(t), bool(_symbols(t) and letters_of((t,)))) for t in (terms[::-1] if is_after else terms)
    ]
    for count in range(min(max(len(terms), 1), _MAX_EXTRA + 1)):
        if not count or inward[count] not in inward[:count]:
            yield len(terms) - count if is_after else count


def _filled(term: Term, fill: Callable[[Linear], Expression]) -> Expression:
    """The term without its sign, and with each slot replaced in turn."""

    def part(e: Expression) -> Expression:
        if (linear := as_linear(e)) and not any(factor.exponent for factor in walk(e)):
            return fill(linear)
        return tuple(tree.as_term(_filled(t, fill))._replace(negative=t.negative) for t in e)

    def whole(factor: Factor) -> Expression:
        is_plain = factor.kind in ("letter", "number", "group")
        base = part(tree.base_of(factor)) if is_plain else tree.rebuilt(factor._replace(exponent=()), part)
        return tree.power(base, part(factor.exponent)) if factor.exponent else base

    plain = [f for f in term.factors if not f.exponent and f.kind != "fraction" and as_linear(alone(f))]
    scale = number(int(term.numerator or 1))
    if not as_linear(tree.times(scale, alone(*plain))):
        plain = []
    top = tree.times(
        part(tree.times(scale, alone(*plain))), *(whole(f) for f in term.factors if f not in plain)
    )
    return tree.divided(top, part(number(int(term.denominator)))) if term.denominator else top


def _slots(term: Term) -> tuple[Expression, list[Linear]]:
    """Its shape, and what fills that."""
    found: list[Linear] = []

    def fill(linear: Linear) -> Expression:
        found.append(linear)
        return tree.variable("_")

    return _filled(term, fill), found


def _over(linear: Linear, divisor: int) -> Linear | None:
    if any(c % divisor for _, c in (*linear.terms, ("", linear.constant))):
        return None
    return Linear(tuple((name, c // divisor) for name, c in linear.terms), linear.constant // divisor)


def _divisors(whole: int) -> list[int]:
    return [h for h in range(1, min(abs(whole), 100) + 1) if not whole % h]


class _Run:
    def __init__(self, first: Expression, last: Expression, is_minus_next: bool, scope: Scope) -> None:
        self.first, self.last, self.terms, self.is_minus_next = first, last, first + last, is_minus_next
        self.slots = list(map(_slots, self.terms))
        if max(len(slots) for _, slots in self.slots) > _MAX_SLOTS:
            raise LimitError(f"a term beside the dots is past the limit of {_MAX_SLOTS} parts; {_ADVICE}")
        used = sorted(set[str]().union(*map(_symbols, self.terms)))
        self.k = tree.fresh_letter(
            {f.text for f in walk(self.terms)}
            | {p for symbol in used if symbol in scope.sequences for p in scope.sequences[symbol].parameters}
        )
        rule = (fmpq(3), fmpq(-3), fmpq(1))
        self.made_up = {
            symbol: KnownSequence(symbol, rule, (fmpq(7919 + i), fmpq(104729), fmpq(1299709 * (i + 1))))
            for i, symbol in enumerate(used)
        }
        self.real = self.made_up | dict(scope.sequences)
        letters = sorted(letters_of(self.terms))
        self.points = [{name: 11 + 6 * i + turn for i, name in enumerate(letters)} for turn in (0, 1)]
        self.points += [self.points[0] | {name: self.points[0][name] + 3} for name in letters[1:]]

    def sums(self, is_endless: bool) -> list[Expression]:
        """One for each reading that stands."""
        if not self.last and len(self.first) < 3:
            return []
        found: dict[object, _Reading] = {}
        for reading in dict.fromkeys(self._readings()):
            try:
                if self._stands(reading):
                    values = [self._at(reading, Linear((), j)) for j in range(3)]
                    found.setdefault((reading.last, repr(values)), reading)
            except (ArithmeticError, LimitError):
                continue
        return [self._summed(reading, is_endless) for reading in found.values()]

    def _readings(self) -> Iterator[_Reading]:
        signs = {term.negative for term in self.terms} | ({True} if self.is_minus_next else set())
        for anchor, steps in self._steps():
            term, slots = self.terms[anchor], self.slots[anchor][1]
            for last in self._lengths(anchor, steps):
                distance = single(self.k).minus(self._place(anchor, last))
                moving = iter(
                    [slot.plus(distance.times(step)).tree() for slot, step in zip(slots, steps, strict=True)]
                )
                body = _filled(term, lambda _, moving=moving: next(moving))  # type: ignore[misc]
                yield _Reading(tree.negated(body) if term.negative else body, last)
                if len(signs) > 1:
                    yield _Reading(
                        tree.times(tree.power(number(-1), distance.plus(term.negative).tree()), body), last
                    )

    def _steps(self) -> Iterator[tuple[int, tuple[int, ...]]]:
        """A written term, and how far each of its slots moves."""
        end = len(self.terms) - 1
        for i, j in (*pairwise(range(end + 1)), *([(0, end)] if self.last else [])):
            if self.slots[i][0] != self.slots[j][0]:
                continue
            gaps = [b.minus(a) for a, b in zip(self.slots[i][1], self.slots[j][1], strict=True)]
            if not i < len(self.first) <= j:
                if not any(gap.terms for gap in gaps):
                    yield j, tuple(gap.constant for gap in gaps)
            elif (i, j) == (0, end):
                has_letters = any(gap.terms for gap in gaps)
                rates = [sum(c for _, c in gap.terms[-1:]) if has_letters else gap.constant for gap in gaps]
                for h in _divisors(gcd(*rates)) if has_letters else [gcd(*rates)]:
                    yield j, tuple(rate // (h or 1) for rate in rates)
        for anchor, direction in ((end, 1), (0, -1)) if self.last else ():
            slots = self.slots[anchor][1]
            for letter in sorted(letters_of(self.terms[anchor : anchor + 1])):
                choices = [{0, dict(slot.terms).get(letter, 0)} for slot in slots]
                if sum(map(len, choices)) - len(choices) > _MAX_MOVING:
                    raise LimitError(
                        f"a term beside the dots holds {letter} past the limit of {_MAX_MOVING} times; "
                        f"{_ADVICE}"
                    )
                for rates_kept in product(*choices):
                    for h in _divisors(gcd(*rates_kept)):
                        yield anchor, tuple(direction * rate // h for rate in rates_kept)

    def _lengths(self, anchor: int, steps: tuple[int, ...]) -> Iterator[Linear]:
        """The last k, from what a moving slot may be at the other end."""
        if not self.last:
            yield Linear((), len(self.first))
            return
        is_first = anchor < len(self.first)
        ends = [*self.slots[-1 if is_first else 0][1], *(Linear((), value) for value in _SMALL)]
        moving = [(slot, step) for slot, step in zip(self.slots[anchor][1], steps, strict=True) if step]
        for (slot, step), end in product(moving, ends):
            if count := _over(end.minus(slot), step if is_first else -step):
                last = count.plus(anchor if is_first else len(self.terms) - 1 - anchor)
                if self._grows(last):
                    yield last

    def _grows(self, last: Linear) -> bool:
        """The run from a to b is not one from b down to a."""
        if not last.terms:
            return last.constant >= len(self.terms) - 1
        later = letters_of(self.last) - letters_of(self.first) if last.terms[1:] else None
        return any(c > 0 for name, c in last.terms if not later or name in later)

    def _place(self, i: int, last: Linear) -> Linear:
        return Linear((), i) if i < len(self.first) else last.plus(i + 1 - len(self.terms))

    def _at(self, reading: _Reading, place: Linear) -> list[Scalar]:
        return [self._value(reading.term, point | {self.k: place.at(point)}) for point in self.points]

    def _value(self, e: Expression, point: Point) -> Scalar:
        return Direct(self.made_up, {}, _BUDGET).value(e, point)

    def _stands(self, reading: _Reading) -> bool:
        for i, term in enumerate(self.terms):
            written = [self._value((term,), point) for point in self.points]
            if _symbols(reading.term[0]) and not _symbols(term):
                found = [
                    Direct(self.real, {}, _BUDGET).value(
                        reading.term, point | {self.k: self._place(i, reading.last).at(point)}
                    )
                    for point in self.points
                ]
            else:
                found = self._at(reading, self._place(i, reading.last))
            if found != written:
                return False
        following = self._at(reading, Linear((), len(self.first)))[0]
        return not (self.is_minus_next and isinstance(following, fmpq) and following > 0)

    def _summed(self, reading: _Reading, is_endless: bool) -> Expression:
        """As it prints shortest. If that costs little, it runs from 0 or 1, in the order written."""
        k, ways = single(self.k), []
        starts = [slot for i in (0, -1) for slot in self.slots[i][1]]
        for rank, low in enumerate(dict.fromkeys([Linear((), 1), Linear(), *starts, Linear((), 2)])):
            high = low.plus(reading.last)
            for is_reversed, place in enumerate((k.minus(low), high.minus(k))[: 2 - is_endless]):
                body = _plain_signs(moved(reading.term, {self.k: place}))
                body = linear.tree() if (linear := as_linear(body)) else body
                total = tree.summed(self.k, low.tree(), tree.INFINITY if is_endless else high.tree(), body)
                ways.append((len(as_text(total)) + 5 * (is_reversed + (rank > 1)), total))
        return min(ways, key=lambda way: way[0])[1]


def _plain_signs(e: Expression) -> Expression:
    """(−1)^(k − 2n + 3) is (−1)^(k + 1)."""

    def change(factor: Factor) -> Expression:
        exponent = as_linear(factor.exponent) if factor.exponent else None
        if not exponent or tree.base_of(factor) != number(-1):
            return alone(factor)
        odd = Linear(tuple((name, 1) for name, c in exponent.terms if c % 2), exponent.constant % 2)
        return tree.power(number(-1), odd.tree())

    return tree.mapped(e, change)
