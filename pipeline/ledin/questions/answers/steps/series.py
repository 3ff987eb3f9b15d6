"""The value of an infinite sum from the recurrence of its terms, as for a generating function."""

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.scalars import added
from ledin.algebra.recurrences.characteristic import sum_to_infinity
from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, listed, math
from ledin.formulas.tree import Expression, letters_of, variable
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation
from ledin.questions.answers.steps.tables import why_it_recurs
from ledin.questions.finding.forms.layout import factored_tree, scalar_tree
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.recurrences.shortest import run_of


def by_shifting(side: Expression, value: Expression, scope: Scope) -> list[Line] | None:
    """None unless the side is an infinite sum with no further integer letter."""
    total = tree.only_factor(side)
    if not total or total.kind != "sum" or total.exponent or not tree.is_infinite(total.parts[1]):
        return None
    k, low = total.text, as_linear(total.parts[0])
    if not low or letters_of(side) & integer_letters(scope, side) or tree.holds(total.inner, "sum"):
        return None
    run = run_of(total.inner, k, low.constant, scope)
    if run.start != low.constant or not (c := run.coefficients):
        return None
    latest, *earlier = (moved(total.inner, {k: single(k).plus(i)}) for i in range(len(c), -1, -1))
    rule = tuple(t for weight, e in zip(c, earlier, strict=True) if weight for t in wording.scaled(weight, e))
    factor = ONE - added(list(c))
    below, above = (
        factored_tree(factor, True),
        factored_tree(sum_to_infinity(c, [*run.initial]) * factor, True),
    )
    equation(tree.divided(above, below), value, scope)
    has_parameters = letters_of(side) or scope.parameters_in(side)
    return [
        (f"The terms obey a linear recurrence, as {why_it_recurs(tree.as_term(total.inner), k)}:",),
        Display(equation(latest, rule, scope)),
        (
            "The sum converges " + ("where" if has_parameters else "as"),
            " the roots of this recurrence lie inside the unit circle. Add the equation up over all ",
            math(variable(k), total.parts[0], sign=">="),
            ". Each part gives the whole sum less its first terms, and the sum starts with ",
            *listed(((math(scalar_tree(term)),) for term in run.initial), " and "),
            ". Collecting the sums on one side leaves",
        ),
        Display(math(tree.times(below, side), above)),
        ("Dividing gives",),
        Display(math(side, value)),
    ]
