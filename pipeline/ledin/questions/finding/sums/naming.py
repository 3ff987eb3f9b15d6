"""A run of terms as a short formula in powers and known sequences."""

from ledin.formulas.tree import Expression, number
from ledin.questions.finding.forms.shorten import shortest
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.recurrences.shortest import Run


def in_sequences(run: Run, n: str, typed: list[KnownSequence], scope: Scope) -> Expression:
    """Empty if the known sequences do not span it."""
    if not run.coefficients:
        return number(0)
    form = Fitter(scope, typed, frozenset()).in_known(run.coefficients, list(run.initial), n, run.start)
    return () if form is None else shortest(form, typed, scope)
