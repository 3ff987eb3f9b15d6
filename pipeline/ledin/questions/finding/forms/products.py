"""A bounded search for one product plus a small rest: (L(2n+1) − (−1)^n)/5 is F(n)·F(n+1).

In the linear form of a product, the term with the highest index depends only on which sequences are
multiplied and on the total of their shifts. That term is matched first, and then the shifts are shared out.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from ledin.algebra.numbers.exact import ZERO
from ledin.algebra.numbers.scalars import Scalar, inner, rationals
from ledin.caches import memoised
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Form, Monomial, family_in
from ledin.questions.finding.forms.linearise import has_two_roots, linearised
from ledin.questions.finding.forms.members import Member
from ledin.questions.finding.forms.naming import Names, centred, direction
from ledin.questions.language.linear import Linear, Terms

_KEPT = 3
_TOTALS = range(-10, 15)
_OFFSETS = {2: range(-2, 4), 3: range(-1, 3), 4: range(-1, 3)}  # from an even share, by the number of factors

Factors = tuple[tuple[Member, Linear], ...]


def with_a_product(form: Form, names: Names) -> list[tuple[Form, Form]]:
    """The most promising pairs of a named product and a linear rest."""
    lone = [m for m in form if len(m.atoms) == 1 and has_two_roots(family_in(m.atoms[0]))]
    top = max(lone, key=lambda m: sum(abs(c) for _, c in m.atoms[0].index_terms), default=None)
    if top is None or rationals((family := family_in(top.atoms[0])).coefficients) is None:
        return []
    start = [form.get(top._replace(atoms=(top.atoms[0]._replace(place=i),)), ZERO) for i in range(2)]
    centre, moved = centred(family, start)
    (key, scale), weight, found = direction(moved), top._replace(atoms=()), []
    members = tuple(w for w in names[family][:2] if not w.offset and not w.w.parameters)
    for indices in _splits(top.atoms[0].index_terms):
        for chosen in combinations_with_replacement(members, len(indices)):
            if not (match := _highest_terms(chosen).get(key)):
                continue
            for factors in _shared_out(chosen, indices, match[0] - centre):
                rest = forms.add_to(dict(form), _linear_form(factors), -scale / match[1], weight)
                if (size := _brackets(rest)) < _brackets(form) + (len(set(factors)) == 1):
                    atoms = tuple(
                        sorted(Atom(w.w.symbol, index.terms, index.constant) for w, index in factors)
                    )
                    found.append(
                        (size + 2 * len(set(factors)), {weight._replace(atoms=atoms): scale / match[1]}, rest)
                    )
    return [way[1:] for way in sorted(found, key=lambda way: way[0])[:_KEPT]]


def _splits(index: Terms) -> Iterator[tuple[Terms, ...]]:
    """Into equal parts, and into two that are as equal as may be."""
    for count in _OFFSETS:
        if not any(c % count for _, c in index):
            yield (tuple((name, c // count) for name, c in index),) * count
    if any(c % 2 for _, c in index):
        half = Linear(tuple((name, c // 2) for name, c in index if c // 2)).terms or index[:1]
        if other := Linear(index).minus(Linear(half)).terms:
            yield half, other


def _shared_out(chosen: tuple[Member, ...], indices: tuple[Terms, ...], total: int) -> Iterator[Factors]:
    seen, share = set(), total // len(indices)
    orders = (chosen,) if len(set(indices)) == 1 else (chosen, chosen[::-1])
    for order, offsets in product(orders, product(_OFFSETS[len(indices)], repeat=len(indices))):
        if sum(offsets) == total % len(indices):
            factors = tuple(
                zip(order, (Linear(i, share + o) for i, o in zip(indices, offsets, strict=True)), strict=True)
            )
            if (key := tuple(sorted((w.w.symbol, index) for w, index in factors))) not in seen:
                seen.add(key)
                yield factors


@memoised(1024)
def _linear_form(factors: Factors) -> Form:
    return linearised(forms.product(w.form(index) for w, index in factors))


@memoised(256)
def _highest_terms(chosen: tuple[Member, ...]) -> dict[str, tuple[int, Scalar]]:
    """By direction: the total of the shifts, and the scale."""
    family, form = chosen[0].family, _linear_form(tuple((w, Linear((("n", 1),))) for w in chosen))
    start = [form.get(Monomial(atoms=(Atom(family, (("n", len(chosen)),), i),)), ZERO) for i in range(2)]
    found: dict[str, tuple[int, Scalar]] = {}
    for total in sorted(_TOTALS, key=abs) if any(start) else ():
        key, scale = direction([inner(forms.weights_at(family, total + i), start) for i in range(2)])
        found.setdefault(key, (total, scale))
    return found


def _brackets(form: Form) -> int:
    """A rough length, in which a plain number counts least."""
    kinds = {(m.bases, tuple(atom[:2] for atom in m.atoms)) for m in form}
    return sum(1 + (2 if bases else 0) + (3 if atoms else 0) for bases, atoms in kinds)
