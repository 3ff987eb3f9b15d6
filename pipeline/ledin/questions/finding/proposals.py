"""What finding/ offers to proving/, which checks it. It is loaded only when it is asked for."""

from collections.abc import Iterator

from ledin.formulas.tree import Expression, Factor
from ledin.questions.language.sequences import Scope


def proposed_sums(total: Factor, scope: Scope) -> Iterator[Expression]:
    from ledin.questions.finding.fractions import partial_sums

    return partial_sums(total, scope)
