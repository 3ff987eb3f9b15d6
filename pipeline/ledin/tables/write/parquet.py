"""Parquet files made from the CSV files, so that both hold the same rows."""

import io
from pathlib import Path
from typing import Any

import pyarrow.csv
import pyarrow.parquet as pq

from ledin.printed.columns import described_schema
from ledin.tables.schema import FORMAT_VERSION, StoredTable

_BLOCK_BYTES = 2 << 20
_GROUP_ROWS = 2000  # small groups let a reader skip to one sequence


def convert(table: StoredTable, source: Path) -> None:
    """Write NAME.parquet beside NAME.csv, a block of rows at a time."""
    schema = described_schema(table.columns, table.description, ledin_format_version=str(FORMAT_VERSION))
    keys: Any = list(table.key)  # the stubs of pyarrow allow no list here, though pyarrow does
    target = source.with_suffix(".parquet")
    writer = pq.ParquetWriter(target, schema, compression="zstd", use_dictionary=keys, write_statistics=keys)
    with writer, source.open("rb") as file:
        header = file.readline()
        # pyarrow's own streaming reader would read hundreds of megabytes ahead. No cell holds a line end.
        while block := file.read(_BLOCK_BYTES):
            text = header + block + file.readline()
            rows = pyarrow.csv.read_csv(
                io.BytesIO(text),
                read_options=pyarrow.csv.ReadOptions(block_size=len(text), use_threads=False),
                convert_options=pyarrow.csv.ConvertOptions(column_types=schema),
            )
            writer.write_table(rows, row_group_size=_GROUP_ROWS)
