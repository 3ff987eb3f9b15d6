"""Rows that are numbered later, once it is known how many there are."""

import json
from pathlib import Path

from ledin.tables.schema import Row, StoredTable


def write_piece(folder: Path, table: StoredTable, rows: list[Row]) -> None:
    (folder / f"{table.name}.{len(rows)}.json").write_text(json.dumps(rows), encoding="ascii")
