"""The generating function of a sequence."""

from flint import fmpq_poly

from ledin.algebra.numbers.parameters import in_parameter, parameter, quotient
from ledin.algebra.numbers.scalars import Scalar, Vector, inner, rationals
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.algebra.recurrences.euclid import convolved, monic
from ledin.formulas.tidy import letter
from ledin.formulas.tree import Expression, alone, divided, number
from ledin.questions.finding.forms.layout import factored_tree, scalar_tree
from ledin.questions.language.radicals import combination_tree

_MAX_FACTORED = 40


def generating_function(terms: Vector, offset: int, coefficients: Coefficients) -> Expression:
    """The terms start at x^offset, and reach as far as the recurrence needs to give the next."""
    below = monic(coefficients)
    above = convolved(below, terms)[: len(terms)]
    if len(terms) <= _MAX_FACTORED:
        return factored_tree(_in_x(above) * parameter("x") ** offset / _in_x(below), rising=True)
    top_terms, bottom_terms = (
        tuple(
            t
            for j, c in enumerate(side, first)
            if c
            for t in combination_tree([(c, alone(*letter("x", j)))], scalar_tree)
        )
        for side, first in ((above, offset), (below, 0))
    )
    return divided(top_terms or number(0), bottom_terms)


def _in_x(coefficients: Vector) -> Scalar:
    if plain := rationals(coefficients):
        return quotient(in_parameter(fmpq_poly(plain), "x"))
    return inner(coefficients, (parameter("x") ** j for j in range(len(coefficients))))
