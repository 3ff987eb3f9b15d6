"""Parquet files made from the CSV files, so that both hold the same rows."""

import io
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from ledin.tables.schema import FORMAT_VERSION, Table

_BLOCK_BYTES = 2 << 20
_GROUP_ROWS = 2000  # small groups let a reader skip to one sequence


def convert(table: Table, source: Path) -> None:
    """Write NAME.parquet beside NAME.csv."""
    fields = [
        (column.name, pa.int64() if column.kind == "integer" else pa.string()) for column in table.columns
    ]
    schema = pa.schema(fields, metadata={"ledin_format_version": str(FORMAT_VERSION)})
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
