"""A named sequence as a member of the family of its shortest recurrence, plus a constant."""

from typing import NamedTuple

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector
from ledin.algebra.recurrences.characteristic import shortest_recurrence
from ledin.caches import memoised
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Family, Form
from ledin.questions.language.linear import Linear
from ledin.questions.language.sequences import KnownSequence


class Member(NamedTuple):
    w: KnownSequence
    family: Family
    offset: Scalar  # w − offset is in the family

    def __hash__(self) -> int:
        return hash(self.w)  # the rest follows from it

    def start(self, shift: int = 0) -> Vector:
        return [self.w.term(shift + i) - self.offset for i in range(len(self.family.coefficients))]

    def form(self, index: Linear) -> Form:
        start = self.start(index.constant)
        found = forms.sequence(self.family, start, Linear(index.terms)) if start else {}
        return forms.add_to(found, forms.constant(self.offset))


@memoised(256)
def member(w: KnownSequence) -> Member:
    gap = ONE - sum(w.coefficients, start=ZERO)
    offset = w.constant / gap if gap else ZERO
    terms = [w.term(j) - offset for j in range(2 * len(w.homogeneous[0]))]
    return Member(w, forms.family_of(shortest_recurrence(terms)), offset)
