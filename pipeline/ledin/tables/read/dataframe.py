"""A stored table as a pandas DataFrame of exact numbers."""

from collections.abc import Callable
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
    "text": str,
}


def load_frame(wanted: str | Path, folder: Path) -> pd.DataFrame:
    try:
        table, path = _locate(wanted, folder)
        _check_version(path.parent)
        parsers = [_PARSERS[column.kind] for column in table.columns]
        rows = []
        for line, row in read_rows(table, path):
            try:
                pairs = zip(parsers, row, strict=True)
                rows.append(
                    [
                        parse(text) if text or table not in (SEQUENCES, PERIODS) else None
                        for parse, text in pairs
                    ]
                )
            except InputError as error:
                raise InputError(f"{path}, line {line}: {error}") from error
    except BuildError as error:
        raise InputError(str(error)) from error
    if table is PERIODS:  # an empty cell would turn its column into floats
        return pd.DataFrame(rows, columns=table.names, dtype=object).astype(
            dict.fromkeys(table.names[1:], "int64") | {"first_zero": "Int64"}
        )
    return pd.DataFrame(rows, columns=table.names)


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
            check_format_version(row[-1])
