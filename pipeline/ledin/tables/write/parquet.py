"""Parquet files made from the CSV files, so that both hold the same rows."""

import io
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from ledin.tables.schema import FORMAT_VERSION, Column, Table

_BLOCK_BYTES = 2 << 20
_GROUP_ROWS = 2000  # small groups let a reader skip to one sequence


def described_schema(columns: Iterable[Column], description: str, **more: str) -> pa.Schema:
    """Arrow's readers find a description in each field. Any other finds them all under the key `columns`."""
    fields = [
        pa.field(
            one.name,
            pa.int64() if one.kind == "integer" else pa.string(),
            metadata={"description": one.description},
        )
        for one in columns
    ]
    listed = json.dumps({one.name: one.description for one in columns}, ensure_ascii=False)
    metadata: Any = {**more, "description": description, "columns": listed}  # the stubs ask for bytes too
    return pa.schema(fields, metadata=metadata)


def convert(table: Table, source: Path) -> None:
    """Write NAME.parquet beside NAME.csv."""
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
