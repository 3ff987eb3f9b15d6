"""The generating function of a sequence."""

from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Vector, inner
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.algebra.recurrences.euclid import convolved, monic
from ledin.finding.forms.layout import factored_tree, scalar_tree
from ledin.language.radicals import combination_tree
from ledin.language.tidy import letter
from ledin.language.tree import Expression, alone, divided, number

_MAX_FACTORED = 40


def generating_function(terms: Vector, offset: int, coefficients: Coefficients) -> Expression:
    """The terms start at x^offset, and reach as far as the recurrence needs to give the next."""
    below = monic(coefficients)
    above = convolved(below, terms)[: len(terms)]
    if len(terms) <= _MAX_FACTORED:
        x = parameter("x")
        top, bottom = (inner(side, (x**j for j in range(len(side)))) for side in (above, below))
        return factored_tree(top * x**offset / bottom, rising=True)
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
