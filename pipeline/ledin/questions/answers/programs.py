"""A closed form as a program, which defines the sequences that it needs."""

from collections.abc import Iterable, Mapping
from itertools import product

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar
from ledin.caches import memoised
from ledin.errors import InputError
from ledin.formulas.exports import Definition, TypedFormula
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, letters_of
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.domain.letters import integer_letters


def program(
    typed: Expression,
    results: Iterable[Expression],
    conditions: list[str],
    scope: Scope,
    language: str,
    others: Mapping[Expression, Expression] = {},
) -> str:
    """The program for the first of these equal results that the language can work out exactly.

    `others` has the terms of the other sequences of a coupled system, each with its formula.
    """
    for result, more in product(results, (others, {term: term for term in others})):
        if (formula := typed_formula(typed, result, conditions, scope, more)).fits(language):
            return formula.program(language)
    raise InputError(f"{as_text(typed)} has no exact program in {language}")


def typed_formula(
    typed: Expression,
    result: Expression,
    conditions: list[str],
    scope: Scope,
    others: Mapping[Expression, Expression] = {},
) -> TypedFormula:
    """Its arguments are n, the other integers, and then the parameters."""
    integers = integer_letters(scope, typed)
    letters = letters_of(typed) | scope.parameters_in(typed, *others)
    ordered = sorted(letters, key=lambda name: (name not in integers, name != "n", name))
    about = as_text(typed) + (", where " + " and ".join(conditions) if conditions else "")
    definitions = {w.symbol: _matrices(w) for w in scope.used_in(result, *others.values())}
    return TypedFormula(about, result, ordered, definitions, {as_text(term): e for term, e in others.items()})


@memoised(256)
def _matrices(w: KnownSequence) -> Definition:
    c, start = w.homogeneous
    if len(c) == 1:  # some languages take a 1×1 matrix for a number
        c, start = (c[0] + 1, -c[0]), (start[0], start[0] * c[0])
    identity: list[list[Scalar]] = [[ONE if i == j else ZERO for j in range(len(c))] for i in range(len(c))]
    earlier = [-value / c[-1] for value in (*reversed(c[:-1]), -ONE)]
    forward, backward = (
        [list(map(scalar_tree, row)) for row in grid]
        for grid in ([*identity[1:], c[::-1]], [earlier, *identity[:-1]])
    )
    return Definition(forward, backward, list(map(scalar_tree, start)), tuple(sorted(w.parameters)))
