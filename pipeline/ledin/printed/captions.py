"""The caption of one part of a table: what is summed, how the columns make its form, and the conditions."""

from dataclasses import replace
from typing import NamedTuple

from ledin.algebra.numbers.quotient import letters_in
from ledin.formulas import tree
from ledin.formulas.prose import Math, Words, listed, math
from ledin.formulas.tree import Expression
from ledin.formulas.typed import as_typed
from ledin.printed import statement
from ledin.printed.headings import Heading, Headings, Notation
from ledin.printed.model import NO_SYMBOL, PrintedTable, Series

_MOST_NAMES = 3  # in a title
_ANY_CONSTANT = {"text": "constant", "latex": r"\text{constant}", "mathml": "<mtext>constant</mtext>"}


class Caption(NamedTuple):
    table: PrintedTable
    headings: Headings
    conditions: tuple[Expression, ...]  # each is not 0
    has_constants: bool  # whether the part shows them
    has_forms: bool  # whether it must say how the columns make up a form
    coefficients_of: Heading | None  # for a triangle

    def title(self, notation: Notation) -> Words:
        """Return a few words for a list of tables, such as "Sums of Pell numbers"."""
        sums = "convolutions" if self._members[0].shape.is_convolution else "sums"
        if self.coefficients_of:
            name = math(tree.variable(self.coefficients_of.title(notation)))
            return ("Coefficients of ", name, f" in {sums} of ", *self._subjects())
        return (f"{sums.capitalize()} of ", *self._subjects())

    def sentences(self, notation: Notation) -> list[Words]:
        """Return a sentence for each sum, after the title of a triangle and before the conditions."""
        groups = list(self.headings.by_sum.values()) if self.has_constants else [list(self._members)]
        sentences = [self._about(group, notation) for group in groups]
        if not self.has_forms:  # series that differ in more than their sequence would repeat its definition
            sentences = list(dict.fromkeys(sentences))
        if self.coefficients_of:
            name = math(tree.variable(self.coefficients_of.title(notation)))
            sentences[0] = ("The coefficients of ", name, " in ", *sentences[0])
        if self.conditions:
            nonzero = ((condition,) for condition in self.nonzero())
            sentences.append(("It holds for ", *listed(nonzero, " and "), "."))
        return sentences

    def identity(self, notation: Notation) -> Math:
        """Return the sum of the first series, with how the columns make its form."""
        return self._identity(self._members[0], self._members[0], notation)

    def nonzero(self) -> list[Math]:
        """Return its conditions, such as k ≠ 0."""
        return [math(pole, tree.number(0), sign="!=") for pole in self.conditions]

    def name(self) -> str:
        """Return the title as plain text."""
        return "".join(part if isinstance(part, str) else part.text() for part in self.title("text"))

    @property
    def _members(self) -> tuple[Series, ...]:
        return self.headings.members

    def _subjects(self) -> Words:
        subjects = list(dict.fromkeys(map(_subject, self._members)))
        if len(subjects) > _MOST_NAMES:
            return (f"{len(subjects)} sequences",)
        return listed(subjects, " and ")

    def _about(self, group: list[Series], notation: Notation) -> Words:
        """Return the sentence about series that differ only in their shifts, or in their first terms too."""
        series = group[0]
        if len({(one.shape.shift, one.g.r) for one in group}) > 1:
            shape = replace(series.shape, g=replace(series.g, r=0), shift=self.headings.shift)
            series = replace(series, shape=shape)
        if len({one.g.w for one in group}) > 1:
            series = replace(series, symbol=tree.fresh_letter(self.table.letters - {NO_SYMBOL}, "wuvyzgf"))
            rule, *_ = self._equations(series)
            definition = (rule, " (", *self._subjects(), ")")
        else:
            definition = self._definition(series)
        if not self.has_forms:
            return ("Here ", *definition, ".")
        return (self._identity(series, group[0], notation), ", where ", *definition, ".")

    def _identity(self, series: Series, member: Series, notation: Notation) -> Math:
        scale = as_typed(series.shape.scale) if series.shape.scale else ()
        total = statement.the_sum(series, self.table.index, None, scale)
        names = [self.headings.polynomial(name).title(notation) for name in series.polynomials]
        heading = self.headings.constant(member)
        if series.shape.shift and not member.shape.shift:
            heading = heading._replace(arguments=(*heading.arguments[:-1], series.shape.shift))
        is_named = self.has_constants or series.shape.is_convolution
        constant = heading.title(notation) if is_named else _ANY_CONSTANT[notation]
        return math(total, statement.form_in_names(series, names, tree.variable(constant)))

    def _equations(self, series: Series) -> list[Math]:
        index = tree.fresh_letter(self.table.letters, "jtlsdeghzo")
        return [math(*sides) for sides in statement.definition(series, index)]

    def _definition(self, series: Series) -> Words:
        words = listed(((equation,) for equation in self._equations(series)), " and ")
        if series.name:
            return (*words, f" ({series.name})")
        w = series.g.w
        if series.is_family and w.is_horadam and letters_in(w.pq).isdisjoint("pq"):
            return (*words, " (", *_subject(series), ")")
        return words


def _subject(series: Series) -> Words:
    """Return what a title calls the sequence."""
    w = series.g.w
    if series.name:
        return (series.name,)
    if not w.is_horadam:
        return (f"a sequence of order {w.order}",)
    if not letters_in(w.pq).isdisjoint("pq"):
        return ("a Horadam sequence",)
    pair = ((math(tree.variable(name), statement.value(one)),) for name, one in zip("pq", w.pq, strict=True))
    return ("the family " if series.is_family else "a sequence with ", *listed(pair))
