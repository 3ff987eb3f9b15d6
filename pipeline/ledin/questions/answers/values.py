"""The value of a typed formula at a point, exact or modulo a number.

Numbers take the place of the parameters first, so a value at which a condition fails is solved for itself.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from flint import fmpq

from ledin.algebra.numbers import scalars
from ledin.algebra.numbers.scalars import Scalar, rationals
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError, LimitError, OutsideError, TooLongError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    alone,
    base_of,
    holds,
    is_function,
    letters_of,
    number,
    only_factor,
    times,
)
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.finding.sums.closed import Closed
from ledin.questions.finding.sums.lifting import LARGE, solved
from ledin.questions.language.functions import whole
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import own_letters, specialised
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.equations.grid import at_point, value_at
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.evaluation.modular import residue
from ledin.questions.proving.kinds import needs_resolving
from ledin.questions.proving.second_look import look_at_divergence, look_at_value
from ledin.sums import power_sums
from ledin.sums.summand import Summand

_SMALL_POWER = 8


def value_text(e: Expression, scope: Scope, at: Mapping[str, fmpq], modulus: int | None = None) -> str:
    own = own_letters(e, scope)
    try:
        found = scalar_tree(value(own, scope, at, modulus))
    except Diverges:
        look_at_divergence(e, scope, at)
        return "diverges"
    look_at_value(e, found, at, scope, modulus)
    return as_text(found)


def value(e: Expression, scope: Scope, at: Mapping[str, fmpq], modulus: int | None = None) -> Scalar:
    """A parameter without a value stays a letter."""
    integers = integer_letters(scope, e) & letters_of(e)
    known = letters_of(e) | scope.parameters_in(e)
    if unknown := sorted(at.keys() - known):
        raise InputError(f"{unknown[0]} is no free letter of {as_text(e)}")
    if missing := sorted((integers if modulus is None else known) - at.keys()):
        raise InputError(f"give a value for {' and '.join(missing)}, as in --at {missing[0]}=10")
    if broken := sorted(name for name in integers if at[name].q != 1):
        raise InputError(f"{broken[0]} must be a whole number, not {at[broken[0]]}")
    if modulus is not None and modulus < 1:
        raise InputError(f"the modulus must be 1 or more, not {modulus}")
    if (
        is_function(e, "mod")
        and not letters_of(e[0].factors[0].parts[0])
        and modulus is None
        and is_integral(e[0].factors[0].inner, Range(tuple(map(single, sorted(at)))), scope)
        and all(c >= 0 and c.q == 1 for c in at.values())
    ):
        with suppress(ArithmeticError):
            return value(
                e[0].factors[0].inner, scope, at, whole(Evaluator(scope).value(e[0].factors[0].parts[0], {}))
            )
    large = {name: int(at[name].p) for name in integers if abs(at[name]) > LARGE}
    try:
        e, scope = specialised(e, scope, {name: c for name, c in at.items() if name not in large})
    except (
        InputError
    ):  # a recurrence that ends in 0 still has its terms, which are polynomials in the parameters
        if not all(w.rule for w in scope.used_in(e)):
            raise
        try:
            exact = scalars.specialised(value(e, scope, {name: at[name] for name in integers}), at)
        except ZeroDivisionError as error:
            raise InputError("a definition divides by zero at these values") from error
        return exact if modulus is None else fmpq(residue(_as_number(exact), scope, modulus))
    if modulus and (found := _power_sum(at_point(e, large), scope, modulus)) is not None:
        return fmpq(found)
    failures: list[InputError] = []
    for form, its_scope in _ways(e, scope, large, failures):
        try:
            if modulus is None or holds(form, "infinity"):
                exact = value_at(form, {}, Evaluator(its_scope))
                return exact if modulus is None else fmpq(residue(_as_number(exact), its_scope, modulus))
            return fmpq(residue(form, its_scope, modulus))
        except ArithmeticError as error:
            cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else str(error)
            failures.append(InputError(f"the formula has no exact value here: {cause}"))
        except LimitError as error:
            advice = (
                "; ask for a residue with --mod"
                if modulus is None and isinstance(error, TooLongError)
                else ""
            )
            failures.append(LimitError(f"{error}{advice}"))
            break
    outside = [failure for failure in failures if isinstance(failure, OutsideError)]
    raise OutsideError(f"{outside[-1]}\n{failures[-1]}") if outside else failures[-1]


def _as_number(exact: Scalar) -> Expression:
    if not isinstance(exact, fmpq):
        raise InputError("a residue needs a rational value")
    return number(exact)


def _ways(
    e: Expression, scope: Scope, large: dict[str, int], failures: list[InputError]
) -> Iterator[tuple[Expression, Scope]]:
    """Trees without integer letters: the closed form, and then the formula itself."""
    fixed = at_point(e, large)
    if holds(e, "sum", "limit"):
        for tree, point in [(e, large), (fixed, {})] if large else [(e, {})]:
            try:
                closed = _telescoped(tree, scope, point) or solved(tree, scope, point)
            except (OutsideError, LimitError) as error:
                failures.append(error)
            except InputError:
                break  # such as a division by zero, which an empty sum never meets
            else:
                yield closed.result, closed.scope
                break
    yield fixed, scope


def _telescoped(e: Expression, scope: Scope, point: dict[str, int]) -> Closed | None:
    if not needs_resolving(e) or not (point or holds(e, "infinity", "limit")):
        return None
    from ledin.questions.proving.analysis.telescoping import Resolver

    plain = Resolver(scope, proposed_sums).resolved(at_point(e, point))
    return None if needs_resolving(plain) else Closed(e, plain, Proof(), scope, [])


def _power_sum(e: Expression, scope: Scope, prime: int) -> int | None:
    """Where e is Σ c·x^k·w(hk + r)^s, with a large step or power."""
    total = only_factor(e)
    if not total or total.kind != "sum" or len(total.inner) != 1:
        return None
    k, (low, high), body = total.text, map(as_linear, total.parts), total.inner[0]
    calls = [factor for factor in body.factors if factor.kind == "call" and letters_of(factor.inner)]
    weights = [factor for factor in body.factors if factor not in calls]
    if not (low and high and len(calls) == 1) or any(letters_of(base_of(factor)) for factor in weights):
        return None
    index, s = as_linear(calls[0].inner), as_linear(calls[0].exponent or number(1))
    if not (index and s) or s.terms or s.constant < 1 or index.has_floor:
        return None
    h, w = int(index.slope(k)), scope.sequences[calls[0].text]
    exponents = [as_linear(factor.exponent or number(1)) for factor in weights]
    if (
        (abs(h) <= LARGE and s.constant <= _SMALL_POWER)
        or w.constant
        or not all(e and not e.has_floor for e in exponents)
    ):
        return None
    with suppress(ArithmeticError):
        weight = times(number(body.coefficient), alone(*weights))
        at_0, at_1 = (Evaluator(scope).value(weight, {k: j}) for j in (0, 1))
        if numbers := rationals((at_1 / at_0, *w.coefficients, *w.initial)):
            x, order = numbers[0], len(w.coefficients)
            recurrence = Recurrence(tuple(numbers[1 : order + 1]), tuple(numbers[order + 1 :]))
            g = Summand(recurrence, x, h, index.at({k: low.constant - 1}), s.constant)
            if power_sums.applies(g, prime):
                scale = residue(at_point(weight, {k: low.constant - 1}), scope, prime)
                return (
                    scale * power_sums.power_sum(g, max(high.constant - low.constant + 1, 0), prime) % prime
                )
    return None
