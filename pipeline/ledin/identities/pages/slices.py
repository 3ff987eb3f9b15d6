"""Each sequence's own rows of identities, statements and periods, as downloads."""

from collections import defaultdict
from pathlib import Path

from ledin.identities.rows.stored_identity import summed_sequences
from ledin.site.downloads.slices import write_slice
from ledin.tables.read.selection import select
from ledin.tables.read.table_files import files_of
from ledin.tables.schema import IDENTITIES, NUMBERED, Row, StoredTable


def write_numbered_slices(folder: Path, tables: Path) -> None:
    """Write them apart from the pages, as the numbers of all rows change when a table gains one."""
    for table in NUMBERED:
        if files_of(table, tables):
            for name, rows in _by_sequence(table, tables).items():
                write_slice(folder, name, table, rows)


def _by_sequence(table: StoredTable, tables: Path) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = defaultdict(list)
    for row in select(table, tables):
        about = summed_sequences(row) if table is IDENTITIES else [table.cell(row, "sequence")]
        for name in filter(None, about):
            found[name].append(row)
    return found
