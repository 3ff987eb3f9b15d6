"""Some rows of one of our own Parquet files, without reading the rest."""

from collections.abc import Iterable, Iterator
from itertools import compress
from pathlib import Path
from typing import Any, TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq

from ledin.caches import memoised
from ledin.tables.read.table_files import column_texts, files_of
from ledin.tables.schema import Row, StoredTable, without_numbers

_Bounds: TypeAlias = dict[str, tuple[Any, Any]]  # the least and the greatest value of some columns


def select(table: StoredTable, folder: Path, leading: Row = (), max_m: int | None = None) -> Iterator[Row]:
    """Yield the rows whose first cells are the text `leading`, up to some m, as text."""
    bounds: _Bounds = {name: (value, value) for name, value in zip(table.names, leading, strict=False)}
    if max_m is not None:
        bounds["m"] = (0, max_m)
    path = folder / f"{table.name}.parquet"
    state = path.stat()
    file = _opened(path, state.st_ino, state.st_mtime_ns)
    for index, group in enumerate(file.groups):
        if _may_hold(table, group, bounds):
            yield from _rows_within(file, index, bounds)


def _may_hold(table: StoredTable, group: pq.RowGroupMetaData, bounds: _Bounds) -> bool:
    """Return whether a group of rows may have any within the bounds, by its least and greatest keys."""
    for name, (low, high) in bounds.items():
        keys = group.column(table.names.index(name)).statistics
        if keys and (keys.max < low or high < keys.min):
            return False
    return True


def _rows_within(file: "_File", index: int, bounds: _Bounds) -> Iterable[Row]:
    """Return the rows of one group that are within the bounds. Only their span is turned into text."""
    wanted = [True] * file.groups[index].num_rows
    for name, (low, high) in bounds.items():
        keys = _keys(file, index, name)
        wanted = [is_kept and low <= key <= high for is_kept, key in zip(wanted, keys, strict=True)]
    if True not in wanted:
        return ()
    start = wanted.index(True)
    stop = len(wanted) - wanted[::-1].index(True)
    columns = _rows(file, index).slice(start, stop - start).columns
    return compress(zip(*map(column_texts, columns), strict=True), wanted[start:stop])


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
    return [without_numbers(row) for row in select(table, folder)] if files_of(table, folder) else []
