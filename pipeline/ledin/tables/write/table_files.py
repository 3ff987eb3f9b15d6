"""Computes a catalog's tables into a folder. Rows stream from the workers' pieces to the files."""

import csv
import hashlib
import io
import json
from collections.abc import Collection
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from ledin.catalog import Catalog
from ledin.tables import datapackage
from ledin.tables.inventory import range_rows, ranges_of, sequence_row
from ledin.tables.schema import (
    CONSTANTS,
    NUMBERED,
    POLYNOMIALS,
    RANGES,
    SEQUENCES,
    TABLES,
    Row,
    StoredTable,
)
from ledin.tables.write import plan
from ledin.work.seal import files_in, sha256
from ledin.work.tasks import Runner

_CHUNK_BYTES = 1 << 20


class _Sink:
    """A CSV file that is hashed and counted as it is written."""

    def __init__(self, table: StoredTable, file: BinaryIO) -> None:
        self.file, self.hash, self.rows = file, hashlib.sha256(), 0
        self.write(table.header.encode())

    def write(self, data: bytes) -> None:
        self.file.write(data)
        self.hash.update(data)

    def add_rows(self, rows: list[Row]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        self.write(text.getvalue().encode())
        self.rows += len(rows)

    def add_piece(self, piece: Path, rows: int) -> None:
        with piece.open("rb", buffering=0) as file:
            while data := file.read(_CHUNK_BYTES):
                self.write(data)
        self.rows += rows


def write_tables(
    catalog: Catalog, formats: Collection[str], folder: Path, runner: Runner, version: str
) -> dict[str, str]:
    """Returns the hash of each table's file. An optional table without rows is left out."""
    ranges = ranges_of(catalog)
    fixed = (SEQUENCES, CONSTANTS, POLYNOMIALS, RANGES)
    stages = plan.stages(catalog)
    paths = {
        table: folder / f"{name}.csv"
        for name, table in TABLES.items()
        if table in (*fixed, *NUMBERED) or ranges[name]
    }
    numbered: dict[str, dict[Row, Row]] = {
        table.name: {} for table in NUMBERED
    }  # the first row with each key
    folder.mkdir()
    with ExitStack() as stack:
        sinks = {
            path.stem: _Sink(table, stack.enter_context(path.open("wb"))) for table, path in paths.items()
        }
        sinks[SEQUENCES.name].add_rows(list(map(sequence_row, plan.ordered_sequences(catalog))))
        sinks[RANGES.name].add_rows(range_rows(ranges))
        for pieces in chain(*[runner.run(tasks, label, version) for label, tasks in stages.items()]):
            for piece in files_in(pieces):
                name, rows, _ = piece.split(".")
                for row in json.loads((pieces / piece).read_bytes()) if name in numbered else ():
                    numbered[name].setdefault(
                        tuple(cell.casefold() for cell in row[: len(TABLES[name].key)]), row
                    )
                if name not in numbered and int(rows):
                    sinks[name].add_piece(pieces / piece, int(rows))
        for name, kept in numbered.items():
            sinks[name].add_rows([(*row, str(i), str(len(kept))) for i, row in enumerate(kept.values(), 1)])
    for table in NUMBERED:
        if not numbered[table.name]:
            paths.pop(table).unlink()
    hashes = {}
    converted = runner.pool.map(_to_parquet, paths, paths.values()) if "parquet" in formats else None
    for path in paths.values():
        if converted:
            hashes[f"{path.stem}.parquet"] = next(converted)
        if "csv" in formats:
            hashes[path.name] = sinks[path.stem].hash.hexdigest()
        else:
            path.unlink()
    datapackage.describe(
        folder, hashes, {name: sink.rows for name, sink in sinks.items()}, ranges, catalog.site
    )
    return hashes


def _to_parquet(table: StoredTable, path: Path) -> str:
    from ledin.tables.write.parquet import convert  # only workers need pyarrow, and only for Parquet

    convert(table, path)
    return sha256(path.with_suffix(".parquet"))
