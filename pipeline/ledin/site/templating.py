"""The jinja2 environment. Text stays text in Markdown and HTML, and $TeX$ in a template becomes MathML."""

import html
import re
from pathlib import Path
from typing import cast

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.ext import Extension
from markupsafe import Markup

from ledin import resources
from ledin.caches import once
from ledin.formulas.mathml import numeral
from ledin.formulas.printer import latex_text, pretty
from ledin.formulas.prose_html import golden_note
from ledin.site.tex import tex_markup
from ledin.work.files import write_text

_ENTITIES = {ord(c): f"&#{ord(c)};" for c in "&<>\"'*_`[]{}|\\$~"}
_TEX = re.compile(r"\$\$(.+?)\$\$|\$([^$]+)\$", re.DOTALL)
_TERM = re.compile(r"(?<![A-Za-z])(?!C\()([A-Z][A-Za-z0-9]*|[auvw])\(((?:[^()]|\([^()]*\))*)\)")


class _Mathematics(Extension):
    """Works on a template's source, before any text from a catalog is in it. A line may break at each @."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return _TEX.sub(_typeset, source)


def _typeset(match: re.Match[str]) -> str:
    display = "block" if match[1] else "inline"
    return f"{{{{ {display}_math('{tex_markup(match[1] or match[2], bool(match[1]))}') }}}}"


def _as_text(value: object) -> Markup:
    if isinstance(value, Markup):
        return value
    return Markup(str(value).translate(_ENTITIES).replace("==", "&#61;&#61;"))


def subscripted(text: str) -> Markup:
    """A short formula in the plain syntax as a line of text, for a title or a list.

    >>> print(subscripted("sum(k=1..n) k^2*F(2*k - 1)"))
    Σ(k=1..n) k²·F<sub>2k−1</sub>
    """
    lowered = _TERM.sub(
        lambda term: f"{term[1]}<sub>{re.sub('[ ·]', '', term[2])}</sub>", html.escape(pretty(text))
    )
    return Markup(lowered)


@once
def environment() -> Environment:
    """Return the environment of all templates, with our filters and the macros for mathematics."""
    made = Environment(
        loader=FileSystemLoader([resources.TEMPLATES, resources.SITE_SOURCES]),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        extensions=[_Mathematics],
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    made.filters |= {
        "minus": lambda value: str(value).replace("-", "−"),
        "numeral": lambda value: Markup(numeral(str(value))),
        "subscripted": subscripted,
        "golden_note": lambda markup: Markup(golden_note(markup)),
        "latex": latex_text,
        "grouped": "{:,}".format,
        # The theme writes a page's title unescaped, and YAML would read a quote or a backslash.
        "title_text": lambda text: Markup(html.escape(text).replace("\\", "&#92;")),
    }
    macros = made.get_template("math.html").module
    made.globals |= {name: getattr(macros, name) for name in ("inline_math", "block_math")}
    return made


def write_page(folder: Path, address: str, template: str, **context: object) -> None:
    """`address` is the page's own, such as "sequences/pell/". Links start from `root`."""
    text = environment().get_template(template).render(root="../" * address.count("/"), **context)
    if template.startswith("pages/"):
        text = _without_links_into(cast(tuple[str, ...], context["empty"]), text)
    write_text(folder / address / "index.md", text)


def _without_links_into(sections: tuple[str, ...], text: str) -> str:
    """Return a written page with plain words in place of its links into these sections."""
    for section in sections:
        text = re.sub(rf"\[([^\[\]]*)\]\(\.\./{section}[^()]*\)", r"\1", text)
        text = re.sub(rf'<a href="\.\./{section}[^"]*">(.*?)</a>', r"\1", text)
    return text
