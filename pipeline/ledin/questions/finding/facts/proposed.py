"""Every statement that the tables try for a sequence."""

from collections.abc import Iterator
from contextlib import suppress

from ledin.algebra.recurrences.characteristic import as_polynomial, factors
from ledin.errors import LimitError
from ledin.questions.finding.facts.laws import explicit, laws, steps
from ledin.questions.finding.facts.relations import bounds, divisibility, limits, reciprocals
from ledin.questions.finding.facts.shapes import MAX_STATED_ORDER, Fact, Subject
from ledin.questions.finding.forms.members import member
from ledin.questions.language.sequences import KnownSequence, Scope


def facts_about(w: KnownSequence, scope: Scope) -> Iterator[Fact]:
    """One that is a polynomial or repeats gets only its formula, as the rest would be padding."""
    s = Subject(w, scope)
    if len(w.coefficients) > MAX_STATED_ORDER:
        return
    yield from explicit(s)
    roots = (as_polynomial(factor) for factor, _ in factors(member(w).family.coefficients))
    if not all(f and f.denom() == 1 and f.numer().is_cyclotomic() for f in roots):
        for shapes in (laws, steps, divisibility, bounds, limits, reciprocals):
            with suppress(LimitError):
                yield from shapes(s)
