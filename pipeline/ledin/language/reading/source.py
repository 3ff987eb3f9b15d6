"""Typed text in one spelling: without the dressing of LaTeX, and with Unicode's signs written out.

Each character remembers where it stood, so that an error can point at what was typed.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from html import unescape
from itertools import accumulate
from typing import TypeAlias

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.errors import InputError, LimitError

MAX_CHARACTERS = 10_000
_SHOWN = 35  # characters on each side of the caret
_END = r"(?![A-Za-z])"  # of a command's name
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉʰʲᵏᵐᵖʳˢᵗˣ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ"

Rewrite: TypeAlias = tuple[str, str | Callable[[re.Match[str]], str]]

# Each pattern with what it becomes, in order. A new line stands wherever one formula may end and the next
# begin.
_REWRITES: list[Rewrite] = [
    (r"""^\s*"([^"]*)"\s*$|^\s*'([^']*)'\s*$|^\s*`+([^`]*)`+\s*$""", r"\1\2\3"),
    # Only TeX passes over these. Elsewhere & joins two claims or two numbers, and ~ is a relation.
    (r"(?<=[\w)\]}])\s*&+\s*(?![a-z]+;)(?=[\w(\[{])", lambda m: m[0] if _is_tex(m.string) else " and "),
    (r"~(?==[^~])|(?<=\s)~(?!=)", lambda m: m[0] if _is_tex(m.string) else "∼"),
    (
        r"([A-Za-z])\s*([_(\[][^=]{1,7}?)\s*=\s*\\begin\s*\{cases\}([\s\S]*?)\\end\s*\{cases\}",
        lambda m: _cases(*m.groups()),
    ),
    (r"\\(?:tag\*?|label)\s*\{[^{}]*\}|\\(?:begin|end)\s*\{(?:array\}\s*\{[lcr]+|[a-z]+\*?)\}", "\n"),
    (r"(?i)</?(?:math|p|br)\s*/?>|\[/?(?:i?tex|math|latex|imath)\]", "\n"),
    (r"(?i)\[/?[biu]\](?=[\s\S]*\[/[biu]\])(?<![A-Za-z]...)|\[/[biu]\]|</?(?:[biu]|em|strong)>|[▒]", " "),
    (r"(?i)[<\[]sub[>\]]", "_{"),
    (r"(?i)[<\[]sup[>\]]", "^{"),
    (r"(?i)[<\[]/su[bp][>\]]", "}"),
    (
        r"&(?:lt|gt|le|ge|ne|minus|times|phi|radic|sum|nbsp|amp|equiv|infin);",
        lambda m: _plain(unescape(m[0])),
    ),
    (r"\\(plus|minus|equal)(?:\s*\{\})?", lambda m: {"plus": "+", "minus": "-", "equal": "="}[m[1]]),
    (r"\\(?:color|hspace\*?)\s*\{[^{}]*\}|\\(?:(?:black)?square|qed|space)\b", " "),
    (r"\\(?:stackrel|overset)\s*\{?\?\}?\s*(?:\{=\}|=)|≟|:=", "="),
    (r"\\\\(?=[\s&$]*(?:[=+-]|\\\]|$))", " "),
    (r"\\\\", ";"),
    (rf"\\q?quad{_END}|\\[][()]|[$&]", "\n"),
    (r"\\(?:left|right)\.|\\[,;:! \n]|~", " "),
    (
        rf"\\(?:left|right|[bB]igg?[lrm]?|(?:no)?limits|(?:display|text|script)style|ds|mathop|nonumber"
        rf"|notag|boxed|paren|substack|mathcal|[lL]arge|small|rm){_END}",
        "",
    ),
    (
        r"\\(?:mathit|mathrm|mathbf|operatorname|text(?:rm|it|bf)?|[mh]box)\s*\{((?:[^{}]|\{[^{}]*\})*)\}",
        r" \1 ",
    ),
    (r"\{\s*([A-Za-z]+)\s*\}(?=\s*_)", r"\1"),
    (r"\\\{|〖", "("),
    (r"\\\}|〗", ")"),
    (
        rf"\\(?:wide)?(?:hat|bar|overline)\s*(?:\\(?:var)?phi{_END}|\{{\s*\\(?:var)?phi\s*\}})|\\psi{_END}|ψ|φ\u0302",
        " psi ",
    ),
    (rf"\\alpha{_END}|\balpha\b|α", " alpha "),
    (rf"\\beta{_END}|\bbeta\b|β", " beta "),
    (r"(?<![\\A-Za-z])frac(?=\s*\{)", r"\\frac"),
    (rf"\\(?:sum|Sigma){_END}|[Σ∑]", " sum "),
    (rf"\\infty{_END}|∞", " inf "),
    (rf"\\(?:var)?[pP]hi{_END}|[φϕΦ]", " phi "),
    (rf"\\pi{_END}|π", " pi "),
    (rf"\\[dtc]frac{_END}", r"\\frac"),
    (rf"\\[dt]binom{_END}", r"\\binom"),
    (rf"\\(?:[lc]dots|dots[bcm]?){_END}|⋯", "…"),
    (r"\.{3,}|\.(?: \.){2,}|[·⋅](?:\s*[·⋅]){2,}|(?:\\cdot\s*){3}", "…"),
    (r"\*\*", "^"),
    (rf"\\(?:cdot|times|ast){_END}|[·⋅×∗∙]", "*"),
    (rf"\\div{_END}|[÷⁄∕]", "/"),
    (rf"\\(?:Longleftrightarrow|Leftrightarrow|leftrightarrow|iff){_END}|<=+>|[⇔⟺↔]", " iff "),
    (rf"\\(?:Longrightarrow|Rightarrow|implies){_END}|=+>|[⇒⟹]", " implies "),
    (rf"\\(?:to|rightarrow|longrightarrow){_END}|-+>|⟶", "→"),
    (rf"\\not\s*(?:\\equiv{_END}|=)|\\neq?{_END}|(?<=\s)!=|=/=|<>|≢", "≠"),
    (rf"\\equiv{_END}", "≡"),
    (rf"\\nmid{_END}|\\not\s*(?:\\mid{_END}|\|)", "∤"),
    (rf"\\(?:mid|divides){_END}", "∣"),
    (rf"\\[lr]?vert{_END}", "|"),
    (rf"\\pm{_END}", "±"),
    (rf"\\pmod{_END}", "≀"),
    (rf"\\b?mod{_END}|%|\bmodulo\b|(?<![A-Za-z])mod(?=\d)", " mod "),
    (r"\(\s*mod\b", "≀("),
    (rf"\\geq?(?:slant|q)?{_END}|>=|[⩾≧]", "≥"),
    (rf"\\leq?(?:slant|q)?{_END}|<=|[⩽≦]", "≤"),
    (rf"\\gt{_END}", ">"),
    (rf"\\lt{_END}", "<"),
    (r"==", "="),
    (rf"\\lfloor{_END}", "⌊"),
    (rf"\\rfloor{_END}", "⌋"),
    (rf"\\lceil{_END}", "⌈"),
    (rf"\\rceil{_END}", "⌉"),
    (rf"\\sqrt{_END}", "√"),
    (rf"\\(sin|cos|tan|log|ln|exp|gcd|lim){_END}", r" \1"),
    (rf"\\in{_END}", "∈"),
    (rf"\\(?:mathbb|Bbb)\s*(?:Z|\{{\s*Z\s*\}})|\\Z{_END}", "ℤ"),
    (rf"\\(?:mathbb|Bbb)\s*(?:N|\{{\s*N\s*\}})|\\N{_END}", "ℕ"),
    (r"\bin(?=\s*[ℤℕ]|\s+[ZN]\b)", "∈"),
    (r"∈\s*([ZN])(?![A-Za-z(])", lambda m: "∈" + {"Z": "ℤ", "N": "ℕ"}[m[1]]),
    (r"∈\s*[ℤℕ]\s*(?:[_^]\s*(?:[+*]|\{\s*[+*]\s*\})|\+(?!\s*\w))", "≥1"),
    (r"∈\s*[ℤℕ]\s*[_^]\s*\{\s*([≥>]\s*\d+)\s*\}", r"\1"),
    (r"∈\s*ℕ\s*_\s*(?:0|\{0\})", "≥0"),
    (
        r"(?<![\w({]\w)(?<=[a-z])(?<![({].)\s*=\s*(\d+)\s*,\s*(\d+)(?:\s*,\s*\d+)*\s*,?\s*…(?!\s*,\s*\w+\s*(?:[)},.]|$))",
        lambda m: f"≥{m[1]}" if int(m[1][:9]) + 1 == int(m[2][:9]) else m[0],
    ),
    (rf"\\forall{_END}|∀", " for all "),
]
_SPACES: Rewrite = (r"\s\s+", lambda m: "\n" if "\n" in m[0] else " ")
_PLAIN = re.compile(
    r"(?:sum|binomial|floor|inf|[A-Z][a-z]{0,2}(?=\()|[a-z](?![a-z])"
    r"|[\d +/^(),-]|\*(?!\*)|=(?!=)|\.\.(?!\.))*+"
)  # needs none of them
_compiled = cache(re.compile)


@dataclass(frozen=True)
class Source:
    typed: str
    text: str
    places: Sequence[int]  # in `typed`, for each character of `text`

    def rewritten(self, rewrites: Iterable[Rewrite]) -> "Source":
        source = self
        for pattern, new in rewrites:
            source = source.edited(
                (*match.span(), match.expand(new) if isinstance(new, str) else new(match))
                for match in _compiled(pattern).finditer(source.text)
                if match[0]
            )
        return source

    def edited(self, edits: Iterable[tuple[int, int, str]]) -> "Source":
        """Each is a start, an end, and the text to put there."""
        pieces, places, done = [], [], 0
        for start, end, new in edits:
            if new != self.text[start:end]:
                pieces += [self.text[done:start], new]
                places += [
                    *self.places[done:start],
                    *[self.places[min(start, len(self.places) - 1)]] * len(new),
                ]
                done = end
        if not pieces:
            return self
        return Source(self.typed, "".join(pieces) + self.text[done:], [*places, *self.places[done:]])

    def error(self, position: int, message: str) -> InputError:
        """The message, and below it the text with a caret at this position."""
        place = self.places[position] if position < len(self.places) else len(self.typed.rstrip())
        start = max(place - _SHOWN, 0)
        line = "".join(c if c.isprintable() else " " for c in self.typed[start : place + _SHOWN])
        lead, tail = "..." * bool(start), "..." * (place + _SHOWN < len(self.typed))
        caret = " " * (len(lead) + place - start) + "^"
        return InputError(f"{message}, at character {place + 1}\n  {lead}{line}{tail}\n  {caret}")


def cleaned(typed: str) -> Source:
    """
    >>> cleaned(r"$\\displaystyle Fₙ₊₁² \\cdot \\left(x\\right).$").text.split()
    ['F_{n+1}^{2}', '*', '(x).']
    """
    if not isinstance(typed, str) or not typed.strip():
        raise InputError("give a formula as text, such as sum(k=1..n) F(k)")
    if len(typed) > MAX_CHARACTERS:
        raise LimitError(f"the text is past the limit of {MAX_CHARACTERS:,} characters")
    pieces = [_plain(c) for c in typed]
    for comment in re.finditer(r"(?m)^[ \t]*%.*", typed):  # only a whole line, as n % 2 is no comment
        pieces[comment.start() : comment.end()] = [""] * len(comment[0])
    for mark, scripts in (("^", _SUPERSCRIPTS), ("_", _SUBSCRIPTS)):
        for match in re.finditer(f"[{scripts}]+", typed):
            if not pieces[match.start()]:
                continue
            pieces[match.start()] = mark + "{" + pieces[match.start()]
            pieces[match.end() - 1] += "}"
    source = Source(typed, "".join(pieces), [i for i, piece in enumerate(pieces) for _ in piece])
    source = source.rewritten([_SPACES])
    if _is_in_braces(source.text):  # as Wikipedia's formulas are when copied
        source = source.rewritten([(r"^[\s$]*\{|\}[\s$.,]*$", " ")])
    return source if _PLAIN.fullmatch(source.text) else source.rewritten([*_REWRITES, _SPACES])


def _is_tex(text: str) -> bool:
    return "\\" in text or "$" in text


def _is_in_braces(text: str) -> bool:
    inside = re.fullmatch(r"[\s$]*\{(\s*\\(?:display|text)style.*)\}[\s$.,]*", text)
    return inside is not None and min(accumulate((c == "{") - (c == "}") for c in inside[1])) >= 0


def _plain(c: str) -> str:
    if c.isspace() or unicodedata.category(c) == "Cf":
        return "\n" if c in "\n\r" else " "
    if c.isascii() or c in "ℤℕ…":
        return c
    plain = unicodedata.normalize("NFKC", c).translate(MINUS_SIGNS)
    return plain if len(plain) == 1 else c  # not ½, which after a digit would become another number


def _cases(name: str, index: str, rows: str) -> str:
    """Each row of a definition by cases as an equation of its own."""
    clauses = []
    for row in filter(str.strip, rows.split("\\\\")):
        value, _, condition = row.partition("&")
        condition = re.sub(r"\\text\s*|[{}:$&.,;]|\b(?:if|for|when|otherwise|else)\b", " ", condition).strip()
        value, first = value.strip(" ,;"), re.fullmatch(r"[a-z]\s*=\s*(\d+)", condition)
        clauses.append(f"{name}({first[1]}) = {value}" if first else f"{name}{index} = {value}, {condition}")
    return "; ".join(clauses) + ";"
