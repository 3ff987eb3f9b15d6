"""A table as LaTeX for a paper: one `longtable` for each block, which fits the line and breaks across pages.

Inline mathematics in a ragged column breaks after each sign by itself. No page breaks within a cell, so a
long formula is spread over several rows of the table.
"""

import re
import unicodedata
from collections.abc import Iterator

from ledin.formulas.printer import as_latex
from ledin.formulas.prose import latex_words
from ledin.formulas.tree import Expression
from ledin.printed.blocks import Block, Row, blocks_of
from ledin.printed.model import PrintedTable

_PACKAGES = r"\usepackage{amsmath,array,longtable}"
# A break within a number gets a high penalty, so that only a number wider than its column is broken.
_SETTINGS = r"""\begingroup
\setlength{\LTcapwidth}{\linewidth}
\renewcommand{\arraystretch}{1.25}
\renewcommand{\allowbreak}{\penalty9000\relax}
"""
_RAGGED = r">{\raggedright\arraybackslash}p{\dimexpr(\linewidth-%s)/%d\relax}"
# Widths are in halves of an em, which is one digit.
_LINE = 64  # the narrowest of the standard classes has 33 em
_BETWEEN_COLUMNS = 3
_HEADING = 9
_MOST_LINES = 4  # of a cell, beyond which the parts of a row read better below each other
_CHUNK = 900  # characters of LaTeX in one row of a stacked table: about a dozen lines
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_SPELLINGS = {"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "−": r"\ensuremath{-}"}
_SPELLINGS |= {
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "æ": r"\ae{}",
    "ı": r"\i{}",
}


def as_latex_table(table: PrintedTable, standalone: bool = False) -> Iterator[str]:
    yield (
        f"\\documentclass{{article}}\n{_PACKAGES}\n\\begin{{document}}\n"
        if standalone
        else f"% Needs {_PACKAGES}\n"
    )
    for block in blocks_of(table):
        rows = block.rows()
        columns = _columns(block, rows) if isinstance(rows, list) else ""
        headings = [*(f"${name}$" if name == "m" else name for name in block.keys)]
        headings += [f"${heading.title(True)}$" for heading in block.headings] if columns else ["", ""]
        head = "\\hline\n" + _row(headings) + "\\hline\n"
        caption = _in_ascii(" ".join(latex_words(words, True) for words in block.caption(True)))
        if not isinstance(rows, list) or any(
            "allowbreak" in _math(cell) for row in rows for cell in row.cells
        ):
            caption += " Where a line ends within a number, that number runs on in the next."
        yield _SETTINGS + f"\\begin{{longtable}}{{@{{}}{columns or _stacked_columns(block)}@{{}}}}\n"
        yield f"\\caption[]{{\\raggedright {caption}}} \\\\\n{head}\\endfirsthead\n{head}\\endhead\n"
        for row in rows:
            yield _row([*map(str, row.key), *map(_math, row.cells)]) if columns else _stacked(block, row)
        yield ("\\hline\n" if columns else "") + "\\end{longtable}\n\\endgroup\n"
    yield "\\end{document}\n" if standalone else ""


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + " \\\\\n"


def _math(e: Expression) -> str:
    return f"${as_latex(e, True)}$"


def _columns(block: Block, rows: list[Row]) -> str:
    """The columns of the table, or nothing if its rows are too long for columns."""
    cells = list(zip(*(row.cells for row in rows), strict=True))
    widest = [max(_HEADING, *(sum(_widths(cell)) for cell in column)) for column in cells]
    is_fixed = [heading.holds_numbers for heading in block.headings]
    taken = _keys_width(block) + _BETWEEN_COLUMNS * len(cells)
    if taken + sum(widest) <= _LINE:
        return "r" * len(block.keys) + "".join("r" if fixed else "l" for fixed in is_fixed)
    taken += sum(width for width, fixed in zip(widest, is_fixed, strict=True) if fixed)
    ragged = [column for column, fixed in zip(cells, is_fixed, strict=True) if not fixed]
    room = (_LINE - taken) // max(len(ragged), 1)
    needs = [_widths(cell) for column in ragged for cell in column]
    if (
        not needs
        or room < _HEADING
        or any(max(terms) + 3 > room or sum(terms) > _MOST_LINES * room for terms in needs)
    ):
        return ""
    flexible = _RAGGED % (f"{-(-taken // 2)}em", len(ragged))
    return "r" * len(block.keys) + "".join("r" if fixed else flexible for fixed in is_fixed)


def _keys_width(block: Block) -> int:
    return 4 if len(block.keys) == 1 else 13


def _widths(e: Expression) -> list[int]:
    """For each term with its sign, a width that it does not pass."""
    widths = []
    for term in e:
        width = 3 + max(len(term.numerator), len(term.denominator)) + bool(term.denominator)
        for factor in term.factors:
            width += 2 + sum(_widths(factor.inner)) if factor.inner else 2 + (2 if factor.exponent else 0)
        widths.append(width)
    return widths or [1]


def _stacked_columns(block: Block) -> str:
    return "r" * len(block.keys) + r"r@{\ }" + _RAGGED % (f"{(_keys_width(block) + 13) // 2}em", 1)


def _stacked(block: Block, row: Row) -> str:
    lines, key = [], list(map(str, row.key))
    for heading, cell in zip(block.headings, row.cells, strict=True):
        label = f"${heading.name(True)} =$"
        for chunk in _chunks(as_latex(cell, True)):
            lines.append(_row([*key, label, f"${chunk}$"]))
            key, label = [""] * len(key), ""
    return "".join(lines) + "\\hline\n"


def _chunks(formula: str) -> Iterator[str]:
    """A chunk ends after a sign, as a line does. Only a number that is longer than a chunk is cut within."""
    chunk = ""
    for term in re.split("(?<= [-+] )", formula):
        for piece in re.split(r"(?<=\\allowbreak )", term) if len(term) > _CHUNK else [term]:
            if chunk and len(chunk) + len(piece) > _CHUNK:
                yield chunk + "{}"
                chunk = ""
            chunk += piece
    yield chunk


def _in_ascii(latex: str) -> str:
    """pdfLaTeX stops at a character that its fonts lack. One with no spelling is named by its code point."""

    def spelled(match: re.Match[str]) -> str:
        parts = unicodedata.normalize("NFD", match[0])
        if parts[0].isascii() and parts[1:] in _ACCENTS:
            return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
        return _SPELLINGS.get(match[0], f"[U+{ord(match[0]):04X}]\\hspace{{0pt}}")

    return re.sub(r"[^\x00-\x7f]", spelled, latex)
