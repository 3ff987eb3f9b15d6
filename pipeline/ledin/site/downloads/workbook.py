"""The rows that pages show, as a workbook."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ledin.printed import workbook
from ledin.printed.columns import unguarded_formula
from ledin.site.downloads.slices import download_path
from ledin.tables import cell_text
from ledin.tables.inventory import Ranges
from ledin.tables.read.selection import select
from ledin.tables.read.table_files import files_of
from ledin.tables.schema import COMPUTED, NUMBERED, SEQUENCES, Row, StoredTable

WORKBOOK = "ledin-tables.xlsx"

_TOO_LONG = "too long for a cell: see the CSV file"


def write_workbook(folder: Path, tables: Path, shown: Ranges) -> None:
    sheets = (
        workbook.Sheet(table.name, table.columns, _for_people(table, _shown_rows(table, tables, shown)))
        for table in (SEQUENCES, *COMPUTED, *NUMBERED)
    )
    workbook.write_workbook(download_path(folder, WORKBOOK), sheets)


def _for_people(table: StoredTable, rows: Iterable[Row]) -> Iterator[Row]:
    """Yield the rows without what guards a CSV file: 50/1 is 50, and a label has no apostrophe."""
    changes: dict[int, Callable[[str], str]] = {}
    for place, column in enumerate(table.columns):
        if column.kind in ("ratio", "ratios"):
            changes[place] = lambda cell: f"{cell} ".replace("/1 ", " ")[:-1]
        elif column.kind == "formula":
            changes[place] = unguarded_formula
        elif column.kind == "label":
            changes[place] = cell_text.unguarded
        elif column.name in ("sum", "closed_form", "text"):
            changes[place] = lambda cell: unguarded_formula(cell_text.unguarded(cell))
    for cells in map(list, rows):
        for place, change in changes.items():
            cells[place] = change(cells[place])
        yield tuple([_TOO_LONG if len(cell) > workbook.CELL_CHARACTERS else cell for cell in cells])


def _shown_rows(table: StoredTable, tables: Path, shown: Ranges) -> Iterator[Row]:
    if table not in COMPUTED:
        yield from select(table, tables) if files_of(table, tables) else ()
    elif (top := max(shown[table.name].values(), default=-1)) >= 0:
        places, m = [table.names.index(name) for name in table.series], table.names.index("m")
        for row in select(table, tables, max_m=top):
            if int(row[m]) <= shown[table.name].get(tuple([row[place] for place in places]), -1):
                yield row
