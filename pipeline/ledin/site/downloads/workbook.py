"""The rows that pages show, as a workbook in which every cell is text and none can be a formula.

Such a file needs only a few parts of Office Open XML, and they are written here. A library takes a call for
each cell, which made the workbook a third of all the work in a build.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from html import escape
from itertools import chain, islice
from pathlib import Path
from string import ascii_uppercase
from zipfile import ZIP_DEFLATED, ZipFile

from ledin.caches import memoised
from ledin.printed.columns import unguarded_formula
from ledin.site.downloads.slices import download_path
from ledin.site.templating import environment
from ledin.tables import cell_text
from ledin.tables.inventory import Ranges
from ledin.tables.read.selection import select
from ledin.tables.read.table_files import files_of
from ledin.tables.schema import COMPUTED, NUMBERED, SEQUENCES, Row, StoredTable

WORKBOOK = "ledin-tables.xlsx"

_SHEET_ROWS = 1_048_575  # below the header
_CELL_CHARACTERS = 32_767
_TOO_LONG = "too long for a cell: see the CSV file"
_PARTS = {
    "[Content_Types].xml": "types",
    "_rels/.rels": "package",
    "xl/workbook.xml": "workbook",
    "xl/_rels/workbook.xml.rels": "relations",
    "xl/styles.xml": "styles",
}
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # the format spells any character like _x0041_


def write_workbook(folder: Path, tables: Path, shown: Ranges) -> None:
    xml, sheets = vars(environment().get_template("workbook.xml").module), list[str]()
    with ZipFile(download_path(folder, WORKBOOK), "w", ZIP_DEFLATED, compresslevel=1) as book:
        for table in (SEQUENCES, *COMPUTED, *NUMBERED):
            rows = _for_people(table, _shown_rows(table, tables, shown))
            for part, first in enumerate(rows, 1):
                sheets.append(f"{table.name} {part}" if part > 1 else table.name)
                body = chain([first], islice(rows, _SHEET_ROWS - 1))
                lines = (_row(number, row, 1) for number, row in enumerate(body, 2))
                start = (xml["sheet_start"](table.columns), _row(1, tuple(table.names), 2))
                _write(
                    book, f"xl/worksheets/sheet{len(sheets)}.xml", chain(start, lines, [xml["sheet_end"]()])
                )
        for name, macro in _PARTS.items():
            _write(book, name, [xml[macro](sheets)])


def _write(book: ZipFile, name: str, pieces: Iterable[str]) -> None:
    """A member that is opened by its name is dated 1980, so builds agree."""
    rest = iter(pieces)
    with book.open(name, "w") as file:
        while text := "".join(islice(rest, 200)):
            file.write(text.encode())


def _row(number: int, row: Row, style: int) -> str:
    if len(text := "\0".join(row)) > _CELL_CHARACTERS:
        text = "\0".join(_TOO_LONG if len(cell) > _CELL_CHARACTERS else cell for cell in row)
    text = escape(text, quote=False)
    cells = (_LIKE_AN_ESCAPE.sub("_x005F_", text) if "_x" in text else text).split("\0")
    return _row_template(len(cells), style).replace("#", str(number)) % tuple(cells)


@memoised(None)
def _row_template(width: int, style: int) -> str:
    """With # for its number, and %s for each cell."""
    cells = (
        f'<c r="{column}#" s="{style}" t="inlineStr"><is><t>%s</t></is></c>'
        for column in ascii_uppercase[:width]
    )
    return f'<row r="#">{"".join(cells)}</row>'


def _for_people(table: StoredTable, rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows without what guards a CSV file: 50/1 is 50, and a label has no apostrophe."""
    changes: dict[int, Callable[[str], str]] = {}
    for place, column in enumerate(table.columns):
        if column.kind in ("ratio", "ratios"):
            changes[place] = lambda cell: f"{cell} ".replace("/1 ", " ")[:-1]
        elif column.kind == "label":
            changes[place] = cell_text.unguarded
        elif column.name in ("sum", "closed_form", "text"):
            changes[place] = lambda cell: unguarded_formula(cell_text.unguarded(cell))
    for cells in map(list, rows):
        for place, change in changes.items():
            cells[place] = change(cells[place])
        yield tuple(cells)


def _shown_rows(table: StoredTable, tables: Path, shown: Ranges) -> Iterator[Row]:
    if table not in COMPUTED:
        yield from select(table, tables) if files_of(table, tables) else ()
    elif (top := max(shown[table.name].values(), default=-1)) >= 0:
        places, m = [table.names.index(name) for name in table.series], table.names.index("m")
        for row in select(table, tables, max_m=top):
            if int(row[m]) <= shown[table.name].get(tuple([row[place] for place in places]), -1):
                yield row
