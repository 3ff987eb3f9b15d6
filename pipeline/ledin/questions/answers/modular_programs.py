"""A program for a value modulo a number, for the site's copy menu."""

from string import Template

from ledin.algebra.numbers.exact import ZERO
from ledin.errors import InputError
from ledin.formulas.printer import as_text, dialects
from ledin.formulas.tree import Expression, letters_of, substituted, variable
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.sums.lifting import solved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.evaluation.modular import residue
from ledin.questions.proving.recurrences.shortest import run_of


def modular_programs(e: Expression, scope: Scope, modulus: int) -> dict[str, str]:
    """For each language that has one, a program for the residue of e, which has one letter.

    It works modulo the polynomial of a recurrence that e obeys, so n = 10^18 is within its reach.
    There is none if a number of that recurrence has no residue.
    """
    if len(letters := letters_of(e)) != 1 or scope.parameters_in(e):
        return {}
    try:
        closed = solved(e, scope, {})
        n = min(letters)
        run = run_of(closed.result, n, closed.proof.lows.get(n, 0), closed.scope)
        c, first = (
            [residue(scalar_tree(one), scope, modulus) for one in numbers]
            for numbers in ((*run.coefficients, ZERO, ZERO), run.terms(len(run.coefficients) + 2))
        )
    except (InputError, ArithmeticError):
        return {}

    return {
        language: Template(dialect.modular_program).substitute(
            about=as_text(substituted(e, {n: variable("n")})),
            modulus=modulus,
            low=run.start,
            start=dialect.list % ", ".join(map(str, first)),
            rule=dialect.list % ", ".join(map(str, c)),
        )
        for language, dialect in dialects().items()
        if dialect.modular_program
    }
