"""A table as HTML with MathML, as the site and a notebook show it. It needs no style sheet and no script."""

from collections.abc import Iterator
from html import escape

from ledin.formulas import mathml
from ledin.formulas.prose_html import html_of, mathml_of
from ledin.formulas.tree import Expression, letters_of
from ledin.printed.captions import Caption
from ledin.printed.model import PrintedTable
from ledin.printed.parts import Cell, Line, Part, identities_of, parts_of
from ledin.printed.widths import width

_WHOLE_FRACTION = 28  # digits, which fit on a phone
_STYLE = """<style>
.ledin-table { margin: 1em 0; overflow-x: auto; }
.ledin-table table { border-collapse: collapse; border-top: 2px solid; border-bottom: 2px solid; }
.ledin-table thead { border-bottom: 1px solid; }
.ledin-table th, .ledin-table td { padding: 0.4em 0.8em; text-align: left; vertical-align: baseline; }
.ledin-table th { font-weight: normal; }
.ledin-table .number { text-align: right; }
.ledin-table td math, .ledin-table .sum math { math-style: normal; margin: 0.15em 0; }
.ledin-table .long { overflow-wrap: anywhere; }
</style>
"""


def as_html(table: PrintedTable, layout: str | None) -> Iterator[str]:
    yield _STYLE
    if layout == "sums":
        for sums in identities_of(table):
            yield f'<div class="ledin-table">\n{_caption(sums.caption)}'
            yield from (f'<p class="sum">{mathml_of(one.math(_is_short))}</p>\n' for one in sums.identities)
            yield "</div>\n"
        return
    for part in parts_of(table):
        yield f'<div class="ledin-table">\n{_caption(part.caption)}'
        yield f'<table class="by-m-table" aria-label="{escape(part.caption.name())}">\n'
        yield from _stacked(part) if layout == "stacked" else _in_columns(part)
        yield "</table>\n</div>\n"


def cell_markup(cell: Cell) -> str:
    """Return a cell as MathML that wraps between its terms, such as ½(n² + 1)."""
    return mathml.expression(cell.expression(_is_short))


def _is_short(fraction: Expression) -> bool:
    """Return whether a fraction stays whole. Any other is opened, as ½(n² + 1), so that it can wrap."""
    for factor in fraction[0].factors:
        if factor.kind == "fraction" and len(factor.inner) > 1:
            has_letters_below = bool(letters_of(factor.parts[0]))
            return has_letters_below and width(factor.inner) <= _WHOLE_FRACTION
    return True


def _caption(caption: Caption) -> str:
    return "".join(html_of(sentence) + "\n" for sentence in caption.sentences("mathml"))


def _in_columns(part: Part) -> Iterator[str]:
    classes = [' class="number"' if heading.holds_numbers else "" for heading in part.headings]
    titles = (f"<math>{heading.title('mathml')}</math>" for heading in part.headings)
    headings = "".join(
        f'<th scope="col"{kind}>{title}</th>' for kind, title in zip(classes, titles, strict=True)
    )
    yield f'<thead><tr><th scope="col"><var>m</var></th>{headings}</tr></thead>\n<tbody>\n'
    for line in part.lines:
        texts = (cell_markup(cell) if cell else "" for cell in line.cells)
        cells = "".join(f"<td{kind}>{text}</td>" for kind, text in zip(classes, texts, strict=False))
        yield f'<tr><th scope="row">{line.m}</th>{cells}</tr>\n'
    yield "</tbody>\n"


def _stacked(part: Part) -> Iterator[str]:
    yield "<tbody>\n"
    for line in part.lines:
        key = f"<var>m</var>&nbsp;=&nbsp;{line.m}"
        yield f'<tr><th scope="row">{key}</th><td>{_stack(part, line)}</td></tr>\n'
    yield "</tbody>\n"


def _stack(part: Part, line: Line) -> str:
    rows = []
    for heading, cell in zip(part.headings, line.cells, strict=False):
        if cell:
            sign = "=" if heading.exponent is None else ":"
            rows.append(
                f"<div><math>{heading.name('mathml')}<mo>{sign}</mo></math> {cell_markup(cell)}</div>"
            )
    return "".join(rows)
