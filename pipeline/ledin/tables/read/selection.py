"""Some rows of one of our own Parquet files, without reading the rest."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ledin.tables.schema import Row, Table


def select(table: Table, folder: Path, leading: Row = (), max_m: int | None = None) -> Iterator[Row]:
    """The rows whose first cells are the text `leading`, up to some m, as text."""
    bounds: dict[str, tuple[Any, Any]] = {table.names[i]: (value, value) for i, value in enumerate(leading)}
    if max_m is not None:
        bounds["m"] = (0, max_m)
    with pq.ParquetFile(folder / f"{table.name}.parquet") as file:
        for index in range(file.num_row_groups):
            group = file.metadata.row_group(index)
            held = ((group.column(table.names.index(name)).statistics, *bounds[name]) for name in bounds)
            if any(found and (found.max < low or high < found.min) for found, low, high in held):
                continue
            rows = file.read_row_group(index, use_threads=False)
            for name, (low, high) in bounds.items():
                rows = rows.filter(
                    pc.and_(pc.greater_equal(rows[name], low), pc.less_equal(rows[name], high))
                )
            yield from zip(*(column.cast(pa.string()).to_pylist() for column in rows.columns), strict=True)
