"""Σ(k=low..high) of a form, as G(high) − G(low − 1).

The terms are sorted by the factors without k, and share a polynomial in k. What is left of each kind obeys a
recurrence in k, and its shortest one goes to the solver. The other letters stay in the indices, as in
Greene and Wilf, Closed form summation of C-finite sequences, arXiv:math/0405574.
"""

from math import lcm

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, combination
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.errors import LimitError
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Form, Monomial
from ledin.questions.finding.forms.linearise import linearised
from ledin.questions.language.linear import Linear, floored, single
from ledin.sums.limits import MAX_STATES
from ledin.sums.telescoping import telescoped


def total(body: Form, k: str, low: Linear, high: Linear | None) -> Form:
    """Without an upper limit, the sum must converge."""
    if (period := lcm(*(single(name).period(k) for name in forms.names_in(body)))) > 1:
        return forms.added(
            total(
                forms.substituted(body, k, single(k).times(period).plus(r)),
                k,
                floored(low.plus(period - 1 - r), period),
                high and floored(high.plus(-r), period),
            )
            for r in range(period)
        )
    G = _antidifference(linearised(body, with_parameters=False), k)
    return forms.add_to(
        forms.substituted(G, k, high) if high else {}, forms.substituted(G, k, low.plus(-1)), -ONE
    )


def _antidifference(body: Form, k: str) -> Form:
    def split(monomial: Monomial) -> tuple[tuple[Monomial, int, object], Monomial]:
        outside, inside = forms.parted(monomial, k.__eq__)
        kind = inside.bases, tuple(atom[:2] for atom in inside.atoms)
        return (outside, dict(inside.powers).get(k, 0), kind), inside._replace(powers=())

    alike: dict[tuple[Monomial, str], tuple[Form, dict[int, Scalar]]] = {}  # g, and the polynomial before it
    for (outside, m, _), g in forms.grouped(body, split).items():
        scale = g[min(g)]
        g = forms.scaled(g, ONE / scale)
        alike.setdefault((outside, repr(sorted(g.items(), key=lambda item: item[0]))), (g, {}))[1][m] = scale
    G: Form = {}
    for (outside, _), (g, f) in alike.items():
        shifts, recurrence = _shifts(g, k)
        P, Q = telescoped(recurrence, f)
        at_zero = [forms.substituted(shifted, k, Linear()) for shifted in shifts] if Q else []
        for coefficients, part in (*zip(P, shifts, strict=True), *zip(Q, at_zero, strict=True)):
            forms.add_to(G, forms.product([forms.in_powers(k, coefficients), part]), by=outside)
    return G


def _shifts(g: Form, k: str) -> tuple[list[Form], Coefficients]:
    """g(k), g(k+1), … for as long as they are independent, and the recurrence that gives the next."""
    shifts, states, following = [g], dict.fromkeys(g), dict[Monomial, Form]()
    while len(states) <= MAX_STATES:
        moved: Form = {}
        for monomial, c in shifts[-1].items():
            if monomial not in following:
                following[monomial] = forms.substituted({monomial: ONE}, k, single(k).plus(1))
            forms.add_to(moved, following[monomial], c)
        if moved.keys() <= states.keys():
            *rows, target = ([form.get(state, ZERO) for state in states] for form in (*shifts, moved))
            if weights := combination(rows, target):
                return shifts, tuple(reversed(weights))
        shifts.append(moved)
        states |= dict.fromkeys(moved)
    raise LimitError(
        f"the summand needs more products of terms than the limit of {MAX_STATES}: lower a power"
    )
