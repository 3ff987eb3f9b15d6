"""A table as plain text that fits a given width."""

import re
import textwrap
from collections.abc import Iterator

from ledin.formulas.printer import as_text
from ledin.formulas.prose import text_of
from ledin.printed.captions import Caption
from ledin.printed.model import PrintedTable
from ledin.printed.parts import Line, Part, identities_of, measured, panels, parts_of, within

_NARROWEST = 30  # characters
_GAP = "  "
_PLACES_TO_BREAK = re.compile(r"(?<=,) | (?=and )|(?<=[\w)]) (?=\()| (?=[-+] (?![^()]*\)))")  # in a caption
_BEFORE_A_SIGN = re.compile(r" (?=[-+=] (?!(?:\w [-+] )?\w{1,3}\)))")  # but not in F(n + 1) or (1 - x)


def as_plain_text(table: PrintedTable, layout: str | None, width: int) -> Iterator[str]:
    """Yield the table: in columns where every row fits on a line, and else stacked."""
    width = max(width, _NARROWEST)
    if layout == "sums":
        yield from _as_sums(table, width)
        return
    parts = parts_of(table)
    grids = []
    if layout == "columns" or (layout is None and not table.is_large):
        grids = [_grids(part, lines, width) for part, lines in zip(parts, measured(parts), strict=True)]
    fits = all(len(line) <= width for own in grids for grid in own for line in grid)
    for i, part in enumerate(parts):
        yield _caption(part.caption, width, is_first=not i)
        if grids and (fits or layout):
            yield from ("\n" + _joined(grid) for grid in grids[i])
        else:
            yield from (_stacked(part, line, width) for line in part.lines)


def _as_sums(table: PrintedTable, width: int) -> Iterator[str]:
    for i, part in enumerate(identities_of(table)):
        yield _caption(part.caption, width, is_first=not i) + "\n"
        for identity in part.identities:
            pieces = _BEFORE_A_SIGN.split(identity.math().text())
            yield _joined(_wrapped(pieces, "", _GAP, width, is_prose=False))


def _caption(caption: Caption, width: int, is_first: bool) -> str:
    lines = [] if is_first else [""]
    for sentence in caption.sentences("text"):
        lines += _wrapped(_PLACES_TO_BREAK.split(text_of(sentence)), "", _GAP, width, is_prose=True)
    return _joined(lines)


def _grids(part: Part, lines: list[Line], width: int) -> list[list[str]]:
    """Return the lines of text of each panel of a part."""
    texts = {line.m: [as_text(cell.expression()) if cell else "" for cell in line.cells] for line in lines}
    titles = [heading.title("text") for heading in part.headings]
    widths = [max(map(len, column)) for column in zip(titles, *texts.values(), strict=True)]
    key_width = len(str(lines[-1].m))
    runs = [range(len(titles))]
    if part.has_panels:
        runs = panels([size + len(_GAP) for size in widths], width - key_width)
    pads = [str.rjust if heading.holds_numbers else str.ljust for heading in part.headings]
    grids = []
    for run in runs:
        rows = [("m", titles), ("-" * key_width, ["-" * size for size in widths])]
        rows += [(str(line.m), texts[line.m]) for line in within(lines, run)]
        padded = ([key.rjust(key_width), *(pads[i](cells[i], widths[i]) for i in run)] for key, cells in rows)
        grids.append([_GAP.join(cells).rstrip() for cells in padded])
    return grids


def _stacked(part: Part, line: Line, width: int) -> str:
    lines = ["", f"m = {line.m}"]
    shown = [(heading, cell) for heading, cell in zip(part.headings, line.cells, strict=False) if cell]
    size = max(len(heading.name("text")) for heading, _ in shown)
    for heading, cell in shown:
        sign = " =" if heading.exponent is None else ":"
        label = f"{_GAP}{heading.name('text'):{size}}{sign} "
        pieces = _BEFORE_A_SIGN.split(as_text(cell.expression()))
        lines += _wrapped(pieces, label, " " * len(label), width, is_prose=False)
    return _joined(lines)


def _wrapped(pieces: list[str], label: str, indent: str, width: int, is_prose: bool) -> list[str]:
    """Return the pieces in lines, the first after the label.

    One is broken only if it is wider than a line.
    """
    room = width - max(len(label), len(indent))
    lines: list[str] = []
    for piece in pieces:
        if lines and len(lines[-1]) + 1 + len(piece) <= room:
            lines[-1] += " " + piece
        elif is_prose:
            for words in textwrap.wrap(piece, room, break_long_words=False, break_on_hyphens=False):
                lines += _cut(words, room)
        else:
            lines += _cut(piece, room)
    return [(indent if i else label) + line for i, line in enumerate(lines)]


def _cut(text: str, room: int) -> list[str]:
    """Return the text in lines. A backslash marks each break, which is within a number."""
    lines = []
    start = 0
    while len(text) - start > room:
        lines.append(text[start : start + room - 1] + "\\")
        start += room - 1
    return [*lines, text[start:]]


def _joined(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
