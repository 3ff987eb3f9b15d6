"""The identity Σ(k=1..n) summand = form as expressions, with all that a program needs to define w."""

import json

from flint import fmpq, fmpq_poly, fmpz_mpoly

from ledin.algebra.numbers.exact import ONE, ZERO, as_ratio
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.formulas.exports import Definition, Formula
from ledin.formulas.tidy import call, exponential, letter, polynomial, product, scaled
from ledin.formulas.tree import Expression, Factor
from ledin.sums.form import ClosedForm, Coefficients, Reading
from ledin.sums.general import RING, GeneralForm
from ledin.sums.summand import Exponents, Summand


def define(w: Recurrence) -> Definition:
    forward, backward, start = w.matrix(1), w.matrix(-1), w.state(0)
    if w.size == 1:  # some languages take a 1×1 matrix for a number
        forward, backward = [[forward[0][0], ZERO], [ZERO, ONE]], [[backward[0][0], ZERO], [ZERO, ONE]]
        start = [*start, ONE]
    grids = ([[scaled(entry) for entry in row] for row in A] for A in (forward, backward))
    return Definition(next(grids), next(grids), [scaled(entry) for entry in start])


def summand_expression(summand: Summand, f: fmpq_poly) -> Expression:
    rest = exponential(summand.x, "k") + call("k", summand.h, summand.r, summand.s)
    return product(polynomial(f.coeffs(), "k"), after=rest)


def variant_code(g: Summand) -> str:
    """For an address or an id. Only what differs from the plain sum is named, as in x1over2h2."""
    values = (("x", g.x, 1), ("h", g.h, 1), ("r", g.r, 0), ("s", g.s, 1))
    return "".join(f"{name}{value}" for name, value, plain in values if value != plain).replace("/", "over")


def monomial(g: Summand, exponents: Exponents) -> tuple[Factor, ...]:
    return sum((call("n", g.h, g.r + i, exponent) for i, exponent in enumerate(exponents)), ())


def recurrence_equations(w: Recurrence) -> list[tuple[Expression, Expression]]:
    """Both sides of the recurrence, and then of each initial term."""
    earlier = sum((scaled(c, call("j", 1, -i)) for i, c in enumerate(w.coefficients, 1)), ())
    initial = ((scaled(ONE, call("j", 0, j)), scaled(term)) for j, term in enumerate(w.initial))
    return [(scaled(ONE, call("j", 1, 0)), earlier + scaled(w.constant)), *initial]


def formula(reading: Reading, symbol: str, definition: Definition) -> Formula:
    g = reading.summand
    inner: Expression = ()
    for exponents, coefficients in reading.terms.items():
        inner += product(polynomial(coefficients), after=monomial(g, exponents))
    form = product(inner, before=exponential(g.x, "n")) + polynomial(reading.plain)
    return Formula(summand_expression(g, reading.f), form, definition, symbol, g.is_complex)


def family_formula(m: int, P: list[Coefficients], definition: Definition) -> Formula:
    """The strict form for any initial terms: its constant is written in w(0) and w(1)."""
    form = sum((product(polynomial(entry), after=call("n", 1, i)) for i, entry in enumerate(P)), ())
    constant = sum((scaled(-entry[0], call("", 0, i)) for i, entry in enumerate(P) if entry), ())
    return Formula(_plain_summand(m), form + constant, definition)


def _general_parts(general: GeneralForm) -> tuple[Expression, Expression, Expression]:
    """P1, P2 and C."""
    m = general.m
    P1, P2 = (
        sum((_over_d(P[j], m - j + 1, j) for j in reversed(range(m + 1))), ())
        for P in (general.P1, general.P2)
    )
    return P1, P2, _over_d(general.C, m + 1, 0)


def general_formula(general: GeneralForm) -> Formula:
    P1, P2, C = _general_parts(general)
    form = product(P1, after=call("n", 1, 0)) + product(P2, after=call("n", 1, 1)) + C
    one, p, over_q = scaled(ONE), letter("p"), letter("q", -1)
    definition = Definition(
        [[(), one], [scaled(-ONE, letter("q")), scaled(ONE, p)]],
        [[scaled(ONE, p + over_q), scaled(-ONE, over_q)], [one, ()]],
        [scaled(ONE, letter(name)) for name in "ab"],
    )
    return Formula(_plain_summand(general.m), form, definition, is_general=True)


def _plain_summand(m: int) -> Expression:
    return scaled(ONE, letter("k", m) + call("k", 1, 0))


def multiplied_out(general: fmpz_mpoly) -> Expression:
    """A polynomial in a, b, p and q."""
    terms: Expression = ()
    for exponents, coefficient in general.terms():
        letters = (letter(name, int(e)) for name, e in zip(RING.names(), exponents, strict=True))
        terms += scaled(fmpq(coefficient), sum(letters, ()))
    return terms


def _over_d(numerator: fmpz_mpoly, exponent: int, power: int) -> Expression:
    return product(multiplied_out(numerator), after=letter("d", -exponent) + letter("n", power))


def as_json(form: ClosedForm) -> str:
    """Return the strict form and the sum that it belongs to, as `ledin form --format json` prints them."""
    g = form.summand
    terms = [
        {"exponents": exponents, "coefficients": [as_ratio(c) for c in coefficients] or ["0/1"]}
        for exponents, coefficients in form.terms.items()
    ]
    recurrence = {
        "coefficients": [as_ratio(c) for c in g.w.coefficients],
        "initial": [as_ratio(term) for term in g.w.initial],
        "constant": as_ratio(g.w.constant),
    }
    polynomial = [as_ratio(c) for c in form.f.coeffs()]
    summand = {"polynomial": polynomial, "weight": as_ratio(g.x), "step": g.h, "shift": g.r, "power": g.s}
    return json.dumps(
        {"terms": terms, "constant": as_ratio(form.constant), "recurrence": recurrence, "summand": summand}
    )
