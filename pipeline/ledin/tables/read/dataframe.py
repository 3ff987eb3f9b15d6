"""A stored table as a pandas DataFrame of exact numbers."""

from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd

from ledin.errors import BuildError, InputError, quoted
from ledin.tables import cell_text
from ledin.tables.inventory import check_format_version
from ledin.tables.read.table_files import column_names, files_of, read_rows
from ledin.tables.schema import FORMATS, PERIODS, SEQUENCES, TABLES, StoredTable
from ledin.values import to_fraction

_PARSERS: dict[str, Callable[[str], object]] = {
    "integer": cell_text.integer,
    "ratio": lambda text: to_fraction(cell_text.ratio(text)),
    "ratios": lambda text: tuple(to_fraction(cell_text.ratio(piece)) for piece in text.split()),
    "plain": lambda text: to_fraction(cell_text.plain(text)),
    "label": cell_text.unguarded,
    "formula": str,
    "text": str,
}


def load_frame(wanted: str | Path, folder: Path) -> pd.DataFrame:
    """Return the table with this name in `folder`, or the one in the file with this path."""
    try:
        table, path = _locate(wanted, folder)
        _check_version(path.parent)
        rows = list(_parsed_rows(table, path))
    except BuildError as error:
        raise InputError(str(error)) from error
    if table is not PERIODS:
        return pd.DataFrame(rows, columns=table.names)
    # An empty cell would turn its column into floats, unless it has the type Int64.
    types = {column.name: "int64" for column in table.columns if column.kind == "integer"}
    return pd.DataFrame(rows, columns=table.names, dtype=object).astype(types | {"first_zero": "Int64"})


def _parsed_rows(table: StoredTable, path: Path) -> Iterator[list[object]]:
    parsers = [_PARSERS[column.kind] for column in table.columns]
    has_empty_cells = table in (SEQUENCES, PERIODS)
    for line, row in read_rows(table, path):
        cells = zip(parsers, row, strict=True)
        try:
            yield [None if has_empty_cells and not text else parse(text) for parse, text in cells]
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from error


def _locate(wanted: str | Path, folder: Path) -> tuple[StoredTable, Path]:
    path = Path(wanted)
    if table := TABLES.get(str(wanted)):
        if not (files := files_of(table, folder)):
            raise InputError(f"{folder} has no table {table.name}; `ledin compute` writes the tables")
        return table, files[-1]
    if path.suffix[1:] not in FORMATS or not path.is_file():
        raise InputError(f"{quoted(wanted)} is not a CSV or Parquet file, nor one of {', '.join(TABLES)}")
    found = {name.casefold() for name in column_names(path)}
    for table in TABLES.values():
        if found.issuperset(name.casefold() for name in table.names):
            return table, path
    raise InputError(f"{path} does not have the columns of any table")


def _check_version(folder: Path) -> None:
    for path in files_of(SEQUENCES, folder)[:1]:
        for _, row in read_rows(SEQUENCES, path):
            check_format_version(SEQUENCES.cell(row, "format_version"))
