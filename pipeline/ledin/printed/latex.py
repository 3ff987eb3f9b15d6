"""A table as LaTeX for a paper: a `longtable` for each part, or a bare `tabular` for a float of one's own.

The rules are those of a well-set journal, drawn without a further package. A formula in a ragged column
breaks after each sign by itself. No page breaks within a row of a table, so only a row that is longer than a
page is spread over several.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ledin.formulas.tree import Expression
from ledin.printed import tex
from ledin.printed.captions import Caption
from ledin.printed.headings import Heading
from ledin.printed.latex_columns import BETWEEN_COLUMNS, Panel, key_width, laid_out
from ledin.printed.model import PrintedTable
from ledin.printed.parts import Fits, Identities, Line, Part, identities_of, measured, parts_of
from ledin.printed.widths import heading_width, width

PACKAGES = r"\usepackage{amsmath,array,longtable}"
# Widths are in halves of an em, which is one digit.
_PAGE = 60  # the narrowest of the standard classes has a line of 30 em
_COLUMN = 42  # and one of two columns has 21 em
_BESIDE_A_NAME = 2  # for its equals sign
_BESIDE_A_FRACTION = 8  # in an identity: a bracket, a weight and a sign
_INDENT = 4
_MOST_LINES = 30  # of a row that stays on one page
_CHUNK = 900  # characters of LaTeX in each piece of a longer row: about a dozen lines
# A break within a number costs far more than one after a sign, so only a number wider than its column breaks.
_SETTINGS = r"""\begingroup
\renewcommand{\arraystretch}{1.15}
\renewcommand{\allowbreak}{\penalty1000\relax}\binoppenalty=50 \relpenalty=50
\def\ledinrule#1#2{\multispan{#1}\leaders\hrule height #2\hfill\cr}
"""
# Each takes the number of columns.
_TOP_RULE = "\\ledinrule{%d}{0.08em}\\noalign{\\vskip 0.6ex}\n"
_MIDDLE_RULE = "\\noalign{\\vskip 0.4ex}\\ledinrule{%d}{0.05em}\\noalign{\\vskip 0.7ex}\n"
_BOTTOM_RULE = "\\noalign{\\vskip 0.7ex}\\ledinrule{%d}{0.08em}\n"
_GAP = "\\noalign{\\vskip 1.2ex}\n"
_FIRST_GAP = "\\noalign{\\vskip 0.4ex}\n"
# Each paragraph hangs by the first length, and the column is the line less the second.
_HANGING = (
    r">{\raggedright\arraybackslash\lineskip=0.8ex\lineskiplimit=0.6ex\leftskip=%.1fem}"
    r"p{\dimexpr\linewidth-%.1fem\relax}"
)


class _Body(NamedTuple):
    """One environment."""

    columns: list[str]
    headings: str  # their line, if it has one
    rows: Iterable[str]
    between: float = BETWEEN_COLUMNS

    def opening(self, environment: str) -> str:
        spacing = f"\\setlength{{\\tabcolsep}}{{{self.between / 4:.2f}em}}"
        return f"{spacing}\\begin{{{environment}}}{{@{{}}{''.join(self.columns)}@{{}}}}\n"

    @property
    def head(self) -> str:
        top = _TOP_RULE % len(self.columns)
        return top + self.headings + _MIDDLE_RULE % len(self.columns) if self.headings else top

    @property
    def foot(self) -> str:
        return _BOTTOM_RULE % len(self.columns)


def as_latex_table(
    table: PrintedTable, layout: str | None, standalone: bool, label: str, tabular: bool
) -> Iterator[str]:
    """Yield the table. Its first part gets the `label`, and the others get it with -2, -3, … after it."""
    captioned = _bodies(table, layout, _COLUMN if tabular else _PAGE)
    if standalone:
        yield f"\\documentclass{{article}}\n{PACKAGES}\n\\begin{{document}}\n"
    else:
        yield f"% Needs {PACKAGES}\n"
    yield _SETTINGS
    if tabular:
        yield from _tabulars(body for _, bodies in captioned for body in bodies)
    else:
        yield "\\setlength{\\LTcapwidth}{\\linewidth}\n"
        for number, (caption, bodies) in enumerate(captioned, 1):
            yield from _longtables(caption, bodies, f"{label}-{number}" if label and number > 1 else label)
    yield "\\endgroup\n"
    if standalone:
        yield "\\end{document}\n"


def _bodies(table: PrintedTable, layout: str | None, line: float) -> list[tuple[Caption, list[_Body]]]:
    """Return the environments of each part.

    They are all in columns if each part fits, and else all stacked.
    """
    if layout == "sums":
        return [(part.caption, [_sums(part, line)]) for part in identities_of(table)]
    parts = parts_of(table)
    if layout == "columns" or (layout is None and not table.is_large):
        each = zip(parts, measured(parts), strict=True)
        panels = [laid_out(part, lines, line, at_any_cost=layout == "columns") for part, lines in each]
        if all(panels):
            return [
                (part.caption, list(map(_in_columns, own))) for part, own in zip(parts, panels, strict=True)
            ]
    return [(part.caption, [_stacked(part, table.degrees[-1], line)]) for part in parts]


def _tabulars(bodies: Iterable[_Body]) -> Iterator[str]:
    for number, body in enumerate(bodies):
        if number:
            yield "\\par\\medskip\n"
        yield "\\noindent" + body.opening("tabular") + body.head
        yield from body.rows
        yield body.foot + "\\end{tabular}%\n"


def _longtables(caption: Caption, bodies: list[_Body], label: str) -> Iterator[str]:
    """Yield a part. Its later panels have no caption, and give the number that they take back."""
    for number, body in enumerate(bodies):
        if number:
            yield "\\addtocounter{table}{-1}\\vspace{-\\LTpre}\n"
        yield body.opening("longtable")
        if not number:
            yield f"{_caption(caption, label)} \\\\\n{body.head}\\endfirsthead\n"
        yield f"{body.head}\\endhead\n{body.foot}\\endfoot\n"
        yield from body.rows
        yield "\\end{longtable}\n"


def _caption(caption: Caption, label: str) -> str:
    title = tex.words(caption.title("latex"))
    text = " ".join(map(tex.words, caption.sentences("latex")))
    if not caption.has_forms:
        text = f"{title}. {text}"
    labelled = f"\\label{{{label}}}" if label else ""
    return f"\\caption[{{{title}}}]{{\\raggedright {text}}}{labelled}"


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _spaced(rows: Iterable[str]) -> Iterator[str]:
    for number, row in enumerate(rows):
        yield (_GAP if number else _FIRST_GAP) + row


def _in_columns(panel: Panel) -> _Body:
    """Return a panel. Its rows get a gap between them if any has a fraction or more than one line.

    If one fraction is too wide for its column, each in a ragged column is written as 1/d·(…).
    """
    headings = _row(["$m$", *(f"${heading.title('latex')}$" for heading in panel.headings)])
    placed = [list(zip(line.cells, panel.rooms, strict=True)) for line in panel.lines]
    fractions = [(cell, room) for cells in placed for cell, room in cells if cell and cell.value.bottom]
    all_fit = all(cell.width <= room for cell, room in fractions)
    rows = []
    for line, cells in zip(panel.lines, placed, strict=True):
        formulas = []
        for (cell, room), is_ragged in zip(cells, panel.are_ragged, strict=True):
            if cell is None:
                formulas.append("")
            else:
                shown = cell.opened if is_ragged and not all_fit else cell.fraction
                formulas.append(tex.inline(tex.formula(shown, room)))
        rows.append(_row([str(line.m), *formulas]))
    needs_gaps = any(panel.are_ragged) or any(map(tex.is_tall, rows))
    return _Body(panel.columns, headings, _spaced(rows) if needs_gaps else rows, panel.between)


def _stacked(part: Part, last_m: int, line: float) -> _Body:
    """Return a part with the cells of each m below each other, each after its name."""
    names = max(
        heading_width(heading._replace(arguments=_own_arguments(heading))) for heading in part.headings
    )
    hang = names + _BESIDE_A_NAME
    key = key_width(last_m) + BETWEEN_COLUMNS
    rows = (_stack(part, one, line - key - hang) for one in part.lines)
    return _Body(["r", _HANGING % (hang / 2, key / 2)], _row(["$m$", ""]), _spaced(rows))


def _stack(part: Part, line: Line, room: float) -> str:
    entries = []
    for heading, cell in zip(part.headings, line.cells, strict=False):
        if cell:
            sign = "= {}" if heading.exponent is None else r"\colon{}"
            name = rf"\leavevmode\llap{{${heading.name('latex')} {sign}$}}"
            entries.append((name, cell.expression(_within(room))))
    return _paragraphs([str(line.m)], entries, room)


def _sums(part: Identities, line: float) -> _Body:
    """Return a part with an identity in each row, which hangs by two ems where it needs more lines."""
    room = line - _INDENT

    def rows() -> Iterator[str]:
        for identity in part.identities:
            total, form = identity.math(_within(room - _BESIDE_A_FRACTION)).sides
            lead = rf"\hspace*{{-{_INDENT / 2:.1f}em}}" + tex.inline(tex.formula(total, room) + " = {}")
            yield _paragraphs([], [(lead + r"\penalty300\relax", form)], room)

    return _Body([_HANGING % (_INDENT / 2, 0)], "", _spaced(rows()))


def _paragraphs(key: list[str], entries: list[tuple[str, Expression]], room: float) -> str:
    """Return a paragraph for each formula after its lead.

    They stand in one row, or in several if one would be longer than a page.
    """
    formulas = [(lead, tex.formula(e, room)) for lead, e in entries]
    if sum(width(e) // room + 1 for _, e in entries) <= _MOST_LINES:
        return _row([*key, " \\endgraf\n  ".join(lead + tex.inline(latex) for lead, latex in formulas)])
    rows = []
    for lead, latex in formulas:
        for chunk in _chunks(latex):
            rows.append(_row([*key, lead + tex.inline(chunk)]))
            key = [""] * len(key)
            lead = ""
    return "".join(rows)


def _within(room: float) -> Fits:
    return lambda fraction: width(fraction) <= room


def _own_arguments(heading: Heading) -> tuple[str, ...]:
    return heading.arguments if "(" in heading.name("text") else ()


def _chunks(formula: str) -> Iterator[str]:
    """Yield pieces that end after a sign, as a line does, but never between braces.

    Only a number that is longer than a piece is cut within.
    """
    chunk = ""
    for term in re.split("(?<= [-+] )", formula):
        for piece in re.split(r"(?<=\\allowbreak )", term) if len(term) > _CHUNK else [term]:
            if len(chunk) + len(piece) > _CHUNK and chunk and chunk.count("{") == chunk.count("}"):
                yield chunk + "{}"
                chunk = ""
            chunk += piece
    yield chunk
