"""Checks that a tree is in the class, and rewrites it so that it obeys a recurrence in each integer letter.

Denominators that vary are cleared. Each binomial is brought to the front of its own sum. The result equals
the typed expression, with its empty sums, wherever the conditions hold.
"""

from collections import Counter
from functools import reduce
from operator import or_
from typing import NamedTuple, cast

from flint import fmpq

from ledin.algebra.numbers.exact import ZERO
from ledin.algebra.numbers.scalars import Scalar, degrees
from ledin.algebra.numbers.surds import Surd
from ledin.algebra.numbers.traces import in_one_letter, trace
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.caches import memoised
from ledin.errors import InputError, LimitError, OutsideError, UnknownValueError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    Term,
    alone,
    as_term,
    base_of,
    divided,
    function,
    holds,
    is_infinite,
    letters_of,
    monomials_of,
    multiplied,
    negated,
    number,
    power,
    substituted,
    summed,
    times,
    walk,
)
from ledin.questions.language.linear import Linear, as_linear, as_products, single
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import converging
from ledin.questions.proving.domain.inequalities import always, least
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.equations.binomial_sums import ShapeError, shape_of, varies
from ledin.questions.proving.equations.root_count import Bound
from ledin.questions.proving.evaluation.cost import check_cost
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.sums.limits import MAX_ORDER

_MAX_WRITTEN_OUT = 600  # terms, in all sums together
_MAX_BITS = 700_000
_OF_NUMBERS = ("number", "group", "fraction", "function")  # without a power, no longer than they are typed
_SMALL_EXPONENTS = frozenset(map(number, range(2, 32)))


class Condition(NamedTuple):
    linear: Linear  # is 0 or more
    is_hard: bool = False  # whether the recurrence itself needs it, and not just the meaning of an empty sum


_NONE: Counter[Expression] = Counter()


class Prepared(NamedTuple):
    """top/Π divisors."""

    top: Expression
    divisors: Counter[Expression] = _NONE  # never changed in place
    conditions: tuple[Condition, ...] = ()

    @property
    def bottom(self) -> Expression:
        return _product(self.divisors)


class Preparer:
    """With `steps`, an index or an exponent may hold products of letters, and a base may vary."""

    def __init__(self, scope: Scope, *expressions: Expression, steps: bool = False) -> None:
        self.steps, self.has_varying_base = steps, False
        self.scope, self.integers = scope, integer_letters(scope, *expressions)
        self.evaluator = Evaluator(scope, signed=True, max_bits=_MAX_BITS)
        self._summed = frozenset(
            [f.text for e in expressions if holds(e, "sum") for f in walk(e) if f.kind == "sum"]
        )
        self.bound = Bound(self.evaluator, self.integers)
        self.nonzero: list[Scalar] = []  # what is divided by, and holds no integer letter
        self.varying: list[Expression] = []  # what is divided by, and does
        self.converging: list[Coefficients] = []  # what infinite sums need of their parameters
        self._written_out, self._has_binomial = 0, False
        self._limits: list[Linear] = []  # of the sums around what is being prepared
        self._roots: Scalar = ZERO  # all of them meet here, so that an unfit pair is refused

    def prepared(self, e: Expression) -> Prepared:
        """Raises OutsideError, naming the part."""
        found = self._expression(e)
        for side in (found.top, *found.divisors) if self._has_binomial else ():
            if left := next(filter(None, _by_binomials(side)), None):
                raise _outside(left[0], "a binomial needs a whole number below, or a sum over its bottom")
        for condition in found.conditions:
            if condition.is_hard and least(condition.linear) is None:
                raise _outside(e, "the limits around a binomial sum must rise with one letter")
        return found

    def _expression(self, e: Expression) -> Prepared:
        if monomials_of(e) or all(self._is_ready(factor) for term in e for factor in term.factors):
            return Prepared(e)
        terms, divisors, conditions = zip(*map(self._term, e), strict=True)
        common = reduce(or_, divisors) if any(divisors) else _NONE
        if common:
            terms = tuple(
                as_term(times((term,), _product(common - own)))
                for term, own in zip(terms, divisors, strict=True)
            )
        return Prepared(terms, common, tuple(dict.fromkeys(sum(conditions, ()))))

    def _term(self, term: Term) -> tuple[Term, Counter[Expression], tuple[Condition, ...]]:
        factors: list[Factor] = []
        divisors, conditions = _NONE, cast("tuple[Condition, ...]", ())
        for factor in term.factors:
            if self._is_ready(factor):
                factors.append(factor)
                continue
            top, below, needs = self._factor(factor)
            factors += top[0].factors if len(top) == 1 and not any(top[0][:3]) else [_group(top)]
            divisors, conditions = divisors + below if below else divisors, conditions + needs
        numerator = term.numerator or ("" if factors else "1")
        return Term(term.negative, numerator, term.denominator, tuple(factors)), divisors, conditions

    def _is_ready(self, factor: Factor) -> bool:
        """Most factors need no change: a letter, or a term such as F(2n + 1), or a power of either."""
        kind, name, index, exponent, _ = factor
        if kind != "letter" and (kind != "call" or self.scope.sequences[name].head or not as_linear(index)):
            return False
        return not exponent or exponent in _SMALL_EXPONENTS

    def _factor(self, factor: Factor) -> Prepared:
        if factor.kind == "binomial" and varies(factor):  # binomial(k + 2, k) is binomial(k + 2, 2)
            self._has_binomial = True
            top, bottom = map(as_linear, (factor.inner, *factor.parts))
            if top and bottom and not (gap := top.minus(bottom)).terms:
                return _needing(self._factor(factor._replace(parts=(gap.tree(),))), top)
        if not factor.exponent:
            return self._base(factor)
        if not self._is_index(factor.exponent):
            raise _outside(factor, "an exponent must be a whole number, or linear in the letters")
        if not (exponent := as_linear(factor.exponent)) or exponent.terms:
            return self._exponential(factor, exponent)
        if exponent.constant < 0:
            return self._base(
                Factor("fraction", "", ONE, (), (power(base_of(factor), number(-exponent.constant)),))
            )
        if varies(factor) and exponent.constant > 1:
            raise _outside(factor, "it is a product of binomials")
        found = self._base(factor._replace(exponent=()))
        if not exponent.constant:
            return Prepared(ONE)
        divisors = found.divisors and Counter(
            {e: count * exponent.constant for e, count in found.divisors.items()}
        )
        raised = found.top if exponent.constant == 1 else power(found.top, number(exponent.constant))
        return Prepared(raised, divisors, found.conditions)

    def _is_index(self, e: Expression) -> bool:
        return bool(as_linear(e)) or (self.steps and as_products(e) is not None)

    def _exponential(self, factor: Factor, exponent: Linear | None) -> Prepared:
        """Where no exponent is negative, both sides are polynomials in the base, which may then be 0."""
        is_varying = self._varies(base := base_of(factor))
        if is_varying and not self.steps:
            raise _outside(factor, "its base and its exponent both hold an integer letter")
        found = self._expression(base)
        if found.divisors or (self._has_binomial and any(_by_binomials(found.top))):
            raise _outside(factor, "its base holds a division or a binomial")
        may_fall = not exponent or _may_be_negative(exponent, tuple(self._limits), self._summed)
        if is_varying:
            self.has_varying_base = True
            if may_fall:
                self.varying.append(base)
        elif not (value := self._constant(found.top, is_prepared=True)):
            raise _outside(factor, "a power of 0 obeys no recurrence that runs both ways")
        elif may_fall:
            self.nonzero.append(value)
        return Prepared(power(found.top, factor.exponent), conditions=found.conditions)

    def _call(self, factor: Factor) -> Prepared:
        w, index = self.scope.sequences[factor.text], as_linear(factor.inner)
        if not (index if w.head else self._is_index(factor.inner)):
            raise _outside(factor, "an index must be linear in the letters, with whole coefficients")
        if not index or w.regular is None:
            return Prepared(base_of(factor))
        if index.terms or index.constant >= w.regular:
            needed = (Condition(index.plus(-w.regular)),) if index.terms else ()
            return Prepared(base_of(factor), conditions=needed)
        if not w.rule or index.constant not in w.rule.given:
            if not isinstance(value := w.head.get(index.constant), fmpq):
                raise _outside(factor, "it lies before the regular terms")
            return Prepared(number(value))
        return self._expression(w.rule.given[index.constant])

    def _function(self, factor: Factor) -> Prepared:
        """A square root of a constant stays, and any other function of numbers is worked out."""
        name, arguments = factor.text or factor.kind, [e for e in (factor.inner, *factor.parts) if e]
        if any(map(self._varies, arguments)):
            if factor.kind == "floor":
                raise _outside(factor, "a floor must be of a linear expression over a whole number")
            raise _outside(factor, "it is not built from numbers, square roots, powers and recurrences")
        tops = [self._expression(e).top for e in arguments]
        try:
            values = [self._constant(top, is_prepared=True) for top in tops]
            value = self.evaluator.meter.applied(name, *values)
            self._roots = (self._roots + 1) * value + 1 if isinstance(value, Surd) else self._roots
        except ArithmeticError as error:
            raise _outside(factor, str(error)) from error
        return Prepared(number(value) if isinstance(value, fmpq) else function(name, *tops))

    def _rootsum(self, total: Factor) -> Prepared:
        """Its body is prepared with the root as a parameter."""
        r, seen = total.text, len(self.nonzero)
        if r in self.integers or self._varies(total.parts[0]) or holds(total.inner, "infinity", "rootsum"):
            raise _outside(total, "its polynomial varies, or it holds another such sum or an infinite one")
        polynomial, body = self._constant(total.parts[0]), self._expression(total.inner)
        if body.divisors or any(_by_binomials(body.top)):
            raise _outside(total, "it divides by what varies, or holds a binomial")
        own = [value for value in self.nonzero[seen:] if r in degrees(value)]
        self.nonzero = [value for value in self.nonzero if value not in own]
        bases = (base_of(f) for f in walk(body.top) if f.exponent and self._varies(f.exponent))
        try:
            if (
                not 0 < (f := in_one_letter(polynomial, r)).degree() <= MAX_ORDER
                or not f.gcd(f.derivative()).is_one()
            ):
                raise UnknownValueError(
                    f"its polynomial must have from 1 to {MAX_ORDER} roots, all different"
                )
            for value in (*own, *(self._constant(base, is_prepared=True) for base in bases)):
                trace(1 / value, r, polynomial)
        except ArithmeticError as error:
            raise _outside(total, str(error)) from error
        return Prepared(alone(total._replace(inner=body.top)), conditions=body.conditions)

    def _base(self, factor: Factor) -> Prepared:
        match factor.kind:
            case "group":
                return self._expression(factor.inner)
            case "sum":
                return self._sum(factor)
            case "fraction":
                return self._fraction(factor)
            case "call":
                return self._call(factor)
            case "rootsum":
                return self._rootsum(factor)
            case "floor" if not as_linear(alone(factor)):
                return self._function(factor)
            case "binomial" if not varies(factor):
                top, count = self._expression(factor.inner), as_linear(factor.parts[0])
                if top.divisors or any(_by_binomials(top.top)):
                    raise _outside(factor, "its top holds a division or a binomial")
                is_zero = count and count.constant < 0
                return Prepared(
                    number(0) if is_zero else alone(factor._replace(inner=top.top)), _NONE, top.conditions
                )
            case "function":
                return self._function(factor)
            case "root":
                raise _outside(factor, "it is no square root")
            case "limit":
                raise _outside(factor, "a limit must be of a quotient in its own letter alone")
            case "infinity" | "dots":
                raise InputError("infinity can only be the upper limit of a sum")
        return Prepared(base_of(factor))

    def _fraction(self, factor: Factor) -> Prepared:
        (top, divisors, conditions), below = self._expression(factor.inner), self._expression(factor.parts[0])
        top = times(top, below.bottom) if below.divisors else top
        pieces = (
            [below.top]
            if len(below.top) > 1
            else [number(below.top[0].coefficient), *map(alone, below.top[0].factors)]
        )
        for piece in pieces:
            only = piece[0].factors[0] if len(piece) == 1 and piece[0].factors else None
            base = base_of(only) if only and only.exponent and letters_of(only.exponent) else piece
            if only and base is not piece and self._varies(base):  # with steps, 1/L(h)^k is one more power
                top = times(top, power(base, negated(only.exponent)))
                self.varying.append(base)
                continue
            if self._varies(base):
                divisors = divisors + Counter([piece])
                self.varying.append(base_of(only) if only and only.exponent else piece)
                continue
            if not (value := self._constant(base, is_prepared=True)):
                raise InputError(f"{as_text(alone(factor))} divides by zero")
            self.nonzero.append(value)
            top = top if piece == ONE else divided(top, piece)
        return Prepared(top, divisors, conditions + below.conditions)

    def _sum(self, total: Factor) -> Prepared:
        low, high = map(as_linear, total.parts)
        if not low or not (high or is_infinite(total.parts[1])):
            raise _outside(total, "its limits must be linear in the letters, with whole coefficients")
        count = high.minus(low).plus(1) if high else None
        if count and not count.terms and count.constant <= 0:
            return Prepared(number(0))
        if high and (end := _last_term(total, low)) is not None and high.minus(low).terms:
            found = self._expression(self._terms(total, low, end + 1) or number(0))
            return _needing(found, high.minus(low).plus(-end))
        if not high and (end := _last_term(total, low)) is not None:
            return self._expression(self._terms(total, low, end + 1) or number(0))
        seen = len(self.varying)
        try:
            return self._running_sum(total, low, high)
        except OutsideError:
            if not count or count.terms:
                raise
            del self.varying[seen:]
            return self._expression(self._terms(total, low, count.constant))

    def _running_sum(self, total: Factor, low: Linear, high: Linear | None) -> Prepared:
        k, seen = total.text, len(self.varying)
        limits = [single(k).minus(low), *([high.minus(single(k))] if high else [])]
        self._limits += limits
        try:
            body = self._expression(total.inner)
        finally:
            del self._limits[-len(limits) :]
        for divisor in (*self.varying[seen:], *body.divisors):
            if k in letters_of(divisor):
                raise _outside(divided(ONE, divisor), f"it divides by what varies with {k}")
        conditions = []
        for linear, is_hard in body.conditions:
            end, inward = (low, 1) if linear.slope(k) >= 0 else (high, -1)
            if end is None:
                raise _outside(total, "an inner sum runs out of terms")
            for i in range(linear.period(k)):
                needed = linear.substituted(k, end.plus(inward * i))
                if needed.terms or needed.constant >= 0:
                    conditions.append(Condition(needed, is_hard))
                elif linear.slope(
                    k
                ):  # the inner sum is empty or irregular at this end, so that term stands apart
                    return self._without_an_end(total, end, inward)
                else:
                    raise _outside(total, "an inner sum is empty for some residue classes")
        is_hard = any(condition.is_hard for condition in body.conditions)
        terms: list[Term] = []
        for binomials, rest in _by_binomials(body.top).items():
            own = [binomial for binomial in binomials if k in letters_of(alone(binomial))]
            if len(own) > 1:
                raise _outside(alone(*own), f"it is a product of binomials in {k}")
            if own:
                one, needs = self._binomial_sum(total, own[0], rest)
                conditions += [Condition(linear, True) for linear in needs]
            elif high:
                one = summed(k, total.parts[0], total.parts[1], rest)
                conditions.append(Condition(high.minus(low).plus(1), is_hard))
            else:
                order, needs_of_it = converging(alone(total), k, low, rest, self.bound, is_hard)
                one = summed(k, total.parts[0], alone(Factor("infinity", str(order))), rest)
                self.converging += needs_of_it
            terms += (
                multiplied(alone(*(b for b in binomials if b not in own)), one)
                if len(own) < len(binomials)
                else one
            )
        return Prepared(tuple(terms), body.divisors, tuple(c for c in conditions if not always(c.linear)))

    def _binomial_sum(
        self, total: Factor, binomial: Factor, rest: Expression
    ) -> tuple[Expression, list[Linear]]:
        try:
            shape = shape_of(total, binomial)
        except ShapeError as error:
            raise _outside(binomial, str(error)) from error
        return summed(
            total.text, total.parts[0], shape.high.tree(), alone(binomial, _group(rest))
        ), shape.conditions

    def _without_an_end(self, total: Factor, end: Linear, inward: int) -> Prepared:
        moved = end.plus(inward).tree()
        parts = (moved, total.parts[1]) if inward > 0 else (total.parts[0], moved)
        return self._expression(self._terms(total, end, 1) + alone(total._replace(parts=parts)))

    def _terms(self, total: Factor, first: Linear, count: int) -> Expression:
        self._written_out += count
        if self._written_out > _MAX_WRITTEN_OUT:
            raise LimitError(
                f"more terms must be written out one by one than the limit of {_MAX_WRITTEN_OUT}"
            )
        return tuple(
            as_term(substituted(total.inner, {total.text: first.plus(i).tree()})) for i in range(count)
        )

    def _varies(self, e: Expression) -> bool:
        return not letters_of(e).isdisjoint(self.integers)

    def _constant(self, e: Expression, is_prepared: bool = False) -> Scalar:
        top = e if is_prepared else self._expression(e).top
        if len(top) == 1 and not top[0].factors:
            return top[0].coefficient
        factors = walk(top)
        is_plain_number = all(f.kind in _OF_NUMBERS and not f.exponent for f in factors)
        if not is_plain_number and any(factor.kind != "letter" for factor in factors):
            check_cost(top, {}, self.scope)
        return self.evaluator.value(top, {})


def _needing(found: Prepared, condition: Linear) -> Prepared:
    return found._replace(conditions=(*found.conditions, Condition(condition)))


@memoised(256)
def _may_be_negative(exponent: Linear, limits: tuple[Linear, ...], summed_over: frozenset[str]) -> bool:
    """Within these limits of the sums around it, where every other letter is 0 or more."""
    around = Range(limits)
    return not around.plus(*map(single, sorted((exponent.letters | around.letters) - summed_over))).implies(
        exponent
    )


def _last_term(total: Factor, low: Linear) -> int | None:
    """With a factor such as binomial(2, k), how far past the first term the last one is that is not 0."""
    if len(total.inner) == 1 and not any(
        f.kind == "fraction" or (f.exponent and f.exponent[0].negative) for f in walk(total.inner)
    ):
        for factor in (f for f in total.inner[0].factors if f.kind == "binomial" and not f.exponent):
            top, bottom = map(as_linear, (factor.inner, *factor.parts))
            if (
                top
                and bottom
                and not top.terms
                and top.constant >= 0
                and not bottom.has_floor
                and (rate := int(bottom.slope(total.text))) > 0
            ):
                first = bottom.substituted(total.text, low)
                return None if first.terms else max((top.constant - first.constant) // rate, -1)
    return None


def _by_binomials(e: Expression) -> dict[tuple[Factor, ...], Expression]:
    """e as a sum of products of varying binomials, each with its factor. Those within sums stay there."""
    if not holds(e, "binomial") or not any(map(varies, walk(e))):
        return {(): e}
    found: dict[tuple[Factor, ...], Expression] = {}
    for term in e:
        ways: dict[tuple[Factor, ...], Expression] = {(): number(term.coefficient)}
        for factor in term.factors:
            parts: dict[tuple[Factor, ...], Expression] = (
                {(factor,): ONE} if varies(factor) else {(): alone(factor)}
            )
            if factor.kind in ("group", "fraction") and any(inside := _by_binomials(factor.inner)):
                if factor.exponent:
                    raise _outside(factor, "it is a product of binomials")
                parts = {
                    key: divided(part, *factor.parts) if factor.parts else part
                    for key, part in inside.items()
                }
            grown: dict[tuple[Factor, ...], Expression] = {}
            for before, left in ways.items():
                for after, right in parts.items():
                    grown[before + after] = (*grown.get(before + after, ()), as_term(times(left, right)))
            if len(ways := grown) > _MAX_WRITTEN_OUT:
                raise _outside((term,), "it is a product of binomials")
        for key, part in ways.items():
            found[key] = found.get(key, ()) + part
    return found


def _group(e: Expression) -> Factor:
    return Factor("group", inner=e)


def _product(divisors: Counter[Expression]) -> Expression:
    return times(*(power(e, number(count)) if count > 1 else e for e, count in divisors.items()))


def _outside(part: Factor | Expression, reason: str) -> OutsideError:
    text = as_text(alone(part) if isinstance(part, Factor) else part)
    return OutsideError(f"{text if len(text) < 200 else text[:200] + '...'} is outside the class: {reason}")
