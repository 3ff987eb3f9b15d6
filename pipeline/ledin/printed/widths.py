"""About how wide TeX sets a formula, in halves of an em.

That is one digit. Each estimate errs on the wide side. Widths are added by fsum, as `sum` rounds
otherwise from Python 3.12 on, and a browser must lay a table out as the command does.
"""

from math import fsum

from ledin.caches import memoised
from ledin.formulas.tree import Expression, Factor, Term
from ledin.printed.headings import Heading

_SIGN = 2.5  # + or −, with the space around it
_BARE_SIGN = 1.6  # the same in front of a formula, or in a script
_BRACKET = 0.9
_DOT = 1.5
_BESIDE_A_BAR = 0.5
_SCRIPT = 0.82  # the size of an exponent or an index
_SMALL_LETTER = 1.25
_WIDE_LETTER = 1.8  # a capital, m or w
_SIGMA = 4.0
UNBROKEN_DIGITS = 30  # a longer number may break after each ten digits
_DIGITS_IN_A_GROUP = 10


@memoised(1024)
def width(e: Expression, in_a_script: bool = False) -> float:
    """Return the width on one line."""
    if not e:
        return 1
    signs = (len(e) - 1) * (_BARE_SIGN if in_a_script else _SIGN)
    return signs + (_BARE_SIGN if e[0].negative else 0) + fsum(map(_term, e))


def widest_piece(e: Expression) -> float:
    """Return the widest stretch in which no line can break.

    A line breaks after a sign, and in a long number.
    """
    return max((_BARE_SIGN + _widest_in(term) + _SIGN for term in e), default=1)


def heading_width(heading: Heading) -> float:
    if heading.exponent is not None:
        return _SMALL_LETTER + _SCRIPT * len(str(heading.exponent))
    return fsum(_letter(sign) if sign.isalpha() else _BRACKET for sign in heading.title("text")) + 1


def _widest_in(term: Term) -> float:
    brackets = [factor for factor in term.factors if factor.kind == "group" and not factor.exponent]
    if max(len(term.numerator), len(term.denominator)) > UNBROKEN_DIGITS:
        term = term._replace(numerator="0" * (_DIGITS_IN_A_GROUP + 1), denominator="")
    outside = _term(term._replace(factors=tuple(factor for factor in term.factors if factor not in brackets)))
    inside = (_BRACKET + max(map(_widest_in, bracket.inner)) for bracket in brackets)
    return outside + fsum(inside)


def _term(term: Term) -> float:
    number: float = len(term.numerator)
    if term.denominator:
        is_slashed = max(len(term.numerator), len(term.denominator)) > UNBROKEN_DIGITS
        above, below = len(term.numerator), len(term.denominator)
        number = above + 1 + below if is_slashed else max(above, below) + _BESIDE_A_BAR
    return number + fsum(map(_factor, term.factors))


@memoised(1024)
def _factor(factor: Factor) -> float:
    """Return the width of one factor with its exponent."""
    exponent = _SCRIPT * width(factor.exponent, in_a_script=True) if factor.exponent else 0
    match factor.kind:
        case "call":
            return fsum(map(_letter, factor.text)) + max(
                _SCRIPT * width(factor.inner, in_a_script=True), exponent
            )
        case "group":
            return 2 * _BRACKET + width(factor.inner) + exponent
        case "fraction":
            return max(width(factor.inner), width(factor.parts[0])) + _BESIDE_A_BAR
        case "number":
            return _DOT + len(factor.text) + exponent
        case "sum":
            return _SIGMA + width(factor.inner)
    return _letter(factor.text or "i") + exponent


def _letter(name: str) -> float:
    return _SMALL_LETTER if name.isascii() and name.islower() and name not in "mw" else _WIDE_LETTER
