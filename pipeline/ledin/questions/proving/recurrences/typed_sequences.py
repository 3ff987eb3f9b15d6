"""The sequence that a typed recurrence defines.

A forcing term obeys a recurrence of its own, which multiplies the characteristic polynomial. In a coupled
system the orders add up to a bound, so twice as many terms give each recurrence. First terms that do not
follow the recurrence backwards are an irregular start.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import count, takewhile
from typing import NamedTuple, cast

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, bits, degrees
from ledin.algebra.recurrences.characteristic import (
    Coefficients,
    common_multiple,
    recurrence_product,
    recurrence_within,
)
from ledin.errors import InputError, LimitError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    alone,
    as_term,
    calls_in,
    divided,
    letters_of,
    negated,
    times,
    variable,
    walk,
)
from ledin.questions.language.claims import Stated, relation, terms_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.linear import Linear, as_linear, single
from ledin.questions.language.sequences import KnownSequence, Rule, Scope
from ledin.questions.language.statement import Typed
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import range_of
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import run_of
from ledin.questions.reading.definitions import EXAMPLE, names_in
from ledin.sums.limits import MAX_ORDER

FREE = "ABCDEIKOWXYZ"  # for first terms that are not given
MAX_COUPLED = 4
_MAX_ORDER = 100  # with the forcing term
_MAX_BITS = 4000
_BUDGET = 10**6


class Shape(NamedTuple):
    """symbol(n + shift) = Σ weight·other(n + shift − lag) + forcing, by (other, lag)."""

    n: str
    shift: int
    weights: dict[tuple[str, int], Scalar]
    lead: Scalar  # the forcing term is over this
    forcing: Expression

    def coefficients(self, symbol: str) -> Coefficients:
        order = max((lag for name, lag in self.weights if name == symbol), default=0)
        return tuple(self.weights.get((symbol, lag), ZERO) for lag in range(1, order + 1))


def with_sequences(definitions: Iterable[Typed], scope: Scope) -> Scope:
    waiting = {one.symbol: one for one in definitions}
    while waiting:
        fewest = min((_needed(name, waiting) for name in waiting), key=len)
        group = [waiting.pop(name) for name in sorted(fewest)]
        for w in _sequences(group, scope):
            scope = scope.plus(w)
    return scope


def shape_of_rule(symbol: str, sides: Iterable[Expression], own: Iterable[str], scope: Scope) -> Shape:
    left, right = sides
    found, forcing = _split(right + negated(left), set(own), scope)
    moving = {index.terms for _, index in found}
    if (
        len(moving) != 1
        or [c for _, c in min(moving)] != [1]
        or not any(name == symbol and c for (name, _), c in found.items())
    ):
        raise OutsideError(
            f"this recurrence is outside the class: it must give {symbol}(n) from a fixed number of "
            "terms before it"
        )
    n, shift = (
        min(moving)[0][0],
        max(index.constant for (name, index), c in found.items() if name == symbol and c),
    )
    if any(n in degrees(c) for c in found.values()):
        raise OutsideError(f"this recurrence is outside the class: a coefficient varies with {n}")
    lead = -found.pop((symbol, single(n).plus(shift)))
    weights = {(name, shift - index.constant): c / lead for (name, index), c in found.items() if c}
    if not weights or any(lag < 0 for _, lag in weights):
        raise InputError(f"the recurrence must give {symbol}(n) from the terms before it, as in {EXAMPLE}")
    if max(lag for _, lag in weights) > MAX_ORDER:
        raise LimitError(f"the order of {symbol} is past the limit of {MAX_ORDER}")
    return Shape(n, shift, weights, lead, forcing)


def _needed(symbol: str, waiting: Mapping[str, Typed]) -> set[str]:
    found, fresh = set[str](), {symbol}
    while fresh and len(found := found | fresh) < len(waiting):
        fresh = {
            call.text
            for name in fresh
            for claim in waiting[name].claims()
            for call in calls_in(terms_in(claim))
        }
        fresh = (fresh & waiting.keys()) - found
    return found


def _sequences(group: list[Typed], scope: Scope) -> list[KnownSequence]:
    if len(group) > MAX_COUPLED:
        raise LimitError(f"the system is past the limit of {MAX_COUPLED} sequences")
    own = [one.symbol for one in group]
    if any(calls_in(e, name) for one in group for e in one.given.values() for name in own):
        raise InputError("a first term must be a number, or made of parameters")
    if not group[0].equation and not group[1:]:
        return [_restarted(group[0], scope)]
    shapes = {
        one.symbol: shape_of_rule(one.symbol, one.equation.sides, own, scope) for one in group if one.equation
    }
    if not group[0].given and not group[1:] and (known := _known(group[0], scope)):
        return [known]
    lags = {
        name: max((lag for s in shapes.values() for other, lag in s.weights if other == name), default=0)
        for name in own
    }
    taken = names_in(group)
    free = (variable(name) for name in FREE if name not in taken)
    start = (
        max((max(one.given) + 1 for one in group if one.given), default=max(lags.values()))
        if group[1:]
        else None
    )
    rules = {}
    for one in group:
        assert one.equation, "each in a group of several has one"
        sides, shape = one.equation.sides, shapes[one.symbol]
        rules[one.symbol] = Rule(
            (sides[0], sides[1]), shape.n, shape.shift, _first_terms(one, lags[one.symbol], start, free)
        )
    direct = Direct(
        {
            **scope.sequences,
            **{name: KnownSequence(name, (ONE,), (ZERO,), rule=rule) for name, rule in rules.items()},
        },
        {},
        _BUDGET,
    )
    try:
        for one in group:
            if broken := _checked_terms(one, rules[one.symbol], lags[one.symbol], direct, scope):
                rules[one.symbol] = rules[one.symbol]._replace(contradicted=broken)
        return _fitted(shapes, rules, sum(lags.values()), direct, scope)
    except (ArithmeticError, RecursionError) as error:
        raise InputError(f"the definition of {own[0]} does not give every term an exact value") from error


def _known(one: Typed, scope: Scope) -> KnownSequence | None:
    """The Fibonacci or Lucas numbers, if the text only recalls their recurrence."""
    w = scope.sequences.get(one.symbol)
    if w and w.name and one.equation and one.symbol in (scope.resolve("fibonacci"), scope.resolve("lucas")):
        return w if prove(one.equation.sides[0], one.equation.sides[1], scope) else None
    return None


def _first_terms(
    one: Typed, order: int, start: int | None, free: Iterator[Expression]
) -> dict[int, Expression]:
    """Those in a row, with a free constant for each that is missing."""
    first = min(one.given, default=0 if start is None else start - order)
    given = {j: one.given[j] for j in takewhile(one.given.__contains__, count(first))}
    if len(given) < min(order, len(one.given)):
        raise InputError(
            f"{one.symbol} needs {order} first terms in a row; {one.symbol}({first + len(given)}) is missing"
        )
    for j in range(first + len(given), first + max(order, 1)):
        if not (constant := next(free, None)):
            raise LimitError(f"the free constants are past the limit of {len(FREE)}: give first terms")
        given[j] = constant
    return given


def _checked_terms(one: Typed, rule: Rule, order: int, direct: Direct, scope: Scope) -> tuple[int, ...]:
    """The given terms that break the recurrence within its stated range."""
    symbol, first, last = one.symbol, min(rule.given), max(rule.given)
    for j, e in one.given.items():
        if rule.letter in letters_of(e):
            raise InputError(f"{symbol}({j}) must not hold {rule.letter}")
        if _constant(e, symbol, scope) != direct.term(symbol, j):
            raise InputError(
                f"the given {symbol}({j}) does not follow from the recurrence and the terms before"
            )
    if (low := range_of(Stated(one.bounds)).low(rule.letter)) is None:
        return ()
    if low + rule.shift > last + 1 and len(one.given) >= order:
        raise InputError(
            f"{symbol}({last + 1}) is missing: the recurrence is stated only from {rule.letter} = {low} on"
        )
    claim, places = (
        relation(rule.sides[0], "=", rule.sides[1]),
        range(max(low + rule.shift, first + order), last + 1),
    )
    return tuple(j for j in places if not direct.holds(claim, {rule.letter: j - rule.shift}))


def _fitted(
    shapes: Mapping[str, Shape], rules: Mapping[str, Rule], order: int, direct: Direct, scope: Scope
) -> list[KnownSequence]:
    forcing, start = {}, max(max(rule.given) + 1 for rule in rules.values())
    for name, shape in shapes.items():
        forcing[name], since = forcing_recurrence(shape, start - shape.shift, scope)
        start = max(start, since + shape.shift)
    extra = common_multiple(forcing.values())
    if order + len(extra) > _MAX_ORDER:
        raise LimitError(f"with its forcing term, the order is past the limit of {_MAX_ORDER}")
    found = []
    for name, shape in shapes.items():
        first, constant = start + (order if len(shapes) > 1 else 0), cast(Scalar, ZERO)
        if len(shapes) > 1:
            c = recurrence_within(order + len(extra), partial(_term_from, direct, name, first))[0] or (ONE,)
        elif extra == (ONE,):
            c, constant = (
                shape.coefficients(name),
                direct.value(shape.forcing, {shape.n: start - shape.shift}) / shape.lead,
            )
        else:
            c = recurrence_product([shape.coefficients(name), extra])
        later = KnownSequence(name, c, tuple(direct.term(name, first + i) for i in range(len(c))), constant)
        typed = {j: direct.term(name, j) for j in range(min(rules[name].given), first)}
        irregular = [j for j, term in reversed(typed.items()) if term != later.term(j - first)]
        if not all(_obeys_it_below(one.forcing, scope) for one in shapes.values()):
            irregular.append(min(typed))  # so that there is no term before the first
        head = {j: term for j, term in typed.items() if irregular and j <= irregular[0]}
        initial = tuple([later.term(j - first) for j in range(len(c))])
        found.append(KnownSequence(name, c, initial, constant, rule=rules[name], head=head))
    return found


def _obeys_it_below(forcing: Expression, scope: Scope) -> bool:
    """Whether the recurrence of a forcing term holds for all integers, so that it may be run backwards.

    That of a sum does not: Σ(k=1..n) k is 0 for every n below 1. Nor does that of binomial(n, n).
    """
    is_cut_off = any(f.kind in ("sum", "binomial") and letters_of(sum(f.parts, ())) for f in walk(forcing))
    return not is_cut_off and not any(w.head for w in scope.used_in(forcing))


def _term_from(direct: Direct, symbol: str, first: int, i: int) -> Scalar:
    return direct.term(symbol, first + i)


def forcing_recurrence(shape: Shape, start: int, scope: Scope) -> tuple[Coefficients, int]:
    """The shortest recurrence of the forcing term, and the n from which that holds."""
    if not shape.forcing:
        return (), start
    if (letters_of(shape.forcing) & integer_letters(scope, shape.forcing)) - {shape.n}:
        raise OutsideError(
            f"this recurrence is outside the class: it holds an integer letter other than {shape.n}"
        )
    run = run_of(shape.forcing, shape.n, start, scope)
    return run.coefficients, run.start


def _restarted(one: Typed, scope: Scope) -> KnownSequence:
    """A known recurrence with other first terms."""
    if not (symbol := scope.resolve(one.symbol)):
        raise InputError(f"{one.symbol} needs a recurrence, as in {EXAMPLE}")
    w, first = scope.sequences[symbol], min(one.given)
    known = {j: _constant(e, one.symbol, scope) for j, e in one.given.items()}
    if one.symbol == symbol and all(w.term(j) == term for j, term in known.items()):
        return w
    if missing := [j for j in range(first, first + len(w.coefficients)) if j not in known]:
        raise InputError(
            f"{one.symbol} needs {len(w.coefficients)} first terms in a row; "
            f"{one.symbol}({missing[0]}) is missing"
        )
    later = KnownSequence(
        one.symbol, w.coefficients, tuple(known[first + j] for j in range(len(w.coefficients))), w.constant
    )
    if wrong := [j for j, term in known.items() if later.term(j - first) != term]:
        raise InputError(
            f"the given {one.symbol}({wrong[0]}) does not follow from the recurrence and the terms before"
        )
    return replace(later, initial=tuple(later.term(j - first) for j in range(len(w.coefficients))))


def _split(e: Expression, own: set[str], scope: Scope) -> tuple[dict[tuple[str, Linear], Scalar], Expression]:
    """The factor of each term of these sequences, and what is left."""
    total, rest = dict[tuple[str, Linear], Scalar](), list[Term]()
    for term in e:
        held = [factor for factor in term.factors if _holds_a_term(factor, own)]
        if not held:
            if term.coefficient:
                rest.append(term)
            continue
        factor, others = held[0], [f for f in term.factors if f not in held]
        scale: Expression = (Term(term.negative, term.numerator or "1", term.denominator, ()),)
        scale = times(scale, alone(*others)) if others else scale
        is_over = factor.parts and any(call.text in own for call in calls_in(sum(factor.parts, ())))
        if held[1:] or factor.exponent or is_over or factor.kind not in ("call", "group", "fraction"):
            raise OutsideError(
                f"this recurrence is outside the class: {as_text((term._replace(negative=False),))} "
                "is not linear in its terms"
            )
        found, left = dict[tuple[str, Linear], Scalar](), cast(Expression, ())
        if factor.kind != "call":
            (found, left), scale = (
                _split(factor.inner, own, scope),
                divided(scale, *factor.parts) if factor.parts else scale,
            )
        elif (index := as_linear(factor.inner)) and not index.has_floor:
            found = {(factor.text, index): ONE}
        else:
            raise OutsideError(
                f"this recurrence is outside the class: the index of {as_text(alone(factor))} is no shift"
            )
        if (letters := letters_of(scale)) and letters & integer_letters(scope, scale):
            raise OutsideError(
                f"this recurrence is outside the class: the coefficient {as_text(scale)} varies"
            )
        for key, c in found.items():
            total[key] = total.get(key, ZERO) + c * _constant(scale, key[0], scope)
        rest += [as_term(times(scale, left))] if left else []
    return total, tuple(rest)


def _holds_a_term(factor: Factor, own: set[str]) -> bool:
    return (factor.kind == "call" and factor.text in own) or any(
        call.text in own for call in calls_in(alone(factor))
    )


def _constant(e: Expression, symbol: str, scope: Scope) -> Scalar:
    try:
        is_a_number = len(e) == 1 and not e[0].factors
        value = e[0].coefficient if is_a_number else Evaluator(scope, max_bits=_MAX_BITS).value(e, {})
    except ArithmeticError as cause:
        raise InputError(
            f"{as_text(e)} must be an exact number or made of parameters, in the definition of {symbol}"
        ) from cause
    if bits(value) > _MAX_BITS:
        raise LimitError(f"a number in the definition of {symbol} is past the limit of 1,000 digits")
    return value
