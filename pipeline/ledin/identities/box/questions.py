"""The questions that the box offers. They use the first sequence, if any, so they work with every catalog."""

from itertools import accumulate

from ledin.catalog import NamedSequence
from ledin.questions.language.sequences import catalog_scope

_RECURRENCE = "a(n) = 5a(n-1) - 6a(n-2), a(0)=1, a(1)=4"


def example_questions(sequences: list[NamedSequence]) -> list[str]:
    if not sequences:
        return ["sum(k=1..n) k*w(k)", _RECURRENCE, "1, 3, 7, 15, 31, 63, 127"]
    w, first = catalog_scope(sequences).symbols[sequences[0].id], sequences[0].w
    return [
        f"sum(k=1..n) k*{w}(k)",
        _RECURRENCE,
        f"Prove that {w}(n+1){w}(n-1) - {w}(n)^2 = (-1)^n",
        f"For which n does 7 divide {w}(n)?",
        ", ".join(map(str, accumulate(first.terms(2 * first.order + 6)))),
    ]
