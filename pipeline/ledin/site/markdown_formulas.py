"""An extension of Python-Markdown, named in mkdocs.yml, that typesets the formulas of a publisher's page.

pymdownx.arithmatex marks them, and math-core converts them. What that would draw otherwise than TeX, or
drop in silence, is refused.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.extensions import Extension
from markdown.inlinepatterns import InlineProcessor
from markdown.treeprocessors import Treeprocessor
from markdown.util import AtomicString
from math_core import LatexError, LatexToMathML

from ledin.site.font import CHARACTERS

_MARK = "arithmatex"
_NUMBERED = "equation|align|alignat|gather|multline"
# Arithmatex takes a display only as a paragraph of its own.
_DISPLAY_IN_A_PARAGRAPH = (
    r"(?<!\\)(?:\$\$(?P<dollars>.+?)\$\$|\\\[(?P<brackets>.+?)\\\]"
    rf"|(?P<environment>\\begin\{{(?P<name>(?:{_NUMBERED}|eqnarray|flalign)\*?)\}}.+?\\end\{{(?P=name)\}}))"
)
_BEFORE_ARITHMATEX = 189.95  # priorities
_AFTER_THE_INLINE_PATTERNS = 15
# What math-core has under another name.
_SYNONYMS = (
    (r"\\(begin|end)\{split\}", r"\\\1{aligned}"),
    (r"\\[mh]box\b", r"\\text"),
    (r"\\substack\{((?:[^{}]|\{[^{}]*\})*)\}", r"\\begin{subarray}{c}\1\\end{subarray}"),
)
_STRUCTURE = re.compile(r"\\(begin|end)\s*\{(\w+)\*?\}|\\\\|\\.|[{}]|%.*")
_TEXT = re.compile(r"\\text\{((?:[^{}]|\{[^{}]*\})*)\}")
_CUT_FONT = frozenset(CHARACTERS)


class Formula(NamedTuple):
    tex: str
    is_display: bool


class FormulaError(Exception):
    def __init__(self, tex: str, cause: str) -> None:
        super().__init__(f"the formula {tex!r} cannot be typeset: {cause}")
        self.tex = tex
        self.cause = cause


def typeset(formulas: list[Formula]) -> list[str]:
    """Return the MathML of all formulas of one page, whose equations are numbered together."""
    prepared = [(_prepared(formula), formula.is_display) for formula in formulas]
    converter = LatexToMathML(fancy_error=False, global_group=True)
    for formula, (tex, is_display) in zip(formulas, prepared, strict=True):
        try:
            converter.convert_with_global_state(tex, displaystyle=is_display)
        except LatexError as error:
            raise FormulaError(formula.tex, re.sub(r"^\d+: ", "", str(error))) from error
    _check_labels(formulas)
    converted = LatexToMathML(global_group=True).convert_all(prepared)
    # It draws \overline with a combining low line, which our font sets through the letter.
    return [markup.replace("\u0332</mo></mover>", "\u203e</mo></mover>") for markup in converted]


def as_plain_text(tex: str) -> str:
    r"""Return a formula for a place that takes no markup, such as a tab.

    >>> as_plain_text(r"\sum k^m L_k"), as_plain_text(r"\alpha^{n+1}")
    ('∑ k^m L_k', 'α^(n+1)')
    """
    text = re.sub(r"\\(?:text\w*|math\w+|operatorname)\s*\{([^{}]*)\}", r"\1", tex)
    text = re.sub(r"\\[dt]?frac\s*(\{[^{}]*\})\s*(\{[^{}]*\})", r"\1/\2", text)
    text = re.sub(r"\\(left|right)\b|\\[,;:! ]", " ", text)
    text = re.sub(r"\\[A-Za-z]+", lambda command: _sign_of(command[0]), text)
    text = re.sub(r"\{(\w)\}", r"\1", text)
    return " ".join(text.replace("{", "(").replace("}", ")").split())


def _sign_of(command: str) -> str:
    try:
        return _text_of(LatexToMathML().convert_with_local_state(command, displaystyle=False))
    except LatexError:  # it takes arguments
        return command.removeprefix("\\")


def _text_of(markup: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", markup))


def _prepared(formula: Formula) -> str:
    """Return the formula in the commands that math-core has.

    A display with a tag or a label is an equation.
    """
    tex = formula.tex.replace("\u00a0", " ")
    if "\x02" in tex:  # Markdown has put something else in its place
        raise FormulaError(tex.partition("\x02")[0], "it holds code, a link or HTML")
    for pattern, replacement in _SYNONYMS:
        tex = re.sub(pattern, replacement, tex)
    tex = _TEXT.sub(_without_dollars, tex)
    if _has_a_stray_line_break(tex):
        raise FormulaError(formula.tex, r"\\ needs an environment with lines, such as aligned or gather")
    is_numbered = re.search(rf"\\begin\{{({_NUMBERED})\*?\}}", tex)
    if formula.is_display and not is_numbered and re.search(r"\\(tag|label)\b", tex):
        return f"\\begin{{equation}}{tex}\n\\end{{equation}}"
    return tex


def _without_dollars(text: re.Match[str]) -> str:
    r"""Return \text{if $n > 0$} as \text{if }{n > 0}, as math-core takes no formula within a text."""
    in_turn = re.split(r"(?<!\\)\$", text[1])
    if len(in_turn) % 2 == 0:
        return text[0]  # the converter refuses it
    return "".join(f"{{{part}}}" if i % 2 else f"\\text{{{part}}}" for i, part in enumerate(in_turn))


def _has_a_stray_line_break(tex: str) -> bool:
    around = [""]  # the environments that are open, and "" for each brace
    for token in _STRUCTURE.finditer(tex):
        if token[0] == "{" or token[1] == "begin":
            around.append(token[2] or "")
        elif (token[0] == "}" or token[1] == "end") and len(around) > 1:
            around.pop()
        elif token[0] == "\\\\" and around[-1] in ("", "equation"):
            return True
    return False


def _check_labels(formulas: list[Formula]) -> None:
    labels: set[str] = set()
    for formula in formulas:
        for label in re.findall(r"\\label\s*\{([^{}]*)\}", formula.tex):
            if label in labels:
                raise FormulaError(formula.tex, f"the label {label} is given twice")
            labels.add(label)
    for formula in formulas:
        for label in re.findall(r"\\eqref\s*\{([^{}]*)\}", formula.tex):
            if label not in labels:
                raise FormulaError(formula.tex, f"this page has no \\label{{{label}}}")


def _marked(tex: str, is_display: bool) -> Element:
    """Return the element that arithmatex would make."""
    element = Element("span", {"class": _MARK})
    escaped = html.escape(tex, quote=False)
    element.text = AtomicString(f"\\[{escaped}\\]" if is_display else f"\\({escaped}\\)")
    return element


class _DisplayInAParagraph(InlineProcessor):
    def handleMatch(self, m: re.Match[str], data: str) -> tuple[Element | None, int | None, int | None]:  # type: ignore[override]
        is_escaped_bracket = (
            m["brackets"] and not re.search(r"[\\^_=+<>]", m["brackets"]) and len(m["brackets"].strip()) > 1
        )
        if is_escaped_bracket or (m["brackets"] or "").isdecimal():  # as in \[1\], a citation
            return None, None, None
        return _marked(m["dollars"] or m["brackets"] or m["environment"], is_display=True), *m.span()


class _Reference(InlineProcessor):
    r"""As in LaTeX, \eqref needs no dollar signs."""

    def handleMatch(self, m: re.Match[str], data: str) -> tuple[Element, int, int]:  # type: ignore[override]
        return _marked(m[0], is_display=False), *m.span()


class _Typesetter(Treeprocessor):
    def run(self, root: Element) -> None:
        marked = list(_marked_in(root))
        if not marked:
            return
        for heading in root.iter():
            if re.fullmatch("h[1-6]", heading.tag) and any(True for _ in _marked_in(heading)):
                heading.attrib.setdefault("data-toc-label", _plain_text_of(heading))
        formulas = list(map(_formula_of, marked))
        for element, formula, markup in zip(marked, formulas, typeset(formulas), strict=True):
            classes = ["tex", "display"] if formula.is_display else ["tex"]
            if not _CUT_FONT.issuperset(_text_of(markup)):
                classes.append("whole-font")
            element.attrib = {"class": " ".join(classes), "data-search-exclude": ""}
            element.text = self.md.htmlStash.store(markup)


def _marked_in(root: Element) -> Iterator[Element]:
    return (element for element in root.iter() if element.get("class") == _MARK)


def _formula_of(element: Element) -> Formula:
    """Return the formula between the two delimiters of a marked element."""
    text = html.unescape(element.text or "")
    return Formula(text[2:-2].strip(), is_display=text.startswith("\\["))


def _plain_text_of(element: Element) -> str:
    if element.get("class") == _MARK:
        return as_plain_text(_formula_of(element).tex)
    text = (element.text or "") + "".join(_plain_text_of(child) + (child.tail or "") for child in element)
    return re.sub(r"\s*\{[:#. ][^{}]*\}\s*$", "", text)  # without a list of attributes


class Formulas(Extension):
    def extendMarkdown(self, md: Markdown) -> None:
        displays = _DisplayInAParagraph(_DISPLAY_IN_A_PARAGRAPH, md)
        md.inlinePatterns.register(displays, "display-in-a-paragraph", _BEFORE_ARITHMATEX)
        md.inlinePatterns.register(_Reference(r"\\eqref\{[^{}]*\}", md), "reference", 189)
        md.treeprocessors.register(_Typesetter(md), "typesetter", _AFTER_THE_INLINE_PATTERNS)


def makeExtension() -> Formulas:
    return Formulas()
