"""Ledin's table: P1, P2, C and K together, at ledin/ for the first m and at ledin/M/ for each m."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from flint import fmpq
from markupsafe import Markup

from ledin.algebra.ledin.form import ClosedForm, reading
from ledin.algebra.ledin.splitting import split
from ledin.algebra.ledin.summand import Summand
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Sequence
from ledin.language.printing import mathml
from ledin.language.printing.exports import export
from ledin.language.printing.formula import Formula, define, formula
from ledin.language.printing.printer import COPY_FORMATS, Printer, dialects
from ledin.language.tidy import polynomial
from ledin.language.tree import Expression
from ledin.site.pages import formulas
from ledin.site.search.lookup_entries import matching_entries
from ledin.site.search.lookup_index import Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import Ranges, family_series
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.schema import CONSTANTS, POLYNOMIALS
from ledin.work.files import write_text

ADDRESS = "ledin/"
MOST_PAGES = 300  # a page grows as m², and passes a megabyte there
_HOME_ROWS = 6
_SEQUENCES = {
    name: Recurrence.horadam(*map(fmpq, values))
    for name, values in (("C", (0, 1, 1, -1)), ("K", (2, 1, 1, -1)))
}


@dataclass(frozen=True)
class Row:
    m: int
    parts: dict[str, Expression]  # P1, P2 and each constant
    sums: list[Formula]

    @property
    def lines(self) -> list[Markup]:
        return [Markup(mathml.expression(e, "w", _left_side(name, self.m))) for name, e in self.parts.items()]

    def copy_text(self, language: str) -> str:
        """Text and LaTeX give the whole row. A program defines one sum, and that is the first."""
        if language not in ("text", "latex"):
            return export(self.sums[0], language)
        printer, is_latex = Printer(dialects()[language]), language == "latex"
        lines = [
            f"{name.replace('P', 'P_') if is_latex else name}({self.m}{', n' if name[1:] else ''}) = "
            + printer.expression(e)
            for name, e in self.parts.items()
        ]
        return (", \\quad\n" if is_latex else "\n").join(lines)


def constant_name(w: Recurrence) -> str:
    return "K" if w == _SEQUENCES["K"] else "C"


def members(sequences: Iterable[Sequence]) -> dict[str, Sequence]:
    """The Fibonacci and Lucas numbers by the names of their constants, or else the first Horadam sequence."""
    horadam = [one for one in sequences if one.w.is_horadam]
    found = {name: [one for one in horadam if one.w == w] for name, w in _SEQUENCES.items()}
    return {name: own[0] for name, own in found.items() if own} or dict(zip("C", horadam, strict=False))


def last_page(sequences: dict[str, Sequence], ranges: Ranges) -> int:
    """The largest m that has a page, or −1."""
    tops = [ranges[CONSTANTS.name][one.id, "0"] for one in sequences.values()]
    tops += [ranges[POLYNOMIALS.name][family_series(one.w.pq)] for one in sequences.values()]
    return min(MOST_PAGES, *tops) if tops else -1


def render_ledins_table(folder: Path, tables: Path, sequences: dict[str, Sequence], max_m: int) -> None:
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
    _write_copies(folder, ADDRESS, first)
    write_page(folder, ADDRESS, "ledin.md", rows=first, columns=columns, matches=matches, **common)
    for row in rows:
        _write_copies(folder, f"{ADDRESS}{row.m}/", [row])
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
    words = "ledin ledins table tables constant constants polynomial polynomials problem p1 p2 c k"
    summary.named = [("", words, ADDRESS, "Ledin's table")] + [
        ("", number, f"{ADDRESS}#{name}", f"{number} is {runs[name].label}, up to sign")
        for name in reversed(matches)
        for number in matches[name]
    ]
    summary.first_rows = [list(row.lines) for row in rows[:_HOME_ROWS]]
    summary.save(folder)


def _rows(tables: Path, sequences: dict[str, Sequence], max_m: int) -> list[Row]:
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
    head = f"<msub><mi>P</mi><mn>{name[1]}</mn></msub>" if name[1:] else f"<mi>{name}</mi>"
    arguments = f"<mn>{m}</mn>" + ("<mo>,</mo><mi>n</mi>" if name[1:] else "")
    return f'{head}<mo stretchy="false">(</mo>{arguments}<mo stretchy="false">)</mo>{mathml.EQUALS}'


def _write_copies(folder: Path, address: str, rows: list[Row]) -> None:
    for language in ("text", *COPY_FORMATS):
        texts = {row.m: row.copy_text(language) for row in rows}
        write_text(folder / address / "copy" / f"{language}.json", json.dumps(texts))
