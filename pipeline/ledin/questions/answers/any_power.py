"""The answer for Σ(k=1..n) k^m·x^k·w(hk + r) with a letter for m: Theorems 1 and 3 of Adegoke's paper.

The prover cannot decide it, as the order of the sum grows with m. So it is given by the paper's theorem.
"""

from collections.abc import Set
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar
from ledin.formulas.printer import as_text
from ledin.formulas.prose import Display, Line, Math, listed, math
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    base_of,
    divided,
    fresh_letter,
    function,
    is_a_letter,
    letters_of,
    negated,
    number,
    only_factor,
    power,
    substituted,
    summed,
    times,
    variable,
)
from ledin.questions.answers.report import Report
from ledin.questions.answers.wording import Json, scaled
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.evaluation.exact import Evaluator

_MAX_STEP = 100


class _Product(NamedTuple):
    """A number or a formula in parameters, times factors that vary with a letter."""

    scalar: Scalar
    rest: Expression = ()

    def tree(self, factor: Expression = ONE) -> Expression:
        if not self.scalar:
            return ()
        return scaled(self.scalar, times(self.rest, factor) if self.rest else factor)

    def by(self, c: Scalar | int) -> "_Product":
        return _Product(self.scalar * c, self.rest)


class _Summand(NamedTuple):
    """k^m·x^k·w(hk + r). In k, all but k^m is a Horadam sequence with x·V(h) for p and x²·q^h for q."""

    m: Expression
    x: Scalar
    w: KnownSequence
    h: Expression
    r: Expression

    def term(self, k: Expression) -> Expression:
        index = times(self.h, k) + self.r
        return alone(Factor("call", self.w.symbol, line.tree() if (line := as_linear(index)) else index))


def for_any_power(e: Expression, keys: Json, scope: Scope) -> Report | None:
    """None unless e is such a sum, over a Horadam sequence, and is not degenerate."""
    total = only_factor(e)
    if not total or total.kind != "sum" or total.exponent or total.parts[0] != ONE or total.inner[1:]:
        return None
    n, g = total.parts[1], _summand(total.inner, total.text, scope)
    if not g or not (top := as_linear(n)) or letters_of(g.m + n) & g.w.parameters:
        return None
    if letters_of(g.m) & letters_of(g.h + g.r) or not (pq := _recurrence(g, scope)):
        return None
    p, q = pq
    d = ONE + p.by(-1).tree() + q.tree() if p.rest or q.rest else scalar_tree(1 - p.scalar + q.scalar)
    if not (p.rest or q.rest or 1 - p.scalar + q.scalar):
        return None
    is_golden = pq == (_Product(fmpq(1)), _Product(fmpq(-1)))
    name = "K" if is_golden and g.w.initial == (fmpq(2), fmpq(1)) else "C"
    shift = [g.r] if letters_of(g.r) else []
    constant = function("C;" if shift and name == "C" else name, g.m, *shift)
    parts = [times(function(f"P{i + 1}", g.m, n), g.term(top.plus(i).tree()))[0] for i in (0, 1)]
    result = (tuple(parts) if g.x == 1 else times(power(scalar_tree(g.x), n), tuple(parts))) + constant
    needs = [math(g.m, number(0), sign=">="), math(n, number(0), sign=">=")]
    needs += [math(d, number(0), sign="!=")] if letters_of(d) else []
    rules = _recursion(g, p, q, d, constant, letters_of(e) | g.w.parameters)
    source = f"by the paper's theorem (Adegoke, arXiv:2108.04113, Theorem {1 if is_golden else 3}), for "
    lines: list[Line] = [(source, *listed(((need,) for need in needs), " and "), ", with")]
    lines += map(Display, rules)
    keys = keys | {"result": as_text(result), "conditions": [need.text() for need in needs]}
    used = scope.used_in(e, d)
    return Report(math(e, result), lines, used, keys | {"recursion": [rule.text() for rule in rules]})


def _summand(body: Expression, k: str, scope: Scope) -> _Summand | None:
    body = _with_its_top_outside(body)
    factors = body[0].factors
    calls = [f for f in factors if f.kind == "call" and not f.exponent]
    powers = [f for f in factors if f.kind == "letter" and f.text == k and is_a_letter(f.exponent)]
    if len(calls) != 1 or len(powers) != 1 or powers[0].exponent == variable(k):
        return None
    w, index = scope.sequences[calls[0].text], calls[0].inner
    weight = (body[0]._replace(factors=tuple(f for f in factors if f not in (*calls, *powers))),)
    if len(w.coefficients) != 2 or w.constant or w.head or (x := _ratio(weight, k, scope)) is None:
        return None
    moving = tuple(term for term in index if k in letters_of((term,)))
    r = tuple(term for term in index if term not in moving)
    steps = (
        [number(int(line.slope(k)))]
        if (line := as_linear(moving))
        else map(variable, letters_of(moving) - {k})
    )
    for h in steps:
        is_step = moving in (times(h, variable(k)), times(variable(k), h), variable(k) if h == ONE else ())
        if is_step and not h[0].negative and (not r or as_linear(r)):
            return _Summand(powers[0].exponent, x, w, h, r)
    return None


def _with_its_top_outside(body: Expression) -> Expression:
    """Return k^m·w(k)/2^k as k^m·w(k)·(1/2^k)."""
    fraction = next((f for f in body[0].factors if f.kind == "fraction" and not f.exponent), None)
    if not fraction or len(fraction.inner) != 1 or fraction.inner == ONE:
        return body
    (top,) = fraction.inner
    number_above = fraction._replace(inner=(top._replace(numerator=top.numerator or "1", factors=()),))
    others = (factor for factor in body[0].factors if factor is not fraction)
    return (body[0]._replace(factors=(*others, *top.factors, number_above)),)


def _ratio(weight: Expression, k: str, scope: Scope) -> Scalar | None:
    """The number x of a weight x^k, such as −1 for (−1)^k and 1/2 for 1/2^k."""
    if not _is_exponential(weight, k):
        return None
    with suppress(ArithmeticError):
        at_0, at_1 = (Evaluator(scope).value(weight, {k: j}) for j in (0, 1))
        return at_1 if at_0 == 1 and at_1 else None
    return None


def _is_exponential(e: Expression, k: str) -> bool:
    """Return whether e is a product or a quotient of numbers, each to a power that is linear in k."""
    if len(e) != 1:
        return False
    for factor in e[0].factors:
        line = as_linear(factor.exponent)
        if factor.kind == "fraction" and not factor.exponent:
            if not (_is_exponential(factor.inner, k) and _is_exponential(factor.parts[0], k)):
                return False
        elif letters_of(base_of(factor)) or not line or line.has_floor or line.letters - {k}:
            return False
    return True


def _opposite(e: Expression) -> Expression:
    return tuple(term._replace(negative=not term.negative) for term in e)


def _recurrence(g: _Summand, scope: Scope) -> tuple[_Product, _Product] | None:
    """The p and q of the summand. A letter for h needs the companion sequence V to have a symbol."""
    p, q = g.w.coefficients[0], -g.w.coefficients[1]
    if not letters_of(g.h):
        h, before, companion = int(g.h[0].coefficient), p - p + 2, p
        for _ in range(min(h, _MAX_STEP) - 1):
            before, companion = companion, p * companion - q * before
        return (_Product(g.x * companion), _Product(g.x**2 * q**h)) if 0 < h <= _MAX_STEP else None
    for V in scope.sequences.values():
        if (V.coefficients, V.initial) == (g.w.coefficients, (fmpq(2), p)) and not (V.constant or V.head):
            q_to_h = () if q == 1 else power(scalar_tree(q), g.h)
            return _Product(g.x, alone(Factor("call", V.symbol, g.h))), _Product(g.x**2, q_to_h)
    return None


def _recursion(
    g: _Summand, p: _Product, q: _Product, d: Expression, constant: Expression, taken: Set[str]
) -> list[Math]:
    """P1, P2 and the constant for m, from those for smaller m. No denominator is a negative number."""
    sign = -1 if not letters_of(d) and d[0].negative else 1
    exponent, d = min(letters_of(g.m)), d if sign == 1 else negated(d)
    upper = fresh_letter({exponent, *g.w.parameters, *letters_of(g.h + g.r)}, "nNxt")
    lower = fresh_letter({upper, *taken}, "jist")
    m, n, j, two_to = g.m, single(upper), variable(lower), partial(power, number(2))
    p, q = p.by(sign), q.by(sign)
    weight = q.tree(two_to(single(exponent).minus(single(lower)).tree())) + p.by(-1).tree()
    first, second = (
        _Product(g.w.initial[i]) if (g.h, g.r) == (ONE, ()) else _Product(fmpq(1), g.term(number(i)))
        for i in (0, 1)
    )
    of_first = q.by(-first.scalar).tree(times(two_to(m), first.rest) if first.rest else two_to(m))
    starts = {
        function("P1", m, n.tree()): q.tree(power(n.plus(2).tree(), m)),
        function("P2", m, n.tree()): scaled(-sign * g.x, power(n.plus(1).tree(), m)),
        constant: of_first + second.by(sign * g.x).tree(),
    }
    is_added = weight[0].negative  # so that no bracket opens with a minus
    weight, rules = _opposite(weight) if is_added else weight, []
    for left, start in starts.items():
        earlier = times(alone(Factor("binomial", "", m, (), (j,))), weight, substituted(left, {exponent: j}))
        total = summed(lower, number(0), single(exponent).plus(-1).tree(), earlier)
        right = start + (total if is_added else negated(total))
        if d != ONE and all(term.negative for term in right):
            right = negated(divided(_opposite(right), d))
        elif d != ONE:
            right = divided(tuple(sorted(right, key=lambda term: term.negative)), d)
        rules.append(math(left, right))
    return rules
