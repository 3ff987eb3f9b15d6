"""The formats of a table, each by its name and by the endings of its files.

A format loads its writer when it is used, as all of them would take longer to load than a small table takes.
"""

import codecs
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NamedTuple

from ledin.errors import InputError, quoted
from ledin.printed import records
from ledin.printed.columns import unguarded_formula
from ledin.printed.model import PrintedTable

LAYOUTS = ("columns", "stacked", "sums")
WIDTH = 80  # of text that goes to no terminal


@dataclass(frozen=True)
class Style:
    """How a table is written. It is checked when it is made."""

    format: str = "text"
    layout: str | None = None  # None for what fits
    standalone: bool = False
    label: str | None = None
    tabular: bool = False
    width: int = WIDTH
    encoding: str = "utf-8"  # of plain text. Every other format is UTF-8

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise InputError(f"unknown format {quoted(self.format)}; the formats are {', '.join(FORMATS)}")
        if self.layout is not None and self.layout not in LAYOUTS:
            raise InputError(f"unknown layout {quoted(self.layout)}; the layouts are {', '.join(LAYOUTS)}")
        if self.layout and not FORMATS[self.format].is_for_people:
            raise InputError(
                f"a layout is for text, LaTeX, Markdown and HTML, and the format is {self.format}"
            )
        self._check_latex()

    def _check_latex(self) -> None:
        wishes = {
            "be a standalone document": self.standalone,
            "have a label": self.label is not None,
            "be a tabular": self.tabular,
        }
        for wish, is_wanted in wishes.items():
            if is_wanted and self.format != "latex":
                raise InputError(f"only LaTeX can {wish}, and the format is {self.format}")
        if self.label is not None and not re.fullmatch(r"[A-Za-z0-9:._/+-]{1,100}", self.label):
            raise InputError(f"the label {quoted(self.label)} must be letters, digits and : . _ / + -")
        if self.label and self.tabular:
            raise InputError(r"a bare tabular has no caption to label: put \label into your own float")


class Format(NamedTuple):
    endings: tuple[str, ...]
    write: Callable[[PrintedTable, Style, IO[bytes]], None]
    is_for_people: bool = False
    is_text: bool = True


def format_of(path: Path) -> str:
    for name, format in FORMATS.items():
        if path.suffix.lower() in format.endings:
            return name
    known = ", ".join(format.endings[0] for format in FORMATS.values() if format.endings)
    raise InputError(
        f"the ending of {quoted(path.name)} names no format; use one of {known}, or give --format"
    )


def write_table(table: PrintedTable, style: Style, file: IO[bytes]) -> None:
    """Write the table row by row, so that a large one is never held whole."""
    FORMATS[style.format].write(table, style, file)


def _text(table: PrintedTable, style: Style, file: IO[bytes]) -> None:
    from ledin.printed.text import as_plain_text

    chunks = as_plain_text(table, style.layout, style.width)
    file.writelines(codecs.iterencode(chunks, style.encoding, "backslashreplace"))


def _latex(table: PrintedTable, style: Style, file: IO[bytes]) -> None:
    from ledin.printed.latex import as_latex_table

    chunks = as_latex_table(table, style.layout, style.standalone, style.label or "", style.tabular)
    file.writelines(map(str.encode, chunks))


def _markdown(table: PrintedTable, style: Style, file: IO[bytes]) -> None:
    from ledin.printed.markdown import as_markdown

    file.writelines(map(str.encode, as_markdown(table, style.layout)))


def _html(table: PrintedTable, style: Style, file: IO[bytes]) -> None:
    """Write ASCII, so that the piece of HTML is right in a page of any encoding, and in a file by itself."""
    from ledin.printed.html import as_html

    file.writelines(chunk.encode("ascii", "xmlcharrefreplace") for chunk in as_html(table, style.layout))


def _csv(table: PrintedTable, _: Style, file: IO[bytes]) -> None:
    has_threads = sys.platform != "emscripten"
    may_block = not file.seekable()  # a pipe might hold the thread for ever
    if table.is_triangle and table.is_large and has_threads and not may_block:
        _write_in_a_thread(file, records.as_csv(table))
    else:
        file.writelines(records.as_csv(table))


def _write_in_a_thread(file: IO[bytes], chunks: Iterator[bytes]) -> None:
    """Write each chunk while the next is worked out, as writing takes a third of a triangle's time."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as writer:
        written = writer.submit(file.write, b"")
        for chunk in chunks:
            written.result()
            written = writer.submit(file.write, chunk)
        written.result()


def _bfile(table: PrintedTable, _: Style, file: IO[bytes]) -> None:
    from ledin.printed.bfile import as_b_file

    file.writelines(as_b_file(table))


def _xlsx(table: PrintedTable, _: Style, file: IO[bytes]) -> None:
    """Write the records as the site's workbook spells them, with 50 for 50/1."""
    from ledin.printed import workbook

    columns = records.columns(table)

    def rows() -> Iterator[list[str]]:
        for _, m, record in records.sourced_records(table):
            cells = [_WHOLE.sub(r"\1", unguarded_formula(str(cell))) for cell in record]
            if max(map(len, cells)) > workbook.CELL_CHARACTERS:
                raise InputError(
                    f"a cell for m = {m} is past the {workbook.CELL_CHARACTERS:,} characters that a workbook "
                    "takes; lower m, add --coefficients, or write CSV"
                )
            yield cells

    workbook.write_workbook(file, [workbook.Sheet("table", columns, rows())])


_WHOLE = re.compile(r"^(-\d+)/1$")
FORMATS = {
    "text": Format((".txt",), _text, is_for_people=True),
    "latex": Format((".tex",), _latex, is_for_people=True),
    "markdown": Format((".md", ".markdown"), _markdown, is_for_people=True),
    "html": Format((".html", ".htm"), _html, is_for_people=True),
    "csv": Format((".csv",), _csv),
    "json": Format((".json",), lambda table, _, file: file.writelines(records.as_json(table))),
    "parquet": Format(
        (".parquet",), lambda table, _, file: records.write_parquet(table, file), is_text=False
    ),
    "xlsx": Format((".xlsx",), _xlsx, is_text=False),
    "bfile": Format((), _bfile),
}
