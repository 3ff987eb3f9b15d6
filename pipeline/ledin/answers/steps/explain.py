"""Chooses how a proven equation is explained."""

from contextlib import suppress

from ledin.answers.steps.checked import equation
from ledin.answers.steps.induction import by_induction
from ledin.answers.steps.tables import by_recurrence
from ledin.errors import InputError, LimitError
from ledin.finding.sums.closed import closed_form
from ledin.language import tree
from ledin.language.linear import as_linear
from ledin.language.moving import moved, partial_sum
from ledin.language.printing.prose import Display, Line, math
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, holds, variable, walk
from ledin.proving.prover import Proof

_FEW_TERMS = 12  # are simply added up


def explained(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line]:
    try:
        return (
            by_induction(left, right, proof, scope)
            or _by_the_general_sum(left, right, scope)
            or _by_the_general_sum(right, left, scope)
            or by_recurrence(left, right, proof, scope)
        )
    except LimitError:
        how = "Both sides obey one recurrence, and agree at as many values as its order."
        return [(f"{how} The steps are past the limit of what is written out.",)]


def _by_the_general_sum(side: Expression, other: Expression, scope: Scope) -> list[Line] | None:
    """An infinite sum is the limit of its partial sums, and one up to a large number is one of them."""
    total = tree.only_factor(side)
    if not total or total.kind != "sum":
        return None
    high = as_linear(total.parts[1])
    if high and (high.terms or high.constant <= _FEW_TERMS):
        return None
    endless = tree.summed(total.text, total.parts[0], tree.INFINITY, total.inner)
    taken = {f.text for f in walk(other)} | scope.parameters_in(side, other)
    if not (partial := partial_sum(endless, frozenset(taken))) or holds(total.inner, "infinity"):
        return None
    with suppress(InputError):
        closed, n = closed_form(partial[0], scope), variable(partial[1])
        lines: list[Line] = [
            ("First the sum up to any ", math(n), ":"),
            Display(math(closed.typed, closed.result)),
        ]
        lines += explained(closed.typed, closed.result, closed.proof, closed.scope)
        if high:
            value = moved(closed.result, {partial[1]: high.constant})
            last = (
                math(side, value)
                if value == other
                else math(side, *equation(value, other, closed.scope).sides)
            )
            return [*lines, ("At ", math(n, high.tree()), " this gives"), Display(last)]
        rest = closed_form(closed.result + tree.negated(other), closed.scope).result
        why = "which tends to 0, as its roots are those of the terms and lie inside the unit circle."
        return [
            *lines,
            ("The partial sum minus ", math((tree.as_term(other),)), " is ", math(rest), f", {why}"),
        ]
    return None
