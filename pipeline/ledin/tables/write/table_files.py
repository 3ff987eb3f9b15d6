"""Computes a catalog's tables into a folder. Rows stream from the workers' pieces to the files."""

import csv
import hashlib
import io
import json
from collections.abc import Collection, Iterable, Mapping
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
_ALWAYS = (SEQUENCES, CONSTANTS, POLYNOMIALS, RANGES)  # these are written even without rows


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
    catalog: Catalog,
    writers: plan.Writers,
    formats: Collection[str],
    folder: Path,
    runner: Runner,
    version: str,
) -> dict[str, str]:
    """Write the tables with their description, and return the hash of each table's file.

    An optional table without rows is left out.
    """
    ranges = ranges_of(catalog)
    wanted = [table for table in TABLES.values() if table in (*_ALWAYS, *NUMBERED) or ranges[table.name]]
    folder.mkdir()
    with ExitStack() as stack:
        sinks = {table: _Sink(table, stack.enter_context(_csv(table, folder).open("wb"))) for table in wanted}
        sinks[SEQUENCES].add_rows(list(map(sequence_row, plan.ordered_sequences(catalog))))
        sinks[RANGES].add_rows(range_rows(ranges))
        # Every stage is started before the first is read, so that no worker waits.
        started = [
            runner.run(tasks, label, version) for label, tasks in plan.stages(catalog, writers).items()
        ]
        _gather(chain(*started), sinks)
    for table in NUMBERED:
        if not sinks[table].rows:
            del sinks[table]
            _csv(table, folder).unlink()
    hashes = _in_formats(sinks, formats, folder, runner)
    rows = {table.name: sink.rows for table, sink in sinks.items()}
    datapackage.describe(folder, hashes, rows, ranges, catalog.site)
    return hashes


def _csv(table: StoredTable, folder: Path) -> Path:
    return folder / f"{table.name}.csv"


def _gather(folders: Iterable[Path], sinks: Mapping[StoredTable, _Sink]) -> None:
    """Add the pieces in the tasks' folders to their tables.

    Of numbered rows with one key, the first stays.
    """
    numbered: dict[StoredTable, dict[Row, Row]] = {table: {} for table in NUMBERED}
    for piece in (folder / name for folder in folders for name in files_in(folder)):
        name, count, _ = piece.name.split(".")
        table = TABLES[name]
        if table in NUMBERED:
            for row in json.loads(piece.read_bytes()):
                key = tuple(cell.casefold() for cell in table.key_of(row))
                numbered[table].setdefault(key, row)
        elif int(count):
            sinks[table].add_piece(piece, int(count))
    for table, kept in numbered.items():
        total = str(len(kept))
        sinks[table].add_rows([(*row, str(number), total) for number, row in enumerate(kept.values(), 1)])


def _in_formats(
    sinks: Mapping[StoredTable, _Sink], formats: Collection[str], folder: Path, runner: Runner
) -> dict[str, str]:
    """Make the Parquet files from the CSV files, keep the wanted formats, and return their hashes."""
    paths = [_csv(table, folder) for table in sinks]
    converted = runner.pool.map(_to_parquet, sinks, paths) if "parquet" in formats else None
    hashes = {}
    for path, sink in zip(paths, sinks.values(), strict=True):
        if converted:
            hashes[f"{path.stem}.parquet"] = next(converted)
        if "csv" in formats:
            hashes[path.name] = sink.hash.hexdigest()
        else:
            path.unlink()
    return hashes


def _to_parquet(table: StoredTable, path: Path) -> str:
    from ledin.tables.write.parquet import convert  # only workers need pyarrow, and only for Parquet

    convert(table, path)
    return sha256(path.with_suffix(".parquet"))
