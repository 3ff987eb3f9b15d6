"""A table as LaTeX for a paper: a `longtable` for each part, or a bare `tabular` for a float of one's own.

The rules are those of a well-set journal, drawn without a further package. A formula in a ragged column
breaks after each sign by itself. No page breaks within a row of a table, so only a row that is longer than a
page is spread over several.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ledin.formulas.tree import Expression
from ledin.printed import tex
from ledin.printed.captions import Caption
from ledin.printed.headings import Heading
from ledin.printed.latex_columns import Panel, key_width, laid_out
from ledin.printed.model import PrintedTable
from ledin.printed.parts import Fits, Identities, Line, Part, identities_of, measured, parts_of
from ledin.printed.widths import heading_width, width

PACKAGES = r"\usepackage{amsmath,array,longtable}"
# Widths are in halves of an em, which is one digit.
_PAGE = 60  # the narrowest of the standard classes has a line of 30 em
_COLUMN = 42  # and one of two columns has 21 em
_BETWEEN_COLUMNS = 2.6
_BESIDE_A_NAME = 2  # for its equals sign
_BESIDE_A_FRACTION = 8  # in an identity: a bracket, a weight and a sign
_INDENT = 4
_MOST_LINES = 30  # of a row that stays on one page
_CHUNK = 900  # characters of LaTeX in each piece of a longer row: about a dozen lines
# A break within a number gets a high penalty, so that only a number wider than its column is broken.
_SETTINGS = r"""\begingroup
\renewcommand{\arraystretch}{1.15}
\renewcommand{\allowbreak}{\penalty9000\relax}
"""
_TOP_RULE = "\\noalign{\\hrule height 0.08em\\vskip 0.6ex}\n"
_MIDDLE_RULE = "\\noalign{\\vskip 0.4ex\\hrule height 0.05em\\vskip 0.7ex}\n"
_BOTTOM_RULE = "\\noalign{\\vskip 0.5ex\\hrule height 0.08em}\n"
_GAP = "\\noalign{\\vskip 1.1ex}\n"
# Each paragraph hangs by the first length, and the column is the line less the second.
_HANGING = (
    r">{\raggedright\arraybackslash\lineskip=0.8ex\lineskiplimit=0.6ex\leftskip=%.1fem}"
    r"p{\dimexpr\linewidth-%.1fem\relax}"
)


@dataclass(frozen=True)
class _Body:
    """One environment: its columns, the line of its headings if it has one, and its rows."""

    columns: str
    headings: str
    rows: Iterable[str]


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
        yield f"\\noindent\\begin{{tabular}}{{@{{}}{body.columns}@{{}}}}\n{_head(body)}"
        yield from body.rows
        yield _BOTTOM_RULE + "\\end{tabular}%\n"


def _longtables(caption: Caption, bodies: list[_Body], label: str) -> Iterator[str]:
    """Yield a part. Its later panels have no caption, and give the number that they take back."""
    for number, body in enumerate(bodies):
        if number:
            yield "\\addtocounter{table}{-1}\\vspace{-\\LTpre}\n"
        yield f"\\begin{{longtable}}{{@{{}}{body.columns}@{{}}}}\n"
        if not number:
            yield f"{_caption(caption, label)} \\\\\n{_head(body)}\\endfirsthead\n"
        yield f"{_head(body)}\\endhead\n{_BOTTOM_RULE}\\endfoot\n"
        yield from body.rows
        yield "\\end{longtable}\n"


def _caption(caption: Caption, label: str) -> str:
    title = tex.words(caption.title("latex"))
    text = " ".join(map(tex.words, caption.sentences("latex")))
    labelled = f"\\label{{{label}}}" if label else ""
    return f"\\caption[{{{title}}}]{{\\raggedright {text}}}{labelled}"


def _head(body: _Body) -> str:
    return _TOP_RULE + body.headings + _MIDDLE_RULE if body.headings else _TOP_RULE


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _spaced(rows: Iterable[str]) -> Iterator[str]:
    for number, row in enumerate(rows):
        yield _GAP + row if number else row


def _in_columns(panel: Panel) -> _Body:
    """Return a panel. Its rows get a gap between them if any has a fraction or more than one line."""
    headings = _row(["$m$", *(f"${heading.title('latex')}$" for heading in panel.headings)])
    rows = []
    for line in panel.lines:
        cells = zip(line.cells, panel.rooms, strict=True)
        formulas = (
            tex.inline(tex.formula(cell.expression(_within(room)), room)) if cell else ""
            for cell, room in cells
        )
        rows.append(_row([str(line.m), *formulas]))
    needs_gaps = panel.wraps or any(map(tex.is_tall, rows))
    return _Body(panel.columns, headings, _spaced(rows) if needs_gaps else rows)


def _stacked(part: Part, last_m: int, line: float) -> _Body:
    """Return a part with the cells of each m below each other, each after its name."""
    names = max(
        heading_width(heading._replace(arguments=_own_arguments(heading))) for heading in part.headings
    )
    hang = names + _BESIDE_A_NAME
    key = key_width(last_m) + _BETWEEN_COLUMNS
    rows = (_stack(part, one, line - key - hang) for one in part.lines)
    return _Body("r" + _HANGING % (hang / 2, key / 2), _row(["$m$", ""]), _spaced(rows))


def _stack(part: Part, line: Line, room: float) -> str:
    entries = []
    for heading, cell in zip(part.headings, line.cells, strict=False):
        if cell:
            sign = "= {}" if heading.exponent is None else r"\colon{}"
            name = rf"\llap{{${heading.name('latex')} {sign}$}}"
            entries.append((name, cell.expression(_within(room))))
    return _paragraphs([str(line.m)], entries, room)


def _sums(part: Identities, line: float) -> _Body:
    """Return a part with an identity in each row, which hangs by two ems where it needs more lines."""
    room = line - _INDENT

    def rows() -> Iterator[str]:
        for identity in part.identities:
            total, form = identity.math(_within(room - _BESIDE_A_FRACTION)).sides
            lead = rf"\hspace*{{-{_INDENT / 2:.1f}em}}" + tex.inline(tex.formula(total, room) + " = {}")
            yield _paragraphs([], [(lead + r"\penalty0\relax", form)], room)

    return _Body(_HANGING % (_INDENT / 2, 0), "", _spaced(rows()))


def _paragraphs(key: list[str], entries: list[tuple[str, Expression]], room: float) -> str:
    """Return a paragraph for each formula after its lead: in one row, or in several if that would pass a
    page.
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
