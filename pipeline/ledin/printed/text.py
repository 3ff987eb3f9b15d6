"""A table as plain text that fits a given width, and as Markdown."""

import re
import textwrap
from collections.abc import Iterator

from ledin.formulas.printer import as_latex, as_text
from ledin.formulas.prose import markdown_of, text_of
from ledin.printed.blocks import Block, Row, blocks_of
from ledin.printed.model import PrintedTable

_NARROWEST = 30  # characters
_GAP = "  "
_PLACES_TO_BREAK = re.compile(
    r"(?<=,) | (?=and |\()| (?=[-+] (?![^()]*\)))"
)  # in a caption; not within an index


def as_plain_text(table: PrintedTable, width: int) -> Iterator[str]:
    """In columns where every row fits on a line. Otherwise the parts of a row stand below each other."""
    width = max(width, _NARROWEST)
    for number, block in enumerate(blocks_of(table)):
        yield "\n" if number else ""
        for sentence in block.caption():
            yield "".join(
                f"{line}\n" for line in _wrapped(_PLACES_TO_BREAK.split(text_of(sentence)), "", _GAP, width)
            )
        rows = block.rows()
        if isinstance(rows, list) and len((lines := _in_columns(block, rows))[1]) <= width:
            yield "\n" + "".join(f"{line}\n" for line in lines)
        else:
            yield from (_stacked(block, row, width) for row in rows)


def as_markdown(table: PrintedTable) -> Iterator[str]:
    """With mathematics between dollar signs, as GitHub and notebooks typeset it."""
    for number, block in enumerate(blocks_of(table)):
        yield ("\n" if number else "") + "".join(
            markdown_of(words, True) + "\n\n" for words in block.caption(True)
        )
        yield _piped(["$m$", *block.keys[1:], *(f"${heading.title(True)}$" for heading in block.headings)])
        yield _piped(
            ["--:"] * len(block.keys) + ["--:" if one.holds_numbers else ":--" for one in block.headings]
        )
        for row in block.rows():
            yield _piped([*map(str, row.key), *(f"${as_latex(cell)}$" for cell in row.cells)])


def _piped(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _in_columns(block: Block, rows: list[Row]) -> list[str]:
    """The second line is the rule under the headings, which has the full width."""
    grid = [[*block.keys, *(heading.title() for heading in block.headings)]]
    grid += [[*map(str, row.key), *map(as_text, row.cells)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    grid.insert(1, ["-" * size for size in widths])
    pads = [str.rjust] * len(block.keys) + [
        str.rjust if one.holds_numbers else str.ljust for one in block.headings
    ]
    return [
        _GAP.join(pad(cell, size) for pad, cell, size in zip(pads, cells, widths, strict=True)).rstrip()
        for cells in grid
    ]


def _stacked(block: Block, row: Row, width: int) -> str:
    lines = ["", ", ".join(f"{name} = {value}" for name, value in zip(block.keys, row.key, strict=True))]
    size = max(len(heading.name()) for heading in block.headings)
    for heading, cell in zip(block.headings, row.cells, strict=True):
        label = f"{_GAP}{heading.name():{size}} = "
        lines += _wrapped(re.split(" (?=[-+] )", as_text(cell)), label, " " * len(label), width)
    return "\n".join(lines) + "\n"


def _wrapped(pieces: list[str], label: str, indent: str, width: int) -> list[str]:
    """A piece is broken only if it is wider than a line. A backslash marks a break within a number."""
    room, lines = width - max(len(label), len(indent)), list[str]()
    for piece in pieces:
        if lines and len(lines[-1]) + 1 + len(piece) <= room:
            lines[-1] += " " + piece
            continue
        is_prose = not label
        for part in (
            textwrap.wrap(piece, room, break_long_words=False, break_on_hyphens=False)
            if is_prose
            else [piece]
        ):
            while len(part) > room:
                lines.append(part[: room - 1] + "\\")
                part = part[room - 1 :]
            lines.append(part)
    return [(indent if i else label) + line for i, line in enumerate(lines)]
