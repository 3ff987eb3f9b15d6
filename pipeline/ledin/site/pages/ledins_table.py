"""Ledin's table: P1, P2, C and K together, at ledin/ for the first m and at ledin/M/ for each m."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from markupsafe import Markup

from ledin.algebra.numbers.polynomials import power_of_k
from ledin.catalog import NamedSequence
from ledin.formulas import mathml
from ledin.formulas.exports import Formula, export
from ledin.formulas.printer import COPIED, PROGRAMS, dialects, printer_for
from ledin.formulas.tidy import polynomial
from ledin.formulas.tree import Expression
from ledin.printed.model import FIBONACCI, LUCAS
from ledin.site.pages import formulas
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_entries import matching_entries
from ledin.site.search.lookup_index import Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import ClosedForm, reading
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
            f"{name.replace('P', 'P_') if is_latex else name}({self.m}{', n' if name[1:] else ''}) = "
            + printer_for(dialect).expression(e)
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
    rows, summary = _rows(tables, sequences, max_m), Summary()
    first = rows[: formulas.MAX_M + 1]
    columns = {
        name: [_constant_term(row.parts[name]) for row in first] for name in (rows[0].parts if rows else ())
    }
    runs = {
        name: Run(f"Ledin's table: {name}({'m, 0' if name[1:] else 'm'})", ADDRESS + "#m{m}", numbers)
        for name, numbers in columns.items()
    }
    matches = {name: [match.oeis for match in matching_entries(run)] for name, run in runs.items()}
    common = {"members": sequences, "max_m": max_m}
    _write_copies(folder / ADDRESS, first, sequences)
    last_m = min(max_m, max(formulas.MAX_M, _TRIANGLE_MAX_M))
    own = [held(of_sequence(tables, sequence), last_m) for sequence in sequences.values()]
    table = shown_table(own, len(first) - 1) if own else None
    if table:
        write_downloads(folder / ADDRESS, own, len(table.rows))
    triangles = [
        [line.P[i][::-1] for line in own[0].lines(range(min(max_m, _TRIANGLE_MAX_M) + 1))]
        for i in range(2 if own else 0)
    ]
    write_page(
        folder,
        ADDRESS,
        "ledin.md",
        table=table,
        triangles=triangles,
        columns=columns,
        matches=matches,
        **common,
    )
    for row in rows:
        _write_copies(folder / ADDRESS / str(row.m), [row], sequences)
        sums = [formulas.identity(one).lines[0] for one in row.sums]
        write_page(folder, f"{ADDRESS}{row.m}/", "ledin_row.md", row=row, sums=sums, **common)
    summary.index(3, runs.values())
    summary.index(
        3,
        (
            Run(f"Ledin's table: {name}({row.m})", f"{ADDRESS}{row.m}/", [_constant_term(row.parts[name])])
            for row in rows[len(first) :]
            for name in sequences
        ),
    )
    summary.named = [("", WORDS, ADDRESS, "Ledin's table")] + [
        ("", number, f"{ADDRESS}#{name}", f"{number} is {runs[name].label}, up to sign")
        for name in reversed(matches)
        for number in matches[name]
    ]
    summary.save(folder)


def _rows(tables: Path, sequences: dict[str, NamedSequence], max_m: int) -> list[Row]:
    if not sequences:
        return []
    family = family_series(next(iter(sequences.values())).w.pq)
    rows = [
        (P, Row(m, {name: polynomial(one.coeffs()) for name, one in zip(("P1", "P2"), P, strict=True)}, []))
        for m, P in enumerate(stored.polynomials(select(POLYNOMIALS, tables, family, max_m)))
    ]
    for name, sequence in sequences.items():
        g, definition = Summand(sequence.w), define(sequence.w)
        strict = replace(split(g.B), depth=0)  # so that the sums are written with these very P1 and P2
        constants = (text for _, _, r, text in select(CONSTANTS, tables, (sequence.id,), max_m) if r == "0")
        for (P, row), constant in zip(rows, map(ratio, constants), strict=True):
            row.parts[name] = polynomial([constant])
            form = reading(ClosedForm(g, power_of_k(row.m), P, constant), strict)
            row.sums.append(formula(form, sequence.symbol, definition))
    return [row for _, row in rows]


def _constant_term(e: Expression) -> str:
    return str(next((term.coefficient for term in e if not term.factors), 0))


def _left_side(name: str, m: int) -> str:
    return f"<math>{mathml.applied(name[0], name[1:], m, *['n'] * bool(name[1:]))}</math> "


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
