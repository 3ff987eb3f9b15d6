"""The closed form of a tree, proven."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

from ledin.algebra.numbers.scalars import monomial_count
from ledin.algebra.recurrences.characteristic import shortest_recurrence
from ledin.errors import Fault, InputError, LimitError, OutsideError
from ledin.formulas.printer import length
from ledin.formulas.tree import ONE, Expression, holds, letters_of, times
from ledin.questions.finding.explicit import explicit_formula
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.forms.shorten import shortest
from ledin.questions.finding.sums.expand import Expander
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.finding.sums.naming import in_sequences
from ledin.questions.language.radicals import over
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.decision import Proof, merged
from ledin.questions.proving.equations.grid import grid_of, prove
from ledin.questions.proving.equations.prepare import Prepared, Preparer
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import fraction_of, quotient_of

_MAX_BINOMIAL_ORDER = 100
_MAX_WITH_PARAMETERS = 12_000_000
MAX_VALUE_BITS = 333_333  # 100,000 digits; a longer value is left as a formula
_MAX_FITTED = 40  # an order


@dataclass(frozen=True)
class Closed:
    typed: Expression
    result: Expression
    proof: Proof
    scope: Scope  # with the new sequences
    new: list[KnownSequence]


def closed_form(e: Expression, scope: Scope) -> Closed:
    """A short formula without sums that is proven equal to e.

    Raises OutsideError, LimitError and Diverges.

    >>> from ledin.questions.language.examples import SCOPE, formula
    >>> from ledin.formulas.printer import as_text
    >>> as_text(closed_form(formula("sum(k=1..n) F(k)^2"), SCOPE).result)
    'F(n)*F(n + 1)'
    """
    preparer, typed = Preparer(scope, e), scope.used_in(e)
    prepared = preparer.prepared(e)
    for side in (prepared.top, *prepared.divisors):  # refuses what is too large, before anything is expanded
        _check_size(Prepared(side, conditions=prepared.conditions), preparer)
    fitter = Fitter(scope, typed, letters_of(e) | preparer.integers | {w.symbol for w in typed})
    expander = Expander(preparer, fitter)
    top, *bottoms = (expander.form(side) for side in (prepared.top, *prepared.divisors.elements()))
    result, quotient_form = shortest(top, typed + fitter.new, fitter.scope), cast(Expression, ())
    if bottoms and (top or not all(bottoms)):
        below = times(*(shortest(bottom, typed + fitter.new, fitter.scope) for bottom in bottoms))
        result = ONE if result == below and top else over(result, below)
    if not bottoms and holds(result, "floor") and len(letters_of(e) | letters_of(result)) == 1:
        result = min(result, _without_floors(result, typed + fitter.new, fitter.scope), key=length)
    is_numeric = letters_of(e) <= preparer.integers and not scope.parameters_in(e)
    if bottoms and len(letters_of(e)) == 1 and is_numeric:
        quotient_form = _as_a_quotient(e, typed, scope)
    if holds(e, "function") and holds(result, "call") and not bottoms and not scope.parameters_in(e):
        with suppress(OutsideError):
            result = min(result, explicit_formula(result, fitter.scope), key=length)
    if not holds(e, "sum", "binomial") and letters_of(e):
        result = min(result, e, key=length)
    result = quotient_form or result
    if not (proof := prove(e, result, fitter.scope)):
        raise Fault("the form that was found failed its proof")
    used = fitter.scope.used_in(result)
    return Closed(e, result, proof, fitter.scope, [w for w in fitter.new if w in used])


def _check_size(prepared: Prepared, preparer: Preparer) -> None:
    """A form has about as many terms as the order, and with parameters each is as long as a value."""
    grid = grid_of(prepared, preparer)
    order = max(map(len, grid.values()), default=1)
    if order > _MAX_BINOMIAL_ORDER and any(condition.is_hard for condition in prepared.conditions):
        raise LimitError(f"the order of this binomial sum is past the limit of {_MAX_BINOMIAL_ORDER}")
    if letters_of(prepared.top) <= preparer.integers and not preparer.scope.parameters_in(prepared.top):
        return
    value = preparer.evaluator.value(prepared.top, {name: side[-1] for name, side in grid.items()})
    if order**2 * monomial_count(value) > _MAX_WITH_PARAMETERS:
        raise LimitError("with parameters, this form is past the limit of size: lower a power")


def _as_a_quotient(e: Expression, typed: list[KnownSequence], scope: Scope) -> Expression:
    """Such as F(2n)/F(n), which is L(n). Empty if it obeys no recurrence."""
    (n,) = letters_of(e)
    with suppress(InputError):
        top, _, bottom = fraction_of(e, n, 0, scope)
        return in_sequences(run, n, typed, scope) if (run := quotient_of(top, bottom)) else ()
    return ()


def _without_floors(e: Expression, typed: list[KnownSequence], scope: Scope) -> Expression:
    """As in n and (−1)^n, where its values are those of such a form. Otherwise e itself."""
    preparer, (n,) = Preparer(scope, e), letters_of(e)
    order = preparer.bound.orders(preparer.prepared(e).top)[n]
    if order > _MAX_FITTED or any(w.parameters for w in typed):
        return e
    values = [preparer.evaluator.value(e, {n: j}) for j in range(2 * order)]
    fitter = Fitter(replace(scope, sequences={w.symbol: w for w in typed}), typed, frozenset())
    form = fitter.in_known(shortest_recurrence(values), values, n, 0)
    return e if form is None else shortest(form, typed, scope)


def explicit_form(closed: Closed) -> Closed:
    """The same in powers of the roots, without sequences."""
    result = explicit_formula(closed.result, closed.scope)
    if not letters_of(result) and not holds(result, "root"):
        with suppress(ArithmeticError, LimitError):
            result = scalar_tree(Evaluator(closed.scope, max_bits=MAX_VALUE_BITS).value(result, {}))
    if result == closed.result:
        return closed
    if not (proof := prove(closed.result, result, closed.scope)):
        raise Fault("the explicit formula failed its proof")
    return replace(closed, result=result, proof=merged([closed.proof, replace(proof, varying=[])]), new=[])
