"""A named form as a book would set it: collected, with common factors out, over one denominator or more."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from typing import NamedTuple, TypeAlias, cast

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.parameters import (
    Rational,
    RationalFunction,
    factored,
    monomials,
    polynomial_of,
    quotient,
    top_and_bottom,
)
from ledin.algebra.numbers.scalars import Scalar, bits, rationals
from ledin.algebra.numbers.surds import Surd
from ledin.caches import memoised
from ledin.formulas import tree
from ledin.formulas.printer import length
from ledin.formulas.tree import Expression, Factor, Term
from ledin.questions.finding.forms.forms import Atom, Base, Form, Monomial, constant, grouped
from ledin.questions.language.linear import Floor, Linear, Terms, collected, single, tree_of
from ledin.questions.language.radicals import (
    as_power,
    combination_tree,
    content,
    positive_first,
    radical_tree,
)

_FEW_POWERS = 3
_MAX_FACTORED = 40  # terms of a polynomial


class _Item(NamedTuple):
    """A term, with the parameters among its powers."""

    c: fmpq
    powers: Terms
    bases: tuple[tuple[str, Base], ...]
    atoms: tuple[Atom, ...]


Collecting: TypeAlias = tuple[Callable[[_Item], object], ...]  # what is collected by, from the outside in
BY_TERM: Collecting = (lambda item: (item.bases, item.atoms),)
BY_BASE: Collecting = (lambda item: item.bases or item.atoms, lambda item: item.atoms)
BY_POWER: Collecting = (
    lambda item: (item.powers, item.bases) if item.atoms and (item.powers or item.bases) else item[2:],
)


def estimate(form: Form) -> int:
    """Near the length of its layout, at a small part of the cost."""
    plain = [c for c in form.values() if isinstance(c, fmpq)]
    scale = 1 / (content(plain) or ONE)
    total, counts = 0 if scale == 1 else 2 + len(str(scale)), dict[tuple[object, ...], int]()
    for (powers, bases, atoms), c in form.items():
        if isinstance(c, fmpq):
            total += 1 if (digits := abs((c * scale).p).str()) == "1" else len(digits) + 2
        else:
            total += bits(c) // 3 + 2
        for _, e in powers:
            total += 2 if e == 1 else 4
        if (count := counts.get((bases, atoms), 0)) == 0:
            total += 6 * len(bases) + _calls(atoms)[1]
        elif count == 1 and (bases or atoms):
            total += 3
        counts[bases, atoms] = count + 1
    return total


def laid_out(form: Form, collecting: Collecting = BY_TERM) -> Expression:
    if not form:
        return tree.number(0)
    if any(isinstance(c, Surd) for c in form.values()):
        terms = [(c, laid_out({m: ONE})) for m, c in sorted(form.items(), key=lambda item: _order(*item[0]))]
        return combination_tree(terms, scalar_tree)
    bottoms = [c.bottom for c in form.values() if isinstance(c, RationalFunction)]
    if all(bottom.is_one() for bottom in bottoms):
        return _sum(_items(form), collecting)
    if len(parts := _by_power(form)) > _FEW_POWERS:  # one denominator would multiply each by a high power
        return positive_first([term for part in parts for term in laid_out(part, collecting)])
    common = reduce(lambda a, b: a if a == b else a * (b / a.gcd(b)), bottoms)
    scale, below = _factored(common, rising=True)
    sides = {monomial: top_and_bottom(cast(Rational, c)) for monomial, c in form.items()}
    cleared: Form = {m: quotient(top * (common / bottom) / scale) for m, (top, bottom) in sides.items()}
    return _sum(_items(cleared), collecting, below)


def layouts(form: Form) -> Iterator[Expression]:
    """The other ways that may be shorter."""
    has_parameters = rationals(form.values()) is None
    if any(isinstance(c, Surd) for c in form.values()):
        return
    if len(form) < 2 or (has_parameters and len(_by_power(form)) > _FEW_POWERS):
        return
    if has_parameters and any(m.powers for m in form):
        yield positive_first([term for part in _by_power(form) for term in laid_out(part)])
    if len({m.bases for m in form if m.atoms}) > 1 or sum(bool(m.bases) for m in form) > 1:
        yield laid_out(form, BY_BASE)
    if any(m.powers and m.atoms for m in form):
        yield laid_out(form, BY_POWER)
    if any(not isinstance(c, fmpq) or c.q != 1 for c in form.values()):
        for split in (lambda m: (m.bases, m), lambda m: (bool(m.atoms), m), lambda m: (m[1:], m)):
            parts = sorted(grouped(form, split).values(), key=lambda part: _rank(_items(part)[0]))
            if len(parts) > 1:
                yield positive_first([term for part in parts for term in laid_out(part)])


def _by_power(form: Form) -> list[Form]:
    parts = grouped(form, lambda m: ((m.powers, bool(m.atoms or m.bases)), m))
    return [parts[key] for key in sorted(parts, key=lambda key: (not key[1], _order(key[0], (), ())))]


def scalar_tree(value: Scalar) -> Expression:
    if isinstance(value, Surd):
        return radical_tree(value, scalar_tree)
    return tree.number(value) if isinstance(value, fmpq) else laid_out(constant(value))


def factored_tree(value: Scalar, rising: bool) -> Expression:
    """In factors. A generating function has each in rising powers."""
    if not isinstance(value, RationalFunction):
        return scalar_tree(value)
    (above, top), (below, bottom) = (_factored(side, rising) for side in top_and_bottom(value))
    return _term(_Item(above / below, (), (), ()), top, bottom)


def irreducible_factors(polynomial: fmpq_mpoly) -> list[Expression]:
    return [tree.base_of(factor) for factor in _factored(polynomial, rising=True)[1]]


def _items(form: Form) -> list[_Item]:
    items = []
    for (powers, bases, atoms), c in form.items():
        assert not isinstance(c, Surd), "such a form is laid out term by term"
        parts = [((), c)] if isinstance(c, fmpq) else monomials(c.top)
        items += [
            _Item(number, collected(powers + own) if own else powers, bases, atoms) for own, number in parts
        ]
    return sorted(items, key=_rank) if items[1:] else items


def _rank(item: _Item) -> tuple[object, ...]:
    return _order(*item[1:])


@memoised(4096)
def _order(powers: Terms, bases: tuple[tuple[str, Base], ...], atoms: tuple[Atom, ...]) -> tuple[object, ...]:
    """What grows fastest comes first."""
    reach = sum(abs(c) * (1 + (name == "n")) for atom in atoms for name, c in atom.index_terms)
    growing = sum(base != "-1" for _, base in bases)
    by_letter = [(name, -e) for name, e in powers]
    degree = sum(e for _, e in powers)
    later = [[(-ord(name[0]), c) for name, c in atom.index_terms] for atom in atoms]
    return -reach, -growing, later, -degree, by_letter, -len(bases), [(a.sequence, -a.place) for a in atoms]


def _sum(items: list[_Item], collecting: Collecting, below: tuple[Factor, ...] = ()) -> Expression:
    """What all the terms share, times the rest."""
    if len(items) == 1:
        return _term(items[0], (), below)
    first = items[0]
    c = content([item.c for item in items])
    c = -c if first.c < 0 and all(item.c < 0 for item in items) else c
    powers = tuple([(n, e) for n, _ in first.powers if (e := min([dict(i.powers).get(n, 0) for i in items]))])
    bases = tuple([pair for pair in first.bases if all(pair in item.bases for item in items)])
    shared = [
        atom for atom in dict.fromkeys(first.atoms) for _ in range(min([i.atoms.count(atom) for i in items]))
    ]
    taken, rest = tuple([(name, -e) for name, e in powers]), items
    if taken or bases or shared or c != 1:
        rest = [
            _Item(
                item.c / c,
                collected(item.powers + taken) if taken else item.powers,
                tuple([pair for pair in item.bases if pair not in bases]) if bases else item.bases,
                _without(item.atoms, shared) if shared else item.atoms,
            )
            for item in items
        ]
    common = _Item(c, powers, bases, tuple(shared))
    if not any(item.bases or item.atoms for item in rest):
        first_way, *others = _polynomials(common, rest, below)
        return min(first_way, *others, key=length) if others else first_way
    groups: dict[object, list[_Item]] = {}
    for item in rest:
        groups.setdefault(collecting[0](item) if collecting else item[2:], []).append(item)
    if len(groups) == 1:
        inner = _sum(rest, collecting[1:])
    else:
        inner = positive_first([term for group in groups.values() for term in _sum(group, collecting[1:])])
    return (
        _term(common, tree.as_term(inner).factors, below)
        if len(inner) > 1
        else _within(common, inner[0], below)
    )


def _without(atoms: tuple[Atom, ...], taken: list[Atom]) -> tuple[Atom, ...]:
    left = list(atoms)
    for atom in taken:
        left.remove(atom)
    return tuple(left)


def _times(item: _Item, c: fmpq) -> _Item:
    return item if c is ONE else _Item(item.c * c, *item[1:])


def _within(common: _Item, inner: Term, below: tuple[Factor, ...]) -> Expression:
    return _term(_times(common, inner.coefficient), inner.factors, below)


def _polynomials(common: _Item, items: list[_Item], below: tuple[Factor, ...]) -> Iterator[Expression]:
    """Multiplied out, and in factors."""
    names = {name for item in items for name, _ in item.powers}
    is_curved = any(sum(e for _, e in item.powers) > 1 for item in items)
    if is_curved and len(items) <= _MAX_FACTORED and _may_split(items, names):
        whole = polynomial_of((dict(item.powers), item.c) for item in items)
        scale, factors = _factored(top_and_bottom(whole)[0], rising=False)
        if len(factors) > 1 or factors[0].exponent:
            yield _term(_times(common, scale), factors, below)
    sign = -ONE if items[0].c < 0 and (common.atoms or common.bases or common.c < 0) else ONE
    terms = positive_first([_term(_times(item, sign), (), ())[0] for item in items])
    yield _term(_times(common, sign), (Factor("group", inner=terms),), below)


def _may_split(items: list[_Item], names: set[str]) -> bool:
    """In one letter, FLINT tells that far sooner than it factors in all of them."""
    if len(names) > 1 or any(isinstance(name, Floor) for name in names):
        return not any(isinstance(name, Floor) for name in names)
    by_degree = {sum(e for _, e in item.powers): item.c for item in items}
    found = fmpq_poly([by_degree.get(j, 0) for j in range(max(by_degree) + 1)]).factor()[1]
    return sum(count for _, count in found) > 1


def _factored(polynomial: fmpq_mpoly, rising: bool) -> tuple[fmpq, tuple[Factor, ...]]:
    """A number and the factors.

    With `rising`, one with a constant term starts with it, as 1 − x − x² does.
    """
    return _factors_of(RationalFunction(*top_and_bottom(quotient(polynomial))), rising)


@memoised(128)
def _factors_of(polynomial: RationalFunction, rising: bool) -> tuple[fmpq, tuple[Factor, ...]]:
    scale, found = factored(polynomial.top)
    factors: list[Factor] = []
    for factor, count in sorted(found, key=lambda pair: (len(pair[0]), len(str(pair[0])), str(pair[0]))):
        items = _items({Monomial(): quotient(factor)})
        if rising and not items[-1].powers:
            items.sort(key=lambda item: sum(e for _, e in item.powers))
        sign = -ONE if items[0].c < 0 else ONE
        base = tuple(_term(_times(item, sign), (), ())[0] for item in items)
        scale *= sign**count
        factors += tree.as_term(tree.power(base, tree.number(count)) if count > 1 else base).factors
    return scale, tuple(factors)


@memoised(4096)
def _letters(powers: Terms) -> tuple[Factor, ...]:
    return tuple(_raised(tree_of(name)[0].factors[0], e) for name, e in powers)


@memoised(4096)
def _calls(atoms: tuple[Atom, ...]) -> tuple[tuple[Factor, ...], int]:
    """With their length."""
    calls = tuple(
        _raised(Factor("call", atom.sequence, Linear(atom.index_terms, atom.place).tree()), count)
        for atom, count in Counter(atoms).items()
    )
    return calls, length(tree.alone(*calls)) if calls else 0


def _term(item: _Item, brackets: tuple[Factor, ...], below: tuple[Factor, ...]) -> Expression:
    if (
        not (item.bases or below) and item.c.q == 1 and (item.atoms or not brackets)
    ):  # most terms are so plain
        factors = (*_letters(item.powers), *brackets, *_calls(item.atoms)[0])
        digits = (signed := item.c.p.str()).lstrip("-")
        return (Term(digits != signed, "" if factors and digits == "1" else digits, "", factors),)
    c, powers, above, under = item.c, dict(item.powers), list[Factor](), list(below)
    for value, exponent in _exponentials(item.bases).items() if item.bases else ():
        if isinstance(value, str):
            exponent, base = exponent.plus(powers.pop(value, 0)), tree.variable(value)
        else:
            base, step = as_power(value) or (scalar_tree(value), 1)
            exponent = exponent.times(step)
            if isinstance(value, fmpq) and value.q == 1 and abs(value) > 1:
                c, exponent = _absorbed(c, value, exponent)
        falls = all(slope < 0 for _, slope in exponent.terms)
        (under if falls else above).extend(
            tree.power(base, exponent.times(-1 if falls else 1).tree())[0].factors
        )
    letters, calls = _letters(tuple(powers.items())), _calls(item.atoms)[0]
    factors = (*letters, *brackets, *above, *calls) if calls else (*letters, *above, *brackets)
    top = tree.ungrouped(_scaled(abs(c.p), factors))
    if c.q != 1 or under:
        top = tree.divided(top, tree.ungrouped(_scaled(c.q, tuple(under))))
    if c < 0 and len(top) > 1:
        return tuple(term._replace(negative=not term.negative) for term in top)
    return tree.negated(top) if c < 0 else top


@memoised(256)
def _exponentials(bases: tuple[tuple[str, Base], ...]) -> dict[str | Scalar, Linear]:
    """By base: a parameter's name, or a value."""
    found: dict[str | Scalar, Linear] = {}
    for name, base in bases:
        value, parts = base.value, list[tuple[str | Scalar, int]]()
        if isinstance(value, RationalFunction) and len(value.top) == len(value.bottom) == 1:
            ((under, _),), ((above, value),) = monomials(value.bottom), monomials(value.top)
            parts += [*above, *((letter, -e) for letter, e in under)]
        if value != 1:
            is_small = isinstance(value, fmpq) and value.q != 1 and abs(value.p) == 1
            parts.insert(0, (ONE / value, -1) if is_small else (value, 1))
        for key, e in parts:
            found[key] = found.get(key, Linear()).plus(single(name).times(e))
    return found


def _absorbed(c: fmpq, base: fmpq, exponent: Linear) -> tuple[fmpq, Linear]:
    """2·2^n is 2^(n+1), where that leaves no number beside it."""
    for side, step in ((c.p, 1), (c.q, -1)):
        count = 0
        while side % base.p == 0:
            side, count = side // base.p, count + step
        if count and abs(side) == 1:
            return c / base**count, exponent.plus(count)
    return c, exponent


def _raised(factor: Factor, exponent: int) -> Factor:
    return factor if exponent == 1 else factor._replace(exponent=tree.number(exponent))


def _scaled(c: fmpz, factors: tuple[Factor, ...]) -> Expression:
    return (Term(False, "" if factors and c == 1 else str(c), "", factors),)
