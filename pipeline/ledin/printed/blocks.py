"""A table for people. Sequences that share their polynomials stand side by side, as C and K do."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ledin.algebra.numbers.exact import ZERO
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.formulas import tree
from ledin.formulas.prose import Words, listed, math
from ledin.formulas.tidy import exponential, polynomial, product, scaled
from ledin.formulas.tree import Expression, Factor
from ledin.printed.model import FIBONACCI, LUCAS, PrintedTable, Series, constant_name
from ledin.sums.formula import monomial, recurrence_equations, summand_expression

_MEASURED_M = 30  # up to here all rows are measured, to see whether they fit into columns


class Heading(NamedTuple):
    letter: str
    number: str
    arguments: str  # such as (m,n)
    holds_numbers: bool

    def name(self, is_latex: bool = False) -> str:
        """Such as P1, or in LaTeX P_{1}."""
        return f"{self.letter}_{{{self.number}}}" if is_latex and self.number else self.letter + self.number

    def title(self, is_latex: bool = False) -> str:
        return self.name(is_latex) + self.arguments


class Row(NamedTuple):
    key: tuple[int, ...]  # m, and in a triangle the power of n
    cells: list[Expression]


@dataclass(frozen=True)
class Block:
    table: PrintedTable
    members: tuple[Series, ...]

    @property
    def keys(self) -> tuple[str, ...]:
        return ("m", "power") if self.table.is_triangle else ("m",)

    @property
    def headings(self) -> list[Heading]:
        is_triangle = self.table.is_triangle
        return self._polynomials("" if is_triangle else "(m,n)") + ([] if is_triangle else self._constants())

    def rows(self) -> Iterable[Row]:
        """A list if they are few enough to be measured. Otherwise they are worked out as they are taken."""
        return list(self._rows()) if self.table.degrees[-1] <= _MEASURED_M else self._rows()

    def caption(self, is_latex: bool = False) -> list[Words]:
        """One sentence for each sum, which says what is summed and how the columns make up its form."""
        sentences: list[Words] = [
            (math(*self._identity(series, constant, is_latex)), ", where ", *_definition(series), ".")
            for series, constant in zip(self.members, self._constants(), strict=True)
        ]
        n = math(tree.variable("n"))
        note = ("Each row has the coefficients of one power of ", n, ".")
        return [*sentences, *([note] if self.table.is_triangle else [])]

    def _polynomials(self, arguments: str) -> list[Heading]:
        count = len(self.members[0].g.exponents)
        return [Heading("P", str(i), arguments, self.table.is_triangle) for i in range(1, count + 1)]

    def _constants(self) -> list[Heading]:
        names = [constant_name(series.g.w) if series.id else "C" for series in self.members]
        is_ledins = all(series.id and series.g.w in (FIBONACCI, LUCAS) for series in self.members)
        is_named = len(names) == 1 or (is_ledins and len(set(names)) == len(names))
        return [
            Heading(*((name, "") if is_named else ("C", str(i))), "(m)", bool(series.id))
            for i, (name, series) in enumerate(zip(names, self.members, strict=True), 1)
        ]

    def _identity(self, series: Series, constant: Heading, is_latex: bool) -> tuple[Expression, Expression]:
        g = series.g
        k_to_m = Factor("letter", "k", exponent=tree.variable("m"))
        summand = product(summand_expression(g, power_of_k(0)), before=(k_to_m,))
        terms = tuple(
            tree.alone(Factor("letter", heading.title(is_latex)), *monomial(g, exponents))[0]
            for heading, exponents in zip(self._polynomials("(m,n)"), g.exponents, strict=True)
        )
        form = product(terms, before=exponential(g.x, "n")) + tree.variable(constant.title(is_latex))
        total = tree.summed("k", tree.ONE, tree.variable("n"), summand)
        return _named(total, series.symbol), _named(form, series.symbol)

    def _rows(self) -> Iterator[Row]:
        table, first = self.table, self.members[0]
        shown = self.members[:1] if table.is_triangle else self.members
        for m, *lines in zip(table.paced(first), *(one.lines(table.degrees) for one in shown), strict=True):
            if table.is_triangle:
                for power, coefficients in enumerate(zip_longest(*lines[0].P, fillvalue=ZERO)):
                    yield Row((m, power), list(map(scaled, coefficients)))
            else:
                yield Row((m,), [*map(polynomial, lines[0].P), *(line.constant for line in lines)])


def blocks_of(table: PrintedTable) -> list[Block]:
    kin: dict[object, list[Series]] = {}
    for series in table.series:
        g = series.g
        kin.setdefault((g.w.coefficients, g.w.constant, g.x, g.h, g.r, g.s), []).append(series)
    return [Block(table, tuple(members)) for members in kin.values()]


def _definition(series: Series) -> Words:
    w, symbol = series.g.w, series.symbol
    (left, right), *initial = recurrence_equations(w)
    values = [value for _, value in initial] if series.id else [tree.variable("a"), tree.variable("b")]
    equations = [(left, right), *zip((term for term, _ in initial), values, strict=True)]
    words = listed(
        ((math(_named(a, symbol), _named(b, symbol) or tree.number(0)),) for a, b in equations), " and "
    )
    if series.id:
        return (*words, f" ({series.name})") if series.name else words
    pair = (
        (math(tree.variable(name), scaled(value) or tree.number(0)),)
        for name, value in zip("pq", w.pq, strict=True)
    )
    return (*words, " (the family ", *listed(pair), ")")


def _named(e: Expression, symbol: str) -> Expression:
    """With this symbol in every term of the sequence."""

    def named(factor: Factor) -> Factor:
        if factor.kind == "call":
            return factor._replace(text=symbol)
        return factor._replace(inner=_named(factor.inner, symbol))

    return tuple(term._replace(factors=tuple(map(named, term.factors))) for term in e)
