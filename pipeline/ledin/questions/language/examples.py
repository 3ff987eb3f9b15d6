"""What the examples in docstrings start from: a text as a tree, with F for the Fibonacci numbers."""

from flint import fmpq

from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.formulas.tree import Expression
from ledin.questions.language.claims import Claim
from ledin.questions.language.sequences import catalog_scope
from ledin.questions.reading.statement import read, read_expression

_FIBONACCI = Recurrence.horadam(*map(fmpq, (0, 1, 1, -1)))
SCOPE = catalog_scope([NamedSequence("fibonacci", "Fibonacci numbers", (), "F", "A000045", _FIBONACCI)])


def formula(text: str) -> Expression:
    return read_expression(text, SCOPE)


def claim(text: str) -> Claim:
    found = read(text, SCOPE).claim
    assert found
    return found
