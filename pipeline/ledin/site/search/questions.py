"""The five questions that the box offers. They use the first sequence, so they work with every catalog."""

from itertools import accumulate

from ledin.catalog import Sequence
from ledin.language.sequences import catalog_scope


def example_questions(sequences: list[Sequence]) -> list[str]:
    w, first = catalog_scope(sequences).symbols[sequences[0].id], sequences[0].w
    return [
        f"sum(k=1..n) k*{w}(k)",
        "a(n) = 5a(n-1) - 6a(n-2), a(0)=1, a(1)=4",
        f"Prove that {w}(n+1){w}(n-1) - {w}(n)^2 = (-1)^n",
        f"For which n does 7 divide {w}(n)?",
        ", ".join(map(str, accumulate(first.terms(2 * first.order + 6)))),
    ]
