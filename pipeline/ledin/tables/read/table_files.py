"""The rows of a CSV or Parquet file as text, one at a time."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledin.errors import BuildError
from ledin.tables.cell_text import tidied
from ledin.tables.schema import FORMATS, SEQUENCES, TABLES, Row, StoredTable
from ledin.textfile import NOT_UNICODE, open_text

if TYPE_CHECKING:
    from pyarrow import ChunkedArray
    from pyarrow.parquet import ParquetFile

_BATCH_ROWS = 250
_KEPT_SPELLINGS = 2000  # of each column
_LINES_ABOVE_THE_HEADER = 50
_LONGEST_CELL = 2**31 - 1  # characters; the most that the module csv takes on every system
_COLUMN_NAMES = {name.casefold() for table in TABLES.values() for name in table.names}


def files_of(table: StoredTable, folder: Path) -> list[Path]:
    """CSV first, as its line numbers help most in a message."""
    return [path for suffix in sorted(FORMATS) if (path := folder / f"{table.name}.{suffix}").is_file()]


def read_rows(table: StoredTable, path: Path) -> Iterator[tuple[int, Row]]:
    """Each row with its line or row number, and its cells in the order and the spelling of the schema."""
    for lines, columns in read_batches(table, path):
        yield from zip(lines, zip(*columns, strict=True), strict=True)


def read_batches(table: StoredTable, path: Path) -> Iterator[tuple[tuple[int, ...], list[tuple[str, ...]]]]:
    """Yield the same, a fixed number of rows at a time: their numbers, and each of their columns."""
    ids = _ids(path.parent)
    tidiers = {
        place: lru_cache(_KEPT_SPELLINGS)(partial(tidied, column, ids=ids))
        for place, column in enumerate(table.columns)
        if column.name in table.key or column.kind in ("integer", "plain")
    }
    rows = _untidy_rows(table, path)
    while batch := list(islice(rows, _BATCH_ROWS)):
        lines, cells = zip(*batch, strict=True)
        columns = list(zip(*cells, strict=True))
        for place, tidy in tidiers.items():
            columns[place] = _respelled(columns[place], tidy)
        yield lines, columns


def _respelled(cells: tuple[str, ...], tidy: Callable[[str], str]) -> tuple[str, ...]:
    """Return the cells of a column of keys, tidied. It has few different ones, and most are tidy already."""
    spellings = {cell: tidy(cell) for cell in set(cells)}
    if all(cell == spelling for cell, spelling in spellings.items()):
        return cells
    return tuple(spellings[cell] for cell in cells)


def _ids(folder: Path) -> dict[str, str]:
    """The ids as the table of sequences spells them. Parquet comes first, as nobody types in it."""
    for path in files_of(SEQUENCES, folder)[::-1]:
        with suppress(BuildError):  # reported where that table itself is read
            return {row[0].casefold(): row[0] for _, row in _untidy_rows(SEQUENCES, path)}
    return {}


def _untidy_rows(table: StoredTable, path: Path) -> Iterator[tuple[int, Row]]:
    return _parquet_rows(table, path) if path.suffix == ".parquet" else _csv_rows(table, path)


def column_names(path: Path) -> list[str]:
    if path.suffix != ".parquet":
        return next(_records(path), (0, []))[1]
    with _parquet_file(path) as file:
        return list(file.schema_arrow.names)


def _csv_rows(table: StoredTable, path: Path) -> Iterator[tuple[int, Row]]:
    records = _records(path)
    header = next(records, (0, []))[1]
    in_order = itemgetter(*_places(table, path, header))
    for line, cells in records:
        if missing := len(header) - len(cells):
            if any(cells[len(header) :]):
                raise BuildError(f"{path.name}, line {line}: has more cells than the header")
            cells += [""] * missing
        yield line, in_order(cells)


def _records(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Yield the header and each row that is not empty, with its line, whatever separates the cells."""
    field_limit = csv.field_size_limit(_LONGEST_CELL)
    try:
        with open_text(path) as file:
            top = list(islice(file, _LINES_ABOVE_THE_HEADER))
            skipped = _header_place(top, path)
            header = top[skipped] if top else ""
            delimiter = max(",;\t|", key=header.count)
            reader = csv.reader(chain(top[skipped:], file), delimiter=delimiter, skipinitialspace=True)
            for record in reader:
                cells = list(map(str.strip, record))
                if any(cells):
                    yield skipped + reader.line_num, cells
    except UnicodeError as error:
        raise BuildError(f"{path.name}: {NOT_UNICODE}") from error
    except csv.Error as error:
        raise BuildError(f"{path.name}: is not CSV: {error}") from error
    finally:
        csv.field_size_limit(field_limit)


def _header_place(top: list[str], path: Path) -> int:
    """Return how many lines stand above the header. Raises BuildError if one of them holds values."""
    place = max(range(len(top)), key=lambda i: _header_score(top[i]), default=0)
    if any(map(_is_data, top[:place])):
        raise BuildError(f"{path.name}: has a row of values above its header, in line {place + 1}")
    return place


def _header_score(line: str) -> tuple[int, bool]:
    """The header is the first line with the most names of columns. Above it may be a title, or sep=;."""
    cells = {cell.strip().strip('"').strip().casefold() for cell in re.split(r"[,;\t|]", line[:1000])}
    return len(cells & _COLUMN_NAMES), bool(re.search(r"\w", line))


def _is_data(line: str) -> bool:
    return bool(re.search(r"[,;\t|]\W*\d+\W*[,;\t|]\W*\d+(/\d+)?\W*([,;\t|]|$)", line[:1000]))


def _parquet_rows(table: StoredTable, path: Path) -> Iterator[tuple[int, Row]]:
    with _parquet_file(path) as file:
        places, first = _places(table, path, file.schema_arrow.names), 1
        for group in range(file.num_row_groups):
            rows = file.read_row_group(group, use_threads=False)
            columns = (column_texts(rows[place]) for place in places)
            yield from enumerate(zip(*columns, strict=True), first)
            first += rows.num_rows


def column_texts(column: "ChunkedArray[Any]") -> list[str]:
    """Without pyarrow's cast, whose module takes longer to import than this takes to run."""
    cells = column.to_pylist()
    if column.null_count:
        return ["" if cell is None else str(cell) for cell in cells]
    return cells if str(column.type) == "string" else list(map(str, cells))  # type: ignore[return-value]


@contextmanager
def _parquet_file(path: Path) -> Iterator["ParquetFile"]:
    from pyarrow import ArrowException, parquet  # not at the top, so that work on CSV alone starts sooner

    try:
        with parquet.ParquetFile(path) as file:
            yield file
    except (ArrowException, OSError, UnicodeError) as error:
        raise BuildError(f"{path.name}: is not a readable Parquet file: {error}") from error


def _places(table: StoredTable, path: Path, header: list[str]) -> list[int]:
    found = [name.casefold() for name in header]
    for name in table.names:
        if found.count(name.casefold()) != 1:
            raise BuildError(f"{path.name}: its header must name the column {name!r}, once")
    return [found.index(name.casefold()) for name in table.names]
