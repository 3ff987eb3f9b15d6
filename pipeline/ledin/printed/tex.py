"""Formulas and words as LaTeX that pdfLaTeX takes, and that can break across lines."""

import re
import unicodedata

from ledin.formulas.breaks import SLASH
from ledin.formulas.printer import as_latex, latex_text
from ledin.formulas.prose import Math, Words
from ledin.formulas.tree import ONE, Expression, Factor
from ledin.printed.widths import width

_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
SIGNS = {"=": "=", "!=": r"\ne"}  # those of a caption
_CAPTION = 25  # the room in one, in halves of an em; a wider formula gets brackets that can break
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


def formula(e: Expression, room: float) -> str:
    r"""Return the formula, with a slash for the bar of each fraction that is wider than the room.

    It has plain brackets, as no line breaks between \left and \right, and may break after each.
    """
    # A name of several letters is no operator, which would take the space from a sign after it.
    is_wide = width(e) > room
    latex = as_latex(_slashed(e, room) if is_wide else e, True).replace(r"\operatorname{", r"\mathrm{")
    if is_wide:
        latex = latex.replace(r"\left(", "(").replace(r"\right)", ")")
        latex = re.sub(r"(\)(?:\^\{\d+\})?) (?=[(/])", r"\1\\allowbreak ", latex)
    return in_ascii(latex)


def inline(latex: str) -> str:
    """Return a formula between dollar signs. Its fractions and sums have their full size."""
    return rf"$\displaystyle {latex}$" if is_tall(latex) else f"${latex}$"


def is_tall(latex: str) -> bool:
    return r"\frac" in latex or r"\sum" in latex


def words(line: Words) -> str:
    """Return a sentence. Its formulas may break after each sign."""
    return "".join(in_ascii(latex_text(part)) if isinstance(part, str) else _math(part) for part in line)


def _math(math: Math) -> str:
    spelled = (SIGNS[part] if isinstance(part, str) else formula(part, _CAPTION) for part in math.parts)
    return f"${' '.join(spelled)}$"


def in_ascii(latex: str) -> str:
    """Return the same in ASCII, as pdfLaTeX stops at a character that its fonts lack.

    One with no spelling is named by its code point.
    """

    def spelled(match: re.Match[str]) -> str:
        decomposed = unicodedata.normalize("NFD", match[0])
        letter = decomposed[0]
        accent = _ACCENTS.get(decomposed[1:])
        if letter.isascii() and accent:
            return f"\\{accent}{{{letter}}}"
        return _SPELLINGS.get(match[0], f"[U+{ord(match[0]):04X}]\\hspace{{0pt}}")

    return latex if latex.isascii() else re.sub(r"[^\x00-\x7f]", spelled, latex)


def _slashed(e: Expression, room: float) -> Expression:
    if not any(factor.inner for term in e for factor in term.factors):
        return e
    return tuple(term._replace(factors=_slashed_factors(term.factors, room)) for term in e)


def _slashed_factors(factors: tuple[Factor, ...], room: float) -> tuple[Factor, ...]:
    """Return the factors with (top)/(bottom) for a wide fraction. In 1/bottom·rest, the rest is the top."""
    kept: list[Factor] = []
    below: list[Factor] = []
    for factor in factors:
        if factor.kind == "fraction" and max(width(factor.inner), width(factor.parts[0])) > room:
            below = [SLASH, Factor("group", inner=factor.parts[0])]
            if factor.inner != ONE or len(factors) == 1:
                kept.append(Factor("group", inner=factor.inner))
        elif factor.kind == "group" and not factor.exponent:
            kept.append(factor._replace(inner=_slashed(factor.inner, room)))
        else:
            kept.append(factor)
    return (*kept, *below)
