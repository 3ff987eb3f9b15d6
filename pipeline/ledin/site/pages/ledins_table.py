"""Ledin's table: P1, P2, C and K together, at ledin/ for the first m and at ledin/M/ for each m."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from flint import fmpq
from markupsafe import Markup

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.catalog import NamedSequence
from ledin.formulas import mathml
from ledin.formulas.exports import Formula, export
from ledin.formulas.printer import COPIED, PROGRAMS, dialects, printer_for
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import Expression
from ledin.printed.model import FIBONACCI, LUCAS, Series
from ledin.site.pages import formulas, further_rows
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_index import Rank, Run
from ledin.site.search.oeis import Column, Match, matches_of
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import ClosedForm, Coefficients, reading
from ledin.sums.formula import define, formula
from ledin.sums.splitting import split
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import Ranges, family_series
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.read.series import held, of_sequence
from ledin.tables.schema import CONSTANTS, POLYNOMIALS

ADDRESS = "ledin/"
MOST_PAGES = 300  # a page grows as m², and passes a megabyte there
WORDS = "ledin ledins table tables constant constants polynomial polynomials problem p1 p2 c k m"
_TRIANGLE_MAX_M = 8
_SEQUENCES = {"C": FIBONACCI, "K": LUCAS}
_POLYNOMIALS = ("P1", "P2")


@dataclass(frozen=True)
class Row:
    m: int
    parts: dict[str, Expression]  # P1, P2 and each constant
    sums: list[Formula]

    @property
    def lines(self) -> list[Markup]:
        return [Markup(_left_side(name, self.m) + formulas.right_side(e)) for name, e in self.parts.items()]

    def whole(self, dialect: str) -> str:
        """All its parts, as text or as LaTeX."""
        is_latex = dialect != "text"
        lines = [
            f"{_applied(name, self.m, is_latex)} = {printer_for(dialect).expression(e)}"
            for name, e in self.parts.items()
        ]
        return (", \\quad\n" if is_latex else "\n").join(lines)


def members(sequences: Iterable[NamedSequence]) -> dict[str, NamedSequence]:
    """The Fibonacci and Lucas numbers by the names of their constants, or else the first Horadam sequence."""
    horadam = [one for one in sequences if one.w.is_horadam]
    found = {name: [one for one in horadam if one.w == w] for name, w in _SEQUENCES.items()}
    return {name: own[0] for name, own in found.items() if own} or dict(zip("C", horadam, strict=False))


def last_page(sequences: dict[str, NamedSequence], ranges: Ranges) -> int:
    """The largest m that has a page, or −1."""
    return min(MOST_PAGES, last_stored(sequences, ranges))


def last_stored(sequences: dict[str, NamedSequence], ranges: Ranges) -> int:
    """The largest m whose whole row is stored, or −1."""
    tops = [ranges[CONSTANTS.name][one.id, "0"] for one in sequences.values()]
    tops += [ranges[POLYNOMIALS.name][family_series(one.w.pq)] for one in sequences.values()]
    return min(tops, default=-1)


def render_ledins_table(folder: Path, tables: Path, sequences: dict[str, NamedSequence], max_m: int) -> None:
    """Write ledin/, and a page for each m up to `max_m`. `sequences` are by the names of their constants."""
    rows = _rows(tables, sequences, max_m)
    first = rows[: formulas.MAX_M + 1]
    columns = _columns(first)
    runs = {name: _column_run(name, numbers) for name, numbers in columns.items()}
    matches = {name: _matches(name, numbers) for name, numbers in columns.items()}
    common = {"members": sequences, "max_m": max_m}
    _write_copies(folder / ADDRESS, first, sequences)
    table = None
    triangles = []
    if sequences:
        last_m = len(first) - 1
        series = [held(of_sequence(tables, sequence), last_m) for sequence in sequences.values()]
        table = shown_table(series, last_m).within()
        write_downloads(folder / ADDRESS, series, len(table.rows))
        triangles = _triangles(series[0], min(last_m, _TRIANGLE_MAX_M))
    write_page(
        folder,
        ADDRESS,
        "ledin.md",
        table=table,
        further=sequences and further_rows.of_sequences(sequences.values(), max_m),
        triangles=triangles,
        columns=columns,
        matches=matches,
        **common,
    )
    for row in rows:
        _write_copies(folder / ADDRESS / str(row.m), [row], sequences)
        sums = [formulas.identity(one).lines[0] for one in row.sums]
        write_page(folder, f"{ADDRESS}{row.m}/", "ledin_row.md", row=row, sums=sums, **common)
    _summary(runs, matches, rows[len(first) :], sequences).save(folder)


def _columns(rows: list[Row]) -> dict[str, list[str]]:
    """Return the values at n = 0 of each part of the rows, by m."""
    names = rows[0].parts if rows else ()
    return {name: [_constant_term(row.parts[name]) for row in rows] for name in names}


def _column_name(name: str) -> str:
    return f"{name}(m, 0)" if name in _POLYNOMIALS else f"{name}(m)"


def _column_run(name: str, numbers: list[str]) -> Run:
    return Run(f"Ledin's table: {_column_name(name)}", ADDRESS + "#m{m}", numbers)


def _matches(name: str, numbers: list[str]) -> list[Match]:
    return list(matches_of(Column(_column_name(name), "", f"{ADDRESS}#{name}", list(map(fmpq, numbers)))))


def _triangles(series: Series, max_m: int) -> list[list[Coefficients]]:
    """Return the coefficients of P1 and of P2 for each m, from the highest power down."""
    rows = list(series.rows(range(max_m + 1)))
    return [[in_n.coefficients(row.P[i])[::-1] for row in rows] for i in range(len(_POLYNOMIALS))]


def _summary(
    runs: dict[str, Run], matches: dict[str, list[Match]], later: list[Row], constants: Iterable[str]
) -> Summary:
    """Return what can be looked up: the columns, their A-numbers, and the constants of `later` rows."""
    summary = Summary()
    for name, run in runs.items():
        summary.index(Rank.TABLES if name in _POLYNOMIALS else Rank.LEDINS, [run])
    large = (
        Run(f"Ledin's table: {name}({row.m})", f"{ADDRESS}{row.m}/", [_constant_term(row.parts[name])])
        for row in later
        for name in constants
    )
    summary.index(Rank.TABLES, large)
    summary.named = [("", WORDS, ADDRESS, "Ledin's table")]
    for name in reversed(matches):
        for match in matches[name]:
            summary.named.append(
                ("", match.oeis, match.link, f"{match.oeis} is {match.what}, in Ledin's table")
            )
    return summary


def _rows(tables: Path, sequences: dict[str, NamedSequence], max_m: int) -> list[Row]:
    """Return the stored rows up to this m, each with the sum of every sequence written out."""
    if not sequences:
        return []
    family = family_series(next(iter(sequences.values())).w.pq)
    polynomials = stored.polynomials(select(POLYNOMIALS, tables, family, max_m))
    rows = []
    for m, (P1, P2) in enumerate(polynomials):
        rows.append(Row(m, {"P1": polynomial(P1.coeffs()), "P2": polynomial(P2.coeffs())}, []))
    for name, sequence in sequences.items():
        g = Summand(sequence.w)
        definition = define(sequence.w)
        strict = replace(split(g.B), depth=0)  # so that the sums are written with these very P1 and P2
        constants = (text for _, _, r, text in select(CONSTANTS, tables, (sequence.id,), max_m) if r == "0")
        for row, P, constant in zip(rows, polynomials, map(ratio, constants), strict=True):
            row.parts[name] = polynomial([constant])
            form = reading(ClosedForm(g, power_of_k(row.m), P, constant), strict)
            row.sums.append(formula(form, sequence.symbol, definition))
    return rows


def _constant_term(e: Expression) -> str:
    return str(next((term.coefficient for term in e if not term.factors), 0))


def _applied(name: str, m: int, is_latex: bool) -> str:
    if name not in _POLYNOMIALS:
        return f"{name}({m})"
    return f"{name.replace('P', 'P_') if is_latex else name}({m}, n)"


def _left_side(name: str, m: int) -> str:
    applied = (
        mathml.applied("P", name.removeprefix("P"), m, "n")
        if name in _POLYNOMIALS
        else mathml.applied(name, "", m)
    )
    return f"<math>{applied}</math> "


def _write_copies(page: Path, rows: list[Row], sequences: dict[str, NamedSequence]) -> None:
    """A row's text and LaTeX give all its parts. A program defines one sum, so each sequence has its own."""
    whole = {language: {row.m: row.whole(COPIED[language]) for row in rows} for language in ("text", "latex")}
    formulas.write_copies(page, whole)
    for i, (constant, sequence) in enumerate(sequences.items()):
        texts = {
            language: {row.m: _heading(language, sequence) + export(row.sums[i], dialect) for row in rows}
            for language, dialect in COPIED.items()
        }
        formulas.write_copies(page, texts, constant)


def _heading(language: str, sequence: NamedSequence) -> str:
    """A comment that names the sequence of a program. Of a catalog's text, only an id is safe in code."""
    if language not in PROGRAMS:
        return ""
    known = {_SEQUENCES["C"]: "the Fibonacci numbers", _SEQUENCES["K"]: "the Lucas numbers"}
    return dialects()[language].comment % f"w stands for {known.get(sequence.w, sequence.id)}." + "\n"
