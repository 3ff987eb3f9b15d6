"""A typed formula as a tree, so that a caption can show it as it was written."""

from flint import fmpq, fmpz

from ledin.algebra.numbers.typed import Reader
from ledin.formulas import tree
from ledin.formulas.tree import Expression, Factor


def as_typed(text: str) -> Expression:
    """Return the tree of a text that `parse_formula` reads.

    >>> from ledin.formulas.printer import as_text
    >>> as_text(as_typed("2(-1)^(m+1)"))
    '2*(-1)^(m + 1)'
    """
    return Reader(text, _Trees(), takes_letters=True).whole()


class _Trees:
    def number(self, digits: str, exponent: int) -> Expression:
        return tree.number(fmpq(fmpz(digits)) * fmpq(10) ** exponent)

    def letter(self, name: str) -> Expression:
        return tree.alone(Factor("imaginary")) if name == "i" else tree.variable(name)

    def negative(self, operand: Expression) -> Expression:
        return tree.negated(operand)

    def combined(self, left: Expression, sign: str, right: Expression) -> Expression:
        if sign == "+":
            return left + right
        return {"*": tree.multiplied, "/": tree.divided, "^": tree.power}[sign](left, right)
