"""Expressions as MathML that wraps.

Chromium never breaks a line inside one <math>, so each term is a <math> of its own. Its leading sign is
marked as infix to keep its spacing, and brackets do not stretch, as their two ends are in different elements.
"""

from html import escape

from ledin.notation.expression import Factor, Sum, Term

EQUALS = '<mo form="infix">=</mo>'

_BREAK = "</math><math>"
_SIGNS = ('<mo form="infix">+</mo>', '<mo form="infix">−</mo>')
_OPEN, _CLOSE = '<mo stretchy="false">(</mo>', '<mo stretchy="false">)</mo>'
_SIGMA = (
    '<munderover><mo movablelimits="false">∑</mo>'
    "<mrow><mi>k</mi><mo>=</mo><mn>1</mn></mrow><mi>n</mi></munderover>"
)
_LONG = 20  # digits; the style sheet lets a longer number break across lines


def expression(terms: Sum, symbol: str = "w", lead: str = "") -> str:
    """A run of <math> elements, the first of which opens with the markup `lead`."""
    return f"<math>{lead}{_sum(terms, escape(symbol), _BREAK)}</math>"


def summation(summand: Sum, symbol: str = "w") -> str:
    return expression(summand, symbol, _SIGMA)


def _sum(terms: Sum, symbol: str, gap: str) -> str:
    if not terms:
        return "<mn>0</mn>"
    first = '<mo form="prefix">−</mo>' * terms[0].negative + _term(terms[0], symbol, gap)
    return gap.join([first, *(_SIGNS[term.negative] + _term(term, symbol, gap) for term in terms[1:])])


def _term(term: Term, symbol: str, gap: str) -> str:
    markup = _number(term.numerator) if term.numerator else ""
    if term.denominator:
        markup = f"<mfrac>{markup}{_number(term.denominator)}</mfrac>"
    for factor in term.factors:
        if markup and factor.kind == "number":
            markup += "<mo>⋅</mo>"
        elif markup and factor.kind == "call":
            markup += gap
        markup += _factor(factor, symbol, gap)
    return markup


def _factor(factor: Factor, symbol: str, gap: str) -> str:
    kind, text, inner, exponent = factor
    if kind == "call":
        markup = f"<mrow><mi>{symbol}</mi>{_OPEN}{_sum(inner, symbol, '')}{_CLOSE}</mrow>"
    elif kind == "group" and exponent:
        markup = f"<mrow>{_OPEN}{_sum(inner, symbol, '')}{_CLOSE}</mrow>"
    elif kind == "group":
        markup = _OPEN + _sum(inner, symbol, gap) + _CLOSE
    else:
        markup = _number(text) if kind == "number" else f"<mi>{text or 'i'}</mi>"
    return f"<msup>{markup}{_exponent(exponent)}</msup>" if exponent else markup


def _exponent(text: str) -> str:
    if text[0] == "-":
        return f"<mrow><mo>−</mo><mn>{text[1:]}</mn></mrow>"
    return f"<mn>{text}</mn>" if text.isdigit() else f"<mi>{text}</mi>"


def _number(digits: str) -> str:
    return f'<mn class="long">{digits}</mn>' if len(digits) > _LONG else f"<mn>{digits}</mn>"
