"""Lines of words and formulas, as in an answer or a proof, written as text, LaTeX or HTML."""

import re
from collections.abc import Iterable
from html import escape
from typing import NamedTuple, TypeAlias

from ledin.language.printing import mathml
from ledin.language.printing.printer import as_latex, as_text, latex_text, pretty
from ledin.language.tree import Expression

_LATEX_SIGNS = {">=": r"\ge", "<=": r"\le", "!=": r"\ne"}


class Math(NamedTuple):
    """One expression, or several with a sign between them. An empty first one continues the line above."""

    sides: tuple[Expression, ...]
    sign: str = "="

    def text(self) -> str:
        return f" {self.sign} ".join((side and as_text(side)) or "" for side in self.sides).strip()

    def latex(self, mark: str = "") -> str:
        sign = _LATEX_SIGNS.get(self.sign, self.sign)
        return f" {mark}{sign} ".join((side and as_latex(side)) or "" for side in self.sides).strip()

    def html(self) -> str:
        sign = f'<mo form="infix">{pretty(self.sign)}</mo>'
        return "".join(
            mathml.expression(side, lead=sign * bool(i)) for i, side in enumerate(self.sides) if side
        )


Words: TypeAlias = tuple[str | Math, ...]


class Display(NamedTuple):
    """A formula on a line of its own, perhaps with the reason for it."""

    math: Math
    reason: Words = ()


class Table(NamedTuple):
    rows: tuple[tuple[str | Math, ...], ...]  # each opens with its heading


Line: TypeAlias = Words | Display | Table


def math(*sides: Expression) -> Math:
    return Math(sides)


def listed(items: Iterable[Words], last: str = ", ") -> Words:
    parts = list(items)
    return tuple(
        p for i, part in enumerate(parts) for p in ("" if not i else ", " if parts[i + 1 :] else last, *part)
    )


def text_of(line: Line) -> str:
    if isinstance(line, Display):
        return "    " + line.math.text() + "    " * bool(line.reason) + text_of(line.reason)
    if isinstance(line, Table):
        rows = [[text_of((cell,)) for cell in row] for row in line.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("    " + "  ".join(map(str.rjust, row, widths)) for row in rows)
    return "".join(part if isinstance(part, str) else part.text() for part in line)


def latex_of(lines: Iterable[Line]) -> str:
    """Paragraphs for a document that loads amsmath. Formulas that follow one another are aligned."""
    joined = "\n\n".join(map(_latex, lines))
    return joined.replace("\n\\end{align*}\n\n\\begin{align*}", r" \\")


def _latex(line: Line) -> str:
    if isinstance(line, Display):
        reason = rf" && \text{{{_latex(line.reason)}}}" if line.reason else ""
        formula = line.math.latex()
        return (
            f"\\begin{{align*}}\n& "
            f"{formula if line.math.sides[0] else '{}' + formula}{reason}\n\\end{{align*}}"
        )
    if isinstance(line, Table):
        rows = " \\\\\n".join(" & ".join(_latex((cell,)) for cell in row) for row in line.rows)
        return f"\\begin{{tabular}}{{l|{'r' * (len(line.rows[0]) - 1)}}}\n{rows}\n\\end{{tabular}}"
    return "".join(latex_text(part) if isinstance(part, str) else f"${part.latex()}$" for part in line)


def html_of(line: Line) -> str:
    if isinstance(line, Display):
        reason = f'<span class="reason">{_html(line.reason)}</span>' if line.reason else ""
        return f'<div class="step"><div class="math">{line.math.html()}</div>{reason}</div>'
    if isinstance(line, Table):
        cells = (
            (f'<th scope="row">{_html(row[:1])}</th>', *(f"<td>{_html((c,))}</td>" for c in row[1:]))
            for row in line.rows
        )
        rows = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
        return f'<div class="values" tabindex="0"><table class="constants">{rows}</table></div>'
    return f"<p>{_html(line)}</p>"


def _html(words: Words) -> str:
    parts = (escape(p) if isinstance(p, str) else f'<span class="in-text">{p.html()}</span>' for p in words)
    return re.sub("</span>([,.:;])", r"\1</span>", "".join(parts))  # no line starts with punctuation
