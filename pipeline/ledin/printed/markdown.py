"""A table as Markdown, with mathematics between dollar signs as GitHub typesets it.

GitHub reads the Markdown first, so a formula must hold nothing that Markdown would change.
"""

import re
from collections.abc import Iterable, Iterator

from ledin.formulas.printer import printer_for
from ledin.formulas.prose import Math, Words
from ledin.formulas.tree import Expression
from ledin.printed.captions import Caption
from ledin.printed.model import PrintedTable
from ledin.printed.parts import Part, identities_of, parts_of
from ledin.printed.tex import SIGNS

_READ_BY_MARKDOWN = re.compile(r"\\[^A-Za-z]|[*<>`$&~\[]")


def as_markdown(table: PrintedTable, layout: str | None) -> Iterator[str]:
    if layout == "sums":
        for i, sums in enumerate(identities_of(table)):
            yield _caption(sums.caption, is_first=not i)
            yield from (f"- {_words((one.math(),))}\n" for one in sums.identities)
        return
    for i, part in enumerate(parts_of(table)):
        yield _caption(part.caption, is_first=not i)
        yield from _stacked(part) if layout == "stacked" else _in_columns(part)


def _caption(caption: Caption, is_first: bool) -> str:
    paragraphs = "".join(_words(sentence) + "\n\n" for sentence in caption.sentences("latex"))
    return paragraphs if is_first else "\n" + paragraphs


def _in_columns(part: Part) -> Iterator[str]:
    yield _piped(["$m$", *(_inline(heading.title("latex")) for heading in part.headings)])
    yield _piped(["--:", *("--:" if heading.holds_numbers else ":--" for heading in part.headings)])
    for line in part.lines:
        yield _piped(
            [str(line.m), *(_inline(_tex(cell.expression())) if cell else "" for cell in line.cells)]
        )


def _stacked(part: Part) -> Iterator[str]:
    for line in part.lines:
        yield f"- $m = {line.m}$\n"
        for heading, cell in zip(part.headings, line.cells, strict=False):
            if cell:
                sign = "=" if heading.exponent is None else r"\colon"
                formula = f"{heading.name('latex')} {sign} {_tex(cell.expression())}"
                yield f"    - {_inline(formula)}\n"


def _piped(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _words(words: Words) -> str:
    return "".join(_escaped(part) if isinstance(part, str) else _inline(_math(part)) for part in words)


def _escaped(text: str) -> str:
    return re.sub(r"[\\*_$<>|`\[\]~&#]", r"\\\g<0>", text)


def _math(math: Math) -> str:
    spelled = (SIGNS[p] if isinstance(p, str) else _tex(p) for p in math.parts)
    return " ".join(spelled)


def _tex(e: Expression) -> str:
    return printer_for("markdown").expression(e)


def _inline(tex: str) -> str:
    """Return a formula between dollar signs.

    An underscore after a brace could open an emphasis, so it gets spaces, which TeX passes over. A symbol
    from a catalog may need more, and its formula goes between backticks too, where GitHub changes nothing.
    """
    if _READ_BY_MARKDOWN.search(tex):
        return "$`" + tex.replace("`", "'") + "`$"
    return "$" + tex.replace("}_{", "} _ {") + "$"
