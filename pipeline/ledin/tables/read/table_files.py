"""The rows of a CSV or Parquet file as text, one at a time."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ledin.errors import BuildError
from ledin.tables.schema import FORMATS, Row, Table
from ledin.textfile import NOT_UNICODE, open_text

if TYPE_CHECKING:
    from pyarrow.parquet import ParquetFile


def files_of(table: Table, folder: Path) -> list[Path]:
    """CSV first, as its line numbers help most in a message."""
    return [path for suffix in sorted(FORMATS) if (path := folder / f"{table.name}.{suffix}").is_file()]


def read_rows(table: Table, path: Path) -> Iterator[tuple[int, Row]]:
    """Each row with its line or row number, and its cells in the order of the schema."""
    return _parquet_rows(table, path) if path.suffix == ".parquet" else _csv_rows(table, path)


def column_names(path: Path) -> list[str]:
    if path.suffix != ".parquet":
        return next(_records(path), (0, []))[1]
    with _parquet_file(path) as file:
        return list(file.schema_arrow.names)


def _csv_rows(table: Table, path: Path) -> Iterator[tuple[int, Row]]:
    records = _records(path)
    header = next(records, (0, []))[1]
    places = _places(table, path, header)
    for line, cells in records:
        if any(cells[len(header) :]):
            raise BuildError(f"{path.name}, line {line}: has more cells than the header")
        cells += [""] * (len(header) - len(cells))
        yield line, tuple([cells[place] for place in places])


def _records(path: Path) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, whichever separator and encoding they were saved with."""
    field_limit = csv.field_size_limit(2**31 - 1)
    try:
        with open_text(path) as file:
            numbered = enumerate(file)
            skipped, first = next(((i, line) for i, line in numbered if re.search(r"\w", line)), (0, ""))
            delimiter = max(",;\t|", key=first.count)
            if first.lower().startswith("sep="):  # Excel's own way to name the separator
                skipped, first = skipped + 1, next(file, "")
            reader = csv.reader(chain([first], file), delimiter=delimiter, skipinitialspace=True)
            for record in reader:
                if any(cells := [cell.strip() for cell in record]):
                    yield skipped + reader.line_num, cells
    except UnicodeError as error:
        raise BuildError(f"{path.name}: {NOT_UNICODE}") from error
    except csv.Error as error:
        raise BuildError(f"{path.name}: is not CSV: {error}") from error
    finally:
        csv.field_size_limit(field_limit)


def _parquet_rows(table: Table, path: Path) -> Iterator[tuple[int, Row]]:
    from pyarrow import string

    with _parquet_file(path) as file:
        places, first = _places(table, path, file.schema_arrow.names), 1
        for group in range(file.num_row_groups):
            rows = file.read_row_group(group, use_threads=False)
            columns = ([cell or "" for cell in rows[place].cast(string()).to_pylist()] for place in places)
            yield from enumerate(zip(*columns, strict=True), first)
            first += rows.num_rows


@contextmanager
def _parquet_file(path: Path) -> Iterator["ParquetFile"]:
    from pyarrow import ArrowException, parquet  # not at the top, so that work on CSV alone starts sooner

    try:
        with parquet.ParquetFile(path) as file:
            yield file
    except (ArrowException, OSError, UnicodeError) as error:
        raise BuildError(f"{path.name}: is not a readable Parquet file: {error}") from error


def _places(table: Table, path: Path, header: list[str]) -> list[int]:
    found = [name.casefold() for name in header]
    for name in table.names:
        if found.count(name.casefold()) != 1:
            raise BuildError(f"{path.name}: its first row must name the column {name!r}, once")
    return [found.index(name.casefold()) for name in table.names]
