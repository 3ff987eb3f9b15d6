"""Typed text in one spelling: without the dressing of LaTeX, and with Unicode's signs written out.

Each character remembers where it stood, so that an error can point at what was typed.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.errors import InputError, LimitError

MAX_CHARACTERS = 10_000
_SHOWN = 35  # characters on each side of the caret
_END = r"(?![A-Za-z])"  # of a command's name
_RANGE = (
    r"[\s(\\]*(?:[A-Za-z\d\s,-]|\\text\{[a-z ]*\})*(?:[<>≤≥⩽⩾∈]|\\(?:[lg]eq?(?:slant)?|in|[lg]t)" + _END + ")"
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵃᵇᶜᵈᵉʰʲᵏᵐᵖʳˢᵗˣ"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜₓ"

# Each pattern with what it becomes, in order. § starts a range.
_REWRITES = [
    (r"\\(?:tag\*?|label)\s*\{[^{}]*\}|\\(?:begin|end)\s*\{[a-z]+\*?\}|</?math>", " "),
    (r"\\(?:color|hspace\*?)\s*\{[^{}]*\}|\\(?:(?:black)?square|qed)\b|\b(?:from|of)\b", " "),
    (r"\\(?:stackrel|overset)\s*\{?\?\}?\s*(?:\{=\}|=)|≟", "="),
    (r"\\\\(?=[\s&$]*(?:[=+-]|\\\]|$))", " "),
    (r"\\\\", "¶"),
    (rf"\\q?quad{_END}(?={_RANGE})", "§"),
    (r"\\(?:left|right)\.|\\[][(),;:! ]|[$&~]", " "),
    (
        rf"\\(?:left|right|[bB]igg?[lrm]?|(?:no)?limits|(?:display|text|script)style|ds|mathop|q?quad|nonumber"
        rf"|notag|boxed|paren|substack|mathcal){_END}",
        "",
    ),
    (r"\\(?:mathit|mathrm|mathbf|operatorname|text(?:rm|it)?|mbox)\s*\{([\w ,.-]*)\}", r" \1"),
    (r"\{\s*([A-Za-z]+)\s*\}(?=\s*_)", r"\1"),
    (r"\\\{", "("),
    (r"\\\}", ")"),
    (rf"\\(?:sum|Sigma){_END}|[Σ∑]", " sum "),
    (rf"\\infty{_END}|∞", " inf "),
    (rf"\\(?:var)?phi{_END}|[φϕ]", " phi "),
    (rf"\\pi{_END}|π", " pi "),
    (rf"\\[dtc]frac{_END}", r"\\frac"),
    (rf"\\[dt]binom{_END}", r"\\binom"),
    (rf"\\(?:[lc]dots|dots[bcm]?){_END}|⋯", "…"),
    (r"\.{3,}|\.(?: \.){2,}|[·⋅](?:\s*[·⋅]){2,}|(?:\\cdot\s*){3}", "…"),
    (r"\*\*", "^"),
    (rf"\\(?:cdot|times|ast){_END}|[·⋅×∗∙]", "*"),
    (rf"\\div{_END}|[÷⁄∕]", "/"),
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
    (rf"\\(sin|cos|tan|log|ln|exp|gcd){_END}", r" \1"),
    (rf"\\in{_END}", "∈"),
    (rf"\\mathbb\s*(?:Z|\{{\s*Z\s*\}})|\\Z{_END}", "ℤ"),
    (rf"\\mathbb\s*(?:N|\{{\s*N\s*\}})|\\N{_END}", "ℕ"),
    (r"\bin(?=\s*[ℤℕ])", "∈"),
    (r"∈\s*[ℤℕ]\s*(?:[_^]\s*(?:[+*]|\{\s*[+*]\s*\}))", "≥1"),
    (r"∈\s*[ℤℕ]\s*[_^]\s*\{\s*([≥>]\s*\d+)\s*\}", r"\1"),
    (r"∈\s*ℕ\s*_\s*(?:0|\{0\})", "≥0"),
    (r"=\s*(?:(0)\s*,\s*1(?:\s*,\s*2)?|(1)\s*,\s*2(?:\s*,\s*3)?)\s*,\s*…[\s.]*$", r"≥\1\2"),
    (rf"\\forall{_END}|∀|\b(?:for(?:\s+(?:all|every|any|each))?|where|when)\b(?:\s+integers?\b)?", "§"),
    (r"(?<!sum)(?<!Sum)(?<![_\s])\s*\((?=[\w\s,-]+[<>≤≥][^()]*\)[\s.,]*$)", "§("),
    (r"(?:=\s*\?)?[\s.,;?]*$", ""),
]
_COMPILED = [(re.compile(pattern), new) for pattern, new in _REWRITES]


@dataclass(frozen=True)
class Source:
    typed: str
    text: str
    places: Sequence[int]  # in `typed`, for each character of `text`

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
    ['F_{n+1}^{2}', '*', '(x)']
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
    source = _rewritten(source, re.compile(r"\s\s+"), " ")
    if _is_in_braces(source.text):  # as Wikipedia's formulas are when copied
        source = _rewritten(source, re.compile(r"^[\s$]*\{|\}[\s$.,]*$"), " ")
    for pattern, new in _COMPILED:
        source = _rewritten(source, pattern, new)
    return source


def _is_in_braces(text: str) -> bool:
    inside = re.fullmatch(r"[\s$]*\{(\s*\\(?:display|text)style.*)\}[\s$.,]*", text)
    return inside is not None and min(accumulate((c == "{") - (c == "}") for c in inside[1])) >= 0


def _plain(c: str) -> str:
    if c.isspace() or unicodedata.category(c) == "Cf":
        return " "
    if c.isascii() or c in "ℤℕ…":
        return c
    plain = unicodedata.normalize("NFKC", c).translate(MINUS_SIGNS)
    return plain if len(plain) == 1 else c  # not ½, which after a digit would become another number


def _rewritten(source: Source, pattern: re.Pattern[str], new: str) -> Source:
    pieces, places, done = [], [], 0
    for match in pattern.finditer(source.text):
        if match[0]:
            replacement = match.expand(new)
            pieces += [source.text[done : match.start()], replacement]
            places += [
                *source.places[done : match.start()],
                *[source.places[match.start()]] * len(replacement),
            ]
            done = match.end()
    if not done:
        return source
    return Source(source.typed, "".join(pieces) + source.text[done:], [*places, *source.places[done:]])
