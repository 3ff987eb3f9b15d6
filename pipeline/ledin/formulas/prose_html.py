"""The lines of `prose.py` as HTML, with their formulas in MathML."""

import re
from html import escape
from itertools import takewhile

from ledin.formulas import mathml
from ledin.formulas.printer import pretty
from ledin.formulas.prose import CONGRUENT, Display, Line, Math, Tabular, Words, math
from ledin.formulas.tree import (
    ONE,
    Expression,
    divided,
    function,
    is_function,
    negated,
    number,
    sides_of_a_remainder,
    ungrouped,
)


def html_of(line: Line) -> str:
    if isinstance(line, Display):
        reason = f'<span class="reason">{_words(line.reason)}</span>' if line.reason else ""
        return f'<div class="step"><div class="math">{mathml_of(line.math)}</div>{reason}</div>'
    if isinstance(line, Tabular):
        cells = (
            (f'<th scope="row">{_words(row[:1])}</th>', *(f"<td>{_words((c,))}</td>" for c in row[1:]))
            for row in line.rows
        )
        rows = "".join(f"<tr>{''.join(row)}</tr>" for row in cells)
        table = f'<table class="constants" aria-label="Values">{rows}</table>'
        return f'<div class="values scrolls" tabindex="0">{table}</div>'
    return f"<p>{_words(line)}</p>"


def mathml_of(formula: Math) -> str:
    """Return it as MathML. A sign goes with what follows, but a closing bracket with what it closes."""
    shown = formula.shown()
    markup = ""
    lead = ""  # the signs that wait for the next expression
    for i, part in enumerate(shown):
        if not isinstance(part, str):
            closing = takewhile(lambda sign: sign == ")", shown[i + 1 :])
            tail = "".join(_bracket(")") for _ in closing)
            markup += _side(part, lead, tail)
            lead = ""
        elif part != ")":
            lead += _sign(part, formula.is_congruence(i))
    if lead:
        markup += f"<math>{lead}</math>"
    return markup.rstrip()


def golden_note(markup: str) -> str:
    """A paragraph that says what φ and ψ are, if this markup has either."""
    if "<mi>φ</mi>" not in markup and "<mi>ψ</mi>" not in markup:
        return ""
    root = function("sqrt", number(5))
    phi, psi = (divided(ONE + side, number(2)) for side in (root, negated(root)))
    words = (math(function("phi"), phi), " is the golden ratio, and ", math(function("psi"), psi), ".")
    return html_of(("Here ", *words)).replace("<p>", '<p class="golden">')


def _words(words: Words) -> str:
    parts = (
        escape(p) if isinstance(p, str) else f'<span class="in-text">{mathml_of(p)}</span>' for p in words
    )
    return re.sub("</span>([),.:;]+)", r"\1</span>", "".join(parts))  # no line starts with punctuation


def _side(side: Expression, lead: str, tail: str) -> str:
    if is_function(side, "mod"):
        dividend, modulus = sides_of_a_remainder(side[0].factors[0])
        return mathml.expression(dividend, "", lead) + mathml.expression(
            modulus, "", mathml.word("mod"), tail
        )
    has_its_brackets = is_function(ungrouped(side), "mod")
    return mathml.expression(ungrouped(side) if has_its_brackets else side, "", lead, tail)


def _sign(sign: str, is_congruence: bool) -> str:
    if sign == "(":
        return _bracket(sign)
    if sign[-1].isalpha() or sign == "|":
        return mathml.word(sign)
    shown = CONGRUENT[sign][0] if is_congruence else escape(pretty(sign))
    return f'<mo form="infix">{shown}</mo>'


def _bracket(sign: str) -> str:
    return f'<mo stretchy="false">{sign}</mo>'
