"""Lines of words and formulas, as in an answer or a proof, written as text, LaTeX or Markdown."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ledin.formulas.breaks import breakable
from ledin.formulas.printer import as_latex, as_text, latex_text
from ledin.formulas.tree import (
    Expression,
    Factor,
    alone,
    is_function,
)

_LATEX_SIGNS = {
    ">=": r"\ge",
    "<=": r"\le",
    "!=": r"\ne",
    "|": r"\mid",
    "(mod": r"\ (\mathrm{mod}\ ",
    "iff": r"\iff",
}
CONGRUENT = {"=": ("≡", r"\equiv"), "!=": ("≢", r"\not\equiv")}
_RELATION_SIGNS = ("=", "!=", "<", "<=", ">", ">=", "|", "(mod")
_NARROW = 56  # characters of plain text that surely fit between the margins
_WIDEST_TABULAR = 76  # characters of plain text; a `tabular` is set closer than that
_LONG_NUMBER = 30  # digits


class Math(NamedTuple):
    """Expressions, and the signs and words between them. A sign in front continues the line above."""

    parts: tuple[Expression | str, ...]

    @property
    def sides(self) -> tuple[Expression, ...]:
        return tuple(part for part in self.parts if not isinstance(part, str))

    def text(self) -> str:
        words = [part if isinstance(part, str) else as_text(part) for part in self.shown()]
        return " ".join(words).replace("( ", "(").replace(" )", ")")

    def latex(self, may_break: bool = False, subscripts: bool = False) -> str:
        """Return it as LaTeX. With `may_break`, a line may break within a bracket, a product or a number."""

        def spelled(i: int, part: Expression | str) -> str:
            if not isinstance(part, str):
                return as_latex(breakable(part) if may_break else part, subscripts)
            if self.is_congruence(i):
                return CONGRUENT[part][1]
            return _LATEX_SIGNS.get(part, rf"\text{{ {part} }}" if part.isalpha() else part)

        text = " ".join(spelled(i, part) for i, part in enumerate(self.shown()))
        return _with_breaks(text) if may_break else text

    def shown(self) -> list[Expression | str]:
        """A remainder gets brackets after a sign, or it would make a congruence, and beside a bar."""

        shown = list(self.parts)
        for i, part in enumerate(shown):
            if isinstance(part, str) or not is_function(part, "mod"):
                continue
            if (i > 0 and shown[i - 1] in _RELATION_SIGNS) or shown[i + 1 : i + 2] == ["|"]:
                shown[i] = alone(Factor("group", inner=part))
        return shown

    def is_congruence(self, i: int) -> bool:
        following = (part for part in self.parts[i:] if isinstance(part, str) and part not in CONGRUENT)
        return self.parts[i] in CONGRUENT and next(following, "") == "(mod"


def _with_breaks(latex: str) -> str:
    r"""Add places to break a line, as TeX has none between \left and \right, nor in a product or a number."""
    latex = latex.replace(r"\left(", r"\allowbreak(").replace(r"\right)", ")")
    return re.sub(rf"\d{{{_LONG_NUMBER}}}(?=\d)|\)(?= [A-Za-z\\])", r"\g<0>\\allowbreak ", latex)


Words: TypeAlias = tuple[str | Math, ...]


class Display(NamedTuple):
    """A formula on a line of its own, perhaps with the reason for it."""

    math: Math
    reason: Words = ()


class Tabular(NamedTuple):
    rows: tuple[tuple[str | Math, ...], ...]  # each opens with its heading


Line: TypeAlias = Words | Display | Tabular


def math(*sides: Expression, sign: str = "=") -> Math:
    """An empty first side continues the line above."""
    return Math(tuple([part for side in sides for part in (sign, side) if part][1:]))


def listed(items: Iterable[Words], last: str = ", ") -> Words:
    parts = list(items)
    return tuple(
        [
            p
            for i, part in enumerate(parts, 1)
            for p in ("" if i == 1 else ", " if i < len(parts) else last, *part)
        ]
    )


def text_of(line: Line) -> str:
    if isinstance(line, Display):
        reason = "    " + text_of(line.reason) if line.reason else ""
        return "    " + line.math.text() + reason
    if isinstance(line, Tabular):
        rows = [[text_of((cell,)) for cell in row] for row in line.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("    " + "  ".join(map(str.rjust, row, widths)) for row in rows)
    return "".join([part if isinstance(part, str) else part.text() for part in line])


def latex_of(lines: Iterable[Line], subscripts: bool = False) -> str:
    """Paragraphs for a document that loads amsmath. Short formulas that follow one another are aligned."""
    joined = "\n\n".join(_latex(line, subscripts) for line in lines)
    joined = joined.replace("\n\\end{flalign*}\n\n\\begin{flalign*}", r" \\")
    return f"{{\\raggedright\\allowdisplaybreaks\n{joined}\n\\par}}"


def _latex(line: Line, subscripts: bool) -> str:
    if isinstance(line, Display):
        return _latex_display(line, subscripts)
    if isinstance(line, Tabular):
        return _latex_tabular(line, subscripts)
    return latex_words(line, subscripts)


def _latex_display(line: Display, subscripts: bool) -> str:
    """Return a row of `flalign*`, or for a long formula a paragraph in which lines can break."""
    continues_a_line = isinstance(line.math.parts[0], str)
    lead = "{}" if continues_a_line else ""  # so that TeX spaces the first sign as a relation
    width = len(line.math.text())
    reason_width = len(text_of(line.reason))
    reason = latex_words(line.reason, subscripts)
    if width > _NARROW or reason_width > _NARROW:
        shown = rf"$\displaystyle {lead}{line.math.latex(True, subscripts)}$"
        if line.reason:
            shown += rf" \quad ({reason})"
        return rf"{{\leftskip=3em\noindent\hspace*{{-1em}}{shown}\par}}"
    row = f"{lead}{line.math.latex(False, subscripts)} "
    if line.reason:
        if width + reason_width > _NARROW:
            row += " & \\\\\n& \\qquad "
        row += rf"\qquad \text{{{reason}}}"
    return f"\\begin{{flalign*}}\n& \\qquad {row.rstrip()} &\n\\end{{flalign*}}"


def _latex_tabular(table: Tabular, subscripts: bool) -> str:
    """Return a `tabular`, or one paragraph for each column if that would be too wide."""
    width = len(text_of(table).partition("\n")[0])
    if width > _WIDEST_TABULAR:
        headings, *columns = zip(*table.rows, strict=True)
        paragraphs = (
            listed((name, ": ", cell) for name, cell in zip(headings, column, strict=True))
            for column in columns
        )
        return "\n\n".join(latex_words(words, subscripts) for words in paragraphs)
    rows = (" & ".join(latex_words((cell,), subscripts) for cell in row) for row in table.rows)
    body = " \\\\\n".join(rows)
    alignments = "r" * (len(table.rows[0]) - 1)
    return f"\\begin{{tabular}}{{l|{alignments}}}\n{body}\n\\end{{tabular}}"


def latex_words(words: Words, subscripts: bool) -> str:
    return "".join(
        latex_text(p) if isinstance(p, str) else f"${p.latex(len(p.text()) > _NARROW, subscripts)}$"
        for p in words
    )


def markdown_of(line: Line, subscripts: bool = False) -> str:
    if isinstance(line, Display):
        return f"$${line.math.latex()}$$ {markdown_of(line.reason)}".rstrip()
    if isinstance(line, Tabular):
        return text_of(line)
    return "".join(
        re.sub(r"[\\*_$<|`\[]", r"\\\g<0>", p) if isinstance(p, str) else f"${p.latex(False, subscripts)}$"
        for p in line
    )
