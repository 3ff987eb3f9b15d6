"""Some rows of one of our own Parquet files, without reading the rest."""

from collections.abc import Iterator
from itertools import compress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ledin.caches import memoised
from ledin.tables.read.table_files import column_texts, files_of
from ledin.tables.schema import Row, StoredTable


def select(table: StoredTable, folder: Path, leading: Row = (), max_m: int | None = None) -> Iterator[Row]:
    """The rows whose first cells are the text `leading`, up to some m, as text."""
    bounds: dict[str, tuple[Any, Any]] = {table.names[i]: (value, value) for i, value in enumerate(leading)}
    if max_m is not None:
        bounds["m"] = (0, max_m)
    path = folder / f"{table.name}.parquet"
    file = _opened(path, (state := path.stat()).st_ino, state.st_mtime_ns)
    for index, group in enumerate(file.groups):
        held = ((group.column(table.names.index(name)).statistics, *bounds[name]) for name in bounds)
        if any(found and (found.max < low or high < found.min) for found, low, high in held):
            continue
        wanted = [True] * group.num_rows
        for name, (low, high) in bounds.items():
            wanted = [
                kept and low <= cell <= high
                for kept, cell in zip(wanted, _keys(file, index, name), strict=True)
            ]
        if True in wanted:
            first, stop = wanted.index(True), len(wanted) - wanted[::-1].index(True)
            texts = zip(
                *map(column_texts, _rows(file, index).slice(first, stop - first).columns), strict=True
            )
            yield from compress(texts, wanted[first:stop])


class _File:
    def __init__(self, path: Path) -> None:
        self.path, self.metadata = path, pq.read_metadata(path)
        self.groups = list(map(self.metadata.row_group, range(self.metadata.num_row_groups)))

    def read(self, index: int, names: list[str] | None = None) -> pa.Table:
        with pq.ParquetFile(self.path, metadata=self.metadata) as file:
            return file.read_row_group(index, names, use_threads=False)


# Neighbouring pages show rows of the same group, so the latest that were read are kept.
@memoised(8)
def _opened(path: Path, *state: int) -> _File:
    return _File(path)


@memoised(32)
def _keys(file: _File, index: int, name: str) -> list[Any]:
    """They are far smaller than the values."""
    return file.read(index, [name])[name].to_pylist()


@memoised(2)
def _rows(file: _File, index: int) -> pa.Table:
    return file.read(index)


def numbered_rows(table: StoredTable, folder: Path) -> list[Row]:
    """All rows of an optional table, without their numbers, which change whenever any row is added."""
    return [row[:-2] for row in select(table, folder)] if files_of(table, folder) else []
