"""The TeX of our own written pages as MathML, split into terms as the printed formulas are."""

import html
import re
from xml.etree.ElementTree import Element, fromstring

from math_core import LatexToMathML

_CONVERTER = LatexToMathML(fancy_error=False)
_OPENS_WITH_A_SIGN = re.compile(r"\s*([-+=]|\\(equiv|sim|times|ne|ge|le)\b)")
# Widths in em.
_SCRIPT = 0.75
_SIGN = 1.3
_WIDTHS = {**dict.fromkeys("+−=≠≥≤≡∼×", _SIGN), "∑": 1.7, "m": 0.9, "\u2061": 0.0}


def tex_markup(tex: str, is_display: bool) -> str:
    """Return one <math> for each part between two @, where a line may break."""
    first, *rest = (part for part in tex.split("@") if part.strip())
    # With nothing before it, a sign would lose its space.
    continued = ("{}" + part if _OPENS_WITH_A_SIGN.match(part) else part for part in rest)
    return " ".join(_converted(part, is_display) for part in (first, *continued))


def tex_width(tex: str) -> float:
    """Return about how many em a formula takes on one line, as a display."""
    return _width(fromstring(_converted(tex.replace("@", ""), is_display=True)))


def _converted(tex: str, is_display: bool) -> str:
    markup = _CONVERTER.convert_with_local_state(tex, displaystyle=is_display)
    markup = markup.replace('<math display="block">', "<math>")  # the pieces of a display share their line
    markup = markup.replace("&ApplyFunction;", html.unescape("&ApplyFunction;"))
    markup = markup.replace("<math><mrow></mrow><mo", '<math><mo form="infix"')
    return markup.replace("\ufe00", "")  # it asks for the script letters that our font has anyway


def _width(node: Element) -> float:
    """Return about the width of an element of MathML, in em."""
    widths = list(map(_width, node))
    match node.tag:
        case "mfrac":
            return max(widths) + 0.3
        case "munderover":
            return max(widths[0], *(_SCRIPT * limit for limit in widths[1:])) + 0.2
        case "msub" | "msup" | "msubsup":
            return widths[0] + _SCRIPT * max(widths[1:])
        case "mspace":
            return float(node.get("width", "0").removesuffix("em"))
        case "msqrt":
            return sum(widths) + 0.9
    if node.get("lspace") == node.get("rspace") == "0":
        return 0.8
    return sum(widths) + sum(_WIDTHS.get(sign, 0.8 if sign.isupper() else 0.55) for sign in node.text or "")
