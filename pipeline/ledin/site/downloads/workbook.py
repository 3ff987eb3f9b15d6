"""The rows that pages show, as a workbook in which every cell is text and none can be a formula."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from ledin.tables.inventory import Ranges
from ledin.tables.read.selection import select
from ledin.tables.schema import COMPUTED, SEQUENCES, Row, Table

WORKBOOK = "ledin-tables.xlsx"

_SHEET_ROWS = 1_048_575  # below the header
_CELL_CHARACTERS = 32_767
_TOO_LONG = "too long for a cell: see the CSV file"


def write_workbook(tables: Path, shown: Ranges, folder: Path) -> None:
    book = xlsxwriter.Workbook(folder / WORKBOOK, {"constant_memory": True, "tmpdir": folder})
    book.set_properties(
        {"title": "Ledin tables", "created": datetime(2000, 1, 1)}
    )  # fixed, so that builds agree
    text, bold = book.add_format({"num_format": "@"}), book.add_format({"num_format": "@", "bold": True})
    for table in (SEQUENCES, *COMPUTED):
        for number, row in enumerate(_shown_rows(table, tables, shown)):
            part, line = divmod(number, _SHEET_ROWS)
            if not line:
                sheet = book.add_worksheet(f"{table.name} {part + 1}" if part else table.name)
                sheet.freeze_panes(1, 0)
                for place, column in enumerate(table.columns):
                    sheet.set_column(place, place, 8 if column.kind in ("integer", "plain") else 24, text)
                    sheet.write_string(0, place, column.name, bold)
            for place, cell in enumerate(row):
                sheet.write_string(line + 1, place, _cell_text(cell), text)
    try:
        book.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error


def _cell_text(cell: str) -> str:
    if len(cell) > _CELL_CHARACTERS:
        return _TOO_LONG
    return cell + " " if cell.startswith("<r>") else cell  # XlsxWriter would take <r>…</r> for its own markup


def _shown_rows(table: Table, tables: Path, shown: Ranges) -> Iterator[Row]:
    if table is SEQUENCES:
        yield from select(table, tables)
    elif (top := max(shown[table.name].values(), default=-1)) >= 0:
        places, m = [table.names.index(name) for name in table.series], table.names.index("m")
        for row in select(table, tables, max_m=top):
            if int(row[m]) <= shown[table.name].get(tuple(row[place] for place in places), -1):
                yield row
