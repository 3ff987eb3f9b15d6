"""The shortest of a fixed number of ways to write a form.

On a tie, the one in the sequences that were typed.
"""

from collections.abc import Iterator

from flint import fmpq

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.scalars import monomial_count, rationals
from ledin.algebra.recurrences.characteristic import factors
from ledin.formulas.printer import length
from ledin.formulas.tree import Expression, walk
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Family, Form, Monomial, family_in
from ledin.questions.finding.forms.layout import estimate, laid_out, layouts
from ledin.questions.finding.forms.linearise import linearised
from ledin.questions.finding.forms.members import Member, member
from ledin.questions.finding.forms.naming import WINDOWS, Names, in_companions, in_window, term_by_term
from ledin.questions.finding.forms.products import with_a_product
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.language.linear import Linear
from ledin.questions.language.sequences import KnownSequence, Scope

_LARGE = 150  # terms; past this only the plainest ways are tried
_MONOMIALS = 1000  # in the parameters, likewise
_FEW = 12  # terms
_TRIED = 3
_SLACK = 1.1
_SETTLED = 14  # characters; no other window is shorter


def shortest(form: Form, typed: list[KnownSequence], scope: Scope) -> Expression:
    symbols = {w.symbol for w in typed}

    def cost(e: Expression) -> tuple[int, int]:
        return length(e), len({factor.text for factor in walk(e) if factor.kind == "call"} - symbols)

    linear, names, distinct = linearised(form), _names(form, typed, scope), list[Form]()
    for named in _namings(linear, form, names, scope):
        if named not in distinct:
            distinct.append(named)
    ways = sorted(
        ((cost(e := laid_out(named)), e, named) for named in _promising(distinct)), key=lambda way: way[0]
    )
    close = [
        named for size, _, named in ways[:2] if size[0] <= _SLACK * ways[0][0][0] and len(named) <= _LARGE
    ]
    others = ((cost(e), e) for named in close for e in layouts(named))
    return min([ways[0][:2], *others], key=lambda way: way[0])[1]


def _promising(ways: list[Form]) -> list[Form]:
    """Only these are laid out. With parameters an estimate says too little, as much may be factored."""
    if not ways[1:] or (len(ways[0]) <= _FEW and rationals(ways[0].values()) is None):
        return ways
    sizes = list(map(estimate, ways))
    limit = min(sorted(sizes)[:_TRIED][-1], _SLACK * min(sizes) + 4)
    return [way for way, size in zip(ways, sizes, strict=True) if size <= limit]


def _names(form: Form, typed: list[KnownSequence], scope: Scope) -> Names:
    """The typed sequences of each family, or else the catalog's.

    Books mix Fibonacci and Lucas numbers freely.
    """
    pair = [w for name in ("fibonacci", "lucas") if (w := scope.sequences.get(scope.resolve(name) or ""))]
    welcome = typed + (pair if all(w.name for w in pair) and any(w in pair for w in typed) else [])
    names: dict[Family, tuple[Member, ...]] = {}
    for family in dict.fromkeys(family_in(atom) for monomial in form for atom in monomial.atoms):
        for choice in (welcome, [w for w in scope.sequences.values() if not w.parameters]):
            if members := tuple(
                found for w in dict.fromkeys(choice) if (found := member(w)).family == family
            ):
                names[family] = (
                    members if choice is welcome else tuple(w for w in members if not w.offset) or members
                )
                break
    return names


def _namings(linear: Form, raw: Form, names: Names, scope: Scope) -> Iterator[Form]:
    is_large = (
        len(linear) > _LARGE
        or sum(monomial_count(c) for c in linear.values() if not isinstance(c, fmpq)) > _MONOMIALS
    )
    plain = in_window(linear, names, 0) if is_large else term_by_term(linear, names)
    yield plain
    if not names or is_large:
        return
    yield _with_products(linear, names)
    if len(plain) > 2 or estimate(plain) > _SETTLED:
        for choice in range(min(2, max(map(len, names.values())))):
            yield from (in_window(linear, names, shift, choice) for shift in WINDOWS[: 3 if choice else 5])
        if any(members[1:] for members in names.values()):
            yield from (in_companions(linear, names, shift) for shift in WINDOWS[:2])
    if raw != linear and len(raw) <= _LARGE:
        yield term_by_term(raw, names)
        yield from (in_window(raw, names, shift) for shift in WINDOWS[:2])
    if split := {family for family in names if all(len(f) == 1 for f, _ in factors(family.coefficients))}:
        yield term_by_term(forms.with_atoms(linear, lambda atom: _in_powers(atom, split, scope)), names)


def _with_products(linear: Form, names: Names) -> Form:
    """At most one for each power of the letters."""
    total: Form = {}
    for powers, part in forms.grouped(linear, lambda m: (m.powers, m._replace(powers=()))).items():
        ways = [term_by_term(part, names)]
        ways += [
            forms.add_to(term_by_term(rest, names), found) for found, rest in with_a_product(part, names)
        ]
        best = (
            ways[0]
            if len(ways := _promising(ways)) == 1
            else min(ways, key=lambda way: length(laid_out(way)))
        )
        forms.add_to(total, best, by=Monomial(powers))
    return total


def _in_powers(atom: Atom, split: set[Family], scope: Scope) -> Form:
    """Where the roots are rational, as 2 and −1 are for Jacobsthal numbers."""
    if (family := family_in(atom)) not in split:
        return {Monomial(atoms=(atom,)): ONE}
    start = [forms.weights_at(family, j)[atom.place] for j in range(len(family.coefficients))]
    in_j = Fitter(scope, [], frozenset()).in_known(family.coefficients, start, "_", 0) or {}
    return forms.substituted(in_j, "_", Linear(atom.index_terms))
