"""Rewrites one expression into another, as by hand: by the recurrence, and then by named identities.

Both are multiplied out with their terms as written, and brought down to a window of as many neighbouring
terms as the order. What still differs there is Cassini's identity.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Vector, combination
from ledin.algebra.recurrences.characteristic import power_of_z
from ledin.caches import memoised
from ledin.formulas.tree import Expression, Factor, holds
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Form, Monomial
from ledin.questions.finding.forms.layout import estimate, laid_out
from ledin.questions.finding.forms.members import member
from ledin.questions.finding.sums.expand import Expander
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.language.linear import Linear, Terms, linear_of
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.equations.grid import grid_of
from ledin.questions.proving.equations.prepare import Preparer

_NEAR = 4  # a term further from the window is rewritten in one go
_MAX_TERMS = 200
_MAX_LINES = 32

Rules = dict[Atom, Form]
Used = tuple[tuple[Form, Form], ...]  # the two sides of each identity
Windows = dict[Terms, int]  # the first shift, for each index


class Step(NamedTuple):
    result: Expression
    name: str = ""  # of what was used
    identities: tuple[tuple[Expression, Expression], ...] = ()


class _Move(NamedTuple):
    """A step that is not yet laid out."""

    form: Form
    name: str = ""
    used: Used = ()


class _AsWritten(Expander):
    def _base(self, factor: Factor) -> Form:
        if factor.kind == "call" and (index := linear_of(factor.inner)).terms:
            return _term(Atom(factor.text, index.terms, index.constant))
        return super()._base(factor)

    def _kept_small(self, form: Form) -> Form:
        return form


def rewritten(start: Expression, target: Expression, scope: Scope) -> list[Step] | None:
    """The fewest lines that lead from the one to the other, or None if these means do not."""
    preparer = Preparer(scope, start, target)
    sides = [preparer.prepared(side) for side in (start, target)]
    if any(side.divisors for side in sides) or holds(start + target, "rootsum"):  # it has no name to show
        return None
    for side in sides:
        grid_of(side, preparer)  # refuses what is too large
    expander = _AsWritten(preparer, Fitter(scope, [], frozenset()))
    first, last = (expander.form(side.top) for side in sides)
    if len(first) + len(last) > _MAX_TERMS:
        return None
    ways: list[list[_Move]] = []  # those with the fewest lines so far
    for windows in _windows(first, last):
        if way := _Rewriter(scope, windows).path(first, last, len(ways[0]) if ways else _MAX_LINES):
            ways = [*ways, way] if ways and len(way) == len(ways[0]) else [way]
        if ways and len(ways[0]) == 1:  # nothing was rewritten, so no window matters
            break
    if not ways:
        return None
    way = min(ways, key=lambda way: sum(estimate(move.form) for move in way[1:])) if ways[1:] else ways[0]
    steps = [
        Step(laid_out(form), name, tuple((laid_out(left), laid_out(right)) for left, right in used))
        for form, name, used in way
    ]
    return steps if steps[-1].result == target else [*steps, Step(target)]


def as_written(e: Expression, scope: Scope) -> Expression:
    """Multiplied out, with no term rewritten. Empty if it divides by what varies, or adds over roots."""
    preparer = Preparer(scope, e)
    if (prepared := preparer.prepared(e)).divisors or holds(e, "rootsum"):
        return ()
    return laid_out(_AsWritten(preparer, Fitter(scope, [], frozenset())).form(prepared.top))


def _term(atom: Atom) -> Form:
    return {Monomial(atoms=(atom,)): ONE}


def _atoms(*all_forms: Form) -> list[Atom]:
    return sorted({atom for form in all_forms for monomial in form for atom in monomial.atoms})


def _windows(first: Form, last: Form) -> Iterator[Windows]:
    """Around the lowest term of the target."""
    lowest: Windows = {}
    for atom in (*sorted(_atoms(last), key=lambda a: a.place), *sorted(_atoms(first), key=lambda a: a.place)):
        lowest.setdefault(atom.index_terms, atom.place)
    for move in (0, -1, 1, -2):
        yield {index: place + move for index, place in lowest.items()}


class _Rewriter:
    def __init__(self, scope: Scope, windows: Windows) -> None:
        self.scope, self.windows = scope, windows

    def path(self, first: Form, last: Form, max_lines: int) -> list[_Move] | None:
        """The target is rewritten too where it must be, and that part is read backwards."""
        down, up = [_Move(first)], list[_Move]()
        for _ in range(30):
            if first == last:
                return down + up
            if len(down + up) >= max_lines:
                return None
            name, rules = self._next_rules(first, last)
            if not rules or len(first) + len(last) > _MAX_TERMS:
                break
            if used := self._used(rules, first):
                first = _applied(first, rules)
                down.append(_Move(first, name, used))
            elif used := self._used(rules, last):
                up.insert(0, _Move(last, name, used))
                last = _applied(last, rules)
        if len(down + up) >= max_lines:
            return None
        cassini = self._cassini(forms.add_to(dict(first), last, -ONE))
        return [*down, _Move(last, "Cassini's identity", cassini), *up] if cassini else None

    def _used(self, rules: Rules, form: Form) -> Used:
        return tuple(_as_stated(atom, self._w(atom), rules[atom]) for atom in _atoms(form) if atom in rules)

    def _next_rules(self, first: Form, last: Form) -> tuple[str, Rules]:
        for side in (first, last):
            if outside := {a: away for a in _atoms(side) if (away := abs(self._away(a)))}:
                if max(outside.values()) > _NEAR:
                    return "the recurrence, used repeatedly", {a: self._in_window(a) for a in outside}
                furthest = {a[:2]: a for a in sorted(outside, key=outside.__getitem__)}.values()
                return "the recurrence", {a: _one_step(a, self._w(a), self._away(a) < 0) for a in furthest}
        atoms = _atoms(first, last)
        for atom, other in product(reversed(atoms), atoms):
            if _is_a_multiple(atom.index_terms, other.index_terms) and self._is_kin(atom, other):
                index, alike = Linear(atom.index_terms), (a for a in atoms if a[:2] == atom[:2])
                rules = {a: self._through(self._w(a), index.plus(a.place), other) for a in alike}
                if rules[atom]:
                    return "the addition formula", rules
        for atom, other in product(reversed(atoms), (*_atoms(last), *atoms)):
            if (
                atom.index_terms == other.index_terms
                and self._is_kin(atom, other)
                and atom.sequence > other.sequence
            ):
                index = Linear(atom.index_terms)
                rules = {
                    a: self._through(self._w(a), index.plus(a.place), other)
                    for a in atoms
                    if a[:2] == atom[:2]
                }
                return f"the relation of {atom.sequence} to {other.sequence}", rules
        return "", {}

    def _w(self, atom: Atom) -> KnownSequence:
        return self.scope.sequences[atom.sequence]

    def _is_kin(self, atom: Atom, other: Atom) -> bool:
        v, w = self._w(atom), self._w(other)
        is_plain = (
            not v.constant and not w.constant and len(member(w).family.coefficients) == len(w.coefficients)
        )
        return is_plain and v.coefficients == w.coefficients

    def _away(self, atom: Atom) -> int:
        """How far above the window it is, or below."""
        place = atom.place - self.windows[atom.index_terms]
        return min(place, 0) + max(place + 1 - len(self._w(atom).coefficients), 0)

    def _in_window(self, atom: Atom) -> Form:
        w, start = self._w(atom), self.windows[atom.index_terms]
        weights = power_of_z(w.coefficients, atom.place - start)
        rest = w.term(atom.place - start) - sum((c * w.term(i) for i, c in enumerate(weights)), ZERO)
        return forms.add_to(_combined(atom._replace(place=start), weights), forms.constant(rest))

    def _through(self, v: KnownSequence, index: Linear, like: Atom) -> Form:
        return _through(v, index, self._w(like), like._replace(place=self.windows[like.index_terms]))

    def _cassini(self, difference: Form) -> Used:
        """The cases of y² − p·x·y + q·x² = e·q^n that make the difference 0, for neighbours x and y."""
        used = []
        for atom in dict.fromkeys(a._replace(place=self.windows[a.index_terms]) for a in _atoms(difference)):
            w, y = self._w(atom), atom._replace(place=atom.place + 1)
            if len(w.coefficients) != 2 or w.constant:
                continue
            (p, minus_q), (a, b) = w.coefficients, w.initial
            right = forms.exponential(-minus_q, Linear(atom.index_terms, atom.place))
            right = forms.scaled(right, b * b - p * a * b - minus_q * a * a)
            left = {
                Monomial(atoms=(y, y)): ONE,
                Monomial(atoms=(atom, y)): -p,
                Monomial(atoms=(atom, atom)): -minus_q,
            }
            left = {monomial: c for monomial, c in left.items() if c}
            zero, before = forms.add_to(dict(left), right, -ONE), dict(difference)
            while square := next((m for m in difference if m.atoms.count(y) > 1), None):
                place = square.atoms.index(y)
                rest = square._replace(atoms=square.atoms[:place] + square.atoms[place + 2 :])
                forms.add_to(difference, zero, -difference[square], rest)
            if difference != before:
                used.append((left, right))
        return () if difference else tuple(used)


def _applied(form: Form, rules: Rules) -> Form:
    return forms.with_atoms(form, lambda atom: rules[atom] if atom in rules else _term(atom))


@memoised(256)
def _is_a_multiple(index: Terms, other: Terms) -> bool:
    return any(Linear(other).times(count).terms == index for count in (2, 3, 4))


def _combined(first: Atom, weights: Vector) -> Form:
    """Of this term and those after it."""
    return {Monomial(atoms=(Atom(*first[:2], first.place + i),)): c for i, c in enumerate(weights) if c}


@memoised(1024)
def _through(v: KnownSequence, index: Linear, w: KnownSequence, first: Atom) -> Form:
    """v(index) in the window of w that starts at `first`. The index is a multiple of that window's."""
    unit, places = Linear(first.index_terms), range(len(v.coefficients))
    if index.terms == unit.terms:
        rows = [[w.term(first.place + i + j) for j in places] for i in places]
        return _combined(first, combination(rows, [v.term(index.constant + j) for j in places]) or [])
    return forms.added(
        forms.product([_through(v, index.minus(unit).plus(i), w, first), _through(u, unit, w, first)])
        for i, u in enumerate(_units(v))
    )


@memoised(64)
def _units(v: KnownSequence) -> list[KnownSequence]:
    """The sequences of its recurrence that start like the unit vectors."""
    places = range(len(v.coefficients))
    return [KnownSequence("", v.coefficients, tuple(ONE if i == j else ZERO for j in places)) for i in places]


def _as_stated(atom: Atom, w: KnownSequence, value: Form) -> tuple[Form, Form]:
    """A recurrence is quoted with its highest term alone, even where it is used backwards."""
    top = max(_atoms(value), default=atom)
    if top[:2] == atom[:2] and top.place - atom.place == len(w.coefficients):
        forwards = forms.constant(w.constant)
        for i, c in enumerate(w.coefficients, 1):
            forms.add_to(forwards, _term(top._replace(place=top.place - i)), c)
        if _applied(forwards, {atom: value}) == _term(top):
            atom, value = top, forwards
    return _term(atom), value


@memoised(256)
def _one_step(atom: Atom, w: KnownSequence, is_upwards: bool) -> Form:
    """The term in those next to it, by one use of the recurrence."""
    top, zero = atom.place + (len(w.coefficients) if is_upwards else 0), forms.constant(w.constant)
    for i, c in enumerate((-ONE, *w.coefficients)):
        forms.add_to(zero, _term(atom._replace(place=top - i)), c)
    return forms.add_to(_term(atom), zero, -ONE / zero[Monomial(atoms=(atom,))])
