"""The one way for an equation to get into a written proof."""

from ledin.errors import BuildError
from ledin.language.printing.prose import Math, math
from ledin.language.sequences import Scope
from ledin.language.tree import Expression
from ledin.proving.prover import prove


def equation(left: Expression, right: Expression, scope: Scope) -> Math:
    if left != right and not prove(left, right, scope):
        raise BuildError(
            f"the step {math(left, right).text()} failed its proof, which is a bug in Ledin tables"
        )
    return math(left, right)
