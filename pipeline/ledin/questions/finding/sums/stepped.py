"""A sum whose step is a letter h. It is solved in the parameters of proving/equations/steps.py."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import product

from flint import fmpq

from ledin.algebra.numbers.scalars import degrees
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.caches import memoised
from ledin.errors import Fault, InputError, OutsideError
from ledin.formulas import tree
from ledin.formulas.printer import as_text, length
from ledin.formulas.tree import (
    Expression,
    Factor,
    alone,
    base_of,
    holds,
    letters_of,
    mapped,
    negated,
    number,
    only_factor,
    power,
    rebuilt,
    replaced,
    substituted,
    times,
)
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.kin import stepped_recurrence
from ledin.questions.finding.sums.closed import Closed, closed_form
from ledin.questions.language.linear import Linear, as_products, products_tree, single
from ledin.questions.language.moving import moved, specialised
from ledin.questions.language.radicals import raised_to
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.equations.grid import has_steps, prove
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.equations.steps import Steps
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.second_look import proven

_SHORT = 400  # characters; a longer form is not searched for a shorter one
_MODULI = (2, 3, 4, 6)  # the orders that a root of unity can have in a rational recurrence of second order


def with_a_step(e: Expression, scope: Scope) -> Closed | None:
    """None if what is outside the class is no such step."""
    if not (result := _shortest(e, scope)):
        return None
    if not (proof := prove(e, result, scope)):
        raise Fault("the form that was found failed its proof")
    return Closed(e, result, proof, scope, [])


def other_classes(closed: Closed) -> Iterator[tuple[str, int, int, Closed]]:
    """The forms for those residue classes of a step on which the first form divides by 0.

    Each comes after its letter, its modulus and its residue, such as h, 2 and 0 for even h.
    """
    e, scope, done = closed.typed, closed.scope, list[tuple[str, int, int]]()
    for h, modulus in product(sorted(Steps(e, scope).scales), _MODULI):
        for residue in range(modulus):
            within = {h: single(h).times(modulus).plus(residue)}
            is_new = not any(n == h and not modulus % d and residue % d == c for n, d, c in done)
            if not is_new or all(_constant_on(d, within, scope) != 0 for d in closed.proof.varying):
                continue
            done.append((h, modulus, residue))
            with suppress(InputError):
                result = _shortest(e, scope, within)
                proof = proven(moved(e, within), moved(result, within), scope) if result else None
                if proof and not any(h in condition.letters for condition in proof.conditions):
                    preparer = Preparer(scope, e, result, steps=True)
                    preparer.prepared(e + negated(result))
                    proof = replace(proof, varying=preparer.varying)
                    yield h, modulus, residue, Closed(e, result, proof, scope, [])


def _constant_on(e: Expression, within: Mapping[str, Linear], scope: Scope) -> fmpq | None:
    """The value of e, if that is one rational number throughout a residue class."""
    if letters_of(e) <= within.keys() and not scope.parameters_in(e):
        there = moved(e, within)
        with suppress(ArithmeticError, InputError):
            first, second = (Evaluator(scope).value(there, dict.fromkeys(within, j)) for j in (1, 2))
            if isinstance(first, fmpq) and first == second and prove(there, number(first), scope):
                return first
    return None


def _shortest(e: Expression, scope: Scope, within: Mapping[str, Linear] = {}) -> Expression:
    """One pair of neighbouring terms may give a shorter form than another."""
    form = _form(e, Steps(e, scope), within)
    if not form or length(form) > _SHORT:
        return form and _with_plain_powers(form)
    before, after = (_form(e, Steps(e, scope, first), within) for first in (-1, 1))
    return min(
        (moved(_tidied(_with_plain_powers(way), scope), {}) for way in (before, form, after)), key=length
    )


def _form(e: Expression, steps: Steps, within: Mapping[str, Linear]) -> Expression:
    plain, scope = steps.hidden(e), steps.given
    if has_steps(plain, steps.scope) or plain == e:
        return ()
    meanings = {name: value for value, name in steps.values.items()}
    meanings |= {name: raised_to(base, h, scalar_tree) for (base, h), name in steps.powers.items()}
    for symbol, h, _ in steps.sequences:
        w = scope.sequences[symbol]
        meanings[steps.traces[w.coefficients, h]] = stepped_recurrence(w, h, scope)[0]
    for name, trace in product(sorted(letters_of(plain) & {*steps.values.values()}), steps.traces.values()):
        with suppress(InputError):  # a base may be v(h) in another spelling, as in Theorem 6
            if prove(meanings[name], meanings[trace], scope):
                plain = substituted(plain, {name: tree.variable(trace)})
    fixed = {name: c for name in meanings if (c := _constant_on(meanings[name], within, scope)) is not None}
    plain, within_steps = specialised(plain, steps.scope, fixed)
    used = within_steps.used_in(plain)
    if all(y.symbol[0] == "_" and degrees(y.coefficients[0]) for y in used) and not holds(plain, "binomial"):
        closed = _in_general(plain, tuple((y.symbol, y.coefficients, y.initial) for y in used))
    else:
        closed = closed_form(plain, within_steps)
    if closed.new:
        raise OutsideError(f"{as_text(e)} is outside the class: its form needs a new sequence for each step")

    def shown(factor: Factor) -> Expression | None:
        for (symbol, h, r), y in steps.sequences.items():
            if factor.kind == "call" and factor.text == y.symbol:
                return moved(alone(Factor("call", symbol, times(h.tree(), factor.inner) + r.tree())), {})
        return None

    return substituted(replaced(closed.result, shown), meanings)


@memoised(64)
def _in_general(e: Expression, definitions: tuple[tuple[str, Coefficients, Coefficients], ...]) -> Closed:
    """A sum in nothing but the parameters of its steps is the same for every sequence, and is solved once."""
    return closed_form(e, Scope({one[0]: KnownSequence(*one) for one in definitions}, {}))


def _with_plain_powers(e: Expression) -> Expression:
    """Writes (c^h)^n as c^(h·n), and (a/b)^n as a^n/b^n."""

    def change(factor: Factor) -> Expression:
        inside = only_factor(factor.inner) if factor.kind == "group" and factor.exponent else None
        if inside and inside.exponent and (product := as_products(times(inside.exponent, factor.exponent))):
            return power(base_of(inside), products_tree(product))
        if inside and inside.kind == "fraction" and letters_of(inside.parts[0]):
            above = tree.ONE if inside.inner == tree.ONE else power(inside.inner, factor.exponent)
            return _with_plain_powers(tree.divided(above, power(inside.parts[0], factor.exponent)))
        return rebuilt(factor, _with_plain_powers) if factor.kind in ("group", "fraction") else alone(factor)

    return mapped(e, change)


def _tidied(e: Expression, scope: Scope) -> Expression:
    """Each bracket without a step is shortened by itself."""
    if not has_steps(e, scope) and not holds(e, "fraction"):
        with suppress(InputError):
            return min(e, closed_form(e, scope).result, key=length)

    def change(factor: Factor) -> Expression:
        below = only_factor(factor.parts[0]) if factor.kind == "fraction" else None
        if below and below.exponent and base_of(below) == number(-1):
            return times(factor.parts[0], _tidied(factor.inner, scope))
        if factor.exponent and base_of(factor) == number(-1) and (parts := as_products(factor.exponent)):
            odd = {key: 1 for key, c in parts.items() if c % 2}
            return power(number(-1), products_tree(odd)) if odd else tree.ONE
        return rebuilt(
            factor,
            lambda part: (
                _tidied(part, scope)
                if factor.kind in ("group", "fraction") and part != factor.exponent
                else part
            ),
        )

    zero, terms = Factor("number", "0"), mapped(e, change)
    return tuple(term for term in terms if term.coefficient and zero not in term.factors) or number(0)
