"""Expressions as MathML that wraps.

Chromium never breaks a line inside one <math>, so each term is a <math> of its own. Its leading sign is
marked as infix to keep its spacing. The terms in one pair of brackets share a <span>, which the style sheet
keeps on one line where it fits. Brackets cannot stretch, as their ends are in different elements, so those
around fractions are marked as tall.
"""

from html import escape

from ledin.notation.expression import Factor, Sum, Term

EQUALS = '<mo form="infix">=</mo>'

_BREAK = "</math><math>"
_SIGNS = ('<mo form="infix">+</mo>', '<mo form="infix">−</mo>')
_MINUS = '<mo form="prefix">−</mo>'
_PLAIN = ('<mo stretchy="false">(</mo>', '<mo stretchy="false">)</mo>')
_TALL = ('<mo stretchy="false" class="tall">(</mo>', '<mo stretchy="false" class="tall">)</mo>')
_SIGMA = (
    '<munderover><mo movablelimits="false" largeop="false">∑</mo>'
    '<mrow><mi>k</mi><mo lspace="0" rspace="0">=</mo><mn>1</mn></mrow><mi>n</mi></munderover>'
)
_LONG = 18  # digits; the style sheet lets a longer number break across lines
_WIDE = 8  # digits; on a phone, a longer number and the w(…) after it may need a line each


def expression(terms: Sum, symbol: str = "w", lead: str = "") -> str:
    """A run of <math> elements, the first of which opens with the markup `lead`."""
    name = f'<mi class="name">{escape(symbol)}</mi>' if len(symbol) > 1 else f"<mi>{escape(symbol)}</mi>"
    return _run(terms, name, lead, "")


def summation(summand: Sum, symbol: str = "w") -> str:
    return expression(summand, symbol, _SIGMA)


def _run(terms: Sum, name: str, lead: str, tail: str) -> str:
    if not terms:
        return f"<math>{lead}<mn>0</mn>{tail}</math>"
    pieces = []
    for i, term in enumerate(terms):
        markup = ("" if i else lead) + _signed_coefficient(term, not i)
        closing = tail if i == len(terms) - 1 else ""
        factors = term.factors
        place = next((j for j, f in enumerate(factors) if f.kind == "group" and not f.exponent), None)
        if place is None:
            pieces.append(f"<math>{markup}{_factors(term, factors, name)}{closing}</math>")
            continue
        inner = factors[place].inner
        left, right = _brackets(inner)
        before, after = _factors(term, factors[:place], name), _factors(inner[-1], factors[place + 1 :], name)
        pieces.append(f"<span>{_run(inner, name, markup + before + left, right + after + closing)}</span>")
    return "".join(pieces)


def _signed_coefficient(term: Term, is_first: bool) -> str:
    sign = _MINUS * term.negative if is_first else _SIGNS[term.negative]
    if term.denominator:
        return f"{sign}<mfrac>{_number(term.numerator)}{_number(term.denominator)}</mfrac>"
    return sign + _number(term.numerator) if term.numerator else sign


def _factors(previous: Term, factors: tuple[Factor, ...], name: str) -> str:
    """`previous` holds the number that stands just before them."""
    markup, crowded = "", max(len(previous.numerator), len(previous.denominator)) > _WIDE
    for kind, text, inner, exponent in factors:
        if kind == "call":
            markup += _BREAK * crowded
            base, crowded = f"<mrow>{name}{_bracketed(inner, name)}</mrow>", True
        elif kind == "group":
            base = f"<mrow>{_bracketed(inner, name)}</mrow>"
        elif kind == "number":
            markup += "<mo>⋅</mo>" * bool(markup or previous.numerator)
            base = _number(text)
        else:
            base = f"<mi>{text or 'i'}</mi>"
        markup += f"<msup>{base}{_exponent(exponent)}</msup>" if exponent else base
    return markup


def _bracketed(terms: Sum, name: str) -> str:
    """A short sum that is never broken, such as an index or a weight."""
    left, right = _brackets(terms)
    pieces = (_signed_coefficient(t, not i) + _factors(t, t.factors, name) for i, t in enumerate(terms))
    return left + ("".join(pieces) or "<mn>0</mn>") + right


def _brackets(terms: Sum) -> tuple[str, str]:
    return _TALL if _has_fraction(terms) else _PLAIN


def _has_fraction(terms: Sum) -> bool:
    return any(term.denominator or any(_has_fraction(f.inner) for f in term.factors) for term in terms)


def _exponent(text: str) -> str:
    if text[0] == "-":
        return f"<mrow><mo>−</mo><mn>{text[1:]}</mn></mrow>"
    return f"<mn>{text}</mn>" if text.isdigit() else f"<mi>{text}</mi>"


def _number(digits: str) -> str:
    return f'<mn><span class="long">{digits}</span></mn>' if len(digits) > _LONG else f"<mn>{digits}</mn>"
