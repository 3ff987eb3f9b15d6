"""Expressions as MathML that wraps.

Chromium never breaks a line inside one <math>, so each term is a <math> of its own. Firefox breaks only at
the space between two of them. A leading sign is marked as infix to keep its spacing. The terms in one pair of
brackets share a <span>, which the style sheet keeps on one line where it fits. Brackets cannot stretch, as
their ends are in different elements, so those around fractions are marked as tall.

Wherever a line may break within a product, a × stands, so that the next line cannot be taken for a new term.
A long number is plain text between two <math> elements, and runs on from line to line as a word would.
"""

import re
from functools import lru_cache
from html import escape

from ledin.language.printing.printer import as_text, body_needs_brackets, enclosed_sums
from ledin.language.tree import (
    ONE,
    Expression,
    Factor,
    Term,
    alone,
    children,
    only_factor,
    sides_of_a_remainder,
    variable,
)

EQUALS = '<mo form="infix">=</mo>'

_TIMES = '<mo form="infix">×</mo>'
_BREAK = "</math> <math>" + _TIMES
_SIGNS = ('<mo form="infix">+</mo>', '<mo form="infix">−</mo>')
_MINUS = '<mo form="prefix">−</mo>'
_PLAIN = ('<mo stretchy="false">(</mo>', '<mo stretchy="false">)</mo>')
_TALL = ('<mo stretchy="false" class="tall">(</mo>', '<mo stretchy="false" class="tall">)</mo>')
_EQUALS_IN_A_LIMIT = '<mo lspace="0" rspace="0">=</mo>'
_SYMBOLS = {"imaginary": "<mi>i</mi>", "infinity": '<mi mathvariant="normal">∞</mi>', "dots": "<mo>⋯</mo>"}
_LONGEST_FRACTION = 30  # characters above or below the bar; more go into brackets that can break
_SLASH = Factor("function", "/")
_HIGH = ("fraction", "binomial", "sum", "limit", "rootsum")
_MAY_OPEN = ("group", "sum")
_GREEK = {"phi": "φ", "psi": "ψ", "pi": "π"}
_BAR = '<mo stretchy="false" lspace="0" rspace="0">|</mo>'
_LONG = 24  # digits; a longer number may not fit on a line of a phone
_WIDE = 24  # characters; a longer product may break
_WIDE_DENOMINATOR = 4  # digits; after a longer one, a bracket may start a new line


@lru_cache(maxsize=256)
def expression(terms: Expression, symbol: str = "", lead: str = "") -> str:
    """A run of <math> elements, the first of which opens with the markup `lead`.

    `symbol` is for calls that name no sequence.
    """
    return _run(terms if symbol else breakable(terms), _name(symbol or "w"), lead, "") + " "


def summation(summand: Expression, symbol: str = "w") -> str:
    return expression(summand, symbol, _sigma("k", (ONE, variable("n"))))


def word(text: str) -> str:
    return f'<mo form="infix" lspace="0.3em" rspace="0.3em">{escape(text)}</mo>'


def _name(symbol: str) -> str:
    return f'<mi class="name">{escape(symbol)}</mi>' if len(symbol) > 1 else f"<mi>{escape(symbol)}</mi>"


def _sigma(letter: str, limits: tuple[Expression, ...]) -> str:
    low, high = (_inline(limit, "") for limit in limits)
    sign = '<mo movablelimits="false" largeop="false">∑</mo>'
    return (
        f"<munderover>{sign}<mrow><mi>{letter}</mi>{_EQUALS_IN_A_LIMIT}{low}</mrow>{_row(high)}</munderover>"
    )


def breakable(terms: Expression) -> Expression:
    """Without long fractions, as no line breaks within one."""
    result = []
    for term in enclosed_sums(terms):
        if not [factor for factor in term.factors if factor.kind in ("fraction", "group", "sum")]:
            result.append(term)
            continue
        factors: list[Factor] = []
        for factor in term.factors:
            if factor.kind == "fraction" and len(as_text(factor.parts[0])) > _LONGEST_FRACTION:
                above, below = (Factor("group", inner=breakable(e)) for e in (factor.inner, *factor.parts))
                factors += [above, _SLASH, below]
            elif factor.kind == "fraction" and len(as_text(factor.inner)) > _LONGEST_FRACTION:
                top, *more = breakable(factor.inner)
                is_bare = not more and not any(top[:3])
                factors += [
                    factor._replace(inner=ONE),
                    *(top.factors if is_bare else [Factor("group", inner=(top, *more))]),
                ]
            elif _is_open(factor):
                factors.append(Factor(factor.kind, factor.text, breakable(factor.inner), (), factor.parts))
            else:
                factors.append(factor)
        result.append(Term(term.negative, term.numerator, term.denominator, tuple(factors)))
    return tuple(result)


def _run(terms: Expression, name: str, lead: str, tail: str) -> str:
    if not terms:
        return f"<math>{lead}<mn>0</mn>{tail}</math>"
    pieces = []
    for i, term in enumerate(terms):
        markup = ("" if i else lead) + _signed_coefficient(term, not i, True)
        closing = tail if i == len(terms) - 1 else ""
        factors = term.factors
        place, *later = [j for j, f in enumerate(factors) if _is_open(f)] or [-1]
        if place < 0 or (later and len(term.numerator) + sum(map(_width, factors)) <= _WIDE):
            pieces.append(_piece(markup + _factors(term, factors, name, True) + closing))
            continue
        opened, inner = factors[place], factors[place].inner
        is_sum = opened.kind == "sum"
        left, right = ("", "") if is_sum and not body_needs_brackets(inner) else _brackets(inner)
        before = markup + _factors(term, factors[:place], name, True)
        is_crowded = len(term.denominator) > _WIDE_DENOMINATOR or any(
            f.kind == "fraction" and f.parts[0][0].factors for f in factors[:place]
        )
        if is_crowded and not is_sum:
            pieces.append(_piece(before))
            before = _TIMES
        before += _sigma(opened.text, opened.parts) if is_sum else ""
        stop = later[0] if later else len(factors)
        after = _factors(inner[-1], factors[place + 1 : stop], name, True, True) + ("" if later else closing)
        pieces.append(f"<span>{_run(inner, name, before + left, right + after)}</span>")
        if later:
            joint = "" if factors[stop - 1] == _SLASH else _TIMES
            pieces.append(_run((Term(False, "", "", factors[stop:]),), name, joint, closing))
    return " ".join(pieces)


def _piece(markup: str) -> str:
    """One term. If it holds a long number, a <span> keeps the next term from starting beside its lines."""
    piece = f"<math>{markup}</math>".replace("<math></math>", "")
    return f"<span>{piece}</span>" if '<span class="long">' in piece else piece


@lru_cache(maxsize=1024)
def _width(factor: Factor) -> int:
    """About how many characters it takes up."""
    if factor.kind in ("fraction", "binomial"):
        return 2 + max(len(as_text(side, "w")) for side in (factor.inner, *factor.parts))
    return len(re.sub(r"[ *^]", "", as_text(alone(factor), "w"))) if factor != _SLASH else 1


def _is_open(factor: Factor) -> bool:
    """Whether a line may break within it."""
    return factor.kind in _MAY_OPEN and not factor.exponent


def _signed_coefficient(term: Term, is_first: bool, may_break: bool = False) -> str:
    sign = _MINUS * term.negative if is_first else _SIGNS[term.negative]
    if may_break and max(len(term.numerator), len(term.denominator)) > _LONG:
        numbers = (_running(digits) for digits in (term.numerator, term.denominator) if digits)
        return sign + "<mo>/</mo>".join(numbers) + (_TIMES if term.factors else "")
    if term.denominator:
        return f"{sign}<mfrac>{_number(term.numerator)}{_number(term.denominator)}</mfrac>"
    dot = "<mo>⋅</mo>" if term.numerator == "0" and term.factors else ""
    return sign + _number(term.numerator) + dot if term.numerator else sign


def _running(digits: str) -> str:
    return f'</math><span class="long">{digits}</span><math>' if len(digits) > _LONG else _number(digits)


def _factors(
    previous: Term, factors: tuple[Factor, ...], name: str, may_break: bool = False, is_closed: bool = False
) -> str:
    """`previous` holds the number that stands before them, within a bracket if that `is_closed`."""
    width = min(max(len(previous.numerator), len(previous.denominator)), _LONG + 1)
    return _after_a_number(width, factors, name, may_break, is_closed) if factors else ""


@lru_cache(maxsize=2048)
def _after_a_number(
    width: int, factors: tuple[Factor, ...], name: str, may_break: bool, is_closed: bool
) -> str:
    markup, has_number = "", width > 0
    has_times = may_break and width > _LONG and not is_closed
    if may_break and width > _LONG:
        width = 0
    for factor in factors:
        own = (
            _width(factor) + (len(name) - 1) * (factor.kind == "call" and not factor.text) if may_break else 0
        )
        if may_break and width and width + own > _WIDE and factor != _SLASH:
            markup, width = markup + _BREAK, 0
        elif factor.kind == "number" and (markup or (has_number and not has_times)):
            markup += "<mo>⋅</mo>"
        markup += _factor(factor, name)
        width += own
    return markup


@lru_cache(maxsize=1024)
def _factor(factor: Factor, name: str) -> str:
    kind, text, inner, exponent, parts = factor
    if factor == _SLASH:
        return "<mo>/</mo>"
    if kind == "letter":
        base = f"<mi>{text}</mi>"
    elif kind == "number":
        base = _number(text)
    elif kind == "function" and text in _GREEK:
        base = f"<mi>{_GREEK[text]}</mi>"
    elif kind == "function" and text == "sqrt":
        base = f"<msqrt>{_inline(inner, name)}</msqrt>"
    elif kind == "function" and text == "abs":
        base = f"<mrow>{_BAR}{_inline(inner, name)}{_BAR}</mrow>"
    elif kind == "function" and text == "mod":
        dividend, modulus = sides_of_a_remainder(factor)
        base = f"<mrow>{_bracketed(dividend, name, word('mod') + _inline(modulus, name))}</mrow>"
    elif kind == "root":
        base = f"<mrow>{_name('root')}{_bracketed(inner, name)}</mrow>"
    elif kind in ("limit", "rootsum"):
        under = (
            _inline(parts[0], name) + _EQUALS_IN_A_LIMIT + "<mn>0</mn>"
            if parts
            else f"<mi>{text}</mi><mo>→</mo>{_SYMBOLS['infinity']}"
        )
        sign = f'<mo movablelimits="false" largeop="false">{"∑" if parts else "lim"}</mo>'
        base = f"<munder>{sign}<mrow>{under}</mrow></munder>"
        base += (_bracketed if body_needs_brackets(inner) else _inline)(inner, name)
        base = f"<mrow>{base}</mrow>"
    elif kind in ("call", "function", "group"):
        head = "" if kind == "group" else _name(text) if text else name
        more = "".join("<mo>,</mo>" + _inline(part, name) for part in parts)
        base = f"<mrow>{head}{_bracketed(inner, name, more)}</mrow>" if inner or kind != "function" else head
    elif kind == "fraction":
        base = f"<mfrac>{_row(_inline(inner, name))}{_row(_inline(parts[0], name))}</mfrac>"
    elif kind == "binomial":
        column = f"{_row(_inline(inner, name))}{_row(_inline(parts[0], name))}"
        base = f'<mrow>{_TALL[0]}<mfrac linethickness="0">{column}</mfrac>{_TALL[1]}</mrow>'
    elif kind == "floor":
        base = f'<mrow><mo stretchy="false">⌊</mo>{_slashed(inner, name)}<mo stretchy="false">⌋</mo></mrow>'
    elif kind == "sum":
        base = _sigma(text, parts) + (_bracketed if body_needs_brackets(inner) else _inline)(inner, name)
    else:
        base = _SYMBOLS[kind]
    return f"<msup>{base}{_row(_inline(exponent, name))}</msup>" if exponent else base


def _inline(terms: Expression, name: str) -> str:
    """A short sum that is never broken, such as an index or a weight."""
    listed = enumerate(enclosed_sums(terms))
    return (
        "".join(_signed_coefficient(t, not i) + _factors(t, t.factors, name) for i, t in listed)
        or "<mn>0</mn>"
    )


def _slashed(terms: Expression, name: str) -> str:
    """A fraction on one line, as in ⌊n/2⌋."""
    factor = only_factor(terms)
    if factor is None or factor.kind != "fraction":
        return _inline(terms, name)
    sides = (
        _inline(side, name) if as_text(side).isalnum() else _bracketed(side, name)
        for side in children(factor)[::2]
    )
    return '<mo lspace="0" rspace="0">/</mo>'.join(sides)


def _row(markup: str) -> str:
    return markup if markup.count("<") == 2 else f"<mrow>{markup}</mrow>"


def _bracketed(terms: Expression, name: str, more: str = "") -> str:
    left, right = _brackets(terms)
    return left + _inline(terms, name) + more + right


def _brackets(terms: Expression) -> tuple[str, str]:
    return _TALL if _has_fraction(terms) else _PLAIN


def _has_fraction(terms: Expression) -> bool:
    return any(
        term.denominator
        or any(
            f.kind in _HIGH or (f.kind != "floor" and f.inner and _has_fraction(f.inner))
            for f in term.factors
        )
        for term in terms
    )


def _number(digits: str) -> str:
    return f'<mn><span class="long">{digits}</span></mn>' if len(digits) > _LONG else f"<mn>{digits}</mn>"
