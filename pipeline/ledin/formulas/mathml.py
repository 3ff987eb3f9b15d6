"""Expressions as MathML that wraps, with the terms of sequences in subscripts.

Chromium never breaks a line inside one <math>, so each term is a <math> of its own. Firefox breaks only at
the space between two of them. A leading sign is marked as infix to keep its spacing. The terms in one pair of
brackets share a <span>, which the style sheet keeps on one line where it fits. Such brackets cannot stretch
to their content, as their ends are in different elements, so around fractions they get a fixed larger size.

Wherever a line may break within a product, a × stands, so that the next line cannot be taken for a new term.
A long number is plain text between two <math> elements. Its term is a <span class="whole">, which moves to
the next line whole, and breaks, with a mark, only if it is wider than a line.
"""

import re
from html import escape

from ledin.caches import memoised
from ledin.formulas.breaks import SLASH, breakable, is_open
from ledin.formulas.printer import as_text, body_needs_brackets, enclosed_sums
from ledin.formulas.tree import (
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
_FIRST_SIGNS = ("", '<mo form="prefix">−</mo>')
_PLAIN = ('<mo stretchy="false">(</mo>', '<mo stretchy="false">)</mo>')
_TALL = ('<mo minsize="2em" maxsize="2em">(</mo>', '<mo minsize="2em" maxsize="2em">)</mo>')
_STRETCHED = ("<mo>(</mo>", "<mo>)</mo>")
_TIGHT = '<mo lspace="0" rspace="0">'
_EQUALS_IN_A_LIMIT = _TIGHT + "=</mo>"
_SYMBOLS = {"imaginary": "<mi>i</mi>", "infinity": '<mi mathvariant="normal">∞</mi>', "dots": "<mo>⋯</mo>"}
_HIGH = ("fraction", "binomial", "sum", "limit", "rootsum")
_GREEK = {"phi": "φ", "psi": "ψ", "pi": "π"}
_BAR = '<mo stretchy="{}" lspace="0" rspace="0">|</mo>'
_LONG = 20  # digits; a longer number may not fit on a line of a phone
_WIDE = 24  # characters; a longer product may break
_WIDE_DENOMINATOR = 4  # digits; after a longer one, a bracket may start a new line


@memoised(256)
def expression(terms: Expression, symbol: str = "", lead: str = "", tail: str = "") -> str:
    """A run of <math> elements, which opens with the markup `lead` and ends with `tail`.

    `symbol` is for calls that name no sequence.
    """
    return _run(terms if symbol else breakable(terms), _name(symbol or "w"), lead, tail) + " "


def summation(summand: Expression, symbol: str = "w") -> str:
    return expression(summand, symbol, _sigma("k", (ONE, variable("n"))))


def word(text: str) -> str:
    return f'<mo form="infix" lspace="0.3em" rspace="0.3em">{escape(text)}</mo>'


def applied(letter: str, index: str, *arguments: int | str) -> str:
    """A polynomial or a constant of the tables, such as P₁(3, n). Without arguments it is the bare name."""
    name = f"<msub><mi>{letter}</mi><mn>{index}</mn></msub>" if index else f"<mi>{letter}</mi>"
    listed = "<mo>,</mo>".join(
        _number(str(one)) if isinstance(one, int) else f"<mi>{one}</mi>" for one in arguments
    )
    return name + (listed and _PLAIN[0] + listed + _PLAIN[1])


def numeral(text: str) -> str:
    """A number outside a formula, such as -3/2. Like one within, it breaks only with a mark."""
    text = escape(text).replace("-", "−")
    return f'<span class="whole"><span class="long">{text}</span></span>' if len(text) > _LONG else text


def _name(symbol: str) -> str:
    return f'<mi class="name">{escape(symbol)}</mi>' if len(symbol) > 1 else f"<mi>{escape(symbol)}</mi>"


def _is_markup(factor: Factor) -> bool:
    """Return whether a letter is given as markup, as the heading P₁(m, n) is in the caption of a table."""
    return factor.kind == "letter" and factor.text.startswith("<")


def _sigma(letter: str, limits: tuple[Expression, ...]) -> str:
    low, high = (_script(limit, "") for limit in limits)
    return f"<munderover><mo>∑</mo><mrow><mi>{letter}</mi>{_EQUALS_IN_A_LIMIT}{low}</mrow>{high}</munderover>"


def _run(terms: Expression, name: str, lead: str, tail: str) -> str:
    """Return the terms as <math> elements with spaces between them, after `lead` and before `tail`."""
    if not terms:
        return f"<math>{lead}<mn>0</mn>{tail}</math>"
    pieces = []
    for i, term in enumerate(terms):
        opening = ("" if i else lead) + _signed_coefficient(term, is_first=not i, may_break=True)
        closing = tail if i == len(terms) - 1 else ""
        brackets = [j for j, factor in enumerate(term.factors) if is_open(factor)]
        if not brackets or (len(brackets) > 1 and _is_narrow(term)):
            pieces.append(_piece(opening + _factors(term, term.factors, name, may_break=True) + closing))
        else:
            pieces += _around_a_bracket(term, brackets, name, opening, closing)
    return " ".join(pieces)


def _is_narrow(term: Term) -> bool:
    return len(term.numerator) + sum(map(_width, term.factors)) <= _WIDE


def _around_a_bracket(term: Term, brackets: list[int], name: str, opening: str, closing: str) -> list[str]:
    """Return the pieces of a term whose first bracket or sum may break. `brackets` has the places of all."""
    factors = term.factors
    place, *later = brackets
    opened = factors[place]
    is_sum = opened.kind == "sum"
    left, right = ("", "") if is_sum and not body_needs_brackets(opened.inner) else _brackets(opened.inner)
    pieces = []
    before = opening + _factors(term, factors[:place], name, may_break=True)
    if is_sum:
        before += _sigma(opened.text, opened.parts)
    elif _is_crowded(term, factors[:place]):
        pieces.append(_piece(before.removesuffix(_BREAK)))
        before = _TIMES
    stop = later[0] if later else len(factors)
    after = _factors(opened.inner[-1], factors[place + 1 : stop], name, may_break=True, is_closed=True)
    if not later:
        after += closing
    pieces.append(f"<span>{_run(opened.inner, name, before + left, right + after)}</span>")
    if later:
        joint = "" if factors[stop - 1] == SLASH else _TIMES
        pieces.append(_run(alone(*factors[stop:]), name, joint, closing))
    return pieces


def _is_crowded(term: Term, before: tuple[Factor, ...]) -> bool:
    """Return whether a fraction before a bracket is so wide that the bracket may start a new line."""
    has_letters_below = any(f.kind == "fraction" and f.parts[0][0].factors for f in before)
    return len(term.denominator) > _WIDE_DENOMINATOR or has_letters_below


def _piece(markup: str) -> str:
    """One term. A bracket that follows a long number is text too, as no line starts with such a bracket."""
    term = f"<math>{markup}</math>".replace(f"</span><math>{_PLAIN[1]}", "</span><span>)</span><math>")
    if '</math><span class="long">' not in term:
        return term
    parts = (part.replace("<math></math>", "") for part in re.split("(?<=</math>) ", term))
    return " ".join(part if _is_one_math(part) else f'<span class="whole">{part}</span>' for part in parts)


def _is_one_math(markup: str) -> bool:
    return markup.count("<math>") == 1 and markup.startswith("<math>") and markup.endswith("</math>")


@memoised(1024)
def _width(factor: Factor) -> int:
    """About how many characters it takes up."""
    if _is_markup(factor):
        return len(re.sub("<[^>]*>", "", factor.text))
    if factor.kind in ("fraction", "binomial"):
        return 2 + max(len(as_text(side, "w")) for side in (factor.inner, *factor.parts))
    if factor.kind == "call":
        return len(factor.text or "w") + len(re.sub(r"[ *^]", "", as_text(factor.inner))) * 3 // 4
    return len(re.sub(r"[ *^]", "", as_text(alone(factor), "w"))) if factor != SLASH else 1


def _signed_coefficient(term: Term, is_first: bool, may_break: bool = False) -> str:
    sign = (_FIRST_SIGNS if is_first else _SIGNS)[term.negative]
    if may_break and max(len(term.numerator), len(term.denominator)) > _LONG:
        if not term.denominator:
            return sign + _running(term.numerator)
        below = "</math> <math><mo>/</mo>" + _running(term.denominator)
        return sign + _running(term.numerator) + below + (_BREAK if term.factors else "")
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
    has_times = may_break and width > _LONG and bool(previous.denominator) and not is_closed
    return _after_a_number(width, factors, name, may_break, has_times) if factors else ""


@memoised(2048)
def _after_a_number(
    width: int, factors: tuple[Factor, ...], name: str, may_break: bool, has_times: bool
) -> str:
    """Return a product that follows a number of this width, which may break wherever it has grown wide."""
    needs_a_dot = width > 0 and not has_times  # before a factor that is a number
    if may_break and width > _LONG:  # that number ends its own line
        width = 0
    markup = ""
    for factor in factors:
        own = _width_with(factor, name) if may_break else 0
        stays = factor == SLASH or (factor.kind == "letter" and not markup)  # with its coefficient
        if may_break and width and width + own > _WIDE and not stays:
            markup += _BREAK
            width = 0
        elif factor.kind == "number" and (markup or needs_a_dot):
            markup += "<mo>⋅</mo>"
        markup += _factor(factor, name)
        width += own
    return markup


def _width_with(factor: Factor, name: str) -> int:
    """Return its width where the markup `name` stands for a sequence that it does not name itself."""
    if factor.kind == "call" and not factor.text:
        return _width(factor) - len("w") + len(re.sub("<[^>]*>", "", name))
    return _width(factor)


@memoised(1024)
def _factor(factor: Factor, name: str) -> str:
    if factor == SLASH:
        return "<mo>/</mo>"
    exponent = _script(factor.exponent, name) if factor.exponent else ""
    if factor.kind == "call":
        scripts = (_name(factor.text) if factor.text else name) + _script(factor.inner, name)
        return f"<msubsup>{scripts}{exponent}</msubsup>" if exponent else f"<msub>{scripts}</msub>"
    base = _base(factor, name)
    return f"<msup>{base}{exponent}</msup>" if exponent else base


def _base(factor: Factor, name: str) -> str:
    """Return a factor other than a sequence's term, without its exponent."""
    kind, text, inner, _, parts = factor
    match kind:
        case "letter":
            return text if _is_markup(factor) else f"<mi>{text}</mi>"
        case "number":
            return _number(text)
        case "group":
            return _bracketed(inner, name)
        case "function":
            return _function(factor, name)
        case "root":
            return f"<mrow>{_name('root')}{_bracketed(inner, name)}</mrow>"
        case "fraction":
            return f"<mfrac>{_above_and_below(factor, name)}</mfrac>"
        case "binomial":
            column = f'<mfrac linethickness="0">{_above_and_below(factor, name)}</mfrac>'
            return f"<mrow><mo>(</mo>{column}<mo>)</mo></mrow>"
        case "floor":
            return (
                f'<mrow><mo stretchy="false">⌊</mo>{_slashed(inner, name)}<mo stretchy="false">⌋</mo></mrow>'
            )
        case "sum":
            return _sigma(text, parts) + _body(inner, name)
        case "limit":
            sign = '<mo movablelimits="true" lspace="0" rspace="0.17em">lim</mo>'
            return _with_a_condition(
                sign, f"<mi>{text}</mi>{_TIGHT}→</mo>{_SYMBOLS['infinity']}", inner, name
            )
        case "rootsum":
            equation = _script(parts[0], name) + _EQUALS_IN_A_LIMIT + "<mn>0</mn>"
            return _with_a_condition("<mo>∑</mo>", equation, inner, name)
    return _SYMBOLS[kind]


def _function(factor: Factor, name: str) -> str:
    """Return a named constant such as φ, or a function with its arguments."""
    inner = factor.inner
    if factor.text in _GREEK:
        return f"<mi>{_GREEK[factor.text]}</mi>"
    if factor.text == "sqrt":
        return f"<msqrt>{_inline(inner, name)}</msqrt>"
    if factor.text == "abs":
        bar = _BAR.format("true" if _has_fraction(inner) else "false")
        return f"<mrow>{bar}{_inline(inner, name)}{bar}</mrow>"
    if factor.text == "mod":
        dividend, modulus = sides_of_a_remainder(factor)
        return _bracketed(dividend, name, word("mod") + _inline(modulus, name))
    title, semicolon, _ = factor.text.partition(";")
    more = "".join(f"<mo>{semicolon or ','}</mo>" + _inline(part, name) for part in factor.parts)
    return f"<mrow>{_name(title)}{_bracketed(inner, name, more)}</mrow>" if inner else _name(title)


def _above_and_below(factor: Factor, name: str) -> str:
    return _row(_inline(factor.inner, name)) + _row(_inline(factor.parts[0], name))


def _body(terms: Expression, name: str) -> str:
    return _bracketed(terms, name) if body_needs_brackets(terms) else _inline(terms, name)


def _with_a_condition(sign: str, condition: str, body: Expression, name: str) -> str:
    return f"<mrow><munder>{sign}<mrow>{condition}</mrow></munder>{_body(body, name)}</mrow>"


def _inline(terms: Expression, name: str) -> str:
    """A short sum that is never broken, such as an index or a weight."""
    listed = enumerate(enclosed_sums(terms))
    return (
        "".join(_signed_coefficient(t, not i) + _factors(t, t.factors, name) for i, t in listed)
        or "<mn>0</mn>"
    )


def _script(terms: Expression, name: str) -> str:
    """An index, an exponent or a limit. As in TeX, its signs have no space around them."""
    return _row(_inline(terms, name).replace('<mo form="infix">', _TIGHT))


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
    left, right = _STRETCHED if _has_fraction(terms) else _PLAIN
    return f"<mrow>{left}{_inline(terms, name)}{more}{right}</mrow>"


def _brackets(terms: Expression) -> tuple[str, str]:
    return _TALL if _has_fraction(terms) else _PLAIN


def _has_fraction(terms: Expression) -> bool:
    return any(
        term.denominator
        or any(
            f.kind in _HIGH or (f.kind not in ("floor", "call") and f.inner and _has_fraction(f.inner))
            for f in term.factors
        )
        for term in terms
    )


def _number(digits: str) -> str:
    return f"<mn>{numeral(digits)}</mn>"
