"""The headings of a table's columns, such as P₁(m,n) and K(m), and their spelling in each format."""

from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ledin.algebra.numbers.quotient import letters_in
from ledin.formulas.tree import fresh_letter
from ledin.printed.model import FIBONACCI, LUCAS, PrintedTable, Series, constant_name

Notation: TypeAlias = Literal["text", "latex", "mathml"]


class Heading(NamedTuple):
    letter: str
    number: str = ""
    arguments: tuple[str, ...] = ()
    holds_numbers: bool = False
    exponent: int | None = None  # in a triangle, that of n
    is_script: bool = False  # 𝒫, where the plain letter is a sequence's

    @property
    def is_free_of_n(self) -> bool:
        return "n" not in self.arguments

    def name(self, notation: Notation) -> str:
        """Return it without those of its arguments that every row and column has."""
        is_one_of_several = len(self.arguments) > 1 and self.arguments[-1] != "n"
        return self.title(notation) if is_one_of_several else self._replace(arguments=()).title(notation)

    def title(self, notation: Notation) -> str:
        """Return it in full, such as P1(m,n), or in LaTeX P_{1}(m,n)."""
        if notation == "mathml":
            return self._as_mathml()
        arguments = f"({','.join(self.arguments)})" if self.arguments else ""
        if notation == "text":
            return self.letter + self.number + arguments if self.exponent is None else f"n^{self.exponent}"
        if self.exponent is not None:
            return f"n^{{{self.exponent}}}"
        letter = rf"\mathcal{{{self.letter}}}" if self.is_script else self.letter
        return f"{letter}_{{{self.number}}}{arguments}" if self.number else letter + arguments

    def _as_mathml(self) -> str:
        from ledin.formulas import mathml  # no other notation needs it

        if self.exponent is not None:
            return f"<msup><mi>n</mi><mn>{self.exponent}</mn></msup>"
        arguments = (one if one.isalpha() else int(one) for one in self.arguments)
        return mathml.applied("𝒫" if self.is_script else self.letter, self.number, *arguments)


class Headings:
    """Names the polynomials and the constants of series that are shown together.

    Series that differ only in their shift share a letter, and the shift is its argument, as in C(m,−1).
    """

    def __init__(self, table: PrintedTable, members: tuple[Series, ...]) -> None:
        self.table = table
        self.members = members
        self.by_sum: dict[object, list[Series]] = {}
        for series in members:
            self.by_sum.setdefault(_but_for_the_shift(series), []).append(series)
        self._is_convolution = members[0].shape.is_convolution

    @cached_property
    def shift(self) -> str:
        """The letter for the shift in a sentence about several."""
        given = [series.shape.shift for series in self.members if series.shape.shift]
        return given[0] if given else fresh_letter(self.table.letters | {self.table.index, "j"}, "rstuvdehlo")

    def polynomial(self, name: str) -> Heading:
        arguments = ("m",) if self._is_convolution else ("m", "n")
        holds_numbers = self._is_convolution and not self.members[0].g.letters
        is_taken = "P" in self.table.letters
        return Heading("P", name.removeprefix("P"), arguments, holds_numbers, is_script=is_taken)

    def constant(self, series: Series) -> Heading:
        shape = series.shape
        arguments: tuple[str, ...] = ("m", "n") if self._is_convolution else ("m",)
        if shape.shift or len(self.by_sum[_but_for_the_shift(series)]) > 1:
            arguments += (shape.shift or str(series.g.r),)
        has_letters = shape.shift or series.g.letters or letters_in(series.g.w.initial)
        letter, number = self._constant_names[_but_for_the_shift(series)]
        return Heading(letter, number, arguments, not (has_letters or self._is_convolution))

    @cached_property
    def _constant_names(self) -> dict[object, tuple[str, str]]:
        """Ledin's C and K where they tell the sums apart, and else C with a number.

        None is a letter in use.
        """
        firsts = [group[0] for group in self.by_sum.values()]
        letters = [constant_name(series.g.w) for series in firsts]
        is_ledins = all(series.g.w in (FIBONACCI, LUCAS) for series in firsts)
        are_apart = len(letters) == 1 or (is_ledins and len(set(letters)) == len(letters))
        if are_apart and self.table.letters.isdisjoint(letters):
            return {key: (letter, "") for key, letter in zip(self.by_sum, letters, strict=True)}
        letter = fresh_letter(self.table.letters, "CKDEGHMNRSWXYZ")
        return {key: (letter, str(i) if len(firsts) > 1 else "") for i, key in enumerate(self.by_sum, 1)}


def _but_for_the_shift(series: Series) -> object:
    return series.id, series.g.w.initial, series.kin
